//! Each key's devices, as CSV that streams.

use std::fmt::Write as _;
use std::io::{self, Write};

use prngbench_inputs::key_sets::Key;

use crate::csv_text;

/// Writes `key,device` rows, the header before the first.
pub struct AssignmentWriter {
    hex: bool,
    started: bool,
}

impl AssignmentWriter {
    /// With `hex`, keys of bytes are written as hexadecimal digits.
    pub fn new(hex: bool) -> Self {
        AssignmentWriter { hex, started: false }
    }

    /// Writes one copy of a key. An unplaced copy has an empty device.
    pub fn row(
        &mut self,
        out: &mut impl Write,
        key: Key<'_>,
        device: Option<&str>,
    ) -> io::Result<()> {
        if !std::mem::replace(&mut self.started, true) {
            out.write_all(b"key,device\n")?;
        }
        let key = match key {
            Key::Integer(value) => value.to_string(),
            Key::Bytes(bytes) if self.hex => {
                bytes.iter().fold(String::new(), |mut digits, byte| {
                    write!(digits, "{byte:02x}").expect("a string takes any text");
                    digits
                })
            }
            Key::Bytes(bytes) => field(&String::from_utf8_lossy(bytes)),
        };
        writeln!(out, "{key},{}", field(device.unwrap_or_default()))
    }
}

fn field(text: &str) -> String {
    let text = csv_text(text);
    if text.contains([',', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}
