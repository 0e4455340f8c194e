//! The description of a replay: a log of requests, on an array of disks that grows meanwhile.

use prngbench_generators::{Draw, ideal};
use prngbench_inputs::{Access, RequestLog};

use crate::Error;

/// The made-up log has this many requests for each block that is stored at its start.
const REQUESTS_PER_BLOCK: usize = 8;
/// The parts of its requests that write, and that write a new block.
const WRITES: f64 = 0.3;
const NEW_BLOCKS: f64 = 0.01;
/// Its blocks have this many sizes, each twice the last.
const SIZES: f64 = 6.0;

/// What is replayed, and on what.
pub struct ReplaySpec<'a> {
    /// The requests. They are cut into equal parts, one for the start and one for each step.
    pub log: &'a RequestLog,
    /// The equal disks at the start.
    pub devices: usize,
    /// How many join in each step.
    pub additions: Vec<usize>,
    /// What the cache partition holds after the last step, as a part of the log's blocks.
    pub cache: f64,
}

impl ReplaySpec<'_> {
    /// How [`made_up_log`](Self::made_up_log) is made.
    pub const MADE_UP: &'static str = "the nth most popular block gets requests in proportion to \
        about 1/n, 30% of the requests write, 1% write a new block that takes over a random \
        block's popularity, and each block's requests have one of six sizes from 4 to 128 KB";

    /// A log of this many requests, the same each time.
    pub fn made_up_log(requests: usize) -> Result<RequestLog, Error> {
        let (control, ranks) = (ideal(0), requests.div_ceil(REQUESTS_PER_BLOCK));
        let mut draw = control.sequence(0, Draw::Native);
        let mut log =
            RequestLog { requests: Vec::with_capacity(requests), blocks: 0, notes: Vec::new() };
        // The block of each rank and its size, once it has had a request.
        let mut known: Vec<Option<(u32, f32)>> = vec![None; ranks];
        for _ in 0..requests {
            let mut numbers = [0; 3];
            draw(&mut numbers)?;
            let [kind, place, size] =
                numbers.map(|number| (number >> 11) as f64 / (1_u64 << 53) as f64);
            let rank = match kind < NEW_BLOCKS {
                true => (place * ranks as f64) as usize,
                false => libm::pow(ranks as f64 + 1.0, place) as usize - 1,
            };
            let entry = &mut known[rank.min(ranks - 1)];
            entry.take_if(|_| kind < NEW_BLOCKS);
            let &mut (block, size) = entry.get_or_insert_with(|| {
                log.blocks += 1;
                (log.blocks as u32 - 1, (4096 << (size * SIZES) as u32) as f32)
            });
            log.requests.push(Access { block, size, is_write: kind < WRITES });
        }
        Ok(log)
    }

    /// The disks at the start and after each step.
    pub(crate) fn sizes(&self) -> Vec<usize> {
        (0..=self.additions.len())
            .map(|steps| self.devices + self.additions[..steps].iter().sum::<usize>())
            .collect()
    }
}
