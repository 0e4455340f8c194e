//! What ideal hashes make of a set of keys, found by throwing the keys at random.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::TAU;

use prngbench_generators::Draw;
use prngbench_suites::fairness::control;
use rayon::prelude::*;

use super::evenness;
use crate::Error;
use crate::describe::{Amounts, KeySpec};
use crate::results::Evenness;

/// So many keys, and so many more for each device, are thrown one by one. The rest are light
/// enough for their sum on a device to be nearly normal.
const FOLLOWED: usize = 1024;
const FOLLOWED_PER_BIN: usize = 8;
/// Ideal hashes tried, where the work allows it, and never fewer than the second figure.
pub const MOST_RUNS: usize = 1000;
pub const FEWEST_RUNS: usize = 20;
/// With replicas, the bins are shuffled for each of so many heaviest keys, and so many times for the others.
const SHUFFLES: (usize, usize) = (8, 32);

/// A key, or a group of keys that its system keeps together.
#[derive(Clone, Copy)]
pub struct KeyGroup {
    /// Its position among the keys that the verdict sees; `None` for the rows that have no key.
    pub position: Option<usize>,
    /// Its part of the whole load.
    pub part: f64,
}

/// How the whole load is divided among keys and groups.
pub struct KeyGroups {
    /// Heaviest first.
    pub heaviest: Vec<KeyGroup>,
    /// The sums of the others' parts, of their squares and of their cubes.
    rest: [f64; 3],
    /// How many keys there are, if they all weigh the same.
    equal: Option<f64>,
}

/// The loads under ideal hashes.
#[derive(Clone, Debug)]
pub struct Ideal {
    /// Their medians.
    pub typical: Evenness,
    /// The load of the fullest device in each run, lowest first.
    fullest: Vec<f64>,
}

impl Ideal {
    /// From the [`evenness`] of each run.
    pub(crate) fn of_runs(all: &[[f64; 3]]) -> Self {
        let sorted = [0, 1, 2].map(|figure| {
            let mut figures: Vec<f64> = all.iter().map(|run| run[figure]).collect();
            figures.sort_by(f64::total_cmp);
            figures
        });
        let [min, max, spread] =
            sorted.each_ref().map(|figures| figures[(all.len() - 1) / 2] as f32);
        let [_, fullest, _] = sorted;
        Ideal { typical: Evenness { min, max, spread }, fullest }
    }

    /// The load that the fullest device stays at or under in this many runs of 1,000.
    pub fn quantile(&self, of_1000: usize) -> f64 {
        self.fullest[(self.fullest.len() * of_1000).div_ceil(1000) - 1]
    }

    /// The load that it stays at or under 99 times in 100.
    pub fn limit(&self) -> f64 {
        self.quantile(990)
    }

    /// The same where this `part` of the load is spread evenly, whatever the hash.
    pub(crate) fn diluted(mut self, part: f64) -> Self {
        let dilute = |load: f64| load + part * (1.0 - load);
        self.fullest.iter_mut().for_each(|load| *load = dilute(*load));
        let [min, max] =
            [self.typical.min, self.typical.max].map(|load| dilute(load.into()) as f32);
        Ideal {
            typical: Evenness { min, max, spread: self.typical.spread * (1.0 - part as f32) },
            ..self
        }
    }

    /// How many ideal hashes were tried.
    pub fn runs(&self) -> usize {
        self.fullest.len()
    }

    /// How many of them gave a load at least this high.
    pub fn runs_reaching(&self, load: f64) -> usize {
        // A load is rounded to an f32 where it is measured.
        self.runs() - self.fullest.partition_point(|&each| (each as f32) < load as f32)
    }
}

impl KeyGroups {
    /// `count` keys of one weight, for a cluster of `bins`.
    pub fn equal(count: u64, bins: usize) -> Self {
        let (part, equal) = (1.0 / count as f64, Some(count as f64));
        if count as usize > FOLLOWED + FOLLOWED_PER_BIN * bins {
            return KeyGroups { heaviest: Vec::new(), rest: [1.0, part, part * part], equal };
        }
        let heaviest = (0..count as usize).map(|at| KeyGroup { position: Some(at), part });
        KeyGroups { heaviest: heaviest.collect(), rest: [0.0; 3], equal }
    }

