//! The same cell under an ideal hash, with one more thing made simple at each step.

use prngbench_generators::ideal;
use prngbench_placement::Tokens;
use prngbench_suites::fairness::{Arrangement, Layout, Reference, control};
use rayon::prelude::*;

use crate::Error;
use crate::describe::{CellSpec, Subject};
use crate::evaluate::{FEWEST_RUNS, Ideal, KeyGroups, MOST_RUNS, Work, compare, evenness, work};
use crate::results::Draws;

/// Rough nanoseconds for all the layouts of one experiment, and the numbers drawn to throw its keys.
const MOST_WORK: f64 = 1.5e8;
const MOST_DRAWS: usize = 1 << 22;
/// However costly they are, this many ideal layouts are made, and this many draws of random tokens.
const FEWEST_LAYOUTS: usize = 3;
const FEWEST_TOKEN_DRAWS: usize = 20;
/// The low end, the median and the high end of the loads over draws, in thousandths.
const DRAW_LEVELS: [usize; 3] = [50, 500, 950];
/// Where a layout's shares must be sampled, this many copies for each bin are needed. This many are
/// wanted of a lone layout, and this many of each of several.
const FEWEST_COPIES: f64 = 50.0;
const SAMPLED_COPIES: [f64; 2] = [200_000.0, 4000.0];
/// Rough nanoseconds to count one copy in a sample.
const COUNTING_WORK: f64 = 20.0;

/// The layouts of a cell under ideal hashes, or under fresh draws of its random tokens. There is
/// only one if neither changes it.
pub(super) struct IdealLayouts {
    /// For each layout, the copies of a key that each bin gets.
    pub shares: Vec<Vec<f64>>,
    /// The copies that each bin should get.
    pub fair: Vec<f64>,
    /// The standard deviation that sampling leaves in the smallest share, over that share.
    pub noise: f64,
    /// The part of the load that is spread evenly, whatever the layout.
    spread: f64,
    replicas: usize,
    are_tokens_random: bool,
}

impl IdealLayouts {
    pub fn of(cell: &CellSpec) -> Result<Self, Error> {
        let (arrangement, replicas) = (cell.arrangement()?, cell.scenario.replicas);
        let (are_tokens_random, Work { to_lay_out, to_look_up }) =
            (cell.has_random_tokens(), work(&arrangement));
        let (fewest, most) = match cell.strategy.draws_layout(&cell.settings.options) {
            _ if are_tokens_random => (FEWEST_TOKEN_DRAWS, MOST_RUNS),
            true => (FEWEST_LAYOUTS, MOST_RUNS),
            false => (1, 1),
        };
        let keys_for = |copies: f64| copies * arrangement.bins() as f64 / replicas as f64;
        let to_look_up = to_look_up + COUNTING_WORK * replicas as f64;
        let wanted = keys_for(SAMPLED_COPIES[usize::from(most > 1)]);
        let keys = wanted.min(MOST_WORK / fewest as f64 / to_look_up).max(keys_for(FEWEST_COPIES));
        let shares = |draw: u64| layout_shares(&redrawn(cell, draw), draw, keys as u64);
        let (first, is_sampled) = shares(1)?;
        let each = to_lay_out + if is_sampled { keys * to_look_up } else { 0.0 };
        let others = (2..((MOST_WORK / each) as usize).clamp(fewest, most) + 1).into_par_iter();
        let mut shares: Vec<_> =
            others.map(|draw| Ok(shares(draw as u64)?.0)).collect::<Result<_, Error>>()?;
        shares.push(first);
        let smallest = arrangement
            .fair_shares()
            .iter()
            .copied()
            .filter(|&share| share > 0.0)
            .fold(1.0, f64::min);
        let noise = if is_sampled { (keys * smallest).sqrt().recip() } else { 0.0 };
        Ok(IdealLayouts {
            shares,
            fair: arrangement.weight_shares(),
            noise,
            spread: cell.keys.spread_part(),
            replicas,
            are_tokens_random,
        })
    }

    /// The loads of `keys` under ideal hashes.
    pub fn with(&self, keys: &KeyGroups) -> Result<Ideal, Error> {
        Ok(keys
            .under_ideal_hashes(&self.shares, &self.fair, self.replicas, MOST_DRAWS)?
            .diluted(self.spread))
    }

    /// The median load with endless keys.
    pub fn with_endless_keys(&self) -> f64 {
        let mut loads: Vec<f64> =
            self.shares.iter().map(|shares| evenness(shares, &self.fair, 1.0)[1]).collect();
        loads.sort_by(f64::total_cmp);
        self.spread + (1.0 - self.spread) * loads[loads.len() / 2]
    }

    /// The range of the loads in `ideal`, if the layouts are draws of random tokens.
    pub fn draws(&self, ideal: &Ideal) -> Option<Draws> {
        let [low, median, high] = DRAW_LEVELS.map(|level| ideal.quantile(level) as f32);
        self.are_tokens_random.then(|| Draws {
            count: self.shares.len().min(ideal.runs()),
            low,
            median,
            high,
        })
    }
}

