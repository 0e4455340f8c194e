//! Under SUORA, where each key goes once it has had its reads.

use std::collections::BTreeMap;

use prngbench_generators::Keys;
use prngbench_placement::{NumberCache, Options, Placement, Setup, tiering};
use prngbench_suites::fairness::{Arrangement, Sweep};

use super::Loads;
use crate::Error;
use crate::describe::CellSpec;

/// For each tier but the slowest, its threshold and the placement of the keys that reach it. There
/// are none unless the cell follows its keys' reads.
pub(super) struct FasterTiers(Vec<(u64, Box<dyn Placement>)>);

impl FasterTiers {
    pub fn of(cell: &CellSpec, arrangement: &Arrangement) -> Result<Self, Error> {
        if !cell.follows_reads() {
            return Ok(FasterTiers(Vec::new()));
        }
        let (cluster, replicas) = (arrangement.last_cluster(), cell.scenario.replicas);
        let tiers = tiering(cluster, replicas, &cell.tier_options())?.tiers;
        let thresholds: Vec<u64> = tiers.iter().map(|tier| tier.threshold).collect();
        let placement = |&reads: &u64| {
            let (hotness, thresholds) = (Some(reads), Some(thresholds.clone()));
            let options = &Options { hotness, thresholds, ..cell.settings.options.clone() };
            let (generator, draw) = (cell.subject.generator(), cell.draw);
            Ok((
                reads,
                cell.strategy.build(&Setup { cluster, replicas, options, generator, draw })?,
            ))
        };
        thresholds[1..].iter().map(placement).collect::<Result<_, _>>().map(FasterTiers)
    }

    /// Moves each of `keys` whose `reads` reach a faster tier. `bins` has them as unread.
    pub fn warm_up(
        &self,
        (sweep, arrangement): (Sweep<'_>, &Arrangement),
        keys: Keys<'_>,
        reads: impl Fn(usize) -> u64,
        bins: &mut [u32],
    ) -> Result<(), Error> {
        let (replicas, parts) = (arrangement.scenario.replicas, arrangement.parts() as u32);
        for (threshold, placement) in &self.0 {
            let warm: Vec<usize> =
                (0..keys.len()).filter(|&key| reads(key) >= *threshold).collect();
            let (list, mut devices) =
                (keys.select(warm.iter().copied()), vec![0; warm.len() * replicas]);
            let mut cache = NumberCache::new(sweep.generator, sweep.draw, sweep.labels);
            cache.load(list.keys(), 1, 0)?;
            placement.place_all(&mut cache, &mut devices)?;
            let copies = warm.iter().flat_map(|key| key * replicas..(key + 1) * replicas);
            for (copy, device) in copies.zip(devices) {
                bins[copy] = device.saturating_mul(parts).saturating_add(bins[copy] % parts);
            }
        }
        Ok(())
    }
}

impl Loads {
    /// These loads, with what each tier holds spread over its devices by their shares.
    pub(crate) fn even_within_tiers(&self, arrangement: &Arrangement) -> Loads {
        let devices = arrangement.last_cluster().devices();
        let tier = |bin: usize| devices[bin / arrangement.parts()].throughput.map(f64::to_bits);
        let mut sums: BTreeMap<Option<u64>, (f64, f64)> = BTreeMap::new();
        for (bin, (amount, share)) in self.amounts.iter().zip(&self.shares).enumerate() {
            let sums = sums.entry(tier(bin)).or_default();
            *sums = (sums.0 + amount, sums.1 + share);
        }
        let mut even = self.clone();
        for (bin, share) in self.shares.iter().enumerate().filter(|(_, share)| **share > 0.0) {
            let (amount, of_tier) = sums[&tier(bin)];
            even.amounts[bin] = amount * share / of_tier;
        }
        even
    }
}
