//! The chosen tests, prepared for sequences of one length.

use rayon::prelude::*;

use super::bits::Bits;
use super::statistics::dft::Dft;
use super::statistics::frequency::{BlockFrequency, Frequency, Runs};
use super::statistics::linear_complexity::LinearComplexity;
use super::statistics::longest_run::LongestRun;
use super::statistics::patterns::{ApproximateEntropy, Serial};
use super::statistics::rank::{MATRIX_BITS, Rank};
use super::statistics::templates::{self, NonOverlapping, Overlapping};
use super::statistics::universal::{self, Universal};
use super::statistics::walk::{self, CumulativeSums, Excursions, ExcursionsVariant};
use super::statistics::{Scratch, Sequence, Statistic};
use super::{BlockLengths, Settings, Test, TestScores};
use prngbench_generators::Cpu;

pub struct Battery {
    pub entries: Vec<Entry>,
    cpu: Cpu,
    pattern_width: usize,
}

pub struct Entry {
    pub test: Test,
    /// A name for each part.
    pub labels: Vec<String>,
    /// The shortest sequence on which it can run.
    pub bits_to_run: usize,
    /// The shortest on which its p-values are good enough for the verdict.
    pub bits_to_judge: usize,
    /// `None` if the sequences are too short to run it.
    pub statistic: Option<Box<dyn Statistic>>,
}

impl Battery {
    pub fn new(settings: &Settings, length: usize, cpu: Cpu) -> Self {
        let blocks = &settings.blocks;
        let entry = |test| {
            let (bits_to_run, bits_to_judge) = bits_needed(test, blocks);
            let statistic = (length >= bits_to_run).then(|| prepare(test, blocks, length));
            Entry { test, labels: labels(test, blocks), bits_to_run, bits_to_judge, statistic }
        };
        let chosen = Test::ALL.into_par_iter().filter(|test| settings.tests.contains(test));
        let entries: Vec<Entry> = chosen.map(entry).collect();
        let pattern_width = |entry: &Entry| match entry.test {
            Test::Serial if entry.statistic.is_some() => blocks.serial,
            Test::ApproximateEntropy if entry.statistic.is_some() => blocks.approximate_entropy + 1,
            _ => 0,
        };
        Battery {
            pattern_width: entries.iter().map(pattern_width).max().unwrap_or(0),
            entries,
            cpu,
        }
    }

    /// The scores of one sequence, and its number of ones.
    pub fn test(&self, bits: &Bits, scratch: &mut Scratch) -> (Vec<TestScores>, u64) {
        let sequence = Sequence::new(bits, self.cpu, self.pattern_width);
        let scores = |entry: &Entry| {
            let scores = entry.statistic.as_ref().map(|test| test.scores(&sequence, scratch));
            let mut parts: Vec<_> = scores.into_iter().flatten().map(Some).collect();
            parts.resize(entry.labels.len(), None);
            TestScores { test: entry.test, parts }
        };
        (self.entries.iter().map(scores).collect(), sequence.ones)
    }
}

/// The bits that a test needs to run, and to be judged. They are the standard's where it gives a
/// rule that its own defaults meet, and otherwise give each count a mean of 5.
fn bits_needed(test: Test, blocks: &BlockLengths) -> (usize, usize) {
    let bits = match test {
        Test::Frequency | Test::CumulativeSums | Test::Runs => 100,
        Test::BlockFrequency => blocks.block_frequency.max(100),
        Test::LongestRun => 128,
        Test::Rank => 38 * MATRIX_BITS,
        Test::Dft => 1000,
        Test::NonOverlappingTemplate => {
            let width = blocks.non_overlapping_template;
            templates::NON_OVERLAPPING_BLOCKS * ((5 << width) + width - 1)
        }
        Test::OverlappingTemplate => 71 * templates::OVERLAPPING_BLOCK,
        Test::Universal => universal::LEAST_BITS,
        // In a shorter walk, so many cycles are themselves beyond chance.
        Test::RandomExcursions | Test::RandomExcursionsVariant => {
            return (20 * walk::LEAST_CYCLES, walk::BITS_TO_JUDGE);
        }
        Test::LinearComplexity => 200 * blocks.linear_complexity,
        // NIST STS runs these two on less than the standard advises, and people compare with it.
        Test::ApproximateEntropy => {
            let width = blocks.approximate_entropy;
            let to_judge = (64 << width).max(ApproximateEntropy::bits_for_small_shift(width));
            return ((2 << width).max(100), to_judge);
        }
        Test::Serial => return ((1 << blocks.serial).max(100), (8 << blocks.serial).max(100)),
    };
    (bits, bits)
}

fn prepare(test: Test, blocks: &BlockLengths, length: usize) -> Box<dyn Statistic> {
    match test {
        Test::Frequency => Box::new(Frequency { length }),
        Test::BlockFrequency => Box::new(BlockFrequency { length, block: blocks.block_frequency }),
        Test::CumulativeSums => Box::new(CumulativeSums { length }),
        Test::Runs => Box::new(Runs { length }),
        Test::LongestRun => Box::new(LongestRun::new(length)),
        Test::Rank => Box::new(Rank::new(length)),
        Test::Dft => Box::new(Dft::new(length)),
        Test::NonOverlappingTemplate => {
            Box::new(NonOverlapping::new(length, blocks.non_overlapping_template))
        }
        Test::OverlappingTemplate => {
            Box::new(Overlapping::new(length, blocks.overlapping_template))
        }
        Test::Universal => Box::new(Universal::new(length)),
        Test::ApproximateEntropy => {
            Box::new(ApproximateEntropy { length, width: blocks.approximate_entropy })
        }
        Test::RandomExcursions => Box::new(Excursions),
        Test::RandomExcursionsVariant => Box::new(ExcursionsVariant),
        Test::Serial => Box::new(Serial { length, width: blocks.serial }),
        Test::LinearComplexity => Box::new(LinearComplexity::new(length, blocks.linear_complexity)),
    }
}

fn labels(test: Test, blocks: &BlockLengths) -> Vec<String> {
    let states = |farthest| walk::states(farthest).map(|state| format!("state {state}")).collect();
    match test {
        Test::CumulativeSums => vec!["forward".to_owned(), "backward".to_owned()],
        Test::Serial => vec!["first difference".to_owned(), "second difference".to_owned()],
        Test::RandomExcursions => states(walk::NEAR),
        Test::RandomExcursionsVariant => states(walk::FAR),
        Test::NonOverlappingTemplate => {
            let width = blocks.non_overlapping_template;
            let label = |template| format!("template {template:0width$b}");
            templates::aperiodic(width).into_iter().map(label).collect()
        }
        _ => vec![String::new()],
    }
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{RngCore, SeedableRng};

    use super::*;

    #[test]
    fn vector_kernels_equal_the_portable_ones() {
        let mut bytes = vec![0; 125_000];
        ChaCha8Rng::seed_from_u64(1).fill_bytes(&mut bytes);
        let mut bits = Bits::default();
        for length in [1_000_000, 400_003, 1001] {
            bits.load(&bytes, 0, length);
            let [native, portable] = [Cpu::detect(), Cpu::PORTABLE].map(|cpu| {
                Battery::new(&Settings::default(), length, cpu).test(&bits, &mut Scratch::default())
            });
            assert_eq!(native, portable);
        }
    }
}
