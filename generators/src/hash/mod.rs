//! Hashes of bytes. Number 0 is the hash of the key, and number `i` that of the key followed by
//! `i`. A score is number 0 of the key followed by the device's label.

pub(crate) mod batch;
pub(crate) mod classic;
pub(crate) mod crc;
pub(crate) mod cryptographic;
pub(crate) mod encoded;
pub(crate) mod hash_map;
pub(crate) mod jenkins;
mod lanes;
pub(crate) mod mariadb;
pub(crate) mod modern;
pub(crate) mod seedable;
pub(crate) mod signed_murmur;
pub(crate) mod variants;

use crate::generator::{fill_by, score_by, sequence_of};
use crate::{Cpu, Cursor, Draw, Error, Generator, Info, Key, Keys, Kind, Range, Sequence, word};

/// The generator of a `hash` whose results fit in `bits` bits.
pub(crate) fn generator(
    name: &str,
    family: &str,
    bits: u32,
    hash: impl Fn(&[u8]) -> u64 + Send + Sync + 'static,
) -> Box<dyn Generator> {
    Box::new(Hash { info: Info::new(name, family, Kind::Hash, Range::bits(bits), 64), hash })
}

/// The bytes that follow the key for output `index`, and how many of them count: none for output 0,
/// then 4, and 8 once the index needs them, so that an endless stream does not repeat.
#[inline(always)]
pub(crate) fn index_suffix(index: u64) -> ([u8; 8], usize) {
    let len = match index {
        0 => 0,
        1..=0xffff_ffff => 4,
        _ => 8,
    };
    (index.to_le_bytes(), len)
}

/// Appends the [`index_suffix`].
#[inline(always)]
fn append_index(message: &mut Vec<u8>, index: u64) {
    let (bytes, len) = index_suffix(index);
    let end = message.len() + len;
    message.extend_from_slice(&bytes);
    message.truncate(end);
}

/// The outputs that a hash takes from one message.
trait Outputs: Send + Sync {
    const COUNT: u64 = 1;

    fn of(&self, message: &[u8], part: u64) -> u64;
}

impl<F: Fn(&[u8]) -> u64 + Send + Sync> Outputs for F {
    #[inline(always)]
    fn of(&self, message: &[u8], _: u64) -> u64 {
        self(message)
    }
}

struct Hash<F> {
    info: Info,
    hash: F,
}

impl<F: Outputs> Hash<F> {
    fn new_cursor(&self, draw: Draw) -> HashCursor<'_, F> {
        let bits = self.info.range.width();
        let parts = word::parts(bits, draw) as u64;
        HashCursor { hash: &self.hash, bits, parts, integer: None, message: Vec::new(), key_len: 0 }
    }

    /// Hashes each key followed by each of `suffixes`. A hash that reads bytes just after they were
    /// written in other pieces has to wait for them, so a suffix goes to many keys before any is hashed.
    fn fill_suffixed(&self, keys: Keys<'_>, suffixes: &[&[u8]], out: &mut [u64]) {
        const GROUP: usize = 32;
        const WORD: usize = 16;
        let (count, longest) =
            (suffixes.len(), suffixes.iter().map(|it| it.len()).max().unwrap_or(0));
        assert_eq!(out.len(), keys.len() * count, "one place for each key and suffix");
        let room = longest.next_multiple_of(WORD);
        let (mut messages, mut bounds, mut padded) = (Vec::new(), Vec::new(), vec![0; room]);
        for (group, out) in out.chunks_mut(GROUP * count.max(1)).enumerate() {
            messages.clear();
            bounds.clear();
            for key in keys.slice(group * GROUP..keys.len().min((group + 1) * GROUP)).iter() {
                let start = messages.len();
                key.append_to(&mut messages);
                bounds.push((start, messages.len()));
                messages.resize(messages.len() + room, 0);
            }
            for (at, suffix) in suffixes.iter().enumerate() {
                padded[..suffix.len()].copy_from_slice(suffix);
                for (word, bytes) in padded.as_chunks::<WORD>().0.iter().enumerate() {
                    for &(_, end) in &bounds {
                        messages[end + word * WORD..][..WORD].copy_from_slice(bytes);
                    }
                }
                for (slot, &(start, end)) in out[at..].iter_mut().step_by(count).zip(&bounds) {
                    *slot = self.hash.of(&messages[start..end + suffix.len()], 0);
                }
            }
        }
    }
}

impl<F: Outputs> Generator for Hash<F> {
    fn info(&self) -> &Info {
        &self.info
    }

