//! Testing the tests: how often ideal generators are accused, and how small a planted flaw is caught.

mod planted;
mod power;
mod uniformity;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use prngbench_generators::{Kind, Range};
use rayon::prelude::*;
use serde::Serialize;

pub use planted::{Sensitivity, sensitivity};
pub use power::{Planted, Power};
use uniformity::TestName;
pub use uniformity::{Status, TestUniformity};

use super::Progress;
use super::assessment::plainly_fails;
use crate::Error;
use crate::describe::Subject;
use crate::evaluate::{Baseline, evaluate, ideal_prng, narrow_ideal, probes, salts, streams};
use crate::judge::{Judgement, SUSPECT_BUDGET, judge_salts};
use crate::plan::Plan;
use crate::results::{Preset, Verdict};
use prngbench_suites::fairness::{Aspect, Statistic, Test, Tested};
use prngbench_suites::tails::{ln_binomial_at_least, ln_binomial_at_most};
use prngbench_suites::{FAIL_RATE, SUSPECT_RATE};
use prngbench_suites::{TestOutcome, failed};

/// The levels at which all p-values together are counted.
const LEVELS: [f64; 6] = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6];
/// A calibration is itself a test, and calls a sound plan off this often.
const ALARM: f64 = 1e-3;

/// A resolution is the overload that is found this often.
const PROMISED_POWER: f64 = 0.9;

/// What independently keyed ideal generators got from a plan.
#[derive(Debug, Serialize)]
pub struct Calibration {
    /// The plan's preset.
    pub preset: Preset,
    /// The width of the ideal hashes.
    pub bits: u32,
    /// Whether they were hashes or seeded PRNGs.
    pub kind: Kind,
    /// How many generators were run.
    pub runs: u64,
    /// Whether nothing below is off.
    pub consistent: bool,
    /// The false alarms of `fail` and of `suspect`.
    pub verdicts: Vec<FalseAlarms>,
    /// How often an overload planted at the stated resolution was found.
    pub resolution: Vec<Power>,
    /// How the tails of all the spread tests are filled.
    pub tails: Vec<Tail>,
    /// The p-values of each test and strategy.
    pub tests: Vec<TestUniformity>,
}

/// How often one verdict was wrongly given.
#[derive(Debug, Serialize)]
pub struct FalseAlarms {
    /// The verdict.
    pub verdict: Verdict,
    /// The runs that got it.
    pub runs: u64,
    /// The highest rate promised.
    pub promised: f64,
    /// The chance of at least this many at that rate.
    pub p: f64,
}

/// How many p-values of the spread tests fall at or below one level.
#[derive(Debug, Serialize)]
pub struct Tail {
    /// The level.
    pub level: f64,
    /// How many would, of uniform ones.
    pub expected: f64,
    /// How many for "too uneven" do.
    pub uneven: u64,
    /// How many for "too even" do.
    pub even: u64,
}

/// What is kept of one run.
struct Trial {
    verdict: Verdict,
    /// One p-value of each test and strategy. Cells of a run share keys; runs are independent.
    sample: Vec<(TestName, f64)>,
    plantings: Vec<Power>,
    spread_tests: u64,
    /// For each of [`LEVELS`], the uneven and the even.
    tails: [[u64; 2]; LEVELS.len()],
}

fn name(test: &Test) -> (String, bool) {
    let subject = match test.tested {
        Tested::Points => "points",
        Tested::Keys(Aspect::Load) => "load",
        Tested::Keys(Aspect::Copies) => "copies",
        Tested::Keys(Aspect::Pairs) => "pairs",
        Tested::Keys(Aspect::Ends) => "first-last",
        Tested::Keys(Aspect::MovedFrom) => "moved-from",
        Tested::Keys(Aspect::MovedTo) => "moved-to",
    };
    match test.statistic {
        Statistic::Spread(_) => (format!("{subject} spread"), true),
        Statistic::Peak(_) => (format!("{subject} peak"), false),
        Statistic::Unplaced(_) => (format!("{subject} unplaced"), false),
    }
}

