//! Checks that a plug-in is a function of its key. Nothing measured on it means anything otherwise.

use std::sync::Barrier;
use std::{panic, thread};

use crate::{Draw, Error, Fault, Generator, KeyList, Keys, Kind};

/// Keys of each type. Enough for threads that share a buffer to trip over each other.
const KEYS: usize = 4096;
/// The key alone, and with an index after it.
const DEPTH: usize = 2;
const THREADS: usize = 2;
/// How often each thread asks, where asking does not start a process.
const ROUNDS: usize = 16;

/// Checks that `generator` gives each key the same answer when asked again, in another order and
/// from several threads at once. A [`command`](super::command) answers the first time from another process.
pub fn check_repeatable(generator: &dyn Generator) -> Result<(), Error> {
    // Every other key is scattered over all 64 bits.
    let integers =
        (0..KEYS as u64).map(|n| n.wrapping_mul(0x9e37_79b9_7f4a_7c15u64.pow(n as u32 % 2)));
    check(generator, DEPTH, KeyList::Integers(integers.collect()).keys())?;
    if generator.info().kind == Kind::Hash {
        // Every length up to a few blocks, since a read past the key's end shows only at some.
        let texts = (0..KEYS).map(|n| format!("{n:k>width$}", width = n % 80));
        check(generator, DEPTH, KeyList::from_bytes(texts).keys())?;
    }
    Ok(())
}

/// The same for `keys` alone, with no index after them.
pub fn check_repeatable_on(generator: &dyn Generator, keys: Keys<'_>) -> Result<(), Error> {
    check(generator, 1, keys)
}

fn check(generator: &dyn Generator, depth: usize, keys: Keys<'_>) -> Result<(), Error> {
    let ask = |keys: Keys<'_>| {
        let mut answers = vec![0; keys.len() * depth];
        generator.fill(keys, Draw::Native, depth, &mut answers).map(|()| answers)
    };
    let expected = ask(keys)?;
    let compare = |answers: &[u64], when| match expected.iter().zip(answers).find(|(a, b)| a != b) {
        Some((&first, &second)) => {
            Err(Fault::NotRepeatable { first, second, when }.of(&generator.info().name))
        }
        None => Ok(()),
    };
    compare(&ask(keys)?, "when asked again")?;

    let backwards = ask(keys.select((0..keys.len()).rev()).keys())?;
    let restored: Vec<u64> = backwards.rchunks(depth).flatten().copied().collect();
    compare(&restored, "when the keys came in another order")?;

    let rounds = if generator.cursor(Draw::Native).is_some() { ROUNDS } else { 1 };
    let start = Barrier::new(THREADS);
    let race = || {
        start.wait();
        (0..rounds).try_for_each(|_| compare(&ask(keys)?, "when called from several threads"))
    };
    thread::scope(|scope| {
        let threads: Vec<_> = (0..THREADS).map(|_| scope.spawn(race)).collect();
        let mut outcomes = threads.into_iter().map(|thread| thread.join());
        outcomes.try_for_each(|outcome| outcome.unwrap_or_else(|cause| panic::resume_unwind(cause)))
    })
}
