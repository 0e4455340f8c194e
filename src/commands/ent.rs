//! `prngbench ent`

use std::process::ExitCode;

use anyhow::ensure;
use prngbench_inputs::bits::Form;
use prngbench_reports::bit_tests::{Input, Style, ent};
use prngbench_reports::plain;
use prngbench_suites::ent::{Counts, Options};

use crate::console::{self, note, warn};
use crate::host::Host;
use crate::options::bits::{Files, all_tested};
use crate::options::{Format, Threads};

const EXAMPLES: &str = "\
Examples:
  prngbench ent random.bin
  prngbench ent -b -t random.bin                 as ent 1.2 prints it
  prngbench ent --input-format hex digests.txt
  prngbench ent --format csv samples/            one row for each file";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, args_override_self = true)]
pub struct Args {
    /// Treat the input as bits, not bytes
    #[arg(short, long, short_alias = 'B')]
    bits: bool,

    /// Print how often each value occurs
    #[arg(short, long, short_alias = 'C')]
    counts: bool,

    /// Count upper-case letters (ISO 8859-1) as lower case
    #[arg(short, long, short_alias = 'F')]
    fold: bool,

    /// Print ent's terse CSV
    #[arg(short, long, short_alias = 'T', conflicts_with = "format")]
    terse: bool,

    /// Print this help, as ent does
    #[arg(short = 'u', short_aliases = ['U', '?'], action = clap::ArgAction::HelpShort)]
    usage: Option<bool>,

    /// How to print the results
    #[arg(long, default_value = "table", ignore_case = true)]
    format: Format,

    #[command(flatten)]
    threads: Threads,

    #[command(flatten)]
    files: Files,
}

pub fn run(args: Args, host: &Host) -> anyhow::Result<ExitCode> {
    ensure!(
        !(args.counts && matches!(args.format, Format::Csv | Format::Markdown)),
        "this format has no place for -c; use -t for CSV with the counts, or --format json"
    );
    args.threads.install()?;
    let inputs = args.files.test_each(host, Some(Form::Raw), |name, stream| {
        if let Some(hint) = stream.hint().filter(|_| !args.files.form_is_given()) {
            note(&format!("{name} {hint}"));
        }
        // The output of ent has no place to say what was left out.
        let layout = stream.layout();
        if !layout.notes.is_empty() {
            note(&format!("Read {name} as {layout}"));
        }
        let counts = stream.ent(Options { bits: args.bits, fold_case: args.fold })?;
        if let bits @ 1.. = counts.left_over_bits() {
            warn(&format!("{name}: the last {bits} bits make no byte, and are left out"));
        }
        Ok(counts)
    })?;

    let several = args.files.are_several();
    let output = match args.format {
        Format::Json => ent::json(&inputs, several, args.counts).into(),
        Format::Csv => ent::overview(&inputs, Style::Csv).into(),
        Format::Markdown => ent::overview(&inputs, Style::Markdown).into(),
        Format::Table if several && !args.terse && !args.counts => {
            ent::overview(&inputs, Style::Terminal).into()
        }
        Format::Table => as_ent_prints(&inputs, &args),
    };
    console::print(output)?;
    all_tested(&inputs).map(|()| ExitCode::SUCCESS)
}

fn as_ent_prints(inputs: &[Input<Counts>], args: &Args) -> Vec<u8> {
    let mut output = Vec::new();
    for Input { file, result } in inputs {
        let Ok((_, counts)) = result else { continue };
        if args.files.are_several() {
            output.extend(format!("# {}\n", plain(file)).bytes());
        }
        output.extend(match args.terse {
            true => ent::terse(counts, args.counts).into(),
            false => ent::classic(counts, args.counts),
        });
    }
    output
}