    /// Those of `keys`, for a cluster of `bins`.
    pub fn new(keys: &KeySpec, bins: usize) -> Self {
        let count = keys.judged().count() as usize;
        if !keys.is_weighted() {
            return KeyGroups::equal(count as u64, bins);
        }
        let summed = keys.colocated.as_ref().map(|colocated| {
            let (mut sums, amounts) = (vec![0.0; count], keys.amounts());
            for (key, &group) in colocated.group_of.iter().enumerate() {
                sums[group as usize] += amounts.of(key);
            }
            sums
        });
        let (amounts, total) =
            (summed.as_deref().map_or(keys.amounts(), Amounts::Weights), keys.total());
        let (room, mut rest) = (FOLLOWED + FOLLOWED_PER_BIN * bins, [0.0; 3]);
        // Floats that are not negative are ordered as their bits are.
        let entry = |position| Reverse((amounts.of(position).to_bits(), Reverse(Some(position))));
        let mut kept: BinaryHeap<_> = (0..count.min(room)).map(entry).collect();
        for position in room..count {
            let (mut lightest, mut left) = (kept.peek_mut().expect("it is full"), entry(position));
            if left < *lightest {
                std::mem::swap(&mut *lightest, &mut left);
            }
            let part = f64::from_bits(left.0.0) / total;
            rest = [rest[0] + part, rest[1] + part.powi(2), rest[2] + part.powi(3)];
        }
        kept.extend(keys.empty_amount().map(|amount| Reverse((amount.to_bits(), Reverse(None)))));
        let group = |Reverse((bits, Reverse(position)))| KeyGroup {
            position,
            part: f64::from_bits(bits) / total,
        };
        KeyGroups {
            heaviest: kept.into_sorted_vec().into_iter().map(group).collect(),
            rest,
            equal: None,
        }
    }

    /// Throws `replicas` copies of each key on bins that should get `fair` of them. The runs take
    /// turns among `layouts`, each of which gives the bins' real shares; where those sum to less
    /// than `replicas`, the rest finds no bin. All runs together draw about `most_draws` numbers.
    pub fn under_ideal_hashes(
        &self,
        layouts: &[Vec<f64>],
        fair: &[f64],
        replicas: usize,
        most_draws: usize,
    ) -> Result<Ideal, Error> {
        let period = self.heaviest.len().div_ceil(SHUFFLES.1);
        let is_shuffled =
            |rank: usize| replicas > 1 && (rank < SHUFFLES.0 || rank.is_multiple_of(period));
        let shuffles = (0..self.heaviest.len()).filter(|&rank| is_shuffled(rank)).count();
        let (draws, source) = (self.heaviest.len() + (2 + shuffles) * fair.len(), control());
        let run = |run: usize| {
            let mut numbers = vec![0; draws];
            source.sequence(run as u64, Draw::Native)(&mut numbers)?;
            let mut numbers = numbers
                .into_iter()
                .map(|number| ((number >> 12) as f64 + 0.5) / (1_u64 << 52) as f64);
            let mut uniform = || numbers.next().expect("they were counted");
            let shares = &layouts[run % layouts.len()];
            let (mut loads, mut row) = (self.light_loads(shares, &mut uniform), Row::new(shares));
            for (rank, group) in self.heaviest.iter().enumerate() {
                if is_shuffled(rank) {
                    row.shuffle(&mut uniform);
                }
                row.bins(uniform(), replicas).for_each(|bin| loads[bin] += group.part);
            }
            if let Some(keys) = self.equal {
                loads.iter_mut().for_each(|load| *load = (*load * keys).round() / keys);
            }
            Ok(evenness(&loads, fair, 1.0))
        };
        let runs = (most_draws / draws).clamp(FEWEST_RUNS, MOST_RUNS);
        let all: Vec<[f64; 3]> =
            (0..runs).into_par_iter().map(run).collect::<Result<_, Error>>()?;
        Ok(Ideal::of_runs(&all))
    }

