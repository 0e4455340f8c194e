//! What the user must know about a request: options that do nothing, and what had to be assumed.

use prngbench_placement::{EmptyKeyRule, LeverKind, Setting, Stated, Strategy, Tokens, strategies};
use prngbench_suites::fairness::Arrangement;
use prngbench_suites::grouped;

use super::{Devices, KeyChoice, KeySpec, Request};
use crate::results::Measure;

/// Without a cluster, a system's assumptions are those for this many devices.
const USUAL_DEVICES: usize = 12;

impl Request {
    pub(super) fn notes(&self) -> Vec<String> {
        let sliver = self.strategies.iter().find_map(|each| each.sliver(&self.settings.options));
        let of_tokens = Vec::from_iter(sliver.as_ref().map(ToString::to_string));
        [
            self.idle_options(),
            of_tokens,
            self.notes_on_keys(),
            self.notes_on_change(),
            self.assumptions(),
        ]
        .concat()
    }

    fn notes_on_change(&self) -> Vec<String> {
        let (mut notes, system) = (Vec::new(), self.system());
        let hashes_names = match system {
            Some(system) => system.hashes_names,
            None => self.strategies.iter().any(|each| each.draws_layout(&self.settings.options)),
        };
        if let Some(own) = self
            .clusters
            .first()
            .filter(|devices| devices.history().is_none())
            .and_then(Devices::cluster)
            .filter(|_| hashes_names && self.scenario.history.added() > 0)
        {
            notes.push(format!("The added devices are named added-{} and so on, and other names give other loads. To see yours, list them in the devices file, with a column `joins`.", own.devices().len()));
        }
        let last = self
            .clusters
            .first()
            .filter(|devices| devices.history().is_none())
            .and_then(|devices| devices.cluster()?.devices().last());
        if let Some(throughput) =
            last.and_then(|last| last.throughput).filter(|_| self.scenario.history.added() > 0)
        {
            notes.push(format!("The added devices get the throughput of the last one listed, {throughput} MB/s. To choose another, list them in the devices file, with a column `joins`."));
        }
        let has_tokens = matches!(self.settings.options.tokens, Some(Tokens::Given(..)));
        if has_tokens
            && self.scenario.history.added() > 0
            && self.strategies.iter().any(|each| each.heeds(Setting::Points, &Default::default()))
        {
            notes.push("The added devices get one draw of random tokens, and other tokens give other loads.".into());
        }
        let only_grows = system.filter(|system| {
            system.levers.iter().any(|lever| lever.kind == LeverKind::MoreDevices)
        });
        if let Some(system) = only_grows.filter(|_| !self.scenario.history.removed().is_empty()) {
            notes.push(format!(
                "{} cannot remove a {}, so removing one shows a system that is made anew.",
                system.name(),
                system.device
            ));
        }
        notes
    }

    fn notes_on_keys(&self) -> Vec<String> {
        let (KeyChoice::Own(keys), mut notes) = (&self.keys, Vec::new()) else { return Vec::new() };
        if let Some(empty) = keys.empty {
            let fate = match empty.rule {
                _ if !self.is_set_up() => "left out",
                EmptyKeyRule::Hashed => "hashed as one empty key",
                EmptyKeyRule::Fixed(_) => "taken for null keys, which all go to one device",
                EmptyKeyRule::Spread => "spread evenly over the devices",
                _ if empty.is_stated => "left out",
                EmptyKeyRule::Separate => "left out, since the system keeps such rows apart",
                EmptyKeyRule::Refused => "left out, since an empty key is not taken",
            };
            let choice = if empty.is_stated {
                ""
            } else {
                " To choose, give --empty-keys hash, skip or spread."
            };
            notes.push(format!(
                "Rows with an empty key ({}) are {fate}.{choice}",
                grouped(empty.rows)
            ));
        }
        if self.strategies.iter().any(|each| each.tiers) {
            notes.extend(self.note_on_reads(keys));
        }
        // With a set-up, the loads under each type are given instead.
        if let (Some(likely), false) = (keys.likely_types.first(), self.is_set_up()) {
            notes.push(format!("The keys were hashed as text, but look like the type {likely}, which this system hashes differently. Say which they are with --key-type."));
        }
        notes
    }

