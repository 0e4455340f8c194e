//! Remedies in words.

use prngbench_harness::describe::{Rewriting, Subject, Syntax};
use prngbench_harness::diagnose::{Change, Diagnosis, Salting, Trial};
use prngbench_harness::results::{Remedy, SetupResult};

use super::causes::name;
use super::readings::reading;
use crate::figures::{count, counted, listed, percent};

/// A change as an instruction. `device` is what the system calls one.
fn instruction(change: &Change, device: &str) -> String {
    match change {
        Change::Devices(devices) => format!("Use {}", counted(*devices, device)),
        Change::Grow(added) => format!(
            "Add {}, each to the failure domain that is then lightest",
            counted(*added, device)
        ),
        Change::Parts(parts) => format!("Use {} at the second level", counted(*parts, "part")),
        Change::Points(setting, points) => format!("Raise {setting} to {points}"),
        Change::Slots(setting, [now, then]) => {
            format!("{} {setting} to {then}", if then > now { "Raise" } else { "Lower" })
        }
        Change::RandomTokens(tokens) => {
            format!("Give each {device} {}", counted(*tokens, "random token"))
        }
        Change::Weights(factor) => format!("Multiply every weight by {factor}"),
        Change::Partitioner(how) | Change::EvenTokens(how) | Change::Balance(how) => {
            (*how).to_owned()
        }
        Change::Strategy(strategy) => format!("Switch to {strategy}"),
        Change::Hash(hash) => format!("Hash the keys with {hash}"),
        Change::Ungroup { how: [how, _], largest, groups: 1 } => format!("{how} {}", name(largest)),
        Change::Ungroup { how: [how, _], largest, groups } => {
            format!(
                "{how} the {} largest {}s",
                count(*groups as u64),
                largest.group.unwrap_or("group")
            )
        }
        Change::Split { heaviest, keys, salts, salting } => {
            let which = if *keys == heaviest.len() {
                listed(heaviest.iter().map(name))
            } else {
                format!("the {} heaviest keys", count(*keys as u64))
            };
            let suffix = format!("(append #0 to #{} in turn)", salts - 1);
            match salting {
                Salting::Suffix => format!("Salt {which} {suffix}"),
                Salting::SuffixWithoutTag => format!("Salt {which} without its tag {suffix}"),
                Salting::SuffixAsText(_) => {
                    format!("Hold the keys as text, and salt {which} {suffix}")
                }
                Salting::TopBits => format!(
                    "Salt {which} (add 0 to {} times 2^{} in turn)",
                    salts - 1,
                    Rewriting::SALT_SHIFT
                ),
            }
        }
        Change::Rekey { salt, is_text: true } => format!("Append #{salt} to every key"),
        Change::Rekey { salt, is_text: false } => format!("Add {salt} to every key"),
        Change::Filter(missing) => {
            format!("Handle the rows with {} apart from the others", name(missing))
        }
    }
}

/// What a change costs, where no lever of a system says so.
fn cost(change: &Change) -> Option<String> {
    const GATHER: &str = "Readers must gather the parts, whose records are no longer in one order.";
    Some(match change {
        Change::Ungroup { how: [_, cost], .. } => (*cost).into(),
        Change::Split { salting: Salting::SuffixAsText(key_type), .. } => {
            format!(
                "A column of type {key_type} takes no suffix. To keep that type, put the counter in a second key column, which was not tried. {GATHER}"
            )
        }
        Change::Split { salting: Salting::SuffixWithoutTag, .. } => {
            format!("{GATHER} Commands on several keys of the tag then fail.")
        }
        Change::Split { .. } => GATHER.into(),
        Change::Rekey { .. } => {
            "It was searched for on exactly these keys; with one key more, search again.".into()
        }
        Change::Filter(_) => {
            "The load is that of the other rows. A missing value is no key, so it is not salted."
                .into()
        }
        _ => return None,
    })
}

fn device(subject: &Subject) -> &'static str {
    subject.as_system().map_or("device", |system| system.device)
}

/// The figures of a diagnosis, with its remedies and its other readings.
pub(super) fn setup(diagnosis: &Diagnosis, syntax: Syntax) -> SetupResult {
    let remedy = |Trial { change, lever, result, command }: &Trial| Remedy {
        text: instruction(change, device(&diagnosis.subject)),
        cost: lever.map(|lever| lever.cost.into()).or_else(|| cost(change)),
        command: command.as_ref().map(|command| command.written(syntax)),
        ..result.clone()
    };
    let trials = diagnosis.for_overload.iter().chain(&diagnosis.for_movement);
    SetupResult {
        remedies: diagnosis.remedies().map(remedy).collect(),
        no_help: trials.flat_map(|trials| &trials.no_help).map(remedy).collect(),
        readings: diagnosis.readings.iter().map(|each| reading(each, syntax)).collect(),
        ..diagnosis.explanation.setup.clone()
    }
}

/// The best remedy, if there is one, as advice.
pub(super) fn best(best: Option<&Trial>, subject: &Subject) -> String {
    let Some(Trial { change, result, .. }) = best else {
        return "No change that this operator can make was found to help.".into();
    };
    let (what, moved) = (instruction(change, device(subject)), percent(result.moved.into()));
    let load = result
        .draws
        .map_or(format!("{:.2}", result.load), |draws| format!("about {:.2}", draws.median));
    format!("{what}: the load is then {load}, and {moved} of the keys move.")
}
