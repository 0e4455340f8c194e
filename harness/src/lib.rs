//! Plans, runs, verdicts and results.
//!
//! A [`plan::Request`] becomes a [`plan::Plan`], and [`rank_all`] or [`check`] runs that to [`results::Results`].

mod ambiguity;
mod assessment;
mod baseline;
pub mod calibration;
mod error;
mod key_text;
mod measure;
mod narrow;
pub mod pictures;
pub mod place;
pub mod plan;
pub mod results;
mod run;
mod salts;
pub mod setup;
pub mod stream;
mod timing;
mod verdict;

pub use error::Error;
pub use plan::Candidate;
pub use run::{Progress, check, rank_all};
