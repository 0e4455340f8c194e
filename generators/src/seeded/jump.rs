//! Jumps ahead in a congruential seeder. Each later state is an affine function of the seed, so
//! they need not be computed one after another, nor all computed.

/// The functions from a seed to each of the `N` states after it.
pub(super) struct Jumps<const N: usize> {
    modulus: u32,
    multipliers: [u32; N],
    /// Each multiplier times 2^32 over the modulus, which turns the reduction into 32-bit
    /// multiplications (Shoup's method).
    quotients: [u32; N],
    increments: [u32; N],
}

impl<const N: usize> Jumps<N> {
    /// For a `modulus` below 2^31.
    pub(super) const fn new(multiplier: u64, increment: u64, modulus: u64) -> Self {
        let (mut multipliers, mut quotients, mut increments) = ([0; N], [0; N], [0; N]);
        let (mut times, mut plus, mut at) = (1, 0, 0);
        while at < N {
            times = times * multiplier % modulus;
            plus = (plus * multiplier + increment) % modulus;
            multipliers[at] = times as u32;
            quotients[at] = ((times << 32) / modulus) as u32;
            increments[at] = plus as u32;
            at += 1;
        }
        Jumps { modulus: modulus as u32, multipliers, quotients, increments }
    }

    /// The state that comes `at + 1` steps after `seed`.
    #[inline(always)]
    pub(super) fn state(&self, seed: u32, at: usize) -> u32 {
        let reduce = |value: u32| value.min(value.wrapping_sub(self.modulus));
        let quotient = ((u64::from(seed) * u64::from(self.quotients[at])) >> 32) as u32;
        let product = seed.wrapping_mul(self.multipliers[at]);
        reduce(
            reduce(product.wrapping_sub(quotient.wrapping_mul(self.modulus))) + self.increments[at],
        )
    }

    /// Fills `out` with the first states after `seed`.
    #[inline(always)]
    pub(super) fn states(&self, seed: u32, out: &mut [u32]) {
        crate::Cpu::detect().run(
            #[inline(always)]
            move || {
                for (at, slot) in out.iter_mut().enumerate().take(N) {
                    *slot = self.state(seed, at);
                }
            },
        );
    }
}
