//! A plan made ready: what depends only on strategy and cluster, computed once for all generators.

use prngbench_generators::{Generator, Info, Kind};
use rayon::prelude::*;

use crate::Error;
use crate::fairness::{
    Evidence, Expectation, Layout, Reference, Rig, Sweep, control, control_for, overhangs,
    runs_together,
};
use crate::plan::{Group, Plan};

/// With fewer keys than this, in all or for each device, only a gross fault could show, and a pass
/// would promise more than was seen.
const MIN_KEYS: u64 = 100;
const MIN_KEYS_PER_BIN: u64 = 5;

/// A rig under the control.
pub(crate) struct Station {
    layout: Layout,
    pub expectation: Expectation,
}

/// A plan that is ready for generators.
pub(crate) struct Bench<'a> {
    pub plan: &'a Plan,
    pub labels: Vec<&'a [u8]>,
    /// For each rig; the error is why it does not apply.
    pub stations: Vec<Result<Station, String>>,
    /// For each group, whether key and label together are ambiguous.
    ambiguous: Vec<bool>,
}

/// The layouts of one generator: its own where it places the devices or needs a sample, elsewhere the control's.
pub(crate) struct Layouts<'a> {
    bench: &'a Bench<'a>,
    own: Vec<Option<Result<Layout, String>>>,
}

impl Layouts<'_> {
    pub fn of(&self, rig: usize) -> Result<&Layout, String> {
        match &self.own[rig] {
            Some(own) => own.as_ref().map_err(String::clone),
            None => self.bench.control_layout(rig),
        }
    }
}

/// Gives the layouts that need one a sample from `control`. `layouts` has an item for each rig of the plan.
fn sample<'a>(
    plan: &Plan,
    layouts: impl Iterator<Item = Option<&'a mut Result<Layout, String>>>,
    control: &dyn Generator,
) -> Result<(), Error> {
    let members = plan.rigs.iter().zip(layouts).filter_map(|((rig, keys), layout)| {
        let Layout { built, reference, .. } = layout?.as_mut().ok()?;
        Some((rig, &**built, *keys, reference))
    });
    Ok(Reference::sample_all(members.collect(), &plan.labels(), control)?)
}

impl<'a> Bench<'a> {
    pub fn new(plan: &'a Plan) -> Result<Self, Error> {
        let control = control();
        let lay_out = |(rig, _): &(Rig, u64)| Layout::new(rig, control.as_ref(), plan.draw);
        let mut layouts: Vec<_> = plan.rigs.par_iter().map(lay_out).collect::<Result<_, _>>()?;
        sample(plan, layouts.iter_mut().map(Some), control.as_ref())?;
        let station = |((rig, keys), layout): (&(Rig, u64), Result<Layout, String>)| {
            layout.map(|layout| Station {
                expectation: Expectation::new(rig, &layout.built, &layout.reference, *keys),
                layout,
            })
        };
        let labels = plan.labels();
        let overhangs = overhangs(&labels);
        let ambiguous =
            plan.groups.iter().map(|group| runs_together(&group.keys, &overhangs)).collect();
        Ok(Bench {
            stations: plan.rigs.par_iter().zip(layouts).map(station).collect(),
            plan,
            labels,
            ambiguous,
        })
    }

    pub fn control_layout(&self, rig: usize) -> Result<&Layout, String> {
        self.stations[rig].as_ref().map(|station| &station.layout).map_err(String::clone)
    }

