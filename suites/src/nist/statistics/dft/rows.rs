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
use crate::buffer::aligned;
use crate::nist::bits::Bits;
use prngbench_generators::Cpu;

const CACHE_LINE_BYTES: usize = 64;

/// In order of preference. Odd ones leave the factors of 2 to rustfft, which is fastest on those.
const RADICES: [usize; 9] = [25, 27, 21, 15, 16, 9, 8, 7, 5];
/// A column has one bit from each part of the sequence, and is looked up in pieces of this many.
const PIECE_BITS: usize = 9;
const PIECES: usize = 3;
/// Columns that are made together.
pub const BLOCK: usize = 32;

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
    /// For each offset within a block.
    of_offsets: [Complex32; BLOCK],
    #[cfg(target_arch = "x86_64")]
    avx512: super::avx512::Tables,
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
            let sum = |first: usize, width: usize, value: usize| {
                let roots = of_parts.iter().skip(first).take(width);
                let step = |(bit, root): (usize, &Complex64)| {
                    root * (2.0 * (value >> bit & 1) as f64 - 1.0)
                };
                narrow(roots.enumerate().map(step).sum())
            };
            let of_offsets = from_fn(|offset| narrow(at(offset)));
            Roots {
                of_pieces: from_fn(|piece| {
                    from_fn(|value| sum(piece * PIECE_BITS, PIECE_BITS, value))
                }),
                of_blocks: (0..columns).step_by(BLOCK).map(|column| narrow(at(column))).collect(),
                of_offsets,
                #[cfg(target_arch = "x86_64")]
                avx512: super::avx512::Tables::new(radix, sum, of_offsets),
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
        let values = aligned(values, BLOCK * columns.len(), CACHE_LINE_BYTES);
        let scratch = aligned(scratch, self.plan.get_inplace_scratch_len(), CACHE_LINE_BYTES);
        cpu.run_widest(
            #[inline(always)]
            || self.gather(bits, columns),
        );
        for (row, roots) in self.rows.iter().enumerate() {
            let first_stage = match self.radix <= 2 * PIECE_BITS {
                true => Roots::first_stage::<2>,
                false => Roots::first_stage::<PIECES>,
            };
            first_stage(roots, cpu, columns, values.as_chunks_mut().0);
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
    /// A column has `USED` pieces.
    #[allow(unsafe_code)]
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
    fn first_stage<const USED: usize>(
        &self,
        cpu: Cpu,
        columns: &[[u32; BLOCK]],
        out: &mut [[Complex32; BLOCK]],
    ) {
        #[cfg(target_arch = "x86_64")]
        if cpu.has_avx512() {
            // SAFETY: the processor has AVX-512.
            return unsafe { self.avx512.first_stage(columns, &self.of_blocks, out) };
        } else if cpu.has_avx2() {
            // SAFETY: the processor has AVX2, and with it BMI.
            return unsafe { self.first_stage_avx2::<USED>(columns, out) };
        }
        for ((columns, out), first) in columns.iter().zip(out).zip(&self.of_blocks) {
            for ((value, &column), root) in out.iter_mut().zip(columns).zip(&self.of_offsets) {
                let [low, middle, high] = self.look_up(column);
                *value = if USED > 2 { low + middle + high } else { low + middle } * (first * root);
            }
        }
    }

    #[inline(always)]
    fn look_up(&self, column: u32) -> [&Complex32; PIECES] {
        let of = |piece: usize| {
            &self.of_pieces[piece][(column >> (piece * PIECE_BITS)) as usize % (1 << PIECE_BITS)]
        };
        [of(0), of(1), of(2)]
    }

    /// The same, four columns at a time. The compiler's own vector code spends its time shuffling.
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code)]
    #[target_feature(enable = "avx2,bmi1,bmi2")]
    fn first_stage_avx2<const USED: usize>(
        &self,
        columns: &[[u32; BLOCK]],
        out: &mut [[Complex32; BLOCK]],
    ) {
        use std::arch::x86_64::*;
        use std::mem::transmute;

        let times = |one: __m256, other: __m256| {
            let swapped = _mm256_mul_ps(_mm256_permute_ps::<0xb1>(one), _mm256_movehdup_ps(other));
            _mm256_addsub_ps(_mm256_mul_ps(one, _mm256_moveldup_ps(other)), swapped)
        };
        let four_of = |value: &Complex32| {
            // SAFETY: a complex number is two floats in a row, and any bits are a float.
            _mm256_castpd_ps(_mm256_set1_pd(unsafe { transmute::<Complex32, f64>(*value) }))
        };
        let sum = |column: u32| {
            let [low, middle, high] = self.look_up(column);
            let two = _mm256_add_ps(four_of(low), four_of(middle));
            if USED > 2 { _mm256_add_ps(two, four_of(high)) } else { two }
        };
        for ((columns, out), first) in columns.iter().zip(out).zip(&self.of_blocks) {
            let first = four_of(first);
            let fours = columns.as_chunks::<4>().0.iter().zip(self.of_offsets.as_chunks::<4>().0);
            for (out, (&[a, b, c, d], &roots)) in out.as_chunks_mut::<4>().0.iter_mut().zip(fours) {
                let halves = [
                    _mm256_blend_ps::<0x0c>(sum(a), sum(b)),
                    _mm256_blend_ps::<0xc0>(sum(c), sum(d)),
                ];
                let sums = _mm256_blend_ps::<0xf0>(halves[0], halves[1]);
                // SAFETY: four complex numbers and a vector are both eight floats in a row.
                unsafe {
                    let roots = times(transmute::<[Complex32; 4], __m256>(roots), first);
                    *out = transmute::<__m256, [Complex32; 4]>(times(sums, roots));
                }
            }
        }
    }
}
