//! Finds stretches of the input that come again, at any distance in bits.
//!
//! An *anchor* is a place where a short fixed pattern occurs, so a copy has the anchors of its
//! original. The 128 bits at each anchor are looked up among those of earlier ones. Of n fair bits,
//! some two windows of 128 are equal with a chance below n^2 / 2^129.

use std::hint::{black_box, select_unpredictable};

use prngbench_generators::Cpu;
use serde::Serialize;

use super::history::History;

const WINDOW: u64 = 128;
/// So far into the input, 1 place in 16 is an anchor. After that, 1 in 256 of the same places.
const DENSE_BITS: u64 = 1 << 21;
/// This table keeps the latest anchors, for a buffer that is replayed at once.
const RECENT_SLOTS: usize = 1 << 12;
/// This one keeps an even sample of all anchors, chosen by their content.
const MOST_SAMPLE_SLOTS: usize = 1 << 17;
/// Anchors that are looked up together.
const BATCH: usize = 256;

/// The longest stretch that was found to be a copy of an earlier one. Offsets are in bits, from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub struct Repeat {
    /// Where the original starts.
    pub first: u64,
    /// Where the copy starts. If that is inside the original, the stretch is periodic.
    pub second: u64,
    /// The length of both.
    pub bits: u64,
    /// Whether every bit was compared, and the stretch ends there. Where the original is too far
    /// back for that, the two were compared at samples, and the stretch may be longer.
    pub exact: bool,
    /// How many repeated stretches were found, this one included.
    pub stretches: u64,
}

impl Repeat {
    fn distance(&self) -> u64 {
        self.second - self.first
    }

    fn end(&self) -> u64 {
        self.second + self.bits
    }
}

/// No window at an anchor is all zeros, so that marks an empty slot.
#[derive(Clone, Copy, Default)]
struct Anchor {
    window: [u64; 2],
    offset: u64,
}

impl Anchor {
    /// Windows whose hashes are equal only cost each other a slot.
    #[inline(always)]
    fn hash(&self) -> u64 {
        let [high, low] = self.window;
        (high ^ low.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(32))
            .wrapping_mul(0xbf58_476d_1ce4_e5b9)
    }

    #[inline(always)]
    fn slot(&self, table: &[Anchor]) -> usize {
        (self.hash() >> 40) as usize & (table.len() - 1)
    }

    /// Of two anchors with one slot in the sample, the higher stays: first one of the sparse kind.
    #[inline(always)]
    fn priority(&self) -> u64 {
        u64::from(self.window[0] >> 56 == SPARSE_PATTERN) << 32 | self.hash() >> 8 & 0xffff_ffff
    }
}

/// It cannot overlap itself, and nor can its first four bits, so anchors do not come in clumps.
const SPARSE_PATTERN: u64 = 0b0011_0101;

/// The places in `word` where the first `width` bits of the pattern start.
#[inline(always)]
fn anchors(word: u64, next: u64, width: u32) -> u64 {
    (0..width).fold(u64::MAX, |places, bit| {
        let shifted = word << bit | next >> 1 >> (63 - bit);
        places & if SPARSE_PATTERN >> (7 - bit) & 1 == 1 { shifted } else { !shifted }
    })
}

/// The anchors from offset `from` up to `to`.
#[inline(always)]
fn anchors_between(history: &History, from: u64, to: u64) -> Vec<Anchor> {
    let indices = from / 64..to.div_ceil(64);
    // Whether a word has an anchor cannot be predicted, so those that do are picked without branching.
    let (mut marked, mut count) = (vec![(0, 0); indices.clone().count() + 1], 0);
    for index in indices {
        let (word, next) = (history.word(index), history.word(index + 1));
        let places = match 64 * index < DENSE_BITS {
            true => anchors(word, next, 4),
            false => anchors(word, next, 8),
        };
        marked[count] = (index, places);
        count += usize::from(places != 0);
    }
    let mut found = Vec::with_capacity(2 * count);
    for &(index, mut places) in &marked[..count] {
        while places != 0 {
            let offset = 64 * index + u64::from(places.leading_zeros());
            places &= u64::MAX >> 1 >> places.leading_zeros();
            if (from..to).contains(&offset) {
                let window = [history.word_at(offset), history.word_at(offset + 64)];
                found.push(Anchor { window, offset });
            }
        }
    }
    found
}

