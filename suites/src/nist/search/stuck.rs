//! Finds bits that never change, as when 31-bit outputs are saved in 32-bit words.

use serde::Serialize;

use crate::nist::bits::{Bits, leading};

/// A fair bit stays the same through this many words once in 2^63 tries.
const LEAST_WORDS: u64 = 64;

/// Positions that hold the same value in every word. Position 0 is the first bit tested.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct StuckBits {
    /// Bits in a word.
    pub word_bits: usize,
    /// The positions that are always 0.
    pub always_zero: Vec<usize>,
    /// The positions that are always 1.
    pub always_one: Vec<usize>,
}

/// Watches words of every width up to 64. A sound stream clears them all within a few hundred bytes.
pub struct Watch {
    widths: Vec<Width>,
    bits_seen: u64,
}

/// Masks of the positions, from the top, that have not yet been 1, and that have not yet been 0.
struct Width {
    bits: usize,
    zeros: u64,
    ones: u64,
}

impl Watch {
    pub fn new() -> Self {
        let width = |bits| Width { bits, zeros: leading(bits), ones: leading(bits) };
        Watch { widths: (1..=64).map(width).collect(), bits_seen: 0 }
    }

    pub fn feed(&mut self, bits: &Bits) {
        self.widths.retain_mut(|width| {
            let (mut position, mut phase) = (0, (self.bits_seen % width.bits as u64) as usize);
            while position < bits.len() && width.stuck() > 0 {
                let count = (width.bits - phase).min(bits.len() - position);
                let word = bits.word_at(position);
                width.zeros &= !((word & leading(count)) >> phase);
                width.ones &= !((!word & leading(count)) >> phase);
                (position, phase) = (position + count, 0);
            }
            width.stuck() > 0
        });
        self.bits_seen += bits.len() as u64;
    }

    /// The narrowest of the widths in which the largest share of the bits is stuck.
    pub fn finding(&self) -> Option<StuckBits> {
        let proven = self.widths.iter().filter(|w| self.bits_seen >= LEAST_WORDS * w.bits as u64);
        let width = proven.min_by(|a, b| (b.stuck() * a.bits).cmp(&(a.stuck() * b.bits)))?;
        let positions = |mask: u64| (0..width.bits).filter(|bit| mask << bit >> 63 == 1).collect();
        Some(StuckBits {
            word_bits: width.bits,
            always_zero: positions(width.zeros),
            always_one: positions(width.ones),
        })
    }
}

impl Width {
    fn stuck(&self) -> usize {
        (self.zeros | self.ones).count_ones() as usize
    }
}
