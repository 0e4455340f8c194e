//! A check and its set-up, which become the arguments of `prngbench check`.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fmt;
use std::hash::BuildHasher;

use digest::Digest;
use prngbench_generators::{Generator, KeyList, adapt};
use prngbench_harness::Candidate;
use rand_core::{Rng, SeedableRng};

use super::Report;
use crate::front::{self, Given};

/// How much a check measures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Preset {
    /// Fewer keys and clusters, in about a tenth of the time.
    Quick,
    /// Every kind of test, in seconds.
    #[default]
    Standard,
    /// The same tests with up to 16 times the keys.
    Deep,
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

/// A hash or generator, and the set-up to check it in.
#[must_use = "a check does nothing until it is run"]
pub struct Check {
    /// `None` for a system, which brings its own.
    generator: Result<Option<Box<dyn Generator>>, Error>,
    /// The command's options, by name.
    options: BTreeMap<&'static str, String>,
    strategies: Vec<String>,
    keys: Option<KeyList>,
}

impl Check {
    fn of(generator: Result<Box<dyn Generator>, Error>) -> Self {
        let generator = generator.map(Some);
        Check { generator, options: BTreeMap::new(), strategies: Vec::new(), keys: None }
    }

    fn with(mut self, option: &'static str, value: impl fmt::Display) -> Self {
        self.options.insert(option, value.to_string());
        self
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

    /// A PRNG of any crate or version: `seeded(key)` returns the function that draws that key's
    /// outputs, of `bits` bits each.
    ///
    /// ```
    /// # use prngbench::Check;
    /// let check = Check::prng("lcg", 32, |mut state: u64| move || {
    ///     state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
    ///     state >> 32
    /// });
    /// ```
    pub fn prng<N: FnMut() -> u64 + 'static>(
        name: &str,
        bits: u32,
        seeded: impl Fn(u64) -> N + Send + Sync + 'static,
    ) -> Self {
        Check::of_width(bits, || adapt::prng(name, bits, seeded))
    }

    /// A function from a key to its device, from 0 to `devices - 1`. Any other answer is a `Fail`
    /// that names the key.
    pub fn partition(
        name: &str,
        devices: usize,
        device: impl Fn(&[u8]) -> i64 + Send + Sync + 'static,
    ) -> Self {
        Check::hash(name, 64, move |key| device(key).cast_unsigned())
            .with("returns", "device")
            .devices(devices)
    }

    /// The key encoding, hash and strategy of a system that `prngbench list systems` names.
    pub fn system(name: &str) -> Self {
        Check { generator: Ok(None), options: BTreeMap::new(), strategies: Vec::new(), keys: None }
            .with("like", name)
    }

    /// Sets how much is measured.
    pub fn preset(self, preset: Preset) -> Self {
        let name = match preset {
            Preset::Quick => "quick",
            Preset::Standard => "standard",
            Preset::Deep => "deep",
        };
        self.with("preset", name)
    }

    /// Sets the overload, in percent over an ideal hash's, that a `Fail` must be surely above. It
    /// is 5 unless set.
    pub fn tolerance(self, percent: f64) -> Self {
        self.with("tolerance", percent)
    }

    /// Narrows the check to a strategy that `prngbench list strategies` names. Each call adds one.
    pub fn strategy(mut self, name: &str) -> Self {
        self.strategies.push(name.to_owned());
        self
    }

    /// Narrows the check to this many devices, which are equal unless given [`weights`](Self::weights).
    pub fn devices(self, count: usize) -> Self {
        self.with("devices", count)
    }

    /// Gives the devices these weights, which repeat if there are more devices.
    pub fn weights(self, weights: impl IntoIterator<Item = impl Into<f64>>) -> Self {
        let weights: Vec<_> = weights.into_iter().map(|weight| weight.into().to_string()).collect();
        self.with("weights", weights.join(","))
    }

    /// Places this many copies of each key.
    pub fn replicas(self, count: usize) -> Self {
        self.with("replicas", count)
    }

    /// Narrows the check to these keys. Repeated ones count once.
    pub fn keys(self, keys: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        Check { keys: Some(KeyList::from_bytes(keys)), ..self }
    }

    /// The same for integers. A hash of bytes gets each as 8 little-endian bytes.
    pub fn integer_keys(self, keys: impl IntoIterator<Item = u64>) -> Self {
        Check { keys: Some(KeyList::Integers(keys.into_iter().collect())), ..self }
    }

    /// Runs the check on all cores.
    pub fn run(self) -> Result<Report, Error> {
        let Check { generator, options, strategies, keys } = self;
        let mut words = vec!["check".to_owned(), "--no-report".to_owned()];
        words.extend(options.iter().map(|(option, value)| format!("--{option}={value}")));
        words.extend(strategies.iter().map(|name| format!("--strategy={name}")));
        words.extend(keys.is_some().then(|| "--keys-file=FILE".to_owned()));
        if let Some(KeyList::Integers(_)) = keys {
            words.push("--key-type=u64".to_owned());
        }
        let arguments = ["--lib", "PATH", "--symbol", "NAME"].map(String::from).into();
        let own =
            generator?.map(|generator| Candidate { generator, arguments, keeps_pictures: false });
        let given = Given { functions: own.into_iter().collect(), keys, ..Given::default() };
        let output =
            front::call(Vec::new(), words.into_iter().map(OsString::from).collect(), given)
                .map_err(|cause| error(format_args!("{cause:#}")))?;
        let results = output.results.expect("a check that ends well has results");
        Ok(Report::new(&results, String::from_utf8_lossy(&output.screen).into_owned()))
    }
}
