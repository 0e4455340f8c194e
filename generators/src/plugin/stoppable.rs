//! Ending a run from outside. All long work asks its generator again and again, so it ends there.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::{Cursor, Draw, Error, Generator, Info, Keys, Sequence};

/// `generator`, whose batches end in [`Error::Stopped`] once `stop` is set.
pub fn stoppable(generator: Box<dyn Generator>, stop: Arc<AtomicBool>) -> Box<dyn Generator> {
    Box::new(Stoppable { generator, stop })
}

struct Stoppable {
    generator: Box<dyn Generator>,
    stop: Arc<AtomicBool>,
}

impl Stoppable {
    fn running(&self) -> Result<&dyn Generator, Error> {
        if self.stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(&*self.generator) }
    }
}

impl Generator for Stoppable {
    fn info(&self) -> &Info {
        self.generator.info()
    }

    fn cursor(&self, draw: Draw) -> Option<Box<dyn Cursor + '_>> {
        self.generator.cursor(draw)
    }

    fn quick_cursor(&self, draw: Draw) -> Option<Box<dyn Cursor + '_>> {
        self.generator.quick_cursor(draw)
    }

    fn fill(&self, keys: Keys<'_>, draw: Draw, depth: usize, out: &mut [u64]) -> Result<(), Error> {
        self.running()?.fill(keys, draw, depth, out)
    }

    fn fill_scores(
        &self,
        keys: Keys<'_>,
        draw: Draw,
        labels: &[&[u8]],
        out: &mut [u64],
    ) -> Result<(), Error> {
        self.running()?.fill_scores(keys, draw, labels, out)
    }

    fn reseeded(&self, seed: u64) -> Option<Box<dyn Generator>> {
        Some(stoppable(self.generator.reseeded(seed)?, self.stop.clone()))
    }

    fn sequence(&self, seed: u64, draw: Draw) -> Sequence<'_> {
        self.generator.sequence(seed, draw)
    }
}
