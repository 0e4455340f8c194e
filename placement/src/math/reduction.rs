//! The two ways to bring a number down to one of a few slots.

use prngbench_generators::Range;

use super::arithmetic::{Modulus, Scale};

/// Up to this divisor, a number can be folded into the 52 bits that a float holds exactly.
const MOST_SMALL: usize = 1 << 19;
const BATCH: usize = 256;

/// Remainders by floating point, which has vector instructions where 64-bit products have none.
#[inline(always)]
fn small_remainders(numbers: &[u64], divisor: u64, out: &mut [u32]) {
    /// A float this large has no fraction, and its low bits are an integer.
    const WHOLE: f64 = (1_u64 << 52) as f64;
    let (wrap, divisor) = (((1 << 32) % divisor) as u32, divisor as f64);
    let reciprocal = divisor.recip();
    for (remainder, &number) in out.iter_mut().zip(numbers) {
        let folded = (number >> 32) * u64::from(wrap) + (number & 0xffff_ffff);
        let folded = f64::from_bits(folded | WHOLE.to_bits()) - WHOLE;
        // The quotient is rounded to the nearest, so what is left may be negative.
        let left = folded - (folded * reciprocal + WHOLE - WHOLE) * divisor;
        *remainder = (left + if left < 0.0 { divisor + WHOLE } else { WHOLE }).to_bits() as u32;
    }
}

/// How a number picks one of `n` slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reduction {
    /// The number modulo `n`, which depends on its low bits.
    Remainder,
    /// The `n`th of the range that it falls in, which depends on its top bits.
    Scaling,
}

impl Reduction {
    /// Tells `visit` the slot of each of `numbers`, which lie in `range`.
    #[inline(always)]
    pub fn each_slot(
        self,
        numbers: &[u64],
        range: Range,
        slots: usize,
        mut visit: impl FnMut(usize),
    ) {
        let (numbers, whole_bits) = (numbers.iter(), range == Range::bits(range.width()));
        match self {
            Reduction::Remainder if slots.is_power_of_two() => {
                numbers.for_each(|&number| visit(number as usize & (slots - 1)));
            }
            Reduction::Remainder if slots <= MOST_SMALL => {
                let mut remainders = [0; BATCH];
                for batch in numbers.as_slice().chunks(BATCH) {
                    small_remainders(batch, slots as u64, &mut remainders);
                    remainders[..batch.len()].iter().for_each(|&slot| visit(slot as usize));
                }
            }
            Reduction::Remainder => {
                let modulus = Modulus::new(slots);
                numbers.for_each(|&number| visit(modulus.reduce(number)));
            }
            Reduction::Scaling if whole_bits => {
                let (shift, slots) = (64 - range.width(), slots as u128);
                numbers.for_each(|&number| {
                    visit(((u128::from(number << shift) * slots) >> 64) as usize)
                });
            }
            Reduction::Scaling => {
                let scale = Scale::prepared(range);
                numbers.for_each(|&number| visit(scale.below(number, slots as u32)));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::scramble;

    #[test]
    fn remainders_by_floating_point_equal_those_of_integer_division() {
        for slots in [3, 7, 400, 4095, 65_537, MOST_SMALL as u64 - 1, MOST_SMALL as u64 + 1] {
            let near = |number: u64| {
                (0..3).map(move |step| (number / slots * slots).wrapping_add(step).wrapping_sub(1))
            };
            let numbers: Vec<u64> = (0..2000)
                .map(scramble)
                .chain([0, u64::MAX])
                .flat_map(|it| near(it).chain([it]))
                .collect();
            let mut found = Vec::new();
            Reduction::Remainder.each_slot(&numbers, Range::bits(64), slots as usize, |slot| {
                found.push(slot as u64)
            });
            assert_eq!(
                found,
                Vec::from_iter(numbers.iter().map(|number| number % slots)),
                "{slots}"
            );
        }
    }
}
