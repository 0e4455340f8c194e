//! Hashes that take a seed of their own.

use std::sync::Arc;

use crate::{Cursor, Draw, Error, Generator, Info, Keys, Range, Sequence};

/// `usual`, which becomes `under(seed)` when it is given a seed of `seed_bits` bits.
pub(crate) fn seedable(
    usual: Box<dyn Generator>,
    seed_bits: u32,
    under: impl Fn(u64) -> Box<dyn Generator> + Send + Sync + 'static,
) -> Box<dyn Generator> {
    let info = Info { seed_bits, ..usual.info().clone() };
    Box::new(Seedable { info, hash: usual, under: Arc::new(under) })
}

/// [`seedable`] for a function of bytes and a seed. `usual` stays apart, so that what is timed has
/// its seed folded in, as it would be in a user's code.
pub(crate) fn with_seed(
    usual: Box<dyn Generator>,
    seed_bits: u32,
    hash: impl Fn(&[u8], u64) -> u64 + Clone + Send + Sync + 'static,
) -> Box<dyn Generator> {
    let Info { name, family, range, .. } = usual.info().clone();
    seedable(usual, seed_bits, move |seed| {
        let hash = hash.clone();
        super::generator(&name, &family, range.width(), move |bytes| hash(bytes, seed))
    })
}

struct Seedable {
    info: Info,
    hash: Box<dyn Generator>,
    under: Arc<dyn Fn(u64) -> Box<dyn Generator> + Send + Sync>,
}

impl Generator for Seedable {
    fn info(&self) -> &Info {
        &self.info
    }

    fn cursor(&self, draw: Draw) -> Option<Box<dyn Cursor + '_>> {
        self.hash.cursor(draw)
    }

    fn fill(&self, keys: Keys<'_>, draw: Draw, depth: usize, out: &mut [u64]) -> Result<(), Error> {
        self.hash.fill(keys, draw, depth, out)
    }

    fn fill_scores(
        &self,
        keys: Keys<'_>,
        draw: Draw,
        labels: &[&[u8]],
        out: &mut [u64],
    ) -> Result<(), Error> {
        self.hash.fill_scores(keys, draw, labels, out)
    }

    fn reseeded(&self, seed: u64) -> Option<Box<dyn Generator>> {
        let seed = seed & Range::bits(self.info.seed_bits).max;
        let info = Info { hash_seed: Some(seed), ..self.info.clone() };
        Some(Box::new(Seedable { info, hash: (self.under)(seed), under: self.under.clone() }))
    }

    fn sequence(&self, seed: u64, draw: Draw) -> Sequence<'_> {
        self.hash.sequence(seed, draw)
    }
}
