//! The first answer in words, for the terminal and the page alike.

use prngbench_harness::results::{Cause, Finding, Movement, Remedy, SetupResult};

use crate::escape::shortened;
use crate::figures::{count, counted, percent};

const NAME_WIDTH: usize = 60;

/// A labelled paragraph, with the command that shows it.
pub struct Entry {
    /// Empty where it continues the entry above.
    pub label: String,
    pub text: String,
    pub command: Option<String>,
}

/// Whether a verdict of `pass` by itself would mislead.
pub fn is_overloaded(setup: &SetupResult) -> bool {
    setup.cause.is_some_and(|cause| cause != Cause::Chance)
        || setup.load_with_repeats.is_some()
        || setup.exceeds_max_load()
}

/// How full the fullest device is, with what would be missed by reading no further.
pub fn headline(setup: &SetupResult) -> String {
    let (device, load) = (&setup.device, setup.load.max);
    let mut line = format!("the fullest {device} holds {load:.2} times its share");
    if let Some(limit) = setup.max_load {
        let side = if setup.exceeds_max_load() { "above" } else { "within" };
        // Two decimals could show the same figure on both sides of the limit.
        let exactly = if (f64::from(load) - limit).abs() < 0.005 {
            format!(" ({load:.5})")
        } else {
            String::new()
        };
        line += &format!("{exactly}, {side} --max-load {limit}");
    }
    if let Some(load) = setup.load_with_repeats {
        line += &format!(", but {load:.2} times if repeated keys count (--count-repeats)");
    }
    line
}

/// The loads, their causes among `findings`, and the remedies.
pub fn entries(setup: &SetupResult, findings: &[Finding]) -> Vec<Entry> {
    let mut entries = Vec::new();
    let mut add = |label: &str, text: String, command: Option<&String>| {
        let is_new = entries.iter().all(|earlier: &Entry| earlier.label != label);
        let label = if is_new { label } else { "" }.to_owned();
        entries.push(Entry { label, text, command: command.cloned() });
    };
    add("Loads", loads(setup), None);
    if let Some(movement) = setup.movement {
        let device = &setup.device;
        let change = if setup.cell.scenario.changes() {
            "The change".into()
        } else {
            format!("One more {device}")
        };
        add("Moves", format!("{change} {}.", moves(movement)), None);
    }
    let own: Vec<&Finding> = findings.iter().filter(|finding| finding.is_about_setup()).collect();
    if setup.cause == Some(Cause::Generator)
        && own.iter().all(|found| found.cause != Cause::Generator)
    {
        add("Cause: generator", "The hash itself, as the verdict below shows.".into(), None);
    }
    let were_tried = !setup.remedies.is_empty() || !setup.no_help.is_empty();
    for finding in &own {
        add(
            &format!("Cause: {}", finding.cause.name()),
            finding.text.clone(),
            Some(&finding.command),
        );
    }
    if let (Some(finding), false) = (own.first(), were_tried) {
        add("What to do", finding.advice.clone(), None);
    }
    for remedy in &setup.remedies {
        add("What helps", outcome(setup, remedy), remedy.command.as_ref());
    }
    if were_tried && setup.remedies.is_empty() {
        add("What helps", "None of the changes that were tried.".into(), None);
    }
    for remedy in &setup.no_help {
        let then = remedy
            .movement
            .map_or(String::new(), |then| format!(", and the change {}", moves(then)));
        add("Not enough", format!("{}: load {:.2}{then}.", remedy.text, remedy.load), None);
    }
    entries
}

fn loads(setup: &SetupResult) -> String {
    let SetupResult { cell, device, load, .. } = setup;
    let emptiest = match setup.empty {
        0 => format!("the emptiest holds {:.2} times its share", load.min),
        1 => format!("1 {device} is empty"),
        empty => format!("{} are empty", counted(empty, device)),
    };
    format!(
        "{cell} ({}): {device} {} has {} of the {}, and {emptiest}. An ideal hash fills one to about {:.2}.",
        count(cell.key_count),
        shortened(&setup.fullest, NAME_WIDTH),
        percent(setup.fullest_part.into()),
        setup.measure.noun(),
        setup.ideal
    )
}

fn moves(Movement { moved, minimum, .. }: Movement) -> String {
    // An uneven layout can move less, by leaving a device short of its share.
    let least = if moved < 0.95 * minimum { "even loads would take" } else { "the minimum is" };
    format!("moves {} of the keys; {least} {}", percent(moved.into()), percent(minimum.into()))
}

fn outcome(setup: &SetupResult, remedy: &Remedy) -> String {
    let (load, moved) = (remedy.load, percent(remedy.moved.into()));
    let mut text = format!("{}: load {load:.2}, moves {moved} of the keys", remedy.text);
    if let Some(share) = remedy.moved_load {
        text += &format!(" and {} of the {}", percent(share.into()), setup.measure.noun());
    }
    if let Some(then) = remedy.movement {
        text += &format!(". Such a change of devices then {}", moves(then));
    }
    text + "."
}
