//! Seeds and steps many keys side by side, for engines whose seeding cannot be skipped.

use super::{Engine, fill_one_by_one};
use crate::vector::{self, LANES, Row};
use crate::{Draw, word};

/// Beyond this many outputs the seeding hardly counts, and the rows no longer fit the cache.
const MAX_OUTPUTS: usize = 2048;
/// With fewer keys, the empty lanes cost more than the full ones save.
const MIN_KEYS: usize = 4;

/// An engine of 32-bit seeds that can run in lanes.
pub(super) trait Lanes: Engine {
    /// How many outputs to compute for `depth` words. A key that needs more is done alone.
    fn outputs_for(depth: usize) -> usize {
        depth * word::parts(Self::RANGE.width(), Draw::Word)
    }

    /// The first `count` outputs of each seed, using `tape` as it likes; or `None` if these seeds
    /// must be done one by one.
    fn outputs<'a>(seeds: &Row, count: usize, tape: &'a mut Vec<Row>) -> Option<&'a mut [Row]>;
}

/// [`Engine::fill`] in lanes.
pub(super) fn fill<E: Lanes>(keys: &[u64], draw: Draw, depth: usize, out: &mut [u64]) {
    let count = if draw == Draw::Word { E::outputs_for(depth) } else { depth };
    if depth == 0 || count > MAX_OUTPUTS {
        return fill_one_by_one::<E>(keys, draw, depth, out);
    }
    let mut tape = Vec::new();
    for (keys, out) in keys.chunks(LANES).zip(out.chunks_mut(LANES * depth)) {
        let seeds = vector::row(|lane| keys[lane.min(keys.len() - 1)] as u32);
        let outputs = (keys.len() >= MIN_KEYS).then(|| {
            crate::Cpu::detect().run(
                #[inline(always)]
                || E::outputs(&seeds, count, &mut tape),
            )
        });
        let Some(outputs) = outputs.flatten() else {
            fill_one_by_one::<E>(keys, draw, depth, out);
            continue;
        };
        for (lane, numbers) in out.chunks_exact_mut(depth).take(LANES).enumerate() {
            let mut used = 0;
            // The least output is never rejected, so a word that runs off the end still ends.
            let mut next = || {
                used += 1;
                outputs.get(used - 1).map_or(E::RANGE.min, |row| row[lane].into())
            };
            match draw {
                Draw::Native => numbers.fill_with(next),
                Draw::Word => numbers.fill_with(|| word::draw(E::RANGE, &mut next)),
            }
            if used > count {
                E::seeded(keys[lane]).draw_into(draw, numbers);
            }
        }
    }
}
