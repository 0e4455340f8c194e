//! Tiers of throughput: where SUORA puts a workload, and how fast any placement reads.

use std::collections::BTreeMap;

use super::cluster::Cluster;
use super::options::Options;
use crate::error::Error;

/// The live devices of one throughput.
#[derive(Clone, Debug, PartialEq)]
pub struct Tier {
    /// In MB/s. `None` when the cluster gives no throughputs, and so has one tier.
    pub throughput: Option<f64>,
    /// Their stable indices.
    pub devices: Vec<usize>,
}

/// What one tier holds and serves under SUORA, once the keys have warmed up.
#[derive(Clone, Debug, PartialEq)]
pub struct TierUse {
    /// The tier.
    pub tier: Tier,
    /// The reads at which a key reaches it.
    pub threshold: u64,
    /// The copies that it holds for each key.
    pub copies: f64,
    /// The part of the keys whose last replica moved here from a slower tier.
    pub moved_in: f64,
    /// Its part of all reads. A key is read from its fastest replica.
    pub reads: f64,
}

/// A workload under SUORA.
#[derive(Clone, Debug, PartialEq)]
pub struct Tiering {
    /// Slowest first.
    pub tiers: Vec<TierUse>,
    /// The mean read throughput in MB/s, if the devices have throughputs.
    pub throughput: Option<f64>,
}

/// The cluster's tiers, slowest first.
pub(crate) fn tiers(cluster: &Cluster) -> Result<Vec<Tier>, Error> {
    let mut alike: BTreeMap<Option<u64>, Vec<usize>> = BTreeMap::new();
    for (index, device) in cluster.devices().iter().enumerate().filter(|x| x.1.weight > 0.0) {
        alike.entry(device.throughput.map(f64::to_bits)).or_default().push(index);
    }
    if let Some(unknown) = alike.get(&None).filter(|_| alike.len() > 1) {
        return Err(Error::NotApplicable(format!(
            "tiers need a throughput for every device or for none, and {:?} has none",
            cluster.devices()[unknown[0]].name
        )));
    }
    let tier =
        |(bits, devices): (Option<u64>, _)| Tier { throughput: bits.map(f64::from_bits), devices };
    Ok(alike.into_iter().map(tier).collect())
}

/// Where SUORA puts `options.workload`. Without `options.thresholds`, the workload sets them.
pub fn tiering(cluster: &Cluster, replicas: usize, options: &Options) -> Result<Tiering, Error> {
    options.check()?;
    let tiers = tiers(cluster)?;
    let thresholds = thresholds(options, cluster, &tiers, replicas)?;
    let workload = options.workload.clone().unwrap_or_default();
    let idle =
        |(tier, &threshold)| TierUse { tier, threshold, copies: 0.0, moved_in: 0.0, reads: 0.0 };
    let mut uses: Vec<TierUse> = tiers.into_iter().zip(&thresholds).map(idle).collect();
    let (_, all_reads) = workload.between(0, u64::MAX);
    for (reached, &least) in thresholds.iter().enumerate() {
        let end = thresholds.get(reached + 1).copied().unwrap_or(u64::MAX);
        let (keys, reads) = workload.between(least, end);
        let holders = replica_tiers(uses.len(), replicas.max(1), reached)?;
        holders.iter().for_each(|&tier| uses[tier].copies += keys);
        let fastest = holders[holders.len() - 1];
        uses[fastest].reads += reads / all_reads;
        if fastest >= holders.len() {
            uses[fastest].moved_in += keys;
        }
    }
    let throughput = harmonic_mean(uses.iter().map(|used| (used.reads, used.tier.throughput)));
    Ok(Tiering { tiers: uses, throughput })
}

/// SUORA's equation 3: the mean throughput in MB/s when each device serves `reads[device]` reads.
/// For a strategy that ignores hotness, the devices' loads stand for their reads. `None` if a
/// device that is read has no throughput, or nothing is read.
pub fn read_throughput(cluster: &Cluster, reads: &[f64]) -> Option<f64> {
    harmonic_mean(reads.iter().zip(cluster.devices()).map(|(&reads, on)| (reads, on.throughput)))
}

fn harmonic_mean(served: impl Iterator<Item = (f64, Option<f64>)>) -> Option<f64> {
    let (mut total, mut time) = (0.0, 0.0);
    for (reads, throughput) in served.filter(|(reads, _)| *reads > 0.0) {
        (total, time) = (total + reads, time + reads / throughput?);
    }
    (total > 0.0).then(|| total / time)
}

/// One threshold for each of the `tiers`: the user's, or else the workload's.
pub(crate) fn thresholds(
    options: &Options,
    cluster: &Cluster,
    tiers: &[Tier],
    replicas: usize,
) -> Result<Vec<u64>, Error> {
    let (count, shares) = (tiers.len(), cluster.weight_shares(replicas));
    let room = |tier: &Tier| tier.devices.iter().map(|&device| shares[device]).sum();
    let thresholds = options.thresholds.clone().unwrap_or_else(|| {
        let workload = options.workload.clone().unwrap_or_default();
        workload.thresholds(&Vec::from_iter(tiers.iter().map(room)))
    });
    if thresholds.len() != count {
        return Err(Error::NotApplicable(format!(
            "the cluster has {count} tiers of throughput, and there are {} thresholds; give \
             --thresholds one for each tier",
            thresholds.len()
        )));
    }
    Ok(thresholds)
}

/// The tier of each replica of a key whose reads have `reached` a tier's threshold.
pub(crate) fn replica_tiers(
    tiers: usize,
    replicas: usize,
    reached: usize,
) -> Result<Vec<usize>, Error> {
    if replicas > tiers {
        return Err(Error::NotApplicable(format!(
            "suora keeps {replicas} replicas in {replicas} tiers of throughput, and the cluster \
             has {tiers}"
        )));
    }
    Ok((0..replicas - 1).chain([reached.max(replicas - 1)]).collect())
}
