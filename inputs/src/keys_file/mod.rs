//! A keys file: one key a line, or one column of a CSV file.

mod heading;
mod listed;
mod log;
mod packed;
mod rows;
mod spelling;

use prngbench_generators::KeyList;
use prngbench_placement::KeyType;

use crate::error::{InputError, refused};
pub use listed::listed_keys;
pub use log::{Access, RequestLog, read_log};
use packed::Packed;
pub use rows::read_keys;

/// The most keys in a file, repeats included.
pub const MAX_FILE_KEYS: usize = 50_000_000;

/// How to read a keys file.
#[derive(Clone, Debug, Default)]
pub struct KeyFormat {
    /// How a key is written.
    pub key_type: KeyType,
    /// Takes text as it stands, even where it looks like the work of a spreadsheet.
    pub verbatim: bool,
    /// The CSV column of the keys: its heading, or its number from 1. `None` takes whole lines,
    /// or the only column beside the weights.
    pub column: Option<String>,
    /// The column of each key's weight, such as its bytes or requests.
    pub weight_column: Option<String>,
    /// Whether the caller counts every occurrence of a key. It changes only the notes.
    pub count_repeats: bool,
    /// How many lines come before the first key. `None` recognises a title and a header.
    pub skip_lines: Option<u64>,
    /// Whether an empty key field is the key of no bytes. Only text and hex have such a key.
    pub keep_empty: bool,
}

/// The rows of data whose key field is empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EmptyFields {
    /// How many there are.
    pub rows: u32,
    /// With a weight column, the sum of their weights.
    pub weight: Option<f64>,
    /// The index of the empty key among the keys, if it was kept.
    pub kept_at: Option<usize>,
}

/// The distinct keys of a file, in its order.
#[derive(Debug)]
pub struct KeysFile {
    /// The keys.
    pub keys: KeyList,
    /// How many rows held each key.
    pub occurrences: Vec<u32>,
    /// With a weight column, the sum of each key's weights. None is negative, and their total is
    /// finite and above 0.
    pub weights: Option<Vec<f64>>,
    /// The rows without a key, if there are any. No note mentions them.
    pub empty_fields: Option<EmptyFields>,
    /// The lines below the heading that hold no value at all. No note mentions them.
    pub blank_lines: u64,
    /// What was left out or changed, and why.
    pub notes: Vec<String>,
}

/// Merges repeated keys, and says so. Entries of no bytes are the empty fields.
fn distinct(
    mut packed: Packed,
    weighted: bool,
    format: &KeyFormat,
    mut notes: Vec<String>,
) -> Result<KeysFile, InputError> {
    let mut occurrences = packed.merge_repeats();
    let is_kept = format.keep_empty && matches!(format.key_type, KeyType::Text | KeyType::Hex);
    let empty = (0..packed.len()).find(|&at| packed.key(at).is_empty());
    let empty_fields = empty.map(|at| EmptyFields {
        rows: occurrences[at],
        weight: packed.weights.get(at).copied(),
        kept_at: is_kept.then_some(at),
    });
    if let Some(at) = empty.filter(|_| !is_kept) {
        packed.remove_empty(at);
        occurrences.remove(at);
    }
    if empty.is_some() && packed.len() == 0 {
        return Err(refused("every key is empty; give some that are not"));
    }
    let total: f64 = packed.weights.iter().sum();
    let empty_weight = empty_fields.and_then(|empty| empty.weight).filter(|_| !is_kept);
    if weighted && !(total > 0.0 && (total + empty_weight.unwrap_or(0.0)).is_finite()) {
        return Err(refused(
            "the weights add up to 0, or to more than a number can hold; check --weight-column",
        ));
    }
    let rows: usize = occurrences.iter().map(|&rows| rows as usize).sum();
    let were = |repeats| if repeats == 1 { "key was" } else { "keys were" };
    match (rows - packed.len(), weighted) {
        (0, _) => {}
        (repeats, true) => notes
            .push(format!("{repeats} repeated {} merged: a key's weights add up", were(repeats))),
        _ if format.count_repeats => {}
        (repeats, false) => notes
            .push(format!("{repeats} repeated {} dropped: each key counts once", were(repeats))),
    }
    let Packed { bytes, bounds, weights } = packed;
    let keys = match format.key_type {
        KeyType::U64 => {
            KeyList::Integers(bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect())
        }
        _ => KeyList::Bytes { bytes, bounds },
    };
    Ok(KeysFile {
        keys,
        occurrences,
        weights: weighted.then_some(weights),
        empty_fields,
        blank_lines: 0,
        notes,
    })
}
