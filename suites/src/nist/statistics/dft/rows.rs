//! The Fourier transform of a sequence in single precision, as a few rows that each fit the cache.
//!
//! With `radix` rows, row `r` holds the frequencies `r`, `r + radix` and so on. The first stage of the
//! transform makes the rows straight from the bits, and rustfft transforms each. The steps are real,
//! so the second half of the rows would mirror the first, and is left out.

use std::sync::Arc;

use rustfft::num_complex::Complex32;
use rustfft::{Fft, FftPlanner};

use super::root_of_unity;
use crate::nist::bits::Bits;
use prngbench_generators::Cpu;

/// In order of preference. Odd ones leave the factors of 2 to rustfft, which is fastest on those.
const RADICES: [usize; 9] = [25, 27, 21, 15, 16, 9, 8, 7, 5];
const MOST_ROWS: usize = 14;
/// Columns that are made together.
const BLOCK: usize = 32;

type Lanes = [f32; BLOCK];

/// The sums and the differences of the steps in two parts of the sequence.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Pair([Lanes; 2]);

#[derive(Default)]
pub struct Buffers {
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
    /// For each part of the sequence, up to the middle one.
    of_parts: Vec<Complex32>,
    /// For the first column of each block.
    of_blocks: Vec<Complex32>,
    /// For each offset within a block: real parts, then imaginary ones.
    of_offsets: [Lanes; 2],
}

impl Transform {
    /// `length` is even.
    pub fn new(length: usize) -> Self {
        let radix = RADICES.into_iter().find(|&radix| length.is_multiple_of(radix)).unwrap_or(2);
        let columns = length / radix;
        let roots = |row: usize| {
            let at = |position: usize| {
                let root = root_of_unity(row as u64 * position as u64, length);
                Complex32::new(root.re as f32, root.im as f32)
            };
            let offsets: [Complex32; BLOCK] = std::array::from_fn(at);
            Roots {
                of_parts: (0..=radix / 2).map(|part| at(part * columns)).collect(),
                of_blocks: (0..columns).step_by(BLOCK).map(at).collect(),
                of_offsets: [offsets.map(|root| root.re), offsets.map(|root| root.im)],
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
        let stride = self.columns.next_multiple_of(BLOCK);
        let values = aligned(&mut buffers.values, stride * self.rows.len());
        let scratch = aligned(&mut buffers.scratch, self.plan.get_inplace_scratch_len());
        cpu.run(
            #[inline(always)]
            || self.first_stage(bits, values.as_chunks_mut().0),
        );
        for (row, values) in values.chunks_exact_mut(stride).enumerate() {
            self.plan.process_with_scratch(&mut values[..self.columns], scratch);
            visit(row, &values[..self.columns]);
        }
    }

    #[inline(always)]
    fn first_stage(&self, bits: &Bits, out: &mut [[Complex32; BLOCK]]) {
        let blocks = self.columns.div_ceil(BLOCK);
        // Parts as far from the end as from the start have conjugate roots, so they go in pairs.
        let mut pairs = [Pair([[0.0; BLOCK]; 2]); MOST_ROWS];
        for block in 0..blocks {
            for (part, Pair([sums, differences])) in pairs[..self.rows.len()].iter_mut().enumerate()
            {
                let start = |part: usize| part * self.columns + block * BLOCK;
                let (own, mirror) = (steps(bits, start(part)), (self.radix - part) % self.radix);
                let other = if mirror == part { [0.0; BLOCK] } else { steps(bits, start(mirror)) };
                for lane in 0..BLOCK {
                    sums[lane] = own[lane] + other[lane];
                    differences[lane] = own[lane] - other[lane];
                }
            }
            for (row, roots) in self.rows.iter().enumerate() {
                let (mut real, mut imaginary) = ([0.0; BLOCK], [0.0; BLOCK]);
                for (Pair([sums, differences]), root) in pairs.iter().zip(&roots.of_parts) {
                    for lane in 0..BLOCK {
                        real[lane] += sums[lane] * root.re;
                        imaginary[lane] += differences[lane] * root.im;
                    }
                    // Left alone, the compiler vectorises across parts instead of lanes.
                    std::hint::black_box(());
                }
                let ([cosines, sines], first) = (&roots.of_offsets, roots.of_blocks[block]);
                for (lane, value) in out[row * blocks + block].iter_mut().enumerate() {
                    let root = first * Complex32::new(cosines[lane], sines[lane]);
                    *value = Complex32::new(real[lane], imaginary[lane]) * root;
                }
            }
        }
    }
}

/// The bits from `start`, as 1 and -1.
#[inline(always)]
fn steps(bits: &Bits, start: usize) -> Lanes {
    let word = (bits.word_at(start) >> 32) as u32;
    let mut steps = [0.0; BLOCK];
    for (lane, step) in steps.iter_mut().enumerate() {
        *step = f32::from_bits((-1.0_f32).to_bits() ^ (word << lane & 1 << 31));
    }
    steps
}

/// `length` values of `buffer`, from the start of a cache line.
fn aligned(buffer: &mut Vec<Complex32>, length: usize) -> &mut [Complex32] {
    const SLACK: usize = 8;
    buffer.resize(buffer.len().max(length + SLACK), Complex32::ZERO);
    let start = buffer.as_ptr().align_offset(64).min(SLACK);
    &mut buffer[start..][..length]
}
