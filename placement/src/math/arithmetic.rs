//! Exact scaling and remainders without a division for each key.

use prngbench_generators::Range;

/// 2^64, the length of the line of fractions.
pub(crate) const WHOLE: f64 = (1u128 << 64) as f64;

/// Turns a generator's outputs into fractions of its range.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scale {
    min: u64,
    method: Method,
}

#[derive(Clone, Copy, Debug)]
enum Method {
    Shift(u32),
    /// floor(2^128 / span). For spans to 2^32 its error is too small to change a rounded result.
    Reciprocal(u128),
    Divide(u64),
}

impl Scale {
    /// A scale that costs nothing to set up, for one lookup.
    #[inline]
    pub(crate) fn new(range: Range) -> Self {
        let last = range.max - range.min;
        let method = match last & last.wrapping_add(1) {
            0 => Method::Shift(last.leading_zeros().min(63)),
            _ => Method::Divide(last + 1),
        };
        Scale { min: range.min, method }
    }

    /// A scale with the same results, faster over many lookups.
    pub(crate) fn prepared(range: Range) -> Self {
        let mut scale = Scale::new(range);
        if let Method::Divide(span @ ..=0xFFFF_FFFF) = scale.method {
            scale.method = Method::Reciprocal(u128::MAX / u128::from(span));
        }
        scale
    }

    /// ceil((number - min) * 2^64 / span). Rounding up keeps exact multiples in their own slice.
    #[inline(always)]
    pub(crate) fn fraction(&self, number: u64) -> u64 {
        let offset = number.wrapping_sub(self.min);
        match self.method {
            Method::Shift(bits) => offset << bits,
            Method::Reciprocal(reciprocal) => {
                let product = reciprocal.wrapping_mul(offset.into());
                (product.wrapping_add(u64::MAX.into()) >> 64) as u64
            }
            Method::Divide(span) => {
                (((u128::from(offset) << 64) + u128::from(span - 1)) / u128::from(span)) as u64
            }
        }
    }

    /// The position of the first of `numbers` whose fraction is at most the limit beside it.
    #[inline(always)]
    pub(crate) fn first_within(&self, numbers: &[u64], limits: &[u64]) -> Option<usize> {
        let mut pairs = numbers.iter().zip(limits);
        // Each loop is compiled for its own method, with no choice left inside it.
        match (self.min, self.method) {
            (0, Method::Shift(0)) => pairs.position(|(number, limit)| number <= limit),
            (0, Method::Shift(bits)) => pairs.position(|(number, &limit)| number << bits <= limit),
            _ => pairs.position(|(&number, &limit)| self.fraction(number) <= limit),
        }
    }

    /// floor((number - min) * count / span).
    #[inline(always)]
    pub(crate) fn below(&self, number: u64, count: u32) -> usize {
        if let Method::Divide(span) = self.method {
            let offset = number.wrapping_sub(self.min).min(span - 1);
            return (u128::from(offset) * u128::from(count) / u128::from(span)) as usize;
        }
        high_product(self.fraction(number), count.into()) as usize
    }
}

#[inline(always)]
fn high_product(a: u64, b: u64) -> u64 {
    ((u128::from(a) * u128::from(b)) >> 64) as u64
}

/// Takes remainders by Barrett's reduction.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Modulus {
    value: u64,
    reciprocal: u64,
}

impl Modulus {
    pub(crate) fn new(value: usize) -> Self {
        Modulus { value: value as u64, reciprocal: u64::MAX / value as u64 }
    }

    #[inline(always)]
    pub(crate) fn reduce(&self, number: u64) -> usize {
        // The estimate of the quotient is right or one short.
        let rest = number - high_product(number, self.reciprocal) * self.value;
        rest.min(rest.wrapping_sub(self.value)) as usize
    }
}

/// Output `index` of SplitMix64 from seed 0. It is for layouts, and never mixes the numbers under test.
pub(crate) fn scramble(index: u64) -> u64 {
    prngbench_generators::mixed(index.wrapping_mul(0x9E37_79B9_7F4A_7C15))
}

/// The smallest prime that is at least `least`.
pub fn next_prime(least: usize) -> usize {
    let mut candidate = least.max(2);
    while (2..=candidate.isqrt()).any(|factor| candidate.is_multiple_of(factor)) {
        candidate += 1;
    }
    candidate
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Both ends, and the numbers around every slice's bound.
    fn edges(span: u128, count: u32) -> impl Iterator<Item = u128> {
        let bounds = (0..=u128::from(count)).map(move |slice| slice * span / u128::from(count));
        bounds.flat_map(|at| [at.saturating_sub(1), at, at + 1]).filter(move |&at| at < span)
    }

    #[test]
    fn scaling_equals_wide_division() {
        let ranges = [(0, 0), (1, 3), (0, 255), (1, (1 << 31) - 2), (0, (1 << 32) - 2)];
        for (min, max) in ranges.into_iter().chain([(5, 1 << 61), (1, u64::MAX), (0, u64::MAX)]) {
            let (range, span) = (Range { min, max }, u128::from(max - min) + 1);
            for scale in [Scale::new(range), Scale::prepared(range)] {
                for count in [1, 3, 7, 31, 1000] {
                    for offset in edges(span, count) {
                        let number = min + offset as u64;
                        let slice = offset * u128::from(count) / span;
                        assert_eq!(scale.below(number, count), slice as usize);
                        assert_eq!(scale.fraction(number), (offset << 64).div_ceil(span) as u64);
                    }
                }
            }
        }
    }

    #[test]
    fn reduction_equals_the_remainder() {
        for value in [1, 2, 3, 33, 1024, 65_537, 999_983] {
            for number in edges(1 << 64, 999).chain(0..100).map(|number| number as u64) {
                assert_eq!(Modulus::new(value).reduce(number) as u64, number % value as u64);
            }
        }
    }
}
