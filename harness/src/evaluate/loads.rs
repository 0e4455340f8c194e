//! The loads of keys at their weights, and what has moved.

use prngbench_placement::UNPLACED;
use prngbench_suites::fairness::{Arrangement, Evenness, Movement};

use crate::describe::{Amounts, CellSpec};

/// A key that brings this part of a device's share is no accident of the sample.
const HEAVY: f64 = 0.02;

/// What landed in each bin of a cell, and what moved there from the cell that it is compared with.
#[derive(Clone)]
pub struct Loads {
    /// What is in each bin.
    pub amounts: Vec<f64>,
    /// What of that comes from the first half of the keys. See [`Portions`].
    first_half: Vec<f64>,
    /// The amount that each bin should hold, for each unit of `total`.
    pub shares: Vec<f64>,
    /// What all the keys weigh.
    pub total: f64,
    /// How many devices have a share.
    pub devices: usize,
    /// The parts of each device.
    parts: u32,
    replicas: usize,
    /// The copies of all the keys.
    copies: f64,
    pub(super) moved_copies: f64,
    /// Copies whose place in the list of replicas changed device.
    pub(super) moved_in_order: f64,
    moved_amount: f64,
    least_movement: f64,
}

/// What each key weighs, and how much of that is in the first of two random halves of the keys. A
/// heavy key would be in any sample, so each half has half of it.
#[derive(Clone, Copy)]
pub(super) struct Portions<'a> {
    amounts: Amounts<'a>,
    heavy: f64,
}

impl<'a> Portions<'a> {
    pub fn new(cell: &'a CellSpec, loads: &Loads) -> Self {
        Portions {
            amounts: cell.keys.amounts(),
            heavy: HEAVY * cell.keys.total() / loads.amounts.len() as f64,
        }
    }

