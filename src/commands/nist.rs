//! `prngbench nist`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::ensure;
use prngbench_reports::bit_tests::{Input, Style, final_analysis_report, nist as render};
use prngbench_reports::csv_text;
use prngbench_suites::nist::{self, BlockLengths, Report, Settings, Test, Verdict};

use crate::host::Host;
use crate::options::bits::{Files, all_tested, is_standard};
use crate::options::{PValues, Threads};

const EXAMPLES: &str = "\
Examples:
  prngbench nist random.bin
  prngbench nist bits.txt --length 100000 --tests frequency,runs,dft
  prngbench nist numbers.txt --input-format decimal --width 32
  prngbench nist random.bin --format sts > finalAnalysisReport.txt
  prngbench stream mt19937 --seed 1 | prngbench nist --sequences 100

Exit status: 0 done, 1 a fail verdict, 2 an error.";

const BLOCKS: &str = "Block lengths, in bits";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Table,
    Json,
    Csv,
    Markdown,
    Sts,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Constants {
    Sts,
    Exact,
}

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Bits in a sequence [default: 1000000, or all of a shorter input]
    #[arg(long, value_name = "BITS")]
    length: Option<usize>,

    /// Sequences to test [default: as many as the input holds]
    #[arg(long, value_name = "N")]
    sequences: Option<u64>,

    /// Tests to run, with commas between [default: all 15]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    tests: Vec<Test>,

    /// P-values as NIST STS 2.1.2 gives them, or corrected
    #[arg(long, default_value = "sts", ignore_case = true)]
    constants: Constants,

    /// Significance level at which a sequence passes
    #[arg(long, default_value_t = Settings::default().alpha)]
    alpha: f64,

    /// Exit with status 1 on suspect too
    #[arg(long)]
    strict: bool,

    /// How to print the results; sts is the layout of finalAnalysisReport.txt
    #[arg(
        long,
        default_value = "table",
        default_value_if("sts_exact", "true", "sts"),
        ignore_case = true
    )]
    format: Format,

    /// Print the report of NIST STS 2.1.2 byte for byte, its rounding and its skipped bits included
    #[arg(long)]
    sts_exact: bool,

    /// Print a row for every part of a test: 188 rows, not 15
    #[arg(long)]
    all: bool,

    /// Write every p-value to this file; with -, print them in place of the results
    #[arg(long, value_name = "CSV")]
    p_values: Option<PathBuf>,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    files: Files,

    /// Block of the block frequency test
    #[arg(long, value_name = "M", help_heading = BLOCKS, default_value_t = BlockLengths::STS.block_frequency)]
    block_frequency_length: usize,

    /// Template of the non-overlapping template test
    #[arg(long, value_name = "M", help_heading = BLOCKS, default_value_t = BlockLengths::STS.non_overlapping_template)]
    non_overlapping_template_length: usize,

    /// Template of the overlapping template test
    #[arg(long, value_name = "M", help_heading = BLOCKS, default_value_t = BlockLengths::STS.overlapping_template)]
    overlapping_template_length: usize,

    /// Pattern of the approximate entropy test
    #[arg(long, value_name = "M", help_heading = BLOCKS, default_value_t = BlockLengths::STS.approximate_entropy)]
    approximate_entropy_length: usize,

    /// Pattern of the serial test
    #[arg(long, value_name = "M", help_heading = BLOCKS, default_value_t = BlockLengths::STS.serial)]
    serial_length: usize,

    /// Block of the linear complexity test
    #[arg(long, value_name = "M", help_heading = BLOCKS, default_value_t = BlockLengths::STS.linear_complexity)]
    linear_complexity_length: usize,
}

impl Args {
    fn settings(&self) -> Settings {
        Settings {
            length: self.length,
            sequences: self.sequences,
            tests: if self.tests.is_empty() { Test::ALL.into() } else { self.tests.clone() },
            blocks: BlockLengths {
                block_frequency: self.block_frequency_length,
                non_overlapping_template: self.non_overlapping_template_length,
                overlapping_template: self.overlapping_template_length,
                approximate_entropy: self.approximate_entropy_length,
                serial: self.serial_length,
                linear_complexity: self.linear_complexity_length,
            },
            constants: match self.constants {
                Constants::Sts => nist::Constants::Sts,
                Constants::Exact => nist::Constants::Exact,
            },
            alpha: self.alpha,
            sts_exact: self.sts_exact,
            ..Settings::default()
        }
    }
}

pub fn run(args: Args, host: &Host) -> anyhow::Result<ExitCode> {
    let (settings, several) = (args.settings(), args.files.are_several());
    settings.check()?;
    ensure!(
        !(several && args.all && args.format == Format::Csv),
        "--all --format csv takes one file; for several, use --format json or --p-values"
    );
    args.threads.install()?;
    let mut p_values =
        args.p_values.as_deref().map(|path| PValues::create(path, &args.files)).transpose()?;

    let inputs = args.files.test_each(host, None, |name, stream| {
        let file = several.then(|| format!(",\"{}\"", csv_text(name).replace('"', "\"\"")));
        let ending = file.unwrap_or_default() + "\n";
        stream.nist(&settings, |sequence, scores| match &mut p_values {
            Some(csv) => {
                csv.write(&render::p_value_rows(sequence, scores, settings.constants, &ending))
            }
            None => Ok(()),
        })
    })?;
    p_values.map(PValues::finish).transpose()?;

    let reports = || inputs.iter().filter_map(|input| Some(&input.result.as_ref().ok()?.1));
    let mut warnings: Vec<&String> = reports().flat_map(|report| &report.warnings).collect();
    warnings.sort();
    warnings.dedup();
    warnings.into_iter().for_each(|warning| host.warn(warning));

    if args.p_values.as_deref().is_some_and(is_standard) {
        inputs.iter().for_each(|input| note_verdict(input, host));
    } else {
        host.print(rendered(&inputs, &args, host))?;
    }
    host.keep_json(|| render::json(&inputs, several));
    all_tested(&inputs)?;
    let least_failing = if args.strict { Verdict::Suspect } else { Verdict::Fail };
    Ok(u8::from(reports().any(|report| report.verdict >= least_failing)).into())
}

/// Says how an input was read, and its verdict, beside output that has no place for them.
fn note_verdict(Input { file, result }: &Input<Report>, host: &Host) {
    if let Ok((layout, report)) = result {
        render::notes(file, layout, report).iter().for_each(|line| host.note(line));
    }
}

fn rendered(inputs: &[Input<Report>], args: &Args, host: &Host) -> String {
    let several = args.files.are_several();
    let style = match args.format {
        Format::Json => return render::json(inputs, several),
        Format::Table | Format::Sts => Style::Terminal,
        Format::Csv => Style::Csv,
        Format::Markdown => Style::Markdown,
    };
    if several && !args.all && args.format != Format::Sts {
        return render::overview(inputs, style);
    }
    let in_full = |input @ Input { file, result }: &Input<Report>| {
        let (layout, report) = result.as_ref().ok()?;
        if matches!(args.format, Format::Sts | Format::Csv) {
            note_verdict(input, host);
        }
        Some(match args.format {
            Format::Sts => final_analysis_report(file, report),
            _ => render::details(file, layout, report, args.all, style),
        })
    };
    inputs.iter().filter_map(in_full).collect::<Vec<_>>().join("\n")
}
