//! One generator through the cells of a plan, to the loads and the evidence of each.

use std::collections::{BTreeMap, BTreeSet};

use prngbench_generators::{Generator, KeyList, KeySource};
use prngbench_inputs::key_sets::Fitted;
use prngbench_placement::Error as PlacementError;
use prngbench_suites::FAIL_RATE;
use prngbench_suites::collisions::{self, Collisions};
use prngbench_suites::fairness::{
    Arrangement, Counts, Evidence, Expectation, Layout, ModulusEvidence, Movement, Reference,
    Sweep, control, control_for, control_keys, worst_modulus,
};
use rayon::prelude::*;

use super::{Baseline, Loads, compare, probes};
use crate::Error;
use crate::describe::{CellSpec, Subject};
use crate::plan::{Column, Position, Purpose, Row};

/// Collisions are counted among this many keys of a built-in set, and among all the user's own.
const MOST_COLLIDING_KEYS: u64 = 1 << 20;
/// So many keys of a set are tried modulo every small count.
const MOST_SCANNED_KEYS: usize = 1 << 19;
/// The false alarms of each of a run's two such scans.
pub const SCAN_BUDGET: f64 = FAIL_RATE / 20.0;

/// What one generator did in a plan, before any verdict.
pub struct Evaluation<'a> {
    pub baseline: &'a Baseline<'a>,
    pub sweep: Sweep<'a>,
    /// For each row: the generator's own layout where it places the devices, elsewhere the control's.
    pub references: Vec<Result<Reference<'a>, NoLayout>>,
    /// What was measured in each cell, or why its keys could not be placed.
    pub cells: Vec<Result<Measurement, String>>,
    pub collisions: Vec<Collided>,
    pub moduli: Vec<Scanned>,
}

/// What was measured in one cell, with each key counted once.
pub struct Measurement {
    pub evidence: Evidence,
    /// Why the evidence says nothing about the generator, though the loads are real.
    pub obstacle: Option<String>,
    /// The copies in each bin. Empty unless the plan reports loads.
    pub counts: Vec<u64>,
    /// The worst part of a dead device's rebuild, where there are replicas and the plan reports loads.
    pub rebuild: Option<f64>,
}

/// The collisions of one key set, in one part of its numbers.
pub struct Collided {
    pub column: usize,
    pub found: Collisions,
    /// Two keys that collide, if any do.
    pub pair: Option<[KeyList; 2]>,
    /// Those two, if they are seeds whose later outputs are the same too.
    pub equal_seeds: Option<[u64; 2]>,
}

/// The worst device count of one key set under `modulo`.
pub struct Scanned {
    pub column: usize,
    /// How many of its keys were tried.
    pub keys: u64,
    pub found: ModulusEvidence,
}

/// What the first numbers of one key set show.
#[derive(Default)]
struct OfNumbers {
    collisions: Vec<Collided>,
    modulus: Option<Scanned>,
}

/// Why a generator has no layout for a row.
#[derive(Clone)]
pub enum NoLayout {
    /// The strategy does not support the set-up.
    NotApplicable(String),
    /// The generator crowds the devices together. No key can be placed, and that is its fault.
    PiledUp(String),
}

/// All that an evaluation knows of one cell whose keys were placed.
pub struct PlacedCell<'a> {
    pub spec: CellSpec,
    pub measurement: &'a Measurement,
    /// Its layout, and what an ideal hash of the keys does in that layout.
    pub reference: &'a Reference<'a>,
    /// The loads of an ideal generator, which also lays the devices out.
    pub expectation: &'a Expectation,
}

/// Lays out every row of the plan, places every key set, and tests every cell.
pub fn evaluate<'a>(
    baseline: &'a Baseline<'a>,
    generator: &'a dyn Generator,
) -> Result<Evaluation<'a>, Error> {
    let Baseline { plan, labels, .. } = baseline;
    // `place` shows every key. With a limit on probes, unplaced keys are the user's choice and cost little.
    let gives_up = plan.purpose != Purpose::Place && plan.request.settings.options.probes.is_none();
    let mut evaluation = Evaluation {
        baseline,
        sweep: Sweep { generator, draw: plan.request.draw(), labels, gives_up },
        references: references(baseline, generator)?,
        cells: Vec::new(),
        collisions: Vec::new(),
        moduli: Vec::new(),
    };
    let (cells, of_numbers) = evaluation.measure()?;
    evaluation.cells = cells;
    for OfNumbers { collisions, modulus } in of_numbers {
        evaluation.collisions.extend(collisions);
        evaluation.moduli.extend(modulus);
    }
    Ok(evaluation)
}

