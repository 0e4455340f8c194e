//! One reader for every form in which people keep random bits.

mod detect;
mod layout;
mod pack;
mod parse;

use std::io::{self, BufRead, Cursor, Read};

use crate::{InputError, decoded, refused};
pub use layout::{Form, Layout};
use pack::Packer;
use parse::Parser;

/// How much of the start decides the form.
const SAMPLE_BYTES: usize = 1 << 16;

/// Reads any form as packed bits, the first bit being the most significant of the first byte.
pub struct BitReader<'a> {
    /// How the input is being read.
    pub layout: Layout,
    /// The text form that the start of the input resembles, however it is being read.
    pub looks_like: Option<Form>,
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
    /// Reads the start of `reader` to settle what `layout` leaves open.
    pub fn open(mut reader: impl Read + Send + 'a, mut layout: Layout) -> Result<Self, InputError> {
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
            return Err(refused("the header has no numbit line; add one, or give --width"));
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

    /// Fills `buffer`, or as much of it as the input lasts for, and returns the number of *bits*.
    pub fn fill(&mut self, buffer: &mut [u8]) -> Result<usize, InputError> {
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
                    packer.finished = bytes < block.len();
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
