//! The whole numbers from which ENT's figures follow.

use std::sync::Mutex;

use super::kernels::{self, POINT_BYTES, Tally};
use crate::BitSource;
use crate::Error;
use crate::buffer::aligned;
use crate::workers::{lock, on_each};
use prngbench_generators::Cpu;

/// Whole Monte Carlo points, and small enough to stay in the second-level cache.
const CHUNK_BYTES: usize = POINT_BYTES << 15;

const PAGE_BYTES: usize = 4096;

/// Reading is serial and takes a quarter of the time, so more threads only wait.
const MOST_WORKERS: usize = 4;

/// How bytes become samples.
#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    /// Each bit is a sample, not each byte.
    pub bits: bool,
    /// Upper-case letters of ISO 8859-1 count as lower case.
    pub fold_case: bool,
}

/// What ENT counts in a stream.
#[derive(Clone, Debug)]
pub struct Counts {
    options: Options,
    histogram: [u64; 256],
    /// The sum of products of samples that meet at a boundary between bytes.
    products: u64,
    /// Monte Carlo points inside the circle.
    pub(super) inside: u64,
    left_over_bits: usize,
}

/// The input, and what must be known of the chunks that other workers took.
struct Source<'a> {
    reader: BitSource<'a>,
    first_and_last: Option<(u8, u8)>,
    ended: bool,
}

impl Counts {
    /// Counts all of `reader` on the current rayon pool, in constant memory.
    pub fn read(reader: BitSource<'_>, options: Options) -> Result<Self, Error> {
        let source = Mutex::new(Source { reader, first_and_last: None, ended: false });
        let mut total = Counts::new(options);
        for share in on_each(MOST_WORKERS, || Counts::take_turns(&source, options)) {
            total.merge(&share?);
        }
        if let Some((first, last)) = lock(&source).first_and_last {
            total.join(last, first);
        }
        Ok(total)
    }

    pub(crate) fn of_bytes(bytes: &[u8]) -> Self {
        let (mut counts, mut tally) = (Counts::new(Options::default()), Tally::new());
        let mut last = bytes.last();
        for chunk in bytes.chunks(CHUNK_BYTES) {
            counts.join(last.copied().unwrap_or(0), chunk[0]);
            counts.add(chunk, &mut tally);
            last = chunk.last();
        }
        Counts { histogram: tally.histogram(), ..counts }
    }

    /// How the bytes were taken.
    pub fn options(&self) -> Options {
        self.options
    }

    /// The number of samples: bytes, or bits.
    pub fn samples(&self) -> u64 {
        self.bytes() * if self.options.bits { 8 } else { 1 }
    }

    /// How often each value of a sample occurs.
    pub fn occurrences(&self) -> Vec<u64> {
        if !self.options.bits {
            return self.histogram.to_vec();
        }
        let ones = self.sum_over_bytes(u8::count_ones);
        vec![self.samples() - ones, ones]
    }

    /// Bits at the end that made no whole byte, and were not counted.
    pub fn left_over_bits(&self) -> usize {
        self.left_over_bits
    }

    pub(super) fn points(&self) -> u64 {
        self.bytes() / POINT_BYTES as u64
    }

    /// The sum of each sample times the next, where the first follows the last.
    pub(super) fn neighbour_products(&self) -> u64 {
        let within_bytes = || self.sum_over_bytes(|byte| (byte & (byte >> 1)).count_ones());
        self.products + if self.options.bits { within_bytes() } else { 0 }
    }

    fn new(options: Options) -> Self {
        Counts { options, histogram: [0; 256], products: 0, inside: 0, left_over_bits: 0 }
    }

    fn take_turns(source: &Mutex<Source<'_>>, options: Options) -> Result<Self, Error> {
        let (mut counts, mut tally) = (Counts::new(options), Tally::new());
        // Some processors copy a file's pages four times as fast to the start of a page.
        let mut room = Vec::new();
        let buffer: &mut [u8] = aligned(&mut room, CHUNK_BYTES, PAGE_BYTES);
        let fold = |byte| if options.fold_case { lower_case(byte) } else { byte };
        loop {
            let mut source = lock(source);
            if source.ended {
                return Ok(Counts { histogram: tally.histogram(), ..counts });
            }
            source.ended = true; // An error stops the other workers too.
            let bits = source.reader.fill(buffer)?;
            source.ended = bits < 8 * CHUNK_BYTES;
            counts.left_over_bits = bits % 8;
            let chunk = &mut buffer[..bits / 8];
            if let (Some(&start), Some(&end)) = (chunk.first(), chunk.last()) {
                let (first, last) = source.first_and_last.unwrap_or((fold(start), 0));
                counts.join(last, fold(start));
                source.first_and_last = Some((first, fold(end)));
            }
            drop(source);
            if options.fold_case {
                chunk.iter_mut().for_each(|byte| *byte = lower_case(*byte));
            }
            counts.add(chunk, &mut tally);
        }
    }

    /// Counts a chunk. Its bytes go to `tally`, which gives the histogram in the end.
    fn add(&mut self, chunk: &[u8], tally: &mut Tally) {
        let cpu = Cpu::detect();
        self.inside += kernels::count_bytes_and_points(cpu, chunk, tally);
        self.products += if self.options.bits {
            kernels::bit_products(cpu, chunk)
        } else {
            kernels::byte_products(cpu, chunk)
        };
    }

    /// Counts the product of two neighbouring bytes that are in different chunks.
    fn join(&mut self, before: u8, after: u8) {
        self.products += match self.options.bits {
            true => u64::from(before & (after >> 7)),
            false => u64::from(before) * u64::from(after),
        };
    }

    fn merge(&mut self, other: &Counts) {
        self.histogram.iter_mut().zip(other.histogram).for_each(|(sum, count)| *sum += count);
        self.products += other.products;
        self.inside += other.inside;
        self.left_over_bits += other.left_over_bits;
    }

    fn bytes(&self) -> u64 {
        self.histogram.iter().sum()
    }

    fn sum_over_bytes(&self, term: impl Fn(u8) -> u32) -> u64 {
        (0..=255).zip(self.histogram).map(|(byte, count)| u64::from(term(byte)) * count).sum()
    }
}

fn lower_case(byte: u8) -> u8 {
    byte + if matches!(byte, b'A'..=b'Z' | 0xc0..=0xd6 | 0xd8..=0xde) { 32 } else { 0 }
}
