//! MD5, SHA-1, SHA-256 and BLAKE3 of many messages side by side. One digest is a long chain of dependent steps, which
//! leaves most of a processor idle.

mod blake3;
mod md5;
mod sha1;
mod sha256;

pub(super) use blake3::Blake3;
pub(super) use md5::Md5;
pub(super) use sha1::Sha1;
pub(super) use sha256::Sha256;

use super::batch::{BatchHash, Batched, Messages};
use crate::vector::{LANES, Row, row};
use crate::{Cursor, Draw, Error, Generator, Info, Key, Keys, Sequence};

const BLOCK: usize = 64;
/// The padding's marker byte and the message's length take at least this much.
const TRAILER: usize = 9;

/// Where a block lies in each lane's message.
#[derive(Clone, Copy)]
pub(super) struct Position<'a> {
    /// The bytes before it.
    start: u32,
    /// The length of each message.
    lengths: &'a Row,
}

/// A hash of 64-byte blocks.
pub(super) trait Compress: Send + Sync + 'static {
    type State;
    /// The byte order of words, of the length and of the digest.
    const BIG_ENDIAN: bool;
    /// Whether a marker and the length follow the message, as in MD5, or only zeros.
    const PADS: bool = true;
    /// The longest message that its lanes take.
    const LONGEST: usize = 1 << 24;

    fn start() -> Self::State;

    fn compress(&self, state: &mut Self::State, block: &mut [Row; 16], position: Position<'_>);

    /// The first two words of the digest.
    fn first_words(state: &Self::State) -> [&Row; 2];

    /// The ordinary implementation.
    fn of_one(message: &[u8]) -> u64;
}

/// `ordinary`, with all but its timed cursor computed in lanes by `compress`.
pub(super) fn accelerate(
    ordinary: Box<dyn Generator>,
    compress: impl Compress,
) -> Box<dyn Generator> {
    let lanes = Batched { info: ordinary.info().clone(), hash: InLanes(compress) };
    Box::new(Accelerated { ordinary, lanes })
}

struct InLanes<C>(C);

impl<C: Compress> BatchHash for InLanes<C> {
    const MESSAGES: usize = 8 * LANES;

    fn hash_all(&self, messages: Messages<'_>, out: &mut [u64]) -> Result<(), Error> {
        let mut messages = messages.iter();
        for out in out.chunks_mut(LANES) {
            let group: [&[u8]; LANES] =
                std::array::from_fn(|_| messages.next().unwrap_or_default());
            if group.iter().any(|message| message.len() > C::LONGEST) {
                out.iter_mut().zip(group).for_each(|(slot, message)| *slot = C::of_one(message));
                continue;
            }
            crate::Cpu::detect().run_widest(
                #[inline(always)]
                || self.hash_group(&group, out),
            );
        }
        Ok(())
    }
}

impl<C: Compress> InLanes<C> {
    const MARKER: u8 = if C::PADS { 0x80 } else { 0 };
    /// Where the low half of the length goes. The high half is 0.
    const LENGTH_WORD: usize = if C::BIG_ENDIAN { 15 } else { 14 };

    /// Between a little-endian word and this hash's own order.
    #[inline(always)]
    fn order(word: u32) -> u32 {
        if C::BIG_ENDIAN { word.swap_bytes() } else { word }
    }

    #[inline(always)]
    fn digest(state: &C::State, lane: usize) -> u64 {
        let [first, second] = C::first_words(state).map(|words| Self::order(words[lane]));
        u64::from(first) | u64::from(second) << 32
    }

    /// The numbers of `key` from number `first`, if their messages are one block each and differ
    /// only in a 4-byte index. All lanes then start from the same block.
    #[inline(always)]
    fn numbers_from(&self, key: &[u8], first: usize) -> Option<[u64; LANES]> {
        let len = key.len() + size_of::<u32>();
        let fits = len + TRAILER <= BLOCK && first > 0 && first + LANES <= u32::MAX as usize;
        let mut block = fits.then_some([0; BLOCK])?;
        block[..key.len()].copy_from_slice(key);
        block[len] = Self::MARKER;
        let mut words: [Row; 16] = std::array::from_fn(|at| {
            [Self::order(u32::from_le_bytes(block.as_chunks().0[at])); LANES]
        });
        if C::PADS {
            words[Self::LENGTH_WORD] = [8 * len as u32; LANES];
        }
        let (at, shift) = (key.len() / 4, 8 * (key.len() % 4));
        #[expect(clippy::needless_range_loop, reason = "the lane is a column of `words`")]
        for lane in 0..LANES {
            let index = ((first + lane) as u64) << shift;
            words[at][lane] |= Self::order(index as u32);
            words[at + 1][lane] |= Self::order((index >> 32) as u32);
        }
        let mut state = C::start();
        self.0.compress(
            &mut state,
            &mut words,
            Position { start: 0, lengths: &[len as u32; LANES] },
        );
        Some(std::array::from_fn(|lane| Self::digest(&state, lane)))
    }

