//! Cuts one input into sequences in up to two ways at once, holding only what they still need.
//!
//! The first cut is the user's. The *standard* cut is the one that no options give: sequences of
//! [`DEFAULT_LENGTH`] bits, or the whole of a shorter input.

use super::bits::Bits;
use super::search::Searches;
use super::{DEFAULT_LENGTH, Settings};
use crate::{BitSource, Error};

/// Short sequences are not read one by one.
const READ_AHEAD_BITS: u64 = 1 << 18;

pub struct Cutter<'a> {
    reader: BitSource<'a>,
    /// The bits of the input from `dropped`, which starts a byte, up to `read`.
    held: Vec<u8>,
    dropped: u64,
    read: u64,
    /// Where the user's last sequence ends.
    limit: u64,
    ended: bool,
    stopped: bool,
    pub cuts: Vec<Cut>,
    /// Fed by the last cut, which is then the standard one.
    pub searches: Option<Searches>,
}

#[derive(Clone, Copy)]
pub struct Cut {
    pub length: usize,
    stride: usize,
    made: u64,
}

impl Cut {
    fn next_start(&self) -> u64 {
        self.made * self.stride as u64
    }

    fn next_end(&self) -> u64 {
        self.next_start() + self.length as u64
    }

    fn last_start(&self) -> u64 {
        self.next_start().saturating_sub(self.stride as u64)
    }
}

impl<'a> Cutter<'a> {
    pub fn new(
        reader: BitSource<'a>,
        settings: &Settings,
        with_standard_cut: bool,
    ) -> Result<Self, Error> {
        let mut cutter = Cutter {
            reader,
            held: Vec::new(),
            dropped: 0,
            read: 0,
            limit: settings.sequences.map_or(u64::MAX, |sequences| settings.bits_for(sequences)),
            ended: false,
            stopped: false,
            cuts: Vec::new(),
            searches: with_standard_cut.then(Searches::new),
        };
        cutter.read_to(settings.length.unwrap_or(0).max(DEFAULT_LENGTH) as u64)?;
        if cutter.ended {
            settings.check_input_size(cutter.read)?;
        }
        let standard = cutter.bits().min(DEFAULT_LENGTH as u64) as usize;
        let length = settings.length.unwrap_or(standard);
        cutter.cuts.push(Cut { length, stride: settings.stride(length), made: 0 });
        if with_standard_cut && length != standard {
            cutter.cuts.push(Cut { length: standard, stride: standard, made: 0 });
        }
        Ok(cutter)
    }

    /// Puts the next sequence of any cut in `bits`, and returns the numbers of the cut and of it.
    pub fn next(&mut self, bits: &mut Bits) -> Result<Option<(usize, u64)>, Error> {
        let soonest = self.cuts.iter().copied().enumerate().min_by_key(|(_, cut)| cut.next_end());
        let Some((index, cut)) = soonest.filter(|_| !self.stopped) else { return Ok(None) };
        self.read_to(cut.next_end()).inspect_err(|_| self.stop())?;
        if self.bits() < cut.next_end() {
            return Ok(None);
        }
        self.load(bits, cut.next_start(), cut.length);
        self.cuts[index].made += 1;
        if let Some(searches) = self.searches.as_mut().filter(|_| index + 1 == self.cuts.len()) {
            searches.feed(bits);
        }
        Ok(Some((index, cut.made)))
    }

    pub fn stop(&mut self) {
        self.stopped = true;
    }

    /// How many bits have been read that the run may use.
    pub fn bits(&self) -> u64 {
        self.read.min(self.limit)
    }

    /// The bits after the user's last sequence, if the input was read to its end.
    pub fn left_over(&self) -> Option<u64> {
        self.ended.then(|| self.read - self.cuts[0].last_start() - self.cuts[0].length as u64)
    }

    /// If the standard cut leaves bits over: those, and the full sequence that ends with them.
    pub fn ending(&self) -> Option<(Bits, Bits)> {
        let cut = self.cuts.last().filter(|_| self.searches.is_some())?;
        let rest = self.bits().checked_sub(cut.next_start()).filter(|&rest| rest > 0)?;
        let (mut short, mut full) = (Bits::default(), Bits::default());
        self.load(&mut short, cut.next_start(), rest as usize);
        self.load(&mut full, self.bits() - cut.length as u64, cut.length);
        Some((short, full))
    }

    fn load(&self, bits: &mut Bits, start: u64, length: usize) {
        let start = (start - self.dropped) as usize;
        bits.load(&self.held[start / 8..(start + length).div_ceil(8)], start % 8, length);
    }

    fn read_to(&mut self, end: u64) -> Result<(), Error> {
        if self.ended || self.read >= end.min(self.limit) {
            return Ok(());
        }
        let (last, own) = (self.cuts.last(), self.cuts.first());
        let for_ending = last.filter(|_| self.searches.is_some()).map(Cut::last_start);
        let needed = own.map_or(0, Cut::next_start).min(for_ending.unwrap_or(u64::MAX));
        let spare = (needed.min(self.read) - self.dropped) / 8;
        self.held.drain(..spare as usize);
        self.dropped += 8 * spare;

        let end = end.max(self.read + READ_AHEAD_BITS).min(self.limit);
        let (old, missing) = (self.held.len(), (end - self.read).div_ceil(8) as usize);
        self.held.resize(old + missing, 0);
        let bits = self.reader.fill(&mut self.held[old..])?;
        self.read += bits as u64;
        self.ended = bits < 8 * missing;
        Ok(())
    }
}
