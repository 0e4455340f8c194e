//! Trying changes on the user's keys, and choosing among them.

use prngbench_generators::{KeySource, find};
use prngbench_placement::{Error as PlacementError, Tokens};
use prngbench_suites::fairness::Arrangement;

use super::changes::{self, Change, unchanged};
use super::heavy::evenness;
use super::placer::{Placer, Tally};
use super::rekeying;
use super::survey::{Survey, is_wasteful};
use crate::plan::{Amounts, Candidate, Plan, Request};
use crate::results::{Cause, Movement, Remedy, RemedyKind, Verdict};
use crate::{Error, place};

/// Sound hashes to offer, in the order of the speed ranking. One is offered only once it has
/// passed on the user's keys. The last is for a ring whose tokens have 32 bits.
const HASHES: [&str; 4] = ["rapidhash", "xxh3", "siphash13", "murmur3_32"];
/// A change helps if it removes this part of the overload, and this part of what the generator
/// adds to it. Less than that may well be luck.
const OF_OVERLOAD: f64 = 1.0 / 3.0;
const OF_GENERATOR: f64 = 0.75;
/// Loads within this factor are as good as each other.
const AS_GOOD: f32 = 1.02;
const MOST_REMEDIES: usize = 3;
/// Changes are tried while they take no more than this many rough nanoseconds and bytes together.
const MOST_WORK: f64 = 6e9;
const MOST_BYTES: f64 = 2.5e8;
/// Rough nanoseconds for one number of a generator, and for laying out one point or device.
const NUMBER_WORK: f64 = 10.0;
const LAYOUT_WORK: f64 = 150.0;

/// What came of trying.
#[derive(Default)]
pub(super) struct Tried {
    pub remedies: Vec<Remedy>,
    pub no_help: Vec<Remedy>,
}

/// `None` where the set-up is one that its system or strategy refuses.
fn possible<T>(outcome: Result<T, Error>) -> Result<Option<T>, Error> {
    match outcome {
        Err(error @ (Error::Generator(_) | Error::Placement(PlacementError::Generator(_)))) => {
            Err(error)
        }
        outcome => Ok(outcome.ok()),
    }
}

fn plan_of(request: &Request) -> Result<Plan, Error> {
    place::plan(request.untied(), false)
}

/// What adding or removing the devices of `request` moves; `None` if its strategy has no rule for it.
pub(super) fn movement(
    request: &Request,
    candidate: &Candidate,
) -> Result<Option<Movement>, Error> {
    let measure = || {
        let (before, after) = (plan_of(&unchanged(request))?, plan_of(request)?);
        let after = Placer::new(&after, &*candidate.generator)?;
        let tallies =
            Placer::new(&before, &*candidate.generator)?.tallies(&[&after], Amounts::One)?;
        let share =
            |copies: f64| (copies / after.keys.count() as f64 / after.replicas() as f64) as f32;
        Ok(Movement {
            moved: share(tallies[1].moved_copies),
            moved_in_order: share(tallies[1].moved_in_order),
            minimum: after.arrangement().minimum_movement() as f32,
        })
    };
    possible(measure())
}

