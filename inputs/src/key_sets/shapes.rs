//! The built-in shapes of key. Key *i* of a shape is a function of *i*, so any stretch can be made alone.

use std::ops::Range;

use prngbench_generators::KeyList;

use super::integers::{EPOCH, grid, shuffled, sparse_from, width};
use super::{binary, text};

/// The most keys of any shape.
pub const MAX_KEYS: u64 = 1 << 30;

/// A built-in family of distinct keys.
#[derive(Debug)]
pub struct Shape {
    /// Its name on the command line.
    pub name: &'static str,
    /// What its keys look like.
    pub summary: &'static str,
    /// How a plan uses it.
    pub role: Role,
    /// Whether tests use such keys more than people do.
    pub contrived: bool,
    /// A plan takes this many times fewer of its keys, because they are long.
    pub thinning: u64,
    /// How many distinct keys it has. For integers, how many fit a narrow seed.
    capacity: u64,
    maker: Maker,
}

/// How a plan uses a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The commonest keys, which get the most work and every strategy.
    Main,
    /// More text that any system may be given.
    Everyday,
    /// Keys of particular lengths and binary layouts.
    Special,
    /// Main shapes taken together, for a flaw that is too faint in each.
    Pool,
}

/// How a shape makes the key with a given index.
#[derive(Debug)]
enum Maker {
    /// The index itself.
    Counter,
    /// [`sparse_from`].
    Sparse,
    /// `key(index, narrow)`.
    Integer(fn(u64, bool) -> u64),
    Bytes(Append),
    /// A key from each of these shapes in turn. No two of them have a key in common.
    Pool(&'static [usize]),
}

/// Appends the key with an index to a list.
type Append = fn(u64, &mut Vec<u8>);

const fn main_shape(name: &'static str, summary: &'static str, maker: Maker) -> Shape {
    Shape {
        name,
        summary,
        role: Role::Main,
        contrived: false,
        thinning: 1,
        capacity: MAX_KEYS,
        maker,
    }
}

const fn integer(
    name: &'static str,
    summary: &'static str,
    capacity: u64,
    key: fn(u64, bool) -> u64,
) -> Shape {
    Shape { capacity, ..main_shape(name, summary, Maker::Integer(key)) }
}

const fn bytes(role: Role, name: &'static str, summary: &'static str, key: Append) -> Shape {
    Shape { role, ..main_shape(name, summary, Maker::Bytes(key)) }
}

const fn special(name: &'static str, summary: &'static str, key: Append) -> Shape {
    bytes(Role::Special, name, summary, key)
}

const fn lengths(name: &'static str, summary: &'static str, key: Append) -> Shape {
    Shape { thinning: 8, capacity: binary::ANY_LENGTH_KEYS, ..special(name, summary, key) }
}

const fn pool(name: &'static str, summary: &'static str, parts: &'static [usize]) -> Shape {
    Shape { role: Role::Pool, ..main_shape(name, summary, Maker::Pool(parts)) }
}

/// Every built-in shape.
pub static SHAPES: [Shape; 41] = [
    main_shape("consecutive", "0, 1, 2, ...", Maker::Counter),
    integer("offset", "1000000000, 1000000001, ...", MAX_KEYS, |i, _| 1_000_000_000 + i),
    integer("strided", "0, 4096, 8192, ...: byte offsets of blocks", 1 << 19, |i, _| i * 4096),
    integer(
        "packed",
        "an object in the high half, one of its 256 blocks in the low half",
        1 << 23,
        |i, narrow| ((i / 256) << if narrow { 16 } else { 32 }) | (i % 256),
    ),
    integer(
        "timestamps",
        "nanoseconds, a millisecond apart; for a narrow seed, seconds a minute apart",
        7_000_000,
        |i, narrow| {
            if narrow { EPOCH + i * 60 } else { EPOCH * 1_000_000_000 + i * 1_000_000 }
        },
    ),
    Shape {
        contrived: true,
        ..main_shape("sparse", "the integers with the fewest bits set", Maker::Sparse)
    },
    integer("random", "distinct integers in no order", MAX_KEYS, |i, narrow| {
        shuffled(i, width(narrow))
    }),
    bytes(Role::Main, "decimal", "\"0\", \"1\", \"2\", ...", text::decimal),
    bytes(Role::Main, "prefixed", "\"user:0\", \"user:1\", ...", text::prefixed),
    bytes(Role::Main, "paths", "long paths with a shared prefix", text::path),
    bytes(Role::Main, "uuids", "time-ordered UUIDs (version 7), four to a millisecond", text::uuid),
    bytes(Role::Main, "ipv4", "\"10.0.0.0\", \"10.0.0.1\", ...", text::ipv4),
    bytes(Role::Everyday, "emails", "\"sales.oslo0@example.com\", ...", text::email),
    bytes(Role::Everyday, "urls", "a shop's pages, of about 90 bytes", text::url),
    bytes(Role::Everyday, "dates", "\"2024-01-01T00:00:00Z\", a second apart", text::date),
    bytes(
        Role::Everyday,
        "utf8",
        "short words in eight scripts, some with digits after them",
        text::word,
    ),
    bytes(Role::Everyday, "text-pairs", "\"0:0\", \"1:0\", \"0:1\", ...: a grid", text::pair),
    special("utf16", "\"user:0\", \"user:1\", ... in UTF-16", text::utf16),
    special("u32", "0, 1, 2, ... in 4 bytes, little-endian", |i, key| {
        key.extend((i as u32).to_le_bytes())
    }),
    special("u32-be", "0, 1, 2, ... in 4 bytes, big-endian", |i, key| {
        key.extend((i as u32).to_be_bytes())
    }),
    special("u64-be", "0, 1, 2, ... in 8 bytes, big-endian", |i, key| key.extend(i.to_be_bytes())),
    Shape {
        capacity: 1 << 24,
        ..special("f32", "0.0, 1.0, 2.0, ... in 4 bytes", |i, key| {
            key.extend((i as f32).to_le_bytes())
        })
    },
    special("f64", "0.0, 0.25, 0.5, ... in 8 bytes", |i, key| {
        key.extend((i as f64 / 4.0).to_le_bytes())
    }),
    special("binary-uuids", "time-ordered UUIDs in 16 bytes", |i, key| {
        key.extend(text::time_ordered_id(i))
    }),
    special("u128-be", "0, 1, 2, ... in 16 bytes, big-endian", |i, key| {
        key.extend(u128::from(i).to_be_bytes())
    }),
    special("equal-pairs", "two equal 64-bit columns", |i, key| binary::columns([i; 2], key)),
    special("swapped-pairs", "two 64-bit columns, in both orders", binary::swapped::<2>),
    special("grid-pairs", "two 64-bit columns, on a grid", |i, key| {
        binary::columns(grid::<2>(i), key)
    }),
    special("equal-triples", "three equal 64-bit columns", |i, key| binary::columns([i; 3], key)),
    special("swapped-triples", "three 64-bit columns, in three orders", binary::swapped::<3>),
    special("grid-triples", "three 32-bit columns, on a grid", binary::narrow_grid::<3>),
    Shape {
        thinning: 4,
        ..special("equal-halves", "two equal columns of 4 to 64 bytes", binary::equal_halves)
    },
    Shape {
        thinning: 4,
        ..special(
            "swapped-halves",
            "two columns of 4 to 64 bytes, in both orders",
            binary::swapped_halves,
        )
    },
    Shape {
        thinning: 4,
        ..special("zero-padded", "a 4-byte id and 0 to 15 zero bytes", binary::zero_padded)
    },
    lengths(
        "varied-start",
        "every length from 1 to 320 bytes, varying at the start",
        binary::any_length::<0>,
    ),
    lengths("varied-middle", "the same, varying in the middle", binary::any_length::<1>),
    lengths("varied-end", "the same, varying at the end", binary::any_length::<2>),
    Shape {
        capacity: binary::ONE_BYTE_KEYS,
        ..lengths(
            "varied-anywhere",
            "the same, with any one byte changed",
            binary::one_byte_changed,
        )
    },
    Shape {
        thinning: 64,
        ..special("long", "384 to 4,096 bytes, varying at the start, middle or end", binary::long)
    },
    pool("pooled-integers", "consecutive, offset and timestamps together", &[0, 1, 4]),
    pool("pooled-text", "decimal, prefixed, paths, uuids and ipv4 together", &[7, 8, 9, 10, 11]),
];

impl Shape {
    /// Whether its keys are text or other bytes, which only a hash can take.
    pub fn is_text(&self) -> bool {
        match self.maker {
            Maker::Counter | Maker::Sparse | Maker::Integer(_) => false,
            Maker::Bytes(_) => true,
            Maker::Pool(parts) => SHAPES[parts[0]].is_text(),
        }
    }

