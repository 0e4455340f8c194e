//! `rank`, `check`, `place`, `replay`, `study`, `calibrate` and `list`, run as a user runs them.

mod calibrate;
mod check;
mod field_cases;
mod growth;
mod help;
mod hot_data;
mod place;
mod rank;
mod refusals;
mod study;
mod systems;

use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

/// A folder to run prngbench in.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        Desk(tempfile::tempdir().unwrap())
    }

    fn with(self, name: &str, lines: impl IntoIterator<Item = impl ToString>) -> Self {
        let text: String = lines.into_iter().map(|line| line.to_string() + "\n").collect();
        std::fs::write(self.0.path().join(name), text).unwrap();
        self
    }

    /// Runs arguments that are separated by spaces.
    fn run(&self, arguments: &str) -> Output {
        Command::new(env!("CARGO_BIN_EXE_prngbench"))
            .args(arguments.split(' '))
            .current_dir(self.0.path())
            .output()
            .unwrap()
    }

    /// The standard output of a run that is no error, with its lines joined as one paragraph.
    fn screen(&self, arguments: &str) -> String {
        self.text(arguments).split_whitespace().collect::<Vec<_>>().join(" ")
    }

    fn text(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(
            matches!(output.status.code(), Some(0 | 1)),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{arguments} --format json"))).unwrap()
    }

    /// The generator's part of a quick check.
    fn check(&self, arguments: &str) -> Value {
        self.json(&format!("check {arguments} --preset quick --no-report"))["generators"][0].take()
    }

    /// The error of a check that gives the loads of a set-up, and no verdict.
    fn without_verdict(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(
            output.status.code() == Some(2) && output.stdout.starts_with(b"Your set-up"),
            "{output:?}"
        );
        String::from_utf8(output.stderr).unwrap()
    }

    /// The one line of an error.
    fn refusal(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(
            (output.status.code(), message.lines().count(), output.stdout.len()),
            (Some(2), 1, 0),
            "{arguments}: {message}"
        );
        message
    }
}

fn numbers(list: &Value) -> Vec<f64> {
    list.as_array().unwrap().iter().map(|number| number.as_f64().unwrap()).collect()
}

fn figure(value: &Value) -> f64 {
    value.as_f64().unwrap_or_else(|| panic!("{value} is no number"))
}
