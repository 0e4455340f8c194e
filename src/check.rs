//! `prngbench check` for a hash written in Rust.

use std::fmt;
use std::hash::BuildHasher;

use digest::Digest;
use prngbench_generators::{Generator, adapt, plugin};
use prngbench_harness::plan::{DeviceChoice, KeyChoice, Plan, Request};
use prngbench_harness::{Candidate, results};
use prngbench_inputs::key_sets::KeySet;
use rand_core::{Rng, SeedableRng};

/// How much a check measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// Fewer keys and clusters, in about a tenth of the time.
    Quick,
    /// Every strategy and key set.
    #[default]
    Standard,
}

/// What a check concludes, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    /// Neither harm nor structure was seen.
    Pass,
    /// No harm was seen, but there is structure. An ideal hash gets this at most once in 100 checks.
    Suspect,
    /// Keys are placed worse than chance allows. An ideal hash gets this at most once in 10,000 checks.
    Fail,
}

/// Why a check could not be made. Its text names the cause and the remedy.
#[derive(Clone, Debug)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

fn error(cause: impl fmt::Display) -> Error {
    Error(cause.to_string())
}

/// The outcome of a check. Its `Display` is the screen that `prngbench check` prints.
#[derive(Clone, Debug)]
pub struct Report {
    verdict: Verdict,
    screen: String,
}

impl Report {
    /// The conclusion.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.screen)
    }
}

/// A hash or generator, and the set-up to check it in.
#[must_use = "a check does nothing until it is run"]
pub struct Check {
    generator: Result<Box<dyn Generator>, Error>,
    request: Request,
    strategies: Vec<String>,
}

impl Check {
    fn of(generator: Result<Box<dyn Generator>, Error>) -> Self {
        Check {
            generator,
            request: Request::new(results::Preset::Standard),
            strategies: Vec::new(),
        }
    }

    fn of_width(bits: u32, generator: impl FnOnce() -> Box<dyn Generator>) -> Self {
        Check::of(
            (1..=64)
                .contains(&bits)
                .then(generator)
                .ok_or_else(|| error(format!("a hash has 1 to 64 bits, not {bits}"))),
        )
    }

    /// A hash of bytes whose result has `bits` bits.
    pub fn hash(
        name: &str,
        bits: u32,
        hash: impl Fn(&[u8]) -> u64 + Send + Sync + 'static,
    ) -> Self {
        Check::of_width(bits, || adapt::closure(name, bits, hash))
    }

    /// A function of 64-bit integers whose result has `bits` bits.
    pub fn mixer(name: &str, bits: u32, mix: impl Fn(u64) -> u64 + Send + Sync + 'static) -> Self {
        Check::of_width(bits, || adapt::integer_closure(name, bits, mix))
    }

    /// The hash that a `HashMap` takes of a key: of a `u64`, of a `str` if the key's bytes are
    /// UTF-8, and otherwise of a `[u8]`.
    pub fn build_hasher(name: &str, state: impl BuildHasher + Send + Sync + 'static) -> Self {
        Check::of(Ok(adapt::build_hasher(name, state)))
    }

    /// The first 8 bytes of a digest, little-endian.
    pub fn digest<D: Digest + 'static>(name: &str) -> Self {
        Check::of(Ok(adapt::digest::<D>(name)))
    }

    /// A generator seeded with `seed_from_u64(key)` and read with `next_u64`.
    pub fn rng<R: SeedableRng + Rng + 'static>(name: &str) -> Self {
        Check::of(Ok(adapt::rng::<R>(name)))
    }

    /// Sets how much is measured.
    pub fn preset(mut self, preset: Preset) -> Self {
        self.request.preset = match preset {
            Preset::Quick => results::Preset::Quick,
            Preset::Standard => results::Preset::Standard,
        };
        self
    }

    /// Narrows the check to a strategy that `prngbench list strategies` names. Each call adds one.
    pub fn strategy(mut self, name: &str) -> Self {
        self.strategies.push(name.to_owned());
        self
    }

    /// Narrows the check to this many equal devices.
    pub fn devices(mut self, count: usize) -> Self {
        self.request.devices = DeviceChoice::Counts(vec![count]);
        self
    }

    /// Narrows the check to these keys. Repeated ones count once.
    pub fn keys(mut self, keys: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let mut keys: Vec<_> = keys.into_iter().collect();
        keys.sort_unstable_by(|one, other| one.as_ref().cmp(other.as_ref()));
        keys.dedup_by(|one, other| one.as_ref() == other.as_ref());
        self.request.keys =
            KeyChoice::Own(KeySet::own("your", prngbench_generators::KeyList::from_bytes(keys)));
        self.request.spelling.keys_file = ["--keys-file", "FILE"].map(String::from).into();
        self
    }

    /// Runs the check on all cores.
    pub fn run(mut self) -> Result<Report, Error> {
        let generator = self.generator?;
        plugin::check_repeatable(generator.as_ref()).map_err(error)?;
        let strategies = self.strategies.iter().map(|name| prngbench_placement::find(name));
        self.request.strategies = strategies.collect::<Result<_, _>>().map_err(error)?;
        let plan = Plan::new(self.request, 1).map_err(error)?;
        let arguments = ["--lib", "PATH", "--symbol", "NAME"].map(String::from).into();
        let candidate = Candidate { generator, arguments, keeps_pictures: false };
        let (results, _) =
            prngbench_harness::check(&plan, &candidate, None, &|_, _, _| ()).map_err(error)?;
        let verdict = match results.generators[0].verdict {
            results::Verdict::Pass => Verdict::Pass,
            results::Verdict::Suspect => Verdict::Suspect,
            results::Verdict::Fail => Verdict::Fail,
        };
        Ok(Report { verdict, screen: prngbench_reports::answer(&results, None, false) })
    }
}
