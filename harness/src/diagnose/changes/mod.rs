//! What an operator can change about a set-up. reports/src/wording/remedies.rs has the sentences.
//!
//! Each function proposes one kind of change, smallest first, as an edited copy of the cell.

mod keys;
mod levers;

use prngbench_placement::{Lever, Tokens, find};

use super::HeavyKey;
use super::survey::Survey;
use crate::describe::{CellSpec, Subject};
use crate::results::Cause;

/// Sound hashes, in the order of the speed ranking. The last is for a ring whose tokens have 32 bits.
const HASHES: [&str; 4] = ["rapidhash", "xxh3", "siphash13", "murmur3_32"];
/// Between them these are fair on any weights and replicas, and move only the keys that must.
const FAIR_STRATEGIES: [&str; 3] = ["jump", "random-slicing", "redundant-share"];

/// A change of the set-up. A text in it is the system's own name for a setting, or its instruction.
#[derive(Clone, Debug)]
pub enum Change {
    /// Use this many devices.
    Devices(usize),
    /// Add this many devices, each to the lightest failure domain.
    Grow(usize),
    /// Use this many parts at the second level.
    Parts(usize),
    /// Raise a setting to this many points.
    Points(&'static str, usize),
    /// Give each device this many random tokens.
    RandomTokens(usize),
    /// Space the tokens evenly.
    EvenTokens(&'static str),
    /// Multiply every weight by this.
    Weights(usize),
    /// Change a setting from so many slots to so many.
    Slots(&'static str, [usize; 2]),
    /// Have the system even out its slots.
    Balance(&'static str),
    /// Make the system place keys in another way.
    Partitioner(&'static str),
    /// Switch to this strategy.
    Strategy(&'static str),
    /// Switch to this hash.
    Hash(&'static str),
    /// Free the keys of the largest groups from what keeps them together.
    Ungroup {
        /// The start of the instruction, and what it costs.
        how: [&'static str; 2],
        /// The largest group.
        largest: HeavyKey,
        /// How many groups are freed.
        groups: usize,
    },
    /// Split each of the heaviest keys into several that share its load.
    Split {
        /// The heaviest of them, up to three.
        heaviest: Vec<HeavyKey>,
        /// How many keys are split.
        keys: usize,
        /// Into how many.
        salts: usize,
        /// How the keys take a salt.
        salting: Salting,
    },
    /// Give every key this one salt, as a suffix of text or else added to an integer.
    Rekey {
        /// The salt.
        salt: u64,
        /// Whether the keys are text.
        is_text: bool,
    },
    /// Leave out the rows of a key that stands for a missing value.
    Filter(HeavyKey),
}

/// How a key takes a salt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Salting {
    /// As a suffix.
    Suffix,
    /// As a suffix, once it has left its group.
    SuffixWithoutTag,
    /// As a suffix, once its column is text and not this type.
    SuffixAsText(&'static str),
    /// In the top bits of an integer.
    TopBits,
}

impl Change {
    /// Its `kind` in results.json. Of each kind, one remedy is chosen.
    pub fn kind(&self) -> &'static str {
        match self {
            Change::Devices(_) => "devices",
            Change::Grow(_) => "domains",
            Change::Parts(_) => "parts",
            Change::Points(..) | Change::RandomTokens(_) | Change::Weights(_) => "points",
            Change::EvenTokens(_) => "tokens",
            Change::Slots(..) => "slots",
            Change::Balance(_) => "balance",
            Change::Partitioner(_) => "partitioner",
            Change::Strategy(_) => "strategy",
            Change::Hash(_) => "hash",
            Change::Ungroup { .. } => "untie",
            Change::Split { .. } => "salt",
            Change::Rekey { .. } => "rekey",
            Change::Filter(_) => "filter",
        }
    }

    pub(super) fn is_of_keys(&self) -> bool {
        matches!(
            self,
            Change::Ungroup { .. }
                | Change::Split { .. }
                | Change::Rekey { .. }
                | Change::Filter(_)
        )
    }
}

/// A change, and the cell that it makes.
pub(super) struct Proposal {
    pub change: Change,
    pub cell: CellSpec,
    /// The system's own account of the change, if it has one.
    pub lever: Option<Lever>,
}

impl Proposal {
    fn new(change: Change, cell: CellSpec) -> Self {
        Proposal { change, cell, lever: None }
    }
}

/// What might take away an overload of these `causes`, the most promising first: where not
/// all can be afforded, the last are dropped.
pub(super) fn against_overload(survey: &Survey<'_>, causes: &[Cause]) -> Vec<Proposal> {
    type Propose = fn(&Survey<'_>) -> Vec<Proposal>;
    let has = |cause| causes.contains(&cause);
    let all: &[(bool, Propose)] = &[
        (has(Cause::Generator) || (has(Cause::Keys) && survey.is_unlucky()), hashes),
        (true, levers::partitioners),
        (has(Cause::Strategy) || has(Cause::Generator) || has(Cause::Cluster), levers::layouts),
        (has(Cause::Cluster), levers::domain_growths),
        (true, levers::counts),
        (has(Cause::Strategy), strategies),
        (has(Cause::Keys), keys::filters),
        (has(Cause::Keys), keys::ungroupings),
        (has(Cause::Keys), keys::splits),
        (has(Cause::Chance) && survey.has_few_keys(), keys::common_salts),
    ];
    all.iter().filter(|(applies, _)| *applies).flat_map(|(_, propose)| propose(survey)).collect()
}

/// What might make the user's change of the cluster move less.
pub(super) fn against_movement(survey: &Survey<'_>) -> Vec<Proposal> {
    let doubled = levers::with_devices(survey, 2 * survey.cell.devices.count());
    strategies(survey).into_iter().chain(doubled).collect()
}

/// Fair strategies, where the strategy is the user's to choose.
fn strategies(Survey { cell, .. }: &Survey<'_>) -> Vec<Proposal> {
    let propose = |name| {
        let strategy = find(name).ok().filter(|other| other.name != cell.strategy.name)?;
        let plain =
            CellSpec { strategy, settings: cell.settings.of_cluster(), ..cell.with_tokens(None) };
        Some(Proposal::new(Change::Strategy(name), plain))
    };
    let is_open = cell.subject.is_generator() && cell.scenario.second_level == 0;
    FAIR_STRATEGIES.into_iter().filter(|_| is_open).filter_map(propose).collect()
}

/// The first of [`HASHES`] that passes in this set-up, where the hash is the user's to choose.
fn hashes(Survey { cell, .. }: &Survey<'_>) -> Vec<Proposal> {
    let propose = |name| {
        let subject = Subject::built_in(prngbench_generators::find(name).ok()?);
        let range = subject.generator().info().range_of(cell.draw);
        let misfits =
            matches!(cell.settings.options.tokens, Some(Tokens::Given(_, ring)) if ring != range);
        let changed = CellSpec { subject, ..cell.clone() };
        let is_new = name != cell.subject.generator().info().name;
        (is_new && !misfits && super::remedies::passes(&changed))
            .then(|| Proposal::new(Change::Hash(name), changed))
    };
    HASHES.into_iter().filter(|_| cell.subject.is_generator()).filter_map(propose).take(1).collect()
}
