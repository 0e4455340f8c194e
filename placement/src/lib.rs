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
mod placement;
mod points;
mod race;
mod reduction;
mod retry;
mod slicing;
mod strategies;
mod strategy;
mod systems;
mod tiers;
mod workload;

pub use cluster::{Cluster, Device, MAX_DEVICES};
pub use error::Error;
pub use number_cache::NumberCache;
pub use options::Options;
pub use placement::{Arcs, Division, MAX_REPLICAS, Placement, UNPLACED};
pub use reduction::Reduction;
pub use slicing::Slicing;
pub use strategies::{find, strategies};
pub use strategy::{Cost, Setup, Strategy};
pub use systems::{System, find_system, systems};
pub use tiers::{Tier, TierUse, Tiering, read_throughput, tiering};
pub use workload::Workload;
