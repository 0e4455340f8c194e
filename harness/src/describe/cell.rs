//! The description of one cell.

use std::path::PathBuf;
use std::sync::Arc;

use prngbench_generators::Draw;
use prngbench_placement::{Cluster, KeyType, Options, Setting, Strategy, System, Tokens, Workload};
use prngbench_suites::fairness::Arrangement;

use super::{KeySpec, Request, Subject};
use crate::Error;
use crate::results::{Cell, History, Measure, Scenario};

/// The overload that does not count as harm, unless the user or the paper preset says otherwise.
pub(super) const USUAL_TOLERANCE: f64 = 0.05;

/// Everything that decides where each key of a cell lands. A remedy is a changed copy of this.
#[derive(Clone)]
pub struct CellSpec {
    /// What is under test.
    pub subject: Subject,
    /// How its numbers reach the strategy.
    pub draw: Draw,
    /// The strategy.
    pub strategy: &'static Strategy,
    /// The strategy's settings.
    pub settings: Settings,
    /// The devices that the cluster starts with.
    pub devices: Devices,
    /// Their weights, the replicas, any change and any second level.
    pub scenario: Scenario,
    /// The keys.
    pub keys: KeySpec,
    /// The overload that does not count as harm (0.05 is 5%).
    pub tolerance: f64,
}

/// The settings of strategies, with the names of those that were read from elsewhere.
#[derive(Clone, Default)]
pub struct Settings {
    /// Their values.
    pub options: Options,
    /// The column that gave the devices their failure domains.
    pub spread_over: Option<String>,
    /// The file that gave the tokens.
    pub tokens_file: Option<PathBuf>,
    /// The name or the classes of the workload.
    pub workload: Option<String>,
}

impl Settings {
    /// Whether none of them says how often keys are read.
    pub(crate) fn leaves_reads_open(&self) -> bool {
        self.options.hotness.is_none() && self.options.workload.is_none()
    }

    /// Those that describe the devices, and so hold under any strategy.
    pub(crate) fn of_cluster(&self) -> Self {
        Settings { spread_over: self.spread_over.clone(), ..Settings::default() }
    }
}

/// The devices of a cluster.
#[derive(Clone)]
pub enum Devices {
    /// This many, named by their numbers.
    Count(usize),
    /// The user's own.
    Listed(Arc<DeviceList>),
}

/// The user's own devices.
pub struct DeviceList {
    /// Their names and weights, with those that join later at the end.
    pub cluster: Cluster,
    /// The steps that their file gives.
    pub history: History,
    /// Where those come from.
    pub origin: DevicesOrigin,
}

/// Where a list of devices comes from.
#[derive(Clone, Debug, PartialEq)]
pub enum DevicesOrigin {
    /// A devices file.
    File(PathBuf),
    /// The tokens file, which names each token's device.
    Tokens,
    /// A remedy, so that no file of the user's holds it yet.
    Edited,
}

impl Devices {
    /// The user's own devices.
    pub fn listed(cluster: Cluster, origin: DevicesOrigin) -> Self {
        Devices::Listed(Arc::new(DeviceList { cluster, history: History::default(), origin }))
    }

    /// The same history, on a changed copy of the list.
    pub(crate) fn edited(&self, cluster: Cluster) -> Self {
        let history = self.history().cloned().unwrap_or_default();
        Devices::Listed(Arc::new(DeviceList { cluster, history, origin: DevicesOrigin::Edited }))
    }

    /// The steps that their file gives, if it gives any.
    pub(crate) fn history(&self) -> Option<&History> {
        let Devices::Listed(list) = self else { return None };
        Some(&list.history).filter(|history| !history.steps().is_empty())
    }

    /// How many there are at the start.
    pub fn count(&self) -> usize {
        match self {
            Devices::Count(count) => *count,
            Devices::Listed(list) => list.cluster.devices().len() - list.history.added(),
        }
    }

    /// The cluster, if the devices are the user's own.
    pub fn cluster(&self) -> Option<&Cluster> {
        if let Devices::Listed(list) = self { Some(&list.cluster) } else { None }
    }

    /// Where they come from, if they are the user's own.
    pub(crate) fn origin(&self) -> Option<&DevicesOrigin> {
        if let Devices::Listed(list) = self { Some(&list.origin) } else { None }
    }
}

impl CellSpec {
    /// One copy of each of `keys` on `devices` equal devices, with the usual settings.
    pub fn new(
        subject: Subject,
        strategy: &'static Strategy,
        devices: usize,
        keys: KeySpec,
    ) -> Self {
        let (settings, scenario) = Default::default();
        let devices = Devices::Count(devices);
        CellSpec {
            subject,
            draw: Draw::Native,
            strategy,
            settings,
            devices,
            scenario,
            keys,
            tolerance: USUAL_TOLERANCE,
        }
    }

