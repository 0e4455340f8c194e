//! Cuts an input into sequences, and tests them on all threads.

use std::collections::BTreeMap;
use std::io;
use std::sync::Mutex;

use super::battery::Battery;
use super::bits::Bits;
use super::report::Summary;
use super::statistics::Scratch;
use super::stuck::Watch;
use super::{DEFAULT_LENGTH, Report, Settings, TestScores};
use crate::BitSource;
use crate::Error;
use crate::workers::{lock, on_each};
use prngbench_generators::Cpu;

/// Tests `reader` on the current rayon pool, in memory that does not grow with the input.
/// `each_sequence` gets the number and scores of every sequence, in order.
pub fn run(
    reader: BitSource<'_>,
    settings: &Settings,
    mut each_sequence: impl FnMut(u64, &[TestScores]) -> io::Result<()> + Send,
) -> Result<Report, Error> {
    run_with(reader, settings, &mut each_sequence)
}

type Observer<'a> = &'a mut (dyn FnMut(u64, &[TestScores]) -> io::Result<()> + Send);

fn run_with(
    reader: BitSource<'_>,
    settings: &Settings,
    observer: Observer<'_>,
) -> Result<Report, Error> {
    settings.check()?;
    let cutter = Cutter::new(reader, settings)?;
    let length = cutter.length;
    let battery = Battery::new(settings, length, Cpu::detect());
    let cutter = Mutex::new(cutter);
    // Sequences that finish early wait here for those before them.
    let results = Mutex::new((Summary::new(settings, &battery, length), BTreeMap::new(), observer));

    let take_turns = || -> Result<(), Error> {
        let (mut bits, mut scratch) = (Bits::default(), Scratch::default());
        loop {
            let Some(index) = lock(&cutter).next(&mut bits)? else { return Ok(()) };
            let result = battery.test(&bits, &mut scratch);
            let (summary, waiting, observer) = &mut *lock(&results);
            waiting.insert(index, result);
            while let Some((scores, ones)) = waiting.remove(&summary.sequences) {
                observer(summary.sequences, &scores).inspect_err(|_| lock(&cutter).wanted = 0)?;
                summary.add(&scores, ones);
            }
        }
    };
    on_each(settings.workers_that_fit(length), take_turns)
        .into_iter()
        .collect::<Result<(), _>>()?;

    let cutter = lock(&cutter);
    let left_over_bits = cutter.ended.then_some(cutter.held_bits as u64);
    settings.check_input_size(cutter.sequences * length as u64 + left_over_bits.unwrap_or(0))?;
    Ok(lock(&results).0.report(left_over_bits, cutter.watch.finding()))
}

/// Hands out sequences, which may start anywhere in a byte.
struct Cutter<'a> {
    reader: BitSource<'a>,
    length: usize,
    wanted: u64,
    sequences: u64,
    /// The next `held_bits` bits of the input follow the first `skip` bits of `held`.
    held: Vec<u8>,
    skip: usize,
    held_bits: usize,
    ended: bool,
    watch: Watch,
}

impl<'a> Cutter<'a> {
    fn new(reader: BitSource<'a>, settings: &Settings) -> Result<Self, Error> {
        let mut cutter = Cutter {
            reader,
            length: settings.length.unwrap_or(DEFAULT_LENGTH),
            wanted: settings.sequences.unwrap_or(u64::MAX),
            sequences: 0,
            held: Vec::new(),
            skip: 0,
            held_bits: 0,
            ended: false,
            watch: Watch::new(),
        };
        cutter.top_up()?;
        if cutter.held_bits < cutter.length {
            settings.check_input_size(cutter.held_bits as u64)?;
            cutter.length = cutter.held_bits;
        }
        Ok(cutter)
    }

    /// Puts the next sequence in `bits`, and returns its number.
    fn next(&mut self, bits: &mut Bits) -> Result<Option<u64>, Error> {
        if self.sequences >= self.wanted {
            return Ok(None);
        }
        self.top_up().inspect_err(|_| self.wanted = 0)?;
        if self.held_bits < self.length {
            return Ok(None);
        }
        bits.load(&self.held, self.skip, self.length);
        self.watch.feed(bits);
        self.held.drain(..(self.skip + self.length) / 8);
        self.skip = (self.skip + self.length) % 8;
        self.held_bits -= self.length;
        self.sequences += 1;
        Ok(Some(self.sequences - 1))
    }

    fn top_up(&mut self) -> Result<(), Error> {
        if !self.ended && self.held_bits < self.length {
            let (old, missing) = (self.held.len(), (self.length - self.held_bits).div_ceil(8));
            self.held.resize(old + missing, 0);
            let bits = self.reader.fill(&mut self.held[old..])?;
            self.held_bits += bits;
            self.ended = bits < 8 * missing;
        }
        Ok(())
    }
}
