//! The generators that prngbench tests. A generator answers: what is number *i* for key *k*?
//!
//! ```
//! use prngbench_generators::{Draw, Keys, find};
//!
//! let mut numbers = [0; 2];
//! find("minstd-rand")?.fill(Keys::Integers(&[1]), Draw::Native, 2, &mut numbers)?;
//! assert_eq!(numbers, [48271, 48271 * 48271 % 2147483647]);
//! # Ok::<(), prngbench_generators::Error>(())
//! ```

pub mod adapt;
mod byte_output;
mod cpu;
mod error;
mod generator;
mod hash;
mod ideal;
mod key;
mod mixer;
mod names;
pub mod plugin;
mod registry;
mod seeded;
mod vector;
mod word;

pub use byte_output::{per_key_stream, sequence_stream, word_bytes};
pub use cpu::Cpu;
pub use error::{Error, Fault};
pub use generator::{Cursor, Draw, Generator, Info, Kind, Range, Sequence};
pub use ideal::ideal;
pub use key::{Consecutive, Key, KeyList, KeySource, Keys};
pub use names::position_by_name;
pub use registry::{PAPER, find, parts, registry};
pub use seeded::rngs;
pub use seeded::scrambled::mixed;
