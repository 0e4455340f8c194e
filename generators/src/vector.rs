//! Rows of lanes, for kernels that [`Cpu::run`](crate::Cpu::run) runs.
//!
//! A kernel is plain Rust that does the same thing to each of [`LANES`] independent keys. It is
//! compiled twice, for the baseline and for AVX2, so the two paths share one source.

/// Keys that a kernel works on together: four AVX2 vectors, enough to hide a multiply's latency.
pub(crate) const LANES: usize = 32;

/// One value for each lane.
pub(crate) type Row = [u32; LANES];

/// Builds a row lane by lane. Unlike `array::from_fn`, it is always inlined.
#[inline(always)]
pub(crate) fn row<const N: usize>(lane_value: impl Fn(usize) -> u32) -> [u32; N] {
    let mut row = [0; N];
    for (lane, slot) in row.iter_mut().enumerate() {
        *slot = lane_value(lane);
    }
    row
}
