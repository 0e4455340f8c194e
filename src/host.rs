//! Who runs a command: a terminal, or a program that gives its inputs and takes its output in memory.

use std::ffi::OsString;
use std::io::{self, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use prngbench_generators::{Error, KeyList, plugin};
use prngbench_harness::results::Results;
use prngbench_harness::{Candidate, Progress};
use prngbench_reports::notebook::result_charts;

use crate::console;

/// What a program gives in place of plug-ins and files.
#[derive(Default)]
pub struct Given {
    /// Its own functions.
    pub functions: Vec<Candidate>,
    /// Stands for what `--keys-file` names, repeats included.
    pub keys: Option<KeyList>,
    /// Stands for the `--weight-column` of those keys.
    pub key_weights: Option<Vec<f64>>,
    /// Stands for standard input, for `nist`.
    pub bits: Option<Vec<u8>>,
    /// Once this is set, the command ends soon, with an error.
    pub stop: Arc<AtomicBool>,
}

/// What a command gives a program.
#[derive(Default)]
pub struct Output {
    /// What a terminal would have shown.
    pub screen: Vec<u8>,
    /// The notes and warnings that would have gone to standard error.
    pub remarks: Vec<String>,
    /// What `--format json` prints.
    pub json: Option<String>,
    /// The main charts, as SVG files.
    pub charts: Vec<String>,
    /// The results of `check` or `rank`.
    pub results: Option<Results>,
    /// Whether the exit status would have been 0.
    pub success: bool,
}

/// The surroundings of one command.
pub struct Host {
    /// The words that start prngbench again; none if it is this process's executable.
    pub program: Vec<OsString>,
    /// The words after those.
    pub arguments: Vec<OsString>,
    given: Mutex<Given>,
    /// `None` on a terminal.
    output: Option<Mutex<Output>>,
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Host {
    /// A program that gives `given`, or without it a terminal.
    pub fn new(program: Vec<OsString>, arguments: Vec<OsString>, given: Option<Given>) -> Self {
        let output = given.is_some().then(Mutex::default);
        Host { program, arguments, given: Mutex::new(given.unwrap_or_default()), output }
    }

    /// Whether the process is prngbench's own, to catch the signals of and to end.
    pub fn owns_process(&self) -> bool {
        self.output.is_none()
    }

    pub fn given(&self) -> MutexGuard<'_, Given> {
        lock(&self.given)
    }

    /// `candidate`, which a program can stop.
    pub fn stoppable(&self, candidate: Candidate) -> Candidate {
        if self.owns_process() {
            return candidate;
        }
        let generator = plugin::stoppable(candidate.generator, self.given().stop.clone());
        Candidate { generator, ..candidate }
    }

    /// `reader`, which a program can stop.
    pub fn stoppable_reader<R: Read>(&self, reader: R) -> impl Read + use<R> {
        Stoppable(reader, self.given().stop.clone())
    }

    pub fn print(&self, text: impl AsRef<[u8]>) -> anyhow::Result<()> {
        if self.owns_process() {
            return console::print(text);
        }
        Ok(self.writer().write_all(text.as_ref())?)
    }

    /// For output that is too long to hold on a terminal.
    pub fn writer(&self) -> Box<dyn Write + '_> {
        match &self.output {
            Some(output) => Box::new(Screen(output)),
            None => Box::new(io::stdout().lock()),
        }
    }

    pub fn note(&self, text: &str) {
        self.remark(text, console::note);
    }

    pub fn warn(&self, text: &str) {
        self.remark(text, console::warn);
    }

    fn remark(&self, text: &str, on_terminal: fn(&str)) {
        match &self.output {
            Some(output) => lock(output).remarks.push(text.to_owned()),
            None => on_terminal(text),
        }
    }

    pub fn has_colour(&self) -> bool {
        self.owns_process() && console::has_colour()
    }

    pub fn with_progress<T>(&self, work: impl FnOnce(Progress<'_>) -> T) -> T {
        if self.owns_process() { console::with_progress(work) } else { work(&|_, _, _| ()) }
    }

    /// Gives a program the results as JSON, whatever was printed.
    pub fn keep_json(&self, json: impl FnOnce() -> String) {
        if let Some(output) = &self.output {
            lock(output).json = Some(json());
        }
    }

    pub fn keep_charts(&self, charts: impl FnOnce() -> Vec<String>) {
        if let Some(output) = &self.output {
            lock(output).charts = charts();
        }
    }

    pub fn keep_results(&self, results: &Results) {
        self.keep_json(|| results.to_json());
        self.keep_charts(|| result_charts(results));
        if let Some(output) = &self.output {
            lock(output).results = Some(results.clone());
        }
    }

    pub fn into_output(self) -> Output {
        self.output.map(|output| std::mem::take(&mut *lock(&output))).unwrap_or_default()
    }
}

struct Stoppable<R>(R, Arc<AtomicBool>);

impl<R: Read> Read for Stoppable<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.1.load(Ordering::Relaxed) {
            return Err(io::Error::other(Error::Stopped));
        }
        self.0.read(buffer)
    }
}

struct Screen<'a>(&'a Mutex<Output>);

impl Write for Screen<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        lock(self.0).screen.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
