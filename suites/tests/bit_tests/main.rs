//! Tests of ENT and NIST SP 800-22, through their public interface.

mod broken;
mod ent;
mod plain;
mod properties;
mod reference;
mod sources;
mod verdict;
