//! What `replay` measures. Amounts of data are counted in blocks.

use serde::Serialize;

/// One log, on one growing array, under each way to lay its blocks out.
#[derive(Clone, Debug, Serialize)]
pub struct Replay {
    /// The requests of the log.
    pub requests: usize,
    /// Those of them that write.
    pub writes: usize,
    /// The blocks that they name.
    pub blocks: usize,
    /// The blocks that each disk's part of the cache partition holds.
    pub cache_per_device: usize,
    /// The fewest blocks that the steps must move to keep every disk equally full.
    pub minimum: f64,
    /// The figures of each layout.
    pub layouts: Vec<ReplayedLayout>,
    /// Remarks on the log and on what was assumed.
    pub notes: Vec<String>,
}

/// The replay under one layout.
#[derive(Clone, Debug, Serialize)]
pub struct ReplayedLayout {
    /// `restripe`, `random-slicing`, `move-nothing`, or `craid-` and a policy.
    pub name: String,
    /// The part of the requests that the cache partition served; `None` without one.
    pub hit_ratio: Option<f64>,
    /// The part of the requests that made it give a block up.
    pub replacement_ratio: Option<f64>,
    /// The start, and the time after each step.
    pub steps: Vec<ReplayedStep>,
}

/// One step of growth, and the requests until the next.
#[derive(Clone, Debug, Default, Serialize)]
pub struct ReplayedStep {
    /// The disks.
    pub devices: usize,
    /// The blocks that each disk read and wrote for those requests, copies between partitions included.
    pub loads: Vec<u64>,
    /// The highest of those over their mean.
    pub busiest: f64,
    /// Their standard deviation over their mean.
    pub spread: f64,
    /// The blocks that were copied because of the step.
    pub moved: u64,
    /// The blocks that were copied into the cache partition for any other reason.
    pub copied_in: u64,
    /// The dirty blocks that it gave up, and so copied to the archive.
    pub written_back: u64,
}

impl ReplayedLayout {
    /// The sum of a figure over the steps.
    pub fn total(&self, figure: impl Fn(&ReplayedStep) -> u64) -> u64 {
        self.steps.iter().map(figure).sum()
    }

    /// The time after the last step.
    pub fn last(&self) -> &ReplayedStep {
        self.steps.last().expect("there is the start")
    }
}
