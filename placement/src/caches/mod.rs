//! CRAID's cache partition: which blocks it holds, in which slots, and which it gives up for a new one.

mod arc;
mod frequency;
mod queues;
mod recency;

/// How the block to give up is chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    /// The least recently used.
    Lru,
    /// The least frequently used, with dynamic aging.
    Lfuda,
    /// The same with frequency divided by the size of the request.
    Gdsf,
    /// Megiddo and Modha's adaptive replacement cache.
    Arc,
    /// The least recently used that is clean, if the older half of the cache has one.
    Wlru,
}

impl Policy {
    /// In the order of the thesis.
    pub const ALL: [Policy; 5] =
        [Policy::Lru, Policy::Lfuda, Policy::Gdsf, Policy::Arc, Policy::Wlru];

    /// Its name, in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Policy::Lru => "lru",
            Policy::Lfuda => "lfuda",
            Policy::Gdsf => "gdsf",
            Policy::Arc => "arc",
            Policy::Wlru => "wlru",
        }
    }
}

/// The bookkeeping of one policy.
trait Replacement {
    /// Notes a request for a block that is held.
    fn hit(&mut self, block: u32, size: f32);

    /// Takes a block in. If the cache is full, it first gives one up, and returns that.
    fn admit(&mut self, block: u32, size: f32, is_dirty: &[bool]) -> Option<u32>;
}

/// The slot of a block that is not held.
const ABSENT: u32 = u32::MAX;

/// A cache of blocks that are numbered from 0.
pub struct Partition {
    policy: Box<dyn Replacement>,
    slots: Vec<u32>,
    /// Whether each block's copy differs from the archive's.
    is_dirty: Vec<bool>,
    used: u32,
}

/// What one request did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Served {
    /// Where its block now is.
    pub slot: u32,
    /// Whether it was there before.
    pub is_hit: bool,
    /// The block that had the slot, and whether that must be written back.
    pub replaced: Option<(u32, bool)>,
}

impl Partition {
    /// An empty cache of `capacity` slots, at least one, for `blocks` blocks.
    pub fn new(policy: Policy, capacity: usize, blocks: usize) -> Self {
        let policy: Box<dyn Replacement> = match policy {
            Policy::Lru => Box::new(recency::Recency::new(capacity, 0, blocks)),
            Policy::Wlru => Box::new(recency::Recency::new(capacity, capacity / 2, blocks)),
            Policy::Lfuda => Box::new(frequency::Frequency::new(capacity, false, blocks)),
            Policy::Gdsf => Box::new(frequency::Frequency::new(capacity, true, blocks)),
            Policy::Arc => Box::new(arc::Adaptive::new(capacity, blocks)),
        };
        Partition { policy, slots: vec![ABSENT; blocks], is_dirty: vec![false; blocks], used: 0 }
    }

    /// Serves a request. Its block is held afterwards.
    pub fn serve(&mut self, block: u32, size: f32, is_write: bool) -> Served {
        let (at, mut replaced) = (block as usize, None);
        let is_hit = self.slots[at] != ABSENT;
        if is_hit {
            self.policy.hit(block, size);
        } else if let Some(old) = self.policy.admit(block, size, &self.is_dirty) {
            self.slots.swap(at, old as usize);
            replaced = Some((old, std::mem::take(&mut self.is_dirty[old as usize])));
        } else {
            (self.slots[at], self.used) = (self.used, self.used + 1);
        }
        self.is_dirty[at] |= is_write;
        Served { slot: self.slots[at], is_hit, replaced }
    }

    /// Each block that is held, and whether it is dirty.
    pub fn held(&self) -> impl Iterator<Item = (usize, bool)> {
        let held = (0..self.slots.len()).filter(|&block| self.slots[block] != ABSENT);
        held.map(|block| (block, self.is_dirty[block]))
    }
}