/// The remedies for an overload of these `causes`.
pub(super) fn for_overload(survey: &Survey<'_>, causes: &[(Cause, f64)]) -> Result<Tried, Error> {
    let part = |wanted| causes.iter().find(|(cause, _)| *cause == wanted).map(|&(_, part)| part);
    let mut changes = changes::partitioners(survey);
    if part(Cause::Strategy).or(part(Cause::Generator)).is_some() {
        changes.extend(changes::finer_layouts(survey));
    }
    changes.extend(changes::counts(survey));
    if part(Cause::Strategy).is_some() {
        changes.extend(changes::strategies(survey));
    }
    if part(Cause::Generator).is_some() {
        changes.splice(0..0, better_hash(survey)?);
    }
    let mut tried: Vec<Remedy> = run(survey, &changes)?.into_iter().flatten().collect();
    if part(Cause::Keys).is_some() {
        let placer = Placer::new(&survey.plan, &*survey.candidate.generator)?;
        let rekeyed = [rekeying::untied(survey, &placer)?, rekeying::salted(survey, &placer)?];
        let of = |(kind, text, tally)| remedy(survey, (kind, text), survey.arrangement(), &tally);
        tried.extend(rekeyed.into_iter().flatten().map(of));
    }

    let (now, devices) = (survey.max(), survey.arrangement().last_cluster().live_count() as f64);
    let gain =
        (OF_OVERLOAD * (now - 1.0)).max(OF_GENERATOR * part(Cause::Generator).unwrap_or(0.0));
    let enough =
        (now - gain).max(survey.request.max_load.filter(|&limit| limit < now).unwrap_or(0.0));
    let helps = |remedy: &Remedy| {
        // With fewer devices each share is larger, which flatters the ratio. A heavy key's device
        // has to hold less than before, and otherwise the fullest must at least hold no more.
        let held = f64::from(remedy.load) * (devices / remedy.devices as f64).max(1.0);
        let most = if causes[0].0 == Cause::Keys { enough } else { now * f64::from(AS_GOOD) };
        f64::from(remedy.load) <= enough && held <= most
    };
    Ok(choose(tried, helps, survey.goal() as f32))
}

/// The remedies for a change of the cluster that moves `now`, which is too much.
pub(super) fn for_movement(survey: &Survey<'_>, now: Movement) -> Result<Tried, Error> {
    let mut changes = changes::strategies(survey);
    changes.extend(changes::with_devices(survey, 2 * survey.request.sizes()[0]));
    let mut tried = Vec::new();
    for (change, remedy) in changes.iter().zip(run(survey, &changes)?) {
        if let Some(remedy) = remedy {
            tried.push(Remedy { movement: movement(&change.request, survey.candidate)?, ..remedy });
        }
    }
    let most =
        (survey.max() as f32 * AS_GOOD).max(survey.goal() as f32).max(survey.ideal.limit as f32);
    let helps = |remedy: &Remedy| {
        remedy.load <= most
            && remedy.movement.is_some_and(|then| !is_wasteful(then) && then.moved < now.moved)
    };
    Ok(choose(tried, helps, most))
}

/// The first of [`HASHES`] that passes in this set-up, where the hash is the user's to choose.
fn better_hash(survey: &Survey<'_>) -> Result<Option<Change>, Error> {
    for name in HASHES.into_iter().filter(|_| survey.request.system.is_none()) {
        let candidate = Candidate::built_in(find(name)?);
        let info = candidate.generator.info();
        let range = info.range_of(survey.plan.draw);
        let misfits =
            matches!(survey.request.options.tokens, Some(Tokens::Given(_, ring)) if ring != range);
        if misfits || info.name == survey.candidate.generator.info().name {
            continue;
        }
        let detail = possible(place::untimed(survey.request.clone(), &candidate))?;
        if detail
            .is_some_and(|detail| detail.verdict.is_none_or(|verdict| verdict == Verdict::Pass))
        {
            let change =
                Change::new(survey, RemedyKind::Hash, format!("Hash the keys with {name}"), |_| ());
            return Ok(Some(Change { candidate: Some(candidate), ..change }));
        }
    }
    Ok(None)
}

