//! Samples on the clock, and the estimate that they give.

use std::hint::black_box;
use std::time::{Duration, Instant};

use prngbench_generators::{Cursor, Draw, Generator, Keys, Range};
use prngbench_placement::{MAX_REPLICAS, Placement};
use serde::{Deserialize, Serialize};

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
pub(super) const ROUNDS: usize = 17;
const LOW_RANK: usize = 4;
/// A sample lasts thousands of the clock's ticks, and is short enough that most run uninterrupted.
const SAMPLE: Duration = Duration::from_micros(100);
/// The fewest keys in a sample.
const MIN_BATCH: usize = 16;

/// The nanoseconds for a key in each round.
pub(super) type Rounds = [f64; ROUNDS];

impl Timing {
    pub(super) fn of(mut rounds: Rounds) -> Self {
        rounds.sort_by(f64::total_cmp);
        Timing {
            ns: rounds[ROUNDS / 2] as f32,
            low: rounds[LOW_RANK] as f32,
            high: rounds[ROUNDS - 1 - LOW_RANK] as f32,
        }
    }

    /// Whether it is the quicker by more than noise.
    pub fn is_surely_below(self, other: Timing) -> bool {
        self.high < other.low
    }
}

/// What is timed.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    /// Taken in turn, and from the start again when they run out.
    pub keys: Keys<'a>,
    /// A placement and its replicas; `None` for number 0 alone.
    pub lookup: Option<(&'a dyn Placement, usize)>,
}

/// A generator on the clock.
pub(super) struct Runner<'a> {
    cursor: Box<dyn Cursor + 'a>,
    range: Range,
    /// Each task, and the keys in one of its samples.
    tasks: Vec<(Task<'a>, usize)>,
    /// The times of each task.
    pub rounds: Vec<Rounds>,
    keys_done: usize,
}

impl<'a> Runner<'a> {
    pub fn new(generator: &'a dyn Generator, draw: Draw, tasks: Vec<Task<'a>>) -> Option<Self> {
        let mut runner = Runner {
            cursor: generator.cursor(draw)?,
            range: generator.info().range_of(draw),
            tasks: Vec::new(),
            rounds: vec![[0.0; ROUNDS]; tasks.len()],
            keys_done: 0,
        };
        runner.tasks = tasks.into_iter().map(|task| (task, runner.batch(task))).collect();
        Some(runner)
    }

    /// Takes one sample, if the generator has that many tasks.
    pub fn sample(&mut self, task_index: usize, round: usize) {
        if let Some(&(task, batch)) = self.tasks.get(task_index) {
            self.rounds[task_index][round] =
                self.run(task, batch).as_secs_f64() * 1e9 / batch as f64;
        }
    }

    /// The keys that fill a sample. The first try also warms the caches.
    fn batch(&mut self, task: Task<'_>) -> usize {
        let quickest = self.run(task, MIN_BATCH).min(self.run(task, MIN_BATCH));
        // A coarse clock may show no time at all.
        let tries = SAMPLE.div_duration_f64(quickest.max(Duration::from_nanos(20)));
        MIN_BATCH.max((MIN_BATCH as f64 * tries) as usize)
    }

    fn run(&mut self, Task { keys, lookup }: Task<'_>, mut left: usize) -> Duration {
        let (cursor, mut devices) = (self.cursor.as_mut(), [0; MAX_REPLICAS]);
        let clock = Instant::now();
        while left > 0 {
            let start = self.keys_done % keys.len();
            let stretch = keys.slice(start..keys.len().min(start + left));
            match lookup {
                Some((placement, replicas)) => stretch.iter().for_each(|key| {
                    cursor.seek(key);
                    placement.place_one(cursor, self.range, black_box(&mut devices[..replicas]));
                }),
                None => _ = black_box(cursor.sum_of_first_numbers(stretch)),
            }
            self.keys_done += stretch.len();
            left -= stretch.len();
        }
        clock.elapsed()
    }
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
        assert_eq!(Timing::of(rounds), Timing { ns: 8.0, low: 4.0, high: 12.0 });
    }
}
