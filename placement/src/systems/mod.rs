//! Production systems, each with its own hash and strategy.

mod ceph;
mod jump;
mod kafka;
mod ketama;
mod redis;

use prngbench_generators::Generator;

use crate::error::by_name;
use crate::{Error, Strategy};

/// A production system's hash and strategy.
pub struct System {
    /// Its strategy, which bears its name. It also works with any other generator that takes the
    /// same keys.
    pub strategy: Strategy,
    hash: fn() -> Box<dyn Generator>,
}

impl System {
    /// Its hash, with everything that it does to a key.
    pub fn generator(&self) -> Box<dyn Generator> {
        (self.hash)()
    }
}

static SYSTEMS: &[System] =
    &[kafka::SYSTEM, redis::SYSTEM, ketama::SYSTEM, jump::SYSTEM, ceph::SYSTEM];

/// Every system.
pub fn systems() -> &'static [System] {
    SYSTEMS
}

/// The system called `name`, in any letter case.
pub fn find_system(name: &str) -> Result<&'static System, Error> {
    by_name("system", name, SYSTEMS, |system| system.strategy.name)
}
