//! One command, on threads of its own. The caller's thread stays behind to call the user's functions
//! and to hear Ctrl-C, so they run as the rest of that program does: on its thread, one call at a time.

use std::ffi::OsString;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;
use std::{panic, thread};

use prngbench::front::{self, Given};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::function::{self, Question};
use crate::keys;

/// How long Ctrl-C may go unheard.
const TICK: Duration = Duration::from_millis(50);

pyo3::create_exception!(
    _native,
    Refusal,
    PyValueError,
    "The command's own error, as against one of the user's function."
);

/// What a command gave.
#[pyclass(frozen, get_all, module = "prngbench._native")]
pub struct Output {
    screen: String,
    remarks: Vec<String>,
    success: bool,
    json: Option<String>,
    charts: Vec<String>,
}

/// Runs a command. Each function comes with its name and the width of its answers.
#[pyfunction]
pub fn call(
    py: Python<'_>,
    program: Vec<OsString>,
    arguments: Vec<OsString>,
    functions: Vec<(String, u32, Bound<'_, PyAny>)>,
    keys: Option<Bound<'_, PyAny>>,
    key_weights: Option<Vec<f64>>,
    bits: Option<PyBackedBytes>,
) -> PyResult<Output> {
    let stop = Arc::new(AtomicBool::new(false));
    // `None` says that the command has ended.
    let (asking, questions) = mpsc::channel::<Option<Question>>();
    let candidates = functions
        .iter()
        .enumerate()
        .map(|(index, (name, bits, _))| function::candidate(index, name, *bits, asking.clone()));
    let given = Given {
        functions: candidates.collect::<PyResult<_>>()?,
        keys: keys.as_ref().map(keys::listed).transpose()?,
        key_weights,
        bits: bits.map(|bits| bits.to_vec()),
        stop: stop.clone(),
    };
    let command = thread::Builder::new().spawn(move || {
        let output = front::call(program, arguments, given);
        asking.send(None).ok();
        output
    })?;
    // After an exception the command winds down by itself: nothing in it touches Python.
    serve(py, questions, &functions).inspect_err(|_| stop.store(true, Ordering::Relaxed))?;
    let output = py.detach(|| command.join()).unwrap_or_else(|cause| panic::resume_unwind(cause));
    let front::Output { screen, remarks, json, charts, success, .. } =
        output.map_err(|error| Refusal::new_err(format!("{error:#}")))?;
    let screen = String::from_utf8_lossy(&screen).into_owned();
    Ok(Output { screen, remarks, success, json, charts })
}

/// Answers questions until the command ends.
fn serve(
    py: Python<'_>,
    mut questions: Receiver<Option<Question>>,
    functions: &[(String, u32, Bound<'_, PyAny>)],
) -> PyResult<()> {
    loop {
        let questions = &mut questions;
        match py.detach(move || questions.recv_timeout(TICK)) {
            Ok(Some(question)) => {
                let (name, bits, function) = &functions[question.function];
                question.answer(name, *bits, function)?;
            }
            Ok(None) | Err(RecvTimeoutError::Disconnected) => return Ok(()),
            Err(RecvTimeoutError::Timeout) => {}
        }
        py.check_signals()?;
    }
}
