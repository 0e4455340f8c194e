//! A keys file: one key a line, or one column of a CSV file.

use std::hash::{DefaultHasher, Hasher};
use std::io::Read;

use prngbench_generators::KeyList;
use rayon::prelude::*;

use super::table::{self, HEAD_ROWS, MAX_LINE, Row, Rows, likely_delimiter};
use super::{InputError, excerpt, is_heading, refused};

/// The most keys in a file, repeats included.
const MAX_FILE_KEYS: usize = 50_000_000;
/// The largest file.
const MAX_FILE_BYTES: u64 = 2 << 30;
/// The most rows of title and header that are recognised unasked.
const MAX_PREAMBLE: usize = 5;
const HEADINGS: &str = "key id name uuid guid path url value hex user object block file customer partition address ip email";

/// How a key is written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeyType {
    /// UTF-8 text; a generator keyed by an integer reads it as one.
    #[default]
    Text,
    /// A 64-bit integer, in decimal or after 0x.
    U64,
    /// Bytes, as pairs of hexadecimal digits.
    Hex,
}

/// How to read a keys file.
#[derive(Clone, Debug, Default)]
pub struct KeyFormat {
    /// How a key is written.
    pub key_type: KeyType,
    /// The CSV column of the keys: its heading, or its number from 1. `None` takes whole lines.
    pub column: Option<String>,
    /// How many lines come before the first key. `None` recognises a title and a header.
    pub skip_lines: Option<u64>,
}

/// The distinct keys of a file, in its order.
#[derive(Debug)]
pub struct KeysFile {
    /// The keys.
    pub keys: KeyList,
    /// What was left out, and why.
    pub notes: Vec<String>,
}

/// Reads a keys file.
pub fn read_keys(saved: impl Read, format: &KeyFormat) -> Result<KeysFile, InputError> {
    let mut text = table::open(saved, MAX_FILE_BYTES)?;
    let mut start = Vec::new();
    text.by_ref().take(2 * MAX_LINE as u64).read_to_end(&mut start)?;
    let likely = likely_delimiter(&start);
    let delimiter = format.column.as_ref().map(|_| likely.unwrap_or(b','));
    let mut rows = Rows::new(start.as_slice().chain(text), delimiter);
    let head = rows.take(HEAD_ROWS)?;

    let (column, header) = find_column(&head, format.column.as_deref())?;
    let mut notes = Vec::new();
    let skip_lines = format.skip_lines.or(header).unwrap_or_else(|| {
        let skipped = &head[..preamble(&head, column, format.key_type)];
        notes.extend(skipped.iter().map(|row| {
            let line = excerpt(&row.fields().join(" "));
            format!(
                "line {}, {line}, was taken for a heading; --skip-lines 0 keeps it as a key",
                row.line
            )
        }));
        skipped.last().map_or(0, |row| row.line)
    });
    if let (None, Some(likely)) = (delimiter, likely) {
        let likely = char::from(likely);
        notes.push(format!(
            "whole lines were read as keys, though they hold {likely:?}; --column picks one column"
        ));
    }

    let mut packed = Packed { bytes: Vec::new(), bounds: vec![0], empty: 0 };
    let mut add =
        |row: &Row| if row.line > skip_lines { packed.add(row, column, format) } else { Ok(()) };
    head.iter().try_for_each(&mut add)?;
    let mut row = Row::default();
    while rows.read(&mut row)? {
        add(&row)?;
    }
    if packed.len() == 0 {
        return Err(refused("there are no keys in it; put one key on each line"));
    }
    if packed.empty > 0 {
        notes.push(format!("{} rows with nothing in the key column were left out", packed.empty));
    }
    match packed.drop_repeats() {
        0 => {}
        1 => notes.push("1 repeated key was dropped: each key counts once".into()),
        repeats => {
            notes.push(format!("{repeats} repeated keys were dropped: each key counts once"))
        }
    }
    Ok(KeysFile { keys: packed.into_list(format.key_type), notes })
}

/// The index of the key column, and the line of the header if the column was found by its heading.
fn find_column(head: &[Row], wanted: Option<&str>) -> Result<(usize, Option<u64>), InputError> {
    let Some(wanted) = wanted.map(str::trim) else { return Ok((0, None)) };
    let widest = head.iter().map(Row::fields).rev().max_by_key(Vec::len).unwrap_or_default();
    let found = match wanted.parse::<usize>() {
        Ok(number) => (1..=widest.len()).contains(&number).then(|| (number - 1, None)),
        Err(_) => head.iter().find_map(|row| {
            let column = row
                .fields()
                .iter()
                .position(|field| field.to_lowercase() == wanted.to_lowercase())?;
            Some((column, Some(row.line)))
        }),
    };
    found.ok_or_else(|| {
        let columns: Vec<String> = widest.iter().take(12).map(|field| excerpt(field)).collect();
        let (wanted, columns) = (excerpt(wanted), columns.join(", "));
        refused(format!(
            "there is no column {wanted}; give a heading or a number from 1 (it starts {columns})"
        ))
    })
}

