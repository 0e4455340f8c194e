//! One generator through a plan: its cells, its streams, and what they add up to.

use std::cmp::Reverse;

use prngbench_generators::{Generator, Info, Kind, sequence_stream};
use prngbench_suites::{StreamResult, applied, examine, failed, grouped};

use crate::baseline::Baseline;
use crate::measure::{Measured, Measurer};
use crate::plan::{Candidate, Plan};
use crate::results::{CellOutcome, Finding, Flaw, GeneratorResult, LoadChart, Verdict};
use crate::verdict::{self, Judged, SEQUENCE_BITS, SUSPECT_BUDGET, Thresholds};
use crate::{Error, pictures, salts};

/// The per-key stream, and ENT and NIST on it.
pub(crate) fn examine_per_key(
    generator: &dyn Generator,
    keys: u64,
) -> Result<(StreamResult, Vec<u8>), Error> {
    let bytes = pictures::per_key_bytes(generator, &[], keys as usize)?;
    Ok((examine(&bytes, SEQUENCE_BITS, SUSPECT_BUDGET), bytes))
}

fn examine_sequence(generator: &dyn Generator, bytes: u64) -> Result<StreamResult, Error> {
    let mut bytes = vec![0; bytes as usize];
    sequence_stream(generator, pictures::SEED, &mut bytes)?;
    Ok(examine(&bytes, SEQUENCE_BITS, SUSPECT_BUDGET))
}

/// Everything about one generator but its speed and ranks.
pub(crate) fn assess(
    baseline: &Baseline<'_>,
    candidate: &Candidate,
    with_sequence: bool,
) -> Result<GeneratorResult, Error> {
    let (plan, generator, info) =
        (baseline.plan, candidate.generator.as_ref(), candidate.generator.info());
    let stuck_bits = verdict::stuck_bits(plan, candidate)?;
    let measure = || {
        let measurer = Measurer::new(baseline, generator)?;
        Ok::<_, Error>((measurer.measure()?, measurer))
    };
    let of_numbers = || {
        (
            examine_per_key(generator, plan.stream_keys),
            salts::measure(plan, &baseline.salted, generator),
        )
    };
    let (measured, (per_key, salted)) = rayon::join(measure, of_numbers);
    let ((measured, measurer), (per_key, stream), salted) = (measured?, per_key?, salted?);
    let (judged, thresholds) = (verdict::judge(baseline, &measured), Thresholds::of(&measured));

    let narrowing =
        verdict::stray(plan, candidate)?.or_else(|| verdict::narrowing(plan, candidate));
    let mut placed = verdict::cell_findings(&measurer, candidate, &judged, thresholds)?;
    // Keys that become one seed collide too, and that is the same effect.
    let collided = verdict::collision_finding(plan, candidate, &measured.collisions, thresholds);
    placed.extend(collided.filter(|_| narrowing.is_none()));
    placed.sort_by_key(|(finding, group)| {
        (
            Reverse(finding.verdict),
            finding.flaw == Flaw::TooEven,
            verdict::is_contrived(plan, *group),
        )
    });
    let outcomes = outcomes(baseline, &measured, &judged);
    let is_judged = outcomes.iter().any(|outcome| outcome.measured().is_some());
    let Some(worst) =
        judged.first().filter(|_| is_judged || !placed.is_empty() || narrowing.is_some())
    else {
        return Err(Error::NothingApplies {
            generator: info.name.clone(),
            reason: first_reason(outcomes, &judged),
        });
    };

    let placed =
        placed.into_iter().filter_map(|(finding, _)| verdict::fit_to_function(plan, finding));
    let mut findings: Vec<Finding> =
        stuck_bits.into_iter().chain(narrowing).chain(placed).collect();
    findings.extend(verdict::salt_findings(plan, candidate, &salted));
    let of_stream = verdict::stream_findings(plan, candidate, &per_key);
    let mut notes = key_notes(info);
    if plan.judges_stream() {
        findings.extend(of_stream);
    } else if !plan.request.loads_only && !of_stream.is_empty() {
        notes.push("The per-key stream tests the hash apart from your set-up, so it is no part of the verdict.".into());
    }
    let verdict =
        findings.iter().map(|finding| finding.verdict).fold(worst.result.verdict, Verdict::max);
    // Stuck bits lead whatever else was found, as its likely cause.
    findings
        .iter_mut()
        .filter(|finding| finding.flaw == Flaw::StuckBits)
        .for_each(|finding| finding.verdict = verdict);
    if findings.iter().all(|finding| finding.flaw != Flaw::Unplaced) {
        notes.extend(unplaced_in_failures(plan, &judged));
    }
    let resolution: Vec<_> =
        verdict::resolution(plan, &judged, thresholds).into_iter().map(|(seen, _)| seen).collect();

    // Without a report, a plug-in's pictures are kept only if they take no further calls.
    let at_hand = plan.stream_keys as usize >= pictures::FULL * pictures::FULL;
    let with_pictures =
        plan.stream_keys > 0 && (plan.request.pictures || (candidate.keeps_pictures && at_hand));
    let suites = [&per_key.ent_tests, &per_key.nist_tests];
    let tests_run: usize = suites.iter().map(|rows| applied(rows)).sum();
    Ok(GeneratorResult {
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
        findings,
        notes,
        speed: None,
        sequence: (with_sequence && info.kind == Kind::Seeded)
            .then(|| examine_sequence(generator, per_key.bytes))
            .transpose()?,
        per_key,
        load_chart: LoadChart {
            cell: worst.index,
            loads: worst.evidence.chart.clone(),
            ideal_limit: baseline.expectation(worst.group, worst.row).limit as f32,
        },
        cells: outcomes,
        collisions: verdict::judge_collisions(plan, &measured.collisions, thresholds),
        salts: verdict::judge_salts(&salted),
        pictures: with_pictures
            .then(|| pictures::draw(generator, &stream, !candidate.keeps_pictures))
            .transpose()?,
    })
}

