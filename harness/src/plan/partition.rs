//! A request about the user's own partition function, whose answer is the device.

use std::sync::Arc;

use prngbench_generators::{Draw, Generator, KeyList, KeySource, plugin};
use prngbench_inputs::key_sets::KeySet;
use prngbench_placement::{Error as PlacementError, partition};

use super::{Candidate, KeyChoice, Request};
use crate::Error;

/// As many keys as a hash's repeatability is tried on.
const TRIAL_KEYS: u64 = 4096;

impl Request {
    /// Narrows it to what `function` can answer for: one copy of each key, on one cluster. Returns
    /// the generator of its answers. It may parse its keys, so it is asked about no others.
    pub fn partition(&mut self, function: Candidate) -> Result<Candidate, Error> {
        let scenario = &self.scenario;
        let refusal = if self.sizes().len() != 1 {
            "needs the one cluster that the function is written for; give --devices N or --devices-file"
        } else if !self.strategies.is_empty() || self.draw.is_some() {
            "takes the place of a strategy; leave out --strategy and --draw"
        } else if scenario.replicas > 1 || scenario.changes() || scenario.second_level > 0 {
            "gives one device for each key, in one cluster; leave out --replicas, --add, --remove and --second-level"
        } else {
            ""
        };
        if !refusal.is_empty() {
            return Err(PlacementError::Invalid(format!("--returns device {refusal}")).into());
        }
        self.check_repeatable(&*function.generator)?;
        let answers: Arc<dyn Generator> = plugin::remembering(function.generator).into();
        (self.strategies, self.draw) = (vec![&partition::STRATEGY], Some(Draw::Native));
        (self.spelling.system, self.loads_only) = (true, true);
        self.function = Some(answers.clone());
        let arguments = [function.arguments, vec!["--returns".into(), "device".into()]].concat();
        Ok(Candidate { generator: partition::generator(answers), arguments, keeps_pictures: false })
    }

    fn check_repeatable(&self, function: &dyn Generator) -> Result<(), Error> {
        let keys = match &self.keys {
            KeyChoice::Own(keys) => keys.first(TRIAL_KEYS),
            KeyChoice::Shapes(shapes) => match shapes.first() {
                Some(shape) => KeySet::built_in(shape, TRIAL_KEYS),
                None => return Ok(plugin::check_repeatable(function)?),
            },
        };
        // Keys that it cannot take are refused with the plan.
        let Ok(keys) = keys.fit(function.info()) else { return Ok(()) };
        let mut spare = KeyList::default();
        Ok(plugin::check_repeatable_on(function, keys.lend(0..keys.count(), &mut spare))?)
    }
}
