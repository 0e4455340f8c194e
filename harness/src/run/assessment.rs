//! One generator through a plan: its cells, its streams, and what they add up to.

use prngbench_generators::{Info, Kind};
use prngbench_suites::figures::percent;
use prngbench_suites::{StreamResult, applied, failed, grouped};

use crate::Error;
use crate::describe::Subject;
use crate::evaluate::probes::{self, Probed};
use crate::evaluate::salts::{self, Salted};
use crate::evaluate::{Baseline, Evaluation, evaluate, streams};
use crate::judge::{self, Assessment, Finding, Judgement, SUSPECT_BUDGET};
use crate::plan::{FEWER_KEYS, FailurePlans, Plan, Purpose};
use crate::results::{Cell, CellOutcome, Flaw, GeneratorResult, LoadChart, Verdict, pictures};

/// The baselines of a ranking's [`FailurePlans`].
pub(super) struct EarlyStop<'a> {
    screen: Baseline<'a>,
    fewer_keys: Baseline<'a>,
}

impl<'a> EarlyStop<'a> {
    pub fn new(FailurePlans { screen, fewer_keys }: &'a FailurePlans) -> Result<Self, Error> {
        Ok(EarlyStop { screen: Baseline::new(screen)?, fewer_keys: Baseline::new(fewer_keys)? })
    }

    /// The assessment with fewer keys, if the screen and those keys both fail the generator.
    fn failure(
        &self,
        plan: &Plan,
        subject: &Subject,
        probed: &Probed,
    ) -> Result<Option<Assessment>, Error> {
        if !plainly_fails(&self.screen, subject, probed)? {
            return Ok(None);
        }
        let (evaluation, numbers) = measure(&self.fewer_keys, subject)?;
        let judgement = Judgement::new(&evaluation, plan.indices());
        let assessed = conclude(plan, &judgement, subject, numbers, probed)?.ok();
        Ok(assessed.filter(|each| each.result.verdict == Verdict::Fail).map(|mut failed| {
            failed.result.key_divisor = FEWER_KEYS;
            failed.result.notes.push(format!("It had plainly failed, so each cell got only 1 in {FEWER_KEYS} of its keys, and ENT and NIST a shorter stream. `check` may find other faults, and overloads that are larger or smaller."));
            failed
        }))
    }
}

/// Whether the cells of a ranking's `screen` and the probes fail the generator, far beyond doubt.
pub(super) fn plainly_fails(
    screen: &Baseline<'_>,
    subject: &Subject,
    probed: &Probed,
) -> Result<bool, Error> {
    let evaluation = evaluate(screen, subject.generator())?;
    Ok(Judgement::new(&evaluation, screen.plan.indices()).plainly_fails(subject, probed))
}

/// What a generator's numbers show, apart from any cell and probe.
struct Numbers {
    stuck_bits: Option<Finding>,
    per_key: StreamResult,
    stream: Vec<u8>,
    salted: Vec<Salted>,
}

/// All that depends on how many keys the baseline's plan has.
fn measure<'a>(
    baseline: &'a Baseline<'a>,
    subject: &'a Subject,
) -> Result<(Evaluation<'a>, Numbers), Error> {
    let (plan, generator) = (baseline.plan, subject.generator());
    let of_numbers = || {
        rayon::join(
            || streams::per_key(generator, plan.stream_keys, SUSPECT_BUDGET),
            || salts::measure(plan, &baseline.salted, generator),
        )
    };
    let (evaluation, (per_key, salted)) = rayon::join(|| evaluate(baseline, generator), of_numbers);
    let (evaluation, stuck_bits) = (evaluation?, judge::stuck_bits(plan, subject)?);
    let (per_key, stream) = per_key?;
    Ok((evaluation, Numbers { stuck_bits, per_key, stream, salted: salted? }))
}

