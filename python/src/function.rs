//! A Python function as a hash.

use std::sync::mpsc::{self, Sender};

use prngbench_generators::{Error, Key, KeyList, plugin};
use prngbench_harness::Candidate;
use pyo3::exceptions::{PyException, PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

/// A function written in C never looks for Ctrl-C, so that is done after this many calls.
const CALLS_BETWEEN_SIGNALS: usize = 256;

/// A batch of keys for one of the user's functions.
pub struct Question {
    pub function: usize,
    keys: KeyList,
    reply: Sender<Vec<u64>>,
}

/// The generator that sends its batches to `asking`, as questions for function number `function`.
pub fn candidate(
    function: usize,
    name: &str,
    bits: u32,
    asking: Sender<Option<Question>>,
) -> PyResult<Candidate> {
    let generator = plugin::batched(name, "Python function", bits, move |keys, out| {
        let (reply, answers) = mpsc::channel();
        let question = Question { function, keys: keys.select(0..keys.len()), reply };
        asking.send(Some(question)).map_err(|_| Error::Stopped)?;
        out.copy_from_slice(&answers.recv().map_err(|_| Error::Stopped)?);
        Ok(())
    });
    let mut arguments = vec!["--exec".to_owned(), name.to_owned()];
    arguments.extend(["--bits".to_owned(), bits.to_string()].into_iter().filter(|_| bits < 64));
    let generator = generator.map_err(|error| PyValueError::new_err(error.to_string()))?;
    Ok(Candidate { generator, arguments, keeps_pictures: true })
}

impl Question {
    /// Calls `function` for each key. What it raises is raised from here, with the key as a note.
    pub fn answer(self, name: &str, bits: u32, function: &Bound<'_, PyAny>) -> PyResult<()> {
        let py = function.py();
        let mut answers = Vec::with_capacity(self.keys.keys().len());
        for (call, key) in self.keys.keys().iter().enumerate() {
            if call % CALLS_BETWEEN_SIGNALS == 0 {
                py.check_signals()?;
            }
            let key = match key {
                Key::Bytes(bytes) => PyBytes::new(py, bytes),
                Key::Integer(value) => PyBytes::new(py, &value.to_le_bytes()),
            };
            let answer = function.call1((&key,)).and_then(|answer| number(&answer, name, bits));
            answers.push(answer.map_err(|error| with_key(error, name, &key))?);
        }
        // Nobody listens once another thread has failed.
        self.reply.send(answers).ok();
        Ok(())
    }
}

fn number(answer: &Bound<'_, PyAny>, name: &str, bits: u32) -> PyResult<u64> {
    let value = answer.extract::<u64>().map(i128::from);
    let too_wide = || {
        PyValueError::new_err(format!(
            "{name} returned {answer}, which does not fit in {bits} bits; give its width with \
             bits=, or return at most 64 bits of a longer digest"
        ))
    };
    match value.or_else(|_| answer.extract::<i64>().map(i128::from)) {
        Ok(value) => plugin::fitted(value, bits).ok_or_else(too_wide),
        Err(error) if error.is_instance_of::<PyOverflowError>(answer.py()) => Err(too_wide()),
        Err(_) => Err(PyTypeError::new_err(format!(
            "{name} returned {}, not an int; for a digest, return int.from_bytes(digest[:8], \"little\")",
            answer.get_type().name()?
        ))),
    }
}

fn with_key(error: PyErr, name: &str, key: &Bound<'_, PyBytes>) -> PyErr {
    let py = key.py();
    if error.is_instance_of::<PyException>(py) {
        let mut note = format!("prngbench called {name} with the key {key:?}");
        if let Ok(bytes) = <[u8; 8]>::try_from(key.as_bytes())
            && !bytes.iter().all(u8::is_ascii_graphic)
        {
            note += &format!(", the 8 little-endian bytes of {}", u64::from_le_bytes(bytes));
        }
        // An exception that takes no note is still the one to raise.
        error.value(py).call_method1("add_note", (note,)).ok();
    }
    error
}