/// The range of the loads over draws of a cell's random tokens, with its own keys and hash. This is
/// far more work than [`IdealLayouts::draws`], so it is for a hash that may not be ideal.
pub(super) fn real_draws(cell: &CellSpec) -> Result<Draws, Error> {
    let Work { to_lay_out, to_look_up } = work(&cell.arrangement()?);
    let count = MOST_WORK / (to_lay_out + to_look_up * cell.keys.set.count() as f64);
    let count = (count as usize).clamp(FEWEST_TOKEN_DRAWS, MOST_RUNS);
    let cells: Vec<CellSpec> = (1..=count as u64).map(|draw| redrawn(cell, draw)).collect();
    let mut loads = Vec::new();
    // Each ring is kept until all the keys are placed.
    for some in cells.chunks(FEWEST_TOKEN_DRAWS) {
        let (first, others) = compare(&some[0], &Vec::from_iter(&some[1..]))?;
        loads.extend(others.iter().flatten().chain([&first]).map(|loads| loads.evenness().max));
    }
    loads.sort_by(f32::total_cmp);
    let [low, median, high] =
        DRAW_LEVELS.map(|level| loads[(loads.len() * level).div_ceil(1000) - 1]);
    Ok(Draws { count: loads.len(), low, median, high })
}

/// The loads of a cell under ideal hashes that place every key. [`IdealLayouts::with`] is quicker,
/// but takes all keys to have the same chance of each device, which keys in tiers do not.
pub(super) fn placed_by_ideal_hashes(cell: &CellSpec) -> Result<Ideal, Error> {
    let each = work(&cell.arrangement()?).to_look_up * cell.keys.set.count() as f64;
    let run = |hash: usize| {
        let subject = Subject::built_in(ideal(u64::MAX - hash as u64));
        let loads = compare(&CellSpec { subject, ..cell.clone() }, &[])?.0;
        Ok(evenness(&loads.amounts, &loads.shares, loads.total))
    };
    let runs = ((MOST_WORK / each) as usize).clamp(FEWEST_RUNS, MOST_RUNS);
    Ok(Ideal::of_runs(&(0..runs).into_par_iter().map(run).collect::<Result<Vec<_>, Error>>()?))
}

/// The cell with this draw of its tokens, if they are random.
fn redrawn(cell: &CellSpec, draw: u64) -> CellSpec {
    match cell.has_random_tokens() {
        true => cell.with(|cell| cell.settings.options.tokens = Some(Tokens::Random(draw))),
        false => cell.clone(),
    }
}

/// The shares of the layout that ideal hash number `hash` makes, and whether `keys` keys had to sample them.
fn layout_shares(cell: &CellSpec, hash: u64, keys: u64) -> Result<(Vec<f64>, bool), Error> {
    // These are apart from `ideal`, the control and the hashes of a calibration.
    let (arrangement, generator) = (cell.arrangement()?, ideal(u64::MAX - hash));
    let mut reference = Reference::exact(Layout::new(&arrangement, &*generator, cell.draw)?);
    if cell.scenario.replicas == 1 && reference.sampled_loads().is_none() {
        return Ok((reference.load_shares(), false));
    }
    let labels = Arrangement::labels([&arrangement], cell.devices.cluster());
    let labels: Vec<&[u8]> = labels.iter().map(Vec::as_slice).collect();
    Reference::sample_all([(&mut reference, keys)].into_iter(), &labels, &*control())?;
    // A sample's own noise would read as an uneven layout, so the shares are shrunk by that much.
    let sampled = || reference.load_shares().into_iter().zip(arrangement.fair_shares());
    let (noise, seen) = sampled().filter(|(_, fair)| **fair > 0.0).fold(
        (0.0, 0.0),
        |(noise, seen), (share, fair)| {
            (
                noise + share * (1.0 - share) / keys as f64 / fair,
                seen + (share - fair).powi(2) / fair,
            )
        },
    );
    let kept = if seen > noise { (1.0 - noise / seen).sqrt() } else { 0.0 };
    Ok((sampled().map(|(share, fair)| fair + kept * (share - fair)).collect(), true))
}

/// Something that a cell may have, and an experiment can take away.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Feature {
    SecondLevel,
    Domains,
    Replicas,
}

/// Takes `feature` out of `cell`, and gives the load with endless keys after that. `None` if the
/// cell lacks it, or its strategy cannot do without it.
pub(super) fn load_without(feature: Feature, cell: &mut CellSpec) -> Result<Option<f64>, Error> {
    let with_domains = cell.devices.cluster().filter(|cluster| cluster.has_domains());
    match (feature, with_domains) {
        (Feature::SecondLevel, _) if cell.scenario.second_level > 1 => {
            cell.scenario.second_level = 0
        }
        (Feature::Domains, Some(cluster)) if cell.scenario.replicas > 1 => {
            cell.devices = cell.devices.edited(cluster.without_domains());
        }
        (Feature::Replicas, _) if cell.scenario.replicas > 1 => cell.scenario.replicas = 1,
        _ => return Ok(None),
    }
    Ok(Error::unless_refused(IdealLayouts::of(cell))?.map(|layouts| layouts.with_endless_keys()))
}
