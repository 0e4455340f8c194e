//! The reader of keys files.

#![no_main]

use prngbench_inputs::{KeyFormat, KeyType, read_keys};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, file)) = data.split_first() else { return };
    let choice = usize::from(choice);
    let format = KeyFormat {
        key_type: [KeyType::Text, KeyType::U64, KeyType::Hex][choice % 3],
        column: [None, Some("0"), Some("1"), Some("2"), Some("key")][choice / 3 % 5]
            .map(String::from),
        skip_lines: [None, Some(0), Some(2), Some(u64::MAX)][choice / 15 % 4],
    };
    if let Err(error) = read_keys(file, &format) {
        assert!(!error.to_string().is_empty());
    }
});
