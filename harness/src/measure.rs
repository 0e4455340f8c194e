//! One generator through the cells of a plan, to the evidence of each.

use prngbench_generators::Generator;
use prngbench_placement::Error as PlacementError;
use prngbench_suites::fairness::{Counts, Evidence, Layout, Reference, Sweep, control_for};
use rayon::prelude::*;

use crate::Error;
use crate::baseline::Baseline;
use crate::plan::{Group, Row};

/// Why a generator has no layout for a row.
#[derive(Clone)]
pub(crate) enum NoLayout {
    /// The strategy does not support the set-up.
    NotApplicable(String),
    /// The generator crowds the devices together. No key can be placed, and that is its fault.
    PiledUp(String),
}

/// A generator's layouts.
pub(crate) struct Measurer<'a> {
    baseline: &'a Baseline<'a>,
    pub sweep: Sweep<'a>,
    /// For each row: the generator's own layout where it places the devices, elsewhere the control's.
    pub references: Vec<Result<Reference<'a>, NoLayout>>,
}

impl<'a> Measurer<'a> {
    /// Lays each row out, and has the generator's own control sample it where that is needed.
    pub fn new(baseline: &'a Baseline<'a>, generator: &'a dyn Generator) -> Result<Self, Error> {
        let Baseline { plan, labels, .. } = baseline;
        let lay_out = |(shared, row): (&Result<Reference<'a>, String>, &'a Row)| match shared {
            Ok(_) if row.arrangement.strategy.draws_layout(&row.arrangement.options) => {
                match Layout::new(&row.arrangement, generator, plan.draw) {
                    Err(PlacementError::NotApplicable(reason)) => {
                        Ok(Err(NoLayout::NotApplicable(reason)))
                    }
                    Err(PlacementError::PiledUp(reason)) => Ok(Err(NoLayout::PiledUp(reason))),
                    layout => layout.map(|layout| Ok(Reference::exact(layout))),
                }
            }
            shared => Ok(shared.clone().map_err(NoLayout::NotApplicable)),
        };
        let mut references: Vec<_> = baseline
            .references
            .par_iter()
            .zip(&plan.rows)
            .map(lay_out)
            .collect::<Result<_, _>>()?;
        let sized = references
            .iter_mut()
            .zip(&plan.rows)
            .filter_map(|(reference, row)| Some((reference.as_mut().ok()?, row.key_count())));
        Reference::sample_all(sized, labels, &*control_for(generator)?)?;
        // With a limit on probes, unplaced keys are the user's choice and cost little.
        let gives_up = plan.request.options.probes.is_none();
        Ok(Measurer {
            baseline,
            sweep: Sweep { generator, draw: plan.draw, labels, gives_up },
            references,
        })
    }

    /// The evidence of each cell of the plan, or why it does not apply.
    pub fn evidence(&self) -> Result<Vec<Result<Evidence, String>>, Error> {
        let groups = self.baseline.plan.groups.par_iter().with_max_len(1).enumerate();
        let each = groups.map(|(index, group)| self.evidence_of_group(index, group));
        Ok(each.collect::<Result<Vec<_>, Error>>()?.concat())
    }

    fn evidence_of_group(
        &self,
        index: usize,
        group: &Group,
    ) -> Result<Vec<Result<Evidence, String>>, Error> {
        let info = self.sweep.generator.info();
        let keys = match group.keys.fit(info) {
            Ok(keys) => keys,
            Err(reason) => return Ok(vec![Err(reason); group.rows.len()]),
        };
        let obstacle = |row: usize| self.baseline.obstacle(index, row, info);
        let judged = group.rows.iter().filter(|&&row| obstacle(row).is_none());
        let layouts: Vec<_> =
            judged.filter_map(|&row| Some(&*self.references[row].as_ref().ok()?.layout)).collect();
        let mut counts = self.sweep.count(&keys, &layouts)?.into_iter();
        let evidence = |&row: &usize| match (&self.references[row], obstacle(row)) {
            (Err(NoLayout::NotApplicable(reason)), _) => Err(reason.clone()),
            (_, Some(reason)) => Err(reason),
            (Ok(reference), None) => {
                Ok(Evidence::new(&counts.next().expect("each layout has counts"), reference))
            }
            (Err(NoLayout::PiledUp(_)), None) => {
                let reference = self.baseline.references[row].as_ref().map_err(String::clone)?;
                Ok(Evidence::new(
                    &Counts::all_unplaced(reference.layout.arrangement, group.keys.count()),
                    reference,
                ))
            }
        };
        Ok(group.rows.iter().map(evidence).collect())
    }
}
