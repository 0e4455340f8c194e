//! What every generator must do, whatever its numbers are.

use prngbench_generators::{
    Draw, Error, Generator, Key, KeyList, Keys, Kind, PAPER, find, ideal, per_key_stream, registry,
    sequence_stream, word_bytes,
};

use crate::{binary_keys, filled, hash, scored, stepped};

const DRAWS: [Draw; 2] = [Draw::Native, Draw::Word];
const LABELS: [&[u8]; 5] = [b"0", b"", b"node-17", b"sixteen-byte-lbl", &[0xe9; 70]];

fn all() -> impl Iterator<Item = Box<dyn Generator>> {
    registry().into_iter().chain([ideal(7)])
}

/// Small and scattered integers, in a count that leaves some lanes empty; and bytes for a hash.
fn key_lists(generator: &dyn Generator) -> Vec<KeyList> {
    let scattered = (1..42u64).map(|n| n.wrapping_mul(0xd134_2543_de82_ef95));
    let mut lists = vec![KeyList::Integers((0..33).chain(scattered).chain([u64::MAX]).collect())];
    if generator.info().kind == Kind::Hash {
        lists.push(binary_keys(135));
    }
    lists
}

fn for_every_case(check: impl Fn(&dyn Generator, Keys<'_>, Draw, &str)) {
    for generator in all() {
        for keys in key_lists(&*generator) {
            for draw in DRAWS {
                check(
                    &*generator,
                    keys.keys(),
                    draw,
                    &format!("{} {draw:?}", generator.info().name),
                );
            }
        }
    }
}

#[test]
fn fill_equals_the_cursor_and_stays_in_range() {
    for_every_case(|generator, keys, draw, case| {
        let range = generator.info().range_of(draw);
        // A seeded engine changes its ways at its lags and at the end of its state.
        let deep: &[usize] = match generator.info().kind {
            Kind::Seeded => &[64, 65, 175, 176, 177, 227, 228, 274, 397, 489, 625, 1300, 2100],
            Kind::Hash | Kind::Mixer => &[],
        };
        for &depth in [0, 1, 2, 3, 9, 25, 48].iter().chain(deep) {
            let expected = stepped(generator, keys, draw, depth);
            assert!(filled(generator, keys, draw, depth) == expected, "{case} at depth {depth}");
            assert!(expected.iter().all(|n| (range.min..=range.max).contains(n)), "{case}");
        }
        for count in [0, 1, 5] {
            let few = keys.slice(2..2 + count);
            assert!(
                filled(generator, few, draw, 300) == stepped(generator, few, draw, 300),
                "{case}"
            );
        }
    });
}

/// BLAKE3 changes its ways after a chunk of 1,024 bytes.
#[test]
fn long_keys_fill_as_the_cursor_hashes_them() {
    for (name, lengths) in ["blake3", "md5", "sha1", "sha256"]
        .into_iter()
        .flat_map(|it| [(it, 950..1021), (it, 1000..1100)])
    {
        let keys = KeyList::from_bytes(
            lengths.map(|length| Vec::from_iter((0..length).map(|at| (at * 7 + length) as u8))),
        );
        let generator = find(name).unwrap();
        assert!(
            filled(&*generator, keys.keys(), Draw::Native, 2)
                == stepped(&*generator, keys.keys(), Draw::Native, 2),
            "{name}"
        );
    }
}

#[test]
fn cursors_answer_in_any_order() {
    let order = || [5, 0, 5, 699, 1, 300].into_iter().chain(0..100).chain([30, 98, 130, 2]);
    for_every_case(|generator, keys, draw, case| {
        let keys = keys.select((0..keys.len()).step_by(13));
        let expected = filled(generator, keys.keys(), draw, 700);
        let scores = scored(generator, keys.keys(), draw, &LABELS);
        for mut cursor in [generator.cursor(draw).unwrap(), generator.quick_cursor(draw).unwrap()] {
            for (at, key) in keys.keys().iter().enumerate() {
                cursor.seek(key);
                for index in order() {
                    assert_eq!(cursor.number(index), expected[at * 700 + index], "{case} {index}");
                    let device = index % LABELS.len();
                    let score = cursor.score(device, LABELS[device]);
                    assert_eq!(score, scores[at * LABELS.len() + device], "{case}");
                }
                cursor.seek(key);
                for (first, mut run) in [3, 43, 20, 0, 300].map(|first| (first, [0; 40])) {
                    cursor.numbers(first, &mut run);
                    assert_eq!(run, expected[at * 700 + first..][..40], "{case} from {first}");
                }
            }
        }
    });
}

#[test]
fn a_hash_sees_the_key_then_the_index_or_label() {
    for generator in all().filter(|generator| generator.info().kind == Kind::Hash) {
        let (generator, name) = (&*generator, &generator.info().name);
        let of = |key: &[u8], suffix: &[u8]| hash(generator, &[key, suffix].concat());
        let mut cursor = generator.cursor(Draw::Native).unwrap();
        for keys in key_lists(generator) {
            let scores = scored(generator, keys.keys(), Draw::Native, &LABELS);
            for (key, scores) in keys.keys().iter().zip(scores.chunks(LABELS.len())) {
                let bytes = match key {
                    Key::Integer(key) => key.to_le_bytes().to_vec(),
                    Key::Bytes(bytes) => bytes.to_vec(),
                };
                cursor.seek(key);
                assert_eq!(cursor.number(0), of(&bytes, b""), "{name}");
                assert_eq!(cursor.number(258), of(&bytes, &[2, 1, 0, 0]), "{name}");
                if let Ok(index) = usize::try_from(1u64 << 32) {
                    assert_eq!(
                        cursor.number(index),
                        of(&bytes, &[0, 0, 0, 0, 1, 0, 0, 0]),
                        "{name}"
                    );
                }
                assert_eq!(scores, LABELS.map(|label| of(&bytes, label)), "{name}");
            }
        }
    }
}

#[test]
fn a_word_of_a_narrow_generator_is_its_outputs_lowest_first() {
    let keys = Keys::Integers(&[3, 1 << 20]);
    for (name, bits) in [("crc16", 16), ("murmur2", 32), ("rjenkins1", 32), ("pcg32", 32)] {
        let generator = find(name).unwrap();
        let outputs = filled(&*generator, keys, Draw::Native, 3 * 64 / bits);
        let join = |parts: &[u64]| parts.iter().rev().fold(0, |word, part| word << bits | part);
        let words: Vec<u64> = outputs.chunks(64 / bits).map(join).collect();
        assert_eq!(filled(&*generator, keys, Draw::Word, 3), words, "{name}");
    }
}

#[test]
fn exactly_the_stated_key_bits_matter() {
    for generator in all() {
        let (name, bits) = (&generator.info().name, generator.info().key_bits);
        let of = |key: u64| filled(&*generator, Keys::Integers(&[key]), Draw::Word, 4);
        assert_ne!(of(12345), of(12345 | 1 << (bits - 1)), "{name}");
        assert_eq!(of(12345), of(12345 | u64::MAX.unbounded_shl(bits)), "{name}");
    }
}

#[test]
fn keys_that_narrow_alike_give_the_same_numbers() {
    for generator in all() {
        let info = generator.info();
        let of = |key: u64| filled(&*generator, Keys::Integers(&[key]), Draw::Word, 4);
        for key in [0xdead_beef, 0x1234_5678_fedc_ba98] {
            assert_eq!(of(key), of(info.narrowed(key)), "{}", info.name);
        }
    }
}

#[test]
fn exactly_the_stated_bits_of_a_hashs_own_seed_matter() {
    let of = |generator: &dyn Generator| filled(generator, Keys::Integers(&[5]), Draw::Word, 2);
    for generator in all() {
        let (name, bits) = (&generator.info().name, generator.info().seed_bits);
        assert_eq!(generator.reseeded(1).is_some(), bits > 0, "{name}");
        let Some(seeded) = generator.reseeded(1) else { continue };
        let under = |seed| of(&*seeded.reseeded(seed).unwrap());
        assert_eq!(of(&*seeded), under(1 | u64::MAX.unbounded_shl(bits)), "{name}");
        assert_ne!(of(&*seeded), under(1 | 1 << (bits - 1)), "{name}");
        let usual = if name == "murmur2" { 0x9747_b28c } else { 0 };
        assert_eq!(of(&*generator), under(usual), "{name}");
    }
}

#[test]
fn streams_are_the_numbers_little_endian() {
    for generator in all() {
        let (generator, name) = (&*generator, &generator.info().name);
        let bytes = |words: Vec<u64>, width| -> Vec<u8> {
            words.iter().flat_map(|word| word.to_le_bytes().into_iter().take(width)).collect()
        };
        let width = word_bytes(generator.info());
        let mut stream = vec![0; 3 * width];
        per_key_stream(generator, u64::MAX, &mut stream).unwrap();
        let words = stepped(generator, Keys::Integers(&[u64::MAX, 0, 1]), Draw::Word, 1);
        assert_eq!(stream, bytes(words, width), "{name}");

        // Long enough to be drawn in two parts, and ending inside a word.
        let mut stream = vec![0; 8 * 33_000 - 3];
        sequence_stream(generator, 9, &mut stream).unwrap();
        let words = stepped(generator, Keys::Integers(&[9]), Draw::Word, 33_000);
        assert!(bytes(words, 8).starts_with(&stream), "{name}");
    }
    let widths = ["crc16", "crc32", "rjenkins1", "xxh3", "java_random"];
    assert_eq!(widths.map(|name| word_bytes(find(name).unwrap().info())), [2, 4, 4, 8, 8]);
}

#[test]
fn only_hashes_take_text() {
    let keys = KeyList::from_bytes(["a"]);
    for generator in all().filter(|generator| generator.info().kind != Kind::Hash) {
        let numbers = generator.fill(keys.keys(), Draw::Native, 1, &mut [0]);
        let scores = generator.fill_scores(keys.keys(), Draw::Native, &[b"0"], &mut [0]);
        assert!(matches!((numbers, scores), (Err(Error::TextKeys(_)), Err(Error::TextKeys(_)))));
    }
}

#[test]
fn every_name_finds_its_own_generator_however_it_is_written() {
    let names: Vec<String> = all().map(|generator| generator.info().name.clone()).collect();
    assert_eq!(names[..18], PAPER);
    for (at, name) in names.iter().enumerate() {
        assert!(!names[..at].contains(name), "{name} is there twice");
        assert_eq!(find(&name.to_uppercase().replace('_', "-")).unwrap().info().name, *name);
    }
}

#[test]
fn an_unknown_name_gets_the_nearest() {
    for (typed, meant) in [("mt1937", "mt19937"), ("xxhash64", "xxh64"), ("siphash", "siphash13")] {
        assert!(
            matches!(find(typed), Err(Error::Unknown { nearest, .. }) if nearest == meant),
            "{typed}"
        );
    }
}
