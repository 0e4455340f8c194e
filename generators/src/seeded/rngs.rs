//! The built-in PRNGs as [`rand_core`] generators. Most are here for their faults: never use one
//! for secrets.
//!
//! `seed_from_u64` seeds as the original does, with no scrambling. `next_u64` joins outputs into a
//! uniform word, whatever their range, as Boost's `uniform_int_distribution<uint64_t>` does.
//! `next_u32` is one output of a 32-bit engine, and the top half of a word of any other.

use std::marker::PhantomData;

use rand_core::{Infallible, SeedableRng, TryRng, utils};

use super::*;
use crate::hash::{cryptographic, index_suffix};

macro_rules! offer {
    ($($public:ident $name:literal $engine:ty,)*) => {$(
        #[doc = concat!("The generator `", $name, "`.")]
        pub struct $public($engine);

        impl SeedableRng for $public {
            type Seed = [u8; 8];

            fn from_seed(seed: [u8; 8]) -> Self {
                Self::seed_from_u64(u64::from_le_bytes(seed))
            }

            fn seed_from_u64(seed: u64) -> Self {
                Self(Engine::seeded(seed))
            }
        }

        impl TryRng for $public {
            type Error = Infallible;

            fn try_next_u32(&mut self) -> Result<u32, Infallible> {
                let is_whole = <$engine>::RANGE == Range::bits(32);
                Ok(if is_whole { self.0.next() } else { self.0.draw(Draw::Word) >> 32 } as u32)
            }

            fn try_next_u64(&mut self) -> Result<u64, Infallible> {
                Ok(self.0.draw(Draw::Word))
            }

            fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
                utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
            }
        }
    )*
        #[test]
        fn each_gives_the_words_of_the_generator_of_its_name() {$(
            let (mut rng, mut words) = ($public::seed_from_u64(42), [0; 40]);
            crate::find($name).unwrap().sequence(42, Draw::Word)(&mut words).unwrap();
            assert_eq!(words.map(|_| rand_core::Rng::next_u64(&mut rng)), words, $name);
        )*}
    };
}

offer! {
    MinstdRand "minstd_rand" congruential::MinstdRand,
    MinstdRand0 "minstd_rand0" congruential::MinstdRand0,
    Ecuyer1988 "ecuyer1988" ecuyer::Ecuyer,
    Kreutzer1986 "kreutzer1986" kreutzer::Kreutzer<false>,
    Hellekalek1995 "hellekalek1995" hellekalek::Hellekalek,
    Rand48 "rand48" congruential::Rand48,
    UnixRand "unix_rand" additive::UnixRand,
    LaggedFibonacci607 "lagged_fibonacci607" lagged_fibonacci::LaggedFibonacci,
    Ranlux3 "ranlux3" ranlux::Ranlux<24, false>,
    Ranlux64_3 "ranlux64_3" ranlux::Ranlux<48, false>,
    Ranlux3_01 "ranlux3_01" ranlux::Ranlux<24, false>,
    Ranlux64_3_01 "ranlux64_3_01" ranlux::Ranlux<48, false>,
    Mt11213b "mt11213b" mersenne::Mt11213b,
    Mt19937 "mt19937" rand_mt::Mt,
    Taus88 "taus88" taus::Taus88,
    Sha1 "sha1" Counted<sha1::Sha1>,
    Md5 "md5" Counted<md5::Md5>,
    Tiger192 "tiger192" Counted<tiger::Tiger>,
    JavaRandom "java_random" congruential::JavaRandom,
    WichmannHill "wichmann_hill" wichmann_hill::WichmannHill,
    Sfmt19937 "sfmt19937" sfmt::Sfmt,
    Randu "randu" congruential::Randu,
}

/// The digests of a seed followed by a counter.
struct Counted<D>(u64, u64, PhantomData<D>);

impl<D: digest::Digest + 'static> Engine for Counted<D> {
    const RANGE: Range = Range::bits(64);

    fn seeded(key: u64) -> Self {
        Counted(key, 0, PhantomData)
    }

    fn next(&mut self) -> u64 {
        let (suffix, len) = index_suffix(self.1);
        self.1 += 1;
        cryptographic::digest::<D>(&[self.0.to_le_bytes(), suffix].as_flattened()[..8 + len])
    }
}