fn trial(
    baseline: &Baseline<'_>,
    screen: Option<&Baseline<'_>>,
    subject: &Subject,
    key: u64,
) -> Result<Trial, Error> {
    let generator = subject.generator();
    let (plan, evaluation) = (baseline.plan, evaluate(baseline, generator)?);
    let judgement = Judgement::new(&evaluation, plan.indices());
    let plant = |stated| power::plant(&judgement, stated);
    let plantings: Vec<_> =
        judgement.resolution().into_iter().map(plant).collect::<Result<_, _>>()?;
    let mut trial = Trial {
        verdict: judgement.verdict(),
        plantings: plantings.into_iter().flatten().collect(),
        sample: Vec::new(),
        spread_tests: 0,
        tails: Default::default(),
    };
    let mut all: BTreeMap<TestName, Vec<f64>> = BTreeMap::new();
    for cell in plan.indices() {
        let Some(evidence) = evaluation.evidence(cell) else { continue };
        for test in &evidence.tests {
            let (name, uniform) = name(test);
            // Few keys are tested by a bound, which is far from uniform.
            if evidence.few_keys && uniform {
                all.entry(("any", "few keys".into(), false)).or_default().push(test.ln_p_uneven());
                continue;
            }
            all.entry((plan.arrangement(cell).strategy.name, name, uniform))
                .or_default()
                .push(test.ln_p_uneven());
            let Some(ln_p_even) = test.ln_p_even() else { continue };
            trial.spread_tests += 1;
            for (level, [uneven, even]) in LEVELS.into_iter().zip(&mut trial.tails) {
                *uneven += u64::from(test.ln_p_uneven() <= libm::log(level));
                *even += u64::from(ln_p_even <= libm::log(level));
            }
        }
    }
    for each in &evaluation.collisions {
        let name = format!("{:?}", each.found.part).to_lowercase();
        all.entry(("collisions", name, false)).or_default().push(each.found.ln_p(0.0));
    }
    for scanned in &evaluation.moduli {
        all.entry(("modulo", "every count".into(), false))
            .or_default()
            .push(scanned.found.ln_p_uneven);
    }
    let probed = probes::measure(plan, generator)?;
    let (findings, _) = judgement.with_probes(subject, &probed, Vec::new())?;
    trial.verdict = findings.iter().map(|found| found.verdict).fold(trial.verdict, Verdict::max);
    // A ranking would go on to place fewer keys, and might pass it after all. Here it counts as failed.
    if let Some(screen) = screen
        && plainly_fails(screen, subject, &probed)?
    {
        trial.verdict = Verdict::Fail;
    }
    if let Some(seeds) = probed.chosen_seeds.map(|(own, _)| own).or(probed.usual_seeds) {
        all.insert(("seeds", "steps".into(), false), vec![seeds.ln_p_steps]);
        all.insert(("seeds", "pairs".into(), false), vec![seeds.ln_p_pairs]);
    }
    for salted in judge_salts(&salts::measure(plan, &baseline.salted, generator)?) {
        trial.verdict = trial.verdict.max(salted.verdict);
        all.entry(("salts", salted.salt.plural().into(), false))
            .or_default()
            .push(salted.ln_p.into());
    }
    let (stream, _) = streams::per_key(generator, plan.stream_keys, SUSPECT_BUDGET)?;
    for (suite, rows) in [("ENT", &stream.ent_tests), ("NIST", &stream.nist_tests)] {
        trial.verdict = trial.verdict.max(if failed(rows).is_empty() || !plan.judges_stream() {
            Verdict::Pass
        } else {
            Verdict::Suspect
        });
        for row in rows {
            if let TestOutcome::Measured { ln_p, .. } = row.outcome {
                all.insert((suite, row.name.clone(), false), vec![ln_p]);
            }
        }
    }
    trial.sample = all
        .into_iter()
        .map(|(name, ln_ps)| (name, libm::exp(ln_ps[key as usize % ln_ps.len()])))
        .collect();
    Ok(trial)
}

/// The ideal generator with this `key`: a PRNG if `kind` is [`Kind::Seeded`], and otherwise a hash.
pub fn ideal_subject(kind: Kind, bits: u32, key: u64) -> Subject {
    let ideal = if kind == Kind::Seeded { ideal_prng } else { narrow_ideal };
    Subject::built_in(ideal(key, Range::bits(bits)))
}

/// Runs ideal generators of the plan's kind, of `bits` bits, with keys `first_key` and up through it.
pub fn calibrate(
    plan: &Plan,
    bits: u32,
    first_key: u64,
    runs: u64,
    progress: Progress<'_>,
) -> Result<Calibration, Error> {
    let (baseline, done) = (Baseline::for_ideal(plan)?, AtomicUsize::new(0));
    let for_failures = plan.for_failures()?;
    let screen = for_failures.as_ref().map(|plans| Baseline::new(&plans.screen)).transpose()?;
    let kind =
        plan.request.subjects.first().map_or(Kind::Hash, |each| each.generator().info().kind);
    let run = |run: u64| {
        progress(done.fetch_add(1, Ordering::Relaxed), runs as usize, "ideal generators");
        trial(
            &baseline,
            screen.as_ref(),
            &ideal_subject(kind, bits, first_key + run),
            first_key + run,
        )
    };
    let mut trials: Vec<Trial> = (0..runs).into_par_iter().map(run).collect::<Result<_, _>>()?;

    let false_alarms = |(verdict, promised)| {
        let count = trials.iter().filter(|trial| trial.verdict == verdict).count() as u64;
        FalseAlarms {
            verdict,
            runs: count,
            promised,
            p: libm::exp(ln_binomial_at_least(count, runs, promised)),
        }
    };
    let verdicts: Vec<_> =
        [(Verdict::Fail, FAIL_RATE), (Verdict::Suspect, SUSPECT_RATE)].map(false_alarms).into();
    let spread_tests: u64 = trials.iter().map(|trial| trial.spread_tests).sum();
    let tail = |(index, level): (usize, f64)| {
        let count = |side: usize| trials.iter().map(|trial| trial.tails[index][side]).sum();
        Tail { level, expected: level * spread_tests as f64, uneven: count(0), even: count(1) }
    };
    let tails = LEVELS.into_iter().enumerate().map(tail).collect();

    let resolution =
        power::summed(trials.iter_mut().flat_map(|trial| trial.plantings.drain(..)).collect());
    let is_kept = |power: &Power| {
        ln_binomial_at_most(power.found, power.runs, PROMISED_POWER)
            > libm::log(ALARM / resolution.len() as f64)
    };

    let mut samples: BTreeMap<TestName, Vec<f64>> = BTreeMap::new();
    trials
        .into_iter()
        .flat_map(|trial| trial.sample)
        .for_each(|(name, p)| samples.entry(name).or_default().push(p));
    let level = ALARM / samples.len() as f64;
    let tests: Vec<_> = samples
        .into_iter()
        .map(|(name, sample)| TestUniformity::new(name, sample, level))
        .collect();
    let consistent = verdicts.iter().all(|alarms| alarms.p > ALARM)
        && resolution.iter().all(is_kept)
        && tests.iter().all(|test| test.status != Status::Off);
    Ok(Calibration {
        preset: plan.request.preset,
        bits,
        kind,
        runs,
        consistent,
        verdicts,
        resolution,
        tails,
        tests,
    })
}
