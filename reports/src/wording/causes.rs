//! The causes of a set-up's overload, in words.

use prngbench_harness::describe::Syntax;
use prngbench_harness::diagnose::{Diagnosis, Explanation, Grain, HeavyKey, Reason};
use prngbench_harness::results::{Finding, Flaw, Measure, Movement, SetupResult, Verdict};

use super::{ASK_CHECK, OF_FUNCTION, Tried, remedies};
use crate::figures::{count, counted, percent};

/// A finding for each cause. None of them bears on the verdict, and none advises what was not tried.
pub(super) fn findings(diagnosis: &Diagnosis, tried: Tried<'_>, syntax: Syntax) -> Vec<Finding> {
    let Diagnosis { subject, explanation, with_repeats, for_overload, for_movement, .. } =
        diagnosis;
    let finding = |explanation: &Explanation, reason: &Reason, counts_repeats: bool| {
        let (flaw, brief, text) = words(reason, explanation);
        let advice = match (if flaw == Flaw::ManyMoves { for_movement } else { for_overload }, reason) {
            _ if counts_repeats => "If each line is a row or a request, give --count-repeats.".into(),
            (_, Reason::Tiers(_)) => "This is what suora is for, so no change was tried. --thresholds sets the reads at which a key enters each tier.".into(),
            (Some(trials), _) => remedies::best(trials.remedies.first(), subject),
            (_, Reason::Generator(_)) if subject.is_function() => OF_FUNCTION.into(),
            _ if subject.is_function() => "A function answers only for these keys and devices, so no change was tried.".into(),
            _ if matches!(tried, Tried::Nothing) => ASK_CHECK.into(),
            _ if explanation.setup.max_load.is_some() => "If the file is a sample, take a larger one.".into(),
            _ => "If the file is a sample, take a larger one. If it has all your keys, give --max-load to have changes tried.".into(),
        };
        let reading = if counts_repeats { "with repeats counted, " } else { "" };
        let text = format!("{}: {reading}{text}", explanation.setup.cell.arrangement());
        let (cause, command) = (reason.cause(), explanation.command.written(syntax));
        Finding {
            verdict: Verdict::Pass,
            flaw,
            cause,
            brief: brief.into(),
            text,
            advice,
            cell: None,
            command,
        }
    };
    let hidden = with_repeats
        .iter()
        .flat_map(|each| each.reasons.iter().map(|reason| finding(each, reason, true)));
    hidden
        .chain(explanation.reasons.iter().map(|reason| finding(explanation, reason, false)))
        .collect()
}

/// A key, or a group of keys.
pub(super) fn name(HeavyKey { shown, group, members, .. }: &HeavyKey) -> String {
    match (shown, group) {
        (None, _) => "the empty key".into(),
        (Some(shown), Some(group)) => format!("{group} {shown} ({} keys)", count(*members)),
        (Some(shown), None) if *members > 1 => {
            format!("key {shown} (written in {} ways)", count(*members))
        }
        (Some(shown), None) => format!("key {shown}"),
    }
}

fn heaviest(keys: &[HeavyKey], setup: &SetupResult) -> String {
    let noun = |key: &HeavyKey| {
        if key.shown.is_none() && setup.measure == Measure::Keys {
            "rows"
        } else {
            setup.measure.noun()
        }
    };
    let named = |(at, key): (usize, &HeavyKey)| match at {
        0 => format!(": {} has {} of the {}", name(key), percent(key.part), noun(key)),
        _ => format!(", {} {}", name(key), percent(key.part)),
    };
    keys.iter().enumerate().map(named).collect()
}

