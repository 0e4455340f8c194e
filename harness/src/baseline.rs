//! A plan under the control: what holds whatever the generator, computed once for all of them.

use prngbench_generators::{Info, Kind, ideal};
use prngbench_placement::Error as PlacementError;
use prngbench_suites::fairness::{Expectation, Layout, Reference, control};
use rayon::prelude::*;

use crate::Error;
use crate::ambiguity::{overhangs, runs_together};
use crate::plan::{Plan, Row};

/// With fewer keys than this, in all or for each device, only a gross fault could show, and a pass
/// would promise more than was seen.
const MIN_KEYS: u64 = 100;
const MIN_KEYS_PER_BIN: u64 = 5;

/// A plan that is ready for generators.
pub(crate) struct Baseline<'a> {
    pub plan: &'a Plan,
    pub labels: Vec<&'a [u8]>,
    /// Each row as the control lays it out, or why it does not apply.
    pub references: Vec<Result<Reference<'a>, String>>,
    /// The loads of an ideal generator in each row that applies.
    expectations: Vec<Option<Expectation>>,
    /// For each group, whether key and label together are ambiguous.
    ambiguous: Vec<bool>,
}

impl<'a> Baseline<'a> {
    pub fn new(plan: &'a Plan) -> Result<Self, Error> {
        let (control, labels) = (control(), plan.labels());
        let lay_out = |row: &'a Row| match Layout::new(&row.arrangement, &*control, plan.draw) {
            Err(PlacementError::NotApplicable(reason)) => Ok(Err(reason)),
            layout => layout.map(|layout| Ok(Reference::exact(layout))),
        };
        let mut references: Vec<_> = plan.rows.par_iter().map(lay_out).collect::<Result<_, _>>()?;
        let sized = references
            .iter_mut()
            .zip(&plan.rows)
            .filter_map(|(reference, row)| Some((reference.as_mut().ok()?, row.key_count())));
        Reference::sample_all(sized, &labels, &*control)?;
        let expectations = references
            .par_iter()
            .zip(&plan.rows)
            .map(|(reference, row)| {
                Some(Expectation::new(reference.as_ref().ok()?, row.key_count()))
            })
            .collect();
        let overhangs = overhangs(&labels);
        let ambiguous =
            plan.groups.iter().map(|group| runs_together(&group.keys, &overhangs)).collect();
        Ok(Baseline { plan, labels, references, expectations, ambiguous })
    }

    /// The baseline of a plan for ideal generators, unless none of it applies to them.
    pub fn for_ideal(plan: &'a Plan) -> Result<Self, Error> {
        let baseline = Baseline::new(plan)?;
        let refusal = |reason| Error::NothingApplies { generator: "ideal".into(), reason };
        baseline.excludes(ideal(0).info()).map(refusal).map_or(Ok(baseline), Err)
    }

    /// The loads of an ideal generator in a row that some generator was measured in.
    pub fn expectation(&self, row: usize) -> &Expectation {
        self.expectations[row]
            .as_ref()
            .expect("a row is measured only where the control lays it out")
    }

    /// Why a cell that can be placed still cannot be judged.
    pub fn obstacle(&self, group: usize, row: usize, info: &Info) -> Option<String> {
        let row @ Row { arrangement, .. } = &self.plan.rows[row];
        let (keys, bins) = (row.key_count(), arrangement.bins());
        let needed = MIN_KEYS.max(MIN_KEYS_PER_BIN * bins as u64);
        if keys < needed {
            Some(format!(
                "too few keys to judge: there are {keys}, and {bins} devices need {needed}"
            ))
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
