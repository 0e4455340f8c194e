//! The compression function of BLAKE3, in lanes, for messages of one chunk.

use super::{Compress, Position};
use crate::vector::{LANES, Row, row};

pub(in crate::hash) struct Blake3;

const IV: [u32; 8] = [
    0x6a09_e667,
    0xbb67_ae85,
    0x3c6e_f372,
    0xa54f_f53a,
    0x510e_527f,
    0x9b05_688c,
    0x1f83_d9ab,
    0x5be0_cd19,
];
/// How the words of a block are reordered after each round.
const PERMUTATION: [usize; 16] = [2, 6, 3, 10, 7, 0, 4, 13, 1, 11, 12, 5, 9, 14, 15, 8];
const CHUNK_START: u32 = 1;
/// The flags for the end of a chunk, and for the root.
const MESSAGE_END: u32 = 2 | 8;

#[inline(always)]
fn mix(state: &mut [Row; 16], at: [usize; 4], words: [&Row; 2]) {
    let [mut a, mut b, mut c, mut d] = [state[at[0]], state[at[1]], state[at[2]], state[at[3]]];
    for (word, [first, second]) in words.into_iter().zip([[16, 12], [8, 7]]) {
        a = row(|lane| a[lane].wrapping_add(b[lane]).wrapping_add(word[lane]));
        d = row(|lane| (d[lane] ^ a[lane]).rotate_right(first));
        c = row(|lane| c[lane].wrapping_add(d[lane]));
        b = row(|lane| (b[lane] ^ c[lane]).rotate_right(second));
    }
    (state[at[0]], state[at[1]], state[at[2]], state[at[3]]) = (a, b, c, d);
}

impl Compress for Blake3 {
    type State = [Row; 8];
    const BIG_ENDIAN: bool = false;
    const PADS: bool = false;
    const LONGEST: usize = 1024;

    #[inline(always)]
    fn start() -> [Row; 8] {
        IV.map(|word| [word; LANES])
    }

    #[inline(always)]
    fn compress(&self, state: &mut [Row; 8], block: &mut [Row; 16], position: Position<'_>) {
        let mut rows = [[0; LANES]; 16];
        rows[..8].copy_from_slice(state);
        rows[8..12].copy_from_slice(&Self::start()[..4]);
        let left: Row = row(|lane| position.lengths[lane].saturating_sub(position.start));
        let start = if position.start == 0 { CHUNK_START } else { 0 };
        rows[14] = row(|lane| left[lane].min(64));
        rows[15] = row(|lane| start | if left[lane] <= 64 { MESSAGE_END } else { 0 });
        let mut order: [usize; 16] = std::array::from_fn(|at| at);
        for _ in 0..7 {
            // Four columns, then four diagonals.
            for step in 0..8 {
                let at = [0, 1, 2, 3].map(|line| 4 * line + (step + line * (step / 4)) % 4);
                mix(&mut rows, at, [&block[order[2 * step]], &block[order[2 * step + 1]]]);
            }
            order = PERMUTATION.map(|at| order[at]);
        }
        for (at, word) in state.iter_mut().enumerate() {
            *word = row(|lane| rows[at][lane] ^ rows[at + 8][lane]);
        }
    }

    #[inline(always)]
    fn first_words(state: &[Row; 8]) -> [&Row; 2] {
        [&state[0], &state[1]]
    }

    fn of_one(message: &[u8]) -> u64 {
        crate::hash::cryptographic::blake3_of(message)
    }
}
