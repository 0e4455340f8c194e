//! The description of a run: a preset, and how the user narrows it.

use std::sync::Arc;

use prngbench_generators::{Draw, Generator, KeyList, KeySource, plugin};
use prngbench_inputs::key_sets::{KeySet, Shape};
use prngbench_placement::{
    Error as PlacementError, KeyType, MAX_DEVICES, Strategy, System, Tokens, partition,
};

use super::cell::USUAL_TOLERANCE;
use super::colocated::ColocatedKeys;
use super::{CellSpec, Devices, KeySpec, Settings, Subject};
use crate::Error;
use crate::results::{Preset, Scenario};

/// A partition function is asked twice about this many keys, to see that it answers alike.
const TRIAL_KEYS: u64 = 4096;
/// No preset has a cluster with a scenario that is larger than this.
const LARGEST_USUAL_SIZE: usize = 1024;

/// The keys that the user asks for.
#[derive(Clone)]
pub enum KeyChoice {
    /// Built-in shapes; none means the preset's.
    Shapes(Vec<&'static Shape>),
    /// The user's own.
    Own(KeySpec),
}

/// The cells that the user asks for. The preset fills in whatever is empty or `None`.
#[derive(Clone)]
pub struct Request {
    /// How much is measured.
    pub preset: Preset,
    /// What is under test: one subject, or the generators of a ranking. [`Request::test`] sets it.
    pub subjects: Vec<Subject>,
    /// How numbers reach the strategies.
    pub draw: Option<Draw>,
    /// The strategies.
    pub strategies: Vec<&'static Strategy>,
    /// Their settings.
    pub settings: Settings,
    /// The clusters.
    pub clusters: Vec<Devices>,
    /// Weights, replicas, change and second level for every cluster.
    pub scenario: Scenario,
    /// The key sets.
    pub keys: KeyChoice,
    /// Keys in each cell. Without it, the user's own are all placed.
    pub key_count: Option<u64>,
    /// The overload that does not count as harm (0.05 is 5%).
    pub tolerance: Option<f64>,
    /// The load of the fullest device, over its share, above which the run fails.
    pub max_load: Option<f64>,
    /// Whether a report will want pictures of the generators.
    pub pictures: bool,
}

fn invalid(message: impl Into<String>) -> Error {
    PlacementError::Invalid(message.into()).into()
}

impl Request {
    /// A preset as it stands.
    pub fn new(preset: Preset) -> Self {
        Request {
            preset,
            subjects: Vec::new(),
            draw: None,
            strategies: Vec::new(),
            settings: Settings::default(),
            clusters: Vec::new(),
            scenario: Scenario::default(),
            keys: KeyChoice::Shapes(Vec::new()),
            key_count: None,
            tolerance: None,
            max_load: None,
            pictures: false,
        }
    }

    /// The form of `system` that takes these keys and settings, with its hash of such keys. Some
    /// systems treat integers apart.
    pub fn form_of(
        &self,
        system: &'static System,
    ) -> Result<(&'static System, Box<dyn Generator>), Error> {
        let integer_keys = || match &self.keys {
            KeyChoice::Shapes(shapes) => {
                shapes.is_empty() || shapes.iter().any(|shape| !shape.is_text())
            }
            KeyChoice::Own(keys) => {
                let fits = |form: &System| keys.set.fit(form.generator().info()).is_ok();
                matches!(keys.key_type(), KeyType::Text | KeyType::U64)
                    && system.on_integers.is_some_and(fits)
            }
        };
        let form = system.form(integer_keys, &self.settings.options);
        Ok((form, form.generator_for(self.key_type())?))
    }

    pub(super) fn key_type(&self) -> KeyType {
        if let KeyChoice::Own(keys) = &self.keys { keys.key_type() } else { KeyType::Text }
    }

    /// Completes the request with what is under test, after all else is set. Returns a note on each
    /// option that has no effect, and on each thing that is assumed.
    pub fn test(&mut self, subjects: Vec<Subject>) -> Result<Vec<String>, Error> {
        match subjects.first() {
            Some(Subject::System(system, _)) => self.use_only(&system.strategy),
            Some(Subject::Function { answers, .. }) => {
                self.admit_function(&**answers)?;
                self.use_only(&partition::STRATEGY);
            }
            _ => {}
        }
        self.subjects = subjects;
        self.fit_tokens()?;
        self.read_keys_as_subject();
        let notes = self.notes();
        self.group_keys();
        Ok(notes.into_iter().chain(self.note_on_groups()).collect())
    }

    fn use_only(&mut self, strategy: &'static Strategy) {
        (self.strategies, self.draw) = (vec![strategy], Some(Draw::Native));
    }

