//! Remembers a slow hash's answers, so that a run asks about each input once.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hash, Hasher};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use xxhash_rust::xxh3::xxh3_128;

use crate::hash::batch::{BatchHash, Batched, Messages};
use crate::hash::seedable::seedable;
use crate::{Draw, Error, Generator, Keys, Kind};

/// What a table of 2^24 places holds, in about 400 MB with the answers. Later inputs are asked
/// about each time.
const MOST_INPUTS: usize = 7 << 21;

/// `generator`, with its answers remembered if it is a hash that answers only in batches.
pub fn remembering(generator: Box<dyn Generator>) -> Box<dyn Generator> {
    if generator.info().kind != Kind::Hash || generator.cursor(Draw::Native).is_some() {
        return generator;
    }
    let info = generator.info().clone();
    let (seed_bits, seeds) = (info.seed_bits, generator.reseeded(0));
    let remembered = Box::new(Batched { info, hash: Memory::new(generator, MOST_INPUTS) });
    match seeds {
        Some(seeds) => seedable(remembered, seed_bits, move |seed| {
            remembering(seeds.reseeded(seed).expect("it has taken a seed before"))
        }),
        None => remembered,
    }
}

/// Stands for an input. Two of [`MOST_INPUTS`] share their 96 bits about once in 2^49 runs.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Fingerprint([u32; 3]);

impl Fingerprint {
    fn of(message: &[u8]) -> Self {
        let bits = xxh3_128(message);
        Fingerprint([0, 32, 64].map(|shift| (bits >> shift) as u32))
    }
}

impl Hash for Fingerprint {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(u64::from(self.0[0]) << 32 | u64::from(self.0[1]));
    }
}

/// A fingerprint is a hash already.
#[derive(Default)]
struct AsItIs(u64);

impl Hasher for AsItIs {
    fn write(&mut self, _: &[u8]) {
        unreachable!("a fingerprint is one u64");
    }

    fn write_u64(&mut self, value: u64) {
        self.0 = value;
    }

    fn finish(&self) -> u64 {
        self.0
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Unasked,
    /// A thread is asking, and the others wait for it.
    Asked,
    Answered,
}

#[derive(Default)]
struct Table {
    slots: HashMap<Fingerprint, u32, BuildHasherDefault<AsItIs>>,
    states: Vec<State>,
    answers: Vec<u64>,
}

struct Memory {
    hash: Box<dyn Generator>,
    room: usize,
    table: Mutex<Table>,
    answered: Condvar,
}

impl Table {
    /// The slot of an input, unless it is new and there is no room.
    fn slot(&mut self, input: Fingerprint, room: usize) -> Option<usize> {
        let next = self.states.len();
        if next == room {
            return self.slots.get(&input).map(|&slot| slot as usize);
        }
        let slot = *self.slots.entry(input).or_insert(next as u32) as usize;
        if slot == next {
            self.states.push(State::Unasked);
            self.answers.push(0);
        }
        Some(slot)
    }

    /// Whether it falls to the caller to ask.
    fn claim(&mut self, slot: usize) -> bool {
        let is_free = self.states[slot] == State::Unasked;
        if is_free {
            self.states[slot] = State::Asked;
        }
        is_free
    }
}

impl Memory {
    fn new(hash: Box<dyn Generator>, room: usize) -> Self {
        Memory { hash, room, table: Mutex::default(), answered: Condvar::new() }
    }

    fn table(&self) -> MutexGuard<'_, Table> {
        self.table.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl BatchHash for Memory {
    const MESSAGES: usize = 1 << 18;

    fn hash_all(&self, messages: Messages<'_>, out: &mut [u64]) -> Result<(), Error> {
        let inputs: Vec<_> = messages.iter().map(Fingerprint::of).collect();
        let keys = Keys::Bytes { bytes: messages.bytes, bounds: messages.bounds };
        let mut table = self.table();
        let slots = inputs.into_iter().map(|input| table.slot(input, self.room));
        let mut open: Vec<(usize, Option<usize>)> = slots.enumerate().collect();
        loop {
            let mut mine = Vec::new();
            open.retain(|&(at, slot)| match slot {
                Some(slot) if table.states[slot] == State::Answered => {
                    out[at] = table.answers[slot];
                    false
                }
                Some(slot) if !table.claim(slot) => true,
                _ => {
                    mine.push((at, slot));
                    false
                }
            });
            if mine.is_empty() {
                if open.is_empty() {
                    return Ok(());
                }
                // A thread waits only when it has no claim, so none waits for one that waits.
                table = self.answered.wait(table).unwrap_or_else(PoisonError::into_inner);
                continue;
            }
            drop(table);
            let mut answers = vec![0; mine.len()];
            let asked = keys.select(mine.iter().map(|&(at, _)| at));
            let outcome = self.hash.fill(asked.keys(), Draw::Native, 1, &mut answers);
            let state = if outcome.is_ok() { State::Answered } else { State::Unasked };
            table = self.table();
            for ((at, slot), answer) in mine.into_iter().zip(answers) {
                out[at] = answer;
                if let Some(slot) = slot {
                    (table.states[slot], table.answers[slot]) = (state, answer);
                }
            }
            self.answered.notify_all();
            outcome?;
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::thread;

    use super::*;
    use crate::Key;
    use crate::plugin::batched;

    type Log = Arc<Mutex<Vec<u64>>>;

    /// Triples a key and logs it, and fails on 13,000.
    fn tripling(room: usize) -> (Batched<Memory>, Log) {
        let log = Log::default();
        let seen = log.clone();
        let hash = batched("", "", 64, move |keys, out| {
            for (key, out) in keys.iter().zip(out) {
                let Key::Bytes(bytes) = key else { panic!("a batch holds bytes") };
                let key = u64::from_le_bytes(bytes.try_into().unwrap());
                seen.lock().unwrap().push(key);
                *out = (key != 13_000).then_some(3 * key).ok_or(Error::Stopped)?;
            }
            Ok(())
        });
        let hash = hash.unwrap();
        (Batched { info: hash.info().clone(), hash: Memory::new(hash, room) }, log)
    }

    fn ask(generator: &dyn Generator, keys: impl Iterator<Item = u64>) -> Result<(), Error> {
        let keys: Vec<u64> = keys.collect();
        let mut out = vec![0; keys.len()];
        generator.fill(Keys::Integers(&keys), Draw::Native, 1, &mut out)?;
        assert!(keys.iter().map(|key| 3 * key).eq(out));
        Ok(())
    }

    #[test]
    fn threads_that_want_the_same_inputs_ask_once() {
        let (generator, log) = tripling(MOST_INPUTS);
        thread::scope(|scope| {
            for start in [0, 0, 1000, 2000] {
                let generator = &generator;
                scope.spawn(move || ask(generator, (start..start + 5000).chain(0..9)).unwrap());
            }
        });
        let mut log = log.lock().unwrap();
        log.sort_unstable();
        assert!(log.iter().copied().eq(0..7000));
    }

    #[test]
    fn a_full_memory_asks_again_about_later_inputs() {
        let (generator, log) = tripling(3);
        (0..2).try_for_each(|_| ask(&generator, 0..5)).unwrap();
        assert_eq!(*log.lock().unwrap(), [0, 1, 2, 3, 4, 3, 4]);
    }

    #[test]
    fn a_failure_leaves_no_thread_waiting_and_no_answer_behind() {
        let (generator, _) = tripling(MOST_INPUTS);
        thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| ask(&generator, 0..20_000).unwrap_err());
            }
        });
        ask(&generator, 14_000..20_000).unwrap();
    }
}
