//! Takes the keys, and any weights, out of the rows of a file.

use std::io::Read;

use prngbench_placement::{KeyType, is_null_word};

use super::log::is_write;
use super::packed::Packed;
use super::spelling::{Ids, encode, is_integer, unquoted};
use super::{KeyFormat, KeysFile, MAX_FILE_KEYS, distinct, heading};
use crate::container::peek;
use crate::error::{InputError, excerpt, refused};
use crate::quantity;
use crate::spreadsheet::{is_error_value, is_total};
use crate::table::{self, HEAD_ROWS, MAX_LINE, Row, Rows, find_column, likely_delimiter};

/// The largest file.
const MAX_FILE_BYTES: u64 = 2 << 30;

/// Reads a keys file.
pub fn read_keys(saved: impl Read + Send, format: &KeyFormat) -> Result<KeysFile, InputError> {
    let Collected { packed, blank_lines, notes, .. } = collect(saved, format, None)?;
    let file = distinct(packed, format.weight_column.is_some(), format, notes)?;
    Ok(KeysFile { blank_lines, ..file })
}

/// The rows of a file, in its order.
pub(super) struct Collected {
    pub packed: Packed,
    /// Whether each row is a write; empty without a column of operations.
    pub writes: Vec<bool>,
    blank_lines: u64,
    pub notes: Vec<String>,
}

pub(super) fn collect(
    saved: impl Read + Send,
    format: &KeyFormat,
    operation_column: Option<&str>,
) -> Result<Collected, InputError> {
    let (start, text) = peek(table::open(saved, MAX_FILE_BYTES)?, 2 * MAX_LINE)?;
    let mut notes = Vec::new();
    let (delimiter, only_column) = delimiter(&start, format, &mut notes)?;
    let mut rows = Rows::new(text, delimiter);
    let head = rows.take(HEAD_ROWS)?;
    let operations = operation_column.map(|name| find_column(&head, name)).transpose()?;
    let mut collector =
        KeyCollector::new(&head, format, (delimiter, only_column), operations, notes)?;

    // Each row waits for the next, since the last may be a total.
    let mut last = head.last().cloned().unwrap_or_default();
    head[..head.len().saturating_sub(1)].iter().try_for_each(|row| collector.add(row))?;
    let mut row = Row::default();
    while rows.read(&mut row)? {
        collector.add(&last)?;
        std::mem::swap(&mut last, &mut row);
    }
    if collector.packed.len() > 0 && (is_total(&last) || collector.is_bare_sum(&last)) {
        collector.notes.push(format!(
            "line {}, {}, was taken for a total; if it is a key, move it up",
            last.line,
            excerpt(last.fields().join(" ").trim())
        ));
    } else {
        collector.add(&last)?;
    }
    collector.blank_lines += rows.blank_at_end;
    collector.finish()
}

/// What splits the lines, and the column of the keys if all others are empty.
fn delimiter(
    start: &[u8],
    format: &KeyFormat,
    notes: &mut Vec<String>,
) -> Result<(Option<u8>, Option<usize>), InputError> {
    let likely = likely_delimiter(start);
    if format.column.is_some() || format.weight_column.is_some() {
        let past_first =
            format.column.as_ref().is_some_and(|c| c.parse().is_ok_and(|c: usize| c > 1));
        let fallback = if format.weight_column.is_some() || past_first { b' ' } else { b',' };
        return Ok((Some(likely.unwrap_or(fallback)), None));
    }
    let Some(likely) = likely else { return Ok((None, None)) };
    let head = Rows::new(start, Some(likely)).take(HEAD_ROWS)?;
    let column = head.last().map_or(0, |row| row.fields().len().saturating_sub(1));
    let is_alone = |row: &Row| (0..row.width()).all(|at| at == column || row.field(at).is_empty());
    if !format.verbatim && head[head.len() / 2..].iter().all(is_alone) {
        notes.push(format!(
            "the keys were read from column {}, since the others are empty; --key-type text takes whole lines",
            column + 1
        ));
        return Ok((Some(likely), Some(column)));
    }
    notes.push(format!(
        "whole lines were read as keys, though they hold {:?}; --column picks one column",
        char::from(likely)
    ));
    Ok((None, None))
}