    /// One draw of the light keys' sum on each bin, with a binomial count's mean, variance and skew.
    fn light_loads(&self, shares: &[f64], uniform: &mut impl FnMut() -> f64) -> Vec<f64> {
        let ([sum, squares, cubes], all) =
            (self.rest, shares.iter().sum::<f64>().max(f64::MIN_POSITIVE));
        if squares == 0.0 {
            return vec![0.0; shares.len()];
        }
        let mut normal = || (-2.0 * libm::log(uniform())).sqrt() * libm::cos(TAU * uniform());
        let noise: Vec<f64> = shares.iter().map(|share| normal() * share.sqrt()).collect();
        let net: f64 = noise.iter().sum();
        let load = |(&share, noise): (&f64, f64)| {
            // What one bin gains the others lose, so the noise is made to sum to 0.
            let normal =
                (noise - net * share / all) / (share * (1.0 - share / all)).sqrt().max(1e-9);
            let deviation = (share * (1.0 - share).max(0.0) * squares).sqrt();
            let skew = (1.0 - 2.0 * share) * cubes / squares * (normal * normal - 1.0) / 6.0;
            (share * sum + if deviation > 0.0 { normal * deviation + skew } else { 0.0 })
                .clamp(0.0, sum)
        };
        shares.iter().zip(noise).map(load).collect()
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

    /// In one order, the same bins would always hold copies of the same keys.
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Of the `replicas` copies, the part `placed` finds a bin.
    fn with_copies(groups: KeyGroups, bins: usize, replicas: usize, placed: f64) -> Ideal {
        let fair = replicas as f64 / bins as f64;
        groups
            .under_ideal_hashes(&[vec![placed * fair; bins]], &vec![fair; bins], replicas, 1 << 22)
            .unwrap()
    }

    fn equal(keys: u64, bins: usize) -> Ideal {
        with_copies(KeyGroups::equal(keys, bins), bins, 1, 1.0)
    }

    /// Two sets of 3 bins among 9 meet 1 - C(6,3) / C(9,3) = 76% of the time, and that bin holds 3 times its share.
    #[test]
    fn the_copies_of_two_keys_usually_share_a_device() {
        assert_eq!(with_copies(KeyGroups::equal(2, 9), 9, 3, 1.0).typical.max, 3.0);
    }

    #[test]
    fn copies_that_find_no_device_load_none() {
        let Evenness { min, max, .. } = with_copies(KeyGroups::equal(1000, 2), 2, 1, 0.4).typical;
        assert!(min > 0.35 && max < 0.45, "{min} {max}");
    }

    /// The heavy key's device also gets a fifth of the rest: 5 * (0.99 + 0.01 / 5).
    #[test]
    fn one_heavy_key_overloads_a_device_under_any_hash() {
        let weights = (0..5001).map(|at| if at == 3000 { 495_000.0 } else { 1.0 });
        let groups = KeyGroups::new(&KeySpec::weighing(weights.collect()), 5);
        assert!((with_copies(groups, 5, 1, 1.0).typical.max - 4.96).abs() < 0.001);
    }

    /// The fuller of two is 1 + |z| / sqrt(n), and |z| has the median 0.674 and is under 2.576 99 times in 100.
    #[test]
    fn equal_keys_on_two_devices_follow_the_binomial_law() {
        let ideal = equal(10_000, 2);
        assert!((ideal.typical.max - 1.006_74).abs() < 0.001, "{}", ideal.typical.max);
        assert!((ideal.limit() - 1.025_76).abs() < 0.003, "{}", ideal.limit());
    }

    /// The fuller of two devices has 2, 3 or 4 of 4 keys, in 6, 8 and 2 cases of 16.
    #[test]
    fn few_keys_give_only_loads_that_can_occur() {
        let ideal = equal(4, 2);
        assert_eq!([50, 500, 990].map(|level| ideal.quantile(level)), [1.0, 1.5, 2.0]);
        assert!(ideal.runs_reaching(2.0).abs_diff(125) < 35);
    }

    /// Of 1,000 Poisson counts of mean 20, all stay under 35 with the chance 0.23, under 36 with 0.45 and under 37 with 0.65.
    #[test]
    fn the_skew_of_small_counts_is_kept() {
        let fullest = equal(20_000, 1000).typical.max * 20.0;
        assert!([35.0, 36.0].contains(&fullest.round()), "{fullest}");
    }
}
