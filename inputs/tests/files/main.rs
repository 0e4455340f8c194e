//! Files as people save them.

mod bits;
mod tables;
