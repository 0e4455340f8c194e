//! How a measurement is held against a claim.

use prngbench_harness::results::Timing;
use prngbench_reports::exhibits::Claim;
pub use prngbench_suites::figures::{grouped, percent};

/// A published figure holds if ours is within this part of it.
const NEAR: f64 = 0.25;
/// Sampling noise may explain this many of its standard deviations.
pub const SURE: f64 = 4.0;

pub const WHAT_IS_NEAR: &str = "A published figure is taken to hold if the measured one is within a quarter of it. Where a claim is only in words, the figure by which we read it stands in brackets.";

/// A claim, with what was measured and whether that bears it out. Without a measurement, the run cannot tell.
pub fn claim(published: impl Into<String>, found: Option<(String, Option<bool>)>) -> Claim {
    let (measured, holds) = found.unwrap_or(("nothing that bears on it in this run.".into(), None));
    Claim { published: published.into(), measured, holds }
}

/// The same where the measurement decides it.
pub fn decided(published: impl Into<String>, found: Option<(String, bool)>) -> Claim {
    claim(published, found.map(|(measured, holds)| (measured, Some(holds))))
}

pub fn is_near(measured: f64, published: f64) -> bool {
    (measured - published).abs() <= NEAR * published
}

/// Whether a `measured` figure, which may be off by `noise` either way, is at most `limit`.
pub fn is_at_most(measured: f64, noise: f64, limit: f64) -> Option<bool> {
    (measured + noise <= limit || measured - noise > limit).then_some(measured <= limit)
}

/// Whether `one` is the quicker; `None` if their intervals overlap.
pub fn is_quicker(one: Timing, other: Timing) -> Option<bool> {
    (one.is_surely_below(other) || other.is_surely_below(one)).then_some(one.ns < other.ns)
}

/// A claim about each of several measurements: how they came out in words, and whether it holds.
/// One that contradicts it is enough. To hold, it must show in at least half.
pub fn of_each(answers: impl IntoIterator<Item = Option<bool>>) -> (String, Option<bool>) {
    let answers: Vec<Option<bool>> = answers.into_iter().collect();
    let count = |answer| answers.iter().filter(|&&each| each == answer).count();
    let [yes, no, open] = [Some(true), Some(false), None].map(count);
    let mut text = format!("true of {yes} of {} measurements", answers.len());
    for (count, words) in [(no, "false of"), (open, "noise hides the answer in")] {
        text += &if count > 0 { format!("; {words} {count}") } else { String::new() };
    }
    (text + ".", (no > 0 || yes >= open.max(1)).then_some(no == 0))
}

/// The least and the most of some figures.
pub fn extremes(figures: impl IntoIterator<Item = f64>) -> Option<[f64; 2]> {
    figures
        .into_iter()
        .map(|it| [it, it])
        .reduce(|one, other| [one[0].min(other[0]), one[1].max(other[1])])
}

/// A figure rounded to a whole number, with commas.
pub fn whole(figure: f64) -> String {
    format!("{}{}", if figure <= -0.5 { "-" } else { "" }, grouped(figure.abs().round() as u64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_contradiction_decides_and_noise_decides_nothing() {
        assert_eq!(of_each([Some(true), None]).1, Some(true));
        assert_eq!(of_each([Some(true), Some(false), None]).1, Some(false));
        assert_eq!(of_each([Some(true), None, None]).1, None);
        let answers = [0.8, 0.95, 1.05, 1.2].map(|measured| is_at_most(measured, 0.1, 1.0));
        assert_eq!(answers, [Some(true), None, None, Some(false)]);
    }
}
