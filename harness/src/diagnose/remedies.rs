//! Trying changes on the user's keys, and choosing among them.

use prngbench_placement::{Effort, Lever};

use super::changes::{self, Change, Proposal};
use super::experiments::{IdealLayouts, real_draws};
use super::survey::{Survey, device_loads, is_wasteful};
use crate::Error;
use crate::describe::{CellSpec, Command};
use crate::evaluate::{Baseline, Loads, Work, compare, evaluate, history, work};
use crate::judge::Judgement;
use crate::plan::Plan;
use crate::results::{Cause, Draws, Movement, Remedy};

/// A change helps if it removes this part of the overload, and this part of what the generator
/// adds to it. Less than that may well be luck.
const OF_OVERLOAD: f64 = 1.0 / 3.0;
const OF_GENERATOR: f64 = 0.75;
/// Loads within this factor are as good as each other.
const AS_GOOD: f64 = 1.02;
const MOST_REMEDIES: usize = 3;
/// Changes are tried while they take no more than this many rough nanoseconds and bytes together.
const MOST_WORK: f64 = 6e9;
const MOST_BYTES: f64 = 2.5e8;

/// A change that was tried on the user's keys.
#[derive(Clone, Debug)]
pub struct Trial {
    /// The change.
    pub change: Change,
    /// The system's own account of it, if it has one.
    pub lever: Option<Lever>,
    /// What it gave. Its text, cost and command come from the other fields.
    pub result: Remedy,
    /// The command that shows it; `None` where the user's files have to change first.
    pub command: Option<Command>,
}

/// What came of trying.
#[derive(Clone, Debug, Default)]
pub struct Trials {
    /// The best of the changes that helped, best first.
    pub remedies: Vec<Trial>,
    /// Of each kind of change that did not help, the one that came nearest.
    pub no_help: Vec<Trial>,
}

/// A proposal whose keys were placed.
struct Tried {
    proposal: Proposal,
    /// The proposal's cell, at the step whose loads these are.
    placed: CellSpec,
    loads: Loads,
    /// The load on the half of the keys that chooses among changes, and on the other half.
    halves: Option<[f32; 2]>,
    draws: Option<Draws>,
    movement: Option<Movement>,
}

/// What the choice among changes rests on.
#[derive(Clone, Copy)]
struct Merit {
    kind: &'static str,
    /// The load that is compared.
    load: f64,
    /// Whether it may be chosen at all, and whether it helps with all the keys.
    is_fair: bool,
    helps: bool,
    /// Whether the earlier of two changes of its kind is the smaller.
    is_graded: bool,
    effort: Effort,
    moved: f32,
}

/// Whether nothing is found against the generator of a cell.
pub(super) fn passes(cell: &CellSpec) -> bool {
    let judge = || {
        let plan = Plan::for_cell(cell)?;
        let baseline = Baseline::new(&plan)?;
        let evaluation = evaluate(&baseline, cell.subject.generator())?;
        let findings = Judgement::new(&evaluation, plan.indices()).findings(&cell.subject)?;
        Ok::<_, Error>(findings.is_empty() && evaluation.cells.iter().all(Result::is_ok))
    };
    judge().unwrap_or(false)
}

/// What adding or removing the devices of `cell` moves; `None` if its strategy has no rule for it.
pub(super) fn movement(cell: &CellSpec) -> Result<Option<Movement>, Error> {
    if Plan::for_cell(cell).is_err() {
        return Ok(None);
    }
    let compared = Error::unless_refused(compare(&cell.after(0), &[cell]))?;
    Ok(compared.and_then(|(_, mut after)| Some(after.pop()??.movement())))
}

/// The remedies for an overload of these `causes`, each of which comes with its part of it.
pub(super) fn for_overload(survey: &Survey<'_>, causes: &[(Cause, f64)]) -> Result<Trials, Error> {
    let kinds: Vec<Cause> = causes.iter().map(|&(cause, _)| cause).collect();
    let tried = try_all(survey, changes::against_overload(survey, &kinds))?;
    let (now, devices) = (survey.load(), survey.loads.devices as f64);
    // With no more keys than devices, the best is a device for each key. More devices then raise
    // the ratio to a share, so loads are compared by what the fullest device holds.
    let keys = survey.cell.keys.set.count() as f64;
    let (can_part, best) = (keys <= devices, (devices / keys).max(1.0));
    let of_generator =
        causes.iter().find(|each| each.0 == Cause::Generator).map_or(0.0, |each| each.1);
    let gain = (OF_OVERLOAD * (now - best)).max(OF_GENERATOR * of_generator).max(1e-3);
    let limit = survey.max_load.filter(|_| !can_part);
    let merit = |tried: &Tried| {
        let (load, shrinking) = (tried.load(), devices / tried.loads.devices as f64);
        let scale = if can_part { shrinking } else { 1.0 };
        let is_under_limit =
            limit.is_some_and(|limit| tried.gated_load() <= limit && now * AS_GOOD > limit);
        // With fewer devices each share is larger, which flatters the ratio. A heavy key's device
        // has to hold less than before, and otherwise the fullest must at least hold no more.
        let most_held =
            if kinds.first() == Some(&Cause::Keys) { now - gain } else { now * AS_GOOD };
        let is_fair = shrinking <= 1.0 || load * shrinking <= most_held;
        let helps = is_fair && (load * scale <= now - gain || (is_under_limit && load < now));
        Merit { load: tried.choosing_load() * scale, is_fair, ..tried.merit(helps) }
    };
    chosen(&tried, tried.iter().map(merit).collect(), survey.goal().max(best * AS_GOOD))
}

