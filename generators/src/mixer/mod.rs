//! Functions from an integer to an integer.

pub(crate) mod identity;
pub(crate) mod rjenkins;
pub(crate) mod wang;

use crate::generator::{fill_by, score_by, sequence_of};
use crate::{Cursor, Draw, Error, Generator, Info, Key, Keys, Kind, Range, Sequence, word};

/// 2^64 over the golden ratio. Its multiples stay far from each other and from zero, so the inputs
/// of one key do not run into those of a nearby key.
const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;

/// The generator of a function of one argument. Output `i` is the mix of the key plus `i` times the
/// top `key_bits` bits of [`GOLDEN`], and a score is the number at the device's index.
pub(crate) fn generator(
    name: &str,
    family: &str,
    bits: u32,
    key_bits: u32,
    mix: impl Fn(u64) -> u64 + Send + Sync + 'static,
) -> Box<dyn Generator> {
    let step = GOLDEN >> (64 - key_bits);
    let output = move |key: u64, index: u64| mix(key.wrapping_add(index.wrapping_mul(step)));
    let info = Info::new(name, family, Kind::Mixer, Range::bits(bits), key_bits);
    Box::new(Mixer { info, mix: output })
}

/// The outputs of a mixer.
trait Mix: Send + Sync {
    fn output(&self, key: u64, index: u64) -> u64;

    /// Output `part` of the `parts` that make the score of `key` against `device`.
    #[inline]
    fn score(&self, key: u64, device: u64, part: u64, parts: u64) -> u64 {
        self.output(key, device * parts + part)
    }
}

impl<F: Fn(u64, u64) -> u64 + Send + Sync> Mix for F {
    #[inline]
    fn output(&self, key: u64, index: u64) -> u64 {
        self(key, index)
    }
}

struct Mixer<M> {
    info: Info,
    mix: M,
}

impl<M> Mixer<M> {
    fn new_cursor(&self, draw: Draw) -> MixerCursor<'_, M> {
        let bits = self.info.range.width();
        MixerCursor { mix: &self.mix, bits, parts: word::parts(bits, draw) as u64, key: 0 }
    }
}

impl<M: Mix> Generator for Mixer<M> {
    fn info(&self) -> &Info {
        &self.info
    }

    fn cursor(&self, draw: Draw) -> Option<Box<dyn Cursor + '_>> {
        Some(Box::new(self.new_cursor(draw)))
    }

    fn fill(&self, keys: Keys<'_>, draw: Draw, depth: usize, out: &mut [u64]) -> Result<(), Error> {
        fill_by(self.new_cursor(draw), Keys::Integers(self.info.integers(keys)?), depth, out);
        Ok(())
    }

    fn fill_scores(
        &self,
        keys: Keys<'_>,
        draw: Draw,
        labels: &[&[u8]],
        out: &mut [u64],
    ) -> Result<(), Error> {
        score_by(self.new_cursor(draw), Keys::Integers(self.info.integers(keys)?), labels, out);
        Ok(())
    }

    fn sequence(&self, seed: u64, draw: Draw) -> Sequence<'_> {
        sequence_of(self.new_cursor(draw), seed)
    }
}

struct MixerCursor<'a, M> {
    mix: &'a M,
    bits: u32,
    /// Outputs in a number.
    parts: u64,
    key: u64,
}

impl<M> MixerCursor<'_, M> {
    #[inline(always)]
    fn join(&self, output: impl Fn(u64) -> u64) -> u64 {
        if self.parts == 1 { output(0) } else { word::join(self.bits, |part| output(part as u64)) }
    }
}

impl<M: Mix> Cursor for MixerCursor<'_, M> {
    #[inline]
    fn seek(&mut self, key: Key<'_>) {
        self.key = key.integer();
    }

    #[inline]
    fn number(&mut self, index: usize) -> u64 {
        self.join(|part| self.mix.output(self.key, index as u64 * self.parts + part))
    }

    #[inline]
    fn score(&mut self, device: usize, _: &[u8]) -> u64 {
        self.join(|part| self.mix.score(self.key, device as u64, part, self.parts))
    }
}
