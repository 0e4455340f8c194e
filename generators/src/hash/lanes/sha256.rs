//! The compression function of SHA-256 (FIPS 180-4), in lanes.

use super::{Compress, Position, add_rows};
use crate::vector::{LANES, Row, row};

pub(in crate::hash) struct Sha256;

/// The first 32 bits after the point of the `degree`th root of each of the first primes.
const fn roots_of_primes<const N: usize>(degree: u32) -> [u32; N] {
    let (mut roots, mut found, mut number) = ([0; N], 0, 2_u128);
    while found < N {
        let mut factor = 2;
        while !number.is_multiple_of(factor) {
            factor += 1;
        }
        if factor == number {
            let (mut root, mut bit) = (0_u128, 1 << 36);
            while bit > 0 {
                if (root | bit).pow(degree) <= number << (32 * degree) {
                    root |= bit;
                }
                bit >>= 1;
            }
            (roots[found], found) = (root as u32, found + 1);
        }
        number += 1;
    }
    roots
}

const START: [u32; 8] = roots_of_primes(2);
const CONSTANTS: [u32; 64] = roots_of_primes(3);

/// Word `at` of the schedule, of which the block holds the last sixteen.
#[inline(always)]
fn scheduled(block: &mut [Row; 16], at: usize) -> &Row {
    if at >= 16 {
        let back = |steps: usize| &block[(at - steps) % 16];
        let (w, x, y, z) = (back(2), back(7), back(15), back(16));
        block[at % 16] = row(|lane| {
            let (w, y) = (w[lane], y[lane]);
            let recent = w.rotate_right(17) ^ w.rotate_right(19) ^ w >> 10;
            let early = y.rotate_right(7) ^ y.rotate_right(18) ^ y >> 3;
            recent.wrapping_add(x[lane]).wrapping_add(early).wrapping_add(z[lane])
        });
    }
    &block[at % 16]
}

/// Step `at`. The rows stay where they are, and their roles move on by one with each step.
#[inline(always)]
fn step(rows: &mut [Row; 8], word: &Row, at: usize) {
    let role = |letter: usize| (letter + 64 - at) % 8;
    let [a, b, c, d, e, f, g, h] = [0, 1, 2, 3, 4, 5, 6, 7].map(|letter| &rows[role(letter)]);
    let first: Row = row(|lane| {
        let e = e[lane];
        let mixed = e.rotate_right(6) ^ e.rotate_right(11) ^ e.rotate_right(25);
        let sum = h[lane].wrapping_add(word[lane]).wrapping_add(CONSTANTS[at]);
        sum.wrapping_add(mixed).wrapping_add(e & f[lane] | !e & g[lane])
    });
    let next_a = row(|lane| {
        let a = a[lane];
        let mixed = a.rotate_right(2) ^ a.rotate_right(13) ^ a.rotate_right(22);
        first[lane].wrapping_add(mixed).wrapping_add(a & b[lane] | c[lane] & (a | b[lane]))
    });
    rows[role(3)] = row(|lane| d[lane].wrapping_add(first[lane]));
    rows[role(7)] = next_a;
}

impl Compress for Sha256 {
    type State = [Row; 8];
    const BIG_ENDIAN: bool = true;

    #[inline(always)]
    fn start() -> [Row; 8] {
        START.map(|word| [word; LANES])
    }

    #[inline(always)]
    fn compress(&self, state: &mut [Row; 8], block: &mut [Row; 16], _: Position<'_>) {
        let rows = &mut state.clone();
        for at in 0..64 {
            step(rows, scheduled(block, at), at);
        }
        add_rows(state, rows);
    }

    #[inline(always)]
    fn first_words(state: &[Row; 8]) -> [&Row; 2] {
        [&state[0], &state[1]]
    }

    fn of_one(message: &[u8]) -> u64 {
        crate::hash::cryptographic::digest::<sha2::Sha256>(message)
    }
}