    /// A partition function answers for one copy of each key, on one cluster.
    fn admit_function(&self, function: &dyn Generator) -> Result<(), Error> {
        let refuse = |reason: &str| Err(invalid(format!("--returns device {reason}")));
        let scenario = &self.scenario;
        if self.clusters.len() != 1 {
            return refuse(
                "needs the one cluster that the function is written for; give --devices N or --devices-file",
            );
        } else if !self.strategies.is_empty() || self.draw.is_some() {
            return refuse("takes the place of a strategy; leave out --strategy and --draw");
        } else if scenario.replicas > 1 || scenario.changes() || scenario.second_level > 0 {
            return refuse(
                "gives one device for each key, in one cluster; leave out --replicas, --add, --remove and --second-level",
            );
        }
        // It may parse its keys, so it is asked about no others.
        let keys = match &self.keys {
            KeyChoice::Own(keys) => keys.set.first(TRIAL_KEYS),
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

    /// Puts the tokens of a file on the ring of the subjects' hash.
    fn fit_tokens(&mut self) -> Result<(), Error> {
        let draw = self.draw.unwrap_or(Draw::Native);
        let mut ranges = self.subjects.iter().map(|each| each.generator().info().range_of(draw));
        if let (Some(Tokens::Given(_, range)), Some(first)) =
            (&mut self.settings.options.tokens, ranges.next())
        {
            *range = first;
            if ranges.any(|other| other != first) {
                return Err(invalid(
                    "a tokens file suits hashes of one width; rank one width at a time",
                ));
            }
        }
        Ok(())
    }

    /// Applies the subject's rule for empty keys, and sees whether its keys may be of another type.
    fn read_keys_as_subject(&mut self) {
        let (KeyChoice::Own(keys), Some(subject)) = (&mut self.keys, self.subjects.first()) else {
            return;
        };
        keys.follow_rule_of(subject);
        let is_open = keys.key_type() == KeyType::Text
            && keys.origin.as_ref().is_some_and(|origin| !origin.format.verbatim);
        if let (Some(system), Some(text), true) =
            (subject.as_system(), keys.set.own_keys(), is_open)
        {
            keys.likely_types = system.likely_key_types(text);
        }
    }

    /// Finds the keys that the system keeps together.
    fn group_keys(&mut self) {
        let grouping = self.system().and_then(|system| system.grouping_for(self.key_type()));
        let (Some(grouping), KeyChoice::Own(keys)) = (grouping, &mut self.keys) else { return };
        let placed = keys.set.first(self.key_count.unwrap_or(u64::MAX));
        if let Some(colocated) = ColocatedKeys::among(&placed, grouping) {
            (keys.set, keys.colocated) = (placed, Some(Arc::new(colocated)));
        }
    }

    /// Whether it names strategies and clusters, and so has real loads to speak of.
    pub fn is_set_up(&self) -> bool {
        !self.strategies.is_empty() && !self.clusters.is_empty()
    }

    pub(crate) fn system(&self) -> Option<&'static System> {
        self.subjects.first()?.as_system()
    }

    /// Whether its subjects are generators, whose user is free to use their numbers in any way.
    pub(crate) fn tests_generators(&self) -> bool {
        self.subjects.iter().all(Subject::is_generator)
    }

    pub(crate) fn tests_function(&self) -> bool {
        self.subjects.iter().any(Subject::is_function)
    }

    pub(crate) fn has_own_keys(&self) -> bool {
        matches!(self.keys, KeyChoice::Own(_))
    }

    /// Whether the preset chooses the key sets.
    pub(crate) fn leaves_keys_open(&self) -> bool {
        matches!(&self.keys, KeyChoice::Shapes(chosen) if chosen.is_empty())
    }

    /// Whether a ranking may give fewer keys to the generators that plainly fail. What the user chose is run in full.
    pub(crate) fn may_stop_early(&self) -> bool {
        matches!(self.preset, Preset::Standard | Preset::Deep)
            && self.leaves_keys_open()
            && self.key_count.is_none()
            && self.clusters.is_empty()
    }

    pub(crate) fn draw(&self) -> Draw {
        self.draw.unwrap_or(if self.preset == Preset::Paper { Draw::Word } else { Draw::Native })
    }

    pub(crate) fn tolerance(&self) -> f64 {
        self.tolerance.unwrap_or(if self.preset == Preset::Paper { 0.0 } else { USUAL_TOLERANCE })
    }

    /// Refuses sizes that could not be laid out, before any memory goes to them.
    pub(crate) fn check_size(&self) -> Result<(), Error> {
        if matches!(&self.keys, KeyChoice::Own(keys) if keys.set.count() == 0) {
            return Err(Error::NoKeys);
        }
        let largest = self.clusters.iter().map(Devices::count).max();
        match self.scenario.bins(largest.unwrap_or(LARGEST_USUAL_SIZE)) {
            bins if bins > MAX_DEVICES => Err(Error::TooLarge(format!(
                "have {bins} devices or parts, and the limit is {MAX_DEVICES}"
            ))),
            _ => Ok(()),
        }
    }

    /// The user's own devices, or else `count` numbered ones.
    pub(crate) fn devices(&self, count: usize) -> Devices {
        let listed = self.clusters.iter().find(|devices| devices.cluster().is_some());
        listed.cloned().unwrap_or(Devices::Count(count))
    }

    /// One of its cells.
    pub(crate) fn cell(
        &self,
        subject: &Subject,
        strategy: &'static Strategy,
        (devices, scenario): (usize, Scenario),
        keys: &KeySet,
    ) -> CellSpec {
        CellSpec {
            subject: subject.clone(),
            draw: self.draw(),
            strategy,
            settings: self.settings.clone(),
            devices: self.devices(devices),
            scenario,
            keys: match &self.keys {
                KeyChoice::Own(own) => own.first(keys.count()),
                KeyChoice::Shapes(_) => keys.clone().into(),
            },
            tolerance: self.tolerance(),
        }
    }
}

impl From<&CellSpec> for Request {
    /// The request for that cell alone.
    fn from(cell: &CellSpec) -> Self {
        let CellSpec { subject, draw, strategy, settings, devices, scenario, keys, tolerance } =
            cell.clone();
        Request {
            subjects: vec![subject],
            draw: Some(draw),
            strategies: vec![strategy],
            settings,
            clusters: vec![devices],
            scenario,
            key_count: Some(keys.set.count()),
            keys: match keys.set.shape() {
                Some(shape) => KeyChoice::Shapes(vec![shape]),
                None => KeyChoice::Own(keys),
            },
            tolerance: Some(tolerance),
            ..Request::new(Preset::default())
        }
    }
}
