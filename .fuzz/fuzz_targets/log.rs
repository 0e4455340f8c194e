//! The reader of request logs.

#![no_main]

use prngbench_inputs::{KeyFormat, read_log};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[choice, ref file @ ..] = data else { return };
    let column =
        |shift: u8, names: [&'static str; 3]| names.get(usize::from(choice >> shift & 3)).copied();
    let format = KeyFormat {
        column: column(0, ["1", "2", "key"]).map(String::from),
        weight_column: column(2, ["2", "3", "size"]).map(String::from),
        ..KeyFormat::default()
    };
    if let Ok(log) = read_log(file, &format, column(4, ["1", "2", "op"])) {
        let last = log.requests.iter().map(|request| request.block as usize).max();
        assert_eq!(last, Some(log.blocks - 1));
        assert!(log.requests.iter().all(|request| request.size.is_normal()));
    }
});
