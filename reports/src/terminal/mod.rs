//! What the commands print on a terminal.

mod answer;
mod calibration;
mod cell;
mod comparison;
mod rankings;
mod replay;
mod setup;
pub(crate) mod text;

pub use answer::answer;
pub use calibration::{calibration_screen, sensitivity_table, uniformity_table};
pub use cell::{cell_screen, loads_table};
pub use comparison::comparison_screen;
pub use rankings::rankings;
pub use replay::replay_screen;
