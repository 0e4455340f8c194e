//! One generator through the cells of a plan, to the evidence of each.

use std::collections::{BTreeMap, BTreeSet};

use prngbench_generators::{Generator, KeyList, KeySource};
use prngbench_inputs::key_sets::Fitted;
use prngbench_placement::Error as PlacementError;
use prngbench_suites::collisions::{self, Collisions};
use prngbench_suites::fairness::{
    Counts, Evidence, Layout, Reference, Sweep, control, control_for, control_keys,
};
use rayon::prelude::*;

use crate::Error;
use crate::baseline::Baseline;
use crate::plan::{Group, Row};

/// Collisions are counted among this many keys of a built-in set, and among all the user's own.
const MOST_COLLIDING_KEYS: u64 = 1 << 20;

/// What one generator did in a plan, before any verdict.
pub(crate) struct Measured {
    /// The evidence of each cell, or why it does not apply.
    pub cells: Vec<Result<Evidence, String>>,
    pub collisions: Vec<Collided>,
}

/// The collisions of one key set, in one part of its numbers.
pub(crate) struct Collided {
    pub group: usize,
    pub found: Collisions,
    /// Two keys that collide, if any do.
    pub pair: Option<[KeyList; 2]>,
}

/// One key set, counted.
struct Counted {
    /// For each row of the plan that these keys were placed in.
    counts: BTreeMap<usize, Counts>,
    collisions: Vec<Collided>,
}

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
    pub baseline: &'a Baseline<'a>,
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
            .filter(|(_, row)| !plan.shares_control(row))
            .filter_map(|(reference, row)| {
                Some((reference.as_mut().ok()?, control_keys(row.key_count())))
            });
        // A partition function may parse its keys, so it is asked about no others.
        let is_partition = plan.request.function.is_some();
        let control = if is_partition { control() } else { control_for(generator)? };
        Reference::sample_all(sized, labels, &*control)?;
        // With a limit on probes, unplaced keys are the user's choice and cost little.
        let gives_up = plan.request.options.probes.is_none();
        Ok(Measurer {
            baseline,
            sweep: Sweep { generator, draw: plan.draw, labels, gives_up },
            references,
        })
    }

    /// Places every key set, and tests every cell.
    pub fn measure(&self) -> Result<Measured, Error> {
        let groups = &self.baseline.plan.groups;
        let measure = |(index, group): (usize, &Group)| {
            if !group.parts.is_empty() {
                return Ok((Vec::new(), None));
            }
            let pools = || groups.iter().filter(|pool| pool.parts.contains(&index));
            let pooled: BTreeSet<usize> =
                pools().flat_map(|pool| pool.rows.iter().copied()).collect();
            let mut counted = self.count(index, &pooled)?;
            let cells = self.evidence(index, &counted.counts);
            counted.counts.retain(|row, _| pooled.contains(row));
            Ok((cells, Some(counted)))
        };
        let each = groups.par_iter().with_max_len(1).enumerate().map(measure);
        let (mut cells, counted): (Vec<_>, Vec<_>) = each.collect::<Result<_, Error>>()?;
        let pools = cells.par_iter_mut().zip(groups).enumerate();
        pools.filter(|(_, (_, group))| !group.parts.is_empty()).for_each(
            |(index, (cells, pool))| {
                let sum = |&row: &usize| {
                    let mut sum = Counts::new(&self.baseline.plan.rows[row].arrangement);
                    for &part in &pool.parts {
                        sum.merge(counted[part].as_ref()?.counts.get(&row)?);
                    }
                    Some((row, sum))
                };
                *cells = self.evidence(index, &pool.rows.iter().filter_map(sum).collect());
            },
        );
        Ok(Measured {
            cells: cells.into_iter().flatten().collect(),
            collisions: counted.into_iter().flatten().flat_map(|each| each.collisions).collect(),
        })
    }

    /// Places a group's keys in its own rows, and in the `pooled` ones.
    fn count(&self, index: usize, pooled: &BTreeSet<usize>) -> Result<Counted, Error> {
        let (info, group) = (self.sweep.generator.info(), &self.baseline.plan.groups[index]);
        let Ok(keys) = group.keys.fit(info) else {
            return Ok(Counted { counts: BTreeMap::new(), collisions: Vec::new() });
        };
        let rows: BTreeSet<usize> = pooled.iter().chain(&group.rows).copied().collect();
        let (rows, layouts): (Vec<usize>, Vec<_>) = rows
            .into_iter()
            .filter(|&row| self.baseline.obstacle(index, row, info).is_none())
            .filter_map(|row| Some((row, &*self.references[row].as_ref().ok()?.layout)))
            .unzip();
        let (counts, collisions) = self.count_and_collide(index, keys, &layouts)?;
        Ok(Counted { counts: rows.into_iter().zip(counts).collect(), collisions })
    }

    /// The counts of a group's `keys` in each of `layouts`, and their collisions if the plan wants them.
    pub fn count_and_collide(
        &self,
        index: usize,
        keys: Fitted<'_>,
        layouts: &[&Layout<'_>],
    ) -> Result<(Vec<Counts>, Vec<Collided>), Error> {
        let (plan, info) = (self.baseline.plan, self.sweep.generator.info());
        let most = if plan.has_own_keys() { u64::MAX } else { MOST_COLLIDING_KEYS };
        let wanted = plan.counts_collisions(&plan.groups[index]) && keys.count() > 1;
        let mut numbers = vec![0; if wanted { keys.count().min(most) as usize } else { 0 }];
        let counts = self.sweep.count_and_keep(&keys, layouts, &mut numbers)?;
        if !wanted {
            return Ok((counts, Vec::new()));
        }
        let collided = |found: Collisions| {
            let pair = found.pair.map(|pair| {
                pair.map(|at| {
                    let mut spare = KeyList::default();
                    keys.lend(at as u64..at as u64 + 1, &mut spare).select(0..1)
                })
            });
            Collided { group: index, found, pair }
        };
        // A system takes the bits that it takes, and its user cannot truncate them.
        let found =
            collisions::count(&numbers, info.range_of(plan.draw), !plan.request.spelling.system);
        Ok((counts, found.into_iter().map(collided).collect()))
    }

    fn evidence(
        &self,
        index: usize,
        counts: &BTreeMap<usize, Counts>,
    ) -> Vec<Result<Evidence, String>> {
        let (plan, info) = (self.baseline.plan, self.sweep.generator.info());
        let group = &plan.groups[index];
        let evidence = |&row: &usize| {
            if let Some((counts, Ok(reference))) = counts.get(&row).zip(self.references.get(row))
                && self.baseline.obstacle(index, row, info).is_none()
            {
                return Ok(Evidence::new(counts, reference, plan.tolerance));
            }
            group.keys.fit(info)?;
            match (&self.references[row], self.baseline.obstacle(index, row, info)) {
                (Err(NoLayout::NotApplicable(reason)), _) => Err(reason.clone()),
                (_, Some(reason)) => Err(reason),
                (Ok(_), None) => Err("a key set of the pool does not apply".into()),
                (Err(NoLayout::PiledUp(_)), None) => {
                    let reference =
                        self.baseline.references[row].as_ref().map_err(String::clone)?;
                    let counts =
                        Counts::all_unplaced(reference.layout.arrangement, group.keys.count());
                    Ok(Evidence::new(&counts, reference, plan.tolerance))
                }
            }
        };
        group.rows.iter().map(evidence).collect()
    }
}
