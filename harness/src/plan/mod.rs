//! A plan: the cells and stream tests of a run, from a preset and the user's own set-up.

mod cells;
mod commands;
mod estimate;
mod grid;
mod partition;
mod presets;
mod request;
mod row;
mod settle;
mod ties;
mod traffic;

pub use cells::Plan;
pub use commands::shell_line;
pub use request::{Candidate, DeviceChoice, KeyChoice, Request, Spelling};
pub(crate) use row::{Group, Row};
pub(crate) use traffic::Amounts;
pub use traffic::Traffic;
