//! Clusters and placement strategies. A strategy maps a key to devices, using nothing but the
//! numbers that a generator gives for that key.
//!
//! [`find`] a [`Strategy`], [`build`](Strategy::build) it for a [`Cluster`], [`load`](NumberCache::load)
//! a chunk of keys into a [`NumberCache`], and [`place_all`](Placement::place_all) of them.
//!
//! Each folder uses only those below it:
//!
//! | folder | holds |
//! |---|---|
//! | `caches` | CRAID's cache partition, and its policies of replacement |
//! | `systems` | Production systems: a strategy, a hash and what the operator can change |
//! | `strategies` | The published strategies, one file for each |
//! | `layouts` | Parts that strategies share: rings of points, tables of slots, retries |
//! | `lookup` | The interface of a strategy, and the loop that places keys |
//! | `spec` | Clusters, types of key and options |
//! | `numbers` | A key's numbers, direct or cached |
//! | `math` | Exact scaling and remainders |

pub mod caches;
mod error;
mod layouts;
mod lookup;
mod math;
mod numbers;
mod spec;
mod strategies;
mod systems;

pub use error::Error;
pub use lookup::{Arcs, Cost, Division, MAX_REPLICAS, Placement, Setup, Strategy, UNPLACED};
pub use math::{Reduction, next_prime};
pub use numbers::NumberCache;
pub use spec::{
    Cluster, Device, Domain, KeyType, MAX_DEVICES, Options, Setting, Sign, Slicing, Sliver, Tier,
    TierUse, Tiering, Tokens, Workload, is_null_word, read_throughput, tiering,
};
pub use strategies::{find, partition, strategies};
pub use systems::{
    Assumption, Effort, EmptyKeyRule, EmptyKeys, Grouping, Lever, LeverKind, Stated, System, Untie,
    find_system, systems,
};
