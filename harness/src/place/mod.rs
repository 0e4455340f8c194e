//! One cell in full, for each of some strategies.

mod detail;

use prngbench_generators::{Generator, Key, KeyList, KeySource};
use prngbench_inputs::key_sets::{Fitted, SHAPES};
use prngbench_placement::UNPLACED;
use prngbench_suites::fairness::{Layout, Placed, Sweep};

pub use detail::{Detail, Rebuild, TierRow, Unevenness};

use crate::baseline::Baseline;
use crate::measure::{Measurer, NoLayout};
use crate::plan::{Candidate, Plan, Request, Row};
use crate::results::{Movement, Scenario};
use crate::{Error, timing};

/// Unless told, `place` takes a thousand keys for each device, within these bounds.
const KEYS_PER_DEVICE: u64 = 1000;
const KEY_BOUNDS: (u64, u64) = (100_000, 10_000_000);

/// What became of one strategy.
#[derive(Debug, serde::Serialize)]
#[serde(tag = "status", rename_all = "kebab-case")]
pub enum Placing {
    /// The keys were placed.
    Measured(Box<Detail>),
    /// The strategy does not support the set-up.
    NotApplicable {
        /// The strategy's name.
        strategy: String,
        /// Why not.
        reason: String,
    },
}

/// The request's strategies on its first cluster and key set. With `grown`, each is followed by the
/// same with one more device.
pub(crate) fn plan(request: Request, grown: bool) -> Result<Plan, Error> {
    request.check()?;
    let devices = request.sizes().first().copied().unwrap_or_default();
    let built_in_keys = (KEYS_PER_DEVICE * devices as u64).clamp(KEY_BOUNDS.0, KEY_BOUNDS.1);
    let key_sets = request.key_sets(&[&SHAPES[0]], built_in_keys, u64::MAX);
    let mut rows = Vec::new();
    for &strategy in &request.strategies {
        let more = grown.then(|| (Scenario { add: 1, ..request.scenario.clone() }, false));
        for (scenario, timed) in [(request.scenario.clone(), true)].into_iter().chain(more) {
            let arrangement = request.arrange(strategy, devices, scenario)?;
            rows.push(Row { arrangement, key_sets: key_sets.clone(), timed });
        }
    }
    Plan::of(rows, request, 1)
}

pub(crate) fn fit<'a>(plan: &'a Plan, generator: &dyn Generator) -> Result<Fitted<'a>, Error> {
    plan.groups[0].keys.fit(generator.info()).map_err(|reason| not_applicable(generator, reason))
}

fn not_applicable(generator: &dyn Generator, reason: String) -> Error {
    Error::NothingApplies { generator: generator.info().name.clone(), reason }
}

/// The one cell of `request`, with no lookup timed.
pub(crate) fn untimed(request: Request, candidate: &Candidate) -> Result<Detail, Error> {
    match place(request, candidate, false)?.swap_remove(0) {
        Placing::Measured(detail) => Ok(*detail),
        Placing::NotApplicable { reason, .. } => Err(not_applicable(&*candidate.generator, reason)),
    }
}

