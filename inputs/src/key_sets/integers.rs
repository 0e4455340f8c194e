//! Orders of the integers, from which the shapes make their keys.

/// Narrow keys stay below 2^31: inside every 32-bit seed, and clear of the seeds that label ring points.
const NARROW_BITS: u32 = 31;

/// 14 November 2023, in seconds since 1970.
pub(super) const EPOCH: u64 = 1_700_000_000;

pub(super) fn width(narrow: bool) -> u32 {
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

/// The integers of `bits` bits from the one at `rank`, in order of bits set and then of value.
pub(super) fn sparse_from(rank: u64, bits: u32) -> impl Iterator<Item = u64> {
    // The lowest run of ones gives its top bit to the place above it, and its others go to the bottom.
    let next = move |&key: &u64| {
        let carried =
            key.checked_add(key & key.wrapping_neg()).filter(|sum| sum.unbounded_shr(bits) == 0);
        Some(match carried.filter(|_| key > 0) {
            Some(carried) => carried | (key ^ carried) >> 2 >> key.trailing_zeros(),
            None => (2 << key.count_ones()) - 1,
        })
    };
    std::iter::successors(Some(sparse(rank, bits)), next)
}

/// The one of those that is at `rank`.
pub(super) fn sparse(mut rank: u64, bits: u32) -> u64 {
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
pub(super) const fn shuffled(index: u64, bits: u32) -> u64 {
    const fn step(key: u64, bits: u32, multiplier: u64) -> u64 {
        let product = key.wrapping_add(1).wrapping_mul(multiplier) & (u64::MAX >> (64 - bits));
        product ^ (product >> (bits / 2))
    }
    let key = step(step(index, bits, 0xbb67_ae85_84ca_a73b), bits, 0x3c6e_f372_fe94_f82b);
    step(step(key, bits, 0xa54f_f53a_5f1d_36f1), bits, 0x510e_527f_ade6_82d1)
}

/// Deals the bits of `index` out to `N` columns in turn, so that the first points of any number
/// fill a box that is nearly a square or a cube.
pub(super) fn grid<const N: usize>(index: u64) -> [u64; N] {
    // Six bits at a time: bit `b` of the table's index goes to column `b % N`.
    let table = &const {
        let mut table = [[0_u8; N]; 64];
        let mut bit = 0;
        while bit < 64 * 6 {
            let (entry, place) = (bit / 6, bit % 6);
            table[entry][place % N] |= ((entry >> place & 1) << (place / N)) as u8;
            bit += 1;
        }
        table
    };
    std::array::from_fn(|column| {
        let part = |step: usize| u64::from(table[(index >> (6 * step)) as usize % 64][column]);
        (0..5).fold(0, |value, step| value | part(step) << (6 / N * step))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sparse_keys_are_all_integers_sorted_by_bits_set() {
        let mut sorted: Vec<u64> = (0..1024).collect();
        sorted.sort_by_key(|key| key.count_ones());
        assert_eq!((0..1024).map(|rank| sparse(rank, 10)).collect::<Vec<_>>(), sorted);
        assert_eq!(sparse_from(0, 10).take(1024).collect::<Vec<_>>(), sorted);
        let wide = (60..50_000).map(|rank| sparse(rank, 64));
        assert!(wide.zip(sparse_from(60, 64)).all(|(by_rank, in_turn)| by_rank == in_turn));
    }

    #[test]
    fn the_first_points_of_a_grid_fill_a_cube() {
        let mut points: Vec<[u64; 3]> = (0..4096).map(grid).collect();
        points.sort_unstable();
        assert_eq!(
            points,
            (0..4096).map(|at| [at / 256, at / 16 % 16, at % 16]).collect::<Vec<_>>()
        );
    }
}
