//! One generator through a plan: its cells, its streams, and what they add up to.

use std::collections::HashSet;

use prngbench_generators::{Generator, Kind, sequence_stream};
use prngbench_suites::{StreamResult, applied, examine, failed, grouped};

use crate::baseline::Baseline;
use crate::measure::{Measurer, NoLayout};
use crate::plan::Candidate;
use crate::results::{CellOutcome, Finding, Flaw, GeneratorResult, LoadChart, Verdict};
use crate::verdict::{self, SEQUENCE_BITS, SUSPECT_BUDGET, Thresholds};
use crate::{Error, pictures};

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
        Measurer::new(baseline, generator)
            .and_then(|measurer| Ok((measurer.evidence()?, measurer.references)))
    };
    let (measured, per_key) = rayon::join(measure, || examine_per_key(generator, plan.stream_keys));
    let ((evidence, references), (per_key, stream)) = (measured?, per_key?);

    let thresholds = Thresholds::for_cells(evidence.iter().flatten().count());
    let (mut outcomes, mut judged) = (Vec::new(), Vec::new());
    for (index, ((_, row), evidence)) in plan.cell_indices().zip(&evidence).enumerate() {
        outcomes.push(match evidence {
            Ok(evidence) => {
                let result = thresholds.judge(evidence, baseline.expectation(row));
                judged.push((index, row, evidence, result.clone()));
                CellOutcome::Measured(result)
            }
            Err(reason) => CellOutcome::NotApplicable { reason: reason.clone() },
        });
    }
    judged.sort_by(|(.., one), (.., other)| other.severity(one));
    let Some((worst_cell, worst_row, worst, worst_result)) = judged.first() else {
        let reason = evidence.into_iter().find_map(Result::err).unwrap_or_default();
        return Err(Error::NothingApplies { generator: info.name.clone(), reason });
    };

    let mut findings: Vec<Finding> =
        stuck_bits.into_iter().chain(verdict::narrowing(plan, candidate)).collect();
    let (cells, mut strategies) = (plan.cells(), HashSet::new());
    for &(index, row, evidence, _) in
        judged.iter().filter(|cell| strategies.insert(&cells[cell.0].strategy))
    {
        let cell =
            (&cells[index], Some(index), plan.place_command(&candidate.arguments, &cells[index]));
        let found = verdict::describe(
            cell,
            &plan.rows[row].arrangement,
            evidence,
            baseline.expectation(row),
            thresholds,
        );
        findings.extend(found.map(|found| match &references[row] {
            Err(NoLayout::PiledUp(cause)) => verdict::piled_up(found, &cells[index], cause),
            _ => found,
        }));
    }
    findings.extend(verdict::stream_findings(plan, candidate, &per_key));
    let verdict =
        findings.iter().map(|finding| finding.verdict).fold(worst_result.verdict, Verdict::max);
    // Stuck bits lead whatever else was found, as its likely cause.
    findings
        .iter_mut()
        .filter(|finding| finding.flaw == Flaw::StuckBits)
        .for_each(|finding| finding.verdict = verdict);

    let measured: Vec<_> = judged
        .iter()
        .map(|&(_, row, evidence, _)| (&plan.rows[row].arrangement, evidence))
        .collect();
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
        let variance = |row: &usize| baseline.expectation(*row).strategy_variance;
        let most_uneven = judged
            .iter()
            .map(|cell| cell.1)
            .max_by(|one, other| variance(one).total_cmp(&variance(other)));
        notes.extend(most_uneven.and_then(|row| {
            verdict::blameless_unevenness(&plan.rows[row], baseline.expectation(row))
        }));
    }

    // Without a report, a plug-in's pictures are kept only if they take no further calls.
    let at_hand = plan.stream_keys as usize >= pictures::FULL * pictures::FULL;
    let with_pictures = plan.request.pictures || (candidate.keeps_pictures && at_hand);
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
            cell: *worst_cell,
            loads: worst.chart.clone(),
            ideal_limit: baseline.expectation(*worst_row).limit as f32,
        },
        cells: outcomes,
        pictures: with_pictures
            .then(|| pictures::draw(generator, &stream, !candidate.keeps_pictures))
            .transpose()?,
    })
}
