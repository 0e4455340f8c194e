//! The faults of a set-up that the verdict does not cover, in a user's terms.

use prngbench_generators::Key;
use prngbench_suites::figures::{grouped, percent};

use super::heavy::Lump;
use super::survey::Survey;
use crate::Error;
use crate::key_text::shown;
use crate::plan::{KeyChoice, Request};
use crate::results::{Cause, Finding, Flaw, Measure, Movement, Verdict};

/// How many heavy keys are named, and how light the last may be beside the first.
const NAMED: usize = 3;
const LIGHTEST_NAMED: f64 = 0.1;

type Words = (Flaw, &'static str, String, &'static str);

/// One finding for each cause of the overload, and one if a change moves too much. Where the
/// verdict blames the generator, it has a finding of its own.
pub(super) fn of(survey: &Survey<'_>) -> Result<Vec<Finding>, Error> {
    let mut findings = Vec::new();
    for (cause, _) in survey.causes() {
        let words = match cause {
            Cause::Generator if survey.at_fault => continue,
            Cause::Generator => heavy_keys_together(survey)?,
            Cause::Keys => heavy_keys(survey)?,
            Cause::Strategy => uneven_layout(survey),
            Cause::Chance => few_keys(survey),
        };
        findings.push(finding(survey, cause, words));
    }
    let wasteful = survey.wasteful_change().map(many_moves);
    findings.extend(wasteful.map(|words| finding(survey, Cause::Strategy, words)));
    Ok(findings)
}

fn finding(survey: &Survey<'_>, cause: Cause, (flaw, brief, text, advice): Words) -> Finding {
    let text = format!("{}: {text}", survey.counted.cell.arrangement());
    let (brief, advice, command) = (brief.into(), advice.into(), survey.command());
    Finding { verdict: Verdict::Pass, flaw, cause, brief, text, advice, cell: None, command }
}

/// The key at `position` among those that the verdict sees, or what it shares with its group.
pub(super) fn lump_name(request: &Request, position: usize) -> String {
    let KeyChoice::Own(keys) = &request.keys else { unreachable!("built-in keys weigh the same") };
    let key = keys.own_keys().expect("they are the user's").get(position);
    let (Some(ties), Key::Bytes(bytes)) = (&request.traffic.ties, key) else {
        return format!("key {}", shown(key));
    };
    let members = ties.group_of.iter().filter(|&&group| group as usize == position).count() as u64;
    let (mut part, name) = (Vec::new(), ties.grouping.name);
    (ties.grouping.part)(bytes, &mut part);
    match (members, ties.grouping.untie) {
        (1, _) => format!("key {}", shown(key)),
        (_, None) => format!("key {} (written in {} ways)", shown(key), grouped(members)),
        (_, Some(_)) => format!("{name} {} ({} keys)", shown(Key::Bytes(&part)), grouped(members)),
    }
}

fn overload(survey: &Survey<'_>) -> String {
    let (device, name) = (survey.device(), survey.arrangement().bin_name(survey.fullest));
    format!("{device} {name} holds {:.2} times its share", survey.max())
}

fn culprits(survey: &Survey<'_>) -> Result<String, Error> {
    let mut lumps = survey.culprits(NAMED)?;
    let first = lumps.first().map_or(0.0, |lump| lump.amount);
    lumps.retain(|lump| lump.amount >= LIGHTEST_NAMED * first);
    let noun = survey.request.traffic.measure.noun();
    let named = |(at, lump): (usize, &Lump)| {
        let (name, part) =
            (lump_name(&survey.request, lump.position), percent(lump.amount / survey.total));
        if at == 0 {
            format!(": {name} has {part} of the {noun}")
        } else {
            format!(", {name} {part}")
        }
    };
    Ok(lumps.iter().enumerate().map(named).collect())
}

fn heavy_keys(survey: &Survey<'_>) -> Result<Words, Error> {
    let traffic = &survey.request.traffic;
    let mut text = format!(
        "{}{}. An ideal hash gives about {:.2}, so another hash is no cure.",
        overload(survey),
        culprits(survey)?,
        survey.ideal.typical
    );
    match traffic.measure {
        Measure::Keys => {}
        _ if traffic.ties.is_some() => {}
        _ => {
            text +=
                &format!(" With each key counted once, the load is {:.2}.", survey.counted.load.max)
        }
    }
    Ok(match traffic.ties.as_ref().and_then(|ties| ties.grouping.untie) {
        Some(_) => (Flaw::HeavyKeys, "keys kept together", text, "Keep fewer keys together."),
        None => (Flaw::HeavyKeys, "heavy keys", text, "Split each heavy key into several."),
    })
}

