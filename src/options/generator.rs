//! Naming a generator: a built-in one, the user's own, or a production system's.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, bail, ensure};
use prngbench_generators::plugin::{self, Signature};
use prngbench_generators::{Generator, find};
use prngbench_harness::Candidate;
use prngbench_harness::plan::Request;
use prngbench_placement::find_system;

use super::Words;
use crate::guard;
use crate::host::Host;

const DEFAULT_TIMEOUT: u64 = 20;

/// The user's own hash.
#[derive(clap::Args)]
#[command(next_help_heading = "Your own hash")]
pub struct Plugin {
    /// A shared library that holds the hash
    #[arg(long, value_name = "PATH", requires = "symbol", conflicts_with = "exec")]
    lib: Option<PathBuf>,
    /// The function in that library
    #[arg(long, value_name = "NAME", requires = "lib")]
    symbol: Option<String>,
    /// Its signature; an unknown one lists them [default: uint64_t f(const void *key, size_t len)]
    #[arg(long, value_name = "SIG", requires = "lib")]
    signature: Option<Signature>,
    /// A filter that reads keys in hexadecimal, one a line, and prints one number a line; {hash-seed} in it becomes the seed
    #[arg(long, value_name = "COMMAND")]
    exec: Option<String>,
    /// The width of that filter's numbers [default: 64]
    #[arg(long, value_name = "N", requires = "exec", value_parser = clap::value_parser!(u32).range(1..=64))]
    bits: Option<u32>,
    /// The hash's own seed, for a built-in hash or your own that takes one [default: its usual one]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = seed)]
    hash_seed: Option<i128>,
    /// How long the hash may go without answering
    #[arg(long, value_name = "SECONDS", default_value_t = DEFAULT_TIMEOUT, value_parser = clap::value_parser!(u64).range(1..=86_400))]
    timeout: u64,
}

/// Seeds are often written in hexadecimal, and in Java they may be negative.
fn seed(text: &str) -> Result<i128, &'static str> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => i128::from_str_radix(digits, 16),
        None => text.parse(),
    }
    .map_err(|_| "give an integer, in decimal or in hexadecimal after 0x")
}

impl Plugin {
    /// A generator of the registry, under the seed if one is given.
    pub fn built_in(&self, generator: Box<dyn Generator>) -> anyhow::Result<Candidate> {
        self.seeded(Candidate::built_in(generator), "name a hash that does, such as xxh3")
    }

    fn seeded(&self, candidate: Candidate, remedy: &str) -> anyhow::Result<Candidate> {
        let Some(seed) = self.hash_seed else { return Ok(candidate) };
        let info = candidate.generator.info();
        let generator = candidate.generator.reseeded(seed as u64).with_context(|| {
            format!("{} takes no seed of its own; leave out --hash-seed, or {remedy}", info.name)
        })?;
        let bits = info.seed_bits;
        ensure!(
            (-(1 << (bits - 1))..1 << bits).contains(&seed),
            "the seed of {} has {bits} bits; give --hash-seed a number below 2^{bits}",
            info.name
        );
        let arguments = Words(candidate.arguments).with("--hash-seed", Some(seed)).0;
        // Its name alone no longer gives its pictures.
        Ok(Candidate { generator, arguments, keeps_pictures: true })
    }

    fn is_given(&self, host: &Host) -> bool {
        self.lib.is_some() || self.exec.is_some() || !host.given().functions.is_empty()
    }

    /// The user's own hashes.
    pub fn open(&self, host: &Host) -> anyhow::Result<Vec<Candidate>> {
        let functions = std::mem::take(&mut host.given().functions);
        let seeded = |function| self.seeded(function, "put the seed in the function");
        functions.into_iter().map(seeded).chain(self.load(host).transpose()).collect()
    }

