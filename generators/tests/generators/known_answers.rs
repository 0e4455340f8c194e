//! Hashes, mixers and the further PRNGs against the implementation named beside each.

use prngbench_generators::{Draw, Keys, PAPER, find, ideal, registry};

use crate::{fold, hash, scored, stepped};

/// The hash of `user:12345`, and the fold of the hashes of [`texts`].
const HASHES: &[(&str, u64, u64)] = &[
    ("sha1", 0xb213670a97e6f441, 0xa3b9871ae41bf17c), // libgcrypt 1.10
    ("md5", 0x22b81e2571711cff, 0x664554f05f817a62),  // libgcrypt 1.10
    ("tiger192", 0xb744ccc55d03c940, 0x6133ff4fa4bc9ed1), // libgcrypt 1.10
    ("xxh3", 0xee6ddce90ffee5b3, 0xac5091a9e156fdfc), // PyPI xxhash 4.1
    ("xxh64", 0x92311303c610c195, 0x92ac5c57fc565a23), // PyPI xxhash 4.1
    ("murmur3_32", 0xedcdb22a, 0x1f9882d19e1b0bd0),   // PyPI mmh3 5.3
    ("murmur3_128", 0x8c4357f9c985f82a, 0x65614f9b57c23565), // PyPI mmh3 5.3
    ("murmur2", 0x4715e430, 0x5f64dc9fc6a90c4a),      // kafka-python 3.0
    ("fnv1_32", 0x6829d973, 0xb56615525a4b6a74),      // PyPI fnvhash 0.2
    ("fnv1a_32", 0x73a60a3, 0x59fba4e7f63adf89),      // PyPI fnvhash 0.2
    ("fnv1a_64", 0x51e213a423b70283, 0x5b4d09242eac2df7), // PyPI fnvhash 0.2
    ("crc32", 0x710e5fad, 0x444e20c2afcc5777),        // zlib
    ("crc32c", 0x25eb7bb4, 0xd236ad64bbc71cde),       // google-crc32c 1.9
    ("crc16", 0x4708, 0xe382ba9ffcaed5d1),            // redis-py 8.2's crc_hqx
    ("siphash13", 0xe9597e28bb7b6d79, 0x891ec8c60846b35d), // PyPI siphash24 1.9
    ("rapidhash", 0x3754500028b8bc3e, 0x1b3f14ecd9d61abf), // rapidhash.h V3
    ("djb2", 0x6aaf317d, 0xfaa0425efcd0fa6c),         // elfutils' elf_gnu_hash
    ("java_string", 0x306ebbc4, 0xfe44ea6d1e1de8dc),  // OpenJDK 17
    ("sha256", 0x287cbbbb93b8954e, 0xdd50c7cb3a5d85f1), // libgcrypt 1.10
    ("blake3", 0x4a37d686b5f98399, 0x481da1aed580e016), // PyPI blake3 1.0
    ("ideal", 0x2d077d035e81d667, 0xe9217009a7bb81d9), // PyPI cryptography's CMAC
];

const SEEDS: [u64; 7] = [0, 1, 42, (1 << 31) - 1, (1 << 32) - 1, 0x0123_4567_89ab_cdef, u64::MAX];

/// The first output of key 42, and the fold of 10,000 outputs of each of [`SEEDS`].
const SEQUENCES: &[(&str, u64, u64)] = &[
    ("splitmix64", 13679457532755275413, 0x864533b8ca3df920), // OpenJDK 17's SplittableRandom
    ("pcg32", 3270867926, 0x1240cf2dece15d35),                // pcg-cpp 0.98
    ("pcg64", 2915081201720324186, 0x3dd4c167d3783736),       // pcg-cpp 0.98
    ("xoshiro256pp", 15021278609987233951, 0x100a67ac68152708), // OpenJDK 17
    ("java_random", 3124862261, 0x512e37b8510e85ee),          // OpenJDK 17
    ("wichmann_hill", 7071222134507, 0x9da1f6eb581e4e0d),     // Python 2.7
    ("sfmt19937", 1145448892, 0xb7f03edd87ceeaa4),            // its authors' SFMT.c
    ("randu", 2752638, 0x965943f41d6124a5),                   // GSL 2.7
    ("rjenkins1", 2141763379, 0x5060d7000c160e71),            // Ceph 16.2
    ("wang64", 1098236396662648698, 0x276df11c07e759d8),      // minimap2's hash64
];

