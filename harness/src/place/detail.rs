//! The figures of one cell in full.

use std::collections::BTreeMap;

use prngbench_placement::{Error, read_throughput, tiering};
use serde::{Serialize, Serializer};
use serde_json::Value;

use crate::baseline::Baseline;
use crate::measure::Collided;
use crate::plan::Candidate;
use crate::results::{Cell, Evenness, Finding, Movement, SetupResult, Timing, Verdict};
use crate::verdict::{self, Judged, Thresholds};
use prngbench_suites::fairness::{Arrangement, Aspect, Counts, Evidence, Expectation, Reference};

/// One cell in full. Lists are in device order, after any change of the cluster.
#[derive(Debug, Serialize)]
pub struct Detail {
    /// The generator's name.
    pub generator: String,
    /// The cell.
    #[serde(flatten)]
    pub cell: Cell,
    /// The verdict on this cell alone; `None`, with a note, where it cannot be judged.
    pub verdict: Option<Verdict>,
    /// What is wrong.
    pub findings: Vec<Finding>,
    /// Remarks that do not bear on the verdict.
    pub notes: Vec<String>,
    /// The devices' names.
    pub names: Vec<String>,
    /// The copies on each device, or what they weigh.
    #[serde(serialize_with = "whole_as_integers")]
    pub loads: Vec<f64>,
    /// The copies that each device would hold with its fair share.
    pub fair_loads: Vec<f64>,
    /// The part of the ring that each device's points own.
    pub arcs: Option<Vec<f64>>,
    /// Copies that found no device.
    pub unplaced: u64,
    /// The loads against fair shares.
    pub load: Evenness,
    /// What an ideal generator typically gives.
    pub ideal: Evenness,
    /// The load that an ideal generator's fullest device stays under 99 times in 100.
    pub ideal_limit: f64,
    /// Natural log of the chance that an ideal generator is this uneven.
    pub ln_p_uneven: f64,
    /// Natural log of the chance that an ideal generator is this even.
    pub ln_p_even: f64,
    /// Where the unevenness comes from.
    pub unevenness: Unevenness,
    /// How a dead device's rebuild falls on the rest.
    pub rebuild: Option<Rebuild>,
    /// What the change of the cluster moved.
    pub movement: Option<Movement>,
    /// What it moves under an ideal generator.
    pub ideal_movement: Option<Movement>,
    /// The time for a lookup; `None` for a generator behind a pipe.
    pub timing: Option<Timing>,
    /// The bytes that lookups need.
    pub memory: usize,
    /// The mean probes for a key, in disk labeling.
    pub probes: Option<f64>,
    /// Sizes of the layout, by name.
    pub layout: BTreeMap<&'static str, f64>,
    /// The mean read throughput in MB/s, if the devices have throughputs.
    pub read_throughput: Option<f64>,
    /// The workload's use of each tier, under `suora`.
    pub tiers: Vec<TierRow>,
    /// The fullest device, and what its overload comes from.
    pub setup: Option<SetupResult>,
    /// Whether the loads are more uneven than chance allows.
    #[serde(skip)]
    pub(crate) uneven: bool,
    /// The copies for each key that an ideal hash of the keys puts in each bin of this layout.
    #[serde(skip)]
    pub(crate) shares: Vec<f64>,
    /// How many keys `shares` was estimated from; `None` where it is exact.
    #[serde(skip)]
    pub(crate) sampled: Option<u64>,
}

/// A count of keys is written without a decimal point.
fn whole_as_integers<S: Serializer>(loads: &[f64], serializer: S) -> Result<S::Ok, S::Error> {
    let number = |&load: &f64| match load as u64 {
        whole if whole as f64 == load => Value::from(whole),
        _ => Value::from(load),
    };
    serializer.collect_seq(loads.iter().map(number))
}

