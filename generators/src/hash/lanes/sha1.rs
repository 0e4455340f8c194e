//! The compression function of SHA-1 (FIPS 180-4), in lanes.

use super::{Compress, Position, add_rows};
use crate::vector::{LANES, Row, row};

pub(in crate::hash) struct Sha1;

/// Twenty steps from step `first`.
#[inline(always)]
fn round(
    [a, b, c, d, e]: &mut [Row; 5],
    block: &mut [Row; 16],
    first: usize,
    constant: u32,
    mix: impl Fn(u32, u32, u32) -> u32,
) {
    for at in (first..first + 20).step_by(5) {
        step([a, b, c, d, e], scheduled(block, at), constant, &mix);
        step([e, a, b, c, d], scheduled(block, at + 1), constant, &mix);
        step([d, e, a, b, c], scheduled(block, at + 2), constant, &mix);
        step([c, d, e, a, b], scheduled(block, at + 3), constant, &mix);
        step([b, c, d, e, a], scheduled(block, at + 4), constant, &mix);
    }
}

/// Word `at` of the schedule, of which the block holds the last sixteen.
#[inline(always)]
fn scheduled(block: &mut [Row; 16], at: usize) -> &Row {
    if at >= 16 {
        let back = |steps: usize| &block[(at - steps) % 16];
        let (w, x, y, z) = (back(3), back(8), back(14), back(16));
        block[at % 16] = row(|lane| (w[lane] ^ x[lane] ^ y[lane] ^ z[lane]).rotate_left(1));
    }
    &block[at % 16]
}

#[inline(always)]
fn step(
    [a, b, c, d, e]: [&mut Row; 5],
    word: &Row,
    constant: u32,
    mix: impl Fn(u32, u32, u32) -> u32,
) {
    *e = row(|lane| {
        let sum = e[lane].wrapping_add(word[lane]).wrapping_add(constant);
        sum.wrapping_add(mix(b[lane], c[lane], d[lane])).wrapping_add(a[lane].rotate_left(5))
    });
    *b = row(|lane| b[lane].rotate_left(30));
}

impl Compress for Sha1 {
    type State = [Row; 5];
    const BIG_ENDIAN: bool = true;

    #[inline(always)]
    fn start() -> [Row; 5] {
        [0x6745_2301, 0xefcd_ab89, 0x98ba_dcfe, 0x1032_5476, 0xc3d2_e1f0].map(|word| [word; LANES])
    }

    #[inline(always)]
    fn compress(&self, state: &mut [Row; 5], block: &mut [Row; 16], _: Position<'_>) {
        let rows = &mut state.clone();
        round(rows, block, 0, 0x5a82_7999, |b, c, d| b & c | !b & d);
        round(rows, block, 20, 0x6ed9_eba1, |b, c, d| b ^ c ^ d);
        round(rows, block, 40, 0x8f1b_bcdc, |b, c, d| b & c | d & (b | c));
        round(rows, block, 60, 0xca62_c1d6, |b, c, d| b ^ c ^ d);
        add_rows(state, rows);
    }

    #[inline(always)]
    fn first_words(state: &[Row; 5]) -> [&Row; 2] {
        [&state[0], &state[1]]
    }

    fn of_one(message: &[u8]) -> u64 {
        crate::hash::cryptographic::digest::<::sha1::Sha1>(message)
    }
}
