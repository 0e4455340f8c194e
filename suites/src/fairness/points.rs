//! The tests of a ring's points. An ideal generator scatters them, so the devices' arcs are Dirichlet.

use std::f64::consts::LN_2;

use libm::log;
use prngbench_placement::Arcs;
use statrs::function::gamma::digamma;

use super::statistics::{Peak, Spread, chance_reach, chi_square_tails, deviance};
use super::tolerance::one_sided_sum;
use crate::tails::ln_beta_lower;

/// Points that coincide leave an arc of 0, which has no logarithm. It counts as one step of a
/// 32-bit ring, where a sound hash makes such a tie by chance.
const MIN_ARC: f64 = 1.0 / (1_u64 << 32) as f64;

/// Bartlett's test of all arcs, and the beta test of the most deviant. `None` for a lone device.
pub fn judge(arcs: &Arcs) -> Option<(Spread, Peak)> {
    let owners = || (0..arcs.points.len()).filter(|&device| arcs.points[device] > 0);
    let points = |device: usize| arcs.points[device] as f64;
    let arc = |device: usize| arcs.lengths[device].clamp(MIN_ARC, 1.0 - MIN_ARC);
    let (devices, total) = (owners().count() as f64, owners().map(points).sum::<f64>());
    if devices < 2.0 {
        return None;
    }
    let term = |device: usize| deviance(points(device), total * arc(device));
    let mean_term = |points: f64| 2.0 * points * (log(points) - digamma(points));
    let mean = owners().map(points).map(mean_term).sum::<f64>() - mean_term(total);
    let spread = chi_square_tails(owners().map(term).sum(), mean, devices - 1.0, |radius| {
        radius.max(MIN_ARC)
    });

    let worst = owners().max_by(|&one, &other| term(one).total_cmp(&term(other)))?;
    let (own, others, expected) = (points(worst), total - points(worst), points(worst) / total);
    let over = arc(worst) > expected;
    let tail = if over {
        ln_beta_lower(others, own, 1.0 - arc(worst))
    } else {
        ln_beta_lower(own, others, arc(worst))
    };
    // The cube root of a gamma variable is close to normal.
    let step = chance_reach(devices) * ((1.0 - expected) / own).sqrt() / 3.0;
    let peak = Peak {
        ln_p: (tail + LN_2 + log(devices)).min(0.0),
        category: worst,
        observed: arcs.lengths[worst],
        expected,
        chance_limit: (expected * (1.0 + if over { step } else { -step }).powi(3)).clamp(0.0, 1.0),
    };
    Some((spread, peak))
}

/// Both tests again, for whether some arc is surely more than `tolerance` above an ideal hash's.
pub(super) fn above(arcs: &Arcs, tolerance: f64) -> (f64, f64) {
    let total = arcs.points.iter().sum::<usize>() as f64;
    let owners = arcs.points.iter().zip(&arcs.lengths).filter(|(points, _)| **points > 0);
    let devices = owners.clone().count() as f64;
    let over = owners
        .map(|(&points, arc)| (points as f64, arc / (1.0 + tolerance)))
        .filter(|(points, arc)| total * arc > *points);
    let term = |(points, arc): (f64, f64)| {
        deviance(points, total * arc) + deviance(total - points, total * (1.0 - arc))
    };
    let peak = over.clone().max_by(|&one, &other| term(one).total_cmp(&term(other)));
    let tail = peak.map_or(0.0, |(points, arc)| ln_beta_lower(total - points, points, 1.0 - arc));
    (one_sided_sum(over.map(term).sum(), devices), (tail + log(devices)).min(0.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_split_of_37_to_63_over_three_points_each_is_ordinary() {
        let (spread, peak) =
            judge(&Arcs { lengths: vec![0.37, 0.63], points: vec![3, 3], shared_labels: 0 })
                .unwrap();
        // The arc is Beta(3, 3): P(below x) = 10x^3 - 15x^4 + 6x^5 = 0.26701 at 0.37.
        assert!((spread.ln_p_uneven.exp() - 2.0 * 0.26701).abs() < 0.005);
        assert!(peak.ln_p > -0.01);
    }

    #[test]
    fn points_that_all_coincide_are_decisive_and_finite() {
        let (spread, peak) =
            judge(&Arcs { lengths: vec![1.0, 0.0, 0.0], points: vec![20; 3], shared_labels: 0 })
                .unwrap();
        assert!(
            [spread.ln_p_uneven, peak.ln_p].iter().all(|ln_p| ln_p.is_finite() && *ln_p < -100.0)
        );
    }
}
