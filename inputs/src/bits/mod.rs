//! One reader for every form in which people keep random bits.

mod base64;
mod column;
mod detect;
mod dump;
mod layout;
mod npy;
mod open;
mod pack;
mod parse;
mod pieces;
mod source;
mod survey;
mod words;

use std::io::Read;

use crate::InputError;
pub use layout::{Form, Layout};
use open::Opener;
use source::Source;

/// Reads any form as packed bits, the first bit being the most significant of the first byte.
pub struct BitReader<'a> {
    /// How the input is being read.
    pub layout: Layout,
    /// What an input that had to be read as raw bytes seems to be instead, and how to read that.
    pub hint: Option<String>,
    source: Source<'a>,
    /// The lines at the top that the source does not see, and so does not count.
    lines_skipped: u64,
}

impl<'a> BitReader<'a> {
    /// Reads the start of `saved` to settle what `layout` leaves open.
    pub fn open(saved: impl Read + Send + 'a, layout: Layout) -> Result<Self, InputError> {
        let mut opener = Opener { layout, hint: None, lines_skipped: 0 };
        let source = opener.open(Box::new(saved));
        let Opener { layout, hint, lines_skipped } = opener;
        let source = source.map_err(|error| lower_down(error, lines_skipped))?;
        Ok(BitReader { layout, hint, source, lines_skipped })
    }

    /// Fills `buffer`, or as much of it as the input lasts for, and returns the number of *bits*.
    pub fn fill(&mut self, buffer: &mut [u8]) -> Result<usize, InputError> {
        self.source.fill(buffer).map_err(|error| lower_down(error, self.lines_skipped))
    }
}

fn lower_down(error: InputError, lines: u64) -> InputError {
    match error {
        InputError::Line(line, problem) => InputError::Line(line.saturating_add(lines), problem),
        InputError::Syntax(line, column, problem) => {
            InputError::Syntax(line.saturating_add(lines), column, problem)
        }
        other => other,
    }
}
