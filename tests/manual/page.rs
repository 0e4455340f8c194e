//! The examples in a page of Markdown.

use std::ops::Range;

/// Programs that a machine with only Rust and a POSIX shell may lack. Cargo is among them because
/// a build is too slow for the first set.
const TOOLS: [&str; 16] = [
    "cc",
    "c++",
    "gcc",
    "g++",
    "clang",
    "python",
    "python3",
    "pip",
    "node",
    "java",
    "go",
    "jq",
    "ent",
    "dieharder",
    "crushtool",
    "cargo",
];

/// A command in a `console` block, and the output that the page shows for it.
pub struct Example {
    pub command: String,
    pub shown: Vec<String>,
    /// Where `shown` is in the page, counting from 0.
    pub lines: Range<usize>,
    indent: usize,
}

impl Example {
    /// The program from [`TOOLS`] that it starts, also in a pipe or in `--exec`.
    pub fn tool(&self) -> Option<&'static str> {
        let parts = self.command.split(['|', ';', '&', '(', '\'', '"', '\n']);
        let mut programs =
            parts.filter_map(|part| part.split_whitespace().find(|word| !word.contains('=')));
        programs.find_map(|program| TOOLS.into_iter().find(|tool| *tool == program))
    }
}

/// A command starts with `$ `. It goes on after a backslash, and on lines that start with `> `.
pub fn examples(page: &str) -> Vec<Example> {
    let mut examples: Vec<Example> = Vec::new();
    let mut block = None;
    for (at, line) in page.lines().map(str::trim_end).enumerate() {
        let Some(indent) = block else {
            block = line.strip_suffix("```console").filter(|s| s.trim().is_empty()).map(str::len);
            continue;
        };
        let line = line.get(indent..).unwrap_or_default();
        if line == "```" {
            block = None;
        } else if let Some(command) = line.strip_prefix("$ ") {
            let lines = at + 1..at + 1;
            examples.push(Example { command: command.into(), shown: Vec::new(), lines, indent });
        } else {
            let example = examples.last_mut().filter(|example| example.lines.end == at);
            let example =
                example.unwrap_or_else(|| panic!("no command above line {}: {line}", at + 1));
            let prompted = line.strip_prefix("> ").or((line == ">").then_some(""));
            if example.shown.is_empty() && (prompted.is_some() || example.command.ends_with('\\')) {
                example.command += &format!("\n{}", prompted.unwrap_or(line));
                example.lines.start = at + 1;
            } else {
                example.shown.push(line.into());
            }
            example.lines.end = at + 1;
        }
    }
    examples
}

/// The page with other output for some of its examples, which come in the page's order.
pub fn rewritten(page: &str, changes: &[(&Example, Vec<String>)]) -> String {
    let mut lines: Vec<String> = page.lines().map(String::from).collect();
    for (example, output) in changes.iter().rev() {
        let indented = |line| format!("{}{line}", " ".repeat(example.indent)).trim_end().to_owned();
        lines.splice(example.lines.clone(), output.iter().map(indented));
    }
    lines.join("\n") + "\n"
}
