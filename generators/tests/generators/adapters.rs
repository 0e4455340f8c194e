//! Generators made from Rust code.

use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU64, Ordering};

use prngbench_generators::plugin::{Signature, check_repeatable};
use prngbench_generators::{Draw, Error, Fault, Keys, adapt, find};
use rand_core::{Rng, SeedableRng};

use crate::{binary_keys, filled, hash, scored};

#[test]
fn adapters_equal_the_built_in_form_of_the_same_hash() {
    let keys = binary_keys(20);
    let signed = |key: &[u8]| crc32fast::hash(key) as i32 as u64;
    for adapted in [adapt::closure("crc32", 32, signed), adapt::digest::<sha2::Sha256>("sha256")] {
        let built_in = find(&adapted.info().name).unwrap();
        let [adapted, built_in] =
            [adapted, built_in].map(|g| filled(&*g, keys.keys(), Draw::Word, 3));
        assert_eq!(adapted, built_in);
    }
}

#[test]
fn a_build_hasher_is_fed_as_a_hash_map_feeds_it() {
    let state = RandomState::new();
    let adapted = adapt::build_hasher("std", state.clone());
    assert_eq!(hash(&*adapted, "naïve".as_bytes()), state.hash_one("naïve"));
    assert_eq!(hash(&*adapted, b"\xff\0"), state.hash_one(vec![0xff_u8, 0]));
    let numbers = filled(&*adapted, Keys::Integers(&[7]), Draw::Native, 2);
    assert_eq!(numbers, [state.hash_one(7_u64), state.hash_one((7_u64, 1_u32))]);
    let scores = scored(&*adapted, Keys::Integers(&[7]), Draw::Native, &[b"disk"]);
    assert_eq!(scores, [state.hash_one((7_u64, "disk"))]);
}

#[test]
fn a_rand_core_generator_is_seeded_with_the_key() {
    let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(5);
    let adapted = adapt::rng::<rand_pcg::Pcg64Mcg>("mcg");
    let numbers = filled(&*adapted, Keys::Integers(&[5]), Draw::Native, 2);
    assert_eq!(numbers, [rng.next_u64(), rng.next_u64()]);
}

#[test]
fn a_mixer_steps_its_key_by_the_golden_ratio() {
    let identity = adapt::integer_closure("identity", 64, |key| key);
    let numbers = filled(&*identity, Keys::Integers(&[1]), Draw::Native, 3);
    assert_eq!(numbers, [1, 0x9e37_79b9_7f4a_7c16, 0x3c6e_f372_fe94_f82b]);
}

#[test]
fn the_top_of_the_last_output_completes_a_word_of_an_odd_width() {
    let constant = adapt::closure("constant", 24, |_| 0xabcdef);
    assert_eq!(filled(&*constant, Keys::Integers(&[0]), Draw::Word, 1), [0xabcd_abcd_efab_cdef]);
}

#[test]
fn state_between_keys_is_caught() {
    let calls = AtomicU64::new(0);
    let counter = adapt::closure("counter", 64, move |_| calls.fetch_add(1, Ordering::Relaxed));
    let caught = check_repeatable(&*counter);
    assert!(matches!(caught, Err(Error::Plugin { fault: Fault::NotRepeatable { .. }, .. })));
    check_repeatable(&*find("xxh3").unwrap()).unwrap();
    check_repeatable(&*find("pcg32").unwrap()).unwrap();
}

#[test]
fn a_seed_for_each_thread_is_caught() {
    let home = std::thread::current().id();
    let local = adapt::closure("local", 64, move |_| (std::thread::current().id() == home).into());
    assert!(check_repeatable(&*local).unwrap_err().to_string().contains("several threads"));
}

#[test]
fn signatures_are_read_as_they_are_written() {
    for signature in Signature::ALL {
        assert_eq!(signature.to_string().to_uppercase().parse::<Signature>().unwrap(), signature);
    }
    assert!(
        "u64-sed".parse::<Signature>().unwrap_err().to_string().contains("nearest is u64-seed")
    );
}