/// Places each key once with each strategy of the request. A comparison that asks for no change of the
/// cluster adds one device, to show each strategy's adaptivity.
pub(crate) fn place(
    request: Request,
    candidate: &Candidate,
    is_timed: bool,
) -> Result<Vec<Placing>, Error> {
    let grown = request.strategies.len() > 1
        && !request.scenario.changes()
        && request.scenario.second_level == 0;
    let (plan, generator) = (plan(request, grown)?, candidate.generator.as_ref());
    let keys = fit(&plan, generator)?;
    let baseline = Baseline::new(&plan)?;
    let mut measurer = Measurer::new(&baseline, generator)?;
    measurer.sweep.gives_up = false;
    let (sweep, references) = (measurer.sweep, &measurer.references);
    let layouts: Vec<_> = references.iter().flatten().map(|reference| &*reference.layout).collect();
    let (counts, collisions) = measurer.count_and_collide(0, keys, &layouts)?;
    let mut counts = counts.into_iter();
    let counted: Vec<_> = references
        .iter()
        .map(|reference| {
            reference
                .as_ref()
                .map(|reference| (reference, counts.next().expect("each layout has counts")))
        })
        .collect();
    let speed = is_timed.then(|| timing::time(&baseline, &[generator]).pop()?).flatten();

    let mut placings = Vec::new();
    for (index, row) in plan.rows.iter().enumerate().filter(|(_, row)| row.timed) {
        let strategy = row.arrangement.strategy.name.to_owned();
        placings.push(match &counted[index] {
            Err(NoLayout::NotApplicable(reason) | NoLayout::PiledUp(reason)) => {
                match plan.rows.len() {
                    1 => return Err(not_applicable(generator, reason.clone())),
                    _ => Placing::NotApplicable { strategy, reason: reason.clone() },
                }
            }
            Ok((reference, counts)) => {
                let timed = speed
                    .iter()
                    .flat_map(|speed| &speed.strategies)
                    .find(|timed| timed.strategy == strategy);
                let costs = (
                    timed.map(|timed| timed.timing),
                    mean_probes(sweep, &keys, &reference.layout)?,
                );
                let mut detail = Detail::new(
                    &baseline,
                    index,
                    candidate,
                    (reference, counts, &collisions),
                    costs,
                )?;
                if grown && let Ok((_, counts)) = &counted[index + 1] {
                    detail.movement = Movement::of(&plan.rows[index + 1].arrangement, counts);
                }
                Placing::Measured(Box::new(detail))
            }
        });
    }
    Ok(placings)
}

fn mean_probes(
    sweep: Sweep<'_>,
    keys: &dyn KeySource,
    layout: &Layout<'_>,
) -> Result<Option<f64>, Error> {
    let total = |keys: &dyn KeySource| {
        let mut total = Some(0);
        sweep.each_chunk(keys, layout, |_, _, cache| {
            total = total.zip(layout.last().probes(cache)?).map(|(total, more)| total + more);
            Ok::<(), Error>(())
        })?;
        Ok::<_, Error>(total)
    };
    // One key tells whether the strategy counts probes at all.
    if total(&keys.lend(0..1, &mut KeyList::default()))?.is_none() {
        return Ok(None);
    }
    Ok(total(keys)?.map(|total| total as f64 / keys.count() as f64))
}

/// Tells `row` each key and each of its devices, in replica order. An unplaced copy has no device.
/// A key of the user's file comes as it was read, even where the generator takes it as an integer.
pub fn assignments(
    request: Request,
    generator: &dyn Generator,
    mut row: impl FnMut(Key<'_>, Option<&str>) -> std::io::Result<()>,
) -> Result<(), Error> {
    let plan = plan(request.untied(), false)?;
    let (arrangement, keys, own_keys) =
        (&plan.rows[0].arrangement, fit(&plan, generator)?, plan.groups[0].keys.own_keys());
    let layout = Layout::new(arrangement, generator, plan.draw)?;
    let names: Vec<String> = (0..arrangement.bins()).map(|bin| arrangement.bin_name(bin)).collect();
    let sweep = Sweep { generator, draw: plan.draw, labels: &plan.labels(), gives_up: false };
    let mut placed = Placed::default();
    sweep.each_chunk(&keys, &layout, |positions, keys, cache| {
        layout.place(cache, keys.len(), &mut placed)?;
        let keys = own_keys
            .map_or(keys, |own| own.slice(positions.start as usize..positions.end as usize));
        for (key, bins) in keys.iter().zip(placed.bins.chunks_exact(arrangement.scenario.replicas))
        {
            bins.iter().try_for_each(|&bin| {
                row(key, (bin != UNPLACED).then(|| names[bin as usize].as_str()))
            })?;
        }
        Ok(())
    })
}
