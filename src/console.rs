//! Standard output for results, and standard error for progress and remarks.

use std::io::{self, IsTerminal, Write};

use anyhow::Context;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use prngbench_harness::Progress;
use prngbench_reports::plain;

/// Prints results. A reader that has left changes nothing, so the exit status still gives the verdict.
pub fn print(text: impl AsRef<[u8]>) -> anyhow::Result<()> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_ref()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        written => written.context("cannot write to standard output"),
    }
}

/// Says something beside results that are meant for a program.
pub fn note(text: &str) {
    remark("note", text);
}

/// Says that something was left out or goes against advice.
pub fn warn(text: &str) {
    remark("warning", text);
}

fn remark(kind: &str, text: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "{kind}: {}", plain(text));
}

pub fn has_colour() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    io::stdout().is_terminal()
        && !is_set("NO_COLOR")
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// Runs `work` under a progress bar, which shows only on a terminal. It is drawn when a step ends
/// and has no thread of its own, so nothing competes with the timing of lookups.
pub fn with_progress<T>(work: impl FnOnce(Progress<'_>) -> T) -> T {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}")
        .expect("the template is well formed");
    let bar = ProgressBar::no_length().with_style(style).with_finish(ProgressFinish::AndClear);
    work(&|done, steps, next| {
        bar.set_length(steps as u64);
        bar.set_position(done as u64);
        bar.set_message(plain(next));
    })
}
