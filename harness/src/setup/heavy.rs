//! The heaviest keys, and what an ideal hash would make of them.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::TAU;

use prngbench_generators::Draw;
use prngbench_suites::fairness::control;

use crate::Error;
use crate::plan::{Amounts, Traffic};

/// So many keys, and so many more for each device, are followed one by one. The rest are light
/// enough for their sum on a device to be nearly normal.
const FOLLOWED: usize = 1024;
const FOLLOWED_PER_BIN: usize = 8;
/// Ideal hashes tried, where the work allows it, and never fewer than the second figure.
const RUNS: usize = 1000;
const FEWEST_RUNS: usize = 5;
const MOST_DRAWS: usize = 1 << 22;
/// With replicas, the bins are shuffled for each of so many heaviest lumps, and so many times for the others.
const SHUFFLES: (usize, usize) = (8, 32);

/// A key, or a group of keys that its system keeps together.
#[derive(Clone, Copy)]
pub(super) struct Lump {
    /// Its position among the keys that the verdict sees.
    pub position: usize,
    pub amount: f64,
}

/// How the whole load is divided among lumps.
pub(super) struct Lumps {
    /// Heaviest first.
    pub heaviest: Vec<Lump>,
    pub total: f64,
    /// The sum of the other lumps, and of their squares.
    rest: (f64, f64),
}

/// The load of the fullest device under ideal hashes.
#[derive(Clone, Copy)]
pub(super) struct Ideal {
    pub typical: f64,
    /// What 99 in 100 stay under.
    pub limit: f64,
    /// The highest of all, if all [`RUNS`] were made.
    pub highest: Option<f64>,
    /// The typical emptiest device and root mean square distance from 1.
    pub least: f64,
    pub spread: f64,
}

impl Lumps {
    /// Those of the `count` keys that the verdict sees, for a cluster of `bins`.
    pub fn new(traffic: &Traffic, count: usize, bins: usize) -> Self {
        let summed = traffic.ties.as_ref().map(|ties| {
            let (mut sums, amounts) = (vec![0.0; count], traffic.amounts());
            for (key, &group) in ties.group_of.iter().enumerate() {
                sums[group as usize] += amounts.of(key);
            }
            sums
        });
        let amounts = summed.as_deref().map_or(traffic.amounts(), Amounts::Weights);
        let total: f64 = (0..count).map(|position| amounts.of(position)).sum();
        let (room, mut rest) = (FOLLOWED + FOLLOWED_PER_BIN * bins, (0.0, 0.0));
        // Floats that are not negative are ordered as their bits are.
        let entry = |position| Reverse((amounts.of(position).to_bits(), Reverse(position)));
        let mut kept: BinaryHeap<_> = (0..count.min(room)).map(entry).collect();
        for position in room..count {
            let (mut lightest, mut left) = (kept.peek_mut().expect("it is full"), entry(position));
            if left < *lightest {
                std::mem::swap(&mut *lightest, &mut left);
            }
            let part = f64::from_bits(left.0.0) / total;
            rest = (rest.0 + part, rest.1 + part * part);
        }
        let lump =
            |Reverse((bits, Reverse(position)))| Lump { position, amount: f64::from_bits(bits) };
        Lumps { heaviest: kept.into_sorted_vec().into_iter().map(lump).collect(), total, rest }
    }

    /// Throws `replicas` copies of each lump at random on bins that get `shares` of the copies, and
    /// should get `fair`. Where the shares sum to less than `replicas`, the rest finds no bin.
    pub fn under_ideal_hashes(
        &self,
        shares: &[f64],
        fair: &[f64],
        replicas: usize,
    ) -> Result<Ideal, Error> {
        let period = self.heaviest.len().div_ceil(SHUFFLES.1);
        let is_shuffled =
            |rank: usize| replicas > 1 && (rank < SHUFFLES.0 || rank.is_multiple_of(period));
        let shuffles = (0..self.heaviest.len()).filter(|&rank| is_shuffled(rank)).count();
        let mut row = Row::new(shares);
        let draws = self.heaviest.len() + (2 + shuffles) * shares.len();
        let runs = (MOST_DRAWS / draws).clamp(FEWEST_RUNS, RUNS);
        let (source, mut numbers) = (control(), vec![0; draws]);
        let mut sequence = source.sequence(0, Draw::Native);
        let mut figures = [(); 3].map(|()| Vec::with_capacity(runs));
        for _ in 0..runs {
            sequence(&mut numbers)?;
            let mut numbers = numbers.iter();
            let mut uniform = || {
                ((numbers.next().expect("they were counted") >> 12) as f64 + 0.5)
                    / (1_u64 << 52) as f64
            };
            let light = |&share: &f64| {
                let normal = (-2.0 * libm::log(uniform())).sqrt() * libm::cos(TAU * uniform());
                let variance = share * (1.0 - share).max(0.0) * self.rest.1;
                (share * self.rest.0 + normal * variance.sqrt()).max(0.0)
            };
            let mut loads: Vec<f64> = shares.iter().map(light).collect();
            for (rank, lump) in self.heaviest.iter().enumerate() {
                if is_shuffled(rank) {
                    row.shuffle(&mut uniform);
                }
                row.bins(uniform(), replicas)
                    .for_each(|bin| loads[bin] += lump.amount / self.total);
            }
            for (all, figure) in figures.iter_mut().zip(evenness(&loads, fair, 1.0)) {
                all.push(figure);
            }
        }
        figures.iter_mut().for_each(|all| all.sort_by(f64::total_cmp));
        let [least, typical, spread] = figures.each_ref().map(|all| all[runs / 2]);
        let (limit, highest) = (figures[1][runs * 99 / 100], figures[1].get(RUNS - 1).copied());
        Ok(Ideal { typical, limit, highest, least, spread })
    }
}

