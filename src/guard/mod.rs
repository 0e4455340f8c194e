//! Turns the failures of a `--lib` hash into exit status 2 and a message.
//!
//! The hash runs in this process, so that its lookups can be timed. When it crashes, exits or hangs
//! there is no call to return an error from, so this is the one place besides `main` that prints one.

mod other_process;
#[cfg(unix)]
mod signals;

use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use anyhow::Context;
use prngbench_generators::{Fault, plugin};
use prngbench_reports::plain;

pub use other_process::compare_with_other_process;

/// Exit status 1 is kept for a `fail` verdict.
pub const ERROR_STATUS: u8 = 2;

/// Watches over the library function called `name`. Call it before loading the library, whose
/// initialisers can fail too.
pub fn watch(name: &str) -> anyhow::Result<()> {
    #[cfg(unix)]
    signals::catch(name).context("cannot watch the plug-in for crashes")?;
    let name = name.to_owned();
    let watchdog = move || end(&line(&Fault::Hung(plugin::await_hang()).of(&name).to_string()));
    thread::Builder::new().spawn(watchdog).context("cannot watch the plug-in for hangs")?;
    Ok(())
}

fn line(message: &str) -> String {
    format!("error: {}\n", plain(message))
}

/// Prints `line` and ends the process. On Unix a signal handler may call it.
fn end(line: &str) -> ! {
    static ENDING: AtomicBool = AtomicBool::new(false);
    // When several threads fail together, the first speaks for all.
    while ENDING.swap(true, Ordering::Relaxed) {
        std::hint::spin_loop();
    }
    #[cfg(unix)]
    signals::print_and_exit(line);
    #[cfg(not(unix))]
    {
        eprint!("{line}");
        std::process::exit(ERROR_STATUS.into())
    }
}
