name: Release

# A tag such as v0.3.0 builds, tries and attaches a binary and a wheel for each platform.
on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"

defaults:
  run:
    shell: bash

jobs:
  source:
    name: Crates and source distribution
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v6
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - name: The tag names the version
        if: github.ref_type == 'tag'
        run: test "$GITHUB_REF_NAME" = "v$(cargo pkgid --package prngbench | sed 's/.*[#@]//')"
      - run: cargo package --locked --workspace
      - uses: PyO3/maturin-action@v1
        with:
          command: sdist
          args: --out dist
          rust-toolchain: ${{ env.RUSTUP_TOOLCHAIN }}
      - uses: actions/upload-artifact@v7
        with:
          name: source
          path: dist

  build:
    name: ${{ matrix.target }}
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest Ubuntu that is not being retired, since a binary needs the glibc that it was built with.
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-gnu }
          - { os: ubuntu-24.04-arm, target: aarch64-unknown-linux-gnu }
          - { os: macos-15-intel, target: x86_64-apple-darwin }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal

      - name: Build the binary
        run: cargo build --release --locked --target-dir built
      - name: Try and pack the binary
        env:
          NAME: prngbench-${{ matrix.target }}
        run: |
          built/release/prngbench check xxh3 --preset quick --no-report
          mkdir dist "$NAME"
          cp README.md LICENSE-* "$NAME"
          if [ "$RUNNER_OS" = Windows ]; then
            cp built/release/prngbench.exe "$NAME"
            7z a "dist/$NAME.zip" "$NAME"
          else
            cp built/release/prngbench "$NAME"
            tar czf "dist/$NAME.tar.gz" "$NAME"
          fi

      - name: Build the wheel
        uses: PyO3/maturin-action@v1
        with:
          args: --release --out dist
          target: ${{ matrix.target }}
          manylinux: "2_28"
          rust-toolchain: ${{ env.RUSTUP_TOOLCHAIN }}
      - name: Try the wheel
        run: |
          python -m pip install --no-index dist/*.whl
          prngbench --version
          python -c 'import prngbench, zlib; assert prngbench.check(zlib.crc32, bits=32).verdict == "fail"'

      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: dist

  release:
    name: Draft the release
    if: github.ref_type == 'tag'
    needs: [source, build]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - run: |
          sha256sum -- * > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --repo "$GITHUB_REPOSITORY" -- *
        working-directory: dist
        env:
          GH_TOKEN: ${{ github.token }}
