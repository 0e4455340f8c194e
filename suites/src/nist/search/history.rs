//! The latest bits of the input, by their offsets in it.

use crate::nist::bits::Bits;

/// 4 MiB.
const WORDS: usize = 1 << 19;

#[derive(Default)]
pub struct History {
    /// A ring, once it is full.
    words: Vec<u64>,
    end: u64,
}

impl History {
    pub fn push(&mut self, bits: &Bits) {
        let (mut at, mut words) = ((self.end / 64) as usize % WORDS, bits.words());
        while !words.is_empty() {
            let (now, later) = words.split_at(words.len().min(WORDS - at));
            if at == self.words.len() {
                self.words.extend_from_slice(now);
            } else {
                self.words[at..][..now.len()].copy_from_slice(now);
            }
            (at, words) = (0, later);
        }
        self.end += bits.len() as u64;
    }

    /// The first bit that is still held.
    pub fn start(&self) -> u64 {
        64 * self.end.div_ceil(64).saturating_sub(WORDS as u64)
    }

    /// The number of bits so far.
    pub fn end(&self) -> u64 {
        self.end
    }

    /// The word of this number.
    #[inline(always)]
    pub fn word(&self, index: u64) -> u64 {
        self.words.get(index as usize % WORDS).copied().unwrap_or(0)
    }

    /// The 64 bits from `offset`. Those past the end mean nothing.
    #[inline(always)]
    pub fn word_at(&self, offset: u64) -> u64 {
        let (index, shift) = (offset / 64, offset % 64);
        (self.word(index + 1) >> 1 >> (63 - shift)) | (self.word(index) << shift)
    }

    /// The first offset from `from` at which `errors`, a word of them at a time, has a 1; or the end.
    #[inline(always)]
    pub fn first_error(&self, from: u64, errors: impl Fn(u64) -> u64) -> u64 {
        let first = (from..self.end).step_by(64).find_map(|offset| {
            let errors = errors(offset);
            (errors != 0).then(|| offset + u64::from(errors.leading_zeros()))
        });
        first.unwrap_or(self.end).min(self.end)
    }
}
