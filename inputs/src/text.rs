//! Text as people save it, turned into UTF-8.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

/// How much of the start is searched for signs of UTF-16.
const SAMPLE_BYTES: u64 = 4096;

/// Strips a byte-order mark, and decodes UTF-16 with or without one. Other bytes pass untouched.
pub fn decoded<'a>(mut reader: impl Read + 'a) -> io::Result<impl BufRead + 'a> {
    let mut start = Vec::new();
    reader.by_ref().take(SAMPLE_BYTES).read_to_end(&mut start)?;
    let (encoding, mark) =
        Encoding::for_bom(&start).unwrap_or_else(|| (unmarked_encoding(&start), 0));
    let bytes = Cursor::new(start.split_off(mark)).chain(reader);
    let text = DecodeReaderBytesBuilder::new()
        .encoding(Some(encoding).filter(|&encoding| encoding != UTF_8))
        .bom_sniffing(false)
        .build(bytes);
    Ok(BufReader::with_capacity(1 << 16, text))
}

/// Text in a one-byte encoding has no zero bytes. UTF-16 has one beside each ASCII character, and
/// whatever its script, lines end in ASCII.
fn unmarked_encoding(start: &[u8]) -> &'static Encoding {
    let (units, odd_byte) = start.as_chunks::<2>();
    let reads_as_text = |unit_of: fn([u8; 2]) -> u16| {
        let count = |wanted: fn(u16) -> bool| units.iter().filter(|&&u| wanted(unit_of(u))).count();
        let breaks = count(|unit| matches!(unit, 0x0a | 0x0d));
        let controls = count(|unit| matches!(unit, 0..=0x08 | 0x0e..=0x19 | 0x1b..=0x1f));
        let swapped_breaks = count(|unit| matches!(unit, 0x0a00 | 0x0d00));
        let mostly_ascii = 2 * count(|unit| unit < 0x80) > units.len();
        let well_formed = char::decode_utf16(units.iter().map(|&unit| unit_of(unit)))
            .filter(Result::is_err)
            .count()
            <= 1; // The sample may end in the middle of a surrogate pair.
        controls == 0 && well_formed && (mostly_ascii || breaks > swapped_breaks)
    };
    if !odd_byte.is_empty() {
        UTF_8
    } else if reads_as_text(u16::from_le_bytes) {
        UTF_16LE
    } else if reads_as_text(u16::from_be_bytes) {
        UTF_16BE
    } else {
        UTF_8
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> Vec<u8> {
        let mut text = Vec::new();
        decoded(bytes).unwrap().read_to_end(&mut text).unwrap();
        text
    }

    #[test]
    fn every_unicode_form_gives_the_same_text() {
        for text in ["", "7", "a,b\r\nc,d\r\n", "ключ\n一二三四\n", &"🔑 key\n".repeat(3000)]
        {
            for mark in ["", "\u{feff}"] {
                let saved = format!("{mark}{text}");
                assert_eq!(read(saved.as_bytes()), text.as_bytes());
                for order in [u16::to_le_bytes, u16::to_be_bytes] {
                    let bytes: Vec<u8> = saved.encode_utf16().flat_map(order).collect();
                    assert_eq!(read(&bytes), text.as_bytes());
                }
            }
        }
    }

    #[test]
    fn other_bytes_pass_untouched() {
        for bytes in [&b"caf\xe9\nna\xefve\n"[..], b"\0\0\0\0", b"key\0one\nkey two\n"] {
            assert_eq!(read(bytes), bytes);
        }
    }
}
