//! ENT's figures: as ent 1.2 prints them, as a table, and as JSON.

use std::f64::consts::PI;

use prngbench_suites::ent::Counts;
use serde::Serialize;

use super::{Input, Style};
use crate::Table;

/// What ent's terse output gives as the serial correlation of samples that are all equal.
const UNDEFINED_CORRELATION: f64 = -100_000.0;

/// The figures, with `None` for what is undefined.
#[derive(Serialize)]
struct Figures {
    unit: &'static str,
    samples: u64,
    entropy: Option<f64>,
    chi_square: Option<f64>,
    chi_square_p: Option<f64>,
    mean: Option<f64>,
    monte_carlo_pi: Option<f64>,
    serial_correlation: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    occurrences: Option<Vec<u64>>,
}

impl Figures {
    fn new(counts: &Counts, with_occurrences: bool) -> Self {
        let figures = counts.figures();
        let defined = |figure| (counts.samples() > 0).then_some(figure);
        Figures {
            unit: if counts.options().bits { "bit" } else { "byte" },
            samples: counts.samples(),
            entropy: defined(figures.entropy),
            chi_square: defined(figures.chi_square),
            chi_square_p: defined(figures.chi_square_p),
            mean: defined(figures.mean),
            monte_carlo_pi: figures.monte_carlo_pi,
            serial_correlation: figures.serial_correlation,
            occurrences: with_occurrences.then(|| counts.occurrences()),
        }
    }

    /// Each value, its count and its share, if they were asked for.
    fn shares(&self) -> impl Iterator<Item = (u8, u64, String)> {
        (0..=255).zip(self.occurrences.iter().flatten()).map(|(value, &count)| {
            let share = (self.samples > 0).then(|| count as f64 / self.samples as f64);
            (value, count, quotient(share, 6))
        })
    }
}

/// The figures as JSON: an object, or a list of them for `several` inputs.
pub fn json(inputs: &[Input<Counts>], several: bool, with_occurrences: bool) -> String {
    super::json(inputs, several, |counts| Figures::new(counts, with_occurrences))
}

/// A row for each input.
pub fn overview(inputs: &[Input<Counts>], style: Style) -> String {
    let headers = [
        "samples",
        "entropy",
        "chi-square",
        "chi-square p",
        "mean",
        "monte-carlo pi",
        "serial correlation",
    ];
    let mut table = headers.into_iter().fold(Table::new("").left("file"), Table::right);
    for Input { file, result } in inputs {
        let mut cells = vec![file.clone()];
        if let Ok((_, counts)) = result {
            let f = Figures::new(counts, false);
            let figures = [
                f.entropy,
                f.chi_square,
                f.chi_square_p,
                f.mean,
                f.monte_carlo_pi,
                f.serial_correlation,
            ];
            cells.push(f.samples.to_string());
            cells.extend(
                figures.map(|figure| figure.map(|x| format!("{x:.6}")).unwrap_or_default()),
            );
        }
        table.row(cells);
    }
    style.table(&table)
}

/// The output of `ent -t`, byte for byte.
pub fn terse(counts: &Counts, with_occurrences: bool) -> String {
    let figures = Figures::new(counts, with_occurrences);
    let mut text = format!(
        "0,File-{}s,Entropy,Chi-square,Mean,Monte-Carlo-Pi,Serial-Correlation\n1,{},{:.6},{},{},{},{:.6}\n",
        figures.unit,
        figures.samples,
        figures.entropy.unwrap_or(0.0),
        quotient(figures.chi_square, 6),
        quotient(figures.mean, 6),
        quotient(figures.monte_carlo_pi, 6),
        figures.serial_correlation.unwrap_or(UNDEFINED_CORRELATION)
    );
    if with_occurrences {
        text += "2,Value,Occurrences,Fraction\n";
        text.extend(
            figures.shares().map(|(value, count, share)| format!("3,{value},{count},{share}\n")),
        );
    }
    text
}

/// The output of `ent`, byte for byte: that includes its doubled "than", and ISO 8859-1 in the
/// table of occurrences.
pub fn classic(counts: &Counts, with_occurrences: bool) -> Vec<u8> {
    let figures = Figures::new(counts, with_occurrences);
    let Figures { unit, samples, .. } = figures;
    let mut bytes = Vec::new();
    if with_occurrences {
        bytes.extend(b"Value Char Occurrences Fraction\n");
        for (value, count, share) in figures.shares().filter(|&(_, count, _)| count > 0) {
            bytes.extend(format!("{value:3}   ").bytes());
            bytes.push(if matches!(value, b'!'..=b'~' | 0xa1..) { value } else { b' ' });
            bytes.extend(format!("   {count:10}   {share}\n").bytes());
        }
        bytes.extend(format!("\nTotal:    {samples:10}   1.000000\n\n").bytes());
    }

    let (most_entropy, random_mean) = if counts.options().bits { (1.0, 0.5) } else { (8.0, 127.5) };
    let entropy = figures.entropy.unwrap_or(0.0);
    let saving = (100.0 * (most_entropy - entropy) / most_entropy) as i16;
    let percent =
        |share: Option<f64>| share.map_or("nan".to_owned(), |x| format!("{:.2}", 100.0 * x));
    let exceeded = match figures.chi_square_p {
        Some(..0.0001) => "less than 0.01".to_owned(),
        Some(p) if p > 0.9999 => "more than than 99.99".to_owned(),
        p => percent(p),
    };
    let correlation = match figures.serial_correlation {
        Some(correlation) => format!("{correlation:.6} (totally uncorrelated = 0.0)"),
        None => "undefined (all values equal!)".to_owned(),
    };
    let text = format!(
        "Entropy = {entropy:.6} bits per {unit}.\n\n\
         Optimum compression would reduce the size\n\
         of this {samples} {unit} file by {saving} percent.\n\n\
         Chi square distribution for {samples} samples is {}, and randomly\n\
         would exceed this value {exceeded} percent of the times.\n\n\
         Arithmetic mean value of data {unit}s is {} ({random_mean} = random).\n\
         Monte Carlo value for Pi is {} (error {} percent).\n\
         Serial correlation coefficient is {correlation}.\n",
        quotient(figures.chi_square, 2),
        quotient(figures.mean, 4),
        quotient(figures.monte_carlo_pi, 9),
        percent(figures.monte_carlo_pi.map(|pi| (PI - pi).abs() / PI)),
    );
    bytes.extend(text.bytes());
    bytes
}

/// A figure, or what C prints for 0 / 0 on x86-64.
fn quotient(figure: Option<f64>, decimals: usize) -> String {
    figure.map_or("-nan".to_owned(), |figure| format!("{figure:.decimals$}"))
}