/// Takes the keys out of rows.
struct KeyCollector<'a> {
    format: &'a KeyFormat,
    delimiter: Option<u8>,
    column: usize,
    /// Whether the column was chosen because the others are empty.
    alone: bool,
    weight_column: Option<usize>,
    operation_column: Option<usize>,
    writes: Vec<bool>,
    header: Option<&'a Row>,
    skip_lines: u64,
    packed: Packed,
    ids: Ids,
    blank_lines: u64,
    repeated_headers: u64,
    notes: Vec<String>,
}

impl<'a> KeyCollector<'a> {
    fn new(
        head: &'a [Row],
        format: &'a KeyFormat,
        (delimiter, only_column): (Option<u8>, Option<usize>),
        operations: Option<(usize, Option<usize>)>,
        mut notes: Vec<String>,
    ) -> Result<Self, InputError> {
        let find = |wanted: &Option<String>| {
            wanted.as_ref().map(|name| find_column(head, name)).transpose()
        };
        let (keys, weights) = (find(&format.column)?, find(&format.weight_column)?);
        let column = match (keys, weights) {
            (Some((keys, _)), Some((weights, _))) if keys == weights => {
                return Err(refused(
                    "the keys and their weights or sizes are in the same column; name two",
                ));
            }
            (Some((column, _)), _) => column,
            (None, Some((weights @ ..2, _))) if head.iter().all(|row| row.fields().len() <= 2) => {
                1 - weights
            }
            (None, Some(_)) => {
                return Err(refused(
                    "there are several columns beside the weights; name that of the keys with --column",
                ));
            }
            (None, None) => only_column.unwrap_or(0),
        };
        let weight_column = weights.map(|found| found.0);
        let header = [keys, weights, operations].into_iter().find_map(|found| found?.1);
        let mut skipped = header.map_or_else(
            || heading::preamble(head, column, weight_column, format.key_type),
            |at| at + 1,
        );
        if let (0, Some((weights, _)), [first, _, ..]) = (skipped, weights, head) {
            let cell = first.field(weights);
            skipped = usize::from(cell.starts_with(char::is_alphabetic));
        }
        let units = skipped > 0
            && delimiter.is_some()
            && heading::starts_with_units(&head[skipped..], column);
        let unasked = &head[header.map_or(0, |at| at + 1)..skipped + usize::from(units)];
        if format.skip_lines.is_none() {
            let keep = header.map_or(0, |at| head[at].line);
            notes.extend(unasked.iter().map(|row| {
                format!(
                    "line {}, {}, was taken for a heading; --skip-lines {keep} keeps it as a key",
                    row.line,
                    excerpt(&row.fields().join(" "))
                )
            }));
        }
        let last_skipped = head[..skipped + usize::from(units)].last();
        Ok(KeyCollector {
            format,
            delimiter,
            column,
            alone: only_column.is_some(),
            weight_column,
            operation_column: operations.map(|found| found.0),
            writes: Vec::new(),
            header: header.map(|at| &head[at]).filter(|row| {
                row.fields().len() > 1 && format.skip_lines.is_none_or(|lines| lines >= row.line)
            }),
            skip_lines: format.skip_lines.unwrap_or(last_skipped.map_or(0, |row| row.line)),
            packed: Packed::new(),
            ids: Ids::default(),
            blank_lines: 0,
            repeated_headers: 0,
            notes,
        })
    }

