//! Which keys are placed.

use std::path::PathBuf;

use clap::ValueEnum;
use prngbench_harness::plan::{KeyChoice, Request, Traffic};
use prngbench_harness::results::Measure;
use prngbench_inputs::key_sets::{KeySet, MAX_KEYS, shape};
use prngbench_inputs::{self as inputs, KeyFormat, listed_keys, read_keys};

use super::{Words, read_file};
use crate::host::Host;

#[derive(Clone, Copy, ValueEnum)]
enum KeyType {
    Text,
    U64,
    Hex,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Keys")]
pub struct KeyOptions {
    /// Built-in key sets; `prngbench list keys` names them
    #[arg(long, value_name = "SET", value_delimiter = ',', conflicts_with = "keys_file")]
    keys: Vec<String>,
    /// Your own keys, one a line; - is standard input
    #[arg(long, value_name = "FILE")]
    keys_file: Option<PathBuf>,
    /// How the file writes a key [default: text]
    #[arg(long, value_name = "TYPE", requires = "keys_file", ignore_case = true)]
    key_type: Option<KeyType>,
    /// Take the keys from this CSV column: its heading, or its number from 1
    #[arg(long, value_name = "COLUMN", requires = "keys_file")]
    column: Option<String>,
    /// Weigh each key by this CSV column, such as its bytes or requests
    #[arg(long, value_name = "COLUMN", requires = "keys_file")]
    weight_column: Option<String>,
    /// Count a key once for each line that holds it, as in a log of requests
    #[arg(long, requires = "keys_file")]
    count_repeats: bool,
    /// Lines above the first key [default: a title and a header are recognised]
    #[arg(long, value_name = "N", requires = "keys_file")]
    skip_lines: Option<u64>,
    /// Keys in each cell [default: set by the preset, or all of the file]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=MAX_KEYS))]
    key_count: Option<u64>,
}

impl KeyOptions {
    /// Narrows `request` to these keys, and returns what there is to say about their file.
    pub(super) fn apply(&self, request: &mut Request, host: &Host) -> anyhow::Result<Vec<String>> {
        request.key_count = self.key_count;
        let Some(path) = &self.keys_file else {
            request.keys = KeyChoice::Shapes(
                self.keys.iter().map(|name| shape(name)).collect::<Result<_, _>>()?,
            );
            return Ok(Vec::new());
        };
        let key_type = match self.key_type {
            None | Some(KeyType::Text) => inputs::KeyType::Text,
            Some(KeyType::U64) => inputs::KeyType::U64,
            Some(KeyType::Hex) => inputs::KeyType::Hex,
        };
        let format = KeyFormat {
            key_type,
            verbatim: matches!(self.key_type, Some(KeyType::Text)),
            column: self.column.clone(),
            skip_lines: self.skip_lines,
            weight_column: self.weight_column.clone(),
            count_repeats: self.count_repeats,
        };
        let (listed, weights) = {
            let mut given = host.given();
            (given.keys.take(), given.key_weights.take())
        };
        let (file, name, source) = match listed {
            Some(keys) => (listed_keys(keys, weights, &format)?, "your".into(), "Keys"),
            None => (
                read_file("keys file", path, |saved| read_keys(saved, &format))?,
                path.file_name().unwrap_or(path.as_os_str()).to_string_lossy(),
                "Keys file",
            ),
        };
        request.keys = KeyChoice::Own(KeySet::own(&name, file.keys));
        let measure = match (&self.weight_column, &file.weights) {
            (column, Some(_)) => Measure::Column(column.clone().unwrap_or_default()),
            _ if self.count_repeats => Measure::Lines,
            _ => Measure::Keys,
        };
        let mut notes: Vec<_> =
            file.notes.into_iter().map(|note| format!("{source}: {note}.")).collect();
        if self.count_repeats && file.weights.is_some() {
            notes.push(
                "--count-repeats has no effect: the weights of a repeated key add up anyway."
                    .into(),
            );
        } else if self.count_repeats && file.occurrences.iter().all(|&lines| lines == 1) {
            notes.push("--count-repeats has no effect: no key is repeated. If a line holds more than its key, name the key's field with --column.".into());
        }
        request.traffic = Traffic::new(measure, file.occurrences, file.weights);
        let words = Words::default()
            .with("--keys-file", Some(path.display()))
            .with(
                "--key-type",
                self.key_type
                    .and_then(|key_type| Some(key_type.to_possible_value()?.get_name().to_owned())),
            )
            .with("--column", self.column.as_ref())
            .with("--weight-column", self.weight_column.as_ref())
            .with("--skip-lines", self.skip_lines);
        request.spelling.keys_file = words.0;
        request.spelling.keys_file.extend(self.count_repeats.then(|| "--count-repeats".into()));
        Ok(notes)
    }

    /// A note for a run on which weights have no effect, if they were asked for.
    pub fn idle_weights(&self, run: &str) -> Option<String> {
        let by_column = self.weight_column.as_ref().map(|_| "--weight-column");
        let flag = by_column.or(self.count_repeats.then_some("--count-repeats"))?;
        Some(format!("{flag} has no effect on {run}."))
    }

    /// Whether bytes are shown as hexadecimal, as the file wrote them.
    pub fn are_hex(&self) -> bool {
        matches!(self.key_type, Some(KeyType::Hex))
    }
}
