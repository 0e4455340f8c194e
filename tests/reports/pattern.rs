//! `prngbench pattern`

use tempfile::TempDir;

use crate::{files, grey_pixels, prngbench, refusal};

/// The pixels of a 1024 x 1024 grey picture of minstd_rand.
fn pixels(options: &[&str]) -> Vec<u8> {
    let folder = TempDir::new().unwrap();
    let drawn = prngbench(folder.path())
        .args(["pattern", "minstd_rand", "--out", "-"])
        .args(options)
        .assert()
        .success();
    grey_pixels(&drawn.get_output().stdout)
}

#[test]
fn each_view_shows_its_end_of_its_stream() {
    // Boost.Random 1.74 gives keys 0 and 1 the word c5712bea6a3c0cd8, and key 2 4ae257df5478199b.
    assert_eq!(pixels(&[])[..3], [0xc5, 0xc5, 0x4a]);
    assert_eq!(pixels(&["--view", "low"])[..3], [0xd8u8, 0xd8, 0x9b].map(u8::reverse_bits));
    assert_eq!(pixels(&["--seed", "2"])[0], 0x4a);
}

#[test]
fn views_get_names_of_their_own_and_randu_s_planes_are_named() {
    let folder = TempDir::new().unwrap();
    prngbench(folder.path())
        .args(["pattern", "RANDU"])
        .assert()
        .success()
        .stdout("Wrote randu.png\n");
    let triples =
        prngbench(folder.path()).args(["pattern", "randu", "--view", "triples"]).assert().success();
    assert!(String::from_utf8_lossy(&triples.get_output().stdout).contains("9x - 6y + z"));
    assert_eq!(files(folder.path()), ["randu-seed-1-triples.png", "randu.png"]);
}

#[test]
fn a_place_that_cannot_be_written_is_refused() {
    let folder = TempDir::new().unwrap();
    for out in ["missing/picture.png", "."] {
        assert!(
            refusal(prngbench(folder.path()).args(["pattern", "sha1", "--out", out]))
                .contains("cannot write")
        );
    }
    assert!(files(folder.path()).is_empty());
}
