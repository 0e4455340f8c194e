//! Tables and JSON for NIST SP 800-22.

use prngbench_inputs::bits::{Form, Layout};
use prngbench_suites::nist::{
    Constants, PartReport, Report, StuckBits, TestReport, TestScores, Verdict,
};
use prngbench_suites::{bit_ranges, grouped};

use super::{Input, Style, meaning};
use crate::escape::markdown;
use crate::figures::probability;
use crate::{Table, plain};

/// The reports as JSON: an object, or a list of them for `several` inputs.
pub fn json(inputs: &[Input<Report>], several: bool) -> String {
    super::json(inputs, several, Report::clone)
}

/// One input: how it was read, a row for each test or for `each_part`, and the verdict.
pub fn details(
    file: &str,
    layout: &Layout,
    report: &Report,
    each_part: bool,
    style: Style,
) -> String {
    let table = if each_part { part_table(report) } else { test_table(report, style) };
    let (escape, gap): (fn(&str) -> String, _) = match style {
        Style::Csv => return table.to_csv(),
        Style::Terminal => (plain, "\n"),
        Style::Markdown => (markdown, "\n\n"),
    };
    let notes: Vec<String> = notes(file, layout, report).iter().map(|note| escape(note)).collect();
    let (above, below) = notes.split_at(2);
    format!("{}\n\n{}\n{}\n", above.join(gap), style.table(&table), below.join(gap))
}

/// Two lines on how an input was read and cut, then what is wrong with it, then the verdict.
pub fn notes(file: &str, layout: &Layout, report: &Report) -> Vec<String> {
    [vec![format!("Read {file} as {layout}"), extent(report)], conclusion(layout, report)].concat()
}

/// A row for each input.
pub fn overview(inputs: &[Input<Report>], style: Style) -> String {
    let mut table =
        Table::new("").left("file").left("read as").right("sequences").right("bits each");
    table = table.right("left over").left("constants").left("verdict").left("reason");
    for Input { file, result } in inputs {
        let cells = match result {
            Ok((layout, report)) => [
                layout.to_string(),
                report.sequences.to_string(),
                report.sequence_bits.to_string(),
                report.left_over_bits.map(|bits| bits.to_string()).unwrap_or_default(),
                constants(report).to_owned(),
                word(report.verdict).to_owned(),
                culprits(report).join(", "),
            ],
            Err(error) => ["", "", "", "", "", "error", error].map(str::to_owned),
        };
        table.row([file.clone()].into_iter().chain(cells));
    }
    style.table(&table)
}

/// The rows `sequence,test,part,p` of one sequence, each followed by `ending`.
pub fn p_value_rows(
    sequence: u64,
    tests: &[TestScores],
    constants: Constants,
    ending: &str,
) -> String {
    let mut rows = String::new();
    for test in tests {
        for (part, score) in test.parts.iter().enumerate() {
            let p = score.map(|score| format!("{:?}", score.p(constants))).unwrap_or_default();
            rows += &format!("{sequence},{},{part},{p}{ending}", test.test.name());
        }
    }
    rows
}

fn extent(report: &Report) -> String {
    let plural = if report.sequences == 1 { "" } else { "s" };
    let rest = match report.left_over_bits {
        None | Some(0) => String::new(),
        Some(bits) => format!(", {} left over", grouped(bits)),
    };
    format!(
        "{} sequence{plural} of {} bits{rest}; {} constants; significance level {}",
        grouped(report.sequences),
        grouped(report.sequence_bits as u64),
        constants(report),
        report.alpha
    )
}

/// Each row gives the lowest figures among the test's parts.
fn test_table(report: &Report, style: Style) -> Table {
    let single = report.sequences == 1;
    let mut table = Table::new("").left("test").right("parts");
    table = match (style, single) {
        (Style::Csv, _) => {
            table.right("passed").right("sequences").right("uniformity").right("smallest p")
        }
        (_, true) => table.right("p-value"),
        (_, false) => table.right("passed").right("uniformity"),
    };
    table = table.right("corrected p").left("verdict").left("reason");
    for test in &report.tests {
        let lowest = |p: fn(&PartReport) -> Option<f64>| {
            p_value(test.parts.iter().filter_map(p).min_by(f64::total_cmp))
        };
        let (uniformity, smallest) =
            (lowest(|part| part.uniformity_p), lowest(|part| part.smallest_p));
        let (passed, all) =
            test.parts.iter().map(|part| (part.passed, part.sequences)).min().unwrap_or_default();
        let mut cells = vec![test.test.name().to_owned(), test.parts.len().to_string()];
        cells.extend(match (style, single) {
            (Style::Csv, _) => vec![passed.to_string(), all.to_string(), uniformity, smallest],
            (_, true) => vec![smallest],
            (_, false) if all == 0 => vec![String::new(), uniformity],
            (_, false) => vec![format!("{passed}/{all}"), uniformity],
        });
        let corrected = test.judgement.map(|judgement| probability(judgement.ln_corrected_p));
        let reason = test.reason.clone().unwrap_or_default();
        cells.extend([corrected.unwrap_or_default(), word(test.verdict).to_owned(), reason]);
        table.row(cells);
    }
    table
}

