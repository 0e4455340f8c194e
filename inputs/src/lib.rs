//! What is fed in: built-in key sets, and users' files of keys, devices and bits.

pub mod bits;
mod container;
mod devices_file;
mod error;
pub mod key_sets;
mod keys_file;
mod quantity;
mod spreadsheet;
mod table;
mod text;
mod tokens_file;

pub use devices_file::{DeviceFormat, DevicesFile, FileStep, read_devices};
pub use error::InputError;
pub use keys_file::{
    Access, EmptyFields, KeyFormat, KeysFile, MAX_FILE_KEYS, RequestLog, listed_keys, read_keys,
    read_log,
};
pub use prngbench_placement::KeyType;
pub use text::decoded;
pub use tokens_file::{TokensFile, read_tokens};
