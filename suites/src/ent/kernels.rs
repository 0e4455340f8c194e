//! ENT's counting loops, over one chunk of less than 4 GiB.

use prngbench_generators::Cpu;

/// A Monte Carlo point is two big-endian coordinates of three bytes.
pub const POINT_BYTES: usize = 6;
const RADIUS_SQUARED: u64 = 0xff_ffff * 0xff_ffff;

/// Eight points.
type Group = [u8; 8 * POINT_BYTES];

/// Adds `bytes` to `tally`, and returns how many of their whole points lie in the circle.
///
/// The tally waits for its stores, so the points cost nothing if one loop does both.
pub fn count_bytes_and_points(cpu: Cpu, bytes: &[u8], tally: &mut Tally) -> u64 {
    let (inside, rest) = vector::points_inside(cpu, bytes, tally);
    let (groups, last) = rest.as_chunks();
    groups.iter().for_each(|group| tally.add(group));
    last.iter().for_each(|&byte| tally.bytes[usize::from(byte)] += 1);
    let square = |a, b, c| u64::from(u32::from_be_bytes([0, a, b, c])).pow(2);
    let is_inside = |&&[a, b, c, d, e, f]: &&[u8; POINT_BYTES]| {
        square(a, b, c) + square(d, e, f) <= RADIUS_SQUARED
    };
    inside + rest.as_chunks().0.iter().filter(is_inside).count() as u64
}

/// How often each byte occurs. Stores set the pace, so bytes are counted in pairs, with one store for both.
pub struct Tally {
    /// The count of each pair, modulo 256. Counters this small stay in the processor's cache.
    pairs: Box<[u8; 1 << 16]>,
    /// The counts that are not in `pairs`.
    bytes: [u64; 256],
}

impl Tally {
    pub fn new() -> Self {
        Tally { pairs: Box::new([0; _]), bytes: [0; _] }
    }

    #[inline(always)]
    fn add(&mut self, group: &Group) {
        let Tally { pairs, bytes } = self;
        let pairs = &mut **pairs;
        // The compiler unrolls two short loops, but not one long one.
        for word in group.as_chunks::<8>().0 {
            for &pair in word.as_chunks().0 {
                let pair = usize::from(u16::from_le_bytes(pair));
                pairs[pair] = pairs[pair].wrapping_add(1);
                if pairs[pair] == 0 {
                    std::hint::cold_path();
                    bytes[pair % 256] += 256;
                    bytes[pair / 256] += 256;
                }
            }
        }
    }

    pub fn histogram(mut self) -> [u64; 256] {
        for (second, row) in self.pairs.as_chunks::<256>().0.iter().enumerate() {
            self.bytes.iter_mut().zip(row).for_each(|(sum, &count)| *sum += u64::from(count));
            self.bytes[second] += row.iter().copied().map(u64::from).sum::<u64>();
        }
        self.bytes
    }
}

/// The sum of each byte's last bit times the next byte's first.
pub fn bit_products(cpu: Cpu, bytes: &[u8]) -> u64 {
    let next = bytes.get(1..).unwrap_or_default();
    u64::from(cpu.run(
        #[inline(always)]
        || bytes.iter().zip(next).fold(0u32, |sum, (a, b)| sum.wrapping_add((a & (b >> 7)).into())),
    ))
}

/// The sum of each byte times the next.
pub fn byte_products(cpu: Cpu, bytes: &[u8]) -> u64 {
    let (sum, rest) = vector::byte_products(cpu, bytes);
    // The sum of a block fits 32 bits, which lets the compiler use any processor's vectors.
    let blocks = rest.chunks(1 << 16).zip(rest.get(1..).unwrap_or_default().chunks(1 << 16));
    let product = |sum: u32, (&a, &b): (&u8, &u8)| sum.wrapping_add(u32::from(a) * u32::from(b));
    sum + blocks
        .map(|(these, next)| u64::from(these.iter().zip(next).fold(0, product)))
        .sum::<u64>()
}

/// Each function does what it can with vectors, and returns its sum and the bytes that remain.
#[cfg(not(target_arch = "x86_64"))]
mod vector {
    pub fn byte_products(_: super::Cpu, bytes: &[u8]) -> (u64, &[u8]) {
        (0, bytes)
    }

    pub fn points_inside<'a>(
        _: super::Cpu,
        bytes: &'a [u8],
        _: &mut super::Tally,
    ) -> (u64, &'a [u8]) {
        (0, bytes)
    }
}

