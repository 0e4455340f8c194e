//! ENT and NIST on each generator's streams.

use std::f64::consts::PI;

use prngbench_harness::results::{GeneratorResult, Results};
use prngbench_suites::{EntFigures, StreamResult, TestOutcome, TestRow, applied, failed};

use crate::{Table, figures};

/// The headers of [`ent_cells`].
pub const ENT_HEADERS: [&str; 5] =
    ["Entropy", "Chi-square p (%)", "Mean deviation", "Pi error (%)", "Serial correlation"];

/// ENT's figures in the terms of the published study.
pub fn ent_cells(ent: &EntFigures) -> [String; 5] {
    let chance = match ent.chi_square_p * 100.0 {
        ..0.01 => "<0.01".into(),
        99.99.. => ">99.99".into(),
        percent => format!("{percent:.2}"),
    };
    [
        format!("{:.6}", ent.entropy),
        chance,
        format!("{:.3}", (ent.mean - 127.5).abs()),
        ent.monte_carlo_pi
            .map(|pi| format!("{:.3}", 100.0 * (pi - PI).abs() / PI))
            .unwrap_or_default(),
        ent.serial_correlation.map(|correlation| format!("{correlation:.2e}")).unwrap_or_default(),
    ]
}

/// How a stream fared, as a phrase.
pub fn outcome(stream: &StreamResult) -> String {
    let [ent, nist] =
        [&stream.ent_tests, &stream.nist_tests].map(|tests| (failed(tests).len(), applied(tests)));
    match (ent.0 + nist.0, ent.1 + nist.1) {
        (_, 0) => "is too short to test".into(),
        (0, _) => format!("passes all {} ENT and {} NIST tests", ent.1, nist.1),
        _ => format!("fails {} of {} ENT and {} of {} NIST tests", ent.0, ent.1, nist.0, nist.1),
    }
}

fn streams(generator: &GeneratorResult) -> impl Iterator<Item = (&'static str, &StreamResult)> {
    [("per-key", &generator.per_key)]
        .into_iter()
        .chain(generator.sequence.iter().map(|stream| ("sequence", stream)))
}

/// ENT's figures for each generator and stream.
pub fn ent_table(results: &Results) -> Table {
    let table = ENT_HEADERS
        .into_iter()
        .fold(Table::new("ENT").left("Generator").left("Stream"), Table::right);
    let mut table = table.right("Chi-square").left("Failed tests").right("Bytes");
    for generator in &results.generators {
        for (name, stream) in streams(generator) {
            let last = [
                format!("{:.2}", stream.ent.chi_square),
                failed(&stream.ent_tests).join(", "),
                stream.bytes.to_string(),
            ];
            table.row(
                [generator.name.clone(), name.into()]
                    .into_iter()
                    .chain(ent_cells(&stream.ent))
                    .chain(last),
            );
        }
    }
    table
}

/// NIST's tests for each generator and stream.
pub fn nist_table(results: &Results) -> Table {
    let table = Table::new("NIST SP 800-22, with exact constants").left("Generator").left("Stream");
    let mut table = table
        .right("Sequences")
        .right("Bits in each")
        .right("Passed")
        .right("Run")
        .left("Failed tests");
    for generator in &results.generators {
        for (name, stream) in streams(generator) {
            let (failed, run) = (failed(&stream.nist_tests), applied(&stream.nist_tests));
            let counts = [stream.sequences, stream.sequence_bits, run - failed.len(), run]
                .map(|count| count.to_string());
            table.row(
                [generator.name.clone(), name.into()]
                    .into_iter()
                    .chain(counts)
                    .chain([failed.join(", ")]),
            );
        }
    }
    table
}

/// One generator's figures and tests, with the sequence stream beside the per-key one.
pub fn detail(generator: &GeneratorResult) -> Table {
    let mut table = Table::new("").left("Test").left("Per-key stream");
    if generator.sequence.is_some() {
        table = table.left("Sequence stream");
    }
    for (at, header) in ENT_HEADERS.iter().enumerate() {
        let cells = streams(generator).map(|(_, stream)| ent_cells(&stream.ent)[at].clone());
        table.row([header.to_string()].into_iter().chain(cells));
    }
    type Rows = fn(&StreamResult) -> &[TestRow];
    let suites: [(&str, Rows); 2] =
        [("ENT", |stream| &stream.ent_tests), ("NIST", |stream| &stream.nist_tests)];
    for (suite, tests) in suites {
        for test in tests(&generator.per_key) {
            let same = |stream| tests(stream).iter().find(|other| other.name == test.name);
            let cells = streams(generator)
                .map(|(_, stream)| same(stream).map(judgement).unwrap_or_default());
            table.row([format!("{suite} {}", test.name)].into_iter().chain(cells));
        }
    }
    table
}

fn judgement(test: &TestRow) -> String {
    match &test.outcome {
        TestOutcome::Measured { ln_p, failed: true, .. } => {
            format!("✗ fail, p {}", figures::probability(*ln_p))
        }
        TestOutcome::Measured { ln_p, .. } => format!("✓ pass, p {}", figures::probability(*ln_p)),
        TestOutcome::NotApplicable { reason } => format!("not applicable: {reason}"),
    }
}
