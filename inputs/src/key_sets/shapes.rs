//! The built-in shapes of key. Key *i* of a shape is a function of *i*, so any stretch can be made alone.

use std::ops::Range;

use prngbench_generators::KeyList;

/// Narrow keys stay below 2^31: inside every 32-bit seed, and clear of the seeds that label ring points.
const NARROW_BITS: u32 = 31;

/// The most keys of any shape.
pub const MAX_KEYS: u64 = 1 << 30;

/// 14 November 2023, in seconds since 1970.
const EPOCH: u64 = 1_700_000_000;

/// A built-in family of distinct keys.
#[derive(Debug)]
pub struct Shape {
    /// Its name on the command line.
    pub name: &'static str,
    /// What its keys look like.
    pub summary: &'static str,
    form: Form,
}

#[derive(Debug)]
enum Form {
    /// `key(index, narrow)`, and how many distinct narrow keys there are.
    Integer {
        key: fn(u64, bool) -> u64,
        narrow_keys: u64,
    },
    Text(fn(u64) -> String),
}

const fn integer(
    name: &'static str,
    summary: &'static str,
    narrow_keys: u64,
    key: fn(u64, bool) -> u64,
) -> Shape {
    Shape { name, summary, form: Form::Integer { key, narrow_keys } }
}

const fn text(name: &'static str, summary: &'static str, key: fn(u64) -> String) -> Shape {
    Shape { name, summary, form: Form::Text(key) }
}

/// Every built-in shape.
pub static SHAPES: [Shape; 12] = [
    integer("consecutive", "0, 1, 2, ...", MAX_KEYS, |i, _| i),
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
    integer("sparse", "the integers with the fewest bits set", MAX_KEYS, |i, narrow| {
        sparse(i, width(narrow))
    }),
    integer("random", "distinct integers in no order", MAX_KEYS, |i, narrow| {
        shuffled(i, width(narrow))
    }),
    text("decimal", "\"0\", \"1\", \"2\", ...", |i| i.to_string()),
    text("prefixed", "\"user:0\", \"user:1\", ...", |i| format!("user:{i}")),
    text("paths", "long paths with a shared prefix", |i| {
        format!(
            "/srv/warehouse/events/region=eu-west/day={:04}/part-{:05}.parquet",
            i / 1000,
            i % 1000
        )
    }),
    text("uuids", "time-ordered UUIDs (version 7), four to a millisecond", time_ordered_uuid),
    text("ipv4", "\"10.0.0.0\", \"10.0.0.1\", ...", |i| {
        std::net::Ipv4Addr::from((10 << 24) + i as u32).to_string()
    }),
];

impl Shape {
    /// Whether its keys are text, which only a hash of bytes can take.
    pub fn is_text(&self) -> bool {
        matches!(self.form, Form::Text(_))
    }

    /// How many distinct keys it has.
    pub(super) fn capacity(&self, narrow: bool) -> u64 {
        match self.form {
            Form::Integer { narrow_keys, .. } if narrow => narrow_keys,
            _ => MAX_KEYS,
        }
    }

    /// The keys at these positions.
    pub(super) fn keys(&self, positions: Range<u64>, narrow: bool) -> KeyList {
        match self.form {
            Form::Integer { key, .. } => {
                KeyList::Integers(positions.map(|i| key(i, narrow)).collect())
            }
            Form::Text(key) => KeyList::from_bytes(positions.map(key)),
        }
    }
}

fn width(narrow: bool) -> u32 {
    if narrow { NARROW_BITS } else { 64 }
}

/// Pascal's triangle. The largest entry, C(64, 32), fits in 61 bits.
static CHOOSE: [[u64; 65]; 65] = {
    let mut table = [[0; 65]; 65];
    let mut n = 0;
    while n <= 64 {
        table[n][0] = 1;
        let mut k = 1;
        while k <= n {
            table[n][k] = table[n - 1][k - 1] + table[n - 1][k];
            k += 1;
        }
        n += 1;
    }
    table
};

/// The integer of `bits` bits at `rank`, in order of bits set and then of value.
fn sparse(mut rank: u64, bits: u32) -> u64 {
    let mut ones = 0;
    while rank >= CHOOSE[bits as usize][ones] {
        rank -= CHOOSE[bits as usize][ones];
        ones += 1;
    }
    let mut key = 0;
    for bit in (0..bits as usize).rev() {
        if ones > 0 && rank >= CHOOSE[bit][ones] {
            rank -= CHOOSE[bit][ones];
            ones -= 1;
            key |= 1 << bit;
        }
    }
    key
}

/// A permutation of the integers of `bits` bits: each step can be undone, so no two keys are equal.
/// The odd multipliers are the fractional bits of the square roots of 3, 5, 7 and 11.
fn shuffled(index: u64, bits: u32) -> u64 {
    let mask = u64::MAX >> (64 - bits);
    [0xbb67_ae85_84ca_a73b, 0x3c6e_f372_fe94_f82b, 0xa54f_f53a_5f1d_36f1, 0x510e_527f_ade6_82d1]
        .into_iter()
        .fold(index, |key, multiplier: u64| {
            let product = key.wrapping_add(1).wrapping_mul(multiplier) & mask;
            product ^ (product >> (bits / 2))
        })
}

fn time_ordered_uuid(index: u64) -> String {
    let time = EPOCH * 1000 + index / 4;
    let random = shuffled(index, 64);
    let (counter, variant) =
        ((index % 4) << 10 | shuffled(!index, 64) >> 54, 0x8000 | random >> 50);
    format!(
        "{:08x}-{:04x}-7{counter:03x}-{variant:04x}-{:012x}",
        time >> 16,
        time & 0xffff,
        random & 0xffff_ffff_ffff
    )
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use prngbench_generators::Key;

    use super::*;

    #[test]
    fn keys_are_distinct_and_narrow_ones_fit_31_bits_to_the_last() {
        for shape in &SHAPES {
            for narrow in [false, true] {
                let end = shape.capacity(narrow);
                let lists = [shape.keys(0..20_000, narrow), shape.keys(end - 1000..end, narrow)];
                let mut seen = HashSet::new();
                for key in lists.iter().flat_map(|list| list.keys().iter()) {
                    assert!(seen.insert(format!("{key:?}")), "{} repeats {key:?}", shape.name);
                    if let (Key::Integer(value), true) = (key, narrow) {
                        assert!(value < 1 << 31, "{} reaches {value}", shape.name);
                    }
                }
            }
        }
    }

    #[test]
    fn sparse_keys_are_all_integers_sorted_by_bits_set() {
        let mut sorted: Vec<u64> = (0..1024).collect();
        sorted.sort_by_key(|key| key.count_ones());
        assert_eq!((0..1024).map(|rank| sparse(rank, 10)).collect::<Vec<_>>(), sorted);
    }

    #[test]
    fn uuids_have_version_7_and_sort_by_time() {
        let uuids: Vec<String> = (0..100).map(time_ordered_uuid).collect();
        assert!(uuids.is_sorted());
        for uuid in uuids {
            assert_eq!((uuid.len(), &uuid[14..15]), (36, "7"));
            assert!("89ab".contains(&uuid[19..20]));
        }
    }
}
