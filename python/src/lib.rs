//! `prngbench._native`: runs the command's own code for the Python package around it.

mod function;
mod keys;
mod run;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use prngbench::front;
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::run::{Output, Refusal, call};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs a command on the terminal, and returns its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| front::main(program, arguments))
    }

    /// The long options of a command, each with whether it takes a value.
    #[pyfunction]
    fn options(command: &str) -> Vec<(String, bool)> {
        front::options(command)
    }
}
