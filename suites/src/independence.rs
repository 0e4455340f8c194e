//! Independence under a salt: whether a key's bucket under one salt tells its bucket under another.
//!
//! Each test is the G-test of a table of keys by their two buckets. It conditions on the table's
//! margins, so unevenness under each salt is not what it measures. Very uneven margins do make its
//! tail too liberal, but a hash that has them fails on its loads.

use libm::log;

use crate::outcome::worst_of;
use crate::tails::{deviance, ln_gamma_upper};

/// A way to put numbers in a few buckets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Buckets {
    /// By the four bits from this one up.
    Bits(u32),
    /// By the number modulo 1,000, in tenths, as experiments split their users.
    Tenths,
    /// By the number modulo [`Buckets::PRIME`].
    Remainder,
}

impl Buckets {
    /// A prime, so that every bit of a number bears on its remainder.
    pub const PRIME: u64 = 31;

    /// How many buckets there are.
    pub fn count(self) -> usize {
        match self {
            Buckets::Bits(_) => 16,
            Buckets::Tenths => 10,
            Buckets::Remainder => Self::PRIME as usize,
        }
    }

    fn table(self, one: &[u64], other: &[u64]) -> Vec<u32> {
        fn tally(one: &[u64], other: &[u64], count: usize, of: impl Fn(u64) -> u64) -> Vec<u32> {
            let mut table = vec![0; count * count];
            one.iter().zip(other).for_each(|(&one, &other)| {
                table[of(one) as usize * count + of(other) as usize] += 1
            });
            table
        }
        match self {
            Buckets::Bits(first) => tally(one, other, self.count(), |number| number >> first & 15),
            Buckets::Tenths => tally(one, other, self.count(), |number| number % 1000 / 100),
            Buckets::Remainder => tally(one, other, self.count(), |number| number % Self::PRIME),
        }
    }
}

/// The strongest tie between the numbers of the same keys under two salts.
#[derive(Clone, Copy, Debug)]
pub struct Tie {
    /// The log of the chance of such a tie in any of the ways of bucketing.
    pub ln_p: f64,
    /// The buckets in which it shows.
    pub buckets: Buckets,
    /// The most overfull pair of buckets: one under the first salt, and one under the second.
    pub pair: [usize; 2],
    /// The share of the first bucket's keys that are in the second.
    pub observed: f64,
    /// The share of all keys that are in the second.
    pub expected: f64,
}

/// Tests the numbers of `bits` bits that the same keys get under two salts. `None` if they never vary.
pub fn test(one: &[u64], other: &[u64], bits: u32) -> Option<Tie> {
    let nibbles = (0..bits).step_by(4).map(Buckets::Bits);
    let all = nibbles.chain([Buckets::Tenths, Buckets::Remainder]);
    let ties: Vec<Tie> =
        all.filter_map(|buckets| Tie::of(buckets, &buckets.table(one, other))).collect();
    let worst = ties.iter().min_by(|one, other| one.ln_p.total_cmp(&other.ln_p))?;
    Some(Tie { ln_p: worst_of(ties.len() as u64, worst.ln_p), ..*worst })
}

impl Tie {
    fn of(buckets: Buckets, table: &[u32]) -> Option<Tie> {
        let count = buckets.count();
        let cell = |row: usize, column: usize| f64::from(table[row * count + column]);
        let margin = |cell: &dyn Fn(usize, usize) -> f64| -> Vec<(usize, f64)> {
            let sums = (0..count).map(|at| (at, (0..count).map(|across| cell(at, across)).sum()));
            sums.filter(|&(_, sum)| sum > 0.0).collect()
        };
        let (rows, columns) = (margin(&cell), margin(&|column, row| cell(row, column)));
        let keys: f64 = rows.iter().map(|(_, sum)| sum).sum();
        let freedom = Some((rows.len().checked_sub(1)? * (columns.len() - 1)) as f64)
            .filter(|&freedom| freedom > 0.0)?;
        let (mut statistic, mut fullest) = (0.0, (-1.0, [0, 0], 0.0, 0.0));
        for &(row, in_row) in &rows {
            for &(column, in_column) in &columns {
                let (observed, expected) = (cell(row, column), in_row * in_column / keys);
                let term = 2.0 * deviance(observed, expected);
                statistic += term;
                if observed >= expected && term > fullest.0 {
                    fullest = (term, [row, column], observed / in_row, in_column / keys);
                }
            }
        }
        let rarity =
            |margin: &[(usize, f64)]| margin.iter().map(|(_, sum)| keys / sum).sum::<f64>() - 1.0;
        let williams = 1.0 + rarity(&rows) * rarity(&columns) / (6.0 * keys * freedom);
        let (_, pair, observed, expected) = fullest;
        let ln_p =
            ln_gamma_upper(freedom / 2.0, statistic / williams / 2.0).max(log(f64::MIN_POSITIVE));
        Some(Tie { ln_p, buckets, pair, observed, expected })
    }
}

#[cfg(test)]
mod tests {
    use prngbench_generators::{Draw, Keys, ideal};

    use super::*;

    fn numbers(key: u64) -> Vec<u64> {
        let (keys, mut numbers) = ((0..1 << 14).collect::<Vec<u64>>(), vec![0; 1 << 14]);
        ideal(key).fill(Keys::Integers(&keys), Draw::Native, 1, &mut numbers).unwrap();
        numbers
    }

    #[test]
    fn a_table_has_the_p_value_of_its_g_test() {
        let mut table = [0; 100];
        (table[0], table[1], table[10], table[11]) = (300, 200, 2000, 2000);
        // By hand: G is 17.90, Williams's factor is 1.001, and P(chi-square(1) > 17.88) = 2.35e-5.
        let tie = Tie::of(Buckets::Tenths, &table).unwrap();
        assert!((tie.ln_p.exp() / 2.35e-5 - 1.0).abs() < 0.05 && tie.pair == [0, 0], "{tie:?}");
    }

    #[test]
    fn a_seed_that_is_xored_or_added_ties_and_unevenness_alone_does_not() {
        let (one, other) = (numbers(1), numbers(2));
        for salted in [|number: u64| number ^ 0x5a5a_1234, |number: u64| number.wrapping_add(77)] {
            let tie = test(&one, &one.iter().copied().map(salted).collect::<Vec<_>>(), 64).unwrap();
            assert!(tie.ln_p < -500.0 && tie.observed == 1.0);
        }
        let uneven = |numbers: &[u64]| {
            numbers.iter().map(|number| number & (number >> 32 | !15)).collect::<Vec<_>>()
        };
        assert!(test(&uneven(&one), &uneven(&other), 32).unwrap().ln_p > log(1e-3));
    }

    #[test]
    fn independent_hashes_are_accused_no_more_often_than_the_level() {
        let all: Vec<_> = (0..101).map(numbers).collect();
        let accused =
            all.windows(2).filter(|pair| test(&pair[0], &pair[1], 64).unwrap().ln_p < log(0.1));
        // Ten are expected, and more than 22 has a chance of 1 in 10,000.
        assert!((1..=22).contains(&accused.count()));
    }
}