/// Everything about one generator but its speed and ranks, or the reason why no cell can judge it.
/// Either way, `with_cells` is shown the judgement of all the keys, if they were placed.
pub(super) fn assess(
    baseline: &Baseline<'_>,
    early_stop: Option<&EarlyStop<'_>>,
    subject: &Subject,
    with_cells: impl FnOnce(&Judgement<'_>) -> Result<(), Error>,
) -> Result<Result<Assessment, String>, Error> {
    let plan = baseline.plan;
    let probe = || probes::measure(plan, subject.generator());
    let (measured, probed) = match early_stop {
        None => rayon::join(|| measure(baseline, subject), probe),
        Some(early_stop) => {
            let probed = probe()?;
            if let Some(failed) = early_stop.failure(plan, subject, &probed)? {
                return Ok(Ok(failed));
            }
            (measure(baseline, subject), Ok(probed))
        }
    };
    let ((evaluation, numbers), probed) = (measured?, probed?);
    let judgement = Judgement::new(&evaluation, plan.indices());
    with_cells(&judgement)?;
    conclude(plan, &judgement, subject, numbers, &probed)
}

/// `plan` is the run's, of which `judgement` may have fewer keys.
fn conclude(
    plan: &Plan,
    judgement: &Judgement<'_>,
    subject: &Subject,
    Numbers { stuck_bits, per_key, stream, salted }: Numbers,
    probed: &Probed,
) -> Result<Result<Assessment, String>, Error> {
    let (baseline, generator, info) =
        (judgement.evaluation.baseline, subject.generator(), subject.generator().info());
    let of_cells = judgement.findings(subject)?;
    let cells: Vec<CellOutcome> = plan.indices().map(|cell| judgement.outcome(cell)).collect();
    let is_judged = !of_cells.is_empty() || cells.iter().any(|cell| cell.measured().is_some());
    let Some(worst) = judgement.cells.first().filter(|_| is_judged) else {
        // The reason of a cell that was placed says more than that of one which was not.
        let first = judgement.cells.iter().map(|cell| cell.index).min().unwrap_or(0);
        return Ok(Err(cells[first].reason().unwrap_or_default().to_owned()));
    };

    let (mut findings, remarks) = judgement.with_probes(subject, probed, of_cells)?;
    findings.splice(0..0, stuck_bits);
    findings.extend(judge::salt_findings(plan, subject, &salted));
    let (of_stream, mut notes) =
        (judge::stream_findings(baseline.plan, subject, &per_key), key_notes(info));
    if plan.judges_stream() {
        findings.extend(of_stream);
    } else if !subject.is_function() && !of_stream.is_empty() {
        notes.push("The per-key stream tests the hash apart from your set-up, so it is no part of the verdict.".into());
    }
    let verdict =
        findings.iter().map(|found| found.verdict).fold(worst.result.verdict, Verdict::max);
    // Stuck bits lead whatever else was found, as its likely cause.
    let stuck = findings.iter_mut().filter(|found| found.fault.flaw() == Flaw::StuckBits);
    stuck.for_each(|found| found.verdict = verdict);
    if findings.iter().all(|found| found.fault.flaw() != Flaw::Unplaced) {
        let failing = judgement.cells.iter().filter(|cell| cell.result.verdict == Verdict::Fail);
        let failing =
            failing.map(|cell| (plan.cell(cell.index), cell.evidence.keys, cell.evidence.unplaced));
        notes.extend(unplaced_note(failing).map(|note| note + "."));
    }
    let resolution: Vec<_> = judgement.resolution().into_iter().map(|(seen, _)| seen).collect();

    // Without a report, a plug-in's pictures are kept only if they take no further calls.
    let at_hand = plan.stream_keys as usize >= pictures::FULL * pictures::FULL;
    let with_pictures =
        plan.stream_keys > 0 && (plan.request.pictures || (subject.keeps_pictures() && at_hand));
    let suites = [&per_key.ent_tests, &per_key.nist_tests];
    let tests_run: usize = suites.iter().map(|rows| applied(rows)).sum();
    let result = GeneratorResult {
        name: info.name.clone(),
        family: info.family.clone(),
        kind: info.kind,
        key_bits: info.key_bits,
        verdict,
        load_rank: 0,
        speed_rank: None,
        nist_failed: failed(&per_key.nist_tests).into_iter().map(String::from).collect(),
        tests_passed: tests_run - suites.iter().map(|rows| failed(rows).len()).sum::<usize>(),
        tests_run,
        worst_excess: 0.0,
        detectable_overload: resolution
            .iter()
            .map(|seen| seen.overload)
            .reduce(f32::min)
            .unwrap_or(0.0),
        resolution,
        findings: Vec::new(),
        notes,
        speed: None,
        sequence: (plan.purpose == Purpose::Check && info.kind == Kind::Seeded)
            .then(|| streams::sequence(generator, per_key.bytes, SUSPECT_BUDGET))
            .transpose()?,
        per_key,
        load_chart: LoadChart {
            cell: worst.index,
            loads: worst.evidence.chart.clone(),
            ideal_limit: baseline.expectation(worst.index).limit as f32,
        },
        cells,
        key_divisor: 1,
        collisions: judgement.collisions(),
        salts: judge::judge_salts(&salted),
        pictures: with_pictures
            .then(|| pictures::draw(generator, &stream, !subject.keeps_pictures()))
            .transpose()?,
    };
    Ok(Ok(Assessment { subject: subject.clone(), result, findings, remarks }))
}

/// How much of a key reaches the generator, if not all.
fn key_notes(info: &Info) -> Vec<String> {
    let narrow = (info.key_bits < 64).then(|| {
        format!("Only {} bits of a key reach it, so wider keys can collide.", info.key_bits)
    });
    let reduced =
        |modulus| format!("Keys that differ by a multiple of {} seed it alike.", grouped(modulus));
    narrow.into_iter().chain(info.seed_modulus.map(reduced)).collect()
}

/// A note on the cell with the largest share of copies that found no device, if any did. Each cell
/// comes with the keys that were placed in it, and its unplaced copies.
pub(super) fn unplaced_note(cells: impl Iterator<Item = (Cell, u64, u64)>) -> Option<String> {
    let share = |(cell, keys, unplaced): (Cell, u64, u64)| {
        let share = unplaced as f64 / (keys * cell.scenario.replicas as u64) as f64;
        (unplaced > 0).then_some((cell, share))
    };
    let (cell, share) = cells.filter_map(share).max_by(|one, other| one.1.total_cmp(&other.1))?;
    let share = if share < 0.001 { "under 0.1%".into() } else { percent(share) };
    Some(format!("{}: {share} of copies found no device", cell.arrangement()))
}
