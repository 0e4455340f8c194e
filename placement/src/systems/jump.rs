//! Jump consistent hashing as published, with its own linear congruential generator.

use prngbench_generators::parts;

use super::common::PLAIN;
use super::{Lever, System};
use crate::strategies::jump;

pub(super) const SYSTEM: System = System {
    strategy: jump::STRATEGY,
    device: "bucket",
    checked: "jump-consistent-hash 3.6.0",
    levers: &[Lever::Devices],
    hash: parts::jump_lcg,
    ..PLAIN
};
