//! The user's own hash or PRNG, from a shared library or from a program in any language.

mod batched;
mod calls;
mod command;
mod group;
mod library;
mod memory;
mod prng;
mod process;
mod repeatable;
mod signature;
mod stoppable;

pub use batched::{batched, fitted};
pub use calls::{await_hang, in_call};
pub use command::{command, prng_command};
pub use library::library;
pub use memory::remembering;
pub use prng::{PrngLimits, batched_prng};
pub use repeatable::{check_repeatable, check_repeatable_on};
pub use signature::Signature;
pub use stoppable::stoppable;
