//! A hash that the caller computes, many keys at a time.

use crate::hash::batch::{BatchHash, Batched, Messages};
use crate::{Error, Generator, Info, Keys, Kind, Range};

/// The hash of `bits` bits for which `hash_all` writes each key's answer. The keys are bytes.
pub fn batched(
    name: &str,
    family: &str,
    bits: u32,
    hash_all: impl Fn(Keys<'_>, &mut [u64]) -> Result<(), Error> + Send + Sync + 'static,
) -> Result<Box<dyn Generator>, Error> {
    if !(1..=64).contains(&bits) {
        return Err(Error::Width(bits));
    }
    let info = Info::new(name, family, Kind::Hash, Range::bits(bits), 64);
    Ok(Box::new(Batched { info, hash: Function(hash_all) }))
}

/// An answer as a number of `bits` bits, if it fits. A negative one is taken as two's complement,
/// since Java and many bindings give their hashes signed.
pub fn fitted(answer: i128, bits: u32) -> Option<u64> {
    (-(1 << (bits - 1))..1 << bits).contains(&answer).then(|| answer as u64 & Range::bits(bits).max)
}

struct Function<F>(F);

impl<F: Fn(Keys<'_>, &mut [u64]) -> Result<(), Error> + Send + Sync> BatchHash for Function<F> {
    const MESSAGES: usize = 1 << 16;

    fn hash_all(
        &self,
        Messages { bytes, bounds }: Messages<'_>,
        out: &mut [u64],
    ) -> Result<(), Error> {
        self.0(Keys::Bytes { bytes, bounds }, out)
    }
}
