//! What a failure of `nist` says about the source, in plain words.

use prngbench_suites::grouped;
use prngbench_suites::nist::{Recurrence, Repeat, Report, Test, Verdict};

/// A recurrence with more terms than this is not spelled out.
const MOST_TAPS: usize = 8;

/// A line for a repeat and for a recurrence. A period is both, and is told once.
pub fn patterns(report: &Report) -> Vec<String> {
    if report.stuck_bits.as_ref().is_some_and(|stuck| stuck.word_bits == 1) {
        return Vec::new();
    }
    let is_a_period = |found: &&Recurrence| {
        report.repeat.is_some_and(|it| it.second - it.first <= 2 * found.degree as u64)
    };
    let recurrence = report.recurrence.as_ref().filter(|found| !is_a_period(found));
    report.repeat.iter().map(repeat).chain(recurrence.map(predicted)).collect()
}

/// A line for each kind of flaw that the tests with the verdict of the whole point to.
pub fn flaws(report: &Report) -> Vec<String> {
    let guilty = report.tests.iter().filter(|test| test.verdict == report.verdict);
    let mut kinds: Vec<(usize, Vec<&str>)> = Vec::new();
    for test in guilty.filter(|test| test.verdict > Verdict::Pass) {
        match kinds.iter_mut().find(|(kind, _)| *kind == kind_of(test.test)) {
            Some((_, tests)) => tests.push(test.test.name()),
            None => kinds.push((kind_of(test.test), vec![test.test.name()])),
        }
    }
    let start = if report.verdict == Verdict::Fail { "Flaw" } else { "Possible flaw" };
    let line = |(kind, tests): (usize, Vec<&str>)| {
        format!("{start}: {} ({}).", KINDS[kind], tests.join(", "))
    };
    kinds.into_iter().map(line).collect()
}

const KINDS: [&str; 6] = [
    "ones and zeros do not balance as by chance, overall or in places",
    "runs of equal bits are too long or too short",
    "linear relations among the bits are not those of chance, as with a shift register",
    "the spectrum is uneven, as with a period or a correlation",
    "some patterns of bits are more common than others, so the bits are partly predictable",
    "the running count of ones less zeros does not wander as by chance",
];

fn kind_of(test: Test) -> usize {
    match test {
        Test::Frequency | Test::BlockFrequency | Test::CumulativeSums => 0,
        Test::Runs | Test::LongestRun | Test::OverlappingTemplate => 1,
        Test::Rank | Test::LinearComplexity => 2,
        Test::Dft => 3,
        Test::NonOverlappingTemplate
        | Test::Universal
        | Test::ApproximateEntropy
        | Test::Serial => 4,
        Test::RandomExcursions | Test::RandomExcursionsVariant => 5,
    }
}

fn repeat(&Repeat { first, second, bits, exact, stretches }: &Repeat) -> String {
    let distance = second - first;
    // A few bits on each side of a copy match by chance, so a copy of bytes is given in whole bytes.
    let (unit, size) = if distance.is_multiple_of(8) { ("byte", 8) } else { ("bit", 1) };
    let (start, period) = (first.div_ceil(size), distance / size);
    let length = (first + bits) / size - start;
    let at_least = if exact { "" } else { "at least " };
    let what = match length > period {
        true => format!(
            "from {unit} {}, the same {} {unit}{} again and again, for {at_least}{} {unit}s",
            grouped(start),
            grouped(period),
            if period == 1 { " comes" } else { "s come" },
            grouped(length + period)
        ),
        false => format!(
            "{at_least}{} {unit}s from {unit} {} come again from {unit} {}",
            grouped(length),
            grouped(start),
            grouped(start + period)
        ),
    };
    let others = match stretches {
        1 => String::new(),
        _ => format!(" That is the longest of {} repeats found.", grouped(stretches)),
    };
    format!("Repeat: {what}.{others} Look for a reused seed or a replayed buffer.")
}

fn predicted(found: &Recurrence) -> String {
    let extent = match found.every_bit {
        true => "every bit".to_owned(),
        false => format!("{} bits from bit {}", grouped(found.bits), grouped(found.start)),
    };
    let terms: Vec<String> = found.taps.iter().map(|tap| format!("x[n-{tap}]")).collect();
    let rule = match terms.len() {
        ..=MOST_TAPS => format!(": x[n] = {}", terms.join(" xor ")),
        count => format!(", from {count} earlier bits each"),
    };
    match found.degree {
        0 | 1 => format!("Recurrence: {extent} are all {}.", found.degree),
        degree => {
            format!("Recurrence: a linear recurrence of degree {degree} predicts {extent}{rule}.")
        }
    }
}
