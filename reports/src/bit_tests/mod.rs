//! The output of the `nist` and `ent` commands.

pub mod ent;
mod meaning;
pub mod nist;
mod sts;

use serde::Serialize;

use prngbench_inputs::bits::Layout;

use crate::Table;

pub use sts::final_analysis_report;

/// One input, and what became of it.
pub struct Input<T> {
    /// The file, as the user named it.
    pub file: String,
    /// How it was read and what was found, or the error that stopped that.
    pub result: Result<(Layout, T), String>,
}

/// How tables, and the notes around them, are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// Aligned columns.
    Terminal,
    /// The table alone.
    Csv,
    /// GitHub's Markdown.
    Markdown,
}

impl Style {
    fn table(self, table: &Table) -> String {
        match self {
            Style::Terminal => table.to_terminal(),
            Style::Csv => table.to_csv(),
            Style::Markdown => table.to_markdown(),
        }
    }
}

/// An object for one input, and a list of them for `several`.
fn json<T, S: Serialize>(inputs: &[Input<T>], several: bool, fields: impl Fn(&T) -> S) -> String {
    #[derive(Serialize)]
    #[serde(untagged)]
    enum Entry<'a, S> {
        Tested {
            file: &'a str,
            input: &'a Layout,
            #[serde(flatten)]
            fields: S,
        },
        Failed {
            file: &'a str,
            error: &'a str,
        },
    }
    let entries: Vec<Entry<'_, S>> = inputs
        .iter()
        .map(|Input { file, result }| match result {
            Ok((layout, found)) => Entry::Tested { file, input: layout, fields: fields(found) },
            Err(error) => Entry::Failed { file, error },
        })
        .collect();
    let text = match entries.as_slice() {
        [entry] if !several => serde_json::to_string_pretty(entry),
        entries => serde_json::to_string_pretty(entries),
    };
    text.expect("the fields are plain data") + "\n"
}
