//! Plans, runs, verdicts and results.
//!
//! A [`plan::Request`] becomes a [`plan::Plan`], and [`rank_all`] or [`check`] runs that to [`results::Results`].

mod assessment;
mod bench;
pub mod calibration;
mod error;
mod fairness;
pub mod pictures;
pub mod place;
pub mod plan;
pub mod results;
mod run;
mod speed;
mod verdict;

pub use error::Error;
pub use run::{Progress, check, rank_all};
pub use verdict::Candidate;
