//! Finds stretches in which each bit is the XOR of some bits before it, as from a shift register.
//!
//! Berlekamp-Massey gives the shortest register that makes the bits so far. Of all 2^n strings of n
//! bits, at most 4^L come from a register of L bits or fewer. So a register that makes `SLACK` more
//! bits than twice its length is no chance: one try in 2^`SLACK` gives it.

use std::ops::Range;

use serde::Serialize;

use super::history::History;

const SLACK: usize = 64;
/// The longest register that is sought at the start of the input, and in each later piece.
const FIRST_DEGREE: usize = 8192;
const LATER_DEGREE: usize = 640;
/// The most recurrences that are tried from one start.
const MOST_TRIES: usize = 8;
/// A recurrence is followed for at most this many words times its number of terms.
const MOST_WORK: u64 = 1 << 28;

/// The longest stretch that a linear recurrence was found to predict. Offsets are in bits, from 0.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Recurrence {
    /// How many earlier bits give the next. It is 0 for a stretch of zeros.
    pub degree: usize,
    /// Each bit is the XOR of the bits that are so many places before it.
    pub taps: Vec<usize>,
    /// Where the stretch starts.
    pub start: u64,
    /// Its length.
    pub bits: u64,
    /// Whether it is the whole input.
    pub every_bit: bool,
}

impl Recurrence {
    fn end(&self) -> u64 {
        self.start + self.bits
    }
}

#[derive(Default)]
pub struct Finder {
    /// The end of the last piece.
    searched: u64,
    /// A recurrence that held to there.
    open: Option<Recurrence>,
    longest: Option<Recurrence>,
    work: u64,
}

impl Finder {
    pub fn catch_up(&mut self, history: &History) {
        let from = std::mem::replace(&mut self.searched, history.end());
        let degree = if from == 0 { FIRST_DEGREE } else { LATER_DEGREE };
        let mut found = self.open.take().or_else(|| shortest_register(history, from..from, degree));
        // A register that starts from all ones first looks like a shorter one, so try past its end.
        for _ in 0..MOST_TRIES {
            let Some(followed) = found.map(|found| self.follow(history, found)) else { return };
            if followed.end() == history.end() {
                self.open = Some(followed);
                return;
            }
            found = shortest_register(history, from..followed.end() + 1, degree);
        }
    }

    /// Lengthens `found` for as long as it holds, and keeps it if it is the longest.
    fn follow(&mut self, history: &History, mut found: Recurrence) -> Recurrence {
        if self.work < MOST_WORK {
            let errors = |at: u64| {
                let terms = found.taps.iter().map(|&tap| history.word_at(at - tap as u64));
                terms.fold(history.word_at(at), |sum, term| sum ^ term)
            };
            let end = history.first_error(found.end(), errors);
            self.work += (end - found.end()) / 64 * found.taps.len() as u64;
            found.bits = end - found.start;
        }
        if self.longest.as_ref().is_none_or(|longest| found.bits > longest.bits) {
            self.longest = Some(found.clone());
        }
        found
    }

    pub fn finding(self) -> Option<Recurrence> {
        self.longest.map(|found| Recurrence { every_bit: found.bits == self.searched, ..found })
    }
}

/// The recurrence of the bits that begin with all of `least`, as soon as it is beyond chance.
fn shortest_register(
    history: &History,
    least: Range<u64>,
    most_degree: usize,
) -> Option<Recurrence> {
    let start = least.start;
    let count = (history.end() - start).min((2 * most_degree + SLACK) as u64) as usize;
    // Polynomials have the term of x^i in bit i. So does `latest`, of the bit i places back.
    let words = count / 64 + 2;
    let (mut connection, mut earlier, mut latest) =
        (vec![0; words], vec![0; words], vec![0; words]);
    (connection[0], earlier[0]) = (1u64, 1u64);
    let mut length = 0;
    for step in 0..count {
        shift_up(&mut latest[..=step / 64], history.word_at(start + step as u64) >> 63);
        shift_up(&mut earlier[..=(step + 1 - length) / 64], 0);
        let terms = connection[..=length / 64].iter().zip(&latest);
        if terms.fold(0, |sum, (term, bits)| sum ^ term & bits).count_ones() % 2 == 1 {
            let grows = 2 * length <= step;
            let used = length.max(step + 1 - length) / 64 + 1;
            for (term, other) in connection[..used].iter_mut().zip(&mut earlier) {
                (*term, *other) = (*term ^ *other, if grows { *term } else { *other });
            }
            length = if grows { step + 1 - length } else { length };
        } else if step + 1 >= 2 * length + SLACK && start + step as u64 + 1 >= least.end {
            let has_term = |&tap: &usize| connection[tap / 64] >> (tap % 64) & 1 == 1;
            let taps: Vec<usize> = (1..=length).filter(has_term).collect();
            let degree = taps.last().copied().unwrap_or(0);
            // A register that is longer than its last tap starts with bits that follow no rule.
            let skipped = length - degree;
            let (start, bits) = (start + skipped as u64, (step + 1 - skipped) as u64);
            return Some(Recurrence { degree, taps, start, bits, every_bit: false });
        }
    }
    None
}

/// Multiplies by x, and adds `lowest`.
#[inline(always)]
fn shift_up(words: &mut [u64], lowest: u64) {
    for index in (1..words.len()).rev() {
        words[index] = words[index] << 1 | words[index - 1] >> 63;
    }
    words[0] = words[0] << 1 | lowest;
}
