//! Runs the `console` blocks of the README and the manual, and compares what they print.
//!
//! Each page is a test, so `cargo test --test manual streams` runs docs/streams.md alone. With
//! `PRNGBENCH_MANUAL=rewrite`, a page that differs is rewritten with the real output.

mod matching;
mod page;
mod shell;
mod timings;

use std::path::Path;
use std::{env, fs};

use libtest_mimic::{Arguments, Failed, Trial};
use page::Example;
use timings::without_timings;

const PROJECT: &str = env!("CARGO_MANIFEST_DIR");

fn main() {
    let docs = fs::read_dir(Path::new(PROJECT).join("docs")).unwrap();
    let docs = docs.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    let mut pages: Vec<_> = docs.filter(|name| name.ends_with(".md")).collect();
    pages.sort();
    let mut tests = matching::tests();
    for name in ["README.md".to_owned()].into_iter().chain(pages) {
        let examples = page::examples(&fs::read_to_string(Path::new(PROJECT).join(&name)).unwrap());
        let test = |suffix: &str, count: usize| {
            let name = name.clone();
            Trial::test(format!("{name}{suffix}"), move || check(&name, count))
        };
        // A later command may use what an earlier one made, so the first set stops at the first tool.
        let tool = examples.iter().enumerate().find_map(|(at, one)| Some((at, one.tool()?)));
        let plain = tool.map_or(examples.len(), |(at, _)| at);
        if plain > 0 {
            tests.push(test("", plain).with_ignored_flag(cfg!(not(unix))));
        }
        if let Some((_, tool)) = tool {
            tests.push(test(&format!(" (needs {tool})"), examples.len()).with_ignored_flag(true));
        }
    }
    let mut arguments = Arguments::from_args();
    if rewriting() {
        // Two tests may write one page.
        arguments.test_threads = Some(1);
    }
    libtest_mimic::run(&arguments, tests).exit()
}

fn rewriting() -> bool {
    env::var_os("PRNGBENCH_MANUAL").is_some_and(|mode| mode == "rewrite")
}

/// Runs the first `count` examples of a page.
fn check(name: &str, count: usize) -> Result<(), Failed> {
    let path = Path::new(PROJECT).join(name);
    let text = fs::read_to_string(&path)?;
    let examples = &page::examples(&text)[..count];
    let commands: Vec<_> = examples.iter().map(|example| example.command.as_str()).collect();
    let outputs = shell::run(&commands, &Path::new(PROJECT).join("examples"))?;

    let (mut faults, mut changes) = (Vec::new(), Vec::new());
    for (example, output) in examples.iter().zip(&outputs) {
        let Example { command, shown, lines, .. } = example;
        let place = format!("{name}:{}: $ {command}", lines.start);
        if output.status > 1 && shown.iter().all(|line| line == matching::ANY_LINES) {
            let (status, printed) = (output.status, output.lines.join("\n"));
            faults.push(format!(
                "{place}\nhas status {status}, and the page shows no error:\n{printed}"
            ));
        } else if !matching::matches(&without_timings(shown), &without_timings(&output.lines)) {
            let updated = matching::updated(shown, &output.lines);
            let report =
                format!("{place}\n-- shown\n{}\n-- real\n{}", shown.join("\n"), updated.join("\n"));
            if rewriting() {
                println!("\n{report}");
                changes.push((example, updated));
            } else {
                faults.push(
                    report + "\n-- PRNGBENCH_MANUAL=rewrite puts the real output in the page",
                );
            }
        }
    }
    if !changes.is_empty() {
        fs::write(path, page::rewritten(&text, &changes))?;
    }
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n\n").into()) }
}
