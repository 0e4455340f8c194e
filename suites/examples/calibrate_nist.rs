//! Measures how often the NIST verdict wrongs a sound source, and how much room its rules leave.
//!
//! Usage: `calibrate_nist [BITS [INPUTSxSEQUENCES...]]`. The source is ChaCha8, seeded with each
//! input's number. The default is `1000000 1000x1 1000x10 1x10000 1000x100`.

use std::error::Error;
use std::io::{self, Read};

use prngbench_suites::BitSource;
use prngbench_suites::nist::{self, LEVELS, Score, Settings, Test, Verdict, allowed_share};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use statrs::function::erf::erfc_inv;

/// The far-tail chances at which the bounds are checked.
const TAILS: [f64; 3] = [1e-3, 1e-4, 1e-5];

struct Sound(ChaCha8Rng);

impl Read for Sound {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.fill_bytes(buffer);
        Ok(buffer.len())
    }
}

/// One part of one test, over every sequence of every input.
#[derive(Clone, Default)]
struct Part {
    count: f64,
    below: [f64; LEVELS.len()],
    p_in_tail: [f64; TAILS.len()],
    bound_in_tail: [f64; TAILS.len()],
}

impl Part {
    fn add(&mut self, score: &Score) {
        let count = |counts: &mut [f64], limits: &[f64], p: f64| {
            counts
                .iter_mut()
                .zip(limits)
                .for_each(|(count, &limit)| *count += f64::from(p < limit));
        };
        self.count += 1.0;
        count(&mut self.below, &LEVELS, score.exact_p);
        count(&mut self.p_in_tail, &TAILS, score.exact_p);
        count(&mut self.bound_in_tail, &TAILS, score.ln_bound.exp());
    }

    /// The largest share of its allowance that any level uses, less 4 standard errors of noise.
    fn allowance_used(&self, allowance: f64) -> f64 {
        let used = |(level, below): (f64, f64)| {
            let noise = 4.0 * (level * (1.0 - level) / self.count).sqrt();
            ((below / self.count - level).abs() - noise) / allowed_share(level, allowance)
        };
        LEVELS.into_iter().zip(self.below).map(used).fold(0.0, f64::max)
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let mut arguments = std::env::args().skip(1);
    let length = arguments.next().map_or(Ok(nist::DEFAULT_LENGTH), |bits| bits.parse())?;
    let mut batches: Vec<String> = arguments.collect();
    if batches.is_empty() {
        batches = ["1000x1", "1000x10", "1x10000", "1000x100"].map(String::from).into();
    }

    let mut parts = vec![Vec::<Part>::new(); Test::ALL.len()];
    let mut allowances = [None; Test::ALL.len()];
    let mut spectral_squares = 0.0;
    let mut seeds = 0..;
    println!("sequences of {length} bits\n\ninputs  sequences  suspect  fail");
    for batch in batches {
        let (inputs, sequences) = batch.split_once('x').ok_or("expected INPUTSxSEQUENCES")?;
        let settings = Settings {
            length: Some(length),
            sequences: Some(sequences.parse()?),
            ..Settings::default()
        };
        let (mut suspect, mut fail) = (0, 0);
        for seed in seeds.by_ref().take(inputs.parse()?) {
            let source = BitSource::bytes(Sound(ChaCha8Rng::seed_from_u64(seed)));
            let report = nist::run(source, &settings, |_, tests| {
                for (parts, test) in parts.iter_mut().zip(tests) {
                    parts.resize(test.parts.len(), Part::default());
                    for (part, score) in parts.iter_mut().zip(test.parts.iter().flatten()) {
                        part.add(score);
                        if test.test == Test::Dft {
                            spectral_squares += 2.0 * erfc_inv(score.sts_p).powi(2);
                        }
                    }
                }
                Ok(())
            })?;
            suspect += u32::from(report.verdict == Verdict::Suspect);
            fail += u32::from(report.verdict == Verdict::Fail);
            for (allowance, test) in allowances.iter_mut().zip(&report.tests) {
                *allowance = allowance.or(test.judgement.map(|judgement| judgement.allowance));
            }
        }
        println!("{inputs:>6}  {sequences:>9}  {suspect:>7}  {fail:>4}");
    }

    println!("\nIn brackets: how often a value is below {TAILS:?}, over how often it should be.");
    println!("{:26} allowance  used  {:21} bounds", "test", "p-values");
    for ((test, parts), allowance) in Test::ALL.iter().zip(&parts).zip(allowances) {
        let Some(allowance) = allowance else { continue };
        let used = parts.iter().map(|part| part.allowance_used(allowance)).fold(0.0, f64::max);
        let count: f64 = parts.iter().map(|part| part.count).sum();
        let excess = |tails_of: fn(&Part) -> [f64; 3]| {
            [0, 1, 2]
                .map(|i| parts.iter().map(|part| tails_of(part)[i]).sum::<f64>() / count / TAILS[i])
        };
        let (p_values, bounds) = (excess(|part| part.p_in_tail), excess(|part| part.bound_in_tail));
        println!("{:26} {allowance:9.4}  {used:4.2}  {p_values:5.2?} {bounds:5.2?}", test.name());
    }

    let transforms = parts[Test::Dft as usize][0].count;
    if transforms > 0.0 {
        let divisor = 4.0 * transforms / spectral_squares;
        let margin = 1.96 * divisor * (2.0 / transforms).sqrt();
        println!("\nspectral variance: 0.95 * 0.05 * n / ({divisor:.3} +- {margin:.3})");
    }
    Ok(())
}
