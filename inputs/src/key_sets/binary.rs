//! Keys of several columns, and keys of many lengths. Each function appends key `index` to `key`.

use super::integers::{grid, shuffled, sparse};

/// Every length up to this one has keys.
const EVERY_LENGTH: u64 = 320;
/// Longer keys have these lengths, around the block sizes of fast hashes.
const LONG: [usize; 12] = [384, 511, 512, 513, 777, 1023, 1024, 1025, 2047, 2049, 4095, 4096];
/// The widths of a half, in the shapes of two halves.
const HALVES: [usize; 8] = [4, 6, 8, 12, 16, 24, 32, 64];
/// How many bytes all the lengths up to [`EVERY_LENGTH`] have together.
const POSITIONS: u64 = EVERY_LENGTH * (EVERY_LENGTH + 1) / 2;

/// How many keys [`any_length`] has.
pub(super) const ANY_LENGTH_KEYS: u64 = 256 + ((EVERY_LENGTH - 1) << 16);
/// How many keys [`one_byte_changed`] has.
pub(super) const ONE_BYTE_KEYS: u64 = 255 * POSITIONS;

/// Lower-case letters in no order: the part of a key that does not vary.
static FILLER: [u8; 4096] = {
    let (mut letters, mut at) = ([0; 4096], 0);
    while at < letters.len() {
        letters[at] = b'a' + (shuffled(at as u64, 64) % 26) as u8;
        at += 1;
    }
    letters
};

/// Little-endian columns of 64 bits.
pub(super) fn columns<const N: usize>(values: [u64; N], key: &mut Vec<u8>) {
    key.extend_from_slice(values.map(u64::to_le_bytes).as_flattened());
}

/// Little-endian columns of 32 bits, on a grid.
pub(super) fn narrow_grid<const N: usize>(index: u64, key: &mut Vec<u8>) {
    key.extend_from_slice(
        grid::<N>(index).map(|value| (value as u32).to_le_bytes()).as_flattened(),
    );
}

/// Unrelated values, in each of their rotations.
pub(super) fn swapped<const N: usize>(index: u64, key: &mut Vec<u8>) {
    let first = index - index % N as u64;
    let value = |column: usize| shuffled(first + (index + column as u64) % N as u64, 40);
    columns(std::array::from_fn::<u64, N, _>(value), key);
}

fn half(value: u64, width: usize, key: &mut Vec<u8>) {
    key.extend_from_slice(&FILLER[..width - 4]);
    key.extend_from_slice(&(value as u32).to_le_bytes());
}

pub(super) fn equal_halves(index: u64, key: &mut Vec<u8>) {
    (0..2).for_each(|_| half(index / 8, HALVES[index as usize % 8], key));
}

pub(super) fn swapped_halves(index: u64, key: &mut Vec<u8>) {
    for value in [index / 8, (index / 8) ^ 1] {
        half(shuffled(value, 32), HALVES[index as usize % 8], key);
    }
}

/// An id, followed by 0 to 15 zero bytes.
pub(super) fn zero_padded(index: u64, key: &mut Vec<u8>) {
    key.extend_from_slice(&(index as u32 / 16 + 1).to_le_bytes());
    key.resize(key.len() + index as usize % 16, 0);
}

/// Filler of `length` bytes, with the bits of `count` dealt out over up to four neighbouring bytes.
/// `halves` is how far in they lie: 0 at the start, 1 in the middle and 2 at the end.
fn varied(length: usize, halves: usize, mut count: u64, key: &mut Vec<u8>) {
    /// The top bit comes early, since that is the one that a signed load spreads.
    const BITS: [u8; 8] = [0, 7, 1, 6, 2, 5, 3, 4];
    let width = length.min(4);
    let start = key.len() + (length - width) * halves / 2;
    key.extend_from_slice(&FILLER[..length]);
    for bit in BITS {
        for byte in &mut key[start..start + width] {
            *byte ^= (count as u8 & 1) << bit;
            count >>= 1;
        }
        if count == 0 {
            break;
        }
    }
}

/// Every key of one byte, and then each longer length in turn.
pub(super) fn any_length<const HALVES: usize>(index: u64, key: &mut Vec<u8>) {
    let (length, count) = match index.checked_sub(256) {
        None => (1, index),
        Some(rest) => (2 + rest % (EVERY_LENGTH - 1), rest / (EVERY_LENGTH - 1)),
    };
    varied(length as usize, HALVES, count, key);
}

pub(super) fn long(index: u64, key: &mut Vec<u8>) {
    varied(LONG[index as usize / 3 % 12], index as usize % 3, 1 + index / 36, key);
}

/// Filler with one byte changed: each byte of each length in turn, first by one bit and then by more.
pub(super) fn one_byte_changed(index: u64, key: &mut Vec<u8>) {
    let (round, spot) = (index / POSITIONS, index % POSITIONS);
    let length = (8 * spot + 1).isqrt().div_ceil(2);
    let (position, start) = (spot - length * (length - 1) / 2, key.len());
    key.extend_from_slice(&FILLER[..length as usize]);
    key[start + position as usize] ^= (sparse(round + 1, 8) as u8).rotate_left(spot as u32);
}
