//! Tests of the strategies through the crate's public interface.

mod cases;
mod conformance;
mod findings;
mod inputs;
mod number_cache;
mod support;
mod systems;
