//! Every item of the `prngbench` crate, used as a caller of 0.1.0 may use it.

use std::fmt::{Debug, Display};
use std::hash::{BuildHasherDefault, DefaultHasher};

use prngbench::{Check, Error, Preset, Report, Verdict};

fn run(check: Check) -> Result<Report, Error> {
    check.preset(Preset::Quick).strategy("modulo").strategy("jump").devices(4).run()
}

#[test]
fn every_kind_of_generator_can_be_checked() {
    let keys = || (0..2000).map(|id| format!("order/{id}"));
    let sound = [
        Check::hash("xxh3", 64, xxhash_rust::xxh3::xxh3_64).keys(keys()),
        Check::build_hasher("std", BuildHasherDefault::<DefaultHasher>::default()).keys(keys()),
        Check::digest::<sha2::Sha256>("sha256").keys(keys().map(String::into_bytes)),
        Check::rng::<rand_pcg::Pcg64Mcg>("pcg"),
    ];
    for check in sound {
        let report = run(check).unwrap();
        assert!(report.verdict() < Verdict::Fail, "{report}");
    }
    let report = run(Check::mixer("doubled", 64, |key: u64| key << 1)).unwrap();
    // Without a wildcard, this stops compiling if a verdict is added.
    match report.verdict() {
        Verdict::Pass | Verdict::Suspect => panic!("{report}"),
        Verdict::Fail => assert!(report.to_string().contains("doubled")),
    }
}

#[test]
fn a_check_that_cannot_be_made_is_an_error() {
    assert!(run(Check::hash("wide", 65, |_: &[u8]| 0)).unwrap_err().to_string().contains("65"));
    assert!(Check::mixer("same", 64, |key| key).strategy("no such strategy").run().is_err());
}

#[test]
fn the_types_keep_their_traits() {
    fn plain<T: Copy + Debug + Eq + Send + Sync>() {}
    fn shown<T: Clone + Debug + Display + Send + Sync + 'static>() {}
    plain::<Preset>();
    plain::<Verdict>();
    shown::<Report>();
    shown::<Error>();
    let _: fn(Error) -> Box<dyn std::error::Error> = |error| Box::new(error);
    let _: fn(Check) -> Box<dyn Send + Sync> = |check| Box::new(check);
    assert_eq!(Preset::default(), Preset::Standard);
    assert!([Verdict::Pass, Verdict::Suspect, Verdict::Fail].is_sorted_by(|a, b| a.cmp(b).is_lt()));
}
