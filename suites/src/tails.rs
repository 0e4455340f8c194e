//! Natural logarithms of tail probabilities, which stay accurate far past the point where the
//! probabilities themselves underflow.
//!
//! Every elementary function comes from `libm`, so the results do not depend on the platform.

use std::f64::consts::{LN_2, TAU};

use libm::{exp, expm1, lgamma, log, log1p};

/// Series and fractions need a few times the square root of their largest argument in steps.
const MAX_STEPS: u32 = 10_000_000;

/// ln Q(a, x), the regularised upper incomplete gamma function.
pub fn ln_gamma_upper(a: f64, x: f64) -> f64 {
    if x < a + 1.0 { ln_complement(ln_gamma_series(a, x)) } else { ln_gamma_fraction(a, x) }
}

/// ln P(a, x), the regularised lower incomplete gamma function.
pub fn ln_gamma_lower(a: f64, x: f64) -> f64 {
    if x < a + 1.0 { ln_gamma_series(a, x) } else { ln_complement(ln_gamma_fraction(a, x)) }
}

/// ln I_x(a, b), the regularised incomplete beta function.
pub fn ln_beta_lower(a: f64, b: f64, x: f64) -> f64 {
    ln_beta(a, b, x, 1.0 - x)
}

/// ln of the chance of `k` or more successes in `n` trials of chance `p`.
pub fn ln_binomial_at_least(k: u64, n: u64, p: f64) -> f64 {
    match k {
        0 => 0.0,
        _ if k > n => f64::NEG_INFINITY,
        _ => ln_beta_lower(k as f64, (n - k + 1) as f64, p),
    }
}

/// ln of the chance of `k` or fewer successes in `n` trials of chance `p`.
pub fn ln_binomial_at_most(k: u64, n: u64, p: f64) -> f64 {
    if k >= n { 0.0 } else { ln_beta((n - k) as f64, k as f64 + 1.0, 1.0 - p, p) }
}

/// ln(1 - p) from ln p.
fn ln_complement(ln_p: f64) -> f64 {
    if ln_p < -LN_2 { log1p(-exp(ln_p)) } else { log(-expm1(ln_p.min(0.0))) }
}

/// ln P(a, x) for x below a + 1.
fn ln_gamma_series(a: f64, x: f64) -> f64 {
    if x <= 0.0 {
        return f64::NEG_INFINITY;
    }
    if a <= 0.0 {
        return 0.0;
    }
    let (mut sum, mut term) = (1.0, 1.0);
    for step in 1..MAX_STEPS {
        term *= x / (a + f64::from(step));
        sum += term;
        if term < sum * 1e-18 {
            break;
        }
    }
    (ln_gamma_factor(a, x) + log(sum / a)).min(0.0)
}

/// ln Q(a, x) for x from a + 1 up, by Legendre's continued fraction.
fn ln_gamma_fraction(a: f64, x: f64) -> f64 {
    if x == f64::INFINITY || a <= 0.0 {
        return f64::NEG_INFINITY;
    }
    let first = x - a + 1.0;
    let fraction = continued_fraction(first, |m| (m * (a - m), first + 2.0 * m));
    (ln_gamma_factor(a, x) - log(fraction)).min(0.0)
}

/// ln(x^a e^-x / Γ(a)), arranged so that nothing large cancels.
fn ln_gamma_factor(a: f64, x: f64) -> f64 {
    0.5 * log(a / TAU) - stirling_error(a) - deviance(a, x)
}

/// ln I_x(a, b), given y = 1 - x as well, since only the smaller of the two may be exact.
fn ln_beta(a: f64, b: f64, x: f64, y: f64) -> f64 {
    if x <= 0.0 {
        f64::NEG_INFINITY
    } else if y <= 0.0 {
        0.0
    } else if x * (b + 1.0) < y * (a + 1.0) {
        ln_beta_fraction(a, b, x, y)
    } else {
        ln_complement(ln_beta_fraction(b, a, y, x))
    }
}

/// ln I_x(a, b) below the mean, by DiDonato and Morris's continued fraction.
fn ln_beta_fraction(a: f64, b: f64, x: f64, y: f64) -> f64 {
    let n = a + b;
    let gap = a * y - b * x + 1.0;
    let fraction = continued_fraction(a * gap / (a + 1.0), |m| {
        let shared = m * (b - m) * x / (a + 2.0 * m - 1.0);
        (
            shared * (a + m - 1.0) * (n + m - 1.0) * x / (a + 2.0 * m - 1.0),
            m + shared + (a + m) * (gap + m * (1.0 + y)) / (a + 2.0 * m + 1.0),
        )
    });
    let factor = 0.5 * log(a * b / (TAU * n)) + stirling_error(n)
        - stirling_error(a)
        - stirling_error(b)
        - deviance(a, n * x)
        - deviance(b, n * y);
    (factor - log(fraction)).min(0.0)
}

