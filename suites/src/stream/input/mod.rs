//! One reader for every form in which people keep random bits.

mod detect;
mod pack;
mod parse;

use std::fmt;
use std::io::{self, BufRead, Cursor, Read};

use serde::Serialize;

use super::Error;
use pack::Packer;
use parse::Parser;
use prngbench_inputs::decoded;

/// How much of the start decides the form.
const SAMPLE_BYTES: usize = 1 << 16;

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
    fn check(&self) -> Result<(), Error> {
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
        Err(Error::Options(problem.to_owned()))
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

/// Reads any form as packed bits, the first bit being the most significant of the first byte.
pub struct BitReader<'a> {
    layout: Layout,
    looks_like: Option<Form>,
    source: Source<'a>,
}

enum Source<'a> {
    /// Bytes that need no more than their bits reversed.
    Bytes(Box<dyn Read + Send + 'a>),
    /// Binary words.
    Words(Box<dyn Read + Send + 'a>, Packer),
    Text(Box<dyn BufRead + Send + 'a>, Box<Parser>),
}

impl<'a> BitReader<'a> {
    /// Reads bytes as they are.
    pub fn raw(reader: impl Read + Send + 'a) -> Self {
        let layout = Layout { form: Some(Form::Raw), ..Layout::default() };
        BitReader { layout, looks_like: None, source: Source::Bytes(Box::new(reader)) }
    }

    /// Reads the start of `reader` to settle what `layout` leaves open.
    pub fn open(mut reader: impl Read + Send + 'a, mut layout: Layout) -> Result<Self, Error> {
        let mut sample = Vec::new();
        reader.by_ref().take(SAMPLE_BYTES as u64).read_to_end(&mut sample)?;
        let mut text = Vec::new();
        decoded(sample.as_slice())?.read_to_end(&mut text)?;
        let text = detect::with_plain_spaces(&text);
        let recognised = detect::form(&text, layout.width.is_some());
        let looks_like = recognised.as_ref().ok().copied().filter(|&form| form != Form::Raw);
        let form = layout.form.map_or(recognised, Ok)?;
        layout.form = Some(form);

        let header = (form == Form::Dieharder).then(|| detect::Header::read(&text)).transpose()?;
        layout.width = layout.width.or(header.and_then(|header| header.width));
        if form == Form::Dieharder && layout.width.is_none() {
            return Err(Error::Ambiguous(
                "the header has no numbit line; add one, or give --width",
            ));
        }
        layout.check()?;
        match (form, layout.width) {
            (Form::Decimal, _) => detect::check_ungrouped(&text)?,
            (Form::Bits, None) => detect::check_leading_zeros(&text)?,
            _ => {}
        }

        let reader = Cursor::new(sample).chain(reader);
        let source = match (form, layout.width) {
            (Form::Raw, None) => Source::Bytes(Box::new(reader)),
            (Form::Raw, Some(_)) => Source::Words(Box::new(reader), Packer::new(layout)),
            _ => Source::Text(Box::new(decoded(reader)?), Box::new(Parser::new(layout, header))),
        };
        Ok(BitReader { layout, looks_like, source })
    }

    /// How the input is being read.
    pub fn layout(&self) -> Layout {
        self.layout
    }

    /// The text form that the start of the input resembles, however it is being read.
    pub fn looks_like(&self) -> Option<Form> {
        self.looks_like
    }

    /// Fills `buffer`, or as much of it as the input lasts for, and returns the number of *bits*.
    pub fn fill(&mut self, buffer: &mut [u8]) -> Result<usize, Error> {
        match &mut self.source {
            Source::Bytes(reader) => {
                let bytes = read_fully(reader, buffer)?;
                if self.layout.lsb_first {
                    buffer[..bytes].iter_mut().for_each(|byte| *byte = byte.reverse_bits());
                }
                Ok(8 * bytes)
            }
            Source::Words(reader, packer) => {
                // Whole words of any size from 1 to 8 bytes.
                let mut block = [0; 840 * 16];
                while packer.wants_more(buffer.len()) {
                    let bytes = read_fully(reader, &mut block)?;
                    packer.push_binary(&block[..bytes])?;
                    if bytes < block.len() {
                        packer.finish();
                    }
                }
                Ok(packer.drain_into(buffer))
            }
            Source::Text(reader, parser) => {
                while parser.packer.wants_more(buffer.len()) {
                    let text = reader.fill_buf()?;
                    let bytes = text.len();
                    if bytes == 0 {
                        parser.finish()?
                    } else {
                        parser.feed(text)?
                    }
                    reader.consume(bytes);
                }
                Ok(parser.packer.drain_into(buffer))
            }
        }
    }
}

fn read_fully(reader: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut filled = 0;
    while filled < buffer.len() {
        match reader.read(&mut buffer[filled..]) {
            Ok(0) => break,
            Ok(bytes) => filled += bytes,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(filled)
}
