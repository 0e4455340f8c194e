//! The real loads of one cell, beside those of ideal hashes.

use prngbench_generators::{Key, KeyList, KeySource};
use prngbench_inputs::KeyType;
use prngbench_suites::fairness::{Arrangement, keys_to_judge};

use super::experiments::{IdealLayouts, placed_by_ideal_hashes, real_draws};
use crate::Error;
use crate::describe::{CellSpec, KeySpec};
use crate::evaluate::{Ideal, KeyGroup, KeyGroups, Loads, MOST_RUNS, PlacedCell, Placer, ratios};
use crate::results::key_text::shown;
use crate::results::{DeviceLoad, Draws, History, Movement, SetupResult};

/// A device this far above its share is worth explaining.
pub(super) const NOTABLE: f64 = 0.05;
/// The generator is the cause where fewer ideal hashes than this give such a load.
const RARE: f64 = 0.001;
/// Luck is named where it brings this part of the overload.
const UNLUCKY: f64 = 0.2;
/// A share that was sampled may be off by this many of its standard deviations.
const SURE: f64 = 3.0;
/// A change moves too much beyond this multiple of the minimum, and this share of the keys more.
const WASTEFUL: (f32, f32) = (1.25, 0.02);
/// A chart marks the keys that bring this part of a device's share.
const MARKED: f64 = 0.1;

/// One cell, measured.
pub(super) struct Survey<'a> {
    /// The cell as the verdict saw it, with each key counted once.
    pub counted: &'a PlacedCell<'a>,
    pub cell: CellSpec,
    pub loads: Loads,
    pub groups: KeyGroups,
    pub layouts: IdealLayouts,
    /// The loads of the same keys under ideal hashes.
    pub ideal: Ideal,
    /// The loads over draws of the tokens, if those are random.
    pub draws: Option<Draws>,
    /// What the change of the cluster moves, if it changes.
    pub movement: Option<Movement>,
    /// Whether the verdict holds the counted loads against the generator.
    pub has_finding: bool,
    pub max_load: Option<f64>,
    /// The user's whole history, if it has several steps. The cell may be at an earlier one than the last.
    pub whole_history: Option<History>,
}

/// A key, or a group of keys that its system keeps together.
#[derive(Clone, Debug)]
pub struct HeavyKey {
    /// The key, or what the group has in common, as its owner would recognise it; `None` for the
    /// rows that have no key.
    pub shown: Option<String>,
    /// What the system calls such a group; `None` for a key, in one spelling or several.
    pub group: Option<&'static str>,
    /// How many keys it stands for.
    pub members: u64,
    /// Its part of the whole load.
    pub part: f64,
}

impl HeavyKey {
    pub(super) fn new(keys: &KeySpec, KeyGroup { position, part }: KeyGroup) -> Self {
        let part = part * (1.0 - keys.spread_part());
        let mut heavy = HeavyKey { shown: None, group: None, members: 1, part };
        let (Some(position), Some(own)) = (position, keys.judged().own_keys()) else {
            return heavy;
        };
        heavy.shown = Some(match keys.key_type() {
            KeyType::Text | KeyType::Hex => shown(own.get(position)),
            key_type => key_type.show(own.get(position)),
        });
        if let (Some(colocated), Key::Bytes(bytes)) = (&keys.colocated, own.get(position)) {
            heavy.members =
                colocated.group_of.iter().filter(|&&group| group as usize == position).count()
                    as u64;
            if heavy.members > 1 && colocated.grouping.untie.is_some() {
                let mut common = Vec::new();
                (colocated.grouping.part)(bytes, &mut common);
                (heavy.shown, heavy.group) =
                    (Some(shown(Key::Bytes(&common))), Some(colocated.grouping.name));
            }
        }
        heavy
    }
}

impl<'a> Survey<'a> {
    pub fn new(
        counted: &'a PlacedCell<'a>,
        cell: CellSpec,
        loads: Loads,
        has_finding: bool,
        max_load: Option<f64>,
    ) -> Result<Self, Error> {
        let (groups, layouts) =
            (KeyGroups::new(&cell.keys, loads.amounts.len()), IdealLayouts::of(&cell)?);
        let ideal = if cell.follows_reads() {
            placed_by_ideal_hashes(&cell)?
        } else {
            layouts.with(&groups)?
        };
        let draws = layouts.draws(&ideal);
        let mut survey = Survey {
            counted,
            cell,
            loads,
            groups,
            layouts,
            ideal,
            draws,
            movement: counted.movement()?,
            has_finding,
            max_load,
            whole_history: None,
        };
        if draws.is_some() && survey.doubts_generator() {
            survey.draws = Some(real_draws(&survey.cell)?);
        }
        Ok(survey)
    }

    /// Whether the tests of the counted keys find them more uneven than an ideal hash would often leave them.
    pub fn doubts_generator(&self) -> bool {
        let measurement = self.counted.measurement;
        self.has_finding
            || (measurement.obstacle.is_none() && measurement.evidence.ln_p_uneven() < RARE.ln())
    }

    pub fn arrangement(&self) -> &Arrangement {
        self.counted.arrangement()
    }

    /// Whether the load is beyond what ideal hashes give. Where too few of them could be tried to
    /// show a chance of [`RARE`], the verdict's tests of the counted keys must show it.
    pub fn blames_generator(&self) -> bool {
        let (Survey { cell, ideal, layouts, .. }, load) = (self, self.load());
        let is_varied =
            cell.has_random_tokens() || cell.strategy.draws_layout(&cell.settings.options);
        let were_enough =
            ideal.runs() == MOST_RUNS && (!is_varied || layouts.shares.len() == MOST_RUNS);
        let is_unmatched =
            were_enough && ideal.runs_reaching(load / (1.0 + SURE * layouts.noise)) == 0;
        is_unmatched || (load as f32 > ideal.limit() as f32 && self.doubts_generator())
    }

