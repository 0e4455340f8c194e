//! The compression function of MD5 (RFC 1321), in lanes.

use super::{Compress, Position, add_rows};
use crate::vector::{LANES, Row, row};

pub(in crate::hash) struct Md5 {
    sines: [u32; 64],
}

impl Md5 {
    pub(in crate::hash) fn new() -> Self {
        let sine = |step: usize| ((step as f64 + 1.0).sin().abs() * 2f64.powi(32)) as u32;
        Md5 { sines: std::array::from_fn(sine) }
    }

    /// Sixteen steps, which take words `start`, `start + stride` and so on of the block.
    #[inline(always)]
    fn round(
        &self,
        [a, b, c, d]: &mut [Row; 4],
        block: &[Row; 16],
        (round, start, stride): (usize, usize, usize),
        rotations: [u32; 4],
        mix: impl Fn(u32, u32, u32) -> u32,
    ) {
        let input = |at: usize| (&block[(start + stride * at) % 16], self.sines[16 * round + at]);
        for at in [0, 4, 8, 12] {
            step(a, [b, c, d], input(at), rotations[0], &mix);
            step(d, [a, b, c], input(at + 1), rotations[1], &mix);
            step(c, [d, a, b], input(at + 2), rotations[2], &mix);
            step(b, [c, d, a], input(at + 3), rotations[3], &mix);
        }
    }
}

#[inline(always)]
fn step(
    a: &mut Row,
    [b, c, d]: [&Row; 3],
    (word, sine): (&Row, u32),
    rotation: u32,
    mix: impl Fn(u32, u32, u32) -> u32,
) {
    *a = row(|lane| {
        let sum = a[lane].wrapping_add(word[lane]).wrapping_add(sine);
        let sum = sum.wrapping_add(mix(b[lane], c[lane], d[lane]));
        sum.rotate_left(rotation).wrapping_add(b[lane])
    });
}

impl Compress for Md5 {
    type State = [Row; 4];
    const BIG_ENDIAN: bool = false;

    #[inline(always)]
    fn start() -> [Row; 4] {
        [0x6745_2301, 0xefcd_ab89, 0x98ba_dcfe, 0x1032_5476].map(|word| [word; LANES])
    }

    #[inline(always)]
    fn compress(&self, state: &mut [Row; 4], block: &mut [Row; 16], _: Position<'_>) {
        let rows = &mut state.clone();
        self.round(rows, block, (0, 0, 1), [7, 12, 17, 22], |b, c, d| b & c | !b & d);
        self.round(rows, block, (1, 1, 5), [5, 9, 14, 20], |b, c, d| b & d | c & !d);
        self.round(rows, block, (2, 5, 3), [4, 11, 16, 23], |b, c, d| b ^ c ^ d);
        self.round(rows, block, (3, 0, 7), [6, 10, 15, 21], |b, c, d| c ^ (b | !d));
        add_rows(state, rows);
    }

    #[inline(always)]
    fn first_words(state: &[Row; 4]) -> [&Row; 2] {
        [&state[0], &state[1]]
    }

    fn of_one(message: &[u8]) -> u64 {
        crate::hash::cryptographic::digest::<::md5::Md5>(message)
    }
}