/// Each function does what it can with vectors, and returns its sum and the bytes that remain.
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod vector {
    use std::arch::x86_64::*;

    use super::{Cpu, RADIUS_SQUARED, Tally};

    pub fn byte_products(cpu: Cpu, bytes: &[u8]) -> (u64, &[u8]) {
        // SAFETY: the processor has AVX2.
        if cpu.has_avx2() { unsafe { byte_products_avx2(bytes) } } else { (0, bytes) }
    }

    /// It tallies the bytes that it takes.
    pub fn points_inside<'a>(cpu: Cpu, bytes: &'a [u8], tally: &mut Tally) -> (u64, &'a [u8]) {
        // SAFETY: the processor has AVX2.
        if cpu.has_avx2() { unsafe { points_inside_avx2(bytes, tally) } } else { (0, bytes) }
    }

    #[target_feature(enable = "avx2")]
    fn byte_products_avx2(mut bytes: &[u8]) -> (u64, &[u8]) {
        const BLOCK: usize = 1024;
        let low_bytes = _mm256_set1_epi16(0xff);
        let mut total = _mm256_setzero_si256();
        while let Some(block) = bytes.first_chunk::<{ BLOCK + 1 }>() {
            let mut sums = _mm256_setzero_si256();
            for start in (0..BLOCK).step_by(32) {
                let (these, next) = (load(&block[start..]), load(&block[start + 1..]));
                let even = _mm256_and_si256(these, low_bytes);
                let odd = _mm256_and_si256(next, low_bytes);
                // Each odd byte multiplies the even bytes on both sides of it.
                let sides = _mm256_add_epi16(even, _mm256_srli_epi16::<8>(next));
                sums = _mm256_add_epi32(sums, _mm256_madd_epi16(odd, sides));
            }
            let low_halves = _mm256_and_si256(sums, _mm256_set1_epi64x(0xffff_ffff));
            total = _mm256_add_epi64(total, low_halves);
            total = _mm256_add_epi64(total, _mm256_srli_epi64::<32>(sums));
            bytes = &bytes[BLOCK..];
        }
        (sum_lanes(total), bytes)
    }

    #[target_feature(enable = "avx2")]
    fn points_inside_avx2<'a>(mut bytes: &'a [u8], tally: &mut Tally) -> (u64, &'a [u8]) {
        // Eight points a step, from two loads. In each load, the points start at byte 0 of the low
        // half and, once the words are spread, at byte 0 of the high half.
        let spread = _mm256_setr_epi32(0, 1, 2, 0, 3, 4, 5, 0);
        let coordinates = _mm256_broadcastsi128_si256(_mm_setr_epi8(
            2, 1, 0, -1, 5, 4, 3, -1, 8, 7, 6, -1, 11, 10, 9, -1,
        ));
        let limit = _mm256_set1_epi64x(RADIUS_SQUARED as i64 + 1);
        let mut inside = _mm256_setzero_si256();
        while let Some(block) = bytes.first_chunk::<56>() {
            for start in [0, 24] {
                let points = _mm256_permutevar8x32_epi32(load(&block[start..]), spread);
                let x = _mm256_shuffle_epi8(points, coordinates);
                let y = _mm256_srli_epi64::<32>(x);
                let distance = _mm256_add_epi64(_mm256_mul_epu32(x, x), _mm256_mul_epu32(y, y));
                inside = _mm256_sub_epi64(inside, _mm256_cmpgt_epi64(limit, distance));
            }
            tally.add(&block.as_chunks().0[0]);
            bytes = &bytes[48..];
        }
        (sum_lanes(inside), bytes)
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn load(bytes: &[u8]) -> __m256i {
        // SAFETY: the slice has 32 bytes, and the load needs no alignment.
        unsafe { _mm256_loadu_si256(bytes[..32].as_ptr().cast()) }
    }

    #[target_feature(enable = "avx2")]
    fn sum_lanes(lanes: __m256i) -> u64 {
        let pair =
            _mm_add_epi64(_mm256_castsi256_si128(lanes), _mm256_extracti128_si256::<1>(lanes));
        (_mm_extract_epi64::<0>(pair) + _mm_extract_epi64::<1>(pair)) as u64
    }
}

#[cfg(test)]
mod tests {
    use rand_chacha::ChaCha8Rng;
    use rand_chacha::rand_core::{RngCore, SeedableRng};

    use super::*;

    #[test]
    fn vector_kernels_equal_the_portable_ones_and_count_each_byte() {
        let mut random = vec![0; 9000];
        ChaCha8Rng::seed_from_u64(1).fill_bytes(&mut random);
        let on_the_circle = [255, 255, 255, 0, 0, 0, 255, 255, 255, 0, 0, 1].repeat(750);
        for bytes in [random, vec![255; 9000], on_the_circle] {
            for length in (0..120).chain([1024, 1025, 1026, 9000]) {
                let all = |cpu| {
                    let (bytes, mut tally) = (&bytes[..length], Tally::new());
                    let inside = count_bytes_and_points(cpu, bytes, &mut tally);
                    let histogram = tally.histogram();
                    for (byte, count) in (0..=255).zip(histogram) {
                        assert_eq!(bytes.iter().filter(|&&it| it == byte).count() as u64, count);
                    }
                    (bit_products(cpu, bytes), byte_products(cpu, bytes), inside, histogram)
                };
                assert_eq!(all(Cpu::detect()), all(Cpu::PORTABLE));
            }
        }
    }
}
