//! Cyclic redundancy checks. They are linear over bits: made to detect errors, not to scatter keys.
//! A seed is the check value to carry on from, as in zlib's `crc32(seed, key, len)`.

use crc::{CRC_16_XMODEM, Crc};

use super::generator;
use super::seedable::with_seed;
use crate::Generator;

const FAMILY: &str = "CRC";

/// The CRC of zlib and Ethernet.
pub fn crc32() -> Box<dyn Generator> {
    // Making a hasher asks what the processor can do; cloning one does not.
    let fresh = crc32fast::Hasher::new();
    let usual = generator("crc32", FAMILY, 32, move |bytes| {
        let mut hasher = fresh.clone();
        hasher.update(bytes);
        hasher.finalize().into()
    });
    with_seed(usual, 32, |bytes, seed| {
        let mut hasher = crc32fast::Hasher::new_with_initial(seed as u32);
        hasher.update(bytes);
        hasher.finalize().into()
    })
}

/// Castagnoli's CRC, of iSCSI and SSE 4.2.
pub(crate) fn crc32c() -> Box<dyn Generator> {
    let usual = generator("crc32c", FAMILY, 32, |bytes| crc32c::crc32c(bytes).into());
    with_seed(usual, 32, |bytes, seed| crc32c::crc32c_append(seed as u32, bytes).into())
}

/// The XMODEM CRC, which Redis Cluster reduces to a slot.
pub fn crc16() -> Box<dyn Generator> {
    static XMODEM: Crc<u16> = Crc::<u16>::new(&CRC_16_XMODEM);
    let usual = generator("crc16", FAMILY, 16, |bytes| XMODEM.checksum(bytes).into());
    with_seed(usual, 16, |bytes, seed| {
        let mut digest = XMODEM.digest_with_initial(seed as u16);
        digest.update(bytes);
        digest.finalize().into()
    })
}
