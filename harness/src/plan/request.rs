//! What the user asks for: the one description of a run that every front builds.

use std::sync::Arc;

use prngbench_generators::{Draw, Generator};
use prngbench_inputs::key_sets::{KeySet, Shape};
use prngbench_placement::{Cluster, MAX_DEVICES, Options, Strategy, System};

use super::Traffic;
use crate::Error;
use crate::results::{Preset, Scenario};

/// A generator under test.
pub struct Candidate {
    /// The generator.
    pub generator: Box<dyn Generator>,
    /// The arguments that name it on the command line.
    pub arguments: Vec<String>,
    /// Whether results must hold its pictures, which cannot be drawn again from its name.
    pub keeps_pictures: bool,
}

impl Candidate {
    /// A generator of the registry.
    pub fn built_in(generator: Box<dyn Generator>) -> Self {
        Candidate {
            arguments: vec![generator.info().name.clone()],
            generator,
            keeps_pictures: false,
        }
    }
}

/// The arguments that name what a cell cannot name by itself.
#[derive(Clone, Debug, Default)]
pub struct Spelling {
    /// Those that read the keys file.
    pub keys_file: Vec<String>,
    /// Those that read the devices file.
    pub devices_file: Vec<String>,
    /// The strategies' options.
    pub options: Vec<String>,
    /// Whether `--like` stands for both generator and strategy.
    pub system: bool,
}

/// The keys that the user asks for.
#[derive(Clone)]
pub enum KeyChoice {
    /// Built-in shapes; none means the preset's.
    Shapes(Vec<&'static Shape>),
    /// The user's own.
    Own(KeySet),
}

/// The clusters that the user asks for.
#[derive(Clone)]
pub enum DeviceChoice {
    /// Numbers of devices; none means the preset's clusters.
    Counts(Vec<usize>),
    /// The user's own.
    Own(Cluster),
}

/// A preset, and how the user narrows it.
#[derive(Clone)]
pub struct Request {
    /// What fills in everything not chosen.
    pub preset: Preset,
    /// The overload that does not count as harm (0.05 is 5%); `None` is the preset's.
    pub tolerance: Option<f64>,
    /// `None` is the preset's.
    pub draw: Option<Draw>,
    /// The key sets.
    pub keys: KeyChoice,
    /// What the user's own keys weigh.
    pub traffic: Traffic,
    /// The load of the fullest device, over its share, that the user will not accept.
    pub max_load: Option<f64>,
    /// Keys in each cell; `None` is the preset's number, or all the user's own.
    pub key_count: Option<u64>,
    /// None means the preset's.
    pub strategies: Vec<&'static Strategy>,
    /// The production system whose strategy that is.
    pub system: Option<&'static System>,
    /// The clusters.
    pub devices: DeviceChoice,
    /// Weights, replicas, change and second level for every cluster.
    pub scenario: Scenario,
    /// The strategies' options.
    pub options: Options,
    /// How the command line spelled it, for the commands that findings give.
    pub spelling: Spelling,
    /// Whether a report will want pictures of the generators.
    pub pictures: bool,
    /// Whether the generator's numbers are not a hash, so that only the loads say anything of it.
    pub loads_only: bool,
    /// The user's partition function, if [`Request::partition`] has made it the subject.
    pub function: Option<Arc<dyn Generator>>,
}

impl Request {
    /// A preset as it stands.
    pub fn new(preset: Preset) -> Self {
        Request {
            preset,
            tolerance: None,
            draw: None,
            keys: KeyChoice::Shapes(Vec::new()),
            traffic: Traffic::default(),
            max_load: None,
            key_count: None,
            strategies: Vec::new(),
            system: None,
            devices: DeviceChoice::Counts(Vec::new()),
            scenario: Scenario::default(),
            options: Options::default(),
            spelling: Spelling::default(),
            pictures: false,
            loads_only: false,
            function: None,
        }
    }

    /// Whether it names strategies and clusters, and so has real loads to speak of.
    pub fn is_set_up(&self) -> bool {
        !self.strategies.is_empty() && !self.sizes().is_empty()
    }

    pub(crate) fn own_cluster(&self) -> Option<&Cluster> {
        if let DeviceChoice::Own(cluster) = &self.devices { Some(cluster) } else { None }
    }

    /// Refuses sizes that could not be laid out, before any memory goes to them.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if matches!(&self.keys, KeyChoice::Own(keys) if keys.count() == 0) {
            return Err(Error::NoKeys);
        }
        let bins = |devices: usize| self.scenario.bins(devices);
        // No preset has a cluster larger than this.
        match self.sizes().into_iter().max().or(Some(1024)).map(bins) {
            Some(bins) if bins > MAX_DEVICES => Err(Error::TooLarge(format!(
                "have {bins} devices or parts, and the limit is {MAX_DEVICES}"
            ))),
            _ => Ok(()),
        }
    }

    /// The sizes of the user's clusters; none if the preset chooses.
    pub(crate) fn sizes(&self) -> Vec<usize> {
        match &self.devices {
            DeviceChoice::Counts(counts) => counts.clone(),
            DeviceChoice::Own(cluster) => vec![cluster.devices().len()],
        }
    }
}
