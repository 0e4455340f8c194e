//! Inputs, and short ways to test them.

use prngbench_suites::BitSource;
use prngbench_suites::nist::{self, Report, Settings, TestScores};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

pub fn sound(seed: u64, bytes: usize) -> Vec<u8> {
    let mut stream = vec![0; bytes];
    ChaCha8Rng::seed_from_u64(seed).fill_bytes(&mut stream);
    stream
}

/// One byte of 0 or 1 for each bit.
pub fn unpacked(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1)).collect()
}

pub fn report(bytes: &[u8], settings: &Settings) -> Report {
    nist::run(BitSource::bytes(bytes), settings, |_, _| Ok(())).unwrap()
}

pub fn of_length(length: usize) -> Settings {
    Settings { length: Some(length), ..Settings::default() }
}

/// The scores of each sequence of unpacked `bits`.
pub fn scores(bits: &[u8], settings: &Settings) -> Vec<Vec<TestScores>> {
    let mut bytes = bits.chunks(8);
    let source = BitSource::new(move |buffer| {
        let pack = |(byte, eight): (&mut u8, &[u8])| {
            *byte = eight.iter().fold(0, |byte, bit| byte << 1 | bit) << (8 - eight.len());
            eight.len()
        };
        Ok(buffer.iter_mut().zip(&mut bytes).map(pack).sum())
    });
    let mut all = Vec::new();
    nist::run(source, settings, |index, scores| {
        assert_eq!(index, all.len() as u64);
        all.push(scores.to_vec());
        Ok(())
    })
    .unwrap();
    all
}

pub fn on_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

pub fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(22),
        failure_persistence: None,
        max_shrink_iters: 20,
        ..Default::default()
    }
}
