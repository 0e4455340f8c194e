//! Replicas by drawing again until another device comes up.

use std::hint::select_unpredictable;

use crate::error::Error;
use crate::lookup::{Algorithm, MAX_REPLICAS, UNPLACED};
use crate::numbers::Numbers;
use crate::spec::{Cluster, MAX_PROBES};

/// The chance that an ideal generator runs out of draws for one replica. Over all of a key's
/// replicas it stays under 10^-15, unless a layout of very few points starves a device.
const GIVE_UP: f64 = 1e-15 / (MAX_REPLICAS + 1) as f64;

/// The distinct devices that a key has so far. Whether a draw brings a new one cannot be
/// predicted, so in a small cluster this tells without branching.
#[derive(Default)]
pub(crate) struct Taken {
    pub(crate) count: usize,
    /// A bit for each device, modulo 64.
    bits: u64,
    /// Their indices together. While that is under 64, `bits` is exact.
    all: u32,
}

impl Taken {
    /// Appends `device` to the first `count` of `out`, unless it is [`UNPLACED`] or among them.
    #[inline(always)]
    pub(crate) fn add(&mut self, out: &mut [u32], device: u32) -> bool {
        let (bit, is_device) = (1 << (device % 64), device != UNPLACED);
        self.all |= select_unpredictable(is_device, device, 0);
        let mut is_new = is_device & (self.bits & bit == 0);
        if self.all >= 64 && is_device && !is_new {
            is_new = !out[..self.count].contains(&device);
        }
        out[self.count] = device;
        self.count += usize::from(is_new);
        self.bits |= select_unpredictable(is_new, bit, 0);
        is_new
    }
}

/// How many draws a replica may take.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Retry {
    pub(crate) draws: usize,
}

impl Retry {
    /// Enough draws if each succeeds with at least this probability.
    pub(crate) fn with_chance(chance: f64) -> Result<Self, Error> {
        let draws = libm::log(GIVE_UP) / libm::log1p(-chance.min(1.0));
        if draws > MAX_PROBES as f64 {
            return Err(Error::NotApplicable(format!(
                "a replica would take about {:.0} draws to find a free device; use fewer replicas \
                 or slots, or less unequal weights",
                1.0 / chance
            )));
        }
        Ok(Retry { draws: draws as usize + 1 })
    }

    /// Enough draws if each picks a device with these probabilities.
    pub(crate) fn new(shares: &[f64], replicas: usize) -> Result<Self, Error> {
        Retry::with_chance(last_chance(shares, replicas))
    }

    /// Enough draws for a layout that the generator under test made, with these `shares`.
    ///
    /// A broken generator can give a device almost no share. That must show as unplaced replicas,
    /// not as an error or an endless loop. So the draws are sized for the smallest share that an
    /// ideal generator could plausibly give a device with `points` points, and no smaller.
    pub(crate) fn for_layout(
        cluster: &Cluster,
        replicas: usize,
        shares: Option<&[f64]>,
        points: usize,
    ) -> Result<Self, Error> {
        let fair = last_chance(&cluster.weight_shares(1), replicas);
        let usual = Retry::with_chance(fair)?;
        // With 32 points, a device has under a quarter of its share once in 10^9 layouts.
        let least = fair / if points >= 32 { 4.0 } else { 1000.0 };
        let chance = shares.map_or(least, |shares| last_chance(shares, replicas));
        if chance == 0.0 {
            return Ok(usual);
        }
        Ok(Retry::with_chance(chance.max(least)).unwrap_or(Retry { draws: MAX_PROBES }))
    }

    /// Fills `out` with distinct devices. `draw` is called with 0, 1, 2 and so on, and may answer
    /// [`UNPLACED`] for a miss. When a replica runs out of draws, it and the rest are unplaced.
    #[inline(always)]
    pub(crate) fn place(self, out: &mut [u32], mut draw: impl FnMut(usize) -> u32) {
        let (mut taken, mut next, mut end) = (Taken::default(), 0, self.draws);
        while next < end {
            let is_new = taken.add(out, draw(next));
            next += 1;
            if taken.count == out.len() {
                return;
            }
            end = select_unpredictable(is_new, next + self.draws, end);
        }
        out[taken.count..].fill(UNPLACED);
    }

    /// The same, where each draw is `algorithm`'s pick for the key's next number.
    #[inline(always)]
    pub(crate) fn place_picks(
        self,
        algorithm: &impl Algorithm,
        numbers: &mut impl Numbers,
        out: &mut [u32],
    ) {
        let scale = numbers.scale();
        self.place(
            out,
            #[inline(always)]
            |draw| algorithm.pick(scale, numbers.number(draw)),
        );
    }
}

/// The least probability that a draw suits the last replica: the others hold the largest shares.
pub(crate) fn last_chance(shares: &[f64], replicas: usize) -> f64 {
    let mut shares = shares.to_vec();
    shares.select_nth_unstable_by(replicas - 1, |a, b| b.total_cmp(a));
    shares[replicas - 1..].iter().sum()
}

/// Roughly the mean draws for all of a key's replicas, when every draw hits some device.
pub(crate) fn mean_draws(cluster: &Cluster, replicas: usize) -> f64 {
    let shares = cluster.weight_shares(1);
    1.0 + (2..=replicas).map(|replica| 1.0 / last_chance(&shares, replica)).sum::<f64>()
}
