//! The cells of a run. They form a grid, with a row for each arrangement and a column for each key set.

mod estimate;
mod grid;
mod presets;
mod row;

use prngbench_inputs::key_sets::KeySet;
use prngbench_suites::fairness::{Arrangement, can_share_control, keys_to_judge};

pub(crate) use row::{Column, Row};

use self::presets::{Effort, LARGE_SIZES, QUICK, Tiers};
use crate::Error;
use crate::describe::{CellSpec, Request, Subject};
use crate::results::{Cell, Preset};

/// In a ranking, a generator that has plainly failed gets one key in this many in each cell.
pub(crate) const FEWER_KEYS: u64 = 16;

/// The command that a plan is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Purpose {
    Rank,
    Check,
    Place,
}

/// Which of the plans of a ranking this is.
#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// The one with all the keys. Other commands have no other.
    Whole,
    /// The one that tells which generators plainly fail.
    Screen,
    /// The one for those.
    Failed,
}

/// The two smaller plans of a ranking that may stop early.
pub(crate) struct FailurePlans {
    /// The few cheap cells that tell whether a generator plainly fails.
    pub screen: Plan,
    /// The ranking's cells and stream with a part of their keys, which is all that such a generator gets.
    pub fewer_keys: Plan,
}

/// Where a cell is in the grid.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub column: usize,
    pub row: usize,
}

/// What a run measures. A cell is known by its index, which is also its place in the results.
pub struct Plan {
    pub(crate) request: Request,
    pub(crate) purpose: Purpose,
    stage: Stage,
    /// The keys of the per-key stream.
    pub(crate) stream_keys: u64,
    /// The keys that are hashed under each salt.
    pub(crate) salted_keys: u64,
    /// The outputs of each seed that are compared with its neighbours'.
    pub(crate) seed_depth: usize,
    /// Every byte of a key is probed at every length up to this.
    pub(crate) probed_length: usize,
    pub(crate) rows: Vec<Row>,
    pub(crate) columns: Vec<Column>,
    pub(crate) positions: Vec<Position>,
    labels: Vec<Vec<u8>>,
}

impl Plan {
    /// The plan that the generators of a ranking share, or its refusal if it is too large.
    pub fn for_rank(request: Request) -> Result<Self, Error> {
        let effort = if request.may_stop_early() { Effort::Staged } else { Effort::Shared };
        Plan::from_preset(request, Purpose::Rank, effort)
    }

    /// The plan for one subject, which has more keys if that is quick to ask.
    pub fn for_check(request: Request) -> Result<Self, Error> {
        let effort = request.subjects.first().map(|subject| Effort::of(subject.generator()));
        Plan::from_preset(request, Purpose::Check, effort.unwrap_or(Effort::Full))
    }

    /// The request's strategies, side by side on its first cluster and key set.
    pub(crate) fn for_place(request: Request, is_compared: bool) -> Result<Self, Error> {
        request.check_size()?;
        Plan::new(grid::side_by_side(&request, is_compared)?, request, Purpose::Place, &QUICK)
    }

    /// The plan of one cell.
    pub(crate) fn for_cell(cell: &CellSpec) -> Result<Self, Error> {
        Plan::for_place(cell.into(), false)
    }

    /// One small cell for each strategy: enough to show a gross fault.
    pub(crate) fn abridged(&self) -> Result<Self, Error> {
        let request = Request { key_count: None, ..self.request.clone() };
        Plan::new(grid::abridged(&request)?, request, self.purpose, &QUICK)
    }

    /// The plans for generators that plainly fail, if this is a ranking that may stop early.
    pub(crate) fn for_failures(&self) -> Result<Option<FailurePlans>, Error> {
        if self.purpose != Purpose::Rank || !self.request.may_stop_early() {
            return Ok(None);
        }
        let fewer = |row: &Row, sets: usize| {
            let key_sets = row.key_sets.iter().take(sets);
            Row {
                arrangement: row.arrangement.clone(),
                key_sets: key_sets.map(|keys| keys.first(keys.count() / FEWER_KEYS)).collect(),
                timed: row.timed,
            }
        };
        // Counted rows see only a key's first number, so other strategies get one small cell each.
        let cheap = self.rows.iter().enumerate().filter_map(|(at, row)| {
            if grid::is_counted(&self.request, row) {
                return (!self.is_large(at)).then(|| fewer(row, usize::MAX));
            }
            let Arrangement { strategy, options, .. } = &row.arrangement;
            (row.timed && !strategy.draws_layout(options)).then(|| fewer(row, 1))
        });
        let plan = |rows, stage| {
            Ok::<_, Error>(Plan {
                stage,
                salted_keys: self.salted_keys,
                ..Plan::new(rows, self.request.clone(), self.purpose, &QUICK)?
            })
        };
        let fewer_keys =
            plan(self.rows.iter().map(|row| fewer(row, usize::MAX)).collect(), Stage::Failed)?;
        let screen = plan(cheap.collect(), Stage::Screen)?;
        // Results name a cell by its index, so that must be the same in both.
        let is_alike = fewer_keys.columns.len() == self.columns.len();
        Ok(is_alike.then_some(FailurePlans { screen, fewer_keys }))
    }

    /// The same plan, or its refusal if running it this many times would pass the limit on work.
    pub fn repeated(self, times: usize) -> Result<Self, Error> {
        estimate::admit(&self, times).map(|()| self)
    }

    fn from_preset(request: Request, purpose: Purpose, effort: Effort) -> Result<Self, Error> {
        request.check_size()?;
        let tiers = Tiers::of(request.preset, effort);
        Plan::new(grid::rows(&request, &tiers)?, request, purpose, &tiers)
    }

