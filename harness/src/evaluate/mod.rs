//! Placing keys and measuring: loads, movement, and the evidence of the statistical tests.
//!
//! [`evaluate`] takes a generator through the cells of a plan. Cells that share a key set share its
//! hashing, which changes no answer. Nothing here decides a verdict.

mod ambiguity;
mod baseline;
mod cells;
pub mod history;
mod inspection;
mod loads;
mod narrow;
mod placer;
pub mod probes;
pub mod replay;
mod rewrite;
pub mod salts;
mod simulation;
pub mod streams;
pub mod timing;
mod warmth;

pub use baseline::Baseline;
pub use cells::{Collided, Evaluation, NoLayout, PlacedCell, SCAN_BUDGET, Scanned, evaluate};
pub use inspection::{Inspection, Probes, Work, inspect, work};
pub use loads::{Loads, evenness, ratios};
pub use narrow::{ideal_prng, narrow_ideal};
pub use placer::{Placer, compare};
pub use simulation::{FEWEST_RUNS, Ideal, KeyGroup, KeyGroups, MOST_RUNS};