    fn cursor(&self, draw: Draw) -> Option<Box<dyn Cursor + '_>> {
        Some(Box::new(self.new_cursor(draw)))
    }

    fn fill(&self, keys: Keys<'_>, draw: Draw, depth: usize, out: &mut [u64]) -> Result<(), Error> {
        let cursor = self.new_cursor(draw);
        if depth == 1 && cursor.parts == 1 && out.len() == keys.len() {
            // The commonest request needs no copy of the key.
            match keys {
                Keys::Integers(keys) => Cpu::detect().run(
                    #[inline(always)]
                    || {
                        for (slot, key) in out.iter_mut().zip(keys) {
                            *slot = self.hash.of(&key.to_le_bytes(), 0);
                        }
                    },
                ),
                Keys::Bytes { bytes, bounds } => {
                    for (slot, bound) in out.iter_mut().zip(bounds.windows(2)) {
                        *slot = self.hash.of(&bytes[bound[0]..bound[1]], 0);
                    }
                }
            }
        } else if cursor.parts == 1 && F::COUNT == 1 && matches!(keys, Keys::Bytes { .. }) {
            let suffixes: Vec<_> = (0..depth as u64).map(index_suffix).collect();
            self.fill_suffixed(
                keys,
                &Vec::from_iter(suffixes.iter().map(|(bytes, len)| &bytes[..*len])),
                out,
            );
        } else {
            fill_by(cursor, keys, depth, out);
        }
        Ok(())
    }

    fn fill_scores(
        &self,
        keys: Keys<'_>,
        draw: Draw,
        labels: &[&[u8]],
        out: &mut [u64],
    ) -> Result<(), Error> {
        match self.new_cursor(draw) {
            cursor if cursor.parts > 1 => score_by(cursor, keys, labels, out),
            _ => self.fill_suffixed(keys, labels, out),
        }
        Ok(())
    }

    fn sequence(&self, seed: u64, draw: Draw) -> Sequence<'_> {
        sequence_of(self.new_cursor(draw), seed)
    }
}

struct HashCursor<'a, F> {
    hash: &'a F,
    bits: u32,
    /// Outputs in a number.
    parts: u64,
    /// The key, if it is an integer: hashed at a constant length, as a user's code would.
    integer: Option<u64>,
    /// The key's bytes, then whatever last followed them.
    message: Vec<u8>,
    key_len: usize,
}

impl<F: Outputs> HashCursor<'_, F> {
    #[inline(always)]
    fn output(&mut self, index: u64) -> u64 {
        match (self.integer, index) {
            (Some(key), 0) => self.hash.of(&key.to_le_bytes(), 0),
            (Some(key), 1..=0xffff_ffff) if F::COUNT == 1 => {
                self.hash.of(&(u128::from(index) << 64 | u128::from(key)).to_le_bytes()[..12], 0)
            }
            _ => self.output_after(self.key_len, index),
        }
    }

    /// Output `index` of the first `len` bytes of the message.
    #[inline]
    fn output_after(&mut self, len: usize, index: u64) -> u64 {
        self.message.truncate(len);
        if index >= F::COUNT {
            append_index(&mut self.message, index / F::COUNT);
        }
        self.hash.of(&self.message, index % F::COUNT)
    }
}

impl<F: Outputs> Cursor for HashCursor<'_, F> {
    #[inline]
    fn seek(&mut self, key: Key<'_>) {
        self.integer = if let Key::Integer(key) = key { Some(key) } else { None };
        self.message.clear();
        key.append_to(&mut self.message);
        self.key_len = self.message.len();
    }

    #[inline]
    fn number(&mut self, index: usize) -> u64 {
        if self.parts == 1 {
            return self.output(index as u64);
        }
        let first = index as u64 * self.parts;
        word::join(self.bits, |part| self.output_after(self.key_len, first + part as u64))
    }

    fn sum_of_first_numbers(&mut self, keys: Keys<'_>) -> u64 {
        // Seeking copies the key, which a user's code would not.
        let first = |key| match key {
            Key::Integer(key) if self.parts == 1 => self.hash.of(&key.to_le_bytes(), 0),
            Key::Bytes(bytes) if self.parts == 1 => self.hash.of(bytes, 0),
            _ => {
                self.seek(key);
                self.number(0)
            }
        };
        keys.iter().map(first).map(std::hint::black_box).fold(0, u64::wrapping_add)
    }

    #[inline]
    fn score(&mut self, _: usize, label: &[u8]) -> u64 {
        self.message.truncate(self.key_len);
        self.message.extend_from_slice(label);
        if self.parts == 1 {
            return self.hash.of(&self.message, 0);
        }
        let len = self.message.len();
        word::join(self.bits, |part| self.output_after(len, part as u64))
    }
}