    /// The shapes of a pool; none for any other.
    pub fn parts(&self) -> impl ExactSizeIterator<Item = &'static Shape> {
        let parts = if let Maker::Pool(parts) = self.maker { parts } else { &[] };
        parts.iter().map(|&part| &SHAPES[part])
    }

    /// How many distinct keys it has, or has for a narrow seed.
    pub fn capacity(&self, narrow: bool) -> u64 {
        let of_parts = self.parts().map(|part| part.capacity(narrow) * self.parts().len() as u64);
        match self.maker {
            Maker::Counter | Maker::Sparse | Maker::Integer(_) if !narrow => MAX_KEYS,
            _ => of_parts.fold(self.capacity, u64::min),
        }
    }

    /// How many of its keys a plan takes where it takes `count` of an ordinary shape.
    pub fn scaled(&self, count: u64) -> u64 {
        let count = count.saturating_mul(self.parts().len().max(1) as u64).div_ceil(self.thinning);
        count.min(self.capacity(false))
    }

    /// Makes the keys at these positions in `list`, whose memory is used again.
    pub(super) fn make(&self, positions: Range<u64>, narrow: bool, list: &mut KeyList) {
        match (list, self.is_text()) {
            (KeyList::Integers(keys), false) => {
                keys.clear();
                match self.maker {
                    Maker::Counter => keys.extend(positions),
                    Maker::Sparse => keys.extend(
                        sparse_from(positions.start, width(narrow)).take(positions.count()),
                    ),
                    _ => keys.extend(positions.map(|index| self.integer(index, narrow))),
                }
            }
            (KeyList::Bytes { bytes, bounds }, true) => {
                bytes.clear();
                bounds.truncate(1);
                bounds.extend(positions.map(|index| {
                    self.append(index, bytes);
                    bytes.len()
                }));
            }
            (list, true) => {
                *list = KeyList::Bytes { bytes: Vec::new(), bounds: vec![0] };
                self.make(positions, narrow, list);
            }
            (list, false) => *list = self.keys(positions, narrow),
        }
    }

