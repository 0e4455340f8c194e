//! The reader of results.json. Seed it with a real file: random bytes never get past the header.

#![no_main]

use prngbench_harness::results::Results;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    if let Ok(results) = Results::from_json(file) {
        let saved = results.to_json();
        assert_eq!(Results::from_json(saved.as_bytes()).unwrap().to_json(), saved);
    }
});