    fn new(
        rows: Vec<Row>,
        request: Request,
        purpose: Purpose,
        tiers: &Tiers,
    ) -> Result<Self, Error> {
        let columns = Column::all(&rows);
        let positions = columns.iter().enumerate().flat_map(|(column, Column { rows, .. })| {
            rows.iter().map(move |&row| Position { column, row })
        });
        let subjects = request.subjects.len();
        let mut plan = Plan {
            purpose,
            stage: Stage::Whole,
            // A partition function has no stream of numbers.
            stream_keys: if request.tests_function() { 0 } else { tiers.stream_keys },
            salted_keys: tiers.salted_keys,
            seed_depth: tiers.seed_depth,
            probed_length: tiers.probed_length,
            positions: positions.collect(),
            labels: Vec::new(),
            request,
            rows,
            columns,
        }
        .repeated(subjects)?;
        let arrangements = plan.rows.iter().map(|row| &row.arrangement);
        let own = plan.request.clusters.first().and_then(|devices| devices.cluster());
        plan.labels = Arrangement::labels(arrangements, own);
        Ok(plan)
    }

    /// Whether the real loads of its cells are reported, beside the verdict.
    pub(crate) fn reports_loads(&self) -> bool {
        self.purpose != Purpose::Rank && self.request.is_set_up()
    }

    /// Whether one large sample of the control serves every generator in `row`.
    pub(crate) fn shares_control(&self, row: &Row) -> bool {
        let Arrangement { strategy, options, .. } = &row.arrangement;
        self.purpose == Purpose::Rank
            && !strategy.draws_layout(options)
            && can_share_control(row.key_count())
    }

    /// Whether collisions and salts are tested. The study tested neither.
    pub(crate) fn tests_numbers(&self) -> bool {
        self.request.preset != Preset::Paper && !self.request.tests_function()
    }

    /// Whether ENT and NIST bear on the verdict. They test consecutive integers, not the user's keys,
    /// and more bits than a system uses.
    pub(crate) fn judges_stream(&self) -> bool {
        !self.request.has_own_keys() && self.request.tests_generators()
    }

    /// Whether a column's collisions are counted: it has the most keys of its set, and is no pool.
    pub(crate) fn counts_collisions(&self, column: &Column) -> bool {
        let is_larger = |other: &Column| {
            other.keys.name() == column.keys.name() && other.keys.count() > column.keys.count()
        };
        self.tests_numbers() && !column.is_pool() && !self.columns.iter().any(is_larger)
    }

    /// Whether a column's numbers are tried modulo every small count. That is done for the first set of
    /// integers and the first of text, if the user leaves the cluster open and does not rule `modulo` out.
    pub(crate) fn scans_moduli(&self, column: usize) -> bool {
        let Request { strategies, clusters, scenario, .. } = &self.request;
        let is_text = |column: &Column| column.keys.shape().is_some_and(|shape| shape.is_text());
        let is_alike = |other: &Column| {
            is_text(other) == is_text(&self.columns[column]) && self.counts_collisions(other)
        };
        self.request.tests_generators()
            && self.stage != Stage::Screen
            && clusters.is_empty()
            && *scenario == Default::default()
            && (strategies.is_empty() || strategies.iter().any(|each| each.name == "modulo"))
            && self.columns.iter().position(is_alike) == Some(column)
    }

    /// Whether a cell is left out because a failed generator's keys are too few for it.
    pub(crate) fn is_starved(&self, Position { column, row }: Position) -> bool {
        self.stage != Stage::Whole
            && self.columns[column].keys.count() < keys_to_judge(self.rows[row].arrangement.bins())
    }

    /// Whether a row is one of the preset's large clusters, which the user did not ask for.
    pub(crate) fn is_large(&self, row: usize) -> bool {
        self.request.clusters.is_empty()
            && LARGE_SIZES.contains(&self.rows[row].arrangement.devices())
    }

    /// The devices' labels, by stable index.
    pub(crate) fn labels(&self) -> Vec<&[u8]> {
        self.labels.iter().map(Vec::as_slice).collect()
    }

    /// The index of each cell.
    pub(crate) fn indices(&self) -> std::ops::Range<usize> {
        0..self.positions.len()
    }

    /// The index of the first cell of a column.
    pub(crate) fn first_of(&self, column: usize) -> usize {
        self.positions.partition_point(|position| position.column < column)
    }

    /// Whether a cell has the first key set of its row.
    pub(crate) fn is_first_of_row(&self, cell: usize) -> bool {
        self.rows[self.positions[cell].row].key_sets[0].name() == self.keys(cell).name()
    }

    pub(crate) fn arrangement(&self, cell: usize) -> &Arrangement {
        &self.rows[self.positions[cell].row].arrangement
    }

    pub(crate) fn column(&self, cell: usize) -> &Column {
        &self.columns[self.positions[cell].column]
    }

    /// The keys of a cell that the verdict sees.
    pub(crate) fn keys(&self, cell: usize) -> &KeySet {
        &self.column(cell).keys
    }

    /// The whole description of a cell.
    pub(crate) fn spec(&self, cell: usize, subject: &Subject) -> CellSpec {
        let arrangement = self.arrangement(cell);
        let cluster = (arrangement.devices(), arrangement.scenario.clone());
        self.request.cell(subject, arrangement.strategy, cluster, self.keys(cell))
    }

    /// A cell as results name it.
    pub(crate) fn cell(&self, cell: usize) -> Cell {
        let (arrangement, keys) = (self.arrangement(cell), self.keys(cell));
        Cell {
            strategy: arrangement.strategy.name.to_owned(),
            devices: arrangement.devices(),
            scenario: arrangement.scenario.clone(),
            keys: keys.name().to_owned(),
            key_count: keys.count(),
        }
    }
}
