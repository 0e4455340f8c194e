//! LRU, and WLRU, which prefers a clean block among the oldest few.

use super::Replacement;
use super::queues::Queues;

/// The oldest blocks that were seen to be dirty wait apart, so that none is looked at twice.
const PASSED_OVER: usize = 0;
const OTHERS: usize = 1;

pub(super) struct Recency {
    queues: Queues<2>,
    capacity: usize,
    /// How many of the oldest blocks are searched for a clean one. LRU searches none.
    window: usize,
}

impl Recency {
    pub fn new(capacity: usize, window: usize, blocks: usize) -> Self {
        Recency { queues: Queues::new(blocks), capacity, window }
    }

    fn give_up(&mut self, is_dirty: &[bool]) -> Option<u32> {
        while self.queues.len(PASSED_OVER) < self.window {
            let oldest = self.queues.pop(OTHERS)?;
            if !is_dirty[oldest as usize] {
                return Some(oldest);
            }
            self.queues.push(PASSED_OVER, oldest);
        }
        self.queues.pop(PASSED_OVER).or_else(|| self.queues.pop(OTHERS))
    }
}

impl Replacement for Recency {
    fn hit(&mut self, block: u32, _: f32) {
        self.queues.push(OTHERS, block);
    }

    fn admit(&mut self, block: u32, _: f32, is_dirty: &[bool]) -> Option<u32> {
        let is_full = self.queues.len(PASSED_OVER) + self.queues.len(OTHERS) == self.capacity;
        let old = if is_full { self.give_up(is_dirty) } else { None };
        self.queues.push(OTHERS, block);
        old
    }
}