/// Lays each row out, and has the generator's own control sample it where that is needed.
fn references<'a>(
    baseline: &'a Baseline<'a>,
    generator: &dyn Generator,
) -> Result<Vec<Result<Reference<'a>, NoLayout>>, Error> {
    let Baseline { plan, labels, .. } = baseline;
    let lay_out = |(shared, row): (&Result<Reference<'a>, String>, &'a Row)| match shared {
        Ok(_) if row.arrangement.strategy.draws_layout(&row.arrangement.options) => {
            match Layout::new(&row.arrangement, generator, plan.request.draw()) {
                Err(PlacementError::NotApplicable(reason)) => {
                    Ok(Err(NoLayout::NotApplicable(reason)))
                }
                Err(PlacementError::PiledUp(reason)) => Ok(Err(NoLayout::PiledUp(reason))),
                layout => layout.map(|layout| Ok(Reference::exact(layout))),
            }
        }
        shared => Ok(shared.clone().map_err(NoLayout::NotApplicable)),
    };
    let mut references: Vec<_> =
        baseline.references.par_iter().zip(&plan.rows).map(lay_out).collect::<Result<_, _>>()?;
    let sized = references
        .iter_mut()
        .zip(&plan.rows)
        .filter(|(_, row)| !plan.shares_control(row))
        .filter_map(|(reference, row)| {
            Some((reference.as_mut().ok()?, control_keys(row.key_count())))
        });
    // A partition function may parse its keys, so it is asked about no others.
    let control = if plan.request.tests_function() { control() } else { control_for(generator)? };
    Reference::sample_all(sized, labels, &*control)?;
    Ok(references)
}

/// The counts of one key set in each row that it was placed in.
type CountsByRow = BTreeMap<usize, Counts>;
type Measurements = Vec<Result<Measurement, String>>;

impl<'a> Evaluation<'a> {
    /// The evidence of a cell, unless it says nothing about the generator.
    pub fn evidence(&self, cell: usize) -> Option<&Evidence> {
        let measurement = self.cells[cell].as_ref().ok()?;
        measurement.obstacle.is_none().then_some(&measurement.evidence)
    }

    /// A cell of `subject`, whose generator this is, or why its keys could not be placed.
    pub fn placed(&self, cell: usize, subject: &Subject) -> Result<PlacedCell<'_>, String> {
        let (plan, measurement) = (self.baseline.plan, self.cells[cell].as_ref()?);
        match &self.references[plan.positions[cell].row] {
            Ok(reference) => Ok(PlacedCell {
                spec: plan.spec(cell, subject),
                measurement,
                reference,
                expectation: self.baseline.expectation(cell),
            }),
            Err(NoLayout::NotApplicable(reason) | NoLayout::PiledUp(reason)) => Err(reason.clone()),
        }
    }

    fn measure(&self) -> Result<(Measurements, Vec<OfNumbers>), Error> {
        let columns = &self.baseline.plan.columns;
        let measure = |(index, column): (usize, &Column)| {
            if !column.parts.is_empty() {
                return Ok(Default::default());
            }
            let pools = columns.iter().filter(|pool| pool.parts.contains(&index));
            let pooled: BTreeSet<usize> = pools.flat_map(|pool| pool.rows.clone()).collect();
            let (mut counts, of_numbers) = self.count(index, &pooled)?;
            let cells = self.measurements(index, &counts);
            counts.retain(|row, _| pooled.contains(row));
            Ok((cells, (counts, of_numbers)))
        };
        let each = columns.par_iter().with_max_len(1).enumerate().map(measure);
        let (mut cells, counted): (Vec<Measurements>, Vec<(CountsByRow, OfNumbers)>) =
            each.collect::<Result<_, Error>>()?;
        // A pool's counts are the sums of its parts' counts.
        let pools = cells.par_iter_mut().zip(columns).enumerate();
        pools.filter(|(_, (_, pool))| !pool.parts.is_empty()).for_each(|(index, (cells, pool))| {
            let sum = |&row: &usize| {
                let mut sum = Counts::new(&self.baseline.plan.rows[row].arrangement);
                for &part in &pool.parts {
                    sum.merge(counted[part].0.get(&row)?);
                }
                Some((row, sum))
            };
            *cells = self.measurements(index, &pool.rows.iter().filter_map(sum).collect());
        });
        let of_numbers = counted.into_iter().map(|(_, of_numbers)| of_numbers);
        Ok((cells.into_iter().flatten().collect(), of_numbers.collect()))
    }

    /// Places a column's keys in its own rows and in the `pooled` ones, and tests their first numbers.
    fn count(
        &self,
        column: usize,
        pooled: &BTreeSet<usize>,
    ) -> Result<(CountsByRow, OfNumbers), Error> {
        let (plan, info) = (self.baseline.plan, self.sweep.generator.info());
        let Ok(keys) = plan.columns[column].keys.fit(info) else { return Ok(Default::default()) };
        let rows: BTreeSet<usize> =
            pooled.iter().chain(&plan.columns[column].rows).copied().collect();
        let is_wanted = |&row: &usize| {
            plan.reports_loads() || self.baseline.obstacle(Position { column, row }, info).is_none()
        };
        let (rows, layouts): (Vec<usize>, Vec<_>) = rows
            .into_iter()
            .filter(is_wanted)
            .filter_map(|row| Some((row, &*self.references[row].as_ref().ok()?.layout)))
            .unzip();
        let compared = match plan.counts_collisions(&plan.columns[column]) && keys.count() > 1 {
            true if plan.request.has_own_keys() => keys.count(),
            true => keys.count().min(MOST_COLLIDING_KEYS),
            false => 0,
        };
        let mut numbers = vec![0; compared as usize];
        let counts = self.sweep.count_and_keep(&keys, &layouts, &mut numbers)?;
        let collisions = self.collisions(column, keys, &numbers)?;
        let of_numbers = OfNumbers { collisions, modulus: self.scan(column, &numbers) };
        Ok((rows.into_iter().zip(counts).collect(), of_numbers))
    }

    fn scan(&self, column: usize, numbers: &[u64]) -> Option<Scanned> {
        let (plan, numbers) =
            (self.baseline.plan, &numbers[..numbers.len().min(MOST_SCANNED_KEYS)]);
        let range = self.sweep.generator.info().range_of(self.sweep.draw);
        let scan =
            || worst_modulus(numbers, range, plan.request.tolerance(), libm::log(SCAN_BUDGET));
        let found = plan.scans_moduli(column).then(scan)??;
        Some(Scanned { column, keys: numbers.len() as u64, found })
    }

    fn collisions(
        &self,
        column: usize,
        keys: Fitted<'_>,
        numbers: &[u64],
    ) -> Result<Vec<Collided>, Error> {
        if numbers.is_empty() {
            return Ok(Vec::new());
        }
        let key =
            |at: usize| keys.lend(at as u64..at as u64 + 1, &mut KeyList::default()).select(0..1);
        let collided = |found: Collisions| {
            let pair = found.pair.map(|pair| pair.map(key));
            let equal_seeds = probes::equal_seeds(self.sweep.generator, pair.as_ref())?;
            Ok(Collided { column, found, pair, equal_seeds })
        };
        let range = self.sweep.generator.info().range_of(self.sweep.draw);
        // A system's user cannot cut its hash in half, so the halves are not compared.
        let may_truncate = self.baseline.plan.request.tests_generators();
        collisions::count(numbers, range, may_truncate).into_iter().map(collided).collect()
    }

    fn measurements(&self, column: usize, counts: &CountsByRow) -> Measurements {
        let (plan, info) = (self.baseline.plan, self.sweep.generator.info());
        let Column { keys, rows, .. } = &plan.columns[column];
        let measured = |counts: &Counts, reference: &Reference<'_>, obstacle| Measurement {
            evidence: Evidence::new(counts, reference, plan.request.tolerance()),
            obstacle,
            counts: if plan.reports_loads() { counts.loads().to_vec() } else { Vec::new() },
            rebuild: (plan.purpose == Purpose::Place)
                .then(|| counts.worst_rebuild(reference.layout.arrangement))
                .flatten(),
        };
        let measurement = |&row: &usize| {
            let obstacle = self.baseline.obstacle(Position { column, row }, info);
            if let (Some(counts), Ok(reference)) = (counts.get(&row), &self.references[row]) {
                return Ok(measured(counts, reference, obstacle));
            }
            keys.fit(info)?;
            match (&self.references[row], obstacle) {
                (Err(NoLayout::NotApplicable(reason)), _) => Err(reason.clone()),
                (_, Some(reason)) => Err(reason),
                (Ok(_), None) => {
                    Err("a key set of the pool does not apply, or had too few keys".into())
                }
                (Err(NoLayout::PiledUp(_)), None) => {
                    let control = self.baseline.references[row].as_ref()?;
                    let counts = Counts::all_unplaced(control.layout.arrangement, keys.count());
                    Ok(measured(&counts, control, None))
                }
            }
        };
        rows.iter().map(measurement).collect()
    }
}