/// What became of each cell, in the plan's order. Few keys can show a fault, but cannot earn a pass.
fn outcomes(
    baseline: &Baseline<'_>,
    measured: &Measured,
    judged: &[Judged<'_>],
) -> Vec<CellOutcome> {
    let reasons =
        measured.cells.iter().map(|cell| cell.as_ref().err().cloned().unwrap_or_default());
    let mut outcomes: Vec<_> =
        reasons.map(|reason| CellOutcome::NotApplicable { reason }).collect();
    for cell in judged {
        outcomes[cell.index] = match baseline.too_few(cell.group, cell.row) {
            Some(reason) if cell.result.verdict == Verdict::Pass => {
                CellOutcome::NotApplicable { reason }
            }
            _ => CellOutcome::Measured(cell.result.clone()),
        };
    }
    outcomes
}

/// Why nothing was judged: the reason of the first cell that was placed, or else of the first of all.
fn first_reason(mut outcomes: Vec<CellOutcome>, judged: &[Judged<'_>]) -> String {
    match outcomes.swap_remove(judged.iter().map(|cell| cell.index).min().unwrap_or(0)) {
        CellOutcome::NotApplicable { reason } => reason,
        CellOutcome::Measured(_) => String::new(),
    }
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

/// The run's own note covers the cells that do not fail.
fn unplaced_in_failures(plan: &Plan, judged: &[Judged<'_>]) -> Option<String> {
    let failed = judged
        .iter()
        .filter(|cell| cell.result.verdict == Verdict::Fail && cell.evidence.unplaced > 0);
    let cells: Vec<_> = failed
        .map(|cell| (plan.rows[cell.row].cell(&plan.groups[cell.group].keys), cell.evidence))
        .collect();
    let note = verdict::unplaced_note(
        cells.iter().map(|(cell, evidence)| (cell, evidence.keys, evidence.unplaced)),
    )?;
    Some(note + ".")
}
