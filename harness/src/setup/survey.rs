//! The real loads of one set-up, and what their unevenness comes from.

use prngbench_generators::{KeyList, KeySource};
use prngbench_suites::fairness::Arrangement;

use super::heavy::{Ideal, Lump, Lumps, evenness, ratios};
use super::placer::Placer;
use crate::Error;
use crate::place::{self, Detail};
use crate::plan::{Candidate, Plan, Request};
use crate::results::{Cause, Evenness, Movement, SetupResult};

/// A device this far above its share is worth explaining.
const NOTABLE: f64 = 0.05;
/// A second cause is named if it brings this part of the overload.
const NOTABLE_PART: f64 = 0.1;
/// Weights are to blame where they make an ideal hash's overload this many times that of equal keys.
const WEIGHTS_MATTER: f64 = 1.5;
/// A share that was sampled is believed to be unfair beyond this many of its standard deviations.
const SURE: f64 = 3.0;
/// A change moves too much beyond this multiple of the minimum, and this share of the keys more.
const WASTEFUL: (f32, f32) = (1.25, 0.02);

/// One set-up, measured.
pub(super) struct Survey<'a> {
    /// It has one strategy, one cluster and one key set.
    pub request: Request,
    pub candidate: &'a Candidate,
    /// The cell as the verdict sees it, with each key counted once.
    pub counted: &'a Detail,
    /// Its plan, with all of the keys.
    pub plan: Plan,
    pub loads: Vec<f64>,
    pub total: f64,
    pub load: Evenness,
    pub fullest: usize,
    pub ideal: Ideal,
    /// `None` where all keys weigh the same.
    pub lumps: Option<Lumps>,
    /// Whether the verdict holds the counted loads against the generator.
    pub at_fault: bool,
}

impl<'a> Survey<'a> {
    pub fn new(
        request: Request,
        candidate: &'a Candidate,
        counted: &'a Detail,
        at_fault: bool,
    ) -> Result<Self, Error> {
        let (plan, traffic) = (place::plan(request.untied(), false)?, &request.traffic);
        let fair = plan.rows[0].arrangement.fair_shares();
        let keys = counted.cell.key_count;
        let lumps = traffic.is_weighted().then(|| Lumps::new(traffic, keys as usize, fair.len()));
        let (loads, total, ideal) = match &lumps {
            Some(lumps) => {
                if lumps.total == 0.0 {
                    return Err(Error::NoWeight);
                }
                let placer = Placer::new(&plan, &*candidate.generator)?;
                let loads = placer.tallies(&[], traffic.amounts())?.swap_remove(0).loads;
                // Where the generator has bunched the devices, an ideal one would not have.
                let arrangement = placer.arrangement();
                let is_bunched =
                    at_fault && arrangement.strategy.draws_layout(&arrangement.options);
                let shares = if is_bunched { fair } else { &counted.shares[..] };
                let ideal =
                    lumps.under_ideal_hashes(shares, fair, arrangement.scenario.replicas)?;
                (loads, lumps.total, ideal)
            }
            None => {
                let [least, typical, spread] =
                    [counted.ideal.min, counted.ideal.max, counted.ideal.spread].map(f64::from);
                let ideal =
                    Ideal { typical, limit: counted.ideal_limit, highest: None, least, spread };
                (counted.loads.clone(), keys as f64, ideal)
            }
        };
        let [min, max, spread] = evenness(&loads, fair, total).map(|figure| figure as f32);
        let fuller =
            |one: (usize, f64), other: (usize, f64)| if other.1 > one.1 { other } else { one };
        let (fullest, _) = ratios(&loads, fair, total).reduce(fuller).unwrap_or_default();
        let load = Evenness { min, max, spread };
        Ok(Survey {
            request,
            candidate,
            counted,
            plan,
            loads,
            total,
            load,
            fullest,
            ideal,
            lumps,
            at_fault,
        })
    }

    /// The same with repeated keys counted, if leaving them out hides an overload.
    pub fn with_repeats(&self) -> Result<Option<Self>, Error> {
        let Some(traffic) = self.request.traffic.with_repeats() else { return Ok(None) };
        let mut request = Request { traffic, ..self.request.clone() };
        request.spelling.keys_file.push("--count-repeats".into());
        let survey = Survey::new(request, self.candidate, self.counted, self.at_fault)?;
        let is_worse = survey.max() > self.max().max(1.0) * (1.0 + NOTABLE);
        let passes_limit =
            (self.max()..survey.max()).contains(&self.request.max_load.unwrap_or(0.0));
        Ok((is_worse || passes_limit).then_some(survey))
    }

    pub fn arrangement(&self) -> &Arrangement {
        &self.plan.rows[0].arrangement
    }

    /// The load of the fullest device over its share.
    pub fn max(&self) -> f64 {
        self.load.max.into()
    }

    /// The load up to which nothing needs to be done.
    pub fn goal(&self) -> f64 {
        self.request.max_load.unwrap_or(f64::MAX).min(1.0 + NOTABLE)
    }