    fn add(&mut self, row: &Row) -> Result<(), InputError> {
        if row.line <= self.skip_lines {
            return Ok(());
        }
        self.blank_lines += row.blank_above.min(row.line - 1 - self.skip_lines);
        let fault = |advice: String| Err(InputError::Line(row.line, advice));
        let field = row.field(self.column);
        let text = if self.delimiter.is_some() { field } else { unquoted(field) };
        // Outside text, a word such as NULL can only be a missing value.
        let is_null = !self.format.key_type.takes_suffix() && is_null_word(text.as_bytes());
        let text = if is_null { "" } else { text };
        if self.alone && (0..row.width()).any(|at| at != self.column && !row.field(at).is_empty()) {
            return fault("this row has several values; pick one with --column, or take whole lines with --key-type text".into());
        }
        if self.header.is_some_and(|header| {
            header.field(self.column) == text && header.fields() == row.fields()
        }) {
            self.repeated_headers += 1;
            return Ok(());
        }
        if self.packed.len() == MAX_FILE_KEYS {
            return Err(refused(format!(
                "more keys than the limit of {MAX_FILE_KEYS}; give a part of it"
            )));
        }
        row.check_encoding(self.column)?;
        if self.delimiter.is_some() && text.contains('\n') {
            return fault("a quoted key runs over several lines up to here; close its quote, or use --key-type hex".into());
        }
        if !self.format.verbatim && is_error_value(text) {
            return fault(format!(
                "{} is a spreadsheet's error, not a key; correct it, or give --key-type text to keep it",
                excerpt(text)
            ));
        }
        if !text.is_empty()
            && let Err(expected) = encode(text, self.format.key_type, &mut self.packed.bytes)
        {
            return fault(format!("{} is not {expected}{}", excerpt(text), self.if_heading(row)));
        }
        self.packed.bounds.push(self.packed.bytes.len());
        if !text.is_empty()
            && (self.format.key_type == KeyType::Text || is_integer(self.format.key_type))
        {
            self.ids.see(row.line, text);
        }
        if let Some(column) = self.weight_column {
            let cell = row.field(column);
            // A row with neither key nor weight is a remark.
            let cell = if text.is_empty() && cell.is_empty() { "0" } else { cell };
            match weight(cell, self.delimiter == Some(b';')) {
                Ok(weight) => self.packed.weights.push(weight),
                Err(advice) => return fault(advice + &self.if_heading(row)),
            }
        }
        if let Some(column) = self.operation_column {
            match is_write(if text.is_empty() { "read" } else { row.field(column) }) {
                Ok(is_write) => self.writes.push(is_write),
                Err(advice) => return fault(advice + &self.if_heading(row)),
            }
        }
        Ok(())
    }

    /// Whether a row without a key has the sum of the weights above it, as a spreadsheet's has.
    fn is_bare_sum(&self, row: &Row) -> bool {
        let cell = self.weight_column.filter(|_| row.field(self.column).is_empty());
        let own = cell.and_then(|at| weight(row.field(at), self.delimiter == Some(b';')).ok());
        own.is_some_and(|own| {
            self.packed.len() > 1
                && (own - self.packed.weights.iter().sum::<f64>()).abs() <= 1e-9 * own
        })
    }

    /// A further remedy for a fault in the first row.
    fn if_heading(&self, row: &Row) -> String {
        let weights = self.weight_column.map(|_| self.packed.weights.len());
        let operations = self.operation_column.map(|_| self.writes.len());
        match weights.into_iter().chain(operations).fold(self.packed.len(), usize::min) {
            0 => format!(
                "; if this line is a heading or gives units, give --skip-lines {}",
                row.line
            ),
            _ => String::new(),
        }
    }

    fn finish(self) -> Result<Collected, InputError> {
        let KeyCollector { format, mut packed, mut notes, .. } = self;
        if packed.bytes.is_empty() {
            return Err(refused(match packed.len() {
                1.. if self.delimiter.is_some() => {
                    format!(
                        "column {} is empty; name that of the keys with --column",
                        self.column + 1
                    )
                }
                _ => "there are no keys in it; put one key on each line".to_owned(),
            }));
        }
        notes.extend(self.ids.restore(&mut packed, format.key_type, format.verbatim)?);
        if let rows @ 1.. = self.repeated_headers {
            notes.push(format!("{rows} rows that repeat the header were left out"));
        }
        Ok(Collected { packed, writes: self.writes, blank_lines: self.blank_lines, notes })
    }
}

/// A key's weight. One with a unit, such as 4 KB, is in bytes.
fn weight(text: &str, points_may_group: bool) -> Result<f64, String> {
    if let Ok(whole) = text.parse::<u64>() {
        return Ok(whole as f64);
    }
    if text.is_empty() {
        return Err("the weight or size is missing; write one, or 0".into());
    }
    let quantity = quantity::parse(text, points_may_group)?;
    Ok(quantity.number * quantity.unit.map_or(1.0, |terabytes| (terabytes * 1e12).round()))
}
