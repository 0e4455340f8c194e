//! Fairness: keys go through a strategy, and what lands where is tested against an ideal generator.
//!
//! A generator turns an [`Arrangement`] into a [`Layout`]. A [`Sweep`] of keys over that gives
//! [`Counts`], which are held against the layout's [`Reference`] to give [`Evidence`].

#![allow(missing_docs)]

mod arrangement;
mod counts;
mod evidence;
mod expectation;
mod layout;
mod points;
mod reference;
mod scenario;
mod statistics;
mod sweep;

pub use arrangement::{Arrangement, device_at};
pub use counts::{Aspect, Counts};
pub use evidence::{Evidence, Movement, Statistic, Subject, Test};
pub use expectation::{Evenness, Expectation};
pub use layout::{Layout, Placed};
pub use reference::{Reference, control, control_for, control_keys};
pub use scenario::Scenario;
pub use statistics::Peak;
pub use sweep::Sweep;
