//! The time for a lookup, seeding included, through each generator's ordinary implementation.

use std::hint::black_box;
use std::time::{Duration, Instant};

use prngbench_generators::{Cursor, Draw, Generator, Keys, Range};
use prngbench_placement::{MAX_REPLICAS, Placement};

use serde::{Deserialize, Serialize};

use crate::fairness::Layout;

/// The time for a lookup, seeding included.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Speed {
    /// The mean over `strategies`, which the speed ranking orders by.
    pub mean: Timing,
    /// Seeding and number 0 alone, with no strategy.
    pub first_number: Timing,
    /// Each strategy and cluster size.
    pub strategies: Vec<StrategyTiming>,
}

/// The time for a lookup in one strategy.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StrategyTiming {
    /// The strategy's name.
    pub strategy: String,
    /// The cluster's size.
    pub devices: usize,
    /// The time.
    #[serde(flatten)]
    pub timing: Timing,
}

/// Nanoseconds, with a 95% interval.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Timing {
    /// The estimate.
    pub ns: f32,
    /// The interval's lower end.
    pub low: f32,
    /// The interval's upper end.
    pub high: f32,
}

/// Of 17 rounds, the 5th and 13th fastest enclose the true median 95.1% of the time, whatever the
/// noise looks like. Unlike a mean, it shrugs off the rounds that the system interrupts.
const ROUNDS: usize = 17;
const LOW_RANK: usize = 4;
/// A sample lasts thousands of the clock's ticks, and is short enough that most run uninterrupted.
const SAMPLE: Duration = Duration::from_micros(150);
/// The fewest lookups in a sample.
const MIN_BATCH: usize = 16;

/// What is timed: a placement and its replicas, or number 0 alone.
type Task<'a> = Option<(&'a dyn Placement, usize)>;

/// A generator on the clock.
struct Runner<'a> {
    cursor: Box<dyn Cursor + 'a>,
    range: Range,
    /// For each task, the lookups in a sample and each round's nanoseconds.
    tasks: Vec<(usize, [f64; ROUNDS])>,
    next_key: usize,
}

impl Runner<'_> {
    fn lookups(&mut self, task: Task<'_>, keys: Keys<'_>, batch: usize) -> Duration {
        let start = if self.next_key + batch > keys.len() { 0 } else { self.next_key };
        self.next_key = start + batch;
        let mut devices = [0; MAX_REPLICAS];
        let clock = Instant::now();
        for key in keys.slice(start..start + batch).iter() {
            self.cursor.seek(key);
            match task {
                Some((placement, replicas)) => {
                    placement.place_one(
                        self.cursor.as_mut(),
                        self.range,
                        black_box(&mut devices[..replicas]),
                    );
                }
                None => _ = black_box(self.cursor.number(0)),
            }
        }
        clock.elapsed()
    }

    /// The lookups that fill a sample. The first try also warms the caches.
    fn batch(&mut self, task: Task<'_>, keys: Keys<'_>) -> usize {
        let quickest = (0..2).map(|_| self.lookups(task, keys, MIN_BATCH)).min().unwrap_or(SAMPLE);
        ((MIN_BATCH as f64 * SAMPLE.as_secs_f64() / quickest.as_secs_f64()) as usize)
            .clamp(MIN_BATCH, keys.len())
    }
}

fn timing(mut rounds: [f64; ROUNDS]) -> Timing {
    rounds.sort_by(f64::total_cmp);
    Timing {
        ns: rounds[ROUNDS / 2] as f32,
        low: rounds[LOW_RANK] as f32,
        high: rounds[ROUNDS - 1 - LOW_RANK] as f32,
    }
}

/// Times the generators on the calling thread, in interleaved rounds, so that drift in the machine
/// falls on all alike.
pub fn measure(
    generators: &[&dyn Generator],
    draw: Draw,
    timed: &[&Layout<'_>],
    keys: Keys<'_>,
) -> Vec<Option<Speed>> {
    let lookups =
        timed.iter().map(|layout| Some((&*layout.first, layout.arrangement.scenario.replicas)));
    let tasks: Vec<Task<'_>> = lookups.chain([None]).collect();
    let mut runners: Vec<Option<Runner<'_>>> = Vec::new();
    for generator in generators {
        runners.push(generator.cursor(draw).filter(|_| !timed.is_empty()).map(|cursor| {
            let mut runner = Runner {
                cursor,
                range: generator.info().range_of(draw),
                tasks: Vec::new(),
                next_key: 0,
            };
            runner.tasks =
                tasks.iter().map(|&task| (runner.batch(task, keys), [0.0; ROUNDS])).collect();
            runner
        }));
    }
    for round in 0..ROUNDS {
        for (index, &task) in tasks.iter().enumerate() {
            // Whoever goes first meets cold caches, so each round starts with another generator.
            for turn in 0..runners.len() {
                let Some(runner) = &mut runners[(turn + round) % generators.len()] else {
                    continue;
                };
                let batch = runner.tasks[index].0;
                runner.tasks[index].1[round] =
                    runner.lookups(task, keys, batch).as_secs_f64() * 1e9 / batch as f64;
            }
        }
    }

    let speed = |runner: Runner<'_>| {
        let (lookups, alone) = runner.tasks.split_at(timed.len());
        let mean = std::array::from_fn(|round| {
            lookups.iter().map(|(_, rounds)| rounds[round]).sum::<f64>() / lookups.len() as f64
        });
        let strategies = timed.iter().zip(lookups).map(|(layout, (_, rounds))| StrategyTiming {
            strategy: layout.arrangement.strategy.name.to_owned(),
            devices: layout.arrangement.devices(),
            timing: timing(*rounds),
        });
        Speed {
            mean: timing(mean),
            first_number: timing(alone[0].1),
            strategies: strategies.collect(),
        }
    };
    runners.into_iter().map(|runner| runner.map(speed)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_interval_is_the_narrowest_of_order_statistics_with_95_percent() {
        let misses = |rank: usize| {
            2.0 * crate::tails::ln_binomial_at_most(rank as u64, ROUNDS as u64, 0.5).exp()
        };
        assert!(misses(LOW_RANK) < 0.05 && misses(LOW_RANK + 1) > 0.05);
        let rounds = std::array::from_fn(|round| (round * 5 % ROUNDS) as f64);
        assert_eq!(timing(rounds), Timing { ns: 8.0, low: 4.0, high: 12.0 });
    }
}
