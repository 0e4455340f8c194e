//! What the tests of a generator's numbers found, with no strategy.

use prngbench_suites::collisions::Part;
use serde::{Deserialize, Serialize};

use super::Verdict;

/// The collisions of one key set.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CollisionResult {
    /// The name of the key set, or of the keys file.
    pub keys: String,
    /// How many of its keys were compared.
    pub key_count: u64,
    /// The bits of their numbers that were compared.
    pub part: Part,
    /// How many keys repeat the number of an earlier key.
    pub count: u64,
    /// How many do under an ideal hash of the same width, on average.
    pub expected: f64,
    /// The verdict, allowing for all the tests of the run.
    pub verdict: Verdict,
    /// Two keys that collide, unless it passes: integers, text in quotes, or bytes in hex after `0x`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub pair: Option<[String; 2]>,
}

/// A way to get a second hash out of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Salt {
    /// Another seed of the hash's own.
    Seed,
    /// Other text before the key.
    Prefix,
    /// Other text after the key.
    Suffix,
}

impl Salt {
    /// The word for several of them.
    pub fn plural(self) -> &'static str {
        match self {
            Salt::Seed => "seeds",
            Salt::Prefix => "prefixes",
            Salt::Suffix => "suffixes",
        }
    }
}

/// Whether the same keys land independently under two salts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SaltResult {
    /// The kind of salt.
    pub salt: Salt,
    /// The two salts.
    pub salts: [String; 2],
    /// How many keys were hashed under each.
    pub key_count: u64,
    /// Natural log of the chance that an ideal hash ties them this much.
    pub ln_p: f32,
    /// `pass` or `suspect`, allowing for all the run's salts.
    pub verdict: Verdict,
}
