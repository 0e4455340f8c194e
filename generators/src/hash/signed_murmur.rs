//! MurmurHash3 as two Java programs ported it. Both read a key's last bytes as signed, and have
//! kept that since, because stored data depends on it.

use super::generator;
use crate::Generator;

const FAMILY: &str = "MurmurHash";

/// The 32-bit form with seed 42. Each byte after the last whole word gets a round of its own.
pub fn spark_murmur3() -> Box<dyn Generator> {
    generator("spark-murmur3", FAMILY, 32, |bytes| {
        let round = |hash: u32, word: u32| {
            let word = word.wrapping_mul(0xcc9e_2d51).rotate_left(15).wrapping_mul(0x1b87_3593);
            (hash ^ word).rotate_left(13).wrapping_mul(5).wrapping_add(0xe654_6b64)
        };
        let (words, rest) = bytes.as_chunks();
        let hash = words.iter().map(|&word| u32::from_le_bytes(word)).fold(42, round);
        let hash = rest.iter().map(|byte| byte.cast_signed() as u32).fold(hash, round);
        let hash = hash ^ bytes.len() as u32;
        let hash = (hash ^ hash >> 16).wrapping_mul(0x85eb_ca6b);
        let hash = (hash ^ hash >> 13).wrapping_mul(0xc2b2_ae35);
        (hash ^ hash >> 16).into()
    })
}

/// The first half of the 128-bit form: Cassandra's token, as its two's complement.
pub fn cassandra_murmur3() -> Box<dyn Generator> {
    const FACTORS: [u64; 2] = [0x87c3_7b91_1142_53d5, 0x4cf5_ad43_2745_937f];
    let scrambled = |word: u64, half: usize| {
        let word = word.wrapping_mul(FACTORS[half]).rotate_left([31, 33][half]);
        word.wrapping_mul(FACTORS[1 - half])
    };
    let finished = |x: u64| {
        let x = (x ^ x >> 33).wrapping_mul(0xff51_afd7_ed55_8ccd);
        let x = (x ^ x >> 33).wrapping_mul(0xc4ce_b9fe_1a85_ec53);
        x ^ x >> 33
    };
    generator("cassandra-murmur3", FAMILY, 64, move |bytes| {
        let ((blocks, rest), mut state) = (bytes.as_chunks::<16>(), [0u64; 2]);
        for block in blocks {
            for (half, turn, step) in [(0, 27, 0x52dc_e729), (1, 31, 0x3849_5ab5)] {
                let word = u64::from_le_bytes(block.as_chunks().0[half]);
                let mixed = (state[half] ^ scrambled(word, half)).rotate_left(turn);
                state[half] =
                    mixed.wrapping_add(state[1 - half]).wrapping_mul(5).wrapping_add(step);
            }
        }
        for (half, bytes) in rest.chunks(8).enumerate() {
            let word = bytes.iter().rfold(0, |word, byte| word << 8 ^ byte.cast_signed() as u64);
            state[half] ^= scrambled(word, half);
        }
        let [first, second] = state.map(|half| half ^ bytes.len() as u64);
        let first = first.wrapping_add(second);
        match finished(first).wrapping_add(finished(second.wrapping_add(first))).cast_signed() {
            // The least token stands for the start of the ring, and no key may have it.
            i64::MIN => i64::MAX.cast_unsigned(),
            token => token.cast_unsigned(),
        }
    })
}
