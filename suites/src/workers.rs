//! Threads that take turns at one input, so that memory does not grow with it.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

/// Runs `work` once on each of up to `most` threads of the current pool.
pub(super) fn on_each<T: Send>(most: usize, work: impl Fn() -> T + Sync) -> Vec<T> {
    let workers = rayon::current_num_threads().min(most).max(1);
    (0..workers).into_par_iter().with_max_len(1).map(|_| work()).collect()
}

/// Poisoning needs no handling: rayon passes the panic that caused it to the caller.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