/// Shares of the loads' mean square distance from fair. They sum to 1, or are all 0 for exact fairness.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Unevenness {
    /// What the strategy has with an ideal generator and endless keys.
    pub strategy: f64,
    /// What comes from having only so many keys.
    pub chance: f64,
    /// The rest, where the cell fails; otherwise it cannot be told from 0.
    pub generator: f64,
    /// What comes from keys that differ in weight, or are kept together.
    pub keys: f64,
}

/// The largest part of any device's rebuild that falls on one other, over that one's fair part.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Rebuild {
    /// With this generator.
    pub worst: f64,
    /// In the control's larger sample, on the same layout.
    pub ideal: f64,
}

/// One tier of throughput, once the workload's keys have warmed up.
#[derive(Clone, Debug, Serialize)]
pub struct TierRow {
    /// Its devices' read throughput in MB/s.
    pub throughput: Option<f64>,
    /// How many devices it has.
    pub devices: usize,
    /// The reads at which a key reaches it.
    pub threshold: u64,
    /// The copies that it holds for each key.
    pub copies: f64,
    /// The share of keys that moved here from a slower tier.
    pub moved_in: f64,
    /// Its share of all reads.
    pub reads: f64,
}

impl Detail {
    pub(super) fn new(
        baseline: &Baseline<'_>,
        index: usize,
        candidate: &Candidate,
        (reference, counts, collisions): (&Reference<'_>, &Counts, &[Collided]),
        (timing, probes): (Option<Timing>, Option<f64>),
    ) -> Result<Self, crate::Error> {
        let (plan, info) = (baseline.plan, candidate.generator.info());
        let row = &plan.rows[index];
        let (arrangement, cell) = (&row.arrangement, row.cell(&row.key_sets[0]));
        let (expectation, evidence) =
            (baseline.expectation(0, index), Evidence::new(counts, reference, plan.tolerance));
        let (thresholds, obstacle) =
            (Thresholds::for_cells(1 + collisions.len()), baseline.obstacle(0, index, info));
        let narrowing =
            verdict::stray(plan, candidate)?.or_else(|| verdict::narrowing(plan, candidate));
        let collided = verdict::collision_finding(plan, candidate, collisions, thresholds)
            .filter(|_| narrowing.is_none())
            .map(|(finding, _)| finding);
        let mut findings: Vec<Finding> = narrowing.into_iter().collect();
        let mut uneven = false;
        if obstacle.is_none() {
            let result = thresholds.judge(&evidence, expectation);
            uneven = result.uneven;
            let judged = Judged { index: 0, group: 0, row: index, evidence: &evidence, result };
            let found = judged.finding(baseline, candidate, thresholds)?;
            findings.extend(found.and_then(|found| verdict::fit_to_function(plan, found)));
        }
        findings.extend(collided);
        findings.iter_mut().for_each(|finding| finding.cell = None);
        findings.sort_by_key(|finding| std::cmp::Reverse(finding.verdict));
        let unjudged =
            obstacle.or_else(|| baseline.too_few(0, index).filter(|_| findings.is_empty()));
        let worst = findings.first().map(|finding| finding.verdict);
        let verdict = worst.or(unjudged.is_none().then_some(Verdict::Pass));
        let placement = reference.layout.last();
        let reading = reading(arrangement, counts);
        let no_reading =
            reading.as_ref().err().map(|reason| format!("No read throughput: {reason}."));
        let (read_throughput, tiers) = reading.unwrap_or_default();
        Ok(Detail {
            generator: info.name.clone(),
            verdict,
            findings,
            notes: unjudged.into_iter().chain(baseline.notes()).chain(no_reading).collect(),
            names: (0..arrangement.bins()).map(|bin| arrangement.bin_name(bin)).collect(),
            loads: counts.loads().iter().map(|&load| load as f64).collect(),
            fair_loads: arrangement
                .fair_shares()
                .iter()
                .map(|share| share * counts.keys as f64)
                .collect(),
            arcs: placement.arcs().map(|arcs| arcs.lengths),
            unplaced: counts.unplaced,
            load: evidence.load,
            ideal: expectation.typical,
            ideal_limit: expectation.limit,
            ln_p_uneven: evidence.ln_p_uneven(),
            ln_p_even: evidence.ln_p_even(),
            unevenness: Unevenness::new(evidence.load, expectation, verdict == Some(Verdict::Fail)),
            rebuild: worst_rebuild(arrangement, counts)
                .zip(reference.sample().and_then(|sample| worst_rebuild(arrangement, sample)))
                .map(|(worst, ideal)| Rebuild { worst, ideal }),
            movement: evidence.movement,
            ideal_movement: reference.sample().and_then(|sample| Movement::of(arrangement, sample)),
            timing,
            memory: placement.memory(),
            probes,
            layout: placement.facts().into_iter().collect(),
            read_throughput,
            tiers,
            setup: None,
            uneven,
            shares: reference.load_shares(),
            sampled: reference.sampled_loads(),
            cell,
        })
    }
}

impl Unevenness {
    fn new(load: Evenness, ideal: &Expectation, failed: bool) -> Self {
        let (strategy, chance) = (ideal.strategy_variance, ideal.sampling_variance);
        let generator = if failed {
            (f64::from(load.spread).powi(2) - strategy - chance).max(0.0)
        } else {
            0.0
        };
        let total = (strategy + chance + generator).max(f64::MIN_POSITIVE);
        Unevenness {
            strategy: strategy / total,
            chance: chance / total,
            generator: generator / total,
            keys: 0.0,
        }
    }

