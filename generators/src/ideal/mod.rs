//! The control: AES-128-CMAC (RFC 4493), which no known test can tell from a random function.
//!
//! CMAC is spelt out here because a general implementation takes one message at a time. The last
//! blocks of many messages are independent, and enciphered together they fill the AES pipeline.

mod cipher;

use self::cipher::Cipher;
use crate::generator::{rows, sequence_of};
use crate::hash::index_suffix;
use crate::hash::seedable::seedable;
use crate::{Cursor, Draw, Error, Generator, Info, Key, Keys, Kind, Range, Sequence};

/// Blocks enciphered together; they fit the first-level cache.
const BATCH: usize = 256;

/// An ideal 64-bit hash. Different values of `key` give independent hashes, and so do different
/// seeds: the two are the halves of the AES key.
pub fn ideal(key: u64) -> Box<dyn Generator> {
    seedable(cmac(key.into()), 64, move |seed| cmac(u128::from(seed) << 64 | u128::from(key)))
}

fn cmac(key: u128) -> Box<dyn Generator> {
    let cipher = Cipher::new(key);
    let double = |block: u128| {
        let value = block.swap_bytes();
        ((value << 1) ^ ((value >> 127) * 0x87)).swap_bytes()
    };
    let whole = double(cipher.encipher(0));
    let padded = double(whole);
    let info = Info::new("ideal", "control (AES-CMAC)", Kind::Hash, Range::bits(64), 64);
    let endings =
        std::array::from_fn(|len| if len == 16 { whole } else { padded ^ (0x80 << (8 * len)) });
    Box::new(Ideal { info, cipher, endings })
}

struct Ideal {
    info: Info,
    cipher: Cipher,
    /// The padding and subkey of a last block, by its length.
    endings: [u128; 17],
}

/// Up to 16 bytes, little-endian. As the state of a message, they are its open block, already
/// combined with the chaining value.
#[derive(Clone, Copy, Default)]
struct Piece {
    value: u128,
    len: usize,
}

impl Piece {
    #[inline]
    fn of(bytes: &[u8]) -> Self {
        let len = bytes.len();
        // Overlapping loads from both ends avoid a copy of unknown length.
        let value = if let (Some(low), Some(high)) = (bytes.first_chunk(), bytes.last_chunk()) {
            u128::from(u64::from_le_bytes(*low))
                | u128::from(u64::from_le_bytes(*high)) << (8 * (len - 8))
        } else {
            bytes.iter().rev().fold(0, |value, &byte| value << 8 | u64::from(byte)).into()
        };
        Piece { value, len }
    }

    #[inline]
    fn index(index: usize) -> Self {
        Piece { value: index as u128, len: index_suffix(index as u64).1 }
    }
}

impl Ideal {
    #[inline(always)]
    fn append(&self, state: Piece, piece: Piece) -> Piece {
        let value = state.value ^ piece.value.unbounded_shl(8 * state.len as u32);
        let len = state.len + piece.len;
        if len <= 16 {
            return Piece { value, len };
        }
        let rest = piece.value >> (8 * (16 - state.len));
        Piece { value: self.cipher.encipher(value) ^ rest, len: len - 16 }
    }

    #[inline]
    fn append_bytes(&self, state: Piece, bytes: &[u8]) -> Piece {
        bytes.chunks(16).fold(state, |state, bytes| self.append(state, Piece::of(bytes)))
    }

    #[inline(always)]
    fn start(&self, key: Key<'_>) -> Piece {
        match key {
            Key::Integer(key) => Piece { value: key.into(), len: 8 },
            Key::Bytes(bytes) => self.append_bytes(Piece::default(), bytes),
        }
    }

    #[inline(always)]
    fn last_block(&self, state: Piece) -> u128 {
        state.value ^ self.endings[state.len]
    }

    #[inline]
    fn finish(&self, state: Piece) -> u64 {
        self.cipher.encipher(self.last_block(state)) as u64
    }

    /// Finishes, for each key, the `depth` messages that `extend` makes of it.
    #[inline(always)]
    fn finish_all(
        &self,
        keys: Keys<'_>,
        depth: usize,
        out: &mut [u64],
        extend: impl Fn(Piece, usize) -> Piece,
    ) {
        let keys_at_once = (BATCH / depth.max(1)).max(1);
        let count = rows(keys.len(), depth, out).len();
        let mut blocks = vec![0; keys_at_once.min(count) * depth];
        for first in (0..count).step_by(keys_at_once) {
            let end = (first + keys_at_once).min(count);
            let blocks = &mut blocks[..(end - first) * depth];
            let rows = blocks.chunks_exact_mut(depth);
            // Spelt apart, so that an integer's constant length reaches the inner loop.
            match keys.slice(first..end) {
                Keys::Integers(keys) => keys.iter().zip(rows).for_each(|(&key, row)| {
                    self.last_blocks(self.start(Key::Integer(key)), row, &extend);
                }),
                keys => keys.iter().zip(rows).for_each(|(key, row)| {
                    self.last_blocks(self.start(key), row, &extend);
                }),
            }
            self.cipher.first_words(blocks, &mut out[first * depth..]);
        }
    }

    #[inline(always)]
    fn last_blocks(&self, key: Piece, row: &mut [u128], extend: impl Fn(Piece, usize) -> Piece) {
        for (column, block) in row.iter_mut().enumerate() {
            *block = self.last_block(extend(key, column));
        }
    }

    fn new_cursor(&self) -> IdealCursor<'_> {
        IdealCursor { ideal: self, key: Piece::default() }
    }
}

impl Generator for Ideal {
    fn info(&self) -> &Info {
        &self.info
    }

    fn cursor(&self, _: Draw) -> Option<Box<dyn Cursor + '_>> {
        Some(Box::new(self.new_cursor()))
    }

    fn fill(&self, keys: Keys<'_>, _: Draw, depth: usize, out: &mut [u64]) -> Result<(), Error> {
        self.finish_all(keys, depth, out, |key, index| self.append(key, Piece::index(index)));
        Ok(())
    }

    fn fill_scores(
        &self,
        keys: Keys<'_>,
        _: Draw,
        labels: &[&[u8]],
        out: &mut [u64],
    ) -> Result<(), Error> {
        let (heads, tails): (Vec<Piece>, Vec<&[u8]>) = labels
            .iter()
            .map(|label| label.split_at(label.len().min(16)))
            .map(|(head, tail)| (Piece::of(head), tail))
            .unzip();
        self.finish_all(keys, labels.len(), out, |key, device| {
            let state = self.append(key, heads[device]);
            if tails[device].is_empty() { state } else { self.append_bytes(state, tails[device]) }
        });
        Ok(())
    }

    fn sequence(&self, seed: u64, _: Draw) -> Sequence<'_> {
        sequence_of(self.new_cursor(), seed)
    }
}

struct IdealCursor<'a> {
    ideal: &'a Ideal,
    key: Piece,
}

impl Cursor for IdealCursor<'_> {
    fn seek(&mut self, key: Key<'_>) {
        self.key = self.ideal.start(key);
    }

    fn number(&mut self, index: usize) -> u64 {
        self.ideal.finish(self.ideal.append(self.key, Piece::index(index)))
    }

    fn score(&mut self, _: usize, label: &[u8]) -> u64 {
        self.ideal.finish(self.ideal.append_bytes(self.key, label))
    }
}
