//! No hash at all, for code that places a key by `id % n`.

use crate::Generator;

pub(crate) fn identity() -> Box<dyn Generator> {
    super::generator("identity", "no mixing", 64, 64, |key| key)
}