fn part_table(report: &Report) -> Table {
    let mut table = Table::new("").left("test").right("part").left("label").right("passed");
    table = table.right("sequences").right("uniformity").right("smallest p");
    for test in &report.tests {
        for (index, part) in test.parts.iter().enumerate() {
            table.row([
                test.test.name().to_owned(),
                index.to_string(),
                part.label.clone(),
                part.passed.to_string(),
                part.sequences.to_string(),
                p_value(part.uniformity_p),
                p_value(part.smallest_p),
            ]);
        }
    }
    table
}

fn conclusion(layout: &Layout, report: &Report) -> Vec<String> {
    let culprits = culprits(report).join(", ");
    let judged = report.tests.iter().filter(|test| test.judgement.is_some()).count();
    let explanation = match report.verdict {
        Verdict::NotApplicable => "there are too few bits to judge".to_owned(),
        Verdict::Pass => {
            format!("{judged} of {} tests applied, and saw only chance", report.tests.len())
        }
        Verdict::Suspect => format!("{culprits}; test more bits to settle it"),
        Verdict::Fail => culprits,
    };
    let verdict = format!("Verdict: {} ({explanation})", word(report.verdict));
    let standard = report.also_judged_at_bits.map(|bits| {
        format!("The verdict also takes the input {} bits at a time.", grouped(bits as u64))
    });
    let stuck = report.stuck_bits.iter().flat_map(|stuck| stuck_bits(stuck, layout));
    // A pattern that was found outright is the cause of whatever else fails.
    let mut causes: Vec<String> = stuck.chain(meaning::patterns(report)).collect();
    if causes.is_empty() {
        causes = meaning::flaws(report);
    }
    standard.into_iter().chain(causes).chain([verdict]).collect()
}

/// What earned a verdict worse than `pass`.
fn culprits(report: &Report) -> Vec<&'static str> {
    let guilty =
        |test: &&TestReport| test.verdict > Verdict::Pass && test.verdict == report.verdict;
    let tests = report.tests.iter().filter(guilty).map(|test| test.test.name());
    let patterns = [
        report.stuck_bits.as_ref().map(|_| "stuck bits"),
        report.repeat.map(|_| "repeat"),
        report.recurrence.as_ref().map(|_| "recurrence"),
    ];
    patterns.into_iter().flatten().chain(tests).collect()
}

/// Names the bits as the program that wrote the words would number them.
fn stuck_bits(stuck: &StuckBits, layout: &Layout) -> Vec<String> {
    let narrowest = layout.width.map_or(8, |width| width as usize);
    if stuck.word_bits == 1 {
        return vec![format!("Stuck bits: every bit is {}.", stuck.always_one.len())];
    }
    let whole_words = narrowest.is_multiple_of(stuck.word_bits);
    let width = if whole_words { narrowest } else { stuck.word_bits };
    let as_numbered = |little_endian: bool| {
        let number = |position: usize| match (little_endian, layout.lsb_first) {
            _ if !width.is_multiple_of(8) && layout.lsb_first => position,
            (false, false) => width - 1 - position,
            (false, true) => (width - 1 - position) ^ 7,
            (true, false) => position ^ 7,
            (true, true) => position,
        };
        let clause = |(positions, value): (&Vec<usize>, u8)| {
            let is_stuck = |position: &usize| positions.contains(&(position % stuck.word_bits));
            let numbers: Vec<usize> = (0..width).filter(is_stuck).map(number).collect();
            (!numbers.is_empty()).then(|| format!("{} always {value}", bit_list(numbers)))
        };
        let clauses =
            [(&stuck.always_zero, 0), (&stuck.always_one, 1)].into_iter().filter_map(clause);
        clauses.collect::<Vec<_>>().join(" and ")
    };
    // Raw little-endian words come in as the numbers they are; numbers in text get swapped.
    let swapped = layout.little_endian && whole_words && !layout.form.is_some_and(Form::is_bytes);
    let start = format!("Stuck bits: in each {width}-bit word,");
    let mut lines = match layout.width {
        None if width > 8 && width.is_multiple_of(8) => vec![format!(
            "{start} {} if it is little-endian ({} if big-endian).",
            as_numbered(true),
            as_numbered(false)
        )],
        _ => vec![format!("{start} {}.", as_numbered(swapped))],
    };
    let framing = match layout.form {
        Some(form) if form.is_bytes() && width > 8 && width.is_multiple_of(8) => {
            format!(
                ", with --word-bytes {} and their --byte-order",
                layout.word_bytes.unwrap_or(width as u32 / 8)
            )
        }
        _ => String::new(),
    };
    // A --width would cut binary digits into words, wherever the spaces are.
    let flag =
        if layout.low_bits || layout.form == Some(Form::Bits) { "--low-bits" } else { "--width" };
    lines.push(format!(
        "If the values are narrower than their words, give their true {flag}{framing}."
    ));
    lines
}

/// "bit 31 is", or "bits 0, 24 to 31 are".
fn bit_list(mut numbers: Vec<usize>) -> String {
    numbers.sort_unstable();
    let spans = bit_ranges(&numbers);
    if numbers.len() == 1 { format!("bit {spans} is") } else { format!("bits {spans} are") }
}

fn constants(report: &Report) -> &'static str {
    match report.constants {
        Constants::Sts => "sts",
        Constants::Exact => "exact",
    }
}

fn word(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::NotApplicable => "not applicable",
        Verdict::Pass => "pass",
        Verdict::Suspect => "suspect",
        Verdict::Fail => "fail",
    }
}

/// Six decimals, as NIST STS prints them.
fn p_value(p: Option<f64>) -> String {
    p.map(|p| format!("{p:.6}")).unwrap_or_default()
}