    pub fn layouts(&self, generator: &dyn Generator) -> Result<Layouts<'_>, Error> {
        let lay_out = |(index, (rig, _)): (usize, &(Rig, u64))| match self.control_layout(index) {
            Ok(_) if rig.strategy.places_devices => {
                Layout::new(rig, generator, self.plan.draw).map(Some)
            }
            Ok(shared) if shared.reference.needs_sample(rig) => Ok(Some(Ok(shared.clone()))),
            _ => Ok(None),
        };
        let mut own: Vec<_> =
            self.plan.rigs.par_iter().enumerate().map(lay_out).collect::<Result<_, _>>()?;
        sample(self.plan, own.iter_mut().map(Option::as_mut), control_for(generator)?.as_ref())?;
        Ok(Layouts { bench: self, own })
    }

    pub fn sweep<'b>(&'b self, generator: &'b dyn Generator) -> Sweep<'b> {
        // With a limit on probes, unplaced keys are the user's choice and cost little.
        Sweep {
            generator,
            draw: self.plan.draw,
            labels: &self.labels,
            gives_up: self.plan.request.options.probes.is_none(),
        }
    }

    /// Why a cell that can be placed still cannot be judged.
    pub fn obstacle(&self, group: usize, rig: usize, info: &Info) -> Option<String> {
        let (rig, keys) = &self.plan.rigs[rig];
        let needed = MIN_KEYS.max(MIN_KEYS_PER_BIN * rig.bins() as u64);
        if *keys < needed {
            Some(format!(
                "too few keys to judge: there are {keys}, and {} devices need {needed}",
                rig.bins()
            ))
        } else if self.ambiguous[group] && info.kind == Kind::Hash && rig.cost().scores > 0.0 {
            let cause = "different keys and device names join into the same text (\"1\" + \"12\", \"11\" + \"2\"), with any hash";
            Some(format!("{cause}; use names of which none is the end of another"))
        } else {
            None
        }
    }

    /// Why no cell applies to a generator, if none does.
    pub fn excludes(&self, info: &Info) -> Option<String> {
        let reason = |(group, rig): (usize, usize)| {
            let unfit = self.stations[rig]
                .as_ref()
                .err()
                .cloned()
                .or_else(|| self.plan.groups[group].keys.fit(info).err());
            unfit.or_else(|| self.obstacle(group, rig, info))
        };
        self.plan.cell_indices().map(reason).collect::<Option<Vec<String>>>()?.into_iter().next()
    }

    /// The evidence of each cell of the plan, or why it does not apply.
    pub fn measure(
        &self,
        generator: &dyn Generator,
    ) -> Result<Vec<Result<Evidence, String>>, Error> {
        let layouts = self.layouts(generator)?;
        let measure_group = |(index, group): (usize, &Group)| {
            let keys = match group.keys.fit(generator.info()) {
                Ok(keys) => keys,
                Err(reason) => return Ok(vec![Err(reason); group.rigs.len()]),
            };
            let cell = |&rig: &usize| {
                let layout = layouts.of(rig)?;
                self.obstacle(index, rig, generator.info())
                    .map_or(Ok((&self.plan.rigs[rig].0, layout)), Err)
            };
            let cells: Vec<Result<(&Rig, &Layout), String>> = group.rigs.iter().map(cell).collect();
            let members: Vec<_> =
                cells.iter().flatten().map(|(rig, layout)| (*rig, &*layout.built)).collect();
            let mut counts = self.sweep(generator).count(keys, &members)?.into_iter();
            let mut evidence = |(rig, layout): (&Rig, &Layout)| {
                Evidence::new(
                    rig,
                    &counts.next().expect("each member has counts"),
                    &layout.reference,
                    &layout.point_tests,
                )
            };
            Ok(cells.into_iter().map(|cell| cell.map(&mut evidence)).collect())
        };
        let groups = self.plan.groups.par_iter().with_max_len(1).enumerate().map(measure_group);
        Ok(groups.collect::<Result<Vec<Vec<_>>, Error>>()?.concat())
    }

    /// What is wrong with the set-up, whatever the generator.
    pub fn notes(&self) -> Vec<String> {
        let shared = |index: usize| {
            let rig = &self.plan.rigs[index].0;
            Some((
                rig.last_placement(&self.control_layout(index).ok()?.built).arcs()?.shared_labels,
                rig,
            ))
        };
        let worst = (0..self.stations.len())
            .filter_map(shared)
            .filter(|(labels, _)| *labels > 0)
            .max_by_key(|(labels, _)| *labels);
        let note = |(labels, rig): (usize, &Rig)| {
            let remedy =
                "with any hash; put a separator between {device} and {point} in --label-pattern";
            format!(
                "{}: {labels} points share their label with another device's point, {remedy}",
                rig.arrangement
            )
        };
        worst.map(note).into_iter().collect()
    }
}
