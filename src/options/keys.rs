//! Which keys are placed.

use std::ffi::OsString;
use std::path::PathBuf;

use anyhow::bail;
use clap::{ValueEnum, ValueHint};
use prngbench_generators::KeyList;
use prngbench_harness::describe::{KeyChoice, KeySpec, KeysOrigin, Request};
use prngbench_inputs::key_sets::{MAX_KEYS, shape};
use prngbench_inputs::{self as inputs, KeyFormat, listed_keys, read_keys};
use prngbench_placement::EmptyKeyRule;

use super::values::UpTo;
use super::{excludes, read_file};

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum KeyType {
    Text,
    U64,
    Hex,
    Uuid,
    I32,
    Date,
}

impl KeyType {
    /// How a file is read under this `--key-type`, before any other option.
    pub(crate) fn format(given: Option<KeyType>) -> KeyFormat {
        let key_type = match given {
            None | Some(KeyType::Text) => inputs::KeyType::Text,
            Some(KeyType::U64) => inputs::KeyType::U64,
            Some(KeyType::Hex) => inputs::KeyType::Hex,
            Some(KeyType::Uuid) => inputs::KeyType::Uuid,
            Some(KeyType::I32) => inputs::KeyType::I32,
            Some(KeyType::Date) => inputs::KeyType::Date,
        };
        KeyFormat { key_type, verbatim: given == Some(KeyType::Text), ..KeyFormat::default() }
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum EmptyKeys {
    /// They are all one key, of no bytes
    Hash,
    /// They load no device
    Skip,
    /// They load all devices evenly
    Spread,
}

/// Where the user's own keys are.
#[derive(Clone)]
pub enum KeySource {
    File(PathBuf),
    /// In the caller's memory. `placeholder` stands for the file in printed commands.
    List {
        keys: KeyList,
        weights: Option<Vec<f64>>,
        placeholder: &'static str,
    },
}

impl From<OsString> for KeySource {
    fn from(path: OsString) -> Self {
        KeySource::File(path.into())
    }
}

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Keys")]
pub struct KeyOptions {
    /// Built-in key sets; `prngbench list keys` names them
    #[arg(long, value_name = "SET", value_delimiter = ',')]
    pub keys: Vec<String>,
    /// Your own keys, one a line; - is standard input
    #[arg(long, value_name = "FILE", value_hint = ValueHint::AnyPath)]
    pub keys_file: Option<KeySource>,
    /// The type in which your system holds a key [default: text]
    #[arg(long, value_name = "TYPE", ignore_case = true)]
    pub key_type: Option<KeyType>,
    /// Take the keys from this CSV column: its heading, or its number from 1
    #[arg(long, value_name = "COLUMN")]
    pub column: Option<String>,
    /// Weigh each key by this CSV column, such as its bytes or requests
    #[arg(long, value_name = "COLUMN")]
    pub weight_column: Option<String>,
    /// Count a key once for each line that holds it, as in a log of requests
    #[arg(long)]
    pub count_repeats: bool,
    /// What becomes of rows whose key field is empty [default: what the system does]
    #[arg(long, value_name = "RULE", ignore_case = true)]
    pub empty_keys: Option<EmptyKeys>,
    /// Lines above the first key [default: a title and a header are recognised]
    #[arg(long, value_name = "N")]
    pub skip_lines: Option<u64>,
    /// Keys in each cell [default: set by the preset, or all of the file]
    #[arg(long, value_name = "N")]
    pub key_count: Option<UpTo<{ MAX_KEYS as usize }>>,
}

impl KeyOptions {
    /// Narrows `request` to these keys, and returns the notes on their file.
    pub(super) fn apply(self, request: &mut Request) -> anyhow::Result<Vec<String>> {
        self.check_conflicts()?;
        request.key_count = self.key_count.map(|count| count.get() as u64);
        let format = KeyFormat {
            column: self.column,
            skip_lines: self.skip_lines,
            weight_column: self.weight_column,
            count_repeats: self.count_repeats,
            keep_empty: false,
            ..KeyType::format(self.key_type)
        };
        let (file, path, in_memory) = match self.keys_file {
            None => {
                let shapes = self.keys.iter().map(|name| shape(name));
                request.keys = KeyChoice::Shapes(shapes.collect::<Result<_, _>>()?);
                return Ok(Vec::new());
            }
            Some(KeySource::List { keys, weights, placeholder }) => {
                (listed_keys(keys, weights, &format)?, placeholder.into(), true)
            }
            Some(KeySource::File(path)) => {
                (read_file("keys file", &path, |saved| read_keys(saved, &format))?, path, false)
            }
        };
        let (name, source) = match in_memory {
            true => ("your".into(), "Keys"),
            false => (path.file_name().unwrap_or(path.as_os_str()).to_string_lossy(), "Keys file"),
        };
        let mut notes: Vec<_> =
            file.notes.iter().map(|note| format!("{source}: {note}.")).collect();
        if self.count_repeats && file.weights.is_some() {
            notes.push(
                "--count-repeats has no effect: the weights of a repeated key add up anyway."
                    .into(),
            );
        } else if self.count_repeats && file.occurrences.iter().all(|&lines| lines == 1) {
            notes.push("--count-repeats has no effect: no key is repeated. If a line holds more than its key, name the key's field with --column.".into());
        }
        if self.empty_keys.is_some() && file.empty_fields.is_none() {
            notes.push("--empty-keys has no effect: no row has an empty key field.".into());
        }
        let empty_rule = self.empty_keys.map(|rule| match rule {
            EmptyKeys::Hash => EmptyKeyRule::Hashed,
            EmptyKeys::Spread => EmptyKeyRule::Spread,
            EmptyKeys::Skip => EmptyKeyRule::Separate,
        });
        let origin = KeysOrigin { path: path.clone(), in_memory, format };
        request.keys = KeyChoice::Own(KeySpec::own(&name, file, origin, empty_rule));
        Ok(notes)
    }

    fn check_conflicts(&self) -> anyhow::Result<()> {
        if !self.keys.is_empty() {
            return excludes("--keys", &[("--keys-file", self.keys_file.is_some())]);
        }
        let about_the_file = [
            ("--key-type", self.key_type.is_some()),
            ("--column", self.column.is_some()),
            ("--weight-column", self.weight_column.is_some()),
            ("--count-repeats", self.count_repeats),
            ("--empty-keys", self.empty_keys.is_some()),
            ("--skip-lines", self.skip_lines.is_some()),
        ];
        match about_the_file.iter().find(|(_, is_given)| *is_given) {
            Some((flag, _)) if self.keys_file.is_none() => bail!("{flag} needs --keys-file"),
            _ => Ok(()),
        }
    }

    /// A note for a run on which weights have no effect, if they were asked for.
    pub(crate) fn idle_weights(&self, run: &str) -> Option<String> {
        let by_column = self.weight_column.as_ref().map(|_| "--weight-column");
        let flag = by_column.or(self.count_repeats.then_some("--count-repeats"))?;
        Some(format!("{flag} has no effect on {run}."))
    }
}
