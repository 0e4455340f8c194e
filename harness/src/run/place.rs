//! `place`: one cell in full, for each of some strategies.

use prngbench_placement::{Error as PlacementError, Placement, Setting, read_throughput, tiering};
use prngbench_suites::fairness::Arrangement;

use crate::describe::{CellSpec, Request, Subject};
use crate::diagnose::{Diagnosis, diagnose};
use crate::evaluate::{Baseline, Evaluation, PlacedCell, Probes, evaluate, history, timing};
use crate::judge::{Finding, Judgement, rank_strategies};
use crate::plan::Plan;
use crate::results::{
    Detail, Limit, Placing, Rebuild, Speed, StepResult, TierRow, Unevenness, Verdict,
};
use crate::{Error, NoVerdict};

/// What `place` found, before reports/ puts it into words.
#[derive(Clone)]
pub struct PlaceRun {
    /// What was under test.
    pub subject: Subject,
    /// One for each strategy.
    pub strategies: Vec<PlacedStrategy>,
}

/// What became of one strategy.
#[derive(Clone)]
pub struct PlacedStrategy {
    /// Its figures. Its findings and its set-up come from the next two fields.
    pub placing: Placing,
    /// What is wrong with the generator.
    pub findings: Vec<Finding>,
    /// The causes of any overload.
    pub diagnosis: Option<Diagnosis>,
}

pub(super) fn only_subject(plan: &Plan) -> &Subject {
    plan.request.subjects.first().expect("a request is completed before it is run")
}

/// Places the keys with each strategy of each request, and gives the causes of any overload.
/// Strategies on the same devices and replicas are ranked. There is at least one request.
pub fn place(requests: Vec<Request>) -> Result<PlaceRun, Error> {
    let setting = |request: &Request| (request.clusters[0].count(), request.scenario.replicas);
    let first = &requests[0];
    let (subject, tolerance) = (first.subjects[0].clone(), first.tolerance());
    let is_compared = requests.len() > 1 || first.strategies.len() > 1;
    let is_one_cluster = requests.iter().all(|request| setting(request) == setting(first));
    // Every plan is admitted before any is run.
    let plans = requests.into_iter().map(|request| Plan::for_place(request, is_compared));
    let mut strategies = Vec::new();
    for plan in plans.collect::<Result<Vec<Plan>, Error>>()? {
        let named = plan.request.clusters[0].count();
        let replicas = plan.request.scenario.replicas;
        for mut placed in side_by_side(&plan, is_compared)? {
            if let (Placing::NotApplicable { reason, .. }, false) =
                (&mut placed.placing, is_one_cluster)
            {
                *reason += &format!(" (--devices {named} --replicas {replicas})");
            }
            strategies.push(placed);
        }
    }
    if is_compared && is_one_cluster {
        let measured = strategies.iter_mut().filter_map(|each| match &mut each.placing {
            Placing::Measured(detail) => Some(&mut **detail),
            Placing::NotApplicable { .. } => None,
        });
        rank_strategies(measured.collect(), tolerance);
    }
    Ok(PlaceRun { subject, strategies })
}

