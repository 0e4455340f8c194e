//! Clusters and placement strategies. A strategy maps a key to devices, using nothing but the
//! numbers that a generator gives for that key.
//!
//! [`find`] a [`Strategy`], [`build`](Strategy::build) it for a [`Cluster`], [`load`](NumberCache::load)
//! a chunk of keys into a [`NumberCache`], and [`place_all`](Placement::place_all) of them.

mod arithmetic;
mod cluster;
mod error;
mod label;
mod line;
mod number_cache;
mod numbers;
mod options;
pub mod partition;
mod placement;
mod points;
mod race;
mod reduction;
mod retry;
mod sign;
mod slicing;
mod slots;
mod strategies;
mod strategy;
mod systems;
mod tiers;
mod tokens;
mod workload;

pub use arithmetic::next_prime;
pub use cluster::{Cluster, Device, MAX_DEVICES};
pub use error::Error;
pub use number_cache::NumberCache;
pub use options::{Options, Setting};
pub use placement::{Arcs, Division, MAX_REPLICAS, Placement, Setup, UNPLACED};
pub use reduction::Reduction;
pub use sign::Sign;
pub use slicing::Slicing;
pub use strategies::{find, strategies};
pub use strategy::{Cost, Strategy};
pub use systems::{Grouping, Lever, System, find_system, systems};
pub use tiers::{Tier, TierUse, Tiering, read_throughput, tiering};
pub use tokens::Tokens;
pub use workload::Workload;
