//! The tests, by name.

use std::str::FromStr;

use serde::{Serialize, Serializer};

use crate::Error;

/// One of the 15 tests, in the order of NIST STS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Test {
    /// Ones against zeros.
    Frequency,
    /// Ones against zeros in each block.
    BlockFrequency,
    /// The farthest point of the walk, forward and backward.
    CumulativeSums,
    /// The number of runs.
    Runs,
    /// The longest run of ones in each block.
    LongestRun,
    /// Ranks of 32 x 32 matrices.
    Rank,
    /// Peaks of the spectrum.
    Dft,
    /// Counts of aperiodic patterns.
    NonOverlappingTemplate,
    /// Counts of a run of ones.
    OverlappingTemplate,
    /// Maurer's distances between repeats.
    Universal,
    /// The entropy of a bit, given those before it.
    ApproximateEntropy,
    /// Visits to a state in each cycle of the walk.
    RandomExcursions,
    /// Visits to a state in the whole walk.
    RandomExcursionsVariant,
    /// Counts of all patterns.
    Serial,
    /// The shortest shift register that gives each block.
    LinearComplexity,
}

/// Each test's name here and in NIST STS.
const NAMES: [(&str, &str); 15] = [
    ("frequency", "Frequency"),
    ("block-frequency", "BlockFrequency"),
    ("cumulative-sums", "CumulativeSums"),
    ("runs", "Runs"),
    ("longest-run", "LongestRun"),
    ("rank", "Rank"),
    ("dft", "FFT"),
    ("non-overlapping-template", "NonOverlappingTemplate"),
    ("overlapping-template", "OverlappingTemplate"),
    ("universal", "Universal"),
    ("approximate-entropy", "ApproximateEntropy"),
    ("random-excursions", "RandomExcursions"),
    ("random-excursions-variant", "RandomExcursionsVariant"),
    ("serial", "Serial"),
    ("linear-complexity", "LinearComplexity"),
];

impl Test {
    /// Every test.
    pub const ALL: [Test; 15] = [
        Test::Frequency,
        Test::BlockFrequency,
        Test::CumulativeSums,
        Test::Runs,
        Test::LongestRun,
        Test::Rank,
        Test::Dft,
        Test::NonOverlappingTemplate,
        Test::OverlappingTemplate,
        Test::Universal,
        Test::ApproximateEntropy,
        Test::RandomExcursions,
        Test::RandomExcursionsVariant,
        Test::Serial,
        Test::LinearComplexity,
    ];

    /// Its name in options and results.
    pub fn name(self) -> &'static str {
        NAMES[self as usize].0
    }

    /// Its name in the report of NIST STS.
    pub fn sts_name(self) -> &'static str {
        NAMES[self as usize].1
    }
}

impl FromStr for Test {
    type Err = Error;

    /// Takes either name, in any letter case, with `-`, `_` or nothing between the words.
    fn from_str(name: &str) -> Result<Self, Error> {
        let names = Test::ALL.map(|test| [test.name(), test.sts_name()]);
        match prngbench_generators::position_by_name(name, names.as_flattened()) {
            Ok(found) => Ok(Test::ALL[found / 2]),
            Err(near) => {
                Err(Error::Options(format!("no such test; did you mean {}?", names[near / 2][0])))
            }
        }
    }
}

impl Serialize for Test {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}
