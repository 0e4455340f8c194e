//! Running a plan to its results.

use prngbench_generators::Generator;

use crate::assessment::assess;
use crate::baseline::Baseline;
use crate::plan::{Candidate, Plan};
use crate::results::{
    Cell, FORMAT_VERSION, GeneratorResult, Machine, Results, RunOptions, Timing, Verdict,
};
use crate::verdict::{is_constant, rank, unplaced_note};
use crate::{Error, setup, timing};

/// Hears how many steps of how many are done, and what comes next.
pub type Progress<'a> = &'a (dyn Fn(usize, usize, &str) + Sync);

/// Ranks the candidates. Those to which no cell applies are left out, with a note.
pub fn rank_all(
    plan: &Plan,
    candidates: &[Candidate],
    progress: Progress<'_>,
) -> Result<Results, Error> {
    Ok(run(plan, candidates, false, None, progress)?.0)
}

/// Judges one candidate, with its sequence stream if it has one, and times `yardstick` in the same
/// rounds. Where the plan is the user's own set-up, it also says how even that is.
pub fn check(
    plan: &Plan,
    candidate: &Candidate,
    yardstick: Option<&dyn Generator>,
    progress: Progress<'_>,
) -> Result<(Results, Option<Timing>), Error> {
    let (mut results, timing) = judge(plan, candidate, yardstick, progress)?;
    progress(2, 3, "the real loads, and remedies");
    setup::add_to(&mut results, plan, candidate)?;
    Ok((results, timing))
}

fn judge(
    plan: &Plan,
    candidate: &Candidate,
    yardstick: Option<&dyn Generator>,
    progress: Progress<'_>,
) -> Result<(Results, Option<Timing>), Error> {
    let run = |plan| run(plan, std::slice::from_ref(candidate), true, yardstick, progress);
    // Behind a pipe the whole plan can take minutes, and a constant shows in a few keys.
    let abridged = (!plan.request.loads_only && is_constant(candidate.generator.as_ref())?)
        .then(|| plan.abridged())
        .transpose()?;
    if let Some(Ok((mut results, timing))) = abridged.as_ref().map(run)
        && results.generators[0].verdict == Verdict::Fail
    {
        results
            .notes
            .push("The output is constant, so only a small part of the plan was run.".into());
        return Ok((results, timing));
    }
    run(plan)
}

fn run(
    plan: &Plan,
    candidates: &[Candidate],
    with_sequence: bool,
    yardstick: Option<&dyn Generator>,
    progress: Progress<'_>,
) -> Result<(Results, Option<Timing>), Error> {
    let steps = candidates.len() + 2;
    progress(0, steps, "the ideal control");
    let baseline = Baseline::new(plan)?;
    let (mut generators, mut timed, mut left_out) = (Vec::new(), Vec::new(), Vec::new());
    for (done, candidate) in candidates.iter().enumerate() {
        let info = candidate.generator.info();
        progress(done + 1, steps, &info.name);
        let assessed = match baseline.excludes(info) {
            Some(reason) => Err(Error::NothingApplies { generator: info.name.clone(), reason }),
            None => assess(&baseline, candidate, with_sequence),
        };
        match assessed {
            Err(Error::NothingApplies { reason, .. }) => {
                left_out.push((info.name.as_str(), reason))
            }
            assessed => {
                generators.push(assessed?);
                timed.push(candidate.generator.as_ref());
            }
        }
    }
    if let (Some((name, reason)), true) = (left_out.first(), generators.is_empty()) {
        return Err(Error::NothingApplies {
            generator: (*name).to_owned(),
            reason: reason.clone(),
        });
    }

    progress(steps - 1, steps, "timing lookups");
    timed.extend(yardstick);
    let mut speeds = timing::time(&baseline, &timed).into_iter();
    generators.iter_mut().zip(&mut speeds).for_each(|(generator, speed)| generator.speed = speed);
    rank(&mut generators);

    let (cells, mut notes) = (plan.cells(), baseline.notes());
    notes.extend(unplaced_without_fault(&cells, &generators));
    left_out.sort_by(|one, other| one.1.cmp(&other.1));
    for alike in left_out.chunk_by(|one, other| one.1 == other.1) {
        let names: Vec<&str> = alike.iter().map(|(name, _)| *name).collect();
        notes.push(format!("Not applicable ({}): {}", alike[0].1, names.join(", ")));
    }
    let basis = generators.first().and_then(|first| Some(first.speed.as_ref()?.basis()));
    let yardstick = speeds.next().flatten().zip(basis).map(|(speed, basis)| speed.on(basis));
    let results = Results {
        format_version: FORMAT_VERSION,
        version: env!("CARGO_PKG_VERSION").to_owned(),
        command: String::new(),
        options: RunOptions {
            preset: plan.request.preset,
            draw: plan.draw,
            stream_keys: plan.stream_keys,
            tolerance: plan.tolerance,
            hash_seed: candidates.iter().find_map(|each| each.generator.info().hash_seed),
        },
        machine: this_machine(),
        notes,
        setup: None,
        cells,
        generators,
    };
    Ok((results, yardstick))
}

/// Copies that a strategy leaves without a device under any generator, which no verdict shows.
fn unplaced_without_fault(cells: &[Cell], generators: &[GeneratorResult]) -> Option<String> {
    let outcomes = generators.iter().flat_map(|generator| generator.cells.iter().zip(cells));
    let sound = outcomes.filter_map(|(outcome, cell)| {
        let result = outcome.measured().filter(|result| result.verdict != Verdict::Fail)?;
        Some((cell, cell.key_count, result.unplaced))
    });
    Some(unplaced_note(sound)? + ", which is not held against the generator.")
}

fn this_machine() -> Machine {
    let described = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = described.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    Machine {
        processor: model.map_or("unknown processor", |(_, name)| name.trim()).to_owned(),
        architecture: std::env::consts::ARCH.to_owned(),
        system: std::env::consts::OS.to_owned(),
        cores: std::thread::available_parallelism().map_or(1, usize::from),
    }
}