fn heavy_keys_together(survey: &Survey<'_>) -> Result<Words, Error> {
    let text = format!(
        "{}{}. The heavy keys fall together: none of 1,000 ideal hashes gave more than {:.2}. The \
         verdict counts each key once, and does not see this.",
        overload(survey),
        culprits(survey)?,
        survey.ideal.highest.unwrap_or(survey.ideal.limit)
    );
    Ok((Flaw::HeavyKeys, "heavy keys fall together", text, "Use a hash that mixes well."))
}

fn uneven_layout(survey: &Survey<'_>) -> Words {
    let (arrangement, facts, device) =
        (survey.arrangement(), &survey.counted.layout, survey.device());
    let (parts, devices) = (arrangement.parts(), arrangement.last_cluster().live_count());
    let weights = || arrangement.last_cluster().devices().iter().map(|device| device.weight);
    let is_unequal = weights().any(|weight| weight > 0.0 && weight < weights().fold(0.0, f64::max));
    let (how, advice) = if parts > 1 {
        let reached = |loads: &[f64]| loads.iter().filter(|&&load| load > 0.0).count();
        let most = survey.loads.chunks(parts).map(reached).max().unwrap_or(0);
        (
            format!(
                "both levels read the same numbers, and a device's keys reach at most {} of its {} parts",
                grouped(most as u64),
                grouped(parts as u64)
            ),
            "Both levels read the same numbers: hash the key with another seed for the second.",
        )
    } else if let Some(&slots) = facts.get("slots") {
        let (own, fair) =
            (survey.counted.shares[survey.fullest], arrangement.fair_shares()[survey.fullest]);
        (
            format!(
                "the {} slots fall unevenly, and it has the range of {:.0} where {:.1} would be fair",
                grouped(slots as u64),
                own * slots,
                fair * slots
            ),
            "More slots even it out.",
        )
    } else if arrangement.scenario.replicas > 1 && is_unequal {
        (
            "a replica is drawn again until it finds a new device, which favours the small ones"
                .into(),
            "Replicas stay fair under redundant-share.",
        )
    } else if let Some(&points) = facts.get("points") {
        let each = grouped((points / devices as f64).round() as u64);
        (
            format!("with {each} points for each {device}, the arcs of the ring do not even out"),
            "More points for each device even it out.",
        )
    } else {
        (
            format!(
                "{} gives it {:.2} times its share of any keys",
                arrangement.strategy.name,
                survey.layout_load()
            ),
            "Another strategy, or other options for this one, would even it out.",
        )
    };
    let ideal = survey.counted.ideal.max;
    let text = format!("{}: {how}. An ideal hash gives about {ideal:.2}.", overload(survey));
    (Flaw::Uneven, "uneven with any hash", text, advice)
}

fn few_keys(survey: &Survey<'_>) -> Words {
    let (ideal, counted) = (survey.ideal, survey.counted);
    let doubt = if survey.max() > ideal.limit {
        " This is more, but too little to blame the hash on."
    } else {
        ""
    };
    let text = format!(
        "{}. With {} keys on {} {}s, an ideal hash gives about {:.2} by chance, and up to {:.2} in 99 cases of 100.{doubt}",
        overload(survey),
        grouped(counted.cell.key_count),
        grouped(counted.loads.len() as u64),
        survey.device(),
        ideal.typical,
        ideal.limit
    );
    (
        Flaw::Uneven,
        "too few keys to even out",
        text,
        "Another hash would only roll the dice again. More keys even it out.",
    )
}

fn many_moves(Movement { moved, minimum, .. }: Movement) -> Words {
    let (moved, minimum) = (percent(moved.into()), percent(minimum.into()));
    let text = format!(
        "the change moves {moved} of the keys, where {minimum} must move. An ideal hash moves as many."
    );
    (
        Flaw::ManyMoves,
        "a change moves too much",
        text,
        "Consistent hashing moves only the keys that must.",
    )
}