    /// Makes room for what weights add to an ideal hash's spread. `counted` is the spread that was
    /// divided so far, and `ideal` has that of an ideal hash without weights and with them.
    pub(crate) fn allow_for_weights(&mut self, counted: f64, ideal: [f64; 2]) {
        let so_far = if self.generator > 0.0 { counted } else { ideal[0] }.powi(2);
        let keys = (ideal[1].powi(2) - ideal[0].powi(2)).max(0.0);
        self.keys = keys / (keys + so_far).max(f64::MIN_POSITIVE);
        for part in [&mut self.strategy, &mut self.chance, &mut self.generator] {
            *part *= 1.0 - self.keys;
        }
    }
}

fn worst_rebuild(arrangement: &Arrangement, counts: &Counts) -> Option<f64> {
    let (pairs, fair, devices) =
        (counts.tally(Aspect::Pairs), arrangement.fair_shares(), arrangement.bins());
    let all: f64 = fair.iter().sum();
    let worst_for = |dead: usize| {
        let shared = |other: usize| pairs[dead.min(other) * devices + dead.max(other)] as f64;
        let others = || (0..devices).filter(|&other| other != dead && fair[other] > 0.0);
        let total = Some(others().map(shared).sum::<f64>()).filter(|&total| total > 0.0)?;
        others()
            .map(|other| shared(other) / total * (all - fair[dead]) / fair[other])
            .reduce(f64::max)
    };
    (0..devices).filter(|_| !pairs.is_empty()).filter_map(worst_for).reduce(f64::max)
}

/// The mean read throughput, and the tiers. A strategy blind to hotness is read wherever its loads lie.
fn reading(
    arrangement: &Arrangement,
    counts: &Counts,
) -> Result<(Option<f64>, Vec<TierRow>), Error> {
    let cluster = arrangement.last_cluster();
    let tiered = arrangement
        .strategy
        .tiers
        .then(|| tiering(cluster, arrangement.scenario.replicas, &arrangement.options));
    let Some(tiering) = tiered.transpose()?.filter(|tiering| tiering.throughput.is_some()) else {
        let loads: Vec<f64> = counts
            .loads()
            .chunks(arrangement.parts())
            .map(|parts| parts.iter().sum::<u64>() as f64)
            .collect();
        return Ok((read_throughput(cluster, &loads), Vec::new()));
    };
    let rows = tiering.tiers.iter().map(|used| TierRow {
        throughput: used.tier.throughput,
        devices: used.tier.devices.len(),
        threshold: used.threshold,
        copies: used.copies,
        moved_in: used.moved_in,
        reads: used.reads,
    });
    Ok((tiering.throughput, rows.collect()))
}
