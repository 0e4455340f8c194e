//! The last steps of a request, which need to know the generator.

use prngbench_generators::Draw;
use prngbench_placement::{Error as PlacementError, Setting, Strategy, System, Tokens, strategies};

use super::{Candidate, DeviceChoice, KeyChoice, Request};
use crate::Error;

impl Request {
    /// Narrows it to a production system, and returns that system's generator. The keys and the
    /// options are set first, since they decide which form of the system is meant.
    pub fn like(&mut self, system: &'static System) -> Candidate {
        let integer_keys = || match &self.keys {
            KeyChoice::Shapes(shapes) => {
                shapes.is_empty() || shapes.iter().any(|shape| !shape.is_text())
            }
            KeyChoice::Own(keys) => {
                system.on_integers.is_some_and(|form| keys.fit(form.generator().info()).is_ok())
            }
        };
        let system = system.form(integer_keys, &self.options);
        (self.system, self.strategies) = (Some(system), vec![&system.strategy]);
        (self.draw, self.spelling.system) = (Some(Draw::Native), true);
        let arguments = ["--like", system.name()].map(String::from).into();
        Candidate { generator: system.generator(), arguments, keeps_pictures: true }
    }

    /// Puts any tokens on the ring of the candidates' hash, and ties keys as their system does. Returns a note on each option that has
    /// no effect, and on each thing that is assumed.
    pub fn settle(&mut self, candidates: &[Candidate]) -> Result<Vec<String>, Error> {
        let draw = self.draw.unwrap_or(Draw::Native);
        let mut ranges = candidates.iter().map(|each| each.generator.info().range_of(draw));
        if let (Some(Tokens::Given(_, range)), Some(first)) =
            (&mut self.options.tokens, ranges.next())
        {
            *range = first;
            if ranges.any(|other| other != first) {
                let advice = "a tokens file suits hashes of one width; rank one width at a time";
                return Err(PlacementError::Invalid(advice.into()).into());
            }
        }
        let notes = self.idle_options().into_iter().chain(self.assumptions());
        Ok(notes.chain(self.tie_keys()).collect())
    }

    fn idle_options(&self) -> Vec<String> {
        let all: Vec<&Strategy> = strategies().iter().collect();
        let chosen = if self.strategies.is_empty() { &all } else { &self.strategies };
        let subject = match &chosen[..] {
            [only] => only.name,
            _ => "these strategies",
        };
        let heeded = |setting| chosen.iter().any(|each| each.heeds(setting, &self.options));
        let note = |(setting, flag): (Setting, &str)| {
            if chosen.iter().any(|each| each.reads.contains(&setting)) {
                format!("{flag} has no effect with these --tokens, and was ignored.")
            } else {
                format!("{flag} has no effect on {subject}, and was ignored.")
            }
        };
        let idle = self.options.given().filter(|&(setting, _)| !heeded(setting));
        let mut notes: Vec<String> = idle.map(note).collect();
        if !self.scenario.throughputs.is_empty() && !chosen.iter().any(|each| each.tiers) {
            notes.push(format!("--throughputs has no effect on {subject}, and was ignored."));
        }
        if let (KeyChoice::Own(keys), Some(wanted)) = (&self.keys, self.key_count)
            && wanted > keys.count()
        {
            notes.push(format!("--key-count has no effect: there are only {} keys.", keys.count()));
        }
        notes
    }

    fn assumptions(&self) -> Vec<String> {
        let Some(system) = self.system else { return Vec::new() };
        let is_left_out = |setting: Setting| self.options.given().all(|given| given.0 != setting);
        let assumed = system.assumes.iter().filter(|(setting, _)| is_left_out(*setting));
        let mut notes: Vec<String> = assumed.map(|(_, note)| (*note).to_owned()).collect();
        if system.hashes_names && matches!(self.devices, DeviceChoice::Counts(_)) {
            let (name, device) = (system.name(), system.device);
            notes.push(format!(
                "{name} hashes each {device}'s address, and these are named 0, 1 and so on. To \
                 see your own loads, list the real addresses in --devices-file."
            ));
        }
        notes
    }
}
