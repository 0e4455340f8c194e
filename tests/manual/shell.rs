//! Runs a page's commands as a reader would: in order, in one shell, in a new folder.

use std::path::Path;
use std::process::Command;
use std::{env, fs, io};

/// Stands before and after each exit status. It is ASCII's record separator, which no page shows.
const SEPARATOR: char = '\x1e';

/// What one command wrote to both of its outputs.
pub struct Output {
    pub lines: Vec<String>,
    pub status: u8,
}

/// Runs `commands` beside a copy of the folder `examples`, with this build's binary on the `PATH`.
pub fn run(commands: &[&str], examples: &Path) -> io::Result<Vec<Output>> {
    let scratch = tempfile::tempdir()?;
    copy(examples, &scratch.path().join("examples"))?;
    // The last line gives the status back, so that a page can show `echo $?`.
    let step = |command| {
        format!("{command}\nlast=$?; printf '{SEPARATOR}%s{SEPARATOR}' $last; (exit $last)\n")
    };
    let script: String = commands.iter().map(step).collect();
    let binary = Path::new(env!("CARGO_BIN_EXE_prngbench")).parent().unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1\n{script}")])
        .env("PATH", format!("{}:{}", binary.display(), env::var("PATH").unwrap_or_default()))
        .env_remove("COLUMNS")
        .current_dir(&scratch)
        .output()?;

    let text = String::from_utf8_lossy(&output.stdout);
    let parts: Vec<_> = text.split(SEPARATOR).collect();
    if parts.len() != 2 * commands.len() + 1 {
        return Err(io::Error::other(format!("the shell did not run each command once:\n{text}")));
    }
    let output = |pair: &[&str]| Output {
        lines: pair[0].lines().map(|line| line.trim_end().into()).collect(),
        status: pair[1].parse().unwrap(),
    };
    Ok(parts.chunks_exact(2).map(output).collect())
}

fn copy(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir(to)?;
    fs::read_dir(from)?.try_for_each(|entry| {
        let name = entry?.file_name();
        copy(&from.join(&name), &to.join(&name))
    })
}
