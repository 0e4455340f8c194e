//! A plan under the control: what holds whatever the generator, computed once for all of them.

use std::collections::{BTreeSet, HashMap};

use prngbench_generators::{Info, Kind, ideal};
use prngbench_placement::Error as PlacementError;
use prngbench_suites::fairness::{
    Expectation, Layout, Reference, control, control_keys, keys_to_judge, shared_control_keys,
};
use prngbench_suites::grouped;
use rayon::prelude::*;

use super::KeyGroups;
use super::ambiguity::{overhangs, runs_together};
use super::salts::SaltedKeys;
use crate::plan::{Column, Plan, Position, Row};
use crate::{Error, NoVerdict};

/// An ideal hash's loads are simulated for too few keys, up to this many, with this many numbers for each cell.
const MOST_SIMULATED_KEYS: u64 = 1024;
const SIMULATED_DRAWS: usize = 1 << 17;

/// The loads of an ideal generator. The usual approximation would give loads that few keys cannot have.
fn expect(reference: &Reference<'_>, keys: u64) -> Expectation {
    let (usual, arrangement) = (Expectation::new(reference, keys), reference.layout.arrangement);
    let simulate = || {
        let (groups, shares) =
            (KeyGroups::equal(keys, arrangement.bins()), [reference.load_shares()]);
        groups
            .under_ideal_hashes(
                &shares,
                arrangement.fair_shares(),
                arrangement.scenario.replicas,
                SIMULATED_DRAWS,
            )
            .ok()
    };
    let are_few = keys < keys_to_judge(arrangement.bins()).min(MOST_SIMULATED_KEYS);
    let simulated = are_few.then(simulate).flatten();
    simulated.map_or(usual, |ideal| Expectation {
        typical: ideal.typical,
        limit: ideal.limit(),
        ..usual
    })
}

/// A plan that is ready for generators.
pub struct Baseline<'a> {
    pub plan: &'a Plan,
    pub labels: Vec<&'a [u8]>,
    /// Each row as the control lays it out, or why it does not apply.
    pub references: Vec<Result<Reference<'a>, String>>,
    /// The loads of an ideal generator in each row that applies, for each number of keys.
    expectations: HashMap<(usize, u64), Expectation>,
    /// For each column, whether key and label together are ambiguous.
    ambiguous: Vec<bool>,
    pub salted: SaltedKeys,
}

