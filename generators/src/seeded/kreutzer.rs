//! A small congruential generator behind a Bays-Durham shuffle (Kreutzer, 1986). The shuffle hides
//! the linearity, but there are only 714,025 seeds and as many outputs.

use super::jump::Jumps;
use super::{Engine, with_shortcut};
use crate::{Generator, Range};

const MULTIPLIER: u32 = 1366;
const INCREMENT: u32 = 150_889;
const MODULUS: u32 = 714_025;
const SLOTS: usize = 97;

static JUMPS: Jumps<{ SLOTS + 1 }> =
    Jumps::new(MULTIPLIER as u64, INCREMENT as u64, MODULUS as u64);

pub(crate) fn kreutzer1986() -> Box<dyn Generator> {
    with_shortcut::<Kreutzer<false>, Kreutzer<true>>("kreutzer1986", "shuffled congruential")
}

/// With `JUMP`, the table is filled all at once.
pub(super) struct Kreutzer<const JUMP: bool> {
    state: u32,
    table: [u32; SLOTS],
    last: u32,
}

#[inline]
fn step(state: &mut u32) -> u32 {
    *state = (*state * MULTIPLIER + INCREMENT) % MODULUS;
    *state
}

/// The slot that the output after `last` comes from.
#[inline]
fn slot(last: u32) -> usize {
    (last * SLOTS as u32 / MODULUS) as usize
}

impl<const JUMP: bool> Engine for Kreutzer<JUMP> {
    const RANGE: Range = Range { min: 0, max: MODULUS as u64 - 1 };
    const SEED_MODULUS: Option<u64> = Some(MODULUS as u64);

    fn seeded(key: u64) -> Self {
        let mut engine = Kreutzer { state: 0, table: [0; SLOTS], last: 0 };
        engine.reseed(key);
        engine
    }

    fn reseed(&mut self, key: u64) {
        let mut state = key as u32 % MODULUS;
        if JUMP {
            JUMPS.states(state, &mut self.table);
            state = JUMPS.state(state, SLOTS);
        } else {
            self.table.fill_with(|| step(&mut state));
            step(&mut state);
        }
        (self.state, self.last) = (state, state);
    }

    #[inline]
    fn next(&mut self) -> u64 {
        self.last = std::mem::replace(&mut self.table[slot(self.last)], step(&mut self.state));
        self.last.into()
    }
}
