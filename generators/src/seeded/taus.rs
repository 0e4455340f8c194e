//! L'Ecuyer's three combined Tausworthe generators (1996). Boost gives all three the key itself, so
//! the first outputs are a few shifted copies of it.

use super::{Engine, generator};
use crate::{Generator, Range};

/// The degree of each register, its tap, and the bits it moves in a step.
const REGISTERS: [(u32, u32, u32); 3] = [(31, 13, 12), (29, 2, 4), (28, 3, 17)];

pub(crate) fn taus88() -> Box<dyn Generator> {
    generator::<Taus88>("taus88", "combined Tausworthe")
}

pub(super) struct Taus88([u32; 3]);

impl Engine for Taus88 {
    const RANGE: Range = Range::bits(32);

    #[inline]
    fn seeded(key: u64) -> Self {
        let seed = key as u32;
        // A register ignores its low bits, and must not start at zero.
        Taus88(REGISTERS.map(|(degree, ..)| {
            let least = 1 << (32 - degree);
            if seed < least { seed + least } else { seed }
        }))
    }

    #[inline]
    fn next(&mut self) -> u64 {
        for (value, (degree, tap, shift)) in self.0.iter_mut().zip(REGISTERS) {
            let feedback = (*value << tap ^ *value) >> (degree - shift);
            *value = (*value & u32::MAX << (32 - degree)) << shift ^ feedback;
        }
        (self.0[0] ^ self.0[1] ^ self.0[2]).into()
    }
}
