//! A hash of keys that are first rewritten, as a production system rewrites them.

use crate::{Cursor, Draw, Error, Generator, Info, Key, KeyList, Keys};

/// Appends the bytes that are hashed for a key.
pub type Encoding = fn(Key<'_>, &mut Vec<u8>);

/// `hash`, under a new name, of each key as `encoding` writes it.
pub fn encoded(name: &str, encoding: Encoding, hash: Box<dyn Generator>) -> Box<dyn Generator> {
    let info = Info { name: name.to_owned(), seed_bits: 0, ..hash.info().clone() };
    Box::new(Encoded { info, encoding, hash })
}

struct Encoded {
    info: Info,
    encoding: Encoding,
    hash: Box<dyn Generator>,
}

impl Encoded {
    fn encode(&self, keys: Keys<'_>) -> KeyList {
        let (mut bytes, mut bounds) = (Vec::new(), vec![0]);
        bounds.extend(keys.iter().map(|key| {
            (self.encoding)(key, &mut bytes);
            bytes.len()
        }));
        KeyList::Bytes { bytes, bounds }
    }
}

impl Generator for Encoded {
    fn info(&self) -> &Info {
        &self.info
    }

    fn cursor(&self, draw: Draw) -> Option<Box<dyn Cursor + '_>> {
        let hash = self.hash.cursor(draw)?;
        Some(Box::new(EncodedCursor { encoding: self.encoding, bytes: Vec::new(), hash }))
    }

    fn fill(&self, keys: Keys<'_>, draw: Draw, depth: usize, out: &mut [u64]) -> Result<(), Error> {
        self.hash.fill(self.encode(keys).keys(), draw, depth, out)
    }

    fn fill_scores(
        &self,
        keys: Keys<'_>,
        draw: Draw,
        labels: &[&[u8]],
        out: &mut [u64],
    ) -> Result<(), Error> {
        self.hash.fill_scores(self.encode(keys).keys(), draw, labels, out)
    }
}

struct EncodedCursor<'a> {
    encoding: Encoding,
    bytes: Vec<u8>,
    hash: Box<dyn Cursor + 'a>,
}

impl Cursor for EncodedCursor<'_> {
    fn seek(&mut self, key: Key<'_>) {
        self.bytes.clear();
        (self.encoding)(key, &mut self.bytes);
        self.hash.seek(Key::Bytes(&self.bytes));
    }

    fn number(&mut self, index: usize) -> u64 {
        self.hash.number(index)
    }

    fn score(&mut self, device: usize, label: &[u8]) -> u64 {
        self.hash.score(device, label)
    }
}
