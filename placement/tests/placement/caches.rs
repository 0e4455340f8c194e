//! The policies of CRAID's cache partition.

use prngbench_placement::caches::{Partition, Policy};

const BLOCKS: usize = 1700;

/// Skewed requests from a Lehmer generator, with a scan in every fourth run of 500. Each has a
/// block, a size, and whether it writes.
fn trace() -> impl Iterator<Item = (u32, f32, bool)> {
    (0..20_000).scan(1_u64, |state, at| {
        *state = *state * 48_271 % 2_147_483_647;
        let block =
            if at / 500 % 4 == 3 { 1000 + at % 700 } else { (*state % 1000).pow(3) / 1_000_000 };
        Some((block as u32, (1 + *state % 7) as f32, *state % 3 == 0))
    })
}

/// The count of hits and the sum of their positions, from libCacheSim 0.3.5.
#[test]
fn lru_and_arc_hit_where_an_independent_simulator_does() {
    for (capacity, of_lru, of_arc) in [
        (1, (210, 2_141_023), (210, 2_141_023)),
        (2, (433, 4_264_270), (1418, 14_258_160)),
        (7, (1188, 11_896_645), (2335, 23_222_685)),
        (50, (3648, 36_184_172), (4591, 45_254_912)),
        (300, (8691, 85_998_361), (9783, 97_027_819)),
    ] {
        for (policy, expected) in [(Policy::Lru, of_lru), (Policy::Arc, of_arc)] {
            let mut cache = Partition::new(policy, capacity, BLOCKS);
            let hits = trace()
                .enumerate()
                .filter(|&(_, (block, size, writes))| cache.serve(block, size, writes).is_hit);
            let found = hits.fold((0, 0), |(count, sum), (at, _)| (count + 1, sum + at));
            assert_eq!(found, expected, "{policy:?} with {capacity} slots");
        }
    }
}

/// The reference searches a plain list, oldest first, by the definitions of the thesis's section 5.2.2.
#[test]
fn the_other_policies_give_up_the_block_that_their_definitions_name() {
    for (policy, capacity) in [Policy::Wlru, Policy::Lfuda, Policy::Gdsf]
        .into_iter()
        .flat_map(|it| [(it, 1), (it, 9), (it, 40)])
    {
        let mut cache = Partition::new(policy, capacity, BLOCKS);
        // A block, whether it is dirty, its requests and its priority.
        let (mut held, mut age) = (Vec::<(u32, bool, f64, f64)>::new(), 0.0);
        for (block, size, writes) in trace() {
            let (mut replaced, known) =
                (None, held.iter().position(|it| it.0 == block).map(|at| held.remove(at)));
            if held.len() == capacity {
                let at = match policy {
                    Policy::Wlru => held[..capacity / 2].iter().position(|it| !it.1),
                    _ => (0..capacity).min_by(|&one, &other| held[one].3.total_cmp(&held[other].3)),
                };
                let old = held.remove(at.unwrap_or(0));
                (replaced, age) = (Some((old.0, old.1)), old.3);
            }
            let (is_dirty, requests) =
                known.map_or((writes, 1.0), |it| (it.1 || writes, it.2 + 1.0));
            let divisor = if policy == Policy::Gdsf { size.into() } else { 1.0 };
            held.push((block, is_dirty, requests, requests / divisor + age));
            let served = cache.serve(block, size, writes);
            assert_eq!((served.is_hit, served.replaced), (known.is_some(), replaced), "{policy:?}");
            assert!((served.slot as usize) < capacity);
        }
    }
}
