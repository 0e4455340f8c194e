//! The tests of the random walk: cumulative sums and random excursions (sections 2.13 to 2.15).

use std::f64::consts::{LN_2, SQRT_2};

use libm::log;

use super::frequency::step_allowance;
use super::{Scratch, Sequence, Statistic};
use crate::nist::Score;
use crate::nist::anomaly::Pool;
use crate::nist::bits::Bits;
use crate::nist::score::{Classes, normal_bound, normal_p};

/// With fewer returns to zero, the excursion tests do not apply.
pub const LEAST_CYCLES: usize = 500;
/// Of short walks, only those that linger at zero have cycles enough, and they visit the far states
/// too seldom: by a share of about 2 * FAR * LEAST_CYCLES / length. From this length on, that shifts
/// the p-values by less than half their allowance.
pub const BITS_TO_JUDGE: usize = 300_000;
/// The farthest state of the excursions test.
pub const NEAR: i64 = 4;
/// The farthest state of its variant.
pub const FAR: i64 = 9;

/// The states up to `farthest` from zero, in ascending order.
pub fn states(farthest: i64) -> impl Iterator<Item = i64> {
    (-farthest..=farthest).filter(|&state| state != 0)
}

/// The walk that steps up at a one and down at a zero.
#[derive(Default)]
pub struct Walk {
    position: i64,
    lowest: i64,
    highest: i64,
    cycles: u64,
    /// Visits to each state from -FAR, in all and before the current cycle.
    visits: [u64; 2 * FAR as usize + 1],
    earlier_visits: [u64; 2 * FAR as usize + 1],
    /// For each state from -NEAR, the cycles with 0 to 4 visits and with more.
    cycles_by_visits: [[u64; 6]; 2 * NEAR as usize + 1],
}

impl Walk {
    #[inline(always)]
    fn of(bits: &Bits) -> Self {
        let mut walk = Walk::default();
        let whole_words = bits.len() / 64;
        for &word in &bits.words()[..whole_words] {
            if walk.skips(word.count_ones(), 64) {
                continue;
            }
            for byte in word.to_be_bytes() {
                if !walk.skips(byte.count_ones(), 8) {
                    for bit in (0..8).rev() {
                        walk.step(usize::from(byte >> bit & 1));
                    }
                }
            }
        }
        (64 * whole_words..bits.len()).for_each(|position| walk.step(bits.window(position, 1)));
        if walk.position != 0 {
            walk.end_cycle();
        }
        walk
    }

    /// Takes `steps` at once if in no order could they set a record or come near zero.
    #[inline(always)]
    fn skips(&mut self, ones: u32, steps: u32) -> bool {
        let (up, down) = (i64::from(ones), i64::from(steps - ones));
        let (top, bottom) = (self.position + up, self.position - down);
        let dull = top <= self.highest && bottom >= self.lowest && (bottom > FAR || top < -FAR);
        if dull {
            self.position += up - down;
        }
        dull
    }

    #[inline(always)]
    fn step(&mut self, bit: usize) {
        self.position += 2 * bit as i64 - 1;
        self.lowest = self.lowest.min(self.position);
        self.highest = self.highest.max(self.position);
        if let Some(visits) = self.visits.get_mut((self.position + FAR) as usize) {
            *visits += 1;
        }
        if self.position == 0 {
            self.end_cycle();
        }
    }

    fn end_cycle(&mut self) {
        self.cycles += 1;
        for (index, cycles) in ((FAR - NEAR) as usize..).zip(&mut self.cycles_by_visits) {
            cycles[(self.visits[index] - self.earlier_visits[index]).min(5) as usize] += 1;
            self.earlier_visits[index] = self.visits[index];
        }
    }
}

impl Sequence<'_> {
    /// How often the walk came back to zero, if it has been taken.
    pub fn returns(&self) -> u64 {
        self.walk.get().map_or(0, |walk| walk.cycles - u64::from(walk.position != 0))
    }

    fn walk(&self) -> &Walk {
        self.walk.get_or_init(|| {
            self.cpu.run(
                #[inline(always)]
                || Walk::of(self.bits),
            )
        })
    }

    /// The walk, if it has cycles enough. The standard's other limit, 0.005 sqrt(length), is
    /// lower at every length that is allowed.
    fn excursions(&self) -> Option<&Walk> {
        Some(self.walk()).filter(|walk| walk.cycles >= LEAST_CYCLES as u64)
    }
}

