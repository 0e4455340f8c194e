//! The Fourier transform of a sequence in single precision, as a few rows that each fit the cache.
//!
//! The sequence is cut into `radix` parts, and row `r` holds the frequencies `r`, `r + radix` and so on.
//! The first stage of the transform makes a row straight from the bits, and rustfft does the rest. The
//! steps are real, so the second half of the rows would mirror the first, and is left out.

use std::array::from_fn;
use std::sync::Arc;

use rustfft::num_complex::{Complex32, Complex64};
use rustfft::{Fft, FftPlanner};

use super::root_of_unity;
use crate::nist::bits::Bits;
use prngbench_generators::Cpu;

/// In order of preference. Odd ones leave the factors of 2 to rustfft, which is fastest on those.
const RADICES: [usize; 9] = [25, 27, 21, 15, 16, 9, 8, 7, 5];
/// A column has one bit from each part of the sequence, and is looked up in pieces of this many.
const PIECE_BITS: usize = 9;
const PIECES: usize = 3;
/// Columns that are made together.
const BLOCK: usize = 32;

#[derive(Default)]
pub struct Buffers {
    columns: Vec<[u32; BLOCK]>,
    values: Vec<Complex32>,
    scratch: Vec<Complex32>,
}

pub struct Transform {
    pub radix: usize,
    columns: usize,
    plan: Arc<dyn Fft<f32>>,
    rows: Vec<Roots>,
}

/// The roots of unity that one row takes.
struct Roots {
    /// For each value of each piece of a column, the sum of its steps times their roots.
    of_pieces: [[Complex32; 1 << PIECE_BITS]; PIECES],
    /// For the first column of each block.
    of_blocks: Vec<Complex32>,
    /// For each offset within a block: real parts, then imaginary ones.
    of_offsets: [[f32; BLOCK]; 2],
}

impl Transform {
    /// `length` is even.
    pub fn new(length: usize) -> Self {
        let radix = RADICES.into_iter().find(|&radix| length.is_multiple_of(radix)).unwrap_or(2);
        let columns = length / radix;
        let roots = |row: usize| {
            let at = |position: usize| root_of_unity(row as u64 * position as u64, length);
            let narrow = |value: Complex64| Complex32::new(value.re as f32, value.im as f32);
            let of_parts: Vec<_> = (0..radix).map(|part| at(part * columns)).collect();
            let sum = |piece: usize, value: usize| {
                let roots = of_parts.iter().skip(piece * PIECE_BITS).take(PIECE_BITS);
                let step = |(bit, root): (usize, &Complex64)| {
                    root * (2.0 * (value >> bit & 1) as f64 - 1.0)
                };
                narrow(roots.enumerate().map(step).sum())
            };
            Roots {
                of_pieces: from_fn(|piece| from_fn(|value| sum(piece, value))),
                of_blocks: (0..columns).step_by(BLOCK).map(|column| narrow(at(column))).collect(),
                of_offsets: [from_fn(|k| narrow(at(k)).re), from_fn(|k| narrow(at(k)).im)],
            }
        };
        let plan = FftPlanner::new().plan_fft_forward(columns);
        Transform { radix, columns, plan, rows: (0..=radix / 2).map(roots).collect() }
    }

    /// Shows `visit` each row's number and values.
    pub fn each_row(
        &self,
        bits: &Bits,
        cpu: Cpu,
        buffers: &mut Buffers,
        mut visit: impl FnMut(usize, &[Complex32]),
    ) {
        let Buffers { columns, values, scratch } = buffers;
        columns.resize(self.columns.div_ceil(BLOCK), [0; BLOCK]);
        let values = aligned(values, BLOCK * columns.len());
        let scratch = aligned(scratch, self.plan.get_inplace_scratch_len());
        cpu.run(
            #[inline(always)]
            || self.gather(bits, columns),
        );
        for (row, roots) in self.rows.iter().enumerate() {
            cpu.run(
                #[inline(always)]
                || roots.first_stage(columns, values.as_chunks_mut().0),
            );
            self.plan.process_with_scratch(&mut values[..self.columns], scratch);
            visit(row, &values[..self.columns]);
        }
    }

    /// Bit `p` of a column is the bit at its offset in part `p`.
    #[inline(always)]
    fn gather(&self, bits: &Bits, columns: &mut [[u32; BLOCK]]) {
        for (block, columns) in columns.iter_mut().enumerate() {
            let mut gathered = [0; BLOCK];
            for part in (0..self.radix).rev() {
                let word = (bits.word_at(part * self.columns + block * BLOCK) >> 32) as u32;
                for (offset, column) in gathered.iter_mut().enumerate() {
                    *column = *column << 1 | word << offset >> 31;
                }
            }
            *columns = gathered;
        }
    }
}

impl Roots {
    #[inline(always)]
    fn first_stage(&self, columns: &[[u32; BLOCK]], out: &mut [[Complex32; BLOCK]]) {
        let ([low, middle, high], mask) = (&self.of_pieces, (1 << PIECE_BITS) - 1);
        let [cosines, sines] = &self.of_offsets;
        for ((columns, out), &first) in columns.iter().zip(out).zip(&self.of_blocks) {
            for (value, &column) in out.iter_mut().zip(columns) {
                let piece = |index: usize| column as usize >> (index * PIECE_BITS) & mask;
                *value = low[piece(0)] + middle[piece(1)] + high[piece(2)];
            }
            // Kept apart from the lookups, the products are vectorised.
            for (offset, value) in std::hint::black_box(out).iter_mut().enumerate() {
                *value *= first * Complex32::new(cosines[offset], sines[offset]);
            }
        }
    }
}

/// `length` values of `buffer`, from the start of a cache line.
fn aligned(buffer: &mut Vec<Complex32>, length: usize) -> &mut [Complex32] {
    const SLACK: usize = 8;
    buffer.resize(buffer.len().max(length + SLACK), Complex32::ZERO);
    let start = buffer.as_ptr().align_offset(64).min(SLACK);
    &mut buffer[start..][..length]
}
