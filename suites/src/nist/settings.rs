//! What to run, and its limits.

use std::ops::RangeInclusive;

use serde::Serialize;

use super::statistics::dft;
use super::{Constants, Test};
use crate::{Error, grouped};

/// The length of a sequence when none is given.
pub const DEFAULT_LENGTH: usize = 1_000_000;

/// The memory that all threads together may use, in bytes.
const MEMORY_BUDGET: u64 = 4_000_000_000;

/// Counts within a sequence have 32 bits.
const LONGEST_SEQUENCE: usize = 2_000_000_000;

/// The block lengths that NIST STS lets one set, in bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct BlockLengths {
    /// M of the block frequency test.
    pub block_frequency: usize,
    /// m of the non-overlapping template test.
    pub non_overlapping_template: usize,
    /// m of the overlapping template test.
    pub overlapping_template: usize,
    /// m of the approximate entropy test.
    pub approximate_entropy: usize,
    /// m of the serial test.
    pub serial: usize,
    /// M of the linear complexity test.
    pub linear_complexity: usize,
}

impl BlockLengths {
    /// The defaults of NIST STS.
    pub const STS: Self = BlockLengths {
        block_frequency: 128,
        non_overlapping_template: 9,
        overlapping_template: 9,
        approximate_entropy: 10,
        serial: 16,
        linear_complexity: 500,
    };

    /// Each test's block length, what is possible, and what SP 800-22 advises.
    fn ranges(&self) -> [(Test, usize, RangeInclusive<usize>, RangeInclusive<usize>); 6] {
        [
            (
                Test::BlockFrequency,
                self.block_frequency,
                2..=LONGEST_SEQUENCE,
                20..=LONGEST_SEQUENCE,
            ),
            (Test::NonOverlappingTemplate, self.non_overlapping_template, 2..=21, 9..=10),
            (Test::OverlappingTemplate, self.overlapping_template, 2..=21, 9..=10),
            // The advice for these two depends on the length of the sequence.
            (Test::ApproximateEntropy, self.approximate_entropy, 1..=23, 1..=23),
            (Test::Serial, self.serial, 2..=24, 2..=24),
            (Test::LinearComplexity, self.linear_complexity, 8..=30_000, 500..=5000),
        ]
    }
}

/// What to run.
#[derive(Clone, Debug)]
pub struct Settings {
    /// Bits in a sequence. `None` is [`DEFAULT_LENGTH`], or the whole of a shorter input.
    pub length: Option<usize>,
    /// How many sequences to test. `None` is as many as the input holds.
    pub sequences: Option<u64>,
    /// The tests to run.
    pub tests: Vec<Test>,
    /// Their block lengths.
    pub blocks: BlockLengths,
    /// The constants behind the p-values. The verdict always uses the exact ones.
    pub constants: Constants,
    /// The significance level at which a sequence passes. It does not affect the verdict.
    pub alpha: f64,
    /// Sums up the sequences as NIST STS 2.1.2 does, and runs tests on however few bits it would.
    pub sts_exact: bool,
    /// Starts each sequence on a 32-bit word, as NIST STS does in a binary file.
    pub word_aligned: bool,
}

impl Default for Settings {
    fn default() -> Self {
        Settings {
            length: None,
            sequences: None,
            tests: Test::ALL.to_vec(),
            blocks: BlockLengths::STS,
            constants: Constants::default(),
            alpha: 0.01,
            sts_exact: false,
            word_aligned: false,
        }
    }
}

impl Settings {
    /// Refuses what cannot be run.
    pub fn check(&self) -> Result<(), Error> {
        let refuse = |problem: String| Err(Error::Options(problem));
        let length = self.length.unwrap_or(DEFAULT_LENGTH);
        if length == 0 || self.sequences == Some(0) {
            return refuse("--length and --sequences must be at least 1".to_owned());
        }
        if length > LONGEST_SEQUENCE || self.workers_that_fit(length) == 0 {
            let limit = |length| grouped(MEMORY_BUDGET / dft::bytes_per_bit(length));
            return refuse(format!(
                "a sequence of {} bits is too long for memory; the limit on --length is {} \
                 ({} if it is odd or has a prime factor above 7), or {} without the dft test",
                grouped(length as u64),
                limit(DEFAULT_LENGTH),
                limit(DEFAULT_LENGTH + 1),
                grouped(LONGEST_SEQUENCE as u64)
            ));
        }
        if !(self.alpha > 0.0 && self.alpha < 1.0) {
            return refuse("--alpha must be between 0 and 1, such as 0.01".to_owned());
        }
        if self.sts_exact && self.constants != Constants::Sts {
            return refuse(
                "--sts-exact needs the constants of STS; leave out --constants".to_owned(),
            );
        }
        let has_templates = self.tests.contains(&Test::NonOverlappingTemplate);
        if self.sts_exact && has_templates && self.blocks.non_overlapping_template < 9 {
            return refuse(
                "with templates of under 9 bits, STS reports 148 rows of mixed-up results; \
                 leave out --sts-exact"
                    .to_owned(),
            );
        }
        for (test, block, possible, _) in self.blocks.ranges() {
            if !possible.contains(&block) {
                let (name, least, most) = (test.name(), possible.start(), *possible.end() as u64);
                return refuse(format!(
                    "--{name}-length must be from {least} to {}",
                    grouped(most)
                ));
            }
        }
        Ok(())
    }

    /// Refuses an input of `present_bits` that is shorter than the run asks for.
    pub fn check_input_size(&self, present_bits: u64) -> Result<(), Error> {
        let needed_bits = match (self.length, self.sequences) {
            (None, None) => 1,
            (_, sequences) => self.bits_for(sequences.unwrap_or(1)),
        };
        match present_bits {
            0 => Err(Error::Empty),
            _ if present_bits < needed_bits => Err(Error::TooShort { needed_bits, present_bits }),
            _ => Ok(()),
        }
    }

    /// Where so many sequences end.
    pub(super) fn bits_for(&self, sequences: u64) -> u64 {
        let length = self.length.unwrap_or(DEFAULT_LENGTH);
        let last_start = sequences.saturating_sub(1).saturating_mul(self.stride(length) as u64);
        last_start.saturating_add(length as u64)
    }

    /// The distance from the start of one sequence to that of the next.
    pub(super) fn stride(&self, length: usize) -> usize {
        if self.word_aligned { length.next_multiple_of(32) } else { length }
    }

    /// How many sequences of `length` bits the memory budget lets run at once.
    pub(super) fn workers_that_fit(&self, length: usize) -> usize {
        let per_bit = if self.tests.contains(&Test::Dft) { dft::bytes_per_bit(length) } else { 1 };
        (MEMORY_BUDGET / per_bit / length as u64) as usize
    }

    /// The settings that go against the advice of SP 800-22, whatever the length of a sequence.
    pub(super) fn warnings(&self) -> Vec<String> {
        let mut warnings = Vec::new();
        for (test, block, _, advised) in self.blocks.ranges() {
            if self.tests.contains(&test) && !advised.contains(&block) {
                let advice = match advised.into_inner() {
                    (least, LONGEST_SEQUENCE) => format!("at least {least}"),
                    (least, most) => format!("{least} to {most}"),
                };
                let name = test.name();
                warnings.push(format!(
                    "{name}: SP 800-22 advises a block length of {advice}, not {block}"
                ));
            }
        }
        if !(0.001..=0.01).contains(&self.alpha) {
            let alpha = self.alpha;
            warnings.push(format!(
                "SP 800-22 advises a significance level of 0.001 to 0.01, not {alpha}"
            ));
        }
        warnings
    }
}
