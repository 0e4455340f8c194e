//! Under SUORA, where each key goes once it has had its reads.

use prngbench_placement::{NumberCache, Options, Placement, Setup, tiering};
use prngbench_suites::fairness::Arrangement;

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

    /// Moves each key of the cache whose `reads` reach a faster tier. `bins` has them as unread.
    pub fn warm_up(
        &self,
        arrangement: &Arrangement,
        cache: &mut NumberCache<'_>,
        reads: impl Fn(usize) -> u64,
        bins: &mut [u32],
    ) -> Result<(), Error> {
        let (replicas, parts) = (arrangement.scenario.replicas, arrangement.parts() as u32);
        for (threshold, placement) in &self.0 {
            let mut devices = vec![0; bins.len()];
            placement.place_all(cache, &mut devices)?;
            for (copy, (bin, device)) in bins.iter_mut().zip(devices).enumerate() {
                if reads(copy / replicas) >= *threshold {
                    *bin = device.saturating_mul(parts).saturating_add(*bin % parts);
                }
            }
        }
        Ok(())
    }
}
