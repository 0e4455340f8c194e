//! Keys, alone and in batches.

use std::ops::Range;

/// What is being placed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key<'a> {
    /// A seed for a PRNG; 8 little-endian bytes for a hash.
    Integer(u64),
    /// Exactly these bytes.
    Bytes(&'a [u8]),
}

impl Key<'_> {
    /// The key of a cursor that takes only integers.
    #[inline]
    pub(crate) fn integer(self) -> u64 {
        match self {
            Key::Integer(key) => key,
            Key::Bytes(_) => panic!("only a hash may be given bytes"),
        }
    }

    /// Appends the bytes that a hash sees.
    #[inline]
    pub fn append_to(self, message: &mut Vec<u8>) {
        match self {
            Key::Integer(key) => message.extend_from_slice(&key.to_le_bytes()),
            Key::Bytes(bytes) => message.extend_from_slice(bytes),
        }
    }
}

/// A borrowed batch of keys, all of one type.
#[derive(Clone, Copy, Debug)]
pub enum Keys<'a> {
    /// Integer keys.
    Integers(&'a [u64]),
    /// Key `k` is `bytes[bounds[k]..bounds[k + 1]]`.
    Bytes {
        /// The keys, end to end.
        bytes: &'a [u8],
        /// One more bound than there are keys.
        bounds: &'a [usize],
    },
}

impl<'a> Keys<'a> {
    /// How many keys there are.
    pub fn len(&self) -> usize {
        match self {
            Keys::Integers(keys) => keys.len(),
            Keys::Bytes { bounds, .. } => bounds.len() - 1,
        }
    }

    /// Whether there is no key.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The key at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> Key<'a> {
        match *self {
            Keys::Integers(keys) => Key::Integer(keys[index]),
            Keys::Bytes { bytes, bounds } => Key::Bytes(&bytes[bounds[index]..bounds[index + 1]]),
        }
    }

    /// The keys at these positions.
    pub fn slice(&self, range: Range<usize>) -> Keys<'a> {
        match *self {
            Keys::Integers(keys) => Keys::Integers(&keys[range]),
            Keys::Bytes { bytes, bounds } => {
                Keys::Bytes { bytes, bounds: &bounds[range.start..=range.end] }
            }
        }
    }

    /// Each key in order.
    pub fn iter(self) -> impl ExactSizeIterator<Item = Key<'a>> {
        (0..self.len()).map(move |index| self.get(index))
    }

    /// A copy of the keys at `positions`.
    pub fn select(&self, positions: impl IntoIterator<Item = usize>) -> KeyList {
        let positions = positions.into_iter();
        match *self {
            Keys::Integers(keys) => KeyList::Integers(positions.map(|at| keys[at]).collect()),
            Keys::Bytes { bytes, bounds } => {
                KeyList::from_bytes(positions.map(|at| &bytes[bounds[at]..bounds[at + 1]]))
            }
        }
    }
}

/// Keys that are lent a stretch at a time, so that they need not all be in memory.
pub trait KeySource: Sync {
    /// How many keys there are.
    fn count(&self) -> u64;

    /// The keys at these positions. If they have to be made, they are made in `spare`.
    fn lend<'a>(&'a self, positions: Range<u64>, spare: &'a mut KeyList) -> Keys<'a>;
}

impl KeySource for Keys<'_> {
    fn count(&self) -> u64 {
        self.len() as u64
    }

    fn lend<'a>(&'a self, positions: Range<u64>, _: &'a mut KeyList) -> Keys<'a> {
        self.slice(positions.start as usize..positions.end as usize)
    }
}

/// The integer keys from 0 up to this count.
pub struct Consecutive(pub u64);

impl KeySource for Consecutive {
    fn count(&self) -> u64 {
        self.0
    }

    fn lend<'a>(&'a self, positions: Range<u64>, spare: &'a mut KeyList) -> Keys<'a> {
        *spare = KeyList::Integers(positions.collect());
        spare.keys()
    }
}

/// The owner of a batch of [`Keys`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum KeyList {
    /// Integer keys.
    Integers(Vec<u64>),
    /// Keys of bytes, laid out as in [`Keys::Bytes`].
    Bytes {
        /// The keys, end to end.
        bytes: Vec<u8>,
        /// One more bound than there are keys.
        bounds: Vec<usize>,
    },
}

impl Default for KeyList {
    fn default() -> Self {
        KeyList::Integers(Vec::new())
    }
}

impl KeyList {
    /// Packs keys of bytes end to end.
    pub fn from_bytes(keys: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Self {
        let (mut bytes, mut bounds) = (Vec::new(), vec![0]);
        for key in keys {
            bytes.extend_from_slice(key.as_ref());
            bounds.push(bytes.len());
        }
        KeyList::Bytes { bytes, bounds }
    }

    /// Borrows the keys.
    pub fn keys(&self) -> Keys<'_> {
        match self {
            KeyList::Integers(keys) => Keys::Integers(keys),
            KeyList::Bytes { bytes, bounds } => Keys::Bytes { bytes, bounds },
        }
    }
}