/// A strategy that is refused is an error, unless it `is_compared` with others.
fn side_by_side(plan: &Plan, is_compared: bool) -> Result<Vec<PlacedStrategy>, Error> {
    let (subject, generator) = (only_subject(plan), only_subject(plan).generator());
    let refusal = |reason| Error::from(NoVerdict::new(&generator.info().name, reason));
    plan.keys(0).fit(generator.info()).map_err(refusal)?;
    let baseline = Baseline::new(plan)?;
    let evaluation = evaluate(&baseline, generator)?;
    let speed = timing::time(&baseline, &[generator]).pop().flatten();
    let is_shown = |cell: &usize| plan.rows[plan.positions[*cell].row].timed;
    let mut strategies = Vec::new();
    for index in plan.indices().filter(is_shown) {
        let with_steps = match evaluation.placed(index, subject) {
            Ok(cell) => match history::steps(&cell.spec) {
                Err(Error::Placement(PlacementError::NotApplicable(reason))) => Err(reason),
                steps => Ok((cell, steps?)),
            },
            Err(reason) => Err(reason),
        };
        let mut placed = match with_steps {
            Ok((cell, steps)) => in_full(&evaluation, index, &cell, speed.as_ref(), steps)?,
            Err(reason) if !is_compared => return Err(refusal(reason)),
            Err(reason) => {
                let strategy = plan.arrangement(index).strategy.name.to_owned();
                let placing = Placing::NotApplicable { strategy, reason };
                PlacedStrategy { placing, findings: Vec::new(), diagnosis: None }
            }
        };
        // The next cell, if it is not shown, is this one with one more device.
        let grown = Some(index + 1).filter(|next| plan.indices().contains(next) && !is_shown(next));
        if let (Placing::Measured(detail), Some(Ok(grown))) =
            (&mut placed.placing, grown.map(|grown| evaluation.placed(grown, subject)))
        {
            detail.movement = grown.movement()?;
            placed
                .diagnosis
                .iter_mut()
                .for_each(|each| each.explanation.setup.movement = detail.movement);
        }
        strategies.push(placed);
    }
    Ok(strategies)
}

fn in_full(
    evaluation: &Evaluation<'_>,
    index: usize,
    cell: &PlacedCell<'_>,
    speed: Option<&Speed>,
    steps: Vec<StepResult>,
) -> Result<PlacedStrategy, Error> {
    let PlacedCell { spec, measurement, reference, expectation } = cell;
    let (arrangement, evidence, placement) =
        (cell.arrangement(), &measurement.evidence, reference.layout.last());
    let judgement = Judgement::new(evaluation, index..index + 1);
    let mut findings = judgement.findings(&spec.subject)?;
    findings.iter_mut().for_each(|finding| finding.cell = None);
    let too_few = evaluation.baseline.too_few(index).filter(|_| findings.is_empty());
    let unjudged = measurement.obstacle.clone().or(too_few);
    let verdict =
        findings.first().map(|worst| worst.verdict).or(unjudged.is_none().then_some(Verdict::Pass));

    let loads = cell.loads()?;
    let diagnosis = diagnose(cell, &loads, judgement.blames_generator(index))?;
    let mut unevenness = Unevenness::new(evidence.load, expectation, verdict);
    let (ideal, ideal_limit) =
        (diagnosis.explanation.ideal.typical, diagnosis.explanation.ideal.limit());
    if spec.keys.is_weighted() {
        unevenness.allow_for_weights(evidence.load, expectation.typical, ideal);
    }
    if spec.follows_reads() {
        unevenness.allow_for_tiers(loads.even_within_tiers(arrangement).evenness(), ideal);
    }
    let (read_throughput, tiers, note_on_reads) = match reading(spec, arrangement, &loads.amounts) {
        Ok((Some(throughput), tiers)) if tiers.is_empty() && spec.scenario.replicas > 1 => {
            let note = "The read throughput takes each copy of a key to be read equally often. Only suora's is of the fastest copy.";
            (Some(throughput), tiers, Some(note.into()))
        }
        Ok((throughput, tiers)) => (throughput, tiers, None),
        Err(reason) => (None, Vec::new(), Some(format!("No read throughput: {reason}."))),
    };
    let ideal_rebuild = reference.sample().and_then(|sample| sample.worst_rebuild(arrangement));
    let mut timings = speed.iter().flat_map(|speed| &speed.strategies);
    let detail = Detail {
        generator: spec.subject.generator().info().name.clone(),
        cell: spec.cell(),
        verdict,
        findings: Vec::new(),
        notes: unjudged
            .into_iter()
            .chain(evaluation.baseline.notes())
            .chain(note_on_reads)
            .collect(),
        names: (0..arrangement.bins()).map(|bin| arrangement.bin_name(bin)).collect(),
        fair_loads: loads.shares.iter().map(|share| share * loads.total).collect(),
        load: loads.evenness(),
        loads: loads.amounts,
        arcs: placement.arcs().map(|arcs| arcs.lengths),
        unplaced: evidence.unplaced,
        ideal,
        ideal_limit,
        ln_p_uneven: evidence.ln_p_uneven(),
        ln_p_even: evidence.ln_p_even(),
        unevenness,
        rebuild: measurement
            .rebuild
            .zip(ideal_rebuild)
            .filter(|_| !spec.follows_reads())
            .map(|(worst, ideal)| Rebuild { worst, ideal }),
        movement: cell.movement()?,
        ideal_movement: cell.ideal_movement(),
        timing: timings
            .find(|timed| timed.strategy == spec.strategy.name)
            .map(|timed| timed.timing),
        memory: placement.memory(),
        probes: Probes::count(evaluation.sweep, spec, &reference.layout)?.map(|probes| probes.mean),
        layout: placement.facts().into_iter().collect(),
        read_throughput,
        tiers,
        setup: None,
        steps,
        points: spec.settings.options.points.filter(|_| spec.heeds(Setting::Points)),
        limits: limits(spec, placement),
        standing: None,
        recommendation: None,
    };
    Ok(PlacedStrategy {
        placing: Placing::Measured(Box::new(detail)),
        findings,
        diagnosis: Some(diagnosis),
    })
}