pub struct CumulativeSums {
    pub length: usize,
}

impl CumulativeSums {
    fn score(&self, farthest: i64) -> Score {
        let z = farthest as f64 / (self.length as f64).sqrt();
        let below = |multiple: i64| libm::erfc(-multiple as f64 * z / SQRT_2) / 2.0;
        // Terms beyond 40 standard deviations are 0.
        let reach = (self.length as i64 / farthest).min((40.0 / z) as i64 + 8);
        let sum = |from: i64, offset: i64| -> f64 {
            let term = |k| below(4 * k + offset + 1) - below(4 * k + offset - 1);
            (from / 4..=(reach - 1) / 4).map(term).sum()
        };
        Score::new(1.0 - sum(1 - reach, 0) + sum(-3 - reach, 2), normal_bound(z))
    }
}

impl Statistic for CumulativeSums {
    fn scores(&self, sequence: &Sequence<'_>, _: &mut Scratch, _: &mut Pool) -> Vec<Score> {
        let walk = sequence.walk();
        let farthest_from = |origin: i64| (walk.highest - origin).max(origin - walk.lowest);
        vec![self.score(farthest_from(0)), self.score(farthest_from(walk.position))]
    }

    fn allowance(&self) -> f64 {
        step_allowance(self.length)
    }
}

/// The chance that a cycle reaches `state`, and also that it ends before it comes there again.
fn chance_to_reach(state: i64) -> f64 {
    0.5 / state.abs() as f64
}

pub struct Excursions;

impl Excursions {
    fn classes(state: i64) -> Classes {
        let leave = chance_to_reach(state);
        let (mut chances, mut at_least) = (vec![1.0 - leave], leave);
        for _ in 1..5 {
            chances.push(at_least * leave);
            at_least *= 1.0 - leave;
        }
        chances.push(at_least);
        Classes::agreed(chances)
    }
}

impl Statistic for Excursions {
    fn scores(&self, sequence: &Sequence<'_>, _: &mut Scratch, _: &mut Pool) -> Vec<Score> {
        let Some(walk) = sequence.excursions() else { return Vec::new() };
        let score =
            |state| Self::classes(state).score(&walk.cycles_by_visits[(state + NEAR) as usize]);
        states(NEAR).map(score).collect()
    }

    fn allowance(&self) -> f64 {
        Self::classes(NEAR).allowance(LEAST_CYCLES)
    }
}

pub struct ExcursionsVariant;

impl Statistic for ExcursionsVariant {
    fn scores(&self, sequence: &Sequence<'_>, _: &mut Scratch, _: &mut Pool) -> Vec<Score> {
        let Some(walk) = sequence.excursions() else { return Vec::new() };
        let cycles = walk.cycles as f64;
        let score = |state: i64| {
            let visits = walk.visits[(state + FAR) as usize] as f64;
            let z = (visits - cycles) / (cycles * (4 * state.abs() - 2) as f64).sqrt();
            Score::new(normal_p(z), LN_2 + cycles * visits_exponent(state, visits / cycles))
        };
        states(FAR).map(score).collect()
    }

    /// Of 500 cycles, only some 28 reach the farthest state.
    fn allowance(&self) -> f64 {
        0.04
    }
}

/// Chernoff's exponent, for one cycle, of a `mean` number of visits to `state`. A cycle's visits
/// are 0 or geometric, with the generating function (r - (r - q) u) / (1 - r u).
fn visits_exponent(state: i64, mean: f64) -> f64 {
    let q = chance_to_reach(state);
    let r = 1.0 - q;
    if mean == 0.0 {
        return log(r);
    }
    let b = mean * (r * r + r - q) + q * q;
    let u = 2.0 * mean * r / (b + (b * b - 4.0 * mean * mean * r * r * (r - q)).sqrt());
    log((r - (r - q) * u) / (1.0 - r * u)) - mean * log(u)
}
