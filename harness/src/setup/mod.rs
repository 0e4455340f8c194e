//! The first answer: how even the user's own set-up really is, why, and what would help.
//!
//! The verdict counts each key once and asks only about the generator. Here keys have their weights,
//! and the overload of the fullest device is divided among its causes. `place` shows that, and
//! `check` also tries the changes that the operator could make.

mod changes;
mod findings;
mod heavy;
mod placer;
mod rekeying;
mod remedies;
mod survey;

use prngbench_placement::find as find_strategy;
use prngbench_suites::figures::percent;

use self::remedies::Tried;
use self::survey::Survey;
use crate::Error;
use crate::place::{self, Detail, Placing};
use crate::plan::{Candidate, DeviceChoice, KeyChoice, Plan, Request};
use crate::results::{Cause, Cell, Evenness, Finding, Flaw, Remedy, Results, SetupResult};

/// The first answer, with the findings that the verdict lacks.
#[derive(serde::Serialize)]
pub struct Answer {
    /// The loads and the remedies.
    pub setup: SetupResult,
    /// What is wrong, apart from what the verdict finds.
    pub findings: Vec<Finding>,
}

/// `request` with only the strategy, cluster and keys of `cell`.
fn narrowed(request: &Request, cell: &Cell) -> Result<Request, Error> {
    let mut request = request.clone();
    request.strategies.retain(|strategy| strategy.name == cell.strategy);
    if request.strategies.is_empty() {
        request.strategies.push(find_strategy(&cell.strategy)?);
    }
    if let DeviceChoice::Counts(counts) = &mut request.devices {
        *counts = vec![cell.devices];
    }
    if let KeyChoice::Shapes(shapes) = &mut request.keys {
        *shapes = vec![prngbench_inputs::key_sets::shape(&cell.keys)?];
        request.key_count = Some(cell.key_count);
    }
    Ok(request)
}

/// What a survey shows, before any remedy is tried.
fn shown(survey: &Survey<'_>) -> Result<Answer, Error> {
    let mut answer = Answer { setup: survey.result(), findings: findings::of(survey)? };
    // How few built-in keys were placed says nothing about the user's system.
    if !survey.plan.has_own_keys() && !answer.setup.exceeds_max_load() {
        answer.findings.retain(|finding| finding.cause != Cause::Chance);
    }
    if let Some(repeats) = survey.with_repeats()? {
        answer.setup.load_with_repeats = Some(repeats.load.max);
        let hidden =
            findings::of(&repeats)?.into_iter().filter(|found| found.flaw == Flaw::HeavyKeys);
        let reworded = |finding: Finding| Finding {
            text: finding.text.replacen(": ", ": with repeats counted, ", 1),
            advice: "If each line is a row or a request, give --count-repeats.".into(),
            ..finding
        };
        answer.findings.splice(0..0, hidden.map(reworded));
    }
    Ok(answer)
}

/// The same, with remedies. Each finding's advice is then the best that was tried.
fn advised(survey: &Survey<'_>) -> Result<Answer, Error> {
    let Answer { mut setup, mut findings } = shown(survey)?;
    // A plug-in that picks the device itself knows only this cluster and these keys.
    if survey.request.loads_only {
        return Ok(Answer { setup, findings });
    }
    let scenario = &survey.request.scenario;
    if !scenario.changes() && scenario.second_level == 0 {
        let mut grown = survey.request.clone();
        grown.scenario.add = 1;
        setup.movement = remedies::movement(&grown, survey.candidate)?;
    }
    let (causes, command) = (survey.causes(), survey.command());
    let mut advise = |tried: Tried, is_about: fn(Flaw) -> bool| {
        let about = |finding: &&mut Finding| is_about(finding.flaw) && finding.command == command;
        findings
            .iter_mut()
            .filter(about)
            .for_each(|finding| finding.advice = best_of(&tried.remedies));
        setup.remedies.extend(tried.remedies);
        setup.no_help.extend(tried.no_help);
    };
    if causes.iter().any(|&(cause, _)| cause != Cause::Chance) {
        advise(remedies::for_overload(survey, &causes)?, |flaw| flaw != Flaw::ManyMoves);
    }
    if let Some(movement) = survey.wasteful_change() {
        advise(remedies::for_movement(survey, movement)?, |flaw| flaw == Flaw::ManyMoves);
    }
    Ok(Answer { setup, findings })
}

fn best_of(remedies: &[Remedy]) -> String {
    let Some(best) = remedies.first() else {
        return "No change that this operator can make was found to help.".into();
    };
    format!(
        "{}: the load is then {:.2}, and {} of the keys move.",
        best.text,
        best.load,
        percent(best.moved.into())
    )
}

/// A system's operator cannot take the verdict's advice, which is about choosing a hash.
fn advise_operator(request: &Request, findings: &mut [Finding], instead: &str) {
    let Some(system) = request.system else { return };
    for finding in findings {
        finding.advice = match finding.cause {
            Cause::Generator => format!("The hash is built into {}. {instead}", system.name()),
            _ => continue,
        };
    }
}

