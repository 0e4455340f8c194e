//! LFUDA and GDSF. A block's priority is its requests since it came in, for GDSF over the size of
//! the latest, plus the priority of the last block that was given up. Every block costs the same to fetch.

use std::collections::BTreeMap;

use super::Replacement;

/// The bits of a priority, which order as it does, and the time of the last request, which breaks ties.
type Rank = (u64, u64);

pub(super) struct Frequency {
    held: BTreeMap<Rank, u32>,
    /// For each block that is held, its requests and its rank.
    entries: Vec<(u32, Rank)>,
    age: f64,
    time: u64,
    capacity: usize,
    divides_by_size: bool,
}

impl Frequency {
    pub fn new(capacity: usize, divides_by_size: bool, blocks: usize) -> Self {
        let (held, entries) = (BTreeMap::new(), vec![Default::default(); blocks]);
        Frequency { held, entries, age: 0.0, time: 0, capacity, divides_by_size }
    }

    fn insert(&mut self, block: u32, size: f32, requests: u32) {
        let size = if self.divides_by_size { size.into() } else { 1.0 };
        let rank = ((f64::from(requests) / size + self.age).to_bits(), self.time);
        self.time += 1;
        self.entries[block as usize] = (requests, rank);
        self.held.insert(rank, block);
    }
}

impl Replacement for Frequency {
    fn hit(&mut self, block: u32, size: f32) {
        let (requests, rank) = self.entries[block as usize];
        self.held.remove(&rank);
        self.insert(block, size, requests + 1);
    }

    fn admit(&mut self, block: u32, size: f32, _: &[bool]) -> Option<u32> {
        let lowest = if self.held.len() == self.capacity { self.held.pop_first() } else { None };
        self.age = lowest.map_or(self.age, |((priority, _), _)| f64::from_bits(priority));
        self.insert(block, size, 1);
        lowest.map(|(_, old)| old)
    }
}