/// `first + a1 / (b1 + a2 / (b2 + ...))` by Lentz's method, where `terms(m)` is `(am, bm)`.
fn continued_fraction(first: f64, terms: impl Fn(f64) -> (f64, f64)) -> f64 {
    let nonzero = |value: f64| if value == 0.0 { 1e-300 } else { value };
    let mut value = nonzero(first);
    let (mut c, mut d) = (value, 0.0);
    for step in 1..MAX_STEPS {
        let (a, b) = terms(f64::from(step));
        d = 1.0 / nonzero(b + a * d);
        c = nonzero(b + a / c);
        value *= c * d;
        if (c * d - 1.0).abs() <= 2.0 * f64::EPSILON {
            break;
        }
    }
    value
}

/// What Stirling's formula leaves out of ln Γ(z).
fn stirling_error(z: f64) -> f64 {
    if z < 16.0 {
        return lgamma(z) - ((z - 0.5) * log(z) - z + 0.5 * log(TAU));
    }
    let r = 1.0 / (z * z);
    (1.0 / 12.0 - r * (1.0 / 360.0 - r * (1.0 / 1260.0 - r * (1.0 / 1680.0 - r / 1188.0)))) / z
}

/// `count * ln(count / mean) + mean - count`, by a series where the terms would cancel.
pub fn deviance(count: f64, mean: f64) -> f64 {
    if count == 0.0 {
        return mean;
    }
    let ratio = (count - mean) / (count + mean);
    if ratio.abs() >= 0.1 {
        return count * (log(count) - log(mean)) + mean - count;
    }
    let square = ratio * ratio;
    let odd_numbers = [19.0, 17.0, 15.0, 13.0, 11.0, 9.0, 7.0, 5.0, 3.0];
    let series = odd_numbers.iter().fold(0.0, |sum, odd| square * (sum + 1.0 / odd));
    ratio * (count - mean + 2.0 * count * series)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[track_caller]
    fn assert_close(found: f64, expected: f64) {
        assert!((found - expected).abs() <= 1e-9 * expected.abs(), "{found} is not {expected}");
    }

    // Expected values: mpmath 1.3.0 at 60 digits, summing the series term by term.
    #[test]
    fn gamma_tails_match_arbitrary_precision() {
        for (a, x, lower, upper) in [
            (0.5, 0.01, -2.185131747072, -0.1193049737374),
            (0.5, 5e5, -0.0, -500007.1335476),
            (4.5, 9.25, -0.03024927585157, -3.513369546021),
            (127.5, 0.025, -964.3354226236, -0.0),
            (16384.0, 16500.0, -0.2012313129625, -1.702229195597),
            (1e9, 999950000.0, -2.866084934022, -0.05860558701626),
            (1e9, 1.001e9, -1.252829029663e-219, -504.0407311479),
        ] {
            assert_close(ln_gamma_lower(a, x), lower);
            assert_close(ln_gamma_upper(a, x), upper);
        }
    }

    // Expected values: mpmath 1.3.0 at 60 digits, summing the binomial terms.
    #[test]
    fn binomial_tails_match_arbitrary_precision() {
        for (k, n, p, at_most, at_least) in [
            (3, 10, 0.5, -1.760987810561, -0.05623971832288),
            (128, 128, 0.01, 0.0, -589.4617838065),
            (0, 1000, 0.3, -356.6749439387, 0.0),
            (2, 1000000000, 1e-8, -5.889126168614, -0.0004995239482735),
            (40, 1000000000, 1e-9, -1.126511664932e-50, -111.2959626896),
            (500030000, 1000000000, 0.5, -0.02931316366268, -3.54419500536),
            (33000, 100000, 0.1, -0.0, -19632.2642406),
        ] {
            assert_close(ln_binomial_at_most(k, n, p), at_most);
            assert_close(ln_binomial_at_least(k, n, p), at_least);
        }
    }

    #[test]
    fn beta_with_halves_is_the_arcsine_law() {
        for x in [1e-200, 1e-9, 0.3, 0.5, 0.9] {
            assert_close(ln_beta_lower(0.5, 0.5, x), log(libm::asin(x.sqrt()) * 4.0 / TAU));
        }
    }

    #[test]
    fn edges_are_certain_or_impossible() {
        let never = f64::NEG_INFINITY;
        assert_eq!((ln_gamma_lower(3.0, 0.0), ln_gamma_upper(3.0, 0.0)), (never, 0.0));
        assert_eq!((ln_gamma_lower(3.0, -never), ln_gamma_upper(3.0, -never)), (0.0, never));
        assert_eq!((ln_beta_lower(2.0, 3.0, 0.0), ln_beta_lower(2.0, 3.0, 1.0)), (never, 0.0));
        assert_eq!(ln_binomial_at_least(0, 0, 0.0), 0.0);
        assert_eq!(ln_binomial_at_least(1, 5, 0.0), never);
        assert_eq!(ln_binomial_at_least(5, 5, 1.0), 0.0);
        assert_eq!(ln_binomial_at_least(6, 5, 0.5), never);
        assert_eq!(ln_binomial_at_most(0, 5, 0.0), 0.0);
        assert_eq!(ln_binomial_at_most(4, 5, 1.0), never);
        assert_eq!(ln_binomial_at_most(5, 5, 1.0), 0.0);
    }
}
