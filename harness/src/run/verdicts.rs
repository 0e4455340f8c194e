//! `rank` and `check`: running a plan to its verdicts.

use std::sync::atomic::{AtomicUsize, Ordering};

use prngbench_generators::{Generator, find};

use super::Progress;
use super::assessment::{EarlyStop, assess, unplaced_note};
use crate::describe::Subject;
use crate::diagnose::{Diagnosis, diagnose_fullest};
use crate::evaluate::{Baseline, timing};
use crate::judge::{self, Assessment, Judgement, is_constant};
use crate::plan::{FEWER_KEYS, Plan};
use crate::results::{Cell, FORMAT_VERSION, Machine, Results, RunOptions, Timing, Verdict};
use crate::{Error, NoVerdict};

/// A check times one of these well-known hashes beside its subject: the first, unless that is the subject.
const YARDSTICKS: [&str; 2] = ["xxh3", "siphash13"];

/// What `rank` or `check` found, before reports/ puts it into words.
#[derive(Clone)]
pub struct Run {
    /// What holds for the whole run. Its generators and its set-up come from the next two fields.
    pub header: Results,
    /// Each generator that could be judged, best first.
    pub assessments: Vec<Assessment>,
    /// The loads of the user's own set-up, their causes and the remedies.
    pub diagnosis: Option<Diagnosis>,
    /// Why a check has no verdict, though it has loads.
    pub withheld: Option<NoVerdict>,
    /// Each strategy and cluster of the set-up whose keys could not be placed, with the reason.
    pub without_load: Vec<String>,
    /// A well-known hash that a check timed in the same rounds, and its time.
    pub yardstick: Option<(String, Timing)>,
}

/// Ranks the plan's generators. Those to which no cell applies are left out, with a note.
pub fn rank(plan: &Plan, progress: Progress<'_>) -> Result<Run, Error> {
    run(plan, None, progress)
}

/// Judges the plan's one subject. Where the plan is the user's own set-up, it also says how even that is.
pub fn check(plan: &Plan, progress: Progress<'_>) -> Result<Run, Error> {
    let is_first =
        plan.request.subjects.iter().any(|each| each.generator().info().name == YARDSTICKS[0]);
    let yardstick = find(YARDSTICKS[usize::from(is_first)])?;
    let yardstick = Some(&*yardstick);
    // Behind a pipe the whole plan can take minutes, and a constant shows in a few keys.
    let needs_all_keys = plan.reports_loads() && plan.request.has_own_keys();
    if let [subject] = &plan.request.subjects[..]
        && !needs_all_keys
        && !subject.is_function()
        && is_constant(subject.generator())?
        && let Ok(mut short) = run(&plan.abridged()?, yardstick, progress)
        && short.assessments.iter().any(|each| each.result.verdict == Verdict::Fail)
    {
        let note = "The output is constant, so only a small part of the plan was run.";
        short.header.notes.push(note.into());
        return Ok(short);
    }
    run(plan, yardstick, progress)
}

fn run(
    plan: &Plan,
    yardstick: Option<&dyn Generator>,
    progress: Progress<'_>,
) -> Result<Run, Error> {
    let subjects = &plan.request.subjects;
    let steps = subjects.len() + 2;
    progress(0, steps, "the ideal control");
    let for_failures = plan.for_failures()?;
    let (baseline, early_stop) =
        rayon::join(|| Baseline::new(plan), || for_failures.as_ref().map(EarlyStop::new));
    let (baseline, early_stop) = (baseline?, early_stop.transpose()?);
    let outcomes = two_at_a_time(subjects, |begun, subject| {
        let (info, mut loads) = (subject.generator().info(), None);
        progress(begun + 1, steps, &info.name);
        let assessed = match baseline.excludes(info).filter(|_| !plan.reports_loads()) {
            Some(reason) => Err(reason),
            None => assess(&baseline, early_stop.as_ref(), subject, |judgement| {
                if plan.reports_loads() {
                    progress(begun + 1, steps, "the real loads, and remedies");
                    loads =
                        Some((diagnose_fullest(judgement, subject)?, rows_without_load(judgement)));
                }
                Ok(())
            })?,
        };
        Ok((assessed, loads))
    })?;
    let (mut assessments, mut left_out, mut loads) = (Vec::new(), Vec::new(), None);
    for (subject, (assessed, its_loads)) in subjects.iter().zip(outcomes) {
        loads = loads.or(its_loads);
        match assessed {
            Ok(assessment) => assessments.push(assessment),
            Err(reason) => left_out.push((subject.generator().info().name.as_str(), reason)),
        }
    }
    let (diagnosis, without_load) = loads.unwrap_or_default();
    let mut withheld = None;
    if let Some((name, reason)) = left_out.pop_if(|_| assessments.is_empty()) {
        let (name, reason) = left_out.first().cloned().unwrap_or((name, reason));
        let refusal = NoVerdict::new(name, reason);
        if diagnosis.is_none() {
            return Err(refusal.into());
        }
        withheld = Some(refusal);
    }

    progress(steps - 1, steps, "timing lookups");
    let yardstick = time(&baseline, &mut assessments, yardstick);
    judge::rank(&mut assessments);
    let cells: Vec<Cell> = plan.indices().map(|cell| plan.cell(cell)).collect();
    let mut notes = baseline.notes();
    notes.extend(note_on_early_stops(&assessments));
    notes.extend(unplaced_without_fault(&cells, &assessments));
    notes.extend(without_load.iter().map(|cell| format!("{cell}.")));
    notes.extend(withheld.as_ref().map(|reason| format!("{reason}.")));
    left_out.sort_by(|one, other| one.1.cmp(&other.1));
    for alike in left_out.chunk_by(|one, other| one.1 == other.1) {
        let names: Vec<&str> = alike.iter().map(|(name, _)| *name).collect();
        notes.push(format!("Not applicable ({}): {}", alike[0].1, names.join(", ")));
    }
    Ok(Run {
        header: header(plan, cells, notes),
        assessments,
        diagnosis,
        withheld,
        without_load,
        yardstick,
    })
}

