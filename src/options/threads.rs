//! `--threads`

use anyhow::Context;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// More than any machine has cores; beyond it the threads' stacks alone could exhaust memory.
const MAX_THREADS: i64 = 1024;

const REFUSED: &str = "cannot start the threads; ask for fewer with --threads";

#[derive(clap::Args)]
pub struct Threads {
    /// Threads to compute with [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
}

impl Threads {
    /// Sizes the pool that all parallel work runs in, unless this is already running in a [`pool`](Self::pool).
    pub fn install(&self) -> anyhow::Result<()> {
        if rayon::current_thread_index().is_some() {
            return Ok(());
        }
        self.builder().build_global().context(REFUSED)
    }

    /// A pool for one command, in a process that may run many.
    pub fn pool(&self) -> anyhow::Result<ThreadPool> {
        self.builder().build().context(REFUSED)
    }

    fn builder(&self) -> ThreadPoolBuilder {
        ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from))
    }
}