/// How many rows at the top are a title or a header: headings, or unlike every key below them.
fn preamble(head: &[Row], column: usize, key_type: KeyType) -> usize {
    let cells: Vec<&str> = head.iter().map(|row| unquoted(row.field(column))).collect();
    let body = &cells[MAX_PREAMBLE.min(cells.len() / 2)..];
    let has_digit = |cell: &str| cell.contains(|letter: char| letter.is_ascii_digit());
    let is_prose = |cell: &str| {
        cell.contains(char::is_whitespace) || cell.starts_with('#') || cell.starts_with("sep=")
    };
    let enough = body.len() >= MAX_PREAMBLE;
    let no_prose = enough && !body.iter().any(|cell| is_prose(cell));
    let all_digits = enough && body.iter().all(|cell| has_digit(cell));
    let is_preamble = |cell: &&&str| match key_type {
        KeyType::Text => {
            cell.is_empty()
                || is_heading(cell, HEADINGS)
                || no_prose && is_prose(cell)
                || all_digits && !has_digit(cell)
        }
        _ => {
            encode(cell, key_type, &mut Vec::new()).is_err()
                && (is_prose(cell) && !cell.starts_with(|letter: char| letter.is_ascii_digit())
                    || !has_digit(cell))
        }
    };
    cells
        .iter()
        .take(MAX_PREAMBLE.min(cells.len().saturating_sub(1)))
        .take_while(is_preamble)
        .count()
}

/// A spreadsheet may quote the cells of a single column.
fn unquoted(line: &str) -> &str {
    line.strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .filter(|inner| !inner.contains('"'))
        .unwrap_or(line)
}

/// Reads an integer key: decimal or 0x hexadecimal, a negative one as its two's complement.
pub(crate) fn parse_integer(text: &[u8]) -> Option<u64> {
    let text = str::from_utf8(text).ok()?;
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => u64::from_str_radix(digits, 16).ok(),
        None => text.parse().ok().or_else(|| text.parse().ok().map(i64::cast_unsigned)),
    }
}

/// Appends the bytes of a key, or says what it should look like.
fn encode(text: &str, key_type: KeyType, bytes: &mut Vec<u8>) -> Result<(), &'static str> {
    match key_type {
        KeyType::Text => bytes.extend_from_slice(text.as_bytes()),
        KeyType::U64 => {
            let expected = "a 64-bit integer; write plain digits, or use --key-type text";
            bytes.extend(parse_integer(text.as_bytes()).ok_or(expected)?.to_le_bytes());
        }
        KeyType::Hex => {
            let expected = "pairs of hexadecimal digits; correct it, or use --key-type text";
            let digits =
                text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")).unwrap_or(text);
            let mut digits = digits
                .chars()
                .filter(|letter| !" :-".contains(*letter))
                .map(|letter| letter.to_digit(16));
            while let Some(high) = digits.next() {
                let (high, low) = high.zip(digits.next().flatten()).ok_or(expected)?;
                bytes.push((high << 4 | low) as u8);
            }
        }
    }
    Ok(())
}

/// Keys end to end.
struct Packed {
    bytes: Vec<u8>,
    bounds: Vec<usize>,
    empty: u64,
}

impl Packed {
    fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    fn key(&self, index: usize) -> &[u8] {
        &self.bytes[self.bounds[index]..self.bounds[index + 1]]
    }

    fn add(&mut self, row: &Row, column: usize, format: &KeyFormat) -> Result<(), InputError> {
        let text =
            if format.column.is_some() { row.field(column) } else { unquoted(row.field(column)) };
        if text.is_empty() {
            self.empty += 1;
            return Ok(());
        }
        if self.len() == MAX_FILE_KEYS {
            return Err(refused(format!(
                "more keys than the limit of {MAX_FILE_KEYS}; give a part of it"
            )));
        }
        if format.column.is_some() && text.contains('\n') {
            let advice = "a quoted key runs over several lines up to here; close its quote, or use --key-type hex";
            return Err(InputError::Line(row.line, advice.into()));
        }
        encode(text, format.key_type, &mut self.bytes).map_err(|expected| {
            InputError::Line(row.line, format!("{} is not {expected}", excerpt(text)))
        })?;
        self.bounds.push(self.bytes.len());
        Ok(())
    }

    /// Keeps the first of equal keys, and returns how many went. Sorting 8 bytes a key, half
    /// fingerprint and half index, takes a fraction of the memory of a hash set.
    fn drop_repeats(&mut self) -> usize {
        let tag = |index: usize| {
            let mut hasher = DefaultHasher::new();
            hasher.write(self.key(index));
            hasher.finish() << 32 | index as u64
        };
        let mut tags: Vec<u64> = (0..self.len()).into_par_iter().map(tag).collect();
        tags.par_sort_unstable();
        let mut repeated = vec![false; self.len()];
        let mut distinct: Vec<usize> = Vec::new();
        for alike in tags.chunk_by(|a, b| a >> 32 == b >> 32).filter(|alike| alike.len() > 1) {
            distinct.clear();
            for index in alike.iter().map(|&tag| tag as u32 as usize) {
                repeated[index] =
                    distinct.iter().any(|&earlier| self.key(earlier) == self.key(index));
                if !repeated[index] {
                    distinct.push(index);
                }
            }
        }
        let (mut kept, mut start) = (0, 0);
        for (index, &repeat) in repeated.iter().enumerate() {
            let key = start..self.bounds[index + 1];
            start = key.end;
            if !repeat {
                self.bytes.copy_within(key.clone(), self.bounds[kept]);
                self.bounds[kept + 1] = self.bounds[kept] + key.len();
                kept += 1;
            }
        }
        self.bytes.truncate(self.bounds[kept]);
        self.bounds.truncate(kept + 1);
        repeated.len() - kept
    }

    fn into_list(self, key_type: KeyType) -> KeyList {
        match key_type {
            KeyType::U64 => KeyList::Integers(
                self.bytes.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect(),
            ),
            KeyType::Text | KeyType::Hex => {
                KeyList::Bytes { bytes: self.bytes, bounds: self.bounds }
            }
        }
    }
}
