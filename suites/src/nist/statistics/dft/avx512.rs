//! The first stage of a row with AVX-512, where a table of 32 floats fits two registers and one
//! instruction looks up 16 columns.

use std::arch::x86_64::*;
use std::array::from_fn;
use std::mem::transmute;

use rustfft::num_complex::Complex32;

use super::rows::BLOCK;

const PIECE_BITS: usize = 5;

/// The real parts of 32 complex numbers, then their imaginary parts.
#[derive(Clone, Copy)]
#[repr(C, align(64))]
struct Split([[f32; 32]; 2]);

impl Split {
    fn of(values: [Complex32; 32]) -> Self {
        Split([values.map(|value| value.re), values.map(|value| value.im)])
    }

    #[inline(always)]
    fn vectors(self) -> [[__m512; 2]; 2] {
        // SAFETY: both are 64 floats in a row.
        unsafe { transmute::<Split, [[__m512; 2]; 2]>(self) }
    }
}

/// The tables of one row.
pub struct Tables {
    of_pieces: Vec<Split>,
    of_offsets: Split,
}

impl Tables {
    /// `sum(first, width, value)` adds up the roots of `width` parts from part `first`, each times
    /// the step that its bit of `value` stands for.
    pub fn new(
        radix: usize,
        sum: impl Fn(usize, usize, usize) -> Complex32,
        of_offsets: [Complex32; BLOCK],
    ) -> Self {
        let piece = |first| Split::of(from_fn(|value| sum(first, PIECE_BITS, value)));
        let of_pieces = (0..radix).step_by(PIECE_BITS).map(piece).collect();
        Tables { of_pieces, of_offsets: Split::of(of_offsets) }
    }

    /// `of_blocks` has the root for the first column of each block.
    #[target_feature(enable = "avx512f")]
    pub fn first_stage(
        &self,
        columns: &[[u32; BLOCK]],
        of_blocks: &[Complex32],
        out: &mut [[Complex32; BLOCK]],
    ) {
        let times = |[re, im]: [__m512; 2], [by_re, by_im]: [__m512; 2]| {
            [
                _mm512_fmsub_ps(re, by_re, _mm512_mul_ps(im, by_im)),
                _mm512_fmadd_ps(re, by_im, _mm512_mul_ps(im, by_re)),
            ]
        };
        let first_eight = _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
        let last_eight = _mm512_add_epi32(first_eight, _mm512_set1_epi32(8));
        let [offsets_re, offsets_im] = self.of_offsets.vectors();
        for ((&columns, out), first) in columns.iter().zip(out).zip(of_blocks) {
            // SAFETY: both are 32 words in a row.
            let mut bits = unsafe { transmute::<[u32; BLOCK], [__m512i; 2]>(columns) };
            let mut sums = [[_mm512_setzero_ps(); 2]; 2];
            for piece in &self.of_pieces {
                for (sum, bits) in sums.iter_mut().zip(&mut bits) {
                    for (sum, [low, high]) in sum.iter_mut().zip(piece.vectors()) {
                        *sum = _mm512_add_ps(*sum, _mm512_permutex2var_ps(low, *bits, high));
                    }
                    *bits = _mm512_srli_epi32::<{ PIECE_BITS as u32 }>(*bits);
                }
            }
            let first = [_mm512_set1_ps(first.re), _mm512_set1_ps(first.im)];
            let interleaved = |half: usize| {
                let [re, im] =
                    times(sums[half], times([offsets_re[half], offsets_im[half]], first));
                [
                    _mm512_permutex2var_ps(re, first_eight, im),
                    _mm512_permutex2var_ps(re, last_eight, im),
                ]
            };
            let values = [interleaved(0), interleaved(1)];
            // SAFETY: 32 complex numbers and four vectors are both 64 floats in a row.
            *out = unsafe { transmute::<[[__m512; 2]; 2], [Complex32; BLOCK]>(values) };
        }
    }
}