/// The remedies for the user's change of the cluster, if it moves too much.
pub(super) fn for_movement(survey: &Survey<'_>) -> Result<Option<Trials>, Error> {
    let Some(now) = survey.wasteful_change() else { return Ok(None) };
    let mut tried = try_all(survey, changes::against_movement(survey))?;
    for each in &mut tried {
        (each.movement, each.halves) = (movement(&each.proposal.cell)?, None);
    }
    let most = (survey.load() * AS_GOOD).max(survey.goal()).max(survey.ideal.limit());
    let merit = |tried: &Tried| {
        let moves_less =
            tried.movement.is_some_and(|then| !is_wasteful(then) && then.moved < now.moved);
        let helps = moves_less && tried.load() <= most;
        Merit { is_fair: helps, ..tried.merit(helps) }
    };
    chosen(&tried, tried.iter().map(merit).collect(), most).map(Some)
}

/// Keeps the proposals that a run would accept, as far as the budget of work goes.
fn affordable(proposals: &mut Vec<Proposal>) {
    let (mut spent, mut bytes) = (0.0, 0.0);
    proposals.retain(|Proposal { cell, .. }| {
        if cell.keys.rewrite.is_some() {
            return true;
        }
        let Ok(plan) = Plan::for_cell(cell) else { return false };
        let (arrangement, Work { to_lay_out, to_look_up }) =
            (plan.arrangement(0), work(plan.arrangement(0)));
        let then_spent = spent + to_lay_out + cell.keys.set.count() as f64 * to_look_up;
        let then_bytes = bytes + arrangement.cost().bytes + 200.0 * arrangement.bins() as f64;
        // The first is the most promising, and is tried at any cost.
        let fits = spent == 0.0 || (then_spent <= MOST_WORK && then_bytes <= MOST_BYTES);
        if fits {
            (spent, bytes) = (then_spent, then_bytes);
        }
        fits
    });
}

/// What each proposal gives, unless it is refused or would take too long. Moves are counted from
/// where the keys are today. In a history of several steps, a change has to serve at all of them.
fn try_all(survey: &Survey<'_>, mut proposals: Vec<Proposal>) -> Result<Vec<Tried>, Error> {
    if let Some(whole) = &survey.whole_history {
        proposals.retain(|each| each.cell.scenario.history == survey.cell.scenario.history);
        proposals.iter_mut().for_each(|each| each.cell.scenario.history = whole.clone());
    }
    affordable(&mut proposals);
    if proposals.is_empty() {
        return Ok(Vec::new());
    }
    let cells: Vec<&CellSpec> = proposals.iter().map(|proposal| &proposal.cell).collect();
    let (today, mut tried) = (survey.cell.after(0), Vec::new());
    let all = if survey.whole_history.is_some() {
        history::fullest_steps(&today, &cells)?
    } else {
        let placed = cells.iter().zip(compare(&today, &cells)?.1);
        placed.map(|(&cell, loads)| Some((cell.clone(), loads?))).collect()
    };
    for (proposal, placed) in proposals.into_iter().zip(all) {
        let Some((cell, loads)) = placed else { continue };
        let draws = match cell.has_random_tokens() && !proposal.change.is_of_keys() {
            true if survey.doubts_generator() => Some(real_draws(&cell)?),
            true => {
                IdealLayouts::of(&cell).and_then(|all| Ok(all.draws(&all.with(&survey.groups)?)))?
            }
            false => None,
        };
        let halves = loads.halves().filter(|_| draws.is_none() && !survey.has_few_keys());
        tried.push(Tried { proposal, placed: cell, loads, halves, draws, movement: None });
    }
    Ok(tried)
}

impl Tried {
    fn load(&self) -> f64 {
        self.draws.map_or(self.loads.max(), |draws| draws.median.into())
    }

    fn gated_load(&self) -> f64 {
        self.draws.map_or(self.loads.max(), |draws| draws.high.into())
    }

    fn choosing_load(&self) -> f64 {
        self.halves.map_or(self.load(), |[choosing, _]| choosing.into())
    }

    fn merit(&self, helps: bool) -> Merit {
        let (Proposal { change, lever, .. }, load) = (&self.proposal, self.choosing_load());
        let effort = lever.map_or(Effort::Migration, |lever| lever.effort);
        Merit {
            kind: change.kind(),
            load,
            is_fair: true,
            helps,
            is_graded: !matches!(change, Change::Rekey { .. }),
            effort,
            moved: self.loads.moved_load(),
        }
    }

