//! What the user asks for, as types. The command line, Rust and Python each build these directly.

mod cell;
mod colocated;
mod command;
mod empty_rows;
mod keys;
mod notes;
mod replay;
mod request;
mod rewrite;
mod subject;

pub use cell::{CellSpec, DeviceList, Devices, DevicesOrigin, Settings};
pub use command::{Command, Syntax, shell_line};
pub use empty_rows::EmptyRows;
pub(crate) use keys::Amounts;
pub use keys::{KeySpec, KeysOrigin};
pub use replay::ReplaySpec;
pub use request::{KeyChoice, Request};
pub use rewrite::{Rewrite, Rewriting};
pub use subject::{Candidate, Origin, Subject};
