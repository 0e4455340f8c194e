//! A table in LaTeX, which neither wraps text nor breaks pages unless it is told to.

use crate::escape::latex;
use crate::{Align, Table};

/// About the lines that fit a page of the `article` class.
const PAGE_LINES: usize = 45;
/// A column with a longer cell is wrapped, at about this many characters.
const LINE_CHARACTERS: usize = 28;
/// A table with more columns is set in smaller type.
const ROOMY_COLUMNS: usize = 4;

pub fn table(table: &Table) -> String {
    let lines = |cell: &String| cell.chars().count().div_ceil(LINE_CHARACTERS).max(1);
    let wraps = |at: &usize| table.rows.iter().any(|row| lines(&row[*at]) > 1);
    let wrapped =
        if (0..table.columns.len()).filter(wraps).count() > 2 { "p{9em}" } else { "p{13em}" };
    let column = |(at, (_, align)): (usize, &(String, Align))| match align {
        Align::Right => "r",
        Align::Left if wraps(&at) => wrapped,
        Align::Left => "l",
    };
    let layout: String = table.columns.iter().enumerate().map(column).collect();
    let header = format!("\\hline\n{}\\hline\n", row(table.columns.iter().map(heading)));
    let body: String =
        table.rows.iter().map(|cells| row(cells.iter().map(|cell| latex(cell)))).collect();
    let size = if table.columns.len() > ROOMY_COLUMNS {
        r"\scriptsize\setlength{\tabcolsep}{3pt}"
    } else {
        r"\small"
    };
    let caption = format!("\\caption{{{}}}", latex(&table.title));

    if table.rows.iter().filter_map(|cells| cells.iter().map(lines).max()).sum::<usize>()
        > PAGE_LINES
    {
        return format!(
            "% Needs \\usepackage{{longtable}}\n{{{size}\n\\begin{{longtable}}{{{layout}}}\n\
             {caption} \\\\\n{header}\\endfirsthead\n{header}\\endhead\n{body}\\hline\n\\end{{longtable}}}}\n"
        );
    }
    // The box lets a wide table reach into both margins alike.
    format!(
        "\\begin{{table}}\n{caption}\n{size}\n\\makebox[\\linewidth]{{\\begin{{tabular}}{{{layout}}}\n\
         {header}{body}\\hline\n\\end{{tabular}}}}\n\\end{{table}}\n"
    )
}

fn row(cells: impl Iterator<Item = String>) -> String {
    cells.collect::<Vec<_>>().join(" & ") + " \\\\\n"
}

/// Over numbers a header is the widest thing in its column, so its words are stacked.
fn heading((header, align): &(String, Align)) -> String {
    if *align == Align::Right && header.contains(' ') {
        format!("\\shortstack[r]{{{}}}", latex(header).replace(' ', "\\\\"))
    } else {
        latex(header)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_too_long_for_a_page_can_break() {
        let mut loads = Table::new("Loads").left("Device").right("Keys");
        (0..PAGE_LINES).for_each(|_| loads.row(["c", "1"]));
        assert!(!table(&loads).contains("longtable"));
        loads.row(["d", "2"]);
        assert!(table(&loads).contains("\\begin{longtable}{lr}\n\\caption{Loads} \\\\\n"));
    }
}
