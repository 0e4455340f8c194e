//! Bob Jenkins's hashes of bytes, which take 12 at a time into three words.

use super::generator;
use crate::Generator;
use crate::mixer::rjenkins;

const FAMILY: &str = "Jenkins";
const GOLDEN: u32 = 0x9e37_79b9;

type State = [u32; 3];

/// lookup2, which Ceph gives the names of objects.
pub fn ceph_lookup2() -> Box<dyn Generator> {
    generator("ceph-lookup2", FAMILY, 32, |bytes| {
        let mix = |[a, b, c]: State| rjenkins::mix(a, b, c).into();
        let [a, b, c] = absorb([GOLDEN, GOLDEN, 0], bytes, mix);
        rjenkins::mix(a, b, c.wrapping_add(bytes.len() as u32)).2.into()
    })
}

/// PostgreSQL's lookup3, as it is seeded and combined for a partition key of one column.
pub fn postgres_lookup3() -> Box<dyn Generator> {
    generator("postgres-lookup3", FAMILY, 64, |bytes| {
        let start = (GOLDEN + 3_923_095).wrapping_add(bytes.len() as u32);
        let seeded =
            mix3([start.wrapping_add(0x7a5b_2236), start.wrapping_add(0x7996_dcfd), start]);
        let [_, b, c] = finish3(absorb(seeded, bytes, mix3));
        (u64::from(b) << 32 | u64::from(c)).wrapping_add(0x49a0_f4dd_15e5_a8e3)
    })
}

/// Adds and mixes each whole block, then adds what is left. That spares the low byte of the third
/// word, where lookup2 puts the length.
fn absorb(state: State, bytes: &[u8], mix: impl Fn(State) -> State) -> State {
    let words = |block: &[u8; 12]| [0, 1, 2].map(|at| u32::from_le_bytes(block.as_chunks().0[at]));
    let add = |state: State, words: State| [0, 1, 2].map(|at| state[at].wrapping_add(words[at]));
    let ((blocks, rest), mut last) = (bytes.as_chunks(), [0; 12]);
    last[..rest.len()].copy_from_slice(rest);
    let [a, b, c] = words(&last);
    add(blocks.iter().fold(state, |state, block| mix(add(state, words(block)))), [a, b, c << 8])
}

fn mix3(state: State) -> State {
    [4, 6, 8, 16, 19, 4].into_iter().fold(state, |[a, b, c], turn| {
        [b, c.wrapping_add(b), a.wrapping_sub(c) ^ c.rotate_left(turn)]
    })
}

fn finish3([a, b, c]: State) -> State {
    // Each step changes one word by the word that the step before it changed.
    let steps = [14, 11, 25, 16, 4, 14, 24].into_iter();
    steps.fold([c, a, b], |[changed, next, by], turn| {
        [next, by, (changed ^ by).wrapping_sub(by.rotate_left(turn))]
    })
}
