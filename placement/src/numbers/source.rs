//! What a strategy may ask about a key.

use prngbench_generators::{Cursor, Range};

use crate::math::Scale;

/// The numbers of one key, as the generator gave them.
pub(crate) trait Numbers {
    /// Whether many keys are being placed and none is timed, so that a table of answers may stand in for a search.
    #[inline(always)]
    fn are_in_bulk(&self) -> bool {
        false
    }

    fn scale(&self) -> Scale;

    fn number(&mut self, index: usize) -> u64;

    /// Number `index`, and as many of the following ones as are already computed. If none is, it is
    /// worth computing `count`.
    fn numbers_from(&mut self, index: usize, count: usize) -> &[u64];

    /// The key's score against the device with this stable index.
    fn score(&mut self, device: u32) -> u64;

    /// Number `index` as a fraction of the generator's range, in units of 2^-64.
    #[inline(always)]
    fn fraction(&mut self, index: usize) -> u64 {
        let number = self.number(index);
        self.scale().fraction(number)
    }
}

/// Numbers straight from the generator's ordinary implementation.
pub(crate) struct Direct<'a> {
    cursor: &'a mut dyn Cursor,
    scale: Scale,
    labels: &'a [Vec<u8>],
    latest: [u64; 1],
}

impl<'a> Direct<'a> {
    #[inline]
    pub(crate) fn new(cursor: &'a mut dyn Cursor, range: Range, labels: &'a [Vec<u8>]) -> Self {
        Direct { cursor, scale: Scale::new(range), labels, latest: [0] }
    }
}

impl Numbers for Direct<'_> {
    #[inline]
    fn scale(&self) -> Scale {
        self.scale
    }

    #[inline]
    fn number(&mut self, index: usize) -> u64 {
        self.cursor.number(index)
    }

    #[inline]
    fn numbers_from(&mut self, index: usize, _: usize) -> &[u64] {
        self.latest = [self.cursor.number(index)];
        &self.latest
    }

    #[inline]
    fn score(&mut self, device: u32) -> u64 {
        self.cursor.score(device as usize, &self.labels[device as usize])
    }
}

/// Numbers of 64 bits that a test has chosen.
#[cfg(test)]
pub(crate) struct Scripted<'a>(pub(crate) &'a [u64]);

#[cfg(test)]
impl Numbers for Scripted<'_> {
    fn scale(&self) -> Scale {
        Scale::new(Range::bits(64))
    }

    fn number(&mut self, index: usize) -> u64 {
        self.0[index]
    }

    fn numbers_from(&mut self, index: usize, _: usize) -> &[u64] {
        &self.0[index..]
    }

    fn score(&mut self, device: u32) -> u64 {
        self.0[device as usize]
    }
}
