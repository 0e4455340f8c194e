//! The reader of tokens files, and of what nodetool and redis-cli print.

#![no_main]

use prngbench_inputs::read_tokens;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[choice, ref file @ ..] = data else { return };
    let spread_over = [None, Some("rack"), Some("3")][usize::from(choice % 3)];
    if let Ok(read) = read_tokens(file, spread_over) {
        assert!(!read.devices.is_empty());
    }
});
