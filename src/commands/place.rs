//! `prngbench place`

use anyhow::ensure;
use prngbench_harness::describe::{KeyChoice, Request};
use prngbench_harness::results::{Placing, Preset};
use prngbench_harness::run::place;

use crate::environment::Environment;
use crate::options::keys::KeyType;
use crate::options::subject::SubjectOptions;
use crate::options::sweep::Sweep;
use crate::options::{Format, Setup, Threads, excludes};
use crate::outcome::{Data, Outcome};

const EXAMPLES: &str = "\
Examples:
  prngbench place djb2 --strategy modulo --devices 33 --keys decimal
  prngbench place xxh3 --strategy ring --devices 10 --replicas 3 --add 1
  prngbench place xxh3 --strategy all --devices 12 --replicas 3 --add 4,4,8x2
  prngbench place xxh3 --strategy ring --devices 10,100 --points 40,160 --format csv
  prngbench place --like redis --keys-file ids.txt --devices 3 --assignments";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Options {
    /// Print each key's devices as CSV, a row for each replica
    #[arg(long)]
    pub assignments: bool,
    /// How results are printed [default: table]
    #[arg(long, ignore_case = true)]
    pub format: Option<Format>,
    #[command(flatten)]
    pub threads: Threads,
    #[command(flatten)]
    pub subject: SubjectOptions,
    #[command(flatten)]
    pub setup: Setup,
}

pub fn run(options: Options, environment: &Environment) -> anyhow::Result<Outcome> {
    let Options { assignments, format, subject, mut setup, .. } = options;
    let sweep = Sweep::take(&mut setup);
    let hex = setup.keys.key_type == Some(KeyType::Hex);
    let idle_weights = setup.keys.idle_weights("--assignments");
    let (request, mut notes) = subject.prepare(setup, Preset::default(), environment)?;
    check_named(&request)?;
    let requests = sweep.requests(&request)?;
    if assignments {
        excludes("--assignments", &[("--format", format.is_some())])?;
        ensure!(
            request.strategies.len() == 1 && requests.len() == 1,
            "--assignments lists one strategy on one cluster; give --strategy one name, and no lists"
        );
        notes.extend(idle_weights.filter(|_| !request.strategies[0].tiers));
        return Ok(Outcome::new(Data::Assignments { request, hex }, notes, Format::Csv));
    }
    let mut run = place(requests)?;
    for strategy in &mut run.strategies {
        if let Placing::Measured(detail) = &mut strategy.placing {
            detail.notes.splice(0..0, notes.iter().cloned());
        }
    }
    Ok(Outcome::new(Data::Placings(run), notes, format.unwrap_or_default()))
}

fn check_named(request: &Request) -> anyhow::Result<()> {
    ensure!(
        !request.strategies.is_empty(),
        "no strategy is given; use --strategy with one from `prngbench list strategies`"
    );
    ensure!(
        !request.clusters.is_empty(),
        "no devices are given; use --devices N or --devices-file"
    );
    let has_several = matches!(&request.keys, KeyChoice::Shapes(shapes) if shapes.len() > 1);
    ensure!(!has_several, "place shows one key set; give --keys one name");
    Ok(())
}