/// What each change gives; `None` for one that is refused, or would take too long.
fn run(survey: &Survey<'_>, changes: &[Change]) -> Result<Vec<Option<Remedy>>, Error> {
    let keys = survey.plan.groups[0].keys.count() as f64;
    let (mut work, mut bytes) = (0.0, 0.0);
    let mut plans = Vec::new();
    for change in changes {
        plans.push(possible(plan_of(&change.request))?.filter(|plan| {
            let (cost, bins) =
                (plan.rows[0].arrangement.cost(), plan.rows[0].arrangement.bins() as f64);
            let lookup = cost.steps + NUMBER_WORK * (cost.numbers + cost.scores);
            let more = (
                keys * lookup + LAYOUT_WORK * (cost.layout_numbers + bins),
                cost.bytes + 200.0 * bins,
            );
            // The first is the most promising, and is tried at any cost that a run accepts.
            let fits = work == 0.0 || (work + more.0 <= MOST_WORK && bytes + more.1 <= MOST_BYTES);
            if fits {
                (work, bytes) = (work + more.0, bytes + more.1);
            }
            fits
        }));
    }
    let mut placers = Vec::new();
    for (change, plan) in changes.iter().zip(&plans) {
        let generator = &*change.candidate.as_ref().unwrap_or(survey.candidate).generator;
        placers.push(
            plan.as_ref().map(|plan| possible(Placer::new(plan, generator))).transpose()?.flatten(),
        );
    }
    let others: Vec<&Placer<'_>> = placers.iter().flatten().collect();
    if others.is_empty() {
        return Ok(vec![None; changes.len()]);
    }
    let today = plan_of(&unchanged(&survey.request))?;
    let today = Placer::new(&today, &*survey.candidate.generator)?;
    let mut tallies = today.tallies(&others, survey.request.traffic.amounts())?.into_iter().skip(1);
    let outcome = |(change, placer): (&Change, &Option<Placer<'_>>)| {
        let (placer, candidate) =
            (placer.as_ref()?, change.candidate.as_ref().unwrap_or(survey.candidate));
        let command = placer.plan.place_command(&candidate.arguments, &placer.plan.cells()[0]);
        let tried = remedy(
            survey,
            (change.kind, change.text.clone()),
            placer.arrangement(),
            &tallies.next()?,
        );
        Some(Remedy { command: change.has_command.then_some(command), ..tried })
    };
    Ok(changes.iter().zip(&placers).map(outcome).collect())
}

fn remedy(
    survey: &Survey<'_>,
    (kind, text): (RemedyKind, String),
    arrangement: &Arrangement,
    tally: &Tally,
) -> Remedy {
    let (keys, replicas) =
        (survey.plan.groups[0].keys.count() as f64, arrangement.scenario.replicas as f64);
    let is_weighted = survey.request.traffic.amounts().differ();
    Remedy {
        kind,
        text,
        devices: arrangement.last_cluster().live_count(),
        load: evenness(&tally.loads, arrangement.fair_shares(), survey.total)[1] as f32,
        moved: (tally.moved_copies / keys / replicas) as f32,
        moved_load: is_weighted.then_some((tally.moved_load / survey.total / replicas) as f32),
        movement: None,
        command: None,
    }
}

/// Of each kind, the smallest change that reaches `goal` or is as good as any. Room that is left
/// goes to the smallest others that help.
fn choose(tried: Vec<Remedy>, helps: impl Fn(&Remedy) -> bool, goal: f32) -> Tried {
    let mut kinds: Vec<RemedyKind> = tried.iter().map(|remedy| remedy.kind).collect();
    kinds.dedup();
    let (mut chosen, mut spare) = (Tried::default(), Vec::new());
    for kind in kinds {
        let (mut good, bad): (Vec<Remedy>, Vec<Remedy>) =
            tried.iter().filter(|remedy| remedy.kind == kind).cloned().partition(&helps);
        let best = good.iter().map(|remedy| remedy.load).fold(f32::INFINITY, f32::min);
        match good.iter().position(|remedy| remedy.load <= goal.max(best * AS_GOOD)) {
            Some(at) => chosen.remedies.push(good.remove(at)),
            None => chosen
                .no_help
                .extend(bad.into_iter().min_by(|one, other| one.load.total_cmp(&other.load))),
        }
        spare.extend(good.into_iter().next());
    }
    let rank = |remedy: &Remedy| (remedy.load.max(goal), remedy.moved_load.unwrap_or(remedy.moved));
    let sort = |remedies: &mut Vec<Remedy>| {
        remedies
            .sort_by(|one, other| rank(one).partial_cmp(&rank(other)).expect("loads are finite"));
    };
    sort(&mut chosen.remedies);
    sort(&mut spare);
    chosen.remedies.extend(spare);
    chosen.remedies.truncate(MOST_REMEDIES);
    chosen
}