/// ASCII, then text with characters of every UTF-8 length, from 0 to 300 characters long.
fn texts() -> impl Iterator<Item = String> {
    let prefixes =
        |text: &'static str| (0..=300).map(move |len| text.chars().cycle().take(len).collect());
    ["user:12345/", "naïve/鍵/😀"].into_iter().flat_map(prefixes)
}

#[test]
fn hashes_match() {
    for &(name, single, folded) in HASHES {
        let generator = find(name).unwrap();
        assert_eq!(hash(&*generator, b"user:12345"), single, "{name}");
        assert_eq!(fold(texts().map(|text| hash(&*generator, text.as_bytes()))), folded, "{name}");
    }
}

#[test]
fn reseeded_hashes_match() {
    for (name, expected) in [
        ("xxh3", 0x89e9acb7f6eb50cf),        // PyPI xxhash
        ("xxh64", 0xaff3e8fd45a24a8a),       // PyPI xxhash
        ("murmur3_32", 0xa8f98071),          // PyPI mmh3
        ("murmur3_128", 0xef3b88dba3702966), // PyPI mmh3
        ("murmur2", 0x28ec89d3),             // PyPI murmurhash2
        ("crc32", 0x14c6b9b5),               // zlib
        ("crc32c", 0xd7cb6ef7),              // google-crc32c
        ("crc16", 0x86de),                   // Python's binascii.crc_hqx
        ("siphash13", 0x51a42769e817bb05),   // PyPI siphash24
        ("ideal", 0xb31a00035dbffd2e),       // PyPI cryptography's CMAC
    ] {
        let generator = find(name).unwrap().reseeded(0x0123_4567_89ab_cdef).unwrap();
        assert_eq!(hash(&*generator, b"user:12345"), expected, "{name}");
    }
}

#[test]
fn sequences_match() {
    for &(name, first, folded) in SEQUENCES {
        let outputs = stepped(&*find(name).unwrap(), Keys::Integers(&SEEDS), Draw::Native, 10_000);
        assert_eq!(outputs[2 * 10_000], first, "{name}");
        assert_eq!(fold(outputs), folded, "{name}");
    }
}

#[test]
fn identity_gives_the_key() {
    assert_eq!(
        stepped(&*find("identity").unwrap(), Keys::Integers(&SEEDS), Draw::Native, 1),
        SEEDS
    );
}

#[test]
fn no_generator_lacks_known_answers() {
    let known: Vec<&str> =
        HASHES.iter().chain(SEQUENCES).map(|row| row.0).chain(PAPER).chain(["identity"]).collect();
    for generator in registry() {
        assert!(known.contains(&generator.info().name.as_str()), "{}", generator.info().name);
    }
}

/// From `crush_hash32_3` of Ceph 16.2.
#[test]
fn an_rjenkins1_score_is_the_hash_that_straw2_uses() {
    let keys = Keys::Integers(&[42, u32::MAX as u64]);
    let scores = scored(&*find("rjenkins1").unwrap(), keys, Draw::Native, &[b"a", b"b", b"c"]);
    assert_eq!(scores, [1706781666, 1157585395, 455903530, 1901910865, 479681833, 882515613]);
}

/// From the CMAC of PyPI's cryptography, with the key as 16 little-endian bytes.
#[test]
fn the_key_of_the_control_is_its_aes_key() {
    assert_eq!(hash(&*ideal(0x0123_4567_89ab_cdef), b"user:12345"), 0x6ee1076ce23ab352);
}

#[test]
fn java_string_takes_a_stray_byte_as_the_character_of_its_value() {
    let java = find("java_string").unwrap();
    assert_eq!(hash(&*java, b"\x80\x01"), 0x80 * 31 + 1);
    assert_eq!(hash(&*java, b"\xff\xc3\xa9\xc3"), (0xff * 31 + 0xe9) * 31 + 0xc3);
}
