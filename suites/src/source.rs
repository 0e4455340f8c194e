//! Where the tests take their bits from.

use std::io::{self, Read};

type Fill<'a> = dyn FnMut(&mut [u8]) -> io::Result<usize> + Send + 'a;

/// Packed bits, the first being the most significant of the first byte.
pub struct BitSource<'a>(Box<Fill<'a>>);

impl<'a> BitSource<'a> {
    /// `fill` fills a buffer, or as much of it as the bits last for, and returns their number.
    pub fn new(fill: impl FnMut(&mut [u8]) -> io::Result<usize> + Send + 'a) -> Self {
        BitSource(Box::new(fill))
    }

    /// The bits of whole bytes.
    pub fn bytes(mut reader: impl Read + Send + 'a) -> Self {
        BitSource::new(move |mut buffer| {
            Ok(8 * io::copy(&mut reader.by_ref().take(buffer.len() as u64), &mut buffer)? as usize)
        })
    }

    pub(crate) fn fill(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (self.0)(buffer)
    }
}
