//! The hash of MariaDB's `PARTITION BY KEY`. Its low bits depend on the low bits of each byte alone.

use super::generator;
use crate::Generator;

/// The hash of the bytes that a column's collation gives.
pub fn mariadb_key() -> Box<dyn Generator> {
    generator("mariadb-key", "polynomial", 32, |bytes| {
        let step = |(hash, factor): (u32, u32), &byte: &u8| {
            let term = (hash % 64).wrapping_add(factor).wrapping_mul(byte.into());
            (hash ^ term.wrapping_add(hash << 8), factor.wrapping_add(3))
        };
        bytes.iter().fold((1, 4), step).0.into()
    })
}