/// What `work` gives for each subject and its position, in order. While one subject is at a step that
/// has a single thread, the other uses the rest. Each one under way takes memory.
fn two_at_a_time<T: Send>(
    subjects: &[Subject],
    work: impl Fn(usize, &Subject) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let next = AtomicUsize::new(0);
    let take = || {
        let at = next.fetch_add(1, Ordering::Relaxed);
        let outcome = work(at, subjects.get(at)?);
        Some((at, outcome.inspect_err(|_| next.store(subjects.len(), Ordering::Relaxed))))
    };
    let take_all = || Vec::from_iter(std::iter::from_fn(take));
    let (mut all, others) = rayon::join(take_all, take_all);
    all.extend(others);
    all.sort_by_key(|&(at, _)| at);
    all.into_iter().map(|(_, outcome)| outcome).collect()
}

/// Sets the speed of each generator, and returns the yardstick's on the same basis as the first's.
fn time(
    baseline: &Baseline<'_>,
    assessments: &mut [Assessment],
    yardstick: Option<&dyn Generator>,
) -> Option<(String, Timing)> {
    assessments.first()?;
    let subjects: Vec<Subject> = assessments.iter().map(|each| each.subject.clone()).collect();
    let timed: Vec<_> = subjects.iter().map(Subject::generator).chain(yardstick).collect();
    let mut speeds = timing::time(baseline, &timed).into_iter();
    assessments.iter_mut().zip(&mut speeds).for_each(|(each, speed)| each.result.speed = speed);
    Some((
        yardstick?.info().name.clone(),
        speeds.next()??.on(assessments[0].result.speed.as_ref()?.basis()),
    ))
}

fn header(plan: &Plan, cells: Vec<Cell>, notes: Vec<String>) -> Results {
    let request = &plan.request;
    Results {
        format_version: FORMAT_VERSION,
        version: env!("CARGO_PKG_VERSION").to_owned(),
        command: String::new(),
        options: RunOptions {
            preset: request.preset,
            draw: request.draw(),
            stream_keys: plan.stream_keys,
            tolerance: request.tolerance(),
            hash_seed: request.subjects.iter().find_map(|each| each.generator().info().hash_seed),
        },
        machine: this_machine(),
        notes,
        setup: None,
        findings: Vec::new(),
        cells,
        generators: Vec::new(),
    }
}

/// Which generators got fewer keys, if any did, and what that means for their figures.
fn note_on_early_stops(assessments: &[Assessment]) -> Option<String> {
    let results = assessments.iter().map(|each| &each.result);
    let (early, late): (Vec<_>, Vec<_>) =
        results.filter(|each| each.verdict == Verdict::Fail).partition(|each| each.key_divisor > 1);
    let others = match Vec::from_iter(late.iter().map(|each| each.name.as_str())).join(", ") {
        names if names.is_empty() => names,
        names => format!(" other than {names}"),
    };
    (!early.is_empty()).then(|| format!("The generators that fail{others} did so plainly. They got 1 in {FEWER_KEYS} of the keys, too few for the largest clusters, and a shorter stream. So their order is rough, and `check` may find larger overloads and more failed tests."))
}

/// Each strategy and cluster that the user named and that has no load, with the reason.
fn rows_without_load(judgement: &Judgement<'_>) -> Vec<String> {
    let (plan, cells) = (judgement.plan(), &judgement.evaluation.cells);
    let note = |row: usize| {
        let mut of_row = plan.indices().filter(|&cell| plan.positions[cell].row == row);
        let first = of_row.next().filter(|_| of_row.all(|cell| cells[cell].is_err()))?;
        Some(format!(
            "{} has no load: {}",
            plan.cell(first).arrangement(),
            cells[first].as_ref().err()?
        ))
    };
    (0..plan.rows.len()).filter_map(note).collect()
}

/// A note on copies that a strategy leaves without a device under any generator, which no verdict shows.
fn unplaced_without_fault(cells: &[Cell], assessments: &[Assessment]) -> Option<String> {
    let in_full = assessments.iter().filter(|each| each.result.key_divisor == 1);
    let sound = in_full.flat_map(|each| each.result.cells.iter().zip(cells)).filter_map(
        |(outcome, cell)| {
            let result = outcome.measured().filter(|result| result.verdict != Verdict::Fail)?;
            Some((cell.clone(), cell.key_count, result.unplaced))
        },
    );
    Some(unplaced_note(sound)? + ", which is not held against the generator.")
}

/// The machine that this is running on.
pub fn this_machine() -> Machine {
    let described = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = described.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    Machine {
        processor: model.map_or("unknown processor", |(_, name)| name.trim()).to_owned(),
        architecture: std::env::consts::ARCH.to_owned(),
        system: std::env::consts::OS.to_owned(),
        cores: std::thread::available_parallelism().map_or(1, usize::from),
    }
}
