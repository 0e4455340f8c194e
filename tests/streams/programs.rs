//! Files as the real programs write them.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{run_in, sound};

/// The output of a shell command that is run in `folder`.
fn output(folder: &Path, command: &str) -> Vec<u8> {
    let output = Command::new("sh").args(["-ec", command]).current_dir(folder).output().unwrap();
    assert!(output.status.success(), "{command}: {}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

/// Asserts that what each command makes of the file `raw`, read with its flags, has its p-values.
fn assert_same_p_values(bytes: &[u8], commands: &[(String, &str)]) {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("raw"), bytes).unwrap();
    let expected = run_in(folder.path(), "nist --p-values - raw", "").out;
    assert!(expected.len() > 5000);
    let differs = |(command, flags): &(String, &str)| {
        let saved = output(folder.path(), command);
        let found = run_in(folder.path(), &format!("nist --p-values - {flags}"), saved);
        (found.out != expected).then(|| format!("{command}: {}", found.err))
    };
    let wrong: Vec<String> = commands.iter().filter_map(differs).collect();
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
#[ignore = "needs xxd, hexdump, od, base64 and gzip"]
fn dumps_and_encodings_give_the_p_values_of_the_bytes() {
    let programs = "xxd, xxd -a, xxd -u -g1, xxd -b, xxd -c 32 -g 4, xxd -e, xxd -d, xxd -p, xxd -o 4096, \
        hexdump, hexdump -C, hexdump -x, hexdump -b, hexdump -d, hexdump -o, \
        od, od -b, od -x, od -d, od -tx1, od -Ax -tx1z, od -Ad -tx4, od -tx8, od -tu1, od -td4, od -v -An -tx1, \
        base64, base64 -w0, base64 -w50, basenc --base64url, gzip -c";
    let commands: Vec<_> = programs.split(", ").map(|it| (format!("{it} raw"), "")).collect();
    // Equal lines become a *, and the last line is short.
    let mut bytes = sound(6003);
    bytes[1000..1100].fill(0);
    assert_same_p_values(&bytes, &commands);
}

#[test]
#[ignore = "needs gdb and cc"]
fn a_debuggers_listing_gives_the_p_values_of_the_bytes() {
    let build = "[ -f buffer.o ] || { xxd -i raw > buffer.c; cc -c buffer.c; }";
    let listing = |format| (format!("{build}; gdb -batch -ex 'x/{format} &raw' buffer.o"), "");
    assert_same_p_values(
        &sound(4000),
        &["4000xb", "1000xw", "500xg", "4000ub", "4000tb"].map(listing),
    );
}

#[test]
#[ignore = "needs NumPy"]
fn what_numpy_saves_gives_the_p_values_of_the_bytes() {
    let saved = |(call, flags)| {
        let start = "import io, sys, numpy as n; out = io.BytesIO(); a = n.fromfile('raw', 'u1'); b = n.unpackbits(a)";
        (format!("python3 -c \"{start}; {call}; sys.stdout.buffer.write(out.getvalue())\""), flags)
    };
    let calls = [
        ("n.save(out, a)", ""),
        ("n.save(out, a.view('u4').reshape(10, -1))", ""),
        ("n.save(out, b.astype(bool))", ""),
        ("n.save(out, b.astype(int))", ""),
        ("n.save(out, 2.0 * b - 1)", ""),
        ("n.save(out, a.astype(int))", "--width 8"),
        ("n.save(out, a / 256)", "--width 8"),
        ("n.savetxt(out, b)", ""),
        ("n.savetxt(out, b.reshape(-1, 8), delimiter=',', header='bits')", ""),
        ("n.savetxt(out, 2.0 * b - 1)", ""),
        ("n.savetxt(out, a.view('>u4'))", "--width 32"),
        ("n.savetxt(out, n.c_[n.arange(a.size) / 50, a + 512.0], delimiter=',')", "--low-bits 8"),
    ];
    assert_same_p_values(&sound(4000), &calls.map(saved));
}

#[test]
#[ignore = "needs xz, zstd, bzip2, zip and tar"]
fn biased_bits_in_an_archive_fail_or_are_refused_by_name() {
    let folder = tempfile::tempdir().unwrap();
    let biased: Vec<u8> = sound(40_000).chunks(2).map(|pair| pair[0] & pair[1]).collect();
    fs::write(folder.path().join("raw"), biased).unwrap();
    let nist = |command| run_in(folder.path(), "nist", output(folder.path(), command));
    assert_eq!(nist("gzip -c raw").status, 1);
    for (command, name) in [
        ("xz -c raw", "an xz archive"),
        ("xz -c --format=lzma raw", "an LZMA archive"),
        ("xz -c raw | base64", "an xz archive"),
        ("zstd -c raw", "a Zstandard archive"),
        ("bzip2 -c raw", "a bzip2 archive"),
        ("zip -q - raw", "a zip archive"),
        ("tar cz raw", "a tar archive"),
    ] {
        nist(command).assert_refused(name);
    }
}
