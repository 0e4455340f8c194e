//! Which strategies place the keys, and their settings.

use std::path::Path;

use prngbench_generators::Draw;
use prngbench_harness::plan::Request;
use prngbench_inputs::read_tokens;
use prngbench_placement::{Options, Sign, Slicing, Tokens, Workload, find, strategies};

use super::{Words, read_file};

#[derive(Clone, Copy, clap::ValueEnum)]
enum DrawName {
    /// One output, in the generator's own range
    Native,
    /// As many outputs as make a uniform 64-bit word
    Word,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Strategies")]
pub struct StrategyOptions {
    /// Strategies, or `all`; `prngbench list strategies` names them
    #[arg(long, value_name = "S", value_delimiter = ',')]
    strategy: Vec<String>,
    /// How outputs reach a strategy [default: native; word in the paper preset]
    #[arg(long, ignore_case = true)]
    draw: Option<DrawName>,
    /// ring, cassandra: points for a device of mean weight; envoy-ring: minimum_ring_size; ring-adaptive: times log2 of the devices; share: for each interval
    #[arg(long, value_name = "N")]
    points: Option<usize>,
    /// The rings, share, maglev: the text that is hashed for a point [default: {device}#{point}]
    #[arg(long, value_name = "PATTERN", allow_hyphen_values = true)]
    label_pattern: Option<String>,
    /// share: how many times the intervals cover the range
    #[arg(long, value_name = "FACTOR")]
    stretch: Option<f64>,
    /// Fixed slots between keys and devices, for modulo, multiply-shift, maglev, spoca and disk labeling; ceph: pg_num; flink: the maximum parallelism
    #[arg(long, value_name = "N")]
    slots: Option<usize>,
    /// ring, cassandra: points that do not come from the hash: random, or a file of devices and their tokens
    #[arg(long, value_name = "random|FILE")]
    tokens: Option<String>,
    /// modulo: read the hash as a signed 32-bit integer, and apply mask, abs or floor-mod
    #[arg(long, value_name = "RULE")]
    sign: Option<Sign>,
    /// ceph: the id of the pool [default: 1]
    #[arg(long, value_name = "ID")]
    pool: Option<u32>,
    /// sdl-rp, rdl-rp, spoca, asura, suora: the most random probes
    #[arg(long, value_name = "K")]
    probes: Option<usize>,
    /// random-slicing: greedy, cut-shift, greedy-sorted or cut-shift-sorted (the default)
    #[arg(long, value_name = "FORM")]
    slicing: Option<Slicing>,
    /// RUSH: how many sub-clusters the initial devices form
    #[arg(long, value_name = "N")]
    sub_clusters: Option<usize>,
    /// suora: how often every key has been read
    #[arg(long, value_name = "READS")]
    hotness: Option<u64>,
    /// suora: the reads at which a key enters each tier, slowest first
    #[arg(long, value_name = "0,READS,...", value_delimiter = ',')]
    thresholds: Option<Vec<u64>>,
    #[arg(long, help = format!(
        "suora: how often keys are read; classes such as 80:0,15:1-9,5:10-500, or a trace: {} [default: the first]",
        Workload::names().join(", ")
    ))]
    workload: Option<String>,
}

impl StrategyOptions {
    /// Narrows `request` to these strategies, and returns the devices that a tokens file names.
    pub(super) fn apply(&self, request: &mut Request) -> anyhow::Result<Vec<String>> {
        for name in &self.strategy {
            let named = if name.eq_ignore_ascii_case("all") {
                strategies()
            } else {
                std::slice::from_ref(find(name)?)
            };
            for strategy in named {
                if request.strategies.iter().all(|earlier| earlier.name != strategy.name) {
                    request.strategies.push(strategy);
                }
            }
        }
        request.draw = self.draw.map(|draw| match draw {
            DrawName::Native => Draw::Native,
            DrawName::Word => Draw::Word,
        });
        let &Self { points, stretch, slots, probes, slicing, sub_clusters, hotness, .. } = self;
        let (label_pattern, thresholds) = (self.label_pattern.clone(), self.thresholds.clone());
        let words = Words::default()
            .with("--points", points)
            .with("--label-pattern", label_pattern.as_ref())
            .with("--stretch", stretch)
            .with("--slots", slots)
            .with("--tokens", self.tokens.as_ref())
            .with("--sign", self.sign.as_ref().map(Sign::name))
            .with("--pool", self.pool)
            .with("--probes", probes)
            .with("--slicing", slicing)
            .with("--sub-clusters", sub_clusters)
            .with("--hotness", hotness)
            .with("--workload", self.workload.as_ref())
            .with(
                "--thresholds",
                thresholds
                    .as_ref()
                    .map(|reads| reads.iter().map(u64::to_string).collect::<Vec<_>>().join(",")),
            );
        request.spelling.options = words.0;
        let mut named = Vec::new();
        let tokens = match self.tokens.as_deref() {
            None => None,
            Some(word) if word.eq_ignore_ascii_case("random") => Some(Tokens::Random),
            Some(path) => {
                let tokens = read_file("tokens file", Path::new(path), |saved| read_tokens(saved))?;
                let mut seen = std::collections::HashSet::new();
                named
                    .extend(tokens.iter().map(|x| &x.0).filter(|&name| seen.insert(name)).cloned());
                Some(Tokens::given(tokens))
            }
        };
        request.options = Options {
            tokens,
            sign: self.sign,
            pool: self.pool,
            points,
            label_pattern,
            stretch,
            slots,
            probes,
            slicing,
            sub_clusters,
            hotness,
            thresholds,
            workload: self.workload.as_deref().map(str::parse).transpose()?,
        };
        request.options.check()?;
        Ok(named)
    }
}