impl PlacedCell<'_> {
    pub fn arrangement(&self) -> &Arrangement {
        self.reference.layout.arrangement
    }

    /// The loads of all the cell's keys, at their weights.
    pub fn loads(&self) -> Result<Loads, Error> {
        let Measurement { evidence, counts, .. } = self.measurement;
        // Where every key weighs 1 and was placed, the counts are the loads.
        let keys = &self.spec.keys;
        let is_plain =
            !keys.is_weighted() && keys.spread_amount() == 0.0 && !self.spec.follows_reads();
        if is_plain && evidence.keys == keys.set.count() {
            return Ok(Loads::of_counts(counts, &self.spec, self.arrangement()));
        }
        Ok(compare(&self.spec, &[])?.0)
    }

    /// What the change of the cluster moves, if it changes.
    pub fn movement(&self) -> Result<Option<Movement>, Error> {
        let counted = self.measurement.evidence.movement;
        if counted.is_none() || !self.spec.follows_reads() {
            return Ok(counted);
        }
        Ok(compare(&self.spec.after(0), &[&self.spec])?.1.remove(0).map(|loads| loads.movement()))
    }

    /// What the change of the cluster moves under an ideal hash of the keys.
    pub fn ideal_movement(&self) -> Option<Movement> {
        Movement::of(self.arrangement(), self.reference.sample()?)
            .filter(|_| !self.spec.follows_reads())
    }

    /// A size of the layout, such as its `slots` or `points`.
    pub fn fact(&self, name: &str) -> Option<f64> {
        let facts = self.reference.layout.last().facts();
        facts.into_iter().find_map(|(fact, value)| (fact == name).then_some(value))
    }
}
