//! A table of text, and its four formats.

mod assignments;
mod latex;

pub use assignments::AssignmentWriter;
use comfy_table::{CellAlignment, presets};
use serde::{Serialize, Serializer};

use crate::escape::{csv_text, markdown, plain};

/// The side of its column that text keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    /// For words.
    Left,
    /// For numbers.
    Right,
}

/// Rows of text under headers. Cells hold text as it came; each format escapes it.
///
/// ```
/// let mut table = prngbench_reports::Table::new("Loads").left("Device").right("Keys");
/// table.row(["=sda", "-12"]);
/// assert_eq!(table.to_csv(), "Device,Keys\n'=sda,-12\n");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Table {
    pub(crate) title: String,
    #[serde(serialize_with = "headers")]
    pub(crate) columns: Vec<(String, Align)>,
    pub(crate) rows: Vec<Vec<String>>,
}

fn headers<S: Serializer>(columns: &[(String, Align)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(columns.iter().map(|(header, _)| header))
}

impl Table {
    /// A table with no columns yet. An empty title is not printed.
    pub fn new(title: impl Into<String>) -> Self {
        Table { title: title.into(), columns: Vec::new(), rows: Vec::new() }
    }

    fn column(mut self, header: impl Into<String>, align: Align) -> Self {
        self.columns.push((header.into(), align));
        self
    }

    /// Adds a column of words.
    pub fn left(self, header: impl Into<String>) -> Self {
        self.column(header, Align::Left)
    }

    /// Adds a column of numbers.
    pub fn right(self, header: impl Into<String>) -> Self {
        self.column(header, Align::Right)
    }

    /// Adds a row. Cells missing from its end are empty.
    pub fn row(&mut self, cells: impl IntoIterator<Item = impl Into<String>>) {
        let mut row: Vec<String> = cells.into_iter().map(Into::into).collect();
        debug_assert!(
            row.len() <= self.columns.len(),
            "a row of {:?} has more cells than columns",
            self.title
        );
        row.resize(self.columns.len(), String::new());
        self.rows.push(row);
    }

    /// The title, then aligned columns two spaces apart.
    pub fn to_terminal(&self) -> String {
        let mut grid = comfy_table::Table::new();
        grid.load_style(presets::NOTHING).add_rows(self.lines(plain));
        for (column, (_, align)) in grid.column_iter_mut().zip(&self.columns) {
            column.set_padding((0, 2));
            if *align == Align::Right {
                column.set_cell_alignment(CellAlignment::Right);
            }
        }
        self.titled(|title| plain(title) + "\n") + &grid.trim_fmt() + "\n"
    }

    /// The headers and rows, without the title.
    pub fn to_csv(&self) -> String {
        let mut writer = csv::Writer::from_writer(Vec::new());
        for line in self.lines(csv_text) {
            writer.write_record(line).expect("rows are of one length, and memory takes them");
        }
        String::from_utf8(writer.into_inner().expect("memory takes the rows"))
            .expect("the cells were text")
    }

    /// The title as a heading, then a table in GitHub's Markdown.
    pub fn to_markdown(&self) -> String {
        let rule = self
            .columns
            .iter()
            .map(|(_, align)| if *align == Align::Right { "--:" } else { "---" }.to_owned());
        let mut lines: Vec<_> = self.lines(markdown).collect();
        lines.insert(1, rule.collect());
        let body: String =
            lines.iter().map(|cells| format!("| {} |\n", cells.join(" | "))).collect();
        self.titled(|title| format!("## {}\n\n", markdown(title))) + &body
    }

    /// A `table` environment, or a `longtable` when the rows would not fit a page.
    pub(crate) fn to_latex(&self) -> String {
        latex::table(self)
    }

    fn titled(&self, format: impl Fn(&str) -> String) -> String {
        if self.title.is_empty() { String::new() } else { format(&self.title) }
    }

    /// The headers, then each row, escaped.
    fn lines(&self, escape: fn(&str) -> String) -> impl Iterator<Item = Vec<String>> {
        let headers = self.columns.iter().map(|(header, _)| escape(header)).collect();
        let rows = self.rows.iter().map(move |row| row.iter().map(|cell| escape(cell)).collect());
        std::iter::once(headers).chain(rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn loads() -> Table {
        let mut table = Table::new("Loads").left("Device").right("Keys");
        table.row(["漢字,\n|", "-12"]);
        table.row(["b"]);
        table
    }

    #[test]
    fn terminal_columns_line_up_by_display_width() {
        assert_eq!(loads().to_terminal(), "Loads\nDevice    Keys\n漢字,\\n|   -12\nb\n");
    }

    #[test]
    fn a_cell_cannot_leave_its_place_in_any_format() {
        assert_eq!(loads().to_csv(), "Device,Keys\n\"漢字,\\n|\",-12\nb,\n");
        assert!(
            loads().to_markdown().ends_with("| --- | --: |\n| 漢字,\\\\n\\| | -12 |\n| b |  |\n")
        );
        assert!(
            loads()
                .to_latex()
                .contains("\\hline\n漢字,\\textbackslash{}n\\textbar{} & -12 \\\\\nb &  \\\\\n")
        );
    }
}