    /// Where suora gets each key's reads from, if the keys file could give them.
    fn note_on_reads(&self, keys: &KeySpec) -> Option<String> {
        if keys.measure == Measure::Keys {
            return keys.with_repeats().map(|_| {
                "To have suora take a key's repeats as its reads, give --count-repeats.".into()
            });
        }
        if !self.settings.leaves_reads_open() {
            return Some("suora takes reads from --hotness and --workload. Leave them out to have it take each key's reads from the keys file.".into());
        }
        let source = if keys.has_weight_column() {
            "its weight, rounded up to a whole number, so small rates must be scaled up first"
        } else {
            "the lines that hold it"
        };
        let thresholds = match self.settings.options.thresholds {
            Some(_) => "",
            None => {
                " The most-read keys fill the fastest tier up to its share of the capacity, then the next; to choose otherwise, give --thresholds."
            }
        };
        Some(format!(
            "Where devices differ in throughput, suora takes a key's reads from {source}.{thresholds}"
        ))
    }

    pub(super) fn note_on_groups(&self) -> Option<String> {
        let KeyChoice::Own(keys) = &self.keys else { return None };
        Some(format!(
            "The verdict counts each {} once, which leaves out {} of the keys; the loads count all.",
            keys.colocated.as_ref()?.grouping.name,
            grouped(keys.set.count() - keys.judged().count())
        ))
    }

    fn idle_options(&self) -> Vec<String> {
        let (all, options): (Vec<&Strategy>, _) =
            (strategies().iter().collect(), &self.settings.options);
        let chosen = if self.strategies.is_empty() { &all } else { &self.strategies };
        let named = match &chosen[..] {
            [only] => only.name,
            _ => "these strategies",
        };
        let is_heeded = |setting| chosen.iter().any(|each| each.heeds(setting, options));
        let note = |(setting, flag): (Setting, &str)| {
            if chosen.iter().any(|each| each.reads.contains(&setting)) {
                format!("{flag} has no effect with these --tokens, and was ignored.")
            } else {
                format!("{flag} has no effect on {named}, and was ignored.")
            }
        };
        let idle = options.given().filter(|&(setting, _)| !is_heeded(setting));
        let mut notes: Vec<String> = idle.map(note).collect();
        if !self.scenario.throughputs.is_empty() && !chosen.iter().any(|each| each.tiers) {
            notes.push(format!("--throughputs has no effect on {named}, and was ignored."));
        }
        if let (KeyChoice::Own(keys), Some(wanted)) = (&self.keys, self.key_count)
            && wanted > keys.given
        {
            notes.push(format!("--key-count has no effect: there are only {} keys.", keys.given));
        }
        notes
    }

    fn assumptions(&self) -> Vec<String> {
        let Some(system) = self.system() else { return Vec::new() };
        let (options, key_type, mut notes) = (&self.settings.options, self.key_type(), Vec::new());
        for devices in self
            .clusters
            .iter()
            .chain(self.clusters.is_empty().then_some(&Devices::Count(USUAL_DEVICES)))
        {
            // A cluster that cannot be built is refused with the plan.
            let arranged = Arrangement::new(
                &system.strategy,
                devices.count(),
                self.scenario.clone(),
                options,
                devices.cluster(),
            );
            let Ok(arrangement) = arranged else { continue };
            let stated = Stated {
                cluster: arrangement.last_cluster(),
                replicas: self.scenario.replicas,
                options,
                key_type,
            };
            let new: Vec<String> = system
                .assumptions(&stated)
                .iter()
                .map(ToString::to_string)
                .filter(|note| !notes.contains(note))
                .collect();
            notes.extend(new);
        }
        if system.hashes_names && self.clusters.iter().all(|each| matches!(each, Devices::Count(_)))
        {
            let (name, device) = (system.name(), system.device);
            notes.push(format!(
                "{name} hashes each {device}'s address, and these are named 0, 1 and so on. To \
                 see your own loads, list the real addresses in --devices-file."
            ));
        }
        notes
    }
}
