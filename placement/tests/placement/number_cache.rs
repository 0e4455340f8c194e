//! However a cache comes by its numbers, the placements are the same.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use prngbench_generators::{Cursor, Draw, Error, Generator, Info, Keys};
use prngbench_placement::{Cluster, NumberCache, strategies};

use crate::support::{Cell, counter, generator, grown, labels, strategy, texts};

/// A generator that answers only in batches, as a program does.
struct Batched {
    inner: Box<dyn Generator>,
    calls: AtomicUsize,
}

impl Batched {
    fn new(name: &str) -> Self {
        Batched { inner: generator(name), calls: 0.into() }
    }
}

impl Generator for Batched {
    fn info(&self) -> &Info {
        self.inner.info()
    }

    fn cursor(&self, _: Draw) -> Option<Box<dyn Cursor + '_>> {
        None
    }

    fn fill(&self, keys: Keys, draw: Draw, depth: usize, out: &mut [u64]) -> Result<(), Error> {
        self.calls.fetch_add(1, Relaxed);
        self.inner.fill(keys, draw, depth, out)
    }

    fn fill_scores(
        &self,
        keys: Keys,
        draw: Draw,
        labels: &[&[u8]],
        out: &mut [u64],
    ) -> Result<(), Error> {
        self.calls.fetch_add(1, Relaxed);
        self.inner.fill_scores(keys, draw, labels, out)
    }
}

#[test]
fn the_depth_loaded_and_the_lack_of_a_cursor_change_nothing() {
    let cluster = grown(&Cluster::equal(14).unwrap(), &[1.0; 3]);
    for (name, keys) in [("xxh3", texts("key", 500)), ("taus88", counter(500))] {
        let batched = Batched::new(name);
        for strategy in strategies() {
            for replicas in [1, 3] {
                let cell = Cell::new(strategy, &*batched.inner, &cluster).replicas(replicas);
                if !cell.applies() {
                    continue;
                }
                let expected = cell.place_at_depth(keys.keys(), 600, 17);
                for generator in [cell.generator, &batched] {
                    for (numbers, scores) in [(0, 0), (1, 5), (7, 17)] {
                        let cell = Cell { generator, ..cell.clone() };
                        let placed = cell.place_at_depth(keys.keys(), numbers, scores);
                        assert!(placed == expected, "{name}, {}, {numbers}", strategy.name);
                    }
                }
            }
        }
    }
}

#[test]
fn missed_keys_are_fetched_in_few_calls_and_kept_for_other_cells() {
    let (batched, cluster, keys) =
        (Batched::new("xxh3"), Cluster::equal(100).unwrap(), counter(4000));
    let mut cache = NumberCache::new(&batched, Draw::Native, &[]);
    cache.load(keys.keys(), 1, 0).unwrap();
    let placements = ["redundant-share", "asura", "spoca", "rdl-rp"]
        .map(|name| Cell::new(strategy(name), &batched, &cluster).build().unwrap());
    let mut place_everywhere = || {
        for placement in &placements {
            placement.place_all(&mut cache, &mut [0; 4000]).unwrap();
        }
        batched.calls.load(Relaxed)
    };
    let calls = place_everywhere();
    assert!(calls <= 6, "{calls}");
    assert_eq!(place_everywhere(), calls);
}

/// 2,000 keys on 5,000 devices need more numbers than a cache keeps.
#[test]
fn lookups_deeper_than_the_memory_budget_give_the_same_result() {
    let (batched, cluster, keys) =
        (Batched::new("splitmix64"), Cluster::equal(5000).unwrap(), counter(2000));
    for name in ["redundant-share", "rendezvous"] {
        let cell = Cell::new(strategy(name), &*batched.inner, &cluster);
        let expected = cell.place_at_depth(keys.keys(), 5000, 0);
        for generator in [cell.generator, &batched] {
            let placed = Cell { generator, ..cell.clone() }.place_at_depth(keys.keys(), 1, 0);
            assert!(placed == expected, "{name}");
        }
    }
}

/// A random probe hits with probability D / P, so it takes P / D of them on average.
#[test]
fn probes_are_counted_once_for_each_key() {
    let (batched, cluster, keys) =
        (Batched::new("xxh3"), Cluster::equal(25).unwrap(), counter(20_000));
    let labels = labels(&cluster);
    let probes = |name, generator| {
        let mut cache = NumberCache::new(generator, Draw::Native, &labels);
        cache.load(keys.keys(), 1, 0).unwrap();
        Cell::new(strategy(name), generator, &cluster).build().unwrap().probes(&mut cache).unwrap()
    };
    let each = probes("rdl-rp", &*batched.inner).unwrap();
    let total: u64 = each.iter().sum();
    assert!((total as f64 / 20_000.0 - 101.0 / 25.0).abs() < 0.1, "{total}");
    assert_eq!(probes("rdl-rp", &batched), Some(each));
    assert_eq!(probes("modulo", &batched), None);
}