    /// What its system calls a device.
    pub fn device(&self) -> &'static str {
        match self.arrangement().parts() {
            1 => self.request.system.map_or("device", |system| system.device),
            _ => "part",
        }
    }

    /// What the layout gives the fullest device, over its share, with endless keys and an ideal hash of them.
    pub fn layout_load(&self) -> f64 {
        self.counted.shares[self.fullest] / self.arrangement().fair_shares()[self.fullest]
    }

    /// The causes of the fullest device's overload, each with its part of it, largest first.
    pub fn causes(&self) -> Vec<(Cause, f64)> {
        if self.max() <= self.goal() {
            return Vec::new();
        }
        let (counted, arrangement) = (self.counted, self.arrangement());
        let counted_load = counted.loads[self.fullest] / counted.fair_loads[self.fullest];
        let equal_keys = f64::from(counted.ideal.max) - 1.0;
        let fair = arrangement.fair_shares()[self.fullest];
        let noise = counted.sampled.map_or(0.0, |keys| SURE / (fair * keys as f64).sqrt());
        let mut strategy =
            Some(self.layout_load() - 1.0).filter(|&part| part > noise).unwrap_or(0.0);
        let mut generator = 0.0;
        if self.at_fault {
            let of_ideal = counted.unevenness.strategy + counted.unevenness.chance;
            strategy = strategy
                .min(equal_keys * counted.unevenness.strategy / of_ideal.max(f64::MIN_POSITIVE));
            generator = (counted_load - 1.0 - equal_keys.max(strategy)).max(0.0);
        }
        if let Some(highest) = self.ideal.highest {
            generator = generator
                .min(self.max() - self.ideal.typical)
                .max(self.max() - highest * (1.0 + NOTABLE));
            generator = generator.max(0.0);
        }
        let weights_matter =
            self.lumps.is_some() && self.ideal.typical - 1.0 > WEIGHTS_MATTER * equal_keys;
        let rest = if weights_matter { Cause::Keys } else { Cause::Chance };
        let overload = self.max() - 1.0;
        let mut causes = vec![
            (Cause::Generator, generator),
            (Cause::Strategy, strategy),
            (rest, overload - strategy - generator),
        ];
        // What the verdict has shown to be no chance is not called chance here.
        causes.retain(|&(cause, _)| !(cause == Cause::Chance && generator > 0.0));
        causes.sort_by(|one, other| other.1.total_cmp(&one.1));
        let (first, least) = (causes[0].0, NOTABLE.max(NOTABLE_PART * overload));
        causes.retain(|&(cause, part)| cause == first || (cause != Cause::Chance && part >= least));
        causes
    }

    /// The heaviest lumps on the fullest device, heaviest first.
    pub fn culprits(&self, most: usize) -> Result<Vec<Lump>, Error> {
        let Some(lumps) = &self.lumps else { return Ok(Vec::new()) };
        let plan = place::plan(self.request.clone(), false)?;
        let (placer, mut spare) =
            (Placer::new(&plan, &*self.candidate.generator)?, KeyList::default());
        let keys = placer.keys.lend(0..placer.keys.count(), &mut spare);
        let bins =
            placer.bins(keys.select(lumps.heaviest.iter().map(|lump| lump.position)).keys())?;
        let placed = lumps.heaviest.iter().zip(bins.chunks_exact(placer.replicas()));
        let here = placed.filter(|(_, bins)| bins.contains(&(self.fullest as u32)));
        Ok(here.map(|(lump, _)| *lump).take(most).collect())
    }

    /// What the user's change moves, if that is far more than it must, and would be with any hash.
    pub fn wasteful_change(&self) -> Option<Movement> {
        let Detail { movement, ideal_movement, .. } = *self.counted;
        movement.filter(|&own| is_wasteful(own) && ideal_movement.is_some_and(is_wasteful))
    }

    /// The answer, as yet without remedies.
    pub fn result(&self) -> SetupResult {
        let fair = self.arrangement().fair_shares();
        let replicas = self.arrangement().scenario.replicas as f64;
        SetupResult {
            cell: self.plan.cells().swap_remove(0),
            device: self.device().to_owned(),
            measure: self.request.traffic.measure.clone(),
            load: self.load,
            fullest: self.arrangement().bin_name(self.fullest),
            fullest_part: (self.loads[self.fullest] / self.total / replicas) as f32,
            empty: ratios(&self.loads, fair, self.total).filter(|&(_, ratio)| ratio == 0.0).count(),
            ideal: self.ideal.typical as f32,
            cause: self.causes().first().map(|&(cause, _)| cause),
            load_with_repeats: None,
            movement: self.counted.movement,
            max_load: self.request.max_load,
            remedies: Vec::new(),
            no_help: Vec::new(),
        }
    }

    /// The `place` command that shows it.
    pub fn command(&self) -> String {
        self.plan.place_command(&self.candidate.arguments, &self.plan.cells()[0])
    }
}

pub(super) fn is_wasteful(Movement { moved, minimum, .. }: Movement) -> bool {
    moved > (WASTEFUL.0 * minimum).max(minimum + WASTEFUL.1)
}
