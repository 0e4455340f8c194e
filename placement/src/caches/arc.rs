//! ARC (Megiddo and Modha, 2003). Blocks seen once and blocks seen again have a queue each. Each
//! queue remembers the blocks that it gave up, and a request for such a ghost makes that queue grow.

use super::Replacement;
use super::queues::Queues;

const ONCE: usize = 0;
const AGAIN: usize = 1;
const GHOSTS_OF_ONCE: usize = 2;
const GHOSTS_OF_AGAIN: usize = 3;

pub(super) struct Adaptive {
    queues: Queues<4>,
    capacity: usize,
    /// The length that `ONCE` should have: the paper's p.
    target: f64,
}

impl Adaptive {
    pub fn new(capacity: usize, blocks: usize) -> Self {
        Adaptive { queues: Queues::new(blocks), capacity, target: 0.0 }
    }

    /// Turns the oldest block of the queue that is over its target into a ghost.
    fn give_up(&mut self, once_loses_ties: bool) -> Option<u32> {
        let once = self.queues.len(ONCE) as f64;
        let is_over = once > self.target || (once_loses_ties && once == self.target);
        let (queue, ghosts) = match once > 0.0 && (is_over || self.queues.len(AGAIN) == 0) {
            true => (ONCE, GHOSTS_OF_ONCE),
            false => (AGAIN, GHOSTS_OF_AGAIN),
        };
        let old = self.queues.pop(queue)?;
        self.queues.push(ghosts, old);
        Some(old)
    }
}

impl Replacement for Adaptive {
    fn hit(&mut self, block: u32, _: f32) {
        self.queues.push(AGAIN, block);
    }

    fn admit(&mut self, block: u32, _: f32, _: &[bool]) -> Option<u32> {
        let lengths = [ONCE, AGAIN, GHOSTS_OF_ONCE, GHOSTS_OF_AGAIN].map(|it| self.queues.len(it));
        let ([once, again, of_once, of_again], capacity) = (lengths, self.capacity);
        let step = |own: usize, other: usize| (other as f64 / own as f64).max(1.0);
        let (queue, old) = match self.queues.of(block) {
            Some(GHOSTS_OF_ONCE) => {
                self.target = (self.target + step(of_once, of_again)).min(capacity as f64);
                (AGAIN, self.give_up(false))
            }
            Some(_) => {
                self.target = (self.target - step(of_again, of_once)).max(0.0);
                (AGAIN, self.give_up(true))
            }
            None if once + again < capacity => (ONCE, None),
            None if once == capacity => (ONCE, self.queues.pop(ONCE)),
            None => {
                if once + of_once == capacity {
                    self.queues.pop(GHOSTS_OF_ONCE);
                } else if of_once + of_again == capacity {
                    self.queues.pop(GHOSTS_OF_AGAIN);
                }
                (ONCE, self.give_up(false))
            }
        };
        self.queues.push(queue, block);
        old
    }
}
