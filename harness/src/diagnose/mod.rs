//! How even the user's own set-up really is, why, and what would help.
//!
//! The verdict counts each key once and asks only about the generator. Here keys have their weights,
//! and the overload of the fullest device is divided among its causes. `place` shows that, and
//! `check` also tries the changes that the operator could make.

mod causes;
mod changes;
mod experiments;
mod readings;
mod remedies;
mod survey;

pub use causes::{Grain, Reason};
pub use changes::{Change, Salting};
pub use readings::{Doubt, OtherReading};
pub use remedies::{Trial, Trials};
pub use survey::HeavyKey;

use self::survey::{NOTABLE, Survey};
use crate::Error;
use crate::describe::{CellSpec, Command, Subject};
pub use crate::evaluate::Ideal;
use crate::evaluate::{Loads, PlacedCell, compare, history};
use crate::judge::Judgement;
use crate::results::{Cause, History, SetupResult};

/// The loads of one cell, their causes, and the remedies that were tried.
#[derive(Clone)]
pub struct Diagnosis {
    /// What is under test.
    pub subject: Subject,
    /// The loads and their causes.
    pub explanation: Explanation,
    /// The same with repeated keys counted, if leaving them out hides heavy keys.
    pub with_repeats: Option<Explanation>,
    /// The loads under other readings of the keys.
    pub readings: Vec<OtherReading>,
    /// What was tried against the overload; `None` if nothing was to be tried.
    pub for_overload: Option<Trials>,
    /// Likewise against a change of the cluster that moves too much.
    pub for_movement: Option<Trials>,
}

/// The loads of a cell, and what is wrong with them apart from what the verdict finds.
#[derive(Clone)]
pub struct Explanation {
    /// The figures, without remedies and readings.
    pub setup: SetupResult,
    /// What ideal hashes give with the same keys.
    pub ideal: Ideal,
    /// The causes, largest first.
    pub reasons: Vec<Reason>,
    /// The command that shows them.
    pub command: Command,
}

impl Diagnosis {
    /// The changes that helped: first against the overload, then against the moves.
    pub fn remedies(&self) -> impl Iterator<Item = &Trial> {
        self.for_overload.iter().chain(&self.for_movement).flat_map(|trials| &trials.remedies)
    }

    /// Whether the user's limit is passed, under any reading of the keys that counts.
    pub fn exceeds_max_load(&self) -> bool {
        let setup = &self.explanation.setup;
        let others =
            self.readings.iter().filter(|each| each.doubt.is_gated()).map(|each| each.load);
        setup.is_above_limit(others.fold(setup.own_gated_load(), f32::max))
    }
}

impl Doubt {
    /// Whether `--max-load` applies to this reading. Blank lines are nearly always spacing.
    pub fn is_gated(self) -> bool {
        !matches!(self, Doubt::BlankLines(_))
    }
}

/// The causes of any overload in a cell with these `loads`. No remedies are tried.
pub(crate) fn diagnose(
    cell: &PlacedCell<'_>,
    loads: &Loads,
    has_finding: bool,
) -> Result<Diagnosis, Error> {
    let mut readings = Vec::new();
    readings::add(&cell.spec, &mut readings)?;
    Ok(explained(
        &Survey::new(cell, cell.spec.clone(), loads.clone(), has_finding, None)?,
        readings,
    )?
    .0)
}

/// The diagnosis, with remedies, of whichever cell that the user named has the fullest device.
pub(crate) fn diagnose_fullest(
    judgement: &Judgement<'_>,
    subject: &Subject,
) -> Result<Option<Diagnosis>, Error> {
    let placed = |index| Some((index, judgement.evaluation.placed(index, subject).ok()?));
    let cells: Vec<_> = named_cells(judgement).into_iter().filter_map(placed).collect();
    let survey = |at: usize, loads| {
        let ((index, cell), max_load) = (&cells[at], judgement.plan().request.max_load);
        Survey::new(cell, cell.spec.clone(), loads, judgement.blames_generator(*index), max_load)
    };
    let (mut fullest, mut readings) = (None::<(f64, usize, Loads)>, Vec::new());
    for (at, (_, cell)) in cells.iter().enumerate() {
        let loads = cell.loads()?;
        let is_drawn = cells.len() > 1 && cell.spec.has_random_tokens();
        let draws = is_drawn
            .then(|| survey(at, loads.clone()))
            .transpose()?
            .and_then(|survey| survey.draws);
        let load = draws.map_or(loads.max(), |draws| draws.high.into());
        if fullest.as_ref().is_none_or(|(most, ..)| load > *most) {
            fullest = Some((load, at, loads));
        }
        readings::add(&cell.spec, &mut readings)?;
    }
    let Some((_, at, loads)) = fullest else { return Ok(None) };
    let whole =
        Some(&judgement.plan().request.scenario.history).filter(|all| all.steps().len() > 1);
    let survey = Survey { whole_history: whole.cloned(), ..survey(at, loads)? };
    let (mut diagnosis, causes) = explained(&survey, readings)?;
    if let Some(whole) = whole {
        let steps = history::steps(&survey.cell.with(|cell| cell.scenario.history = whole.clone()));
        diagnosis.explanation.setup.steps = Error::unless_refused(steps)?.unwrap_or_default();
    }
    // A partition function knows only this cluster and these keys.
    // Tiers are uneven on purpose, and a change that evens them out is no remedy.
    if !subject.is_function() && !survey.cell.follows_reads() {
        let (cell, setup) = (&survey.cell, &mut diagnosis.explanation.setup);
        if !cell.scenario.changes() && cell.scenario.second_level == 0 {
            setup.movement =
                remedies::movement(&cell.with(|cell| cell.scenario.history = History::adding(1)))?;
        }
        // Chance is no fault in a sample, unless the user has set a limit.
        if setup.exceeds_max_load()
            || causes.iter().any(|each| each.0 != Cause::Chance || survey.has_few_keys())
        {
            diagnosis.for_overload = Some(remedies::for_overload(&survey, &causes)?);
        }
        diagnosis.for_movement = remedies::for_movement(&survey)?;
    }
    Ok(Some(diagnosis))
}

