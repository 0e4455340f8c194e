//! What can go wrong with a stream.

use std::io;

use super::grouped;

/// Why a stream could not be tested.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// Reading the input, or writing p-values, failed.
    #[error(transparent)]
    Io(#[from] io::Error),
    /// An option is out of range.
    #[error("{0}")]
    Options(String),
    /// There are no bits.
    #[error("the input is empty")]
    Empty,
    /// There are fewer bits than the run asks for.
    #[error(
        "the run needs {} bytes ({} bits) but the input holds {} bytes ({} bits); \
         lower --length or --sequences",
        grouped(needed_bits.div_ceil(8)), grouped(*needed_bits),
        grouped(present_bits / 8), grouped(*present_bits)
    )]
    TooShort {
        /// Bits asked for.
        needed_bits: u64,
        /// Bits found.
        present_bits: u64,
    },
}
