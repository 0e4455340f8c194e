//! Hellekalek's inversive congruential generator (1995). The modular inverse leaves no lattice,
//! and costs a run of Euclid's algorithm for each output.

use super::congruential::MERSENNE_31 as P;
use super::lanes::{self, Lanes};
use super::{Engine, with_shortcut};
use crate::vector::{Row, row};
use crate::{Draw, Generator, Range};

const A: u64 = 9102;
const B: u64 = P - 36_884_165;

pub(crate) fn hellekalek1995() -> Box<dyn Generator> {
    with_shortcut::<Hellekalek, Ahead>("hellekalek1995", "inversive congruential")
}

pub(super) struct Hellekalek(u32);

impl Engine for Hellekalek {
    const RANGE: Range = Range { min: 0, max: P - 1 };
    const SEED_MODULUS: Option<u64> = Some(P);

    fn seeded(key: u64) -> Self {
        Hellekalek(key as u32 % P as u32)
    }

    #[inline]
    fn next(&mut self) -> u64 {
        self.0 = ((A * u64::from(inverse(self.0)) + B) % P) as u32;
        self.0.into()
    }
}

/// The inverse modulo `P`, and 0 for 0.
fn inverse(value: u32) -> u32 {
    let (mut larger, mut smaller) = (P as u32, value);
    let (mut factor, mut next_factor) = (0i64, 1i64);
    while smaller != 0 {
        let quotient = i64::from(larger / smaller);
        (larger, smaller) = (smaller, larger % smaller);
        (factor, next_factor) = (next_factor, factor - quotient * next_factor);
    }
    (factor + i64::from(factor < 0) * P as i64) as u32
}

/// Reduces a value below `P` squared.
#[inline(always)]
fn reduce(value: u64) -> u32 {
    let folded = (value & P) as u32 + (value >> 31) as u32;
    folded.min(folded.wrapping_sub(P as u32))
}

#[inline(always)]
fn times<const N: usize>(left: &[u32; N], right: &[u32; N]) -> [u32; N] {
    row(|lane| reduce(u64::from(left[lane]) * u64::from(right[lane])))
}

/// Inverts all `values` for the price of one (Montgomery's trick), unless one of them is zero.
#[inline(always)]
fn inverses<const N: usize>(values: [u32; N]) -> Option<[u32; N]> {
    let mut product = [1];
    let mut results = values.map(|value| {
        let before = product;
        product = times(&product, &[value]);
        before
    });
    let mut undone = [inverse(product[0])];
    for (result, value) in results.iter_mut().zip(values).rev() {
        *result = times(result, &undone);
        undone = times(&undone, &[value]);
    }
    (product != [0]).then(|| row(|lane| results[lane][0]))
}

/// Computes the outputs after `states` with a single inversion, or gives `None` if a state on the
/// way is zero.
///
/// The outputs are the ratios of consecutive terms of the linear recurrence
/// t(n + 1) = B t(n) + A t(n - 1), so all the divisions can be put off and done together.
#[inline(always)]
fn look_ahead<const N: usize>(
    states: [u32; N],
    outputs: &mut [[u32; N]],
    divisors: &mut [[u32; N]],
) -> Option<()> {
    let (mut previous, mut term, mut product) = ([1; N], states, [1; N]);
    for (output, divisor) in outputs.iter_mut().zip(&mut *divisors) {
        let next = row(|lane| reduce(B * u64::from(term[lane]) + A * u64::from(previous[lane])));
        (*output, *divisor) = (times(&next, &product), term);
        product = times(&product, &term);
        (previous, term) = (term, next);
    }
    let mut undone = inverses(product)?;
    for (output, divisor) in outputs.iter_mut().zip(divisors).rev() {
        *output = times(output, &undone);
        undone = times(&undone, divisor);
    }
    Some(())
}

/// The most outputs that [`Ahead`] computes at a time.
const MAX_AHEAD: usize = 128;

/// Computes outputs in runs that double in length.
struct Ahead {
    outputs: [[u32; 1]; MAX_AHEAD],
    ready: usize,
    used: usize,
}

impl Ahead {
    fn extend(&mut self) {
        let state = self.outputs[self.ready - 1];
        (self.ready, self.used) = ((2 * self.ready).clamp(16, MAX_AHEAD), 0);
        if look_ahead(state, &mut self.outputs[..self.ready], &mut [[0]; MAX_AHEAD]).is_none() {
            (self.outputs[0], self.ready) = ([Hellekalek(state[0]).next() as u32], 1);
        }
    }
}

impl Engine for Ahead {
    const RANGE: Range = Hellekalek::RANGE;

    fn seeded(key: u64) -> Self {
        Ahead { outputs: [[Hellekalek::seeded(key).0]; MAX_AHEAD], ready: 1, used: 1 }
    }

    fn reseed(&mut self, key: u64) {
        (self.outputs[0], self.ready, self.used) = ([Hellekalek::seeded(key).0], 1, 1);
    }

    #[inline]
    fn next(&mut self) -> u64 {
        if self.used == self.ready {
            self.extend();
        }
        self.used += 1;
        self.outputs[self.used - 1][0].into()
    }

    fn fill(keys: &[u64], draw: Draw, depth: usize, out: &mut [u64]) {
        lanes::fill::<Self>(keys, draw, depth, out);
    }
}

impl Lanes for Ahead {
    /// An attempt at a word takes 3 outputs, and 1 in 5 is rejected. This allows for 3 standard
    /// deviations more than the mean.
    fn outputs_for(depth: usize) -> usize {
        depth * 15 / 4 + 6 * depth.isqrt()
    }

    #[inline(always)]
    fn outputs<'a>(seeds: &Row, count: usize, tape: &'a mut Vec<Row>) -> Option<&'a mut [Row]> {
        tape.resize(2 * count, Row::default());
        let (outputs, divisors) = tape.split_at_mut(count);
        look_ahead(row(|lane| reduce(seeds[lane].into())), outputs, divisors)?;
        Some(outputs)
    }
}