    fn load(&self, host: &Host) -> anyhow::Result<Option<Candidate>> {
        let timeout = Duration::from_secs(self.timeout);
        let signature = self.signature.unwrap_or_default();
        let generator = match (&self.lib, &self.symbol, &self.exec) {
            (Some(path), Some(symbol), _) => {
                if host.owns_process() {
                    guard::watch(symbol)?;
                }
                plugin::library(path, symbol, signature, timeout)?
            }
            (.., Some(command)) => plugin::command(command, self.bits.unwrap_or(64), timeout)?,
            _ => return Ok(None),
        };
        if self.lib.is_some() && self.bits.is_some() {
            host.warn(
                "--bits has no effect on --lib; give the width with --signature, such as u32",
            );
        } else if self.exec.is_some() && self.signature.is_some() {
            host.warn("--signature has no effect on --exec; give the width with --bits");
        }
        if let Some(path) = &self.lib {
            // This names a library's fault better than a second process can.
            plugin::check_repeatable(generator.as_ref())?;
            guard::compare_with_other_process(
                &host.program,
                generator.as_ref(),
                path,
                signature,
                self.timeout,
            )?;
        }
        let words = Words::default()
            .with("--lib", self.lib.as_ref().map(|path| path.display()))
            .with("--symbol", self.symbol.as_ref())
            .with("--signature", self.signature)
            .with("--exec", self.exec.as_ref())
            .with("--bits", self.bits);
        let remedy = match self.lib {
            Some(_) => "give a --signature with a seed, such as u64-seed",
            None => "write {hash-seed} where the command takes it",
        };
        self.seeded(Candidate { generator, arguments: words.0, keeps_pictures: true }, remedy)
            .map(Some)
    }
}

/// The user's own hash, once it is sure that it answers the same each time. If it is slow to ask,
/// it is then asked about each input once.
pub fn admitted(own: Candidate) -> anyhow::Result<Candidate> {
    plugin::check_repeatable(own.generator.as_ref())?;
    Ok(Candidate { generator: plugin::remembering(own.generator), ..own })
}

/// One generator.
#[derive(clap::Args)]
pub struct GeneratorChoice {
    /// A built-in generator; `prngbench list generators` names them
    #[arg(conflicts_with_all = ["lib", "exec"])]
    generator: Option<String>,
    #[command(flatten)]
    plugin: Plugin,
}

impl GeneratorChoice {
    /// For reading each of its numbers once.
    pub fn open(&self, host: &Host) -> anyhow::Result<Box<dyn Generator>> {
        if let Some(name) = &self.generator {
            return Ok(self.plugin.built_in(find(name)?)?.generator);
        }
        let generator = self.own(host)?.generator;
        plugin::check_repeatable(generator.as_ref())?;
        Ok(generator)
    }

    fn candidate(&self, host: &Host) -> anyhow::Result<Candidate> {
        match &self.generator {
            Some(name) => self.plugin.built_in(find(name)?),
            None => admitted(self.own(host)?),
        }
    }

    fn own(&self, host: &Host) -> anyhow::Result<Candidate> {
        let mut own = self.plugin.open(host)?;
        ensure!(own.len() < 2, "there are two hashes; leave out --lib and --exec, or the function");
        own.pop().context("no generator is given; name one from `prngbench list generators`, or use --lib or --exec")
    }
}

/// What the user's own function answers.
#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Returns {
    /// A number, for a strategy to place
    #[default]
    Hash,
    /// The key's device, from 0 to N - 1
    Device,
}

/// One generator, or a production system with its own generator and strategy.
#[derive(clap::Args)]
pub struct SystemChoice {
    #[arg(
        long,
        value_name = "SYSTEM",
        help = "Use this system's key encoding, hash and strategy; `prngbench list systems` names them"
    )]
    like: Option<String>,
    /// What your own function answers
    #[arg(
        long,
        value_name = "WHAT",
        value_enum,
        default_value_t,
        ignore_case = true,
        help_heading = "Your own hash"
    )]
    returns: Returns,
    #[command(flatten)]
    choice: GeneratorChoice,
}

impl SystemChoice {
    /// Opens the generator. A system also narrows `request` to its strategy.
    pub fn open(&self, request: &mut Request, host: &Host) -> anyhow::Result<Candidate> {
        let candidate = match &self.like {
            _ if self.returns == Returns::Device => {
                ensure!(
                    self.like.is_none() && self.choice.plugin.is_given(host),
                    "--returns device is for a function of your own; give --exec or --lib, and no other generator or system"
                );
                Ok(request.partition(self.choice.own(host)?)?)
            }
            Some(name) => self.system(name, request, host),
            None => self.choice.candidate(host),
        };
        Ok(host.stoppable(candidate?))
    }

    fn system(&self, name: &str, request: &mut Request, host: &Host) -> anyhow::Result<Candidate> {
        if self.choice.generator.is_some()
            || self.choice.plugin.is_given(host)
            || !request.strategies.is_empty()
            || request.draw.is_some()
        {
            bail!(
                "--like brings its own hash, draw and strategy; leave those out, or leave out --like"
            );
        }
        ensure!(
            self.choice.plugin.hash_seed.is_none(),
            "--like brings its own seed; leave out --hash-seed, or name a hash and a --strategy"
        );
        Ok(request.like(find_system(name)?))
    }
}