/// Every cell, if the user chose the keys. Otherwise each row's worst for the generator, or else its first.
fn named_cells(judgement: &Judgement<'_>) -> Vec<usize> {
    let plan = judgement.plan();
    if !plan.request.leaves_keys_open() {
        return plan.indices().collect();
    }
    let harm = |cell: usize| {
        let outcome = judgement.outcome(cell);
        let harm = outcome
            .measured()
            .map(|result| if result.uneven { result.load.max / result.ideal.max } else { 0.0 });
        (judgement.evaluation.cells[cell].is_ok(), harm.map(f32::to_bits), std::cmp::Reverse(cell))
    };
    let worst = |row| {
        plan.indices()
            .filter(|&cell| plan.positions[cell].row == row)
            .max_by_key(|&cell| harm(cell))
    };
    (0..plan.rows.len()).filter_map(worst).collect()
}

/// Each cause with its part of the overload, largest first.
type Causes = Vec<(Cause, f64)>;

fn explained(
    survey: &Survey<'_>,
    mut readings: Vec<OtherReading>,
) -> Result<(Diagnosis, Causes), Error> {
    let ((mut explanation, causes), load) = (explain(survey)?, survey.loads.max());
    // Loads are shown to two decimals.
    readings.retain(|each| each.doubt.is_gated() || f64::from(each.load) > load + 0.01);
    let mut with_repeats = None;
    if let Some(keys) = survey.cell.keys.with_repeats() {
        let cell = CellSpec { keys, ..survey.cell.clone() };
        let loads = compare(&cell, &[])?.0;
        if loads.max() > load.max(1.0) * (1.0 + NOTABLE)
            || (load..loads.max()).contains(&survey.max_load.unwrap_or(0.0))
        {
            let (mut hidden, _) = explain(&Survey::new(
                survey.counted,
                cell,
                loads,
                survey.has_finding,
                survey.max_load,
            )?)?;
            hidden
                .reasons
                .retain(|reason| matches!(reason, Reason::HeavyKeys { .. } | Reason::Generator(_)));
            explanation.setup.load_with_repeats = Some(hidden.setup.load.max);
            with_repeats = Some(hidden);
        }
    }
    let subject = survey.cell.subject.clone();
    Ok((
        Diagnosis {
            subject,
            explanation,
            with_repeats,
            readings,
            for_overload: None,
            for_movement: None,
        },
        causes,
    ))
}

fn explain(survey: &Survey<'_>) -> Result<(Explanation, Causes), Error> {
    let heavy = survey.heavy_keys()?;
    let mut setup = survey.result(&heavy);
    let is_notable = survey.load() > 1.0 + NOTABLE || setup.exceeds_max_load();
    let parts = if is_notable { causes::find(survey, &heavy)? } else { Vec::new() };
    let causes: Causes = parts.iter().map(|(reason, part)| (reason.cause(), *part)).collect();
    setup.cause = causes.first().map(|&(cause, _)| cause);
    let is_told = |reason: &Reason| match reason {
        Reason::Generator(_) => !survey.has_finding,
        // How few built-in keys were placed says nothing about the user's system.
        Reason::FewKeys => survey.cell.keys.origin.is_some() || setup.exceeds_max_load(),
        _ => true,
    };
    let reasons = parts.into_iter().map(|(reason, _)| reason).filter(is_told);
    let reasons = reasons.chain(survey.wasteful_change().map(Reason::ManyMoves)).collect();
    Ok((
        Explanation { setup, ideal: survey.ideal.clone(), reasons, command: survey.cell.command() },
        causes,
    ))
}
