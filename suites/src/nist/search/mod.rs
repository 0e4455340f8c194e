//! Searches of the whole input for patterns that a sound source as good as never shows.

mod history;
mod recurrence;
mod repeats;
mod stuck;

use super::bits::Bits;
use history::History;
pub use recurrence::Recurrence;
pub use repeats::Repeat;
pub use stuck::StuckBits;

/// What the searches found. Any one of them is a `fail`.
#[derive(Default, PartialEq)]
pub struct Patterns {
    pub stuck_bits: Option<StuckBits>,
    pub repeat: Option<Repeat>,
    pub recurrence: Option<Recurrence>,
}

pub struct Searches {
    history: History,
    stuck: stuck::Watch,
    repeats: repeats::Finder,
    recurrences: recurrence::Finder,
}

impl Searches {
    pub fn new() -> Self {
        Searches {
            history: History::default(),
            stuck: stuck::Watch::new(),
            repeats: repeats::Finder::default(),
            recurrences: recurrence::Finder::default(),
        }
    }

    /// Takes the next piece of the input. All but the last must be whole words.
    pub fn feed(&mut self, bits: &Bits) {
        self.stuck.feed(bits);
        self.history.push(bits);
        self.repeats.catch_up(&self.history);
        self.recurrences.catch_up(&self.history);
    }

    pub fn findings(self) -> Patterns {
        Patterns {
            stuck_bits: self.stuck.finding(),
            repeat: self.repeats.finding(),
            recurrence: self.recurrences.finding(),
        }
    }
}
