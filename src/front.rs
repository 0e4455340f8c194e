//! The two ways to run a command: as the process's `main`, and as a call from a program.

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use anyhow::anyhow;
use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches};

use crate::commands::Cli;
use crate::guard::ERROR_STATUS;
use crate::host::Host;
pub use crate::host::{Given, Output};
use crate::options::Threads;

/// Runs a command on the terminal, and returns its exit status. `program` starts prngbench again,
/// and is empty if that is this process's executable.
pub fn main(program: Vec<OsString>, arguments: Vec<OsString>) -> u8 {
    let cli = match parse(&arguments) {
        Ok((cli, _)) => cli,
        Err(error)
            if !error.use_stderr()
                || error.kind() == ErrorKind::DisplayHelpOnMissingArgumentOrSubcommand =>
        {
            error.exit()
        }
        Err(error) => return complain(&format!("{} (see --help)", usage_line(&error))),
    };
    match cli.run(&Host::new(program, arguments, None)) {
        Ok(status) => u8::from(status != ExitCode::SUCCESS),
        Err(error) if is_closed_pipe(&error) => 0,
        Err(error) => complain(&format!("{error:#}")),
    }
}

/// Runs `check`, `place`, `rank` or `nist` on threads of its own, and prints nothing.
pub fn call(
    program: Vec<OsString>,
    arguments: Vec<OsString>,
    given: Given,
) -> anyhow::Result<Output> {
    let (cli, matches) = parse(&arguments).map_err(|error| anyhow!(usage_line(&error)))?;
    let threads =
        Threads::from_arg_matches(matches.subcommand().map_or(&matches, |found| found.1))?;
    let host = Host::new(program, arguments, Some(given));
    let success = threads.pool()?.install(|| cli.run(&host))? == ExitCode::SUCCESS;
    Ok(Output { success, ..host.into_output() })
}

/// The long options of `command`, each with whether it takes a value.
pub fn options(command: &str) -> Vec<(String, bool)> {
    let cli = Cli::command();
    let all = cli.find_subcommand(command).into_iter().flat_map(clap::Command::get_arguments);
    all.filter_map(|one| Some((one.get_long()?.to_owned(), one.get_action().takes_values())))
        .collect()
}

fn parse(arguments: &[OsString]) -> Result<(Cli, clap::ArgMatches), clap::Error> {
    let words = std::iter::once("prngbench".into()).chain(arguments.iter().cloned());
    let matches = Cli::command().try_get_matches_from::<_, OsString>(words)?;
    Ok((Cli::from_arg_matches(&matches)?, matches))
}

/// The one place that prints errors.
fn complain(message: &str) -> u8 {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(io::stderr(), "error: {}", prngbench_reports::plain(message));
    ERROR_STATUS
}

/// Clap's message and tips on one line, without the usage summary.
fn usage_line(error: &clap::Error) -> String {
    let text = error.to_string();
    let lines = text
        .lines()
        .map(str::trim)
        .take_while(|line| !line.starts_with("Usage:") && !line.starts_with("For more"));
    let message = lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join(" ");
    message.trim_start_matches("error: ").replace(" tip: ", "; ")
}

fn is_closed_pipe(error: &anyhow::Error) -> bool {
    error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe)
}
