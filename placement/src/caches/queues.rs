//! Queues of numbered blocks, from which any block can be taken in constant time.

/// A block is in at most one of the `N` queues. Each queue is a ring of links through a head, and
/// the heads come after the blocks.
pub(super) struct Queues<const N: usize> {
    links: Vec<Link>,
    lengths: [usize; N],
}

#[derive(Clone, Copy)]
struct Link {
    older: u32,
    newer: u32,
    queue: Option<u8>,
}

impl<const N: usize> Queues<N> {
    pub fn new(blocks: usize) -> Self {
        let alone = |at| Link { older: at, newer: at, queue: None };
        Queues { links: (0..(blocks + N) as u32).map(alone).collect(), lengths: [0; N] }
    }

    pub fn len(&self, queue: usize) -> usize {
        self.lengths[queue]
    }

    /// The queue that `block` is in.
    pub fn of(&self, block: u32) -> Option<usize> {
        self.links[block as usize].queue.map(usize::from)
    }

    /// Makes `block` the newest of `queue`, wherever it was.
    pub fn push(&mut self, queue: usize, block: u32) {
        self.remove(block);
        let head = self.head(queue);
        let older = std::mem::replace(&mut self.links[head].older, block);
        self.links[older as usize].newer = block;
        self.links[block as usize] = Link { older, newer: head as u32, queue: Some(queue as u8) };
        self.lengths[queue] += 1;
    }

    /// Takes out the oldest of `queue`.
    pub fn pop(&mut self, queue: usize) -> Option<u32> {
        let oldest = (self.lengths[queue] > 0).then(|| self.links[self.head(queue)].newer)?;
        self.remove(oldest);
        Some(oldest)
    }

    fn head(&self, queue: usize) -> usize {
        self.links.len() - N + queue
    }

    fn remove(&mut self, block: u32) {
        let Link { older, newer, .. } = self.links[block as usize];
        if let Some(queue) = self.links[block as usize].queue.take() {
            self.links[older as usize].newer = newer;
            self.links[newer as usize].older = older;
            self.lengths[usize::from(queue)] -= 1;
        }
    }
}
