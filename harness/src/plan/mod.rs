//! A plan: the cells and stream tests of a run, from a preset and the user's own set-up.

mod estimate;
mod presets;
mod spelling;

use prngbench_generators::Draw;
use prngbench_placement::{Cluster, MAX_DEVICES, Options, Strategy};

pub use spelling::{Spelling, shell_line};

use crate::Error;
use crate::fairness::{Rig, device_at};
use crate::results::{Arrangement, Cell, Preset};
use prngbench_inputs::key_sets::{KeySet, Shape};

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
    /// `None` is the preset's.
    pub draw: Option<Draw>,
    /// The key sets.
    pub keys: KeyChoice,
    /// Keys in each cell; `None` is the preset's number, or all the user's own.
    pub key_count: Option<u64>,
    /// None means the preset's.
    pub strategies: Vec<&'static Strategy>,
    /// The clusters.
    pub devices: DeviceChoice,
    /// Weights, replicas, change and second level for every cluster; its strategy and size are not used.
    pub scenario: Arrangement,
    /// The strategies' options.
    pub options: Options,
    /// How the command line spelled it, for the commands that findings give.
    pub spelling: Spelling,
}

impl Request {
    /// A preset as it stands.
    pub fn new(preset: Preset) -> Self {
        Request {
            preset,
            draw: None,
            keys: KeyChoice::Shapes(Vec::new()),
            key_count: None,
            strategies: Vec::new(),
            devices: DeviceChoice::Counts(Vec::new()),
            scenario: Arrangement::plain("", 0),
            options: Options::default(),
            spelling: Spelling::default(),
        }
    }

    pub(crate) fn own_cluster(&self) -> Option<&Cluster> {
        if let DeviceChoice::Own(cluster) = &self.devices { Some(cluster) } else { None }
    }

    /// Refuses sizes that could not be laid out, before any memory goes to them.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if matches!(&self.keys, KeyChoice::Own(keys) if keys.count() == 0) {
            return Err(Error::NoKeys);
        }
        let Arrangement { add, second_level, .. } = self.scenario;
        let bins = |devices: usize| devices.saturating_add(add).saturating_mul(second_level.max(1));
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

/// One arrangement of a plan, before it is laid out.
pub(crate) struct Entry {
    pub strategy: &'static Strategy,
    pub arrangement: Arrangement,
    /// The built-in shapes it is tried on, unless the user has chosen keys.
    pub shapes: Vec<&'static Shape>,
    /// Keys of a built-in shape.
    pub built_in_keys: u64,
    /// The most of the user's own keys.
    pub own_keys: u64,
    pub timed: bool,
}

/// The rigs that share one key set, and so share its numbers.
pub(crate) struct Group {
    pub keys: KeySet,
    pub rigs: Vec<usize>,
}

/// What a run measures.
pub struct Plan {
    pub(crate) request: Request,
    pub(crate) draw: Draw,
    pub(crate) stream_keys: u64,
    /// Each rig, with the number of keys in each of its cells.
    pub(crate) rigs: Vec<(Rig, u64)>,
    pub(crate) groups: Vec<Group>,
    /// The rigs whose lookups are timed.
    pub(crate) timed: Vec<usize>,
    labels: Vec<Vec<u8>>,
}

impl Plan {
    /// The plan for `generators` generators, or its refusal if it is too large. Nothing is measured yet.
    pub fn new(request: Request, generators: usize) -> Result<Self, Error> {
        request.check()?;
        let entries = presets::entries(&request)?;
        Plan::of(request, entries, generators)
    }

    pub(crate) fn of(
        request: Request,
        entries: Vec<Entry>,
        generators: usize,
    ) -> Result<Self, Error> {
        let (mut rigs, mut groups, mut timed) = (Vec::new(), Vec::<Group>::new(), Vec::new());
        for (index, entry) in entries.into_iter().enumerate() {
            let built_in = |shape: &&'static Shape| {
                KeySet::built_in(shape, request.key_count.unwrap_or(entry.built_in_keys))
            };
            let key_sets: Vec<KeySet> = match &request.keys {
                KeyChoice::Own(keys) => {
                    vec![keys.first(request.key_count.unwrap_or(entry.own_keys))]
                }
                KeyChoice::Shapes(chosen) if chosen.is_empty() => {
                    entry.shapes.iter().map(built_in).collect()
                }
                KeyChoice::Shapes(chosen) => chosen.iter().map(built_in).collect(),
            };
            rigs.push((
                Rig::new(
                    entry.arrangement,
                    entry.strategy,
                    &request.options,
                    request.own_cluster(),
                )?,
                key_sets[0].count(),
            ));
            timed.extend(entry.timed.then_some(index));
            for keys in key_sets {
                match groups.iter_mut().find(|group| {
                    (group.keys.name(), group.keys.count()) == (keys.name(), keys.count())
                }) {
                    Some(group) if group.rigs.last() == Some(&index) => {}
                    Some(group) => group.rigs.push(index),
                    None => groups.push(Group { keys, rigs: vec![index] }),
                }
            }
        }
        let labels = 0..rigs.iter().map(|(rig, _)| rig.labels_needed()).max().unwrap_or(0);
        let plan = Plan {
            draw: request.draw.unwrap_or(if request.preset == Preset::Paper {
                Draw::Word
            } else {
                Draw::Native
            }),
            stream_keys: presets::stream_keys(request.preset),
            labels: labels
                .map(|index| device_at(request.own_cluster(), index, 1.0).label)
                .collect(),
            request,
            rigs,
            groups,
            timed,
        };
        estimate::admit(&plan, generators)?;
        Ok(plan)
    }

    /// One small cell for each strategy: enough to show a gross fault.
    pub(crate) fn abridged(&self) -> Result<Self, Error> {
        let request = Request { key_count: None, ..self.request.clone() };
        let entries = presets::abridged(presets::entries(&request)?);
        Ok(Plan {
            stream_keys: presets::stream_keys(Preset::Quick),
            ..Plan::of(request, entries, 1)?
        })
    }

    /// The devices' labels, by stable index.
    pub(crate) fn labels(&self) -> Vec<&[u8]> {
        self.labels.iter().map(Vec::as_slice).collect()
    }

    /// The group and the rig of each cell, in the order of the results.
    pub(crate) fn cell_indices(&self) -> impl Iterator<Item = (usize, usize)> {
        self.groups
            .iter()
            .enumerate()
            .flat_map(|(index, group)| group.rigs.iter().map(move |&rig| (index, rig)))
    }

    /// The cells, in the order of the results.
    pub fn cells(&self) -> Vec<Cell> {
        let cell = |(group, rig): (usize, usize)| {
            let keys = &self.groups[group].keys;
            Cell {
                arrangement: self.rigs[rig].0.arrangement.clone(),
                keys: keys.name().to_owned(),
                key_count: keys.count(),
            }
        };
        self.cell_indices().map(cell).collect()
    }
}
