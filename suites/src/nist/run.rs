//! Tests the sequences of an input on all threads.

use std::collections::BTreeMap;
use std::io;
use std::sync::Mutex;

use super::battery::{Battery, Depth};
use super::bits::Bits;
use super::cutter::Cutter;
use super::statistics::Scratch;
use super::summary::Summary;
use super::tally::Naming;
use super::{Report, Settings, Test, TestScores, verdict};
use crate::workers::{lock, on_each};
use crate::{BitSource, Error};
use prngbench_generators::Cpu;

/// Tests `reader` on the current rayon pool, in memory that does not grow with the input.
/// `each_sequence` gets the number and scores of every sequence, in order.
///
/// The verdict also rests on the input as a whole, so that no choice of length hides a flaw.
pub fn run(
    reader: BitSource<'_>,
    settings: &Settings,
    mut each_sequence: impl FnMut(u64, &[TestScores]) -> io::Result<()> + Send,
) -> Result<Report, Error> {
    run_with(reader, settings, Depth::Whole, &mut each_sequence)
}

/// Judges the sequences that `settings` asks for, and nothing more.
pub(crate) fn run_as_cut(reader: BitSource<'_>, settings: &Settings) -> Result<Report, Error> {
    run_with(reader, settings, Depth::Sequences, &mut |_, _| Ok(()))
}

type Observer<'a> = &'a mut (dyn FnMut(u64, &[TestScores]) -> io::Result<()> + Send);

fn run_with(
    reader: BitSource<'_>,
    settings: &Settings,
    depth: Depth,
    observer: Observer<'_>,
) -> Result<Report, Error> {
    settings.check()?;
    let cutter = Cutter::new(reader, settings, depth == Depth::Whole)?;
    let last = cutter.cuts.len() - 1;
    let battery = |cut: usize| {
        let depth = if cut == last { depth } else { Depth::Sequences };
        Battery::new(settings, cutter.cuts[cut].length, depth, Cpu::detect())
    };
    let batteries: Vec<Battery> = (0..=last).map(battery).collect();
    let summary = |cut: usize| {
        let (start, length) = (0, batteries[cut].length as u64);
        let naming = if cut == 0 { Naming::Numbers } else { Naming::Offsets { start, length } };
        Summary::new(settings, &batteries[cut], naming)
    };
    let mut summaries: Vec<Summary<'_>> = (0..=last).map(summary).collect();
    let cutter = Mutex::new(cutter);
    // Sequences that finish early wait here for those before them.
    let results = Mutex::new((&mut summaries, BTreeMap::new(), observer));

    let take_turns = || -> Result<(), Error> {
        let (mut bits, mut scratch) = (Bits::default(), Scratch::default());
        let mut pools: Vec<_> = batteries.iter().map(Battery::pools).collect();
        loop {
            let Some((cut, index)) = lock(&cutter).next(&mut bits)? else { break };
            let result = batteries[cut].test(&bits, &mut scratch, &mut pools[cut]);
            let (summaries, waiting, observer) = &mut *lock(&results);
            let summary = &mut summaries[cut];
            waiting.insert((cut, index), result);
            while let Some(result) = waiting.remove(&(cut, summary.sequences)) {
                if cut == 0 {
                    observer(summary.sequences, &result.tests)
                        .inspect_err(|_| lock(&cutter).stop())?;
                }
                summary.add(&result);
            }
        }
        lock(&results).0.iter_mut().zip(&pools).for_each(|(summary, pools)| summary.pool(pools));
        Ok(())
    };
    let workers = batteries.iter().map(|battery| settings.workers_that_fit(battery.length)).min();
    on_each(workers.unwrap_or(1), take_turns).into_iter().collect::<Result<(), _>>()?;

    let mut cutter = lock(&cutter);
    settings.check_input_size(cutter.bits())?;
    if let Some((rest, full)) = cutter.ending() {
        cutter.searches.iter_mut().for_each(|searches| searches.feed(&rest));
        pool_the_rest(settings, &rest, &mut summaries[last]);
        let length = full.len() as u64;
        let naming = Naming::Offsets { start: cutter.bits() - length, length };
        summaries.push(of_one_sequence(settings, &batteries[last], &full, naming));
    }
    let patterns = cutter.searches.take().map(|searches| searches.findings()).unwrap_or_default();
    Ok(verdict::report(settings, &summaries, last, cutter.left_over(), patterns))
}

/// Adds the bits that make no whole sequence to the counts whose meaning needs none.
fn pool_the_rest(settings: &Settings, rest: &Bits, summary: &mut Summary<'_>) {
    let mut settings = Settings { sts_exact: false, ..settings.clone() };
    settings.tests.retain(|test| !matches!(test, Test::LongestRun | Test::Dft | Test::Universal));
    let battery = Battery::new(&settings, rest.len(), Depth::Whole, Cpu::detect());
    let mut pools = battery.pools();
    battery.test(rest, &mut Scratch::default(), &mut pools);
    summary.pool(&pools);
}

fn of_one_sequence<'a>(
    settings: &'a Settings,
    battery: &'a Battery,
    bits: &Bits,
    naming: Naming,
) -> Summary<'a> {
    let mut summary = Summary::new(settings, battery, naming);
    summary.add(&battery.test(bits, &mut Scratch::default(), &mut battery.pools()));
    summary
}
