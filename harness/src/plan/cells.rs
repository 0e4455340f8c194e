//! The cells of a run.

use prngbench_generators::{Draw, Generator};
use prngbench_suites::fairness::device_at;
use prngbench_suites::fairness::{Arrangement, can_share_control};

use super::presets::{Effort, LARGE_SIZES, QUICK, Tiers};
use super::{Group, KeyChoice, Request, Row, estimate, grid};
use crate::Error;
use crate::results::{Cell, Preset};

/// The overload that does not count as harm, unless the user or the paper preset says otherwise.
pub(super) const USUAL_TOLERANCE: f64 = 0.05;

/// What a run measures.
pub struct Plan {
    pub(crate) request: Request,
    pub(crate) draw: Draw,
    pub(crate) tolerance: f64,
    pub(crate) stream_keys: u64,
    pub(crate) salted_keys: u64,
    pub(crate) rows: Vec<Row>,
    pub(crate) groups: Vec<Group>,
    labels: Vec<Vec<u8>>,
    is_ranking: bool,
}

impl Plan {
    /// The plan that `generators` generators share, or its refusal if it is too large. Nothing is measured yet.
    pub fn new(request: Request, generators: usize) -> Result<Self, Error> {
        Ok(Plan { is_ranking: true, ..Plan::with(Effort::Shared, request, generators)? })
    }

    /// The plan for one generator alone, which has more keys if that generator is quick to ask.
    pub fn for_check(request: Request, generator: &dyn Generator) -> Result<Self, Error> {
        Plan::with(Effort::of(generator), request, 1)
    }

    /// Itself, unless running it so many times would take too long.
    pub fn repeated(self, times: usize) -> Result<Self, Error> {
        estimate::admit(&self.request, &self.rows, &self.groups, times).map(|()| self)
    }

    fn with(effort: Effort, request: Request, generators: usize) -> Result<Self, Error> {
        request.check()?;
        let tiers = Tiers::of(request.preset, effort);
        let plan = Plan::of(grid::rows(&request, &tiers)?, request, generators)?;
        // A partition function has no stream of numbers.
        let stream_keys = if plan.request.function.is_some() { 0 } else { tiers.stream_keys };
        Ok(Plan { stream_keys, salted_keys: tiers.salted_keys, ..plan })
    }

    pub(crate) fn of(rows: Vec<Row>, request: Request, generators: usize) -> Result<Self, Error> {
        let groups = Group::all(&rows);
        estimate::admit(&request, &rows, &groups, generators)?;
        let scoring =
            rows.iter().map(|row| &row.arrangement).filter(|each| each.cost().scores > 0.0);
        let labels = 0..scoring.map(|each| each.labels_needed()).max().unwrap_or(0);
        let (usual_draw, usual_tolerance) = match request.preset {
            Preset::Paper => (Draw::Word, 0.0),
            _ => (Draw::Native, USUAL_TOLERANCE),
        };
        Ok(Plan {
            draw: request.draw.unwrap_or(usual_draw),
            tolerance: request.tolerance.unwrap_or(usual_tolerance),
            stream_keys: QUICK.stream_keys,
            salted_keys: QUICK.salted_keys,
            labels: labels
                .map(|index| device_at(request.own_cluster(), index, 1.0).label)
                .collect(),
            request,
            rows,
            groups,
            is_ranking: false,
        })
    }

    /// Whether one large sample of the control serves every generator in `row`.
    pub(crate) fn shares_control(&self, row: &Row) -> bool {
        let Arrangement { strategy, options, .. } = &row.arrangement;
        self.is_ranking && !strategy.draws_layout(options) && can_share_control(row.key_count())
    }

    /// One small cell for each strategy: enough to show a gross fault.
    pub(crate) fn abridged(&self) -> Result<Self, Error> {
        let request = Request { key_count: None, ..self.request.clone() };
        Plan::of(grid::abridged(&request)?, request, 1)
    }

    /// Whether the keys are the user's own.
    pub(crate) fn has_own_keys(&self) -> bool {
        matches!(self.request.keys, KeyChoice::Own(_))
    }

    /// Whether collisions and salts are tested. The study tested neither.
    pub(crate) fn tests_numbers(&self) -> bool {
        self.request.preset != Preset::Paper && !self.request.loads_only
    }

    /// Whether ENT and NIST bear on the verdict. They test consecutive integers, not the user's keys,
    /// and more bits than a system uses.
    pub(crate) fn judges_stream(&self) -> bool {
        !self.has_own_keys() && !self.request.spelling.system && !self.request.loads_only
    }

    /// Whether a group's collisions are counted: it has the most keys of its set, and is no pool.
    pub(crate) fn counts_collisions(&self, group: &Group) -> bool {
        let is_larger = |other: &Group| {
            other.keys.name() == group.keys.name() && other.keys.count() > group.keys.count()
        };
        self.tests_numbers() && !group.is_pool() && !self.groups.iter().any(is_larger)
    }

    /// Whether a row is one of the preset's large clusters, which the user did not ask for.
    pub(crate) fn is_large(&self, row: usize) -> bool {
        self.request.sizes().is_empty()
            && LARGE_SIZES.contains(&self.rows[row].arrangement.devices())
    }

    /// The plan of one of its cells alone.
    pub(crate) fn of_cell(&self, group: usize, row: usize) -> Result<Self, Error> {
        let old = &self.rows[row].arrangement;
        let arrangement =
            self.request.arrange(old.strategy, old.devices(), old.scenario.clone())?;
        let key_sets = vec![self.groups[group].keys.clone()];
        let request = Request { loads_only: true, ..self.request.clone() };
        Plan::of(vec![Row { arrangement, key_sets, timed: false }], request, 1)
    }

    /// The devices' labels, by stable index.
    pub(crate) fn labels(&self) -> Vec<&[u8]> {
        self.labels.iter().map(Vec::as_slice).collect()
    }

    /// The group and the row of each cell, in the order of the results.
    pub(crate) fn cell_indices(&self) -> impl Iterator<Item = (usize, usize)> {
        let groups = self.groups.iter().enumerate();
        groups.flat_map(|(index, group)| group.rows.iter().map(move |&row| (index, row)))
    }

    /// The cells, in the order of the results.
    pub fn cells(&self) -> Vec<Cell> {
        self.cell_indices()
            .map(|(group, row)| self.rows[row].cell(&self.groups[group].keys))
            .collect()
    }
}
