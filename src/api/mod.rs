//! The stable Rust API: `prngbench check` for a hash written in Rust.

mod check;
mod report;

pub use check::{Check, Error, Preset};
pub use report::{Finding, Report, Verdict};