    /// The keys at these positions.
    pub(super) fn keys(&self, positions: Range<u64>, narrow: bool) -> KeyList {
        let mut list = KeyList::default();
        self.make(positions, narrow, &mut list);
        list
    }

    /// The maker of key `index`, and the key's index there.
    #[inline]
    fn source(&self, index: u64) -> (&Maker, u64) {
        let Maker::Pool(parts) = self.maker else { return (&self.maker, index) };
        (&SHAPES[parts[index as usize % parts.len()]].maker, index / parts.len() as u64)
    }

    #[inline]
    fn integer(&self, index: u64, narrow: bool) -> u64 {
        match self.source(index) {
            (Maker::Counter, index) => index,
            (Maker::Integer(key), index) => key(index, narrow),
            _ => unreachable!("not integers"),
        }
    }

    #[inline]
    fn append(&self, index: u64, bytes: &mut Vec<u8>) {
        let (Maker::Bytes(key), index) = self.source(index) else { unreachable!("not bytes") };
        key(index, bytes);
    }
}

#[cfg(test)]
mod tests {
    use std::collections::{BTreeSet, HashSet};

    use prngbench_generators::Key;

    use super::*;

    fn bytes_of(key: Key<'_>) -> Vec<u8> {
        let mut bytes = Vec::new();
        key.append_to(&mut bytes);
        bytes
    }

    #[test]
    fn keys_are_distinct_and_narrow_ones_fit_31_bits_to_the_last() {
        for shape in &SHAPES {
            for narrow in [false, true].into_iter().filter(|&narrow| !(narrow && shape.is_text())) {
                let (end, count) =
                    (shape.capacity(narrow), if shape.thinning > 8 { 5000 } else { 110_000 });
                let lists = [shape.keys(0..count, narrow), shape.keys(end - 1000..end, narrow)];
                let mut seen = HashSet::new();
                for key in lists.iter().flat_map(|list| list.keys().iter()) {
                    assert!(seen.insert(bytes_of(key)), "{} repeats {key:?}", shape.name);
                    if let (Key::Integer(value), true) = (key, narrow) {
                        assert!(value < 1 << 31, "{} reaches {value}", shape.name);
                    }
                }
            }
        }
    }

    #[test]
    fn the_varied_shapes_have_every_length() {
        for shape in SHAPES.iter().filter(|shape| shape.name.starts_with("varied")) {
            let list = shape.keys(0..51_360, false);
            let lengths: BTreeSet<usize> =
                list.keys().iter().map(|key| bytes_of(key).len()).collect();
            assert_eq!(lengths, (1..=320).collect(), "{}", shape.name);
        }
    }

    #[test]
    fn a_pool_is_the_first_keys_of_the_shapes_that_it_names() {
        for pool in SHAPES.iter().filter(|shape| shape.role == Role::Pool) {
            let first = |shape: &Shape, count: usize| -> BTreeSet<Vec<u8>> {
                shape.keys(0..count as u64, false).keys().iter().map(bytes_of).collect()
            };
            assert!(pool.parts().all(|part| pool.summary.contains(part.name)));
            let parts = pool.parts().flat_map(|part| first(part, 10)).collect();
            assert_eq!(first(pool, 10 * pool.parts().len()), parts);
        }
    }
}
