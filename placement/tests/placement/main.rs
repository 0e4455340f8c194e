//! Tests of the strategies through the crate's public interface.

mod caches;
mod cases;
mod conformance;
mod domains;
mod findings;
mod inputs;
mod key_types;
mod number_cache;
mod set_ups;
mod support;
mod systems;
