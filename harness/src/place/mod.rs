//! One cell in full, for each of some strategies.

mod detail;

use prngbench_generators::{Generator, Key};
use prngbench_placement::UNPLACED;

pub use detail::{Detail, Rebuild, TierRow, Unevenness};

use crate::bench::{Bench, Layouts};
use crate::fairness::{Counts, Layout, Placed, Rig, Sweep, movement};
use crate::plan::{Entry, Plan, Request};
use crate::results::Arrangement;
use crate::verdict::Candidate;
use crate::{Error, speed};
use prngbench_inputs::key_sets::{Fitted, SHAPES};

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
fn plan(request: Request, grown: bool) -> Result<Plan, Error> {
    request.check()?;
    let devices = request.sizes().first().copied().unwrap_or_default();
    let built_in_keys = (KEYS_PER_DEVICE * devices as u64).clamp(KEY_BOUNDS.0, KEY_BOUNDS.1);
    let mut entries = Vec::new();
    for &strategy in &request.strategies {
        let asked =
            Arrangement { strategy: strategy.name.to_owned(), devices, ..request.scenario.clone() };
        let more = grown.then(|| (Arrangement { add: 1, ..asked.clone() }, false));
        for (arrangement, timed) in [(asked, true)].into_iter().chain(more) {
            entries.push(Entry {
                strategy,
                arrangement,
                shapes: vec![&SHAPES[0]],
                built_in_keys,
                own_keys: u64::MAX,
                timed,
            });
        }
    }
    Plan::of(request, entries, 1)
}

fn fit<'a>(plan: &'a Plan, generator: &dyn Generator) -> Result<Fitted<'a>, Error> {
    plan.groups[0].keys.fit(generator.info()).map_err(|reason| not_applicable(generator, reason))
}

fn not_applicable(generator: &dyn Generator, reason: String) -> Error {
    Error::NothingApplies { generator: generator.info().name.clone(), reason }
}

/// A rig's layout and counts, or why it does not apply.
type Counted<'a> = Result<(&'a Layout, Counts), String>;

fn count<'a>(
    bench: &Bench<'_>,
    layouts: &'a Layouts<'_>,
    sweep: Sweep<'_>,
    keys: Fitted<'_>,
) -> Result<Vec<Counted<'a>>, Error> {
    let rigs = &bench.plan.rigs;
    let laid_out: Vec<_> = (0..rigs.len()).map(|rig| layouts.of(rig)).collect();
    let members = rigs
        .iter()
        .zip(&laid_out)
        .filter_map(|((rig, _), layout)| Some((rig, &*layout.as_ref().ok()?.built)));
    let mut counts = sweep.count(keys, &members.collect::<Vec<_>>())?.into_iter();
    Ok(laid_out
        .into_iter()
        .map(|layout| Ok((layout?, counts.next().expect("each member has counts"))))
        .collect())
}

/// Places the keys with each strategy of the request. A comparison that asks for no change of the
/// cluster adds one device, to show each strategy's adaptivity.
pub fn place(request: Request, candidate: &Candidate) -> Result<Vec<Placing>, Error> {
    let grown = request.strategies.len() > 1
        && !request.scenario.changes()
        && request.scenario.second_level == 0;
    let (plan, generator) = (plan(request, grown)?, candidate.generator.as_ref());
    let keys = fit(&plan, generator)?;
    let bench = Bench::new(&plan)?;
    let layouts = bench.layouts(generator)?;
    let sweep = Sweep { gives_up: false, ..bench.sweep(generator) };
    let counted = count(&bench, &layouts, sweep, keys)?;
    let timings = speed::measure(&bench, &[generator])
        .pop()
        .flatten()
        .map(|speed| speed.strategies)
        .unwrap_or_default();

    let mut placings = Vec::new();
    for &index in &plan.timed {
        let rig = &plan.rigs[index].0;
        let (layout, counts) = match &counted[index] {
            Ok((layout, counts)) => (layout, counts),
            Err(reason) if plan.timed.len() == 1 => {
                return Err(not_applicable(generator, reason.clone()));
            }
            Err(reason) => {
                placings.push(Placing::NotApplicable {
                    strategy: rig.strategy.name.to_owned(),
                    reason: reason.clone(),
                });
                continue;
            }
        };
        let mut detail = Detail::new(&bench, index, candidate, layout, counts);
        detail.timing = timings
            .iter()
            .find(|timing| timing.strategy == rig.strategy.name)
            .map(|timing| timing.timing);
        detail.probes = mean_probes(sweep, keys, (rig, layout))?;
        if grown && let Ok((_, counts)) = &counted[index + 1] {
            detail.movement = movement(&plan.rigs[index + 1].0, counts);
        }
        placings.push(Placing::Measured(Box::new(detail)));
    }
    Ok(placings)
}

fn mean_probes(
    sweep: Sweep<'_>,
    keys: Fitted<'_>,
    (rig, layout): (&Rig, &Layout),
) -> Result<Option<f64>, Error> {
    let placement = rig.last_placement(&layout.built);
    let total = |keys: Fitted<'_>| {
        let mut total = Some(0);
        sweep.each_chunk(keys, (rig, &layout.built), |_, _, table| {
            total = total.zip(placement.probes(table)?).map(|(total, more)| total + more);
            Ok::<(), Error>(())
        })?;
        Ok::<_, Error>(total)
    };
    // One key tells whether the strategy counts probes at all.
    if keys.with(0..1, |first| total(Fitted::Listed(first)))?.is_none() {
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
    let plan = plan(request, false)?;
    let (rig, keys, own_keys) =
        (&plan.rigs[0].0, fit(&plan, generator)?, plan.groups[0].keys.own_keys());
    let built = rig.build(generator, plan.draw)?;
    let names: Vec<String> = (0..rig.bins()).map(|bin| rig.bin_name(bin)).collect();
    let sweep = Sweep { generator, draw: plan.draw, labels: &plan.labels(), gives_up: false };
    let mut placed = Placed::default();
    sweep.each_chunk(keys, (rig, &built), |positions, keys, table| {
        placed.place(rig, &built, table, keys.len())?;
        let keys = own_keys
            .map_or(keys, |own| own.slice(positions.start as usize..positions.end as usize));
        for (key, bins) in keys.iter().zip(placed.bins.chunks_exact(rig.arrangement.replicas)) {
            bins.iter().try_for_each(|&bin| {
                row(key, (bin != UNPLACED).then(|| names[bin as usize].as_str()))
            })?;
        }
        Ok(())
    })
}