    #[inline(always)]
    fn hash_group(&self, messages: &[&[u8]; LANES], out: &mut [u64]) {
        let last_block =
            |length: usize| (length + if C::PADS { TRAILER } else { 0 }).saturating_sub(1) / BLOCK;
        let lengths: &Row = &row(|lane| messages[lane].len() as u32);
        let longest = lengths.iter().fold(0, |most, &length| most.max(length)) as usize;
        let mut state = C::start();
        for index in 0..=last_block(longest) {
            let mut blocks = [[0; BLOCK]; LANES];
            for (block, message) in blocks.iter_mut().zip(messages) {
                if let Some(rest) = message.get(index * BLOCK..) {
                    let len = rest.len().min(BLOCK);
                    block[..len].copy_from_slice(&rest[..len]);
                    block[len..].iter_mut().take(1).for_each(|marker| *marker = Self::MARKER);
                }
            }
            // Keys are short, so most words are zero in every lane and need no transposing.
            let used = ((longest + 1).saturating_sub(index * BLOCK)).div_ceil(4);
            let mut words = [Row::default(); 16];
            for (at, words) in words.iter_mut().enumerate().take(used) {
                *words =
                    row(|lane| Self::order(u32::from_le_bytes(blocks[lane].as_chunks().0[at])));
            }
            for (word, &length) in words[Self::LENGTH_WORD].iter_mut().zip(lengths) {
                if C::PADS && last_block(length as usize) == index {
                    *word = 8 * length;
                }
            }
            self.0.compress(
                &mut state,
                &mut words,
                Position { start: (index * BLOCK) as u32, lengths },
            );
            for (lane, (slot, message)) in out.iter_mut().zip(messages).enumerate() {
                if last_block(message.len()) == index {
                    *slot = Self::digest(&state, lane);
                }
            }
        }
    }
}

/// Adds each of `more` to its row of `state`.
#[inline(always)]
fn add_rows(state: &mut [Row], more: &[Row]) {
    for (word, more) in state.as_flattened_mut().iter_mut().zip(more.as_flattened()) {
        *word = word.wrapping_add(*more);
    }
}

struct Accelerated<C> {
    ordinary: Box<dyn Generator>,
    lanes: Batched<InLanes<C>>,
}

impl<C: Compress> Generator for Accelerated<C> {
    fn info(&self) -> &Info {
        self.ordinary.info()
    }

    fn cursor(&self, draw: Draw) -> Option<Box<dyn Cursor + '_>> {
        self.ordinary.cursor(draw)
    }

    fn quick_cursor(&self, draw: Draw) -> Option<Box<dyn Cursor + '_>> {
        let (ordinary, lanes) = (self.ordinary.cursor(draw)?, &self.lanes);
        let (key, ahead) = (Vec::new(), [0; LANES]);
        Some(Box::new(ReadAhead { ordinary, lanes, key, ahead, first: None, run: 0..0 }))
    }

    fn fill(&self, keys: Keys<'_>, draw: Draw, depth: usize, out: &mut [u64]) -> Result<(), Error> {
        self.lanes.fill(keys, draw, depth, out)
    }

    fn fill_scores(
        &self,
        keys: Keys<'_>,
        draw: Draw,
        labels: &[&[u8]],
        out: &mut [u64],
    ) -> Result<(), Error> {
        self.lanes.fill_scores(keys, draw, labels, out)
    }

    fn sequence(&self, seed: u64, draw: Draw) -> Sequence<'_> {
        self.lanes.sequence(seed, draw)
    }
}

/// A group of lanes costs about this many single digests, so reading ahead after so long a run of
/// consecutive numbers can at worst double the work.
const RUN_BEFORE_READING_AHEAD: usize = 8;

struct ReadAhead<'a, C> {
    ordinary: Box<dyn Cursor + 'a>,
    lanes: &'a Batched<InLanes<C>>,
    key: Vec<u8>,
    ahead: [u64; LANES],
    /// The index of the first number in `ahead`.
    first: Option<usize>,
    /// The latest consecutive indices that were computed.
    run: std::ops::Range<usize>,
}

impl<C: Compress> ReadAhead<'_, C> {
    /// Number `index`, which the caller will follow with `to_come` more.
    #[inline]
    fn number_before(&mut self, index: usize, to_come: usize) -> u64 {
        if let Some(&number) =
            self.first.and_then(|first| self.ahead.get(index.wrapping_sub(first)))
        {
            return number;
        }
        if index != self.run.end {
            self.run = index..index;
        }
        if self.run.len() + to_come >= RUN_BEFORE_READING_AHEAD && self.read_ahead(index) {
            (self.first, self.run.end) = (Some(index), index + LANES);
            return self.ahead[0];
        }
        self.run.end += 1;
        self.ordinary.number(index)
    }

    /// Fills `ahead` from number `first`, and tells whether it could.
    #[inline(never)]
    fn read_ahead(&mut self, first: usize) -> bool {
        let (lanes, key) = (self.lanes, &self.key);
        let in_one_block = crate::Cpu::detect().run_widest(
            #[inline(always)]
            || lanes.hash.numbers_from(key, first),
        );
        in_one_block.map(|numbers| self.ahead = numbers).is_some()
            || lanes
                .numbers_from(Key::Bytes(key), Draw::Native, first as u64, &mut self.ahead)
                .is_ok()
    }
}

impl<C: Compress> Cursor for ReadAhead<'_, C> {
    fn seek(&mut self, key: Key<'_>) {
        self.ordinary.seek(key);
        self.key.clear();
        key.append_to(&mut self.key);
        (self.first, self.run) = (None, 0..0);
    }

    #[inline]
    fn number(&mut self, index: usize) -> u64 {
        self.number_before(index, 0)
    }

    fn numbers(&mut self, first: usize, out: &mut [u64]) {
        let to_come = (0..out.len()).rev();
        for ((slot, index), to_come) in out.iter_mut().zip(first..).zip(to_come) {
            *slot = self.number_before(index, to_come);
        }
    }

    fn score(&mut self, device: usize, label: &[u8]) -> u64 {
        self.ordinary.score(device, label)
    }
}
