//! How bits are written down.

use std::fmt;

use serde::Serialize;

use crate::InputError;

/// A way of writing bits down.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Form {
    /// Bytes.
    Raw,
    /// The characters 0 and 1.
    Bits,
    /// Hexadecimal digits.
    Hex,
    /// Whole decimal numbers of a given width.
    Decimal,
    /// Numbers from 0 up to 1, of which a given number of leading binary places are taken.
    Fractions,
    /// Numbers under dieharder's header.
    Dieharder,
}

/// How to read an input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
pub struct Layout {
    /// The form, or `None` to recognise it.
    pub form: Option<Form>,
    /// Bits in each word, from 1 to 64.
    pub width: Option<u32>,
    /// Bytes in each raw word, if more than hold `width` bits.
    pub word_bytes: Option<u32>,
    /// Takes the bits of each byte from the least significant.
    pub lsb_first: bool,
    /// Reverses the bytes of each word.
    pub little_endian: bool,
}

impl Layout {
    pub(super) fn check(&self) -> Result<(), InputError> {
        let problem = match (self.form, self.width) {
            (_, Some(0 | 65..)) => "--width must be from 1 to 64",
            (form, width)
                if self.word_bytes.is_some_and(|bytes| {
                    form != Some(Form::Raw)
                        || bytes > 8
                        || width.is_none_or(|width| width > 8 * bytes)
                }) =>
            {
                "--word-bytes is for raw input, and needs a --width that fits in 1 to 8 bytes"
            }
            (Some(Form::Fractions), Some(54..)) => {
                "a fraction is read to 53 binary places; give a --width of at most 53"
            }
            (Some(Form::Decimal), None) => {
                "decimal numbers do not show their leading zeros; give their size, such as --width 32"
            }
            (Some(Form::Fractions), None) => {
                "say how many bits to take from each fraction, such as --width 16"
            }
            (_, None) if self.little_endian => {
                "--byte-order little needs the size of a word, such as --width 32"
            }
            (form, Some(width))
                if self.little_endian && width % 8 != 0 && form != Some(Form::Raw) =>
            {
                "--byte-order little needs a --width of whole bytes"
            }
            _ => return Ok(()),
        };
        Err(InputError::File(problem.to_owned()))
    }
}

impl fmt::Display for Form {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Form::Raw => "raw bytes",
            Form::Bits => "text bits",
            Form::Hex => "hex text",
            Form::Decimal => "decimal numbers",
            Form::Fractions => "fractions",
            Form::Dieharder => "dieharder text",
        })
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.form.unwrap_or(Form::Raw).fmt(out)?;
        if let Some(width) = self.width {
            let order = if self.little_endian { "little" } else { "big" };
            match self.word_bytes {
                Some(bytes) => {
                    write!(out, ", the low {width} bits of {bytes}-byte {order}-endian words")?
                }
                None => write!(out, ", {width}-bit {order}-endian words")?,
            }
        }
        match (self.lsb_first, self.form) {
            (true, _) => out.write_str(", least significant bit first"),
            (false, Some(Form::Bits)) => Ok(()),
            (false, _) => out.write_str(", most significant bit first"),
        }
    }
}
