//! A PRNG given as a closure that seeds it.

use crate::generator::rows;
use crate::{Cursor, Draw, Error, Generator, Info, Key, Keys, Sequence, word};

/// `seeded(key)` gives the function that draws that key's outputs.
pub(crate) struct Closure<F> {
    pub(crate) info: Info,
    pub(crate) seeded: F,
}

impl<F: Fn(u64) -> N, N: FnMut() -> u64> Closure<F> {
    fn draw(&self, next: &mut N, draw: Draw) -> u64 {
        let range = self.info.range;
        match draw {
            Draw::Native => next() & range.max,
            Draw::Word => word::join(range.width(), |_| next() & range.max),
        }
    }

    fn new_cursor(&self, draw: Draw) -> ClosureCursor<'_, F, N> {
        ClosureCursor { closure: self, draw, next: (self.seeded)(0), drawn: Vec::new() }
    }
}

impl<F: Fn(u64) -> N + Send + Sync, N: FnMut() -> u64 + 'static> Generator for Closure<F> {
    fn info(&self) -> &Info {
        &self.info
    }

    fn cursor(&self, draw: Draw) -> Option<Box<dyn Cursor + '_>> {
        Some(Box::new(self.new_cursor(draw)))
    }

    fn fill(&self, keys: Keys<'_>, draw: Draw, depth: usize, out: &mut [u64]) -> Result<(), Error> {
        for (&key, row) in self.info.integers(keys)?.iter().zip(rows(keys.len(), depth, out)) {
            let mut next = (self.seeded)(key);
            row.fill_with(|| self.draw(&mut next, draw));
        }
        Ok(())
    }

    fn fill_scores(
        &self,
        keys: Keys<'_>,
        draw: Draw,
        labels: &[&[u8]],
        out: &mut [u64],
    ) -> Result<(), Error> {
        self.fill(keys, draw, labels.len(), out)
    }

    fn sequence(&self, seed: u64, draw: Draw) -> Sequence<'_> {
        let mut next = (self.seeded)(seed);
        Box::new(move |out| {
            out.fill_with(|| self.draw(&mut next, draw));
            Ok(())
        })
    }
}

struct ClosureCursor<'a, F, N> {
    closure: &'a Closure<F>,
    draw: Draw,
    next: N,
    /// The key's numbers so far, since a PRNG cannot go back.
    drawn: Vec<u64>,
}

impl<F: Fn(u64) -> N, N: FnMut() -> u64> Cursor for ClosureCursor<'_, F, N> {
    fn seek(&mut self, key: Key<'_>) {
        self.next = (self.closure.seeded)(key.integer());
        self.drawn.clear();
    }

    fn number(&mut self, index: usize) -> u64 {
        while self.drawn.len() <= index {
            self.drawn.push(self.closure.draw(&mut self.next, self.draw));
        }
        self.drawn[index]
    }

    fn score(&mut self, device: usize, _: &[u8]) -> u64 {
        self.number(device)
    }
}