/// Adds the first answer to the results of a check, if the user has described a set-up.
pub(crate) fn add_to(
    results: &mut Results,
    plan: &Plan,
    candidate: &Candidate,
) -> Result<(), Error> {
    let (request, generator) = (&plan.request, &mut results.generators[0]);
    if !request.is_set_up() {
        let instead =
            "Give --devices and --keys-file, and what its operator can change will be tried.";
        advise_operator(request, &mut generator.findings, instead);
        return Ok(());
    }
    // Of each strategy and cluster: the cell that is worst for the generator, or else its first.
    let mut cells: Vec<(&Cell, bool, f32)> = Vec::new();
    for (cell, outcome) in results.cells.iter().zip(&generator.cells) {
        let Some(result) = outcome.measured() else { continue };
        let at_fault = result.uneven;
        let harm = if at_fault { result.load.max / result.ideal.max } else { 0.0 };
        match cells
            .iter_mut()
            .find(|(other, ..)| (&other.strategy, other.devices) == (&cell.strategy, cell.devices))
        {
            Some(kept) if harm > kept.2 => *kept = (cell, at_fault, harm),
            Some(_) => {}
            None => cells.push((cell, at_fault, harm)),
        }
    }
    let cells: Vec<_> =
        cells.into_iter().map(|(cell, at_fault, _)| (cell.clone(), at_fault)).collect();
    let Some(Answer { setup, findings }) = fullest(request, candidate, &cells)? else {
        return Ok(());
    };
    let instead = match setup.cause {
        Some(Cause::Chance) | None => {
            "It does these loads no harm; check again when the keys or the devices change.".into()
        }
        Some(_) => best_of(&setup.remedies),
    };
    advise_operator(request, &mut generator.findings, &instead);
    if request.system.is_none()
        && setup.cause == Some(Cause::Generator)
        && !setup.remedies.is_empty()
    {
        let about_loads = generator.findings.iter_mut().filter(|found| found.flaw == Flaw::Uneven);
        about_loads.for_each(|finding| finding.advice.clone_from(&instead));
    }
    generator.findings.extend(findings);
    results.setup = Some(setup);
    Ok(())
}

/// The answer for whichever of `cells` has the fullest device.
fn fullest(
    request: &Request,
    candidate: &Candidate,
    cells: &[(Cell, bool)],
) -> Result<Option<Answer>, Error> {
    let mut worst: Option<(f64, Request, Detail, bool)> = None;
    for (cell, at_fault) in cells {
        let request = narrowed(request, cell)?;
        let detail = match place::untimed(request.clone(), candidate) {
            Err(Error::NothingApplies { .. }) => continue,
            detail => detail?,
        };
        let load = match cells {
            [_] => 0.0,
            _ => Survey::new(request.clone(), candidate, &detail, *at_fault)?.max(),
        };
        if worst.as_ref().is_none_or(|worst| load > worst.0) {
            worst = Some((load, request, detail, *at_fault));
        }
    }
    let Some((_, request, detail, at_fault)) = worst else { return Ok(None) };
    advised(&Survey::new(request, candidate, &detail, at_fault)?).map(Some)
}

/// The first answer alone, for a set-up in which the generator cannot be judged.
pub fn unjudged(plan: &Plan, candidate: &Candidate) -> Result<Option<Answer>, Error> {
    let cells = plan.rows.iter().filter(|_| plan.request.is_set_up());
    let cells: Vec<_> = cells.map(|row| (row.cell(&row.key_sets[0]), false)).collect();
    fullest(&plan.request, candidate, &cells)
}

/// Places the keys with each strategy of the request, at their weights, and gives the causes of any overload.
pub fn place(request: Request, candidate: &Candidate) -> Result<Vec<Placing>, Error> {
    let mut placings = place::place(request.clone(), candidate, true)?;
    for placing in &mut placings {
        let Placing::Measured(detail) = placing else { continue };
        let at_fault = detail.uneven;
        let survey = Survey::new(narrowed(&request, &detail.cell)?, candidate, detail, at_fault)?;
        let Answer { setup, mut findings } = shown(&survey)?;
        let Survey { loads, total, ideal, .. } = survey;
        let instead = "`prngbench check` with the same options tries what its operator can change.";
        advise_operator(&request, &mut detail.findings, instead);
        if request.system.is_some() {
            let open = findings.iter_mut().filter(|found| found.cause == Cause::Strategy);
            open.for_each(|finding| finding.advice = instead.into());
        }
        detail.findings.extend(findings);
        if request.traffic.is_weighted() {
            let scale = total / detail.cell.key_count as f64;
            detail.fair_loads.iter_mut().for_each(|fair| *fair *= scale);
            detail.unevenness.allow_for_weights(
                detail.load.spread.into(),
                [detail.ideal.spread.into(), ideal.spread],
            );
            let [min, max, spread] =
                [ideal.least, ideal.typical, ideal.spread].map(|figure| figure as f32);
            (detail.ideal, detail.ideal_limit) = (Evenness { min, max, spread }, ideal.limit);
            (detail.loads, detail.load, detail.cell) = (loads, setup.load, setup.cell.clone());
        }
        detail.setup = Some(setup);
    }
    Ok(placings)
}