    #[inline]
    pub fn of(self, key: usize) -> [f64; 2] {
        // Keys are often in order, so the half must not follow a pattern in their positions.
        let mixed = (key as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let (amount, half) =
            (self.amounts.of(key), (mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 63);
        [amount, amount * if amount > self.heavy { 0.5 } else { half as f64 }]
    }
}

impl Loads {
    pub(super) fn empty(cell: &CellSpec, arrangement: &Arrangement) -> Self {
        let (keys, replicas) = (cell.keys.set.count() as f64, cell.scenario.replicas);
        Loads {
            amounts: vec![0.0; arrangement.bins()],
            first_half: vec![0.0; arrangement.bins()],
            shares: arrangement.weight_shares(),
            total: cell.keys.total(),
            devices: arrangement.last_cluster().live_count(),
            parts: arrangement.parts() as u32,
            replicas,
            copies: keys * replicas as f64,
            moved_copies: 0.0,
            moved_in_order: 0.0,
            moved_amount: 0.0,
            least_movement: arrangement.minimum_movement(),
        }
    }

    pub(super) fn of_counts(counts: &[u64], cell: &CellSpec, arrangement: &Arrangement) -> Self {
        let amounts = counts.iter().map(|&count| count as f64).collect();
        Loads { amounts, ..Loads::empty(cell, arrangement) }
    }

    /// Adds keys that are in the bins `after`. They were in the bins `before` of another arrangement.
    pub(super) fn add(
        &mut self,
        (before, old): (&[u32], &Arrangement),
        after: &[u32],
        amount: impl Fn(usize) -> [f64; 2],
    ) {
        let (replicas, parts) = (self.replicas, [old.parts() as u32, self.parts]);
        let is_same = |was: u32, is: u32| match parts {
            [old, new] if old == new => was == is,
            [old, new] => (was / old, was % old) == (is / new, is % new),
        };
        let (mut copies, mut in_order, mut moved) = (0_u64, 0, 0.0);
        let keys = before.chunks_exact(old.scenario.replicas).zip(after.chunks_exact(replicas));
        for (key, (before, after)) in keys.enumerate() {
            let [amount, of_first_half] = amount(key);
            for &bin in after.iter().filter(|&&bin| bin != UNPLACED) {
                self.amounts[bin as usize] += amount;
                self.first_half[bin as usize] += of_first_half;
                // Whether a key moves is a toss of a coin, which a branch would often guess wrong.
                let moves =
                    u8::from(!before.iter().fold(false, |seen, &was| seen | is_same(was, bin)));
                copies += u64::from(moves);
                moved += amount * f64::from(moves);
            }
            in_order += before.iter().zip(after).filter(|(was, is)| was != is).count();
        }
        self.moved_copies += copies as f64;
        self.moved_in_order += in_order as f64;
        self.moved_amount += moved;
    }

    /// Adds an `amount` that every bin gets its share of.
    pub(super) fn spread(&mut self, amount: f64) {
        for ((all, half), share) in
            self.amounts.iter_mut().zip(&mut self.first_half).zip(&self.shares)
        {
            (*all, *half) = (*all + amount * share, *half + amount * share / 2.0);
        }
        self.total += amount;
    }

    /// Adds `other` this many `times`.
    pub(super) fn merge(&mut self, other: &Loads, times: f64) {
        let add = |(sum, more): (&mut f64, &f64)| *sum = (*sum + times * more).max(0.0);
        self.amounts.iter_mut().zip(&other.amounts).for_each(add);
        self.first_half.iter_mut().zip(&other.first_half).for_each(add);
        add((&mut self.moved_copies, &other.moved_copies));
        add((&mut self.moved_in_order, &other.moved_in_order));
        add((&mut self.moved_amount, &other.moved_amount));
    }

    /// The load of the fullest bin with each half of the keys; `None` if no key is light enough to be in only one.
    pub fn halves(&self) -> Option<[f32; 2]> {
        let second: Vec<f64> =
            self.amounts.iter().zip(&self.first_half).map(|(all, first)| all - first).collect();
        let scale = self.total / self.amounts.iter().sum::<f64>();
        let load =
            |half: &[f64]| evenness(half, &self.shares, scale * half.iter().sum::<f64>())[1] as f32;
        Some([load(&self.first_half), load(&second)])
            .filter(|[one, other]| one != other && one.min(*other) > 0.0)
    }

    /// The bins against their shares.
    pub fn evenness(&self) -> Evenness {
        let [min, max, spread] =
            evenness(&self.amounts, &self.shares, self.total).map(|figure| figure as f32);
        Evenness { min, max, spread }
    }

    /// The load of the fullest bin over its share.
    pub fn max(&self) -> f64 {
        self.evenness().max.into()
    }

    /// The first of the bins that are fullest for their share.
    pub fn fullest(&self) -> usize {
        let fuller =
            |one: (usize, f64), other: (usize, f64)| if other.1 > one.1 { other } else { one };
        ratios(&self.amounts, &self.shares, self.total).reduce(fuller).unwrap_or_default().0
    }

    /// The copies that moved.
    pub fn movement(&self) -> Movement {
        Movement {
            moved: (self.moved_copies / self.copies) as f32,
            moved_in_order: (self.moved_in_order / self.copies) as f32,
            minimum: self.least_movement as f32,
        }
    }

    /// The same loads, with the moves of `other`.
    pub fn with_moves_of(self, other: &Loads) -> Loads {
        let &Loads { moved_copies, moved_in_order, moved_amount, least_movement, .. } = other;
        Loads { moved_copies, moved_in_order, moved_amount, least_movement, ..self }
    }

    /// The part of the whole load that moved with them.
    pub fn moved_load(&self) -> f32 {
        (self.moved_amount / self.total / self.replicas as f64) as f32
    }
}

/// Each bin that has a share, with its amount over that share of `total`.
pub fn ratios<'a>(
    amounts: &'a [f64],
    shares: &'a [f64],
    total: f64,
) -> impl Iterator<Item = (usize, f64)> + 'a {
    let live = amounts.iter().zip(shares).enumerate().filter(|(_, (_, share))| **share > 0.0);
    live.map(move |(bin, (amount, share))| (bin, amount / total / share))
}

/// The least of those ratios, the most, and their root mean square distance from 1.
pub fn evenness(amounts: &[f64], shares: &[f64], total: f64) -> [f64; 3] {
    let (mut least, mut most, mut squares, mut count) = (f64::MAX, 0.0_f64, 0.0, 0.0);
    for (_, ratio) in ratios(amounts, shares, total) {
        (least, most) = (least.min(ratio), most.max(ratio));
        (squares, count) = (squares + (ratio - 1.0).powi(2), count + 1.0);
    }
    [least, most, (squares / count).sqrt()]
}