    /// The cell as results name it.
    pub fn cell(&self) -> Cell {
        Cell {
            strategy: self.strategy.name.to_owned(),
            devices: self.devices.count(),
            scenario: self.scenario.clone(),
            keys: self.keys.set.name().to_owned(),
            key_count: self.keys.set.count(),
        }
    }

    /// What its system calls a device.
    pub fn device_noun(&self) -> &'static str {
        self.subject.as_system().map_or("device", |system| system.device)
    }

    pub(crate) fn arrangement(&self) -> Result<Arrangement, Error> {
        let CellSpec { strategy, devices, scenario, settings, .. } = self;
        let (count, own) = (devices.count(), devices.cluster());
        Ok(Arrangement::new(strategy, count, scenario.clone(), &settings.options, own)?)
    }

    /// Whether the keys' weights are their reads, which decide their tiers.
    pub fn follows_reads(&self) -> bool {
        self.strategy.tiers
            && self.keys.measure != Measure::Keys
            && self.settings.leaves_reads_open()
            && self.has_tiers()
    }

    fn has_tiers(&self) -> bool {
        let listed = self.devices.cluster().into_iter().flat_map(Cluster::devices);
        let mut all = listed
            .filter_map(|device| device.throughput)
            .chain(self.scenario.throughputs.iter().copied());
        all.next().is_some_and(|first| all.any(|other| other != first))
    }

    /// How often the key at `position` was read, if the cell [follows reads](Self::follows_reads).
    pub(crate) fn reads(&self, position: usize) -> u64 {
        self.keys.amounts().of(position).ceil() as u64
    }

    /// Its options, with the workload of its keys if it [follows their reads](Self::follows_reads).
    pub(crate) fn tier_options(&self) -> Options {
        let reads = (0..self.keys.set.count() as usize).map(|key| self.reads(key));
        let (options, counted) =
            (&self.settings.options, self.follows_reads().then(|| Workload::counted(reads)));
        Options { workload: counted.or(options.workload.clone()), ..options.clone() }
    }

    /// Whether `setting` changes anything in this cell.
    pub(crate) fn heeds(&self, setting: Setting) -> bool {
        self.strategy.heeds(setting, &self.settings.options)
    }

    pub(crate) fn has_random_tokens(&self) -> bool {
        self.strategy.has_random_tokens(&self.settings.options)
    }

    /// The same with these tokens in place of any file of them. Devices that only the file named become numbered.
    pub(crate) fn with_tokens(&self, tokens: Option<Tokens>) -> CellSpec {
        self.with(|cell| {
            (
                cell.settings.options.tokens,
                cell.settings.tokens_file,
                cell.settings.options.ring_bits,
            ) = (tokens, None, None);
            if let Some(cluster) = self
                .devices
                .cluster()
                .filter(|_| self.devices.origin() == Some(&DevicesOrigin::Tokens))
            {
                cell.devices = match cluster.has_domains() {
                    true => self.devices.edited(cluster.clone()),
                    false => Devices::Count(self.devices.count()),
                };
            }
        })
    }

    /// The same keys and devices in `system`; `None` if it does not take keys of their type.
    pub(crate) fn under(&self, system: &'static System) -> Option<CellSpec> {
        let (system, hash) = Request::from(self).form_of(system).ok()?;
        let (subject, mut keys) = (Subject::System(system, hash.into()), self.keys.clone());
        keys.follow_rule_of(&subject);
        Some(CellSpec { subject, strategy: &system.strategy, keys, ..self.clone() })
    }

    /// The same with its keys held as another type; `None` if they or the system do not allow it.
    pub(crate) fn with_key_type(&self, key_type: KeyType) -> Option<CellSpec> {
        let retyped = CellSpec { keys: self.keys.retyped(key_type)?, ..self.clone() };
        match self.subject.as_system() {
            Some(system) => retyped.under(system),
            None => Some(retyped),
        }
    }

    /// A copy that `edit` has changed.
    pub fn with(&self, edit: impl FnOnce(&mut CellSpec)) -> CellSpec {
        let mut copy = self.clone();
        edit(&mut copy);
        copy
    }

    /// The same cell with only the first `steps` of its history.
    pub fn after(&self, steps: usize) -> CellSpec {
        CellSpec { scenario: self.scenario.after(steps), ..self.clone() }
    }
}
