//! `Check`

use prngbench::{Check, Preset, Verdict};

/// Its `write` is a sound hash, but an integer never goes there: it is multiplied and rotated.
#[test]
fn rustc_hash_fails_as_a_hash_map_calls_it() {
    let check = Check::build_hasher("rustc-hash", rustc_hash::FxBuildHasher);
    let report = check.preset(Preset::Quick).run().unwrap();
    assert_eq!(report.verdict(), Verdict::Fail, "{report}");
}
