//! Renders results as tables, charts and pages.

pub mod bit_tests;
mod charts;
mod error;
mod escape;
pub mod exhibits;
mod figures;
mod folder;
mod formats;
pub mod notebook;
mod other_tests;
mod page;
pub mod pattern;
mod setup;
mod speed;
mod study;
mod summary;
mod tables;
pub mod terminal;
pub mod wording;

pub use error::Error;
pub use escape::{csv_text, plain};
pub use folder::Folder;
use formats::Align;
pub use formats::{AssignmentWriter, Table};
pub use tables::replay::{replay_numbers, replay_table};
pub use tables::strategies::{comparison_numbers, comparison_table};
pub use tables::{findings_table, ranking_table};
pub use terminal::{answer, rankings};
