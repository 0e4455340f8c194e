//! From a saved file to numbered rows of trimmed fields.

use std::io::{self, BufRead, Read};

use super::{InputError, refused};

/// The longest line, in bytes.
pub(super) const MAX_LINE: usize = 65_536;

/// How many rows are looked at to find the delimiter and the header.
pub(super) const HEAD_ROWS: usize = 200;

/// The delimiters of columns, the least likely to be part of a value first.
pub(super) const DELIMITERS: [u8; 4] = *b"\t;|,";

/// The delimiter that most of the first lines hold.
pub(super) fn likely_delimiter(start: &[u8]) -> Option<u8> {
    let lines = start.split(|&byte| byte == b'\n').map(<[u8]>::trim_ascii);
    let lines: Vec<&[u8]> = lines.filter(|line| !line.is_empty()).take(HEAD_ROWS).collect();
    DELIMITERS.into_iter().find(|delimiter| {
        2 * lines.iter().filter(|line| line.contains(delimiter)).count() > lines.len()
    })
}

/// Decoded text whose lines all end in one line feed, refused as soon as it passes a limit.
pub(super) struct Lines<R> {
    text: R,
    bytes_left: u64,
    max_bytes: u64,
    line: u64,
    line_length: usize,
    after_carriage_return: bool,
}

/// Opens a saved file of at most `max_bytes`.
pub(super) fn open<'a>(
    saved: impl Read + 'a,
    max_bytes: u64,
) -> Result<Lines<impl BufRead + 'a>, InputError> {
    let text = crate::text::decoded(saved)?;
    Ok(Lines {
        text,
        bytes_left: max_bytes,
        max_bytes,
        line: 1,
        line_length: 0,
        after_carriage_return: false,
    })
}

impl<R: BufRead> Lines<R> {
    /// Checks `chunk` and rewrites its line ends in place. Returns its new length.
    fn tidy(&mut self, chunk: &mut [u8]) -> Result<usize, InputError> {
        let mut kept = 0;
        for at in 0..chunk.len() {
            let mut byte = chunk[at];
            let after_carriage_return =
                std::mem::replace(&mut self.after_carriage_return, byte == b'\r');
            match byte {
                b'\n' if after_carriage_return => continue,
                b'\n' | b'\r' => (byte, self.line, self.line_length) = (b'\n', self.line + 1, 0),
                0 => {
                    let advice = "this is a binary file; save it as text or CSV";
                    return Err(InputError::Line(self.line, advice.into()));
                }
                _ if self.line_length == MAX_LINE => {
                    let advice = format!(
                        "longer than the limit of {MAX_LINE} bytes; put one entry on each line"
                    );
                    return Err(InputError::Line(self.line, advice));
                }
                _ => self.line_length += 1,
            }
            chunk[kept] = byte;
            kept += 1;
        }
        self.bytes_left = self.bytes_left.checked_sub(kept as u64).ok_or_else(|| {
            refused(format!(
                "larger than the limit of {} MiB; give a part of it",
                self.max_bytes >> 20
            ))
        })?;
        Ok(kept)
    }
}

impl<R: BufRead> Read for Lines<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.text.read(buffer)?;
            if length == 0 && self.line_length > 0 && !buffer.is_empty() {
                (buffer[0], self.line_length) = (b'\n', 0);
                return Ok(1);
            }
            let kept = self.tidy(&mut buffer[..length]).map_err(io::Error::other)?;
            if kept > 0 || length == 0 {
                return Ok(kept);
            }
        }
    }
}

/// A line that is not blank.
#[derive(Clone, Default)]
pub(super) struct Row {
    pub line: u64,
    record: csv::StringRecord,
}

impl Row {
    /// The trimmed field in `column`; empty where there is none.
    pub fn field(&self, column: usize) -> &str {
        self.record.get(column).unwrap_or_default().trim()
    }

    /// The trimmed fields, up to the last that is not empty.
    pub fn fields(&self) -> Vec<&str> {
        let mut fields: Vec<&str> = self.record.iter().map(str::trim).collect();
        fields.truncate(
            fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1),
        );
        fields
    }
}

/// The rows of text from [`open`].
pub(super) struct Rows<R>(csv::Reader<R>);

impl<R: Read> Rows<R> {
    /// Splits lines at `delimiter`, with CSV's quoting; without one, a line is one field as it stands.
    pub fn new(text: R, delimiter: Option<u8>) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder
            .has_headers(false)
            .flexible(true)
            .delimiter(delimiter.unwrap_or(0))
            .quoting(delimiter.is_some());
        Rows(builder.buffer_capacity(1 << 16).from_reader(text))
    }

    /// Reads the next row into `row`, reusing its memory. False at the end.
    pub fn read(&mut self, row: &mut Row) -> Result<bool, InputError> {
        loop {
            let more = self.0.read_record(&mut row.record);
            row.line = self.0.position().line().saturating_sub(1).max(1);
            if more.as_ref().is_err_and(|error| matches!(error.kind(), csv::ErrorKind::Utf8 { .. }))
            {
                let advice = "this is not UTF-8; save the file as UTF-8";
                return Err(InputError::Line(row.line, advice.into()));
            }
            if !more? {
                return Ok(false);
            }
            // Old Windows programs end a file with Control-Z, and pasted text keeps its code fence.
            let is_blank = |field: &str| matches!(field, "" | "\x1a") || field.starts_with("```");
            if !row.record.iter().map(str::trim).all(is_blank) {
                return Ok(true);
            }
        }
    }

    /// The next rows, at most `count`.
    pub fn take(&mut self, count: usize) -> Result<Vec<Row>, InputError> {
        let (mut rows, mut row) = (Vec::new(), Row::default());
        while rows.len() < count && self.read(&mut row)? {
            rows.push(row.clone());
        }
        Ok(rows)
    }
}
