//! One generator through a plan: its cells, its streams, and what they add up to.

use std::collections::HashSet;

use prngbench_generators::{Generator, Kind, per_key_stream, sequence_stream, word_bytes};
use rayon::prelude::*;

use crate::bench::{Bench, Station};
use crate::fairness::{Evidence, Expectation, Rig};
use crate::results::{
    Cell, CellOutcome, CellResult, Finding, Flaw, GeneratorResult, LoadChart, Verdict,
};
use crate::verdict::{self, Candidate, SEQUENCE_BITS, SUSPECT_BUDGET, Thresholds};
use crate::{Error, pictures};
use prngbench_suites::stream::{StreamResult, applied, examine, failed, grouped};

/// Keys of the per-key stream in one parallel task.
const STREAM_TASK_KEYS: usize = 1 << 17;

/// ENT and NIST on the per-key stream.
pub(crate) fn examine_per_key(generator: &dyn Generator, keys: u64) -> Result<StreamResult, Error> {
    let width = word_bytes(generator.info());
    let mut bytes = vec![0; keys as usize * width];
    let tasks = bytes.par_chunks_mut(STREAM_TASK_KEYS * width).enumerate();
    tasks.try_for_each(|(task, part)| {
        per_key_stream(generator, (task * STREAM_TASK_KEYS) as u64, part)
    })?;
    Ok(examine(&bytes, SEQUENCE_BITS, SUSPECT_BUDGET))
}

fn examine_sequence(generator: &dyn Generator, bytes: u64) -> Result<StreamResult, Error> {
    let mut bytes = vec![0; bytes as usize];
    sequence_stream(generator, pictures::SEED, &mut bytes)?;
    Ok(examine(&bytes, SEQUENCE_BITS, SUSPECT_BUDGET))
}

/// A cell that applied.
struct Judged<'a> {
    index: usize,
    rig: &'a Rig,
    expectation: &'a Expectation,
    evidence: &'a Evidence,
    result: CellResult,
}

/// The cells that applied, worst first.
fn judge<'a>(
    bench: &'a Bench<'_>,
    evidence: &'a [Result<Evidence, String>],
    thresholds: Thresholds,
) -> Vec<Judged<'a>> {
    let mut judged = Vec::new();
    for (index, ((_, rig), evidence)) in bench.plan.cell_indices().zip(evidence).enumerate() {
        if let (Ok(evidence), Ok(Station { expectation, .. })) = (evidence, &bench.stations[rig]) {
            let result = thresholds.judge(evidence, expectation);
            judged.push(Judged {
                index,
                rig: &bench.plan.rigs[rig].0,
                expectation,
                evidence,
                result,
            });
        }
    }
    judged.sort_by(|one, other| other.result.severity(&one.result));
    judged
}

/// The worst finding of each strategy.
fn cell_findings(
    bench: &Bench<'_>,
    cells: &[Cell],
    candidate: &Candidate,
    judged: &[Judged<'_>],
    thresholds: Thresholds,
) -> Vec<Finding> {
    let mut seen = HashSet::new();
    let finding = |judged: &Judged<'_>| {
        let cell = &cells[judged.index];
        let finding =
            verdict::describe(cell, judged.rig, judged.evidence, judged.expectation, thresholds)?;
        Some(Finding {
            cell: Some(judged.index),
            command: bench.plan.place_command(&candidate.arguments, cell),
            ..finding
        })
    };
    judged
        .iter()
        .filter(|judged| seen.insert(judged.rig.strategy.name))
        .filter_map(finding)
        .collect()
}

/// Everything about one generator but its speed and ranks.
pub(crate) fn assess(
    bench: &Bench<'_>,
    candidate: &Candidate,
    with_sequence: bool,
) -> Result<GeneratorResult, Error> {
    let (plan, generator, info) =
        (bench.plan, candidate.generator.as_ref(), candidate.generator.info());
    let stuck_bits = verdict::stuck_bits(plan, candidate)?;
    let (evidence, per_key) =
        rayon::join(|| bench.measure(generator), || examine_per_key(generator, plan.stream_keys));
    let (evidence, per_key) = (evidence?, per_key?);
    let thresholds = Thresholds::for_cells(evidence.iter().flatten().count());
    let judged = judge(bench, &evidence, thresholds);
    let Some(worst) = judged.first() else {
        let reason = evidence.into_iter().find_map(Result::err).unwrap_or_default();
        return Err(Error::NothingApplies { generator: info.name.clone(), reason });
    };

    let mut findings: Vec<Finding> =
        stuck_bits.into_iter().chain(verdict::narrowing(plan, candidate)).collect();
    findings.extend(cell_findings(bench, &plan.cells(), candidate, &judged, thresholds));
    findings.extend(verdict::stream_findings(plan, candidate, &per_key));
    let verdict =
        findings.iter().map(|finding| finding.verdict).fold(worst.result.verdict, Verdict::max);
    // Stuck bits lead whatever else was found, as its likely cause.
    findings
        .iter_mut()
        .filter(|finding| finding.flaw == Flaw::StuckBits)
        .for_each(|finding| finding.verdict = verdict);

    let measured: Vec<_> = judged.iter().map(|judged| (judged.rig, judged.evidence)).collect();
    let (detectable_overload, reach) = verdict::detectable_overload(&measured, thresholds);
    let mut notes: Vec<String> = reach.filter(|_| verdict != Verdict::Fail).into_iter().collect();
    if info.key_bits < 64 {
        notes.push(format!(
            "Only {} bits of a key reach it, so wider keys can collide.",
            info.key_bits
        ));
    }
    notes.extend(info.seed_modulus.map(|modulus| {
        format!("Keys that differ by a multiple of {} seed it alike.", grouped(modulus))
    }));
    if !plan.request.strategies.is_empty() && !plan.request.sizes().is_empty() {
        let most_uneven = judged.iter().max_by(|one, other| {
            one.expectation.strategy_variance.total_cmp(&other.expectation.strategy_variance)
        });
        notes.extend(
            most_uneven
                .and_then(|judged| verdict::blameless_unevenness(judged.rig, judged.expectation)),
        );
    }

    let outcome = |evidence: &Result<Evidence, String>| CellOutcome::NotApplicable {
        reason: evidence.as_ref().err().cloned().unwrap_or_default(),
    };
    let mut cells: Vec<CellOutcome> = evidence.iter().map(outcome).collect();
    judged
        .iter()
        .for_each(|judged| cells[judged.index] = CellOutcome::Measured(judged.result.clone()));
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
        detectable_overload: detectable_overload as f32,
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
            ideal_limit: worst.expectation.limit as f32,
        },
        cells,
        pictures: candidate.keeps_pictures.then(|| pictures::draw(generator)).transpose()?,
    })
}