/// The bins end to end, each as long as its share.
struct Row<'a> {
    shares: &'a [f64],
    /// Each bin, and where it ends.
    ends: Vec<(usize, f64)>,
}

impl<'a> Row<'a> {
    fn new(shares: &'a [f64]) -> Self {
        let mut row = Row { shares, ends: (0..shares.len()).map(|bin| (bin, 0.0)).collect() };
        row.measure();
        row
    }

    fn measure(&mut self) {
        let mut sum = 0.0;
        for (bin, end) in &mut self.ends {
            sum += self.shares[*bin];
            *end = sum;
        }
    }

    /// In one order, the same bins would always hold copies of the same lumps.
    fn shuffle(&mut self, uniform: &mut impl FnMut() -> f64) {
        for last in 1..self.ends.len() {
            self.ends.swap(last, ((uniform() * (last + 1) as f64) as usize).min(last));
        }
        self.measure();
    }

    /// Steps of 1 from a random `start` meet each bin with the chance of its share, and none twice.
    fn bins(&self, start: f64, replicas: usize) -> impl Iterator<Item = usize> {
        let index =
            move |replica| self.ends.partition_point(|&(_, end)| end < start + replica as f64);
        (0..replicas).filter_map(move |replica| Some(self.ends.get(index(replica))?.0))
    }
}

/// Each bin that has a share, with its load over that share of `total`.
pub(super) fn ratios<'a>(
    loads: &'a [f64],
    fair: &'a [f64],
    total: f64,
) -> impl Iterator<Item = (usize, f64)> + 'a {
    let live = loads.iter().zip(fair).enumerate().filter(|(_, (_, fair))| **fair > 0.0);
    live.map(move |(bin, (load, fair))| (bin, load / total / fair))
}

/// The least of those ratios, the most, and their root mean square distance from 1.
pub(super) fn evenness(loads: &[f64], fair: &[f64], total: f64) -> [f64; 3] {
    let (mut least, mut most, mut squares, mut count) = (f64::MAX, 0.0_f64, 0.0, 0.0);
    for (_, ratio) in ratios(loads, fair, total) {
        (least, most) = (least.min(ratio), most.max(ratio));
        (squares, count) = (squares + (ratio - 1.0).powi(2), count + 1.0);
    }
    [least, most, (squares / count).sqrt()]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::results::Measure;

    fn ideal(weights: Vec<f64>, bins: usize) -> Ideal {
        with_copies(weights, bins, 1, 1.0)
    }

    /// Of the `replicas` copies, the part `placed` finds a bin.
    fn with_copies(weights: Vec<f64>, bins: usize, replicas: usize, placed: f64) -> Ideal {
        let (count, fair) = (weights.len(), replicas as f64 / bins as f64);
        let (shares, fair) = (vec![placed * fair; bins], vec![fair; bins]);
        let traffic = Traffic::new(Measure::Column("w".into()), Vec::new(), Some(weights));
        Lumps::new(&traffic, count, bins).under_ideal_hashes(&shares, &fair, replicas).unwrap()
    }

    /// Two sets of 3 bins among 9 meet 1 - C(6,3) / C(9,3) = 76% of the time, and that bin holds 3 times its share.
    #[test]
    fn the_copies_of_two_keys_usually_share_a_device() {
        assert!((with_copies(vec![1.0; 2], 9, 3, 1.0).typical - 3.0).abs() < 1e-9);
    }

    #[test]
    fn copies_that_find_no_device_load_none() {
        let Ideal { least, typical, .. } = with_copies(vec![1.0; 1000], 2, 1, 0.4);
        assert!(least > 0.35 && typical < 0.45, "{least} {typical}");
    }

    /// The heavy key's device also gets a fifth of the rest: 5 * (0.99 + 0.01 / 5).
    #[test]
    fn one_heavy_key_overloads_a_device_under_any_hash() {
        let weights = (0..5001).map(|at| if at == 3000 { 495_000.0 } else { 1.0 });
        assert!((ideal(weights.collect(), 5).typical - 4.96).abs() < 0.001);
    }

    /// The fuller of two is 1 + |z| / sqrt(n), and |z| has the median 0.674 and is under 2.576 99 times in 100.
    #[test]
    fn equal_keys_on_two_devices_follow_the_binomial_law() {
        let Ideal { typical, limit, .. } = ideal(vec![1.0; 10_000], 2);
        assert!(
            (typical - 1.006_74).abs() < 0.0015 && (limit - 1.025_76).abs() < 0.005,
            "{typical} {limit}"
        );
    }
}
