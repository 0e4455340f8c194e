//! Fairness: keys go through a strategy, and what lands where is tested against an ideal generator.

mod ambiguity;
mod counts;
mod evidence;
mod expectation;
mod layout;
mod points;
mod reference;
mod rig;
mod statistics;
mod sweep;

pub(crate) use ambiguity::{overhangs, runs_together};
pub(crate) use counts::{Aspect, Counts};
pub(crate) use evidence::{Evidence, Statistic, Subject, Test, movement, point_tests};
pub(crate) use expectation::{Expectation, evenness};
pub(crate) use layout::Layout;
pub(crate) use reference::{Reference, control, control_for, control_keys};
pub(crate) use rig::{Built, Rig, device_at};
pub(crate) use statistics::Peak;
pub(crate) use sweep::{Placed, Sweep};