#[derive(Default)]
pub struct Finder {
    recent: Vec<Anchor>,
    sample: Vec<Anchor>,
    /// The first offset that has not been searched.
    searched: u64,
    latest: Option<Repeat>,
    longest: Option<Repeat>,
    stretches: u64,
}

impl Finder {
    pub fn catch_up(&mut self, history: &History) {
        if self.sample.is_empty() {
            // The first piece is short only if it is the whole input.
            let slots = (history.end() as usize / 4).next_power_of_two();
            self.sample = vec![Anchor::default(); slots.min(MOST_SAMPLE_SLOTS)];
            self.recent = vec![Anchor::default(); slots.min(RECENT_SLOTS)];
        }
        self.follow(history);
        let (from, to) = (self.searched, (history.end() + 1).saturating_sub(WINDOW));
        let found = Cpu::detect().run(
            #[inline(always)]
            || anchors_between(history, from, to),
        );
        for batch in found.chunks(BATCH) {
            // The sample is far larger than the cache. Read in a loop of their own, its slots arrive together.
            let slots = batch.iter().map(|anchor| &self.sample[anchor.slot(&self.sample)]);
            black_box(slots.fold(0, |sum, kept| sum ^ kept.window[0] ^ kept.offset));
            for &anchor in batch {
                if let Some(earlier) = self.look_up(anchor) {
                    self.matched(history, earlier, anchor.offset);
                }
            }
        }
        self.searched = to;
    }

    pub fn finding(mut self) -> Option<Repeat> {
        self.close();
        self.longest.map(|repeat| Repeat { stretches: self.stretches, ..repeat })
    }

    /// Remembers `anchor`, and returns the offset of an earlier one with its window.
    #[inline(always)]
    fn look_up(&mut self, anchor: Anchor) -> Option<u64> {
        let (recent, sample) = (anchor.slot(&self.recent), anchor.slot(&self.sample));
        let recent = std::mem::replace(&mut self.recent[recent], anchor);
        let kept = self.sample[sample];
        self.sample[sample] =
            select_unpredictable(anchor.priority() > kept.priority(), anchor, kept);
        [recent, kept].iter().find(|other| other.window == anchor.window).map(|it| it.offset)
    }

    fn matched(&mut self, history: &History, earlier: u64, offset: u64) {
        let distance = offset - earlier;
        if let Some(latest) = &mut self.latest {
            if offset + WINDOW <= latest.end() {
                return;
            }
            // A period is also a repeat at each of its multiples.
            if !latest.exact && distance.is_multiple_of(latest.distance()) {
                latest.bits = offset + WINDOW - latest.second;
                return;
            }
        }
        self.close();
        let differ = |at: u64| history.word_at(at) ^ history.word_at(at + distance);
        let mut first = earlier;
        while first > history.start() {
            let step = (first - history.start()).min(64);
            let same = u64::from((differ(first - step) >> (64 - step)).trailing_zeros()).min(step);
            first -= same;
            if same < step {
                break;
            }
        }
        self.latest = Some(Repeat {
            first,
            second: first + distance,
            bits: earlier + WINDOW - first,
            exact: first > history.start() || history.start() == 0,
            stretches: 0,
        });
        self.follow(history);
    }

    /// Takes the latest repeat as far as it goes, if its original is at hand.
    fn follow(&mut self, history: &History) {
        let Some(latest) = &mut self.latest else { return };
        let (distance, end) = (latest.distance(), latest.end());
        if end - distance >= history.start() {
            let differ = |at: u64| history.word_at(at) ^ history.word_at(at - distance);
            latest.bits = history.first_error(end, differ) - latest.second;
        } else if end + WINDOW > self.searched {
            latest.exact = false;
        }
    }

    fn close(&mut self) {
        let Some(latest) = self.latest.take() else { return };
        self.stretches += 1;
        if self.longest.is_none_or(|longest| latest.bits > longest.bits) {
            self.longest = Some(latest);
        }
    }
}
