//! The tests alone: ENT, NIST SP 800-22, fairness and speed. Numbers go in, and evidence comes out.

pub mod fairness;
pub mod figures;
pub mod speed;
pub mod stream;
pub mod tails;

/// The promise: an ideal generator gets `fail` in at most this share of runs.
pub const FAIL_RATE: f64 = 1e-4;
/// The promise: an ideal generator gets `suspect` in at most this share of runs.
pub const SUSPECT_RATE: f64 = 1e-2;