    /// The load that is to be explained: the fullest device's, or its median over the draws.
    pub fn load(&self) -> f64 {
        self.draws.map_or(self.loads.max(), |draws| draws.median.into())
    }

    /// Whether much of the overload is beyond an ideal hash's typical one, as when heavy keys meet.
    pub fn is_unlucky(&self) -> bool {
        self.load() - f64::from(self.ideal.typical.max) > NOTABLE.max(UNLUCKY * (self.load() - 1.0))
    }

    /// The load up to which nothing needs to be done.
    pub fn goal(&self) -> f64 {
        self.max_load.unwrap_or(f64::MAX).min(1.0 + NOTABLE)
    }

    /// Whether the user's keys are so few that they are taken for all there are, and not for a sample.
    pub fn has_few_keys(&self) -> bool {
        self.cell.keys.origin.is_some()
            && self.cell.keys.set.count() < keys_to_judge(self.loads.amounts.len())
    }

    /// What the user's change moves, if that is far more than it must, and would be with any hash.
    pub fn wasteful_change(&self) -> Option<Movement> {
        self.movement.filter(|&own| {
            is_wasteful(own) && self.counted.ideal_movement().is_some_and(is_wasteful)
        })
    }

    /// The keys and groups that weigh most, heaviest first, each with its bins. None if all weigh the same.
    pub fn heavy_keys(&self) -> Result<Vec<(KeyGroup, Vec<u32>)>, Error> {
        if !self.cell.keys.is_weighted() {
            return Ok(Vec::new());
        }
        let (placer, mut spare) =
            (Placer::new(&self.cell, self.arrangement())?, KeyList::default());
        let judged = self.cell.keys.judged().fit(self.cell.subject.generator().info());
        let Ok(judged) = judged else { return Ok(Vec::new()) };
        let positions =
            Vec::from_iter(self.groups.heaviest.iter().filter_map(|group| group.position));
        let keys = judged.lend(0..judged.count(), &mut spare).select(positions.iter().copied());
        let bins = placer.bins_of_own(keys.keys(), &|key| Some(positions[key]))?;
        let (mut bins, of_empty) =
            (bins.chunks_exact(self.cell.scenario.replicas), placer.bins_of_empty_rows()?);
        let placed = |&group: &KeyGroup| {
            (group, group.position.and_then(|_| bins.next()).unwrap_or(&of_empty).to_vec())
        };
        Ok(self.groups.heaviest.iter().map(placed).collect())
    }

    /// Its figures, as yet without causes and remedies. `heavy` are its [`heavy_keys`](Self::heavy_keys).
    pub fn result(&self, heavy: &[(KeyGroup, Vec<u32>)]) -> SetupResult {
        let (Survey { cell, loads, .. }, fullest) = (self, self.loads.fullest());
        let marked = |bin: usize| {
            let here = heavy
                .iter()
                .filter(|(_, bins)| bins.contains(&(bin as u32)))
                .map(|(group, _)| *group);
            let here: Vec<KeyGroup> =
                here.take_while(|group| group.part >= MARKED * loads.shares[bin]).collect();
            let name = |&group| HeavyKey::new(&cell.keys, group).shown.unwrap_or("\"\"".into());
            (
                here.first().map(name),
                (here.iter().fold(0.0, |sum, group| sum + group.part)
                    * (1.0 - cell.keys.spread_part())
                    / loads.shares[bin]) as f32,
            )
        };
        SetupResult {
            cell: cell.cell(),
            device: if cell.scenario.second_level > 1 { "part" } else { cell.device_noun() }
                .to_owned(),
            measure: cell.keys.measure.clone(),
            load: loads.evenness(),
            fullest: self.arrangement().bin_name(fullest),
            fullest_part: (loads.amounts[fullest] / loads.total / cell.scenario.replicas as f64)
                as f32,
            empty: ratios(&loads.amounts, &loads.shares, loads.total)
                .filter(|&(_, ratio)| ratio == 0.0)
                .count(),
            ideal: self.ideal.typical.max,
            cause: None,
            load_with_repeats: None,
            movement: self.movement,
            max_load: self.max_load,
            remedies: Vec::new(),
            no_help: Vec::new(),
            draws: self.draws,
            readings: Vec::new(),
            steps: Vec::new(),
            device_loads: device_loads(loads, self.arrangement(), marked),
        }
    }
}

/// The devices in their order, or the fullest of them if they are many. `marked` gives a bin's
/// heaviest key and what all its heavy keys bring.
pub(super) fn device_loads(
    loads: &Loads,
    arrangement: &Arrangement,
    marked: impl Fn(usize) -> (Option<String>, f32),
) -> Vec<DeviceLoad> {
    let mut all: Vec<(usize, f64)> = ratios(&loads.amounts, &loads.shares, loads.total).collect();
    if all.len() > DeviceLoad::MOST {
        all.sort_by(|one, other| other.1.total_cmp(&one.1));
    }
    let named = |(bin, load): (usize, f64)| {
        let (heaviest_key, heavy_load) = marked(bin);
        DeviceLoad { name: arrangement.bin_name(bin), load: load as f32, heaviest_key, heavy_load }
    };
    all.into_iter().take(DeviceLoad::MOST).map(named).collect()
}

pub(super) fn is_wasteful(Movement { moved, minimum, .. }: Movement) -> bool {
    moved > (WASTEFUL.0 * minimum).max(minimum + WASTEFUL.1)
}
