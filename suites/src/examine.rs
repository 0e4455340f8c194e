//! ENT and NIST SP 800-22 together, on a stream in memory.

use serde::{Deserialize, Serialize};

use crate::{BitSource, EntFigures, TestRow, ent, nist, outcome};

/// What ENT and NIST found in one stream.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StreamResult {
    /// The length of the stream.
    pub bytes: u64,
    /// ENT's figures for the whole stream, as bytes.
    pub ent: EntFigures,
    /// ENT's four figures that can be tested.
    pub ent_tests: Vec<TestRow>,
    /// How many sequences NIST's tests saw.
    pub sequences: usize,
    /// The length of each.
    pub sequence_bits: usize,
    /// NIST's 15 tests.
    pub nist_tests: Vec<TestRow>,
}

/// Runs ENT on `bytes`, and NIST with exact constants on as many sequences as they hold, on the
/// current rayon pool. Each suite fails a sound stream at most `false_alarms` of the time.
pub fn examine(bytes: &[u8], sequence_bits: usize, false_alarms: f64) -> StreamResult {
    let counts = ent::Counts::of_bytes(bytes);
    let settings = nist::Settings {
        length: Some(sequence_bits),
        constants: nist::Constants::Exact,
        ..nist::Settings::default()
    };
    let (sequences, nist_tests) = match nist::run_as_cut(BitSource::bytes(bytes), &settings) {
        Ok(report) => (report.sequences as usize, report.rows(false_alarms)),
        Err(error) => {
            let untested = nist::Test::ALL.map(|test| (test.name(), Err(error.to_string())));
            (0, outcome::rows(untested.into(), false_alarms))
        }
    };
    StreamResult {
        bytes: bytes.len() as u64,
        ent: counts.figures(),
        ent_tests: counts.tests(false_alarms),
        sequences,
        sequence_bits,
        nist_tests,
    }
}