impl<'a> Baseline<'a> {
    pub fn new(plan: &'a Plan) -> Result<Self, Error> {
        let (control, labels) = (control(), plan.labels());
        let lay_out =
            |row: &'a Row| match Layout::new(&row.arrangement, &*control, plan.request.draw()) {
                Err(PlacementError::NotApplicable(reason)) => Ok(Err(reason)),
                layout => layout.map(|layout| Ok(Reference::exact(layout))),
            };
        let mut references: Vec<_> = plan.rows.par_iter().map(lay_out).collect::<Result<_, _>>()?;
        let size = |row: &Row| match plan.shares_control(row) {
            true => shared_control_keys(row.key_count()),
            false => control_keys(row.key_count()),
        };
        let sized = references
            .iter_mut()
            .zip(&plan.rows)
            .filter_map(|(reference, row)| Some((reference.as_mut().ok()?, size(row))));
        Reference::sample_all(sized, &labels, &*control)?;
        let fed = plan.indices().filter(|&cell| !plan.is_starved(plan.positions[cell]));
        let sizes = fed.map(|cell| (plan.positions[cell].row, plan.keys(cell).count()));
        let expectation = |(row, keys): (usize, u64)| {
            Some(((row, keys), expect(references[row].as_ref().ok()?, keys)))
        };
        let sizes: BTreeSet<_> = sizes.collect();
        let expectations = sizes.into_par_iter().filter_map(expectation).collect();
        let overhangs = overhangs(&labels);
        let is_ambiguous = |column: &Column| {
            column.rows.iter().any(|&row| plan.rows[row].arrangement.cost().scores > 0.0)
                && runs_together(&column.keys, &overhangs)
        };
        let (ambiguous, salted) =
            (plan.columns.iter().map(is_ambiguous).collect(), SaltedKeys::default());
        Ok(Baseline { plan, labels, references, expectations, ambiguous, salted })
    }

    /// The baseline of a plan for ideal generators, unless none of it applies to them.
    pub fn for_ideal(plan: &'a Plan) -> Result<Self, Error> {
        let baseline = Baseline::new(plan)?;
        let refusal = |reason| NoVerdict::new("ideal", reason).into();
        let too_few = plan.indices().map(|cell| baseline.too_few(cell));
        let too_few =
            too_few.collect::<Option<Vec<String>>>().and_then(|all| all.into_iter().next());
        baseline.excludes(ideal(0).info()).or(too_few).map(refusal).map_or(Ok(baseline), Err)
    }

    /// The loads of an ideal generator in a cell that some generator was measured in.
    pub fn expectation(&self, cell: usize) -> &Expectation {
        self.expectations
            .get(&(self.plan.positions[cell].row, self.plan.keys(cell).count()))
            .expect("a row is measured only where the control lays it out")
    }

    /// Why a cell in which nothing was found is still no pass, if its keys are too few.
    pub fn too_few(&self, cell: usize) -> Option<String> {
        let (keys, bins) = (self.plan.keys(cell).count(), self.plan.arrangement(cell).bins());
        let needed = keys_to_judge(bins);
        (keys < needed).then(|| {
            format!("too few keys to judge: {bins} devices need {needed} distinct keys, not {keys}")
        })
    }

    /// Why a cell that can be placed still cannot be judged.
    pub fn obstacle(&self, Position { column, row }: Position, info: &Info) -> Option<String> {
        let (arrangement, range) =
            (&self.plan.rows[row].arrangement, info.range_of(self.plan.request.draw()));
        if self.plan.is_starved(Position { column, row }) {
            Some("it had already failed, and got too few keys for this cell".into())
        } else if self.plan.is_large(row)
            && range.max - range.min < arrangement.devices() as u64 - 1
        {
            Some(format!("it has only {} values", grouped(range.max - range.min + 1)))
        } else if self.ambiguous[column]
            && info.kind == Kind::Hash
            && arrangement.cost().scores > 0.0
        {
            let cause = "different keys and device names join into the same text (\"1\" + \"12\", \"11\" + \"2\"), with any hash";
            Some(format!("{cause}; use names of which none is the end of another"))
        } else {
            None
        }
    }

    /// Why no cell applies to a generator, if none does.
    pub fn excludes(&self, info: &Info) -> Option<String> {
        let reason = |&position: &Position| {
            let unfit = self.references[position.row].as_ref().err().cloned();
            unfit
                .or_else(|| self.plan.columns[position.column].keys.fit(info).err())
                .or_else(|| self.obstacle(position, info))
        };
        self.plan.positions.iter().map(reason).collect::<Option<Vec<String>>>()?.into_iter().next()
    }

    /// What is wrong with the set-up, whatever the generator.
    pub fn notes(&self) -> Vec<String> {
        let shared =
            self.plan.indices().filter(|&cell| self.plan.is_first_of_row(cell)).filter_map(
                |cell| {
                    let reference = self.references[self.plan.positions[cell].row].as_ref().ok()?;
                    Some((reference.layout.last().arcs()?.shared_labels, cell))
                },
            );
        let worst = shared.filter(|(labels, _)| *labels > 0).max_by_key(|(labels, _)| *labels);
        let note = |(labels, cell): (usize, usize)| {
            let remedy =
                "with any hash; put a separator between {device} and {point} in --label-pattern";
            let place = self.plan.cell(cell).arrangement();
            format!(
                "{place}: {labels} points share their label with another device's point, {remedy}"
            )
        };
        worst.map(note).into_iter().collect()
    }
}
