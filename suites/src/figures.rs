//! Numbers as they are written in messages.

/// A count with commas between its thousands.
pub fn grouped(count: u64) -> String {
    match count {
        0..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

/// A share (0.1 is 10%) as a percentage with two significant digits or more.
pub fn percent(share: f64) -> String {
    let small = share > 0.0 && share < 0.1;
    percent_to(share, if small { (-libm::log10(share)).min(6.0) as usize } else { 0 })
}

/// A share as a percentage with a fixed number of decimals, for a column.
pub fn percent_to(share: f64, decimals: usize) -> String {
    format!("{:.decimals$}%", 100.0 * share)
}

/// Ascending bit numbers, as "0, 48 to 63".
pub fn bit_ranges(bits: &[usize]) -> String {
    let range = |run: &[usize]| match run {
        [first, .., last] => format!("{first} to {last}"),
        _ => run[0].to_string(),
    };
    bits.chunk_by(|one, next| one + 1 == *next).map(range).collect::<Vec<_>>().join(", ")
}
