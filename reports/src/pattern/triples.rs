//! Successive numbers as points (x, y, z) in a cube. A linear generator's points lie on a few
//! parallel planes, which show only when they are seen edge on, so the view is turned to them.

use std::f64::consts::TAU;
use std::fmt;

use png::DeflateCompression;
use prngbench_harness::pictures::FULL;

/// Larger coefficients put the planes closer than the picture can show.
const LARGEST_COEFFICIENT: i64 = 20;
/// The points that each family of planes is tried on.
const SAMPLE: usize = 256;
/// How closely the sample must keep to the planes, where 1 is exactly. Random points reach a half
/// with a chance of exp(-SAMPLE / 4), which is 10^-28 for each of the 34,460 families.
const LEAST_FIT: f64 = 0.5;
/// Three faces of the cube show from here.
const USUAL_VIEW: Vector = [0.8, 0.5, 0.33];

/// Exactly edge on, a plane is a hairline. This much of the gap between planes shows its face.
const TILT: f64 = 0.25;

type Vector = [f64; 3];

/// The planes on which `a x + b y + c z` is constant, but for a whole number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Planes([i64; 3]);

impl fmt::Display for Planes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let terms = self.0.iter().zip(['x', 'y', 'z']).filter(|(factor, _)| **factor != 0);
        for (at, (factor, axis)) in terms.enumerate() {
            let sign = if at == 0 {
                ""
            } else if *factor < 0 {
                " - "
            } else {
                " + "
            };
            let size = if factor.abs() == 1 { String::new() } else { factor.abs().to_string() };
            write!(f, "{sign}{size}{axis}")?;
        }
        Ok(())
    }
}

/// The plot of `fractions` as a PNG, and the planes that they lie on, if any.
pub fn triples(fractions: &[f64]) -> (Vec<u8>, Option<Planes>) {
    let points: Vec<Vector> = fractions.array_windows().copied().collect();
    let planes = find_planes(&points);
    (super::encode(&plot(&points, planes), FULL, DeflateCompression::Level(6)), planes)
}

/// The most widely spaced planes that the points keep to.
fn find_planes(points: &[Vector]) -> Option<Planes> {
    // An odd stride, so that the sample does not fall in step with a power of two.
    let sample: Vec<_> =
        points.iter().step_by((points.len() / SAMPLE - 1) | 1).take(SAMPLE).collect();
    let fits = |normal: &[i64; 3]| {
        let phases = sample
            .iter()
            .map(|point| (TAU * dot(normal.map(|factor| factor as f64), **point)).sin_cos());
        let (sines, cosines) =
            phases.fold((0.0, 0.0), |sum, phase| (sum.0 + phase.0, sum.1 + phase.1));
        f64::hypot(sines, cosines) >= LEAST_FIT * SAMPLE as f64
    };
    let factors = || -LARGEST_COEFFICIENT..=LARGEST_COEFFICIENT;
    let all =
        factors().flat_map(|a| factors().flat_map(move |b| factors().map(move |c| [a, b, c])));
    // A normal and its opposite are the same planes.
    let mut normals: Vec<_> = all.filter(|normal| *normal > [0; 3]).collect();
    normals.sort_by_key(|normal| normal.iter().map(|factor| factor * factor).sum::<i64>());
    normals.into_iter().find(fits).map(Planes)
}

fn plot(points: &[Vector], planes: Option<Planes>) -> Vec<u8> {
    let towards = unit(planes.map_or(USUAL_VIEW, |planes| {
        let normal = planes.0.map(|factor| factor as f64);
        let along = unit(cross(normal, cross(USUAL_VIEW, normal)));
        std::array::from_fn(|axis| along[axis] + TILT * normal[axis] / dot(normal, normal))
    }));
    // No normal within the limit leaves the view along z itself, so this product is not zero.
    let right = unit(cross([0.0, 0.0, 1.0], towards));
    let up = cross(towards, right);
    let pixel = |point: Vector| {
        // The cube's diagonal is 1.73, so it fits from any side.
        let along = |axis: Vector| {
            ((0.5 + dot(point.map(|at| at - 0.5), axis) / 1.8) * FULL as f64) as usize
        };
        (FULL - 1 - along(up).min(FULL - 1)) * FULL + along(right).min(FULL - 1)
    };
    let mut pixels = vec![u8::MAX; FULL * FULL];
    for edge in 0..12 {
        for step in 0..=FULL {
            let mut point = [step as f64 / FULL as f64, (edge & 1) as f64, (edge >> 1 & 1) as f64];
            point.rotate_right(edge >> 2);
            pixels[pixel(point)] = 120;
        }
    }
    for point in points {
        pixels[pixel(*point)] /= 3;
    }
    pixels
}

fn dot(a: Vector, b: Vector) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: Vector, b: Vector) -> Vector {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}

fn unit(vector: Vector) -> Vector {
    vector.map(|part| part / dot(vector, vector).sqrt())
}

#[cfg(test)]
mod tests {
    use prngbench_generators::find;
    use prngbench_harness::pictures::{Source, fractions};

    use super::*;

    fn points_of(name: &str) -> Vec<Vector> {
        fractions(&*find(name).unwrap(), Source::Sequence(1))
            .unwrap()
            .array_windows()
            .copied()
            .collect()
    }

    #[test]
    fn randu_is_seen_along_its_fifteen_planes() {
        // 65539^2 = 6 * 65539 - 9 modulo 2^31, so 9x - 6y + z is a whole number, from -5 to 9.
        let points = points_of("randu");
        let planes = find_planes(&points);
        assert_eq!(planes.unwrap().to_string(), "9x - 6y + z");
        // Across the middle of the picture, blank stripes part the planes. From elsewhere there are none.
        let stripes = |planes| {
            let pixels = plot(&points, planes);
            let inked = (0..FULL).filter(|x| (480..544).any(|y| pixels[y * FULL + x] < 120));
            Vec::from_iter(inked).windows(2).filter(|pair| pair[1] - pair[0] > 20).count()
        };
        assert_eq!((stripes(planes), stripes(None)), (14, 0));
    }

    #[test]
    fn a_sound_generator_has_no_planes() {
        assert_eq!(find_planes(&points_of("mt19937")), None);
    }
}