/// The flaw, the brief and the text.
fn words(
    reason: &Reason,
    Explanation { setup, ideal, .. }: &Explanation,
) -> (Flaw, &'static str, String) {
    let (SetupResult { cell, device, fullest, ideal: typical, .. }, load) =
        (setup, f64::from(setup.draws.map_or(setup.load.max, |draws| draws.median)));
    let overload = match setup.draws {
        Some(draws) => {
            format!("the fullest {device} holds about {:.2} times its share", draws.median)
        }
        None => format!("{device} {fullest} holds {load:.2} times its share"),
    };
    let uneven = |brief, how: String| (Flaw::Uneven, brief, format!("{overload}{how}"));
    match reason {
        Reason::Generator(keys) => {
            let runs = count(ideal.runs() as u64);
            let rarity = match ideal.runs_reaching(load) {
                0 => format!("none of {runs} gave as much"),
                some => format!("only {some} of {runs} gave as much"),
            };
            let ideal = format!("An ideal hash gives about {typical:.2}, and {rarity}.");
            if keys.is_empty() {
                return uneven(
                    "rarely so uneven by chance",
                    format!(". {ideal} A verdict asks for stronger evidence."),
                );
            }
            let text = format!(
                "{overload}{}. The heavy keys fall together. {ideal} The verdict counts each key once, and does not see this.",
                heaviest(keys, setup)
            );
            (Flaw::HeavyKeys, "heavy keys fall together", text)
        }
        Reason::HeavyKeys { heaviest: keys, if_equal, is_unlucky } => {
            let luck = match is_unlucky {
                true => format!(
                    "; the rest is bad luck, which {} of {} ideal hashes also had",
                    count(ideal.runs_reaching(load) as u64),
                    count(ideal.runs() as u64)
                ),
                false => ", so another hash is no cure".into(),
            };
            let is_grouped = keys.first().is_some_and(|key| key.group.is_some());
            let (brief, change) = if is_grouped {
                ("keys kept together", "none were kept together")
            } else {
                ("heavy keys", "all weighed the same")
            };
            let text = format!(
                "{overload}{}. An ideal hash gives about {typical:.2}{luck}. If {change}, it would give {if_equal:.2}.",
                heaviest(keys, setup)
            );
            (Flaw::HeavyKeys, brief, text)
        }
        Reason::FewKeys => {
            let doubt = if load as f32 > ideal.limit() as f32 {
                " This is more, but too little to blame the hash on."
            } else {
                ""
            };
            let (keys, limit) = (counted(cell.key_count as usize, "key"), ideal.limit());
            uneven(
                "too few keys to even out",
                format!(
                    ". With only {keys}, an ideal hash gives about {typical:.2} by chance, and up to {limit:.2} in 99 cases of 100.{doubt}"
                ),
            )
        }
        Reason::SecondLevel { reached, without } => {
            let [reached, parts] =
                [*reached, cell.scenario.second_level].map(|parts| count(parts as u64));
            uneven(
                "both levels use one number",
                format!(
                    ": both levels read the same numbers, and a device's keys reach at most {reached} of its {parts} parts. The first level alone gives {without:.2}."
                ),
            )
        }
        Reason::Domains { lightest: (lightest, part), least, without } => {
            let floor = if *least > 1.005 {
                format!(
                    " Domain {lightest} has only {} of the weight, so no placement gives less than {least:.2}.",
                    percent(*part)
                )
            } else {
                String::new()
            };
            uneven(
                "uneven over failure domains",
                format!(
                    ", because replicas must lie in different failure domains. Without the domains, the layout gives {without:.2}.{floor}"
                ),
            )
        }
        Reason::LargeDevice(least) => uneven(
            "a device is too large",
            format!(
                ": no {device} holds more than one copy of a key, so the largest cannot be filled and the others take its part. No hash or placement gives less than {least:.2}."
            ),
        ),
        Reason::Replicas(without) => uneven(
            "replicas are spread unevenly",
            format!(
                ", because of how replicas are kept on different {device}s. With one replica, the layout gives {without:.2}."
            ),
        ),
        Reason::Layout(endless, grain) => {
            let grain = match *grain {
                Grain::Slots([slots, own, fair]) => format!(
                    " Of its {} slots, one {device} gets the keys of {own:.0} where {fair:.1} would be fair.",
                    count(slots as u64)
                ),
                Grain::Points(points) => {
                    format!(" The smallest {device} has {}.", counted(points as usize, "point"))
                }
                Grain::Other => String::new(),
            };
            uneven(
                "uneven with any hash",
                format!(
                    ". The layout is uneven: an ideal hash gives about {endless:.2} even with endless keys.{grain}"
                ),
            )
        }
        Reason::Tiers(even) => uneven(
            "tiers follow reads",
            format!(
                ". A share goes by capacity, but suora sends the keys that are read most to the fastest devices. Spread evenly within each tier, these reads would give {even:.2}. Keys differ in their reads, so an ideal hash gives about {typical:.2}."
            ),
        ),
        Reason::ManyMoves(Movement { moved, minimum, .. }) => {
            let (moved, minimum) = (percent((*moved).into()), percent((*minimum).into()));
            let change = match cell.scenario.history.steps().len() {
                ..=1 => "the change",
                _ => "going straight to the last step",
            };
            let text = format!(
                "{change} moves {moved} of the keys, where {minimum} must move. An ideal hash moves as many."
            );
            (Flaw::ManyMoves, "a change moves too much", text)
        }
    }
}
