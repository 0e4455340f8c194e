//! A plan under the control: what holds whatever the generator, computed once for all of them.

use std::collections::{BTreeSet, HashMap};

use prngbench_generators::{Info, Kind, ideal};
use prngbench_placement::Error as PlacementError;
use prngbench_suites::fairness::{
    Expectation, Layout, Reference, control, control_keys, keys_to_judge, shared_control_keys,
};
use prngbench_suites::grouped;
use rayon::prelude::*;

use crate::Error;
use crate::ambiguity::{overhangs, runs_together};
use crate::plan::{Group, Plan, Row};
use crate::salts::SaltedKeys;

/// A plan that is ready for generators.
pub(crate) struct Baseline<'a> {
    pub plan: &'a Plan,
    pub labels: Vec<&'a [u8]>,
    /// Each row as the control lays it out, or why it does not apply.
    pub references: Vec<Result<Reference<'a>, String>>,
    /// The loads of an ideal generator in each row that applies, for each number of keys.
    expectations: HashMap<(usize, u64), Expectation>,
    /// For each group, whether key and label together are ambiguous.
    ambiguous: Vec<bool>,
    pub salted: SaltedKeys,
}

impl<'a> Baseline<'a> {
    pub fn new(plan: &'a Plan) -> Result<Self, Error> {
        let (control, labels) = (control(), plan.labels());
        let lay_out = |row: &'a Row| match Layout::new(&row.arrangement, &*control, plan.draw) {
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
        let sizes = plan.cell_indices().map(|(group, row)| (row, plan.groups[group].keys.count()));
        let expectation = |(row, keys): (usize, u64)| {
            Some(((row, keys), Expectation::new(references[row].as_ref().ok()?, keys)))
        };
        let sizes: BTreeSet<_> = sizes.collect();
        let expectations = sizes.into_par_iter().filter_map(expectation).collect();
        let overhangs = overhangs(&labels);
        let is_ambiguous = |group: &Group| {
            group.rows.iter().any(|&row| plan.rows[row].arrangement.cost().scores > 0.0)
                && runs_together(&group.keys, &overhangs)
        };
        let (ambiguous, salted) =
            (plan.groups.iter().map(is_ambiguous).collect(), SaltedKeys::default());
        Ok(Baseline { plan, labels, references, expectations, ambiguous, salted })
    }

    /// The baseline of a plan for ideal generators, unless none of it applies to them.
    pub fn for_ideal(plan: &'a Plan) -> Result<Self, Error> {
        let baseline = Baseline::new(plan)?;
        let refusal = |reason| Error::NothingApplies { generator: "ideal".into(), reason };
        let too_few = plan.cell_indices().map(|(group, row)| baseline.too_few(group, row));
        let too_few =
            too_few.collect::<Option<Vec<String>>>().and_then(|all| all.into_iter().next());
        baseline.excludes(ideal(0).info()).or(too_few).map(refusal).map_or(Ok(baseline), Err)
    }

    /// The loads of an ideal generator in a cell that some generator was measured in.
    pub fn expectation(&self, group: usize, row: usize) -> &Expectation {
        self.expectations
            .get(&(row, self.plan.groups[group].keys.count()))
            .expect("a row is measured only where the control lays it out")
    }

    /// Why a cell in which nothing was found is still no pass, if its keys are too few.
    pub fn too_few(&self, group: usize, row: usize) -> Option<String> {
        let (keys, bins) =
            (self.plan.groups[group].keys.count(), self.plan.rows[row].arrangement.bins());
        let needed = keys_to_judge(bins);
        (keys < needed).then(|| {
            format!("too few keys to judge: {bins} devices need {needed} distinct keys, not {keys}")
        })
    }

    /// Why a cell that can be placed still cannot be judged.
    pub fn obstacle(&self, group: usize, row: usize, info: &Info) -> Option<String> {
        let (arrangement, range) =
            (&self.plan.rows[row].arrangement, info.range_of(self.plan.draw));
        if self.plan.is_large(row) && range.max - range.min < arrangement.devices() as u64 - 1 {
            Some(format!("it has only {} values", grouped(range.max - range.min + 1)))
        } else if self.ambiguous[group]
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
        let reason = |(group, row): (usize, usize)| {
            let unfit = self.references[row].as_ref().err().cloned();
            unfit
                .or_else(|| self.plan.groups[group].keys.fit(info).err())
                .or_else(|| self.obstacle(group, row, info))
        };
        self.plan.cell_indices().map(reason).collect::<Option<Vec<String>>>()?.into_iter().next()
    }

    /// What is wrong with the set-up, whatever the generator.
    pub fn notes(&self) -> Vec<String> {
        let rows = self.references.iter().zip(&self.plan.rows);
        let shared = rows.filter_map(|(reference, row)| {
            Some((reference.as_ref().ok()?.layout.last().arcs()?.shared_labels, row))
        });
        let worst = shared.filter(|(labels, _)| *labels > 0).max_by_key(|(labels, _)| *labels);
        let note = |(labels, row): (usize, &Row)| {
            let remedy =
                "with any hash; put a separator between {device} and {point} in --label-pattern";
            let place = row.cell(&row.key_sets[0]).arrangement();
            format!(
                "{place}: {labels} points share their label with another device's point, {remedy}"
            )
        };
        worst.map(note).into_iter().collect()
    }
}
