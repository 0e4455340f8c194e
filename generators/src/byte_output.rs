//! A generator's numbers as bytes, for stream testers and pictures.

use crate::{Draw, Error, Generator, Info, Keys, Kind};

/// Numbers drawn at a time: they stay in the cache, and are worth starting a plug-in's process for.
const CHUNK: usize = 1 << 15;

/// The draw that feeds the per-key stream. A width that is not whole bytes would leave stuck bits
/// in every key's bytes, so it is made up to a word.
fn per_key_draw(info: &Info) -> Draw {
    let own_bytes = info.kind != Kind::Seeded && info.range.width().is_multiple_of(8);
    if own_bytes { Draw::Native } else { Draw::Word }
}

/// The bytes that a key adds to the per-key stream: 8, or a narrow hash's or mixer's own bytes.
pub fn word_bytes(info: &Info) -> usize {
    info.range_of(per_key_draw(info)).width() as usize / 8
}

/// Fills `out` with the first word of each key from `first_key` up, little-endian.
///
/// # Panics
/// If the length of `out` is not a multiple of [`word_bytes`].
pub fn per_key_stream(
    generator: &dyn Generator,
    first_key: u64,
    out: &mut [u8],
) -> Result<(), Error> {
    let (draw, width) = (per_key_draw(generator.info()), word_bytes(generator.info()));
    assert!(out.len().is_multiple_of(width), "the stream must hold whole words of {width} bytes");
    let (mut keys, mut next_key) = (Vec::new(), first_key);
    write_words(out, width, |words| {
        keys.clear();
        keys.extend((0..words.len() as u64).map(|offset| next_key.wrapping_add(offset)));
        next_key = next_key.wrapping_add(words.len() as u64);
        generator.fill(Keys::Integers(&keys), draw, 1, words)
    })
}

/// Fills `out` with the words of one seed, little-endian.
pub fn sequence_stream(generator: &dyn Generator, seed: u64, out: &mut [u8]) -> Result<(), Error> {
    write_words(out, 8, generator.sequence(seed, Draw::Word))
}

fn write_words(
    out: &mut [u8],
    width: usize,
    mut next: impl FnMut(&mut [u64]) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut words = Vec::new();
    for chunk in out.chunks_mut(CHUNK * width) {
        words.resize(chunk.len().div_ceil(width), 0);
        next(&mut words)?;
        for (bytes, word) in chunk.chunks_mut(width).zip(&words) {
            // A copy of constant length is one store; any other is a call.
            match bytes.len() {
                8 => bytes.copy_from_slice(&word.to_le_bytes()),
                4 => bytes.copy_from_slice(&word.to_le_bytes()[..4]),
                _ => bytes.iter_mut().zip(word.to_le_bytes()).for_each(|(to, from)| *to = from),
            }
        }
    }
    Ok(())
}
