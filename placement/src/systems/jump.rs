//! Jump consistent hashing as published, with its own linear congruential generator.

use prngbench_generators::parts;

use super::System;
use crate::strategies::jump;

pub(super) const SYSTEM: System = System { strategy: jump::STRATEGY, hash: parts::jump_lcg };