fn limits(cell: &CellSpec, placement: &dyn Placement) -> Vec<Limit> {
    let has_slots = placement.facts().iter().any(|(name, _)| *name == "slots");
    let all = [
        (Limit::EqualWeights, !cell.strategy.weights),
        (Limit::OneReplica, !cell.strategy.replicas),
        (Limit::FixedSlots, has_slots && cell.heeds(Setting::Slots)),
    ];
    all.into_iter().filter_map(|(limit, applies)| applies.then_some(limit)).collect()
}

/// The mean read throughput, and the tiers. Without tiers, a device's load stands for its reads.
fn reading(
    cell: &CellSpec,
    arrangement: &Arrangement,
    amounts: &[f64],
) -> Result<(Option<f64>, Vec<TierRow>), PlacementError> {
    let (cluster, replicas) = (arrangement.last_cluster(), cell.scenario.replicas);
    let tiered = cell
        .strategy
        .tiers
        .then(|| tiering(cluster, replicas, &cell.tier_options()))
        .transpose()?;
    let Some(tiering) = tiered.filter(|tiering| tiering.throughput.is_some()) else {
        let of_device = |parts: &[f64]| parts.iter().sum();
        let loads: Vec<f64> = amounts.chunks(arrangement.parts()).map(of_device).collect();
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

#[cfg(test)]
mod tests {
    use prngbench_generators::ideal;
    use prngbench_placement::find;

    use super::*;
    use crate::describe::Devices;
    use crate::results::{Criterion, Preset};

    /// The standings of strategies that differ only in these loads and bytes of memory.
    fn standings(figures: [(f32, usize); 3]) -> [(usize, Option<Criterion>); 3] {
        let request = Request {
            subjects: vec![Subject::built_in(ideal(0))],
            strategies: vec![find("modulo").unwrap()],
            clusters: vec![Devices::Count(4)],
            ..Request::new(Preset::Quick)
        };
        let placed = place(vec![request]).unwrap().strategies.remove(0).placing;
        let mut all = figures.map(|(load, memory)| {
            let mut detail = placed.measured().unwrap().clone();
            (detail.load.max, detail.memory) = (load, memory);
            detail
        });
        rank_strategies(all.iter_mut().collect(), 0.05);
        all.map(|detail| detail.standing.map(|it| (it.rank, it.loses_on)).unwrap())
    }

    #[test]
    fn the_evenest_strategy_wins_unless_it_takes_over_twice_the_memory() {
        assert_eq!(
            standings([(1.04, 100), (1.02, 200), (1.01, 201)]),
            [(2, None), (1, None), (3, Some(Criterion::Memory))]
        );
    }
}
