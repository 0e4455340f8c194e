//! Naming a generator: a built-in one, the user's own, or a production system's.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, bail};
use prngbench_generators::plugin::{self, Signature};
use prngbench_generators::{Generator, find};
use prngbench_harness::Candidate;
use prngbench_harness::plan::Request;
use prngbench_placement::find_system;

use super::Words;
use crate::guard;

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
    /// A filter that reads keys in hexadecimal, one a line, and prints one number a line
    #[arg(long, value_name = "COMMAND")]
    exec: Option<String>,
    /// The width of that filter's numbers [default: 64]
    #[arg(long, value_name = "N", requires = "exec", value_parser = clap::value_parser!(u32).range(1..=64))]
    bits: Option<u32>,
    /// How long the hash may go without answering
    #[arg(long, value_name = "SECONDS", default_value_t = DEFAULT_TIMEOUT, value_parser = clap::value_parser!(u64).range(1..=86_400))]
    timeout: u64,
}

impl Plugin {
    fn is_given(&self) -> bool {
        self.lib.is_some() || self.exec.is_some()
    }

    /// Loads the hash, if one is given, and makes sure that it answers the same each time.
    pub fn open(&self) -> anyhow::Result<Option<Candidate>> {
        let timeout = Duration::from_secs(self.timeout);
        let signature = self.signature.unwrap_or_default();
        let generator = match (&self.lib, &self.symbol, &self.exec) {
            (Some(path), Some(symbol), _) => {
                guard::watch(symbol)?;
                plugin::library(path, symbol, signature, timeout)?
            }
            (.., Some(command)) => plugin::command(command, self.bits.unwrap_or(64), timeout)?,
            _ => return Ok(None),
        };
        plugin::check_repeatable(generator.as_ref())?;
        if let Some(path) = &self.lib {
            guard::compare_with_other_process(generator.as_ref(), path, signature, self.timeout)?;
        }
        let words = Words::default()
            .with("--lib", self.lib.as_ref().map(|path| path.display()))
            .with("--symbol", self.symbol.as_ref())
            .with("--signature", self.signature)
            .with("--exec", self.exec.as_ref())
            .with("--bits", self.bits);
        Ok(Some(Candidate { generator, arguments: words.0, keeps_pictures: true }))
    }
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
    pub fn open(&self) -> anyhow::Result<Box<dyn Generator>> {
        Ok(self.candidate()?.generator)
    }

    fn candidate(&self) -> anyhow::Result<Candidate> {
        match &self.generator {
            Some(name) => Ok(Candidate::built_in(find(name)?)),
            None => self.plugin.open()?.context("no generator is given; name one from `prngbench list generators`, or use --lib or --exec"),
        }
    }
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
    #[command(flatten)]
    choice: GeneratorChoice,
}

impl SystemChoice {
    /// Opens the generator. A system also narrows `request` to its strategy.
    pub fn open(&self, request: &mut Request) -> anyhow::Result<Candidate> {
        let Some(name) = &self.like else { return self.choice.candidate() };
        if self.choice.generator.is_some()
            || self.choice.plugin.is_given()
            || !request.strategies.is_empty()
            || request.draw.is_some()
        {
            bail!(
                "--like brings its own hash, draw and strategy; leave those out, or leave out --like"
            );
        }
        Ok(request.like(find_system(name)?))
    }
}
