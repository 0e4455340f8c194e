//! The screen of `replay`.

use prngbench_harness::results::Replay;

use super::text::paragraph;
use crate::figures::{count, counted, percent};
use crate::replay_table;

const LEGEND: &str = "Moved is the blocks that are copied because the array grows. Busiest is the \
    most that one disk reads and writes after the last step, over the mean, and Spread the standard \
    deviation over the mean. Hits and Replaced are the requests that the cache serves, and those \
    that push a block out of it. Copied in and Written back are the cache's other copies, which go \
    on whether or not the array grows.";

/// What was replayed, the figures of each layout, and the notes.
pub fn replay_screen(replay: &Replay) -> String {
    let steps = &replay.layouts[0].steps;
    let (first, last) = (steps[0].devices, steps[steps.len() - 1].devices);
    let growth = match steps.len() - 1 {
        0 => String::new(),
        steps => format!(
            ", which grow to {} in {}. To keep them equally full, those must move at least {}",
            count(last as u64),
            counted(steps, "step"),
            counted(replay.minimum.round() as usize, "block")
        ),
    };
    let title = format!(
        "{} for {}, {} of them writes, on {}{growth}. The cache holds {} on each disk.",
        counted(replay.requests, "request"),
        counted(replay.blocks, "block"),
        percent(replay.writes as f64 / replay.requests as f64),
        counted(first, "disk"),
        counted(replay.cache_per_device, "block")
    );
    let notes: String = replay.notes.iter().map(|note| paragraph("Note: ", note)).collect();
    let table = replay_table(replay).to_terminal();
    format!("{}\n{table}\n{}{notes}", paragraph("", &title), paragraph("", LEGEND))
}