    fn trial(&self) -> Result<Trial, Error> {
        let (Tried { loads, halves, draws, movement, .. }, Proposal { change, cell, lever }) =
            (self, &self.proposal);
        let result = Remedy {
            kind: change.kind().to_owned(),
            text: String::new(),
            devices: loads.devices,
            load: loads.evenness().max,
            moved: loads.movement().moved,
            moved_load: cell.keys.amounts().differ().then(|| loads.moved_load()),
            movement: *movement,
            command: None,
            cost: None,
            held_out_load: halves.map(|[_, held_out]| held_out),
            draws: *draws,
            device_loads: device_loads(loads, &self.placed.arrangement()?, |_| (None, 0.0)),
        };
        Ok(Trial { change: change.clone(), lever: *lever, result, command: cell.command_if_any() })
    }
}

fn chosen(tried: &[Tried], merits: Vec<Merit>, goal: f64) -> Result<Trials, Error> {
    let (remedies, no_help) = choose(&merits, goal);
    let trials = |indices: Vec<usize>| {
        indices.into_iter().map(|at| tried[at].trial()).collect::<Result<Vec<_>, _>>()
    };
    let mut trials = Trials { remedies: trials(remedies)?, no_help: trials(no_help)? };
    // Only the best is charted.
    trials
        .remedies
        .iter_mut()
        .skip(1)
        .chain(&mut trials.no_help)
        .for_each(|each| each.result.device_loads.clear());
    Ok(trials)
}

/// The indices of the remedies, best first, and of the best of each kind that has none. Of each kind,
/// the first change is taken that reaches `goal` or is as good as any. Room that is left goes to
/// smaller changes that help less.
fn choose(merits: &[Merit], goal: f64) -> (Vec<usize>, Vec<usize>) {
    let (mut remedies, mut spare, mut no_help) = (Vec::new(), Vec::new(), Vec::new());
    let all: Vec<usize> = (0..merits.len()).collect();
    for alike in all.chunk_by(|&one, &other| merits[one].kind == merits[other].kind) {
        let mut fair: Vec<usize> = alike.iter().copied().filter(|&at| merits[at].is_fair).collect();
        if fair.is_empty() {
            fair = alike.to_vec();
        }
        let best = fair
            .iter()
            .copied()
            .min_by(|&one, &other| merits[one].load.total_cmp(&merits[other].load));
        let Some(best) = best else { continue };
        let good = goal.max(merits[best].load * AS_GOOD);
        let taken = fair.iter().copied().find(|&at| merits[at].helps && merits[at].load <= good);
        match taken {
            Some(taken) => remedies.push(taken),
            None => no_help.push(best),
        }
        spare.extend(fair.into_iter().find(|&at| {
            taken.is_some_and(|taken| at < taken) && merits[at].helps && merits[at].is_graded
        }));
    }
    let rank = |&at: &usize| (merits[at].load.max(goal), merits[at].effort, merits[at].moved);
    for indices in [&mut remedies, &mut spare] {
        indices
            .sort_by(|one, other| rank(one).partial_cmp(&rank(other)).expect("loads are finite"));
    }
    (remedies.into_iter().chain(spare).take(MOST_REMEDIES).collect(), no_help)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn merit(kind: &'static str, load: f64, helps: bool) -> Merit {
        Merit {
            kind,
            load,
            is_fair: true,
            helps,
            is_graded: true,
            effort: Effort::Online,
            moved: 0.5,
        }
    }

    #[test]
    fn the_smallest_change_that_reaches_the_goal_is_taken_and_a_smaller_one_follows() {
        let merits = [1.4, 1.15, 1.04, 1.01].map(|load| merit("slots", load, load < 1.2));
        assert_eq!(choose(&merits, 1.05), (vec![2, 1], vec![]));
    }

    #[test]
    fn a_kind_that_does_not_help_is_shown_once_by_its_best() {
        let merits =
            [merit("devices", 1.9, false), merit("devices", 1.7, false), merit("salt", 1.1, true)];
        assert_eq!(choose(&merits, 1.05), (vec![2], vec![1]));
    }

    #[test]
    fn of_changes_that_reach_the_goal_the_easiest_is_first() {
        let hard = Merit { effort: Effort::Rebuild, moved: 0.1, ..merit("tokens", 1.0, true) };
        assert_eq!(choose(&[hard, merit("balance", 1.04, true)], 1.05).0, [1, 0]);
    }

    #[test]
    fn a_ratio_that_fewer_devices_flatter_does_not_set_the_bar() {
        let fewer = Merit { is_fair: false, ..merit("devices", 1.1, false) };
        assert_eq!(choose(&[fewer, merit("devices", 1.3, true)], 1.05), (vec![1], vec![]));
    }
}
