//! The line protocol of a command, with the shell as the plug-in's language.

use std::time::Duration;

use prngbench_generators::plugin::{check_repeatable, command};
use prngbench_generators::{Draw, Error, Fault, KeyList, Keys, adapt, per_key_stream};

use crate::{binary_keys, filled, scored};

const PATIENT: Duration = Duration::from_secs(60);

fn fault_within(script: &str, timeout: Duration) -> Fault {
    match check_repeatable(&*command(script, 16, timeout).unwrap()) {
        Err(Error::Plugin { fault, .. }) => fault,
        other => panic!("{script}: {other:?}"),
    }
}

fn fault(script: &str) -> Fault {
    fault_within(script, PATIENT)
}

#[test]
fn a_command_sees_the_bytes_that_a_built_in_hash_does() {
    // Both give the last four bytes, big-endian.
    let script = command(r"sed 's/^/00000000/; s/.*\(........\)$/0x\1/'", 32, PATIENT).unwrap();
    let closure =
        adapt::closure("", 32, |key| key.iter().fold(0, |last, &byte| last << 8 | u64::from(byte)));
    for keys in [binary_keys(12), KeyList::Integers(vec![0, 10, u64::MAX - 1])] {
        for draw in [Draw::Native, Draw::Word] {
            let [from_script, expected] = [&script, &closure].map(|generator| {
                let mut sequence = [0; 5];
                let mut next = generator.sequence(3, draw);
                sequence.chunks_mut(3).try_for_each(&mut next).unwrap();
                let scores = scored(&**generator, keys.keys(), draw, &[b"a", b"\n\0"]);
                (filled(&**generator, keys.keys(), draw, 3), scores, sequence)
            });
            assert_eq!(from_script, expected);
        }
    }
    check_repeatable(&*script).unwrap();
}

#[test]
fn more_than_a_pipe_holds_does_not_deadlock() {
    // The first prints as it reads, and the second only when its input has ended.
    for script in ["sed 's/.*/513/'", "sort | sed 's/.*/513/; w /dev/stderr'"] {
        let mut stream = vec![0; 2 * 50_000];
        per_key_stream(&*command(script, 16, PATIENT).unwrap(), 0, &mut stream).unwrap();
        assert!(stream.chunks(2).all(|word| word == [1, 2]));
    }
}

/// Gives the last two bytes of a key, big-endian.
const LAST_BYTES: &str = r"sed 's/^/0000/; s/.*\(....\)$/0x\1/'";

/// Asks `filter` about ten batches, and returns how many processes that took.
fn processes_for_ten_batches(filter: &str) -> usize {
    let starts = tempfile::NamedTempFile::new().unwrap();
    let script = format!("echo >> '{}'; {filter}", starts.path().display());
    let generator = command(&script, 16, PATIENT).unwrap();
    for batch in 0..10 {
        let numbers = 700 * batch..700 * batch + 100 + 50 * batch;
        let keys = KeyList::from_bytes(numbers.clone().map(u16::to_be_bytes));
        assert!(numbers.map(u64::from).eq(filled(&*generator, keys.keys(), Draw::Native, 1)));
    }
    std::fs::read(starts).unwrap().len()
}

#[test]
fn a_filter_that_never_flushes_stays_alive() {
    assert_eq!(processes_for_ten_batches(LAST_BYTES), 2);
}

#[test]
fn a_filter_that_waits_for_the_end_of_its_input_gets_a_process_for_each_batch() {
    let waiting = format!("all=$(cat); echo \"$all\" | {LAST_BYTES}");
    assert_eq!(processes_for_ten_batches(&waiting), 11);
}

#[test]
fn a_filter_that_ends_after_some_lines_is_started_again() {
    assert_eq!(processes_for_ten_batches(&format!("head -n 700 | {LAST_BYTES}")).min(3), 3);
}

#[test]
fn a_line_skipped_in_a_later_batch_shifts_no_answer() {
    let generator = command(&format!("sed /^$/d | {LAST_BYTES}"), 16, PATIENT).unwrap();
    filled(&*generator, KeyList::from_bytes(["a", "b", "c"]).keys(), Draw::Native, 1);
    let keys = KeyList::from_bytes(["d", "", "e"]);
    let error = generator.fill(keys.keys(), Draw::Native, 1, &mut [0; 3]).unwrap_err();
    assert!(matches!(error, Error::Plugin { fault: Fault::ExitedEarly { .. }, .. }), "{error}");
}

#[test]
fn the_last_line_needs_no_line_break() {
    let generator = command(r"printf '7\r\n8'", 8, PATIENT).unwrap();
    assert_eq!(filled(&*generator, Keys::Integers(&[0, 1]), Draw::Native, 1), [7, 8]);
}

#[test]
fn each_misbehaviour_has_its_own_error() {
    assert!(matches!(fault("./no-such-program"), Fault::NotStarted(_)));
    assert!(matches!(fault("kill -s SEGV $$"), Fault::Crashed(cause) if cause.contains("SIGSEGV")));
    assert!(
        matches!(fault("echo oops >&2; exit 3"), Fault::Crashed(cause) if cause.contains("oops"))
    );
    assert!(matches!(fault("echo 1; echo 2"), Fault::ExitedEarly { answered: 2, .. }));
    assert!(matches!(fault("yes 1"), Fault::TooManyAnswers));
    assert!(matches!(fault("echo hello"), Fault::Nonsense(line) if line == "hello"));
    assert!(matches!(fault("yes | tr -d '\n'"), Fault::Nonsense(_)));
    assert!(matches!(fault("echo 65536"), Fault::OutOfRange { bits: 16, .. }));
    assert!(matches!(fault("sed \"s/.*/$(($$ % 65536))/\""), Fault::NotRepeatable { .. }));
    assert!(matches!(fault("sed -n ="), Fault::NotRepeatable { .. }));
}

#[test]
fn a_hang_is_ended_whether_or_not_the_output_is_open() {
    for script in ["sleep 100 | cat", "exec >&-; sleep 100"] {
        assert!(matches!(fault_within(script, Duration::from_millis(100)), Fault::Hung(_)));
    }
}

#[test]
fn an_impossible_width_is_refused() {
    for bits in [0, 65] {
        assert!(matches!(command("cat", bits, PATIENT), Err(Error::Width(_))));
    }
}
