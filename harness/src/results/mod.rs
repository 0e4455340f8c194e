//! What a run measured: plain data, saved as results.json. Every report is rendered from it.

mod cell;
mod detail;
mod generator;
pub mod key_text;
mod numbers;
pub mod pictures;
mod replay;
mod run;
mod setup;

pub use cell::{Cell, CellOutcome, CellResult, Verdict};
pub use detail::{Criterion, Detail, Limit, Placing, Rebuild, Standing, TierRow, Unevenness};
pub use generator::{Cause, Finding, Flaw, GeneratorResult, LoadChart, Resolution};
pub use numbers::{CollisionResult, Salt, SaltResult};
pub use prngbench_suites::collisions::Part;
pub use prngbench_suites::fairness::{Evenness, History, Movement, Scenario, Step};
pub use prngbench_suites::speed::{Basis, LengthTiming, Speed, StrategyTiming, Timing};
pub use replay::{Replay, ReplayedLayout, ReplayedStep};
pub use run::{FORMAT_VERSION, FileError, Machine, Preset, Results, RunOptions};
pub use setup::{DeviceLoad, Draws, Measure, Reading, Remedy, SetupResult, StepResult};
