//! A `BuildHasher`, fed as `HashMap` feeds it. Many treat `write_u64` quite unlike `write`, so
//! handing them an integer's bytes would test code that the user never runs.

use std::hash::{BuildHasher, Hash, Hasher};

use crate::generator::{fill_by, score_by, sequence_of};
use crate::{Cursor, Draw, Error, Generator, Info, Key, Keys, Sequence};

pub(crate) struct MapHash<S> {
    pub(crate) info: Info,
    pub(crate) state: S,
}

/// Bytes as the type that a program would hold them in.
struct Text<'a>(&'a [u8]);

impl Hash for Text<'_> {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match str::from_utf8(self.0) {
            Ok(text) => text.hash(hasher),
            Err(_) => self.0.hash(hasher),
        }
    }
}

impl<S> MapHash<S> {
    fn new_cursor(&self) -> MapCursor<'_, S> {
        MapCursor { state: &self.state, integer: None, bytes: Vec::new() }
    }
}

impl<S: BuildHasher + Send + Sync> Generator for MapHash<S> {
    fn info(&self) -> &Info {
        &self.info
    }

    fn cursor(&self, _: Draw) -> Option<Box<dyn Cursor + '_>> {
        Some(Box::new(self.new_cursor()))
    }

    fn fill(&self, keys: Keys<'_>, _: Draw, depth: usize, out: &mut [u64]) -> Result<(), Error> {
        fill_by(self.new_cursor(), keys, depth, out);
        Ok(())
    }

    fn fill_scores(
        &self,
        keys: Keys<'_>,
        _: Draw,
        labels: &[&[u8]],
        out: &mut [u64],
    ) -> Result<(), Error> {
        score_by(self.new_cursor(), keys, labels, out);
        Ok(())
    }

    fn sequence(&self, seed: u64, _: Draw) -> Sequence<'_> {
        sequence_of(self.new_cursor(), seed)
    }
}

struct MapCursor<'a, S> {
    state: &'a S,
    integer: Option<u64>,
    /// The key, unless it is an integer.
    bytes: Vec<u8>,
}

impl<S: BuildHasher> MapCursor<'_, S> {
    fn followed_by(&self, field: impl Hash) -> u64 {
        match self.integer {
            Some(key) => self.state.hash_one((key, field)),
            None => self.state.hash_one((Text(&self.bytes), field)),
        }
    }
}

impl<S: BuildHasher> Cursor for MapCursor<'_, S> {
    fn seek(&mut self, key: Key<'_>) {
        match key {
            Key::Integer(key) => self.integer = Some(key),
            Key::Bytes(bytes) => {
                self.integer = None;
                bytes.clone_into(&mut self.bytes);
            }
        }
    }

    fn number(&mut self, index: usize) -> u64 {
        match u32::try_from(index) {
            Ok(0) => self.followed_by(()),
            Ok(index) => self.followed_by(index),
            Err(_) => self.followed_by(index as u64),
        }
    }

    fn score(&mut self, _: usize, label: &[u8]) -> u64 {
        self.followed_by(Text(label))
    }
}
