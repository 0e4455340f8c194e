//! SP 800-22 as it is written, a byte for each bit, with the constants of NIST STS 2.1.2 and the
//! special functions of statrs.

use std::f64::consts::{LN_2, SQRT_2};

use prngbench_suites::nist::{BlockLengths, Test};
use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;
use statrs::function::erf::erfc;
use statrs::function::factorial::{binomial, factorial};
use statrs::function::gamma::gamma_ur;

pub fn p_values(test: Test, bits: &[u8], blocks: &BlockLengths) -> Vec<f64> {
    match test {
        Test::Frequency => vec![frequency(bits)],
        Test::BlockFrequency => vec![block_frequency(bits, blocks.block_frequency)],
        Test::CumulativeSums => {
            vec![
                cumulative_sums(bits),
                cumulative_sums(&bits.iter().rev().copied().collect::<Vec<_>>()),
            ]
        }
        Test::Runs => vec![runs(bits)],
        Test::LongestRun => vec![longest_run(bits)],
        Test::Rank => vec![rank(bits)],
        Test::Dft => vec![dft(bits)],
        Test::NonOverlappingTemplate => non_overlapping(bits, blocks.non_overlapping_template),
        Test::OverlappingTemplate => vec![overlapping(bits, blocks.overlapping_template)],
        Test::Universal => vec![universal(bits)],
        Test::ApproximateEntropy => vec![approximate_entropy(bits, blocks.approximate_entropy)],
        Test::RandomExcursions => excursions(bits),
        Test::RandomExcursionsVariant => excursions_variant(bits),
        Test::Serial => serial(bits, blocks.serial),
        Test::LinearComplexity => vec![linear_complexity(bits, blocks.linear_complexity)],
    }
}

fn igamc(a: f64, x: f64) -> f64 {
    if x <= 0.0 { 1.0 } else { gamma_ur(a, x) }
}

fn pearson(classes: impl Iterator<Item = usize>, chances: &[f64]) -> f64 {
    let mut counts = vec![0.0; chances.len()];
    classes.for_each(|class| counts[class.min(chances.len() - 1)] += 1.0);
    let total: f64 = counts.iter().sum();
    let terms =
        counts.iter().zip(chances).map(|(count, p)| (count - total * p).powi(2) / (total * p));
    igamc((chances.len() - 1) as f64 / 2.0, terms.sum::<f64>() / 2.0)
}

fn share_of_ones(bits: &[u8]) -> f64 {
    bits.iter().map(|&bit| f64::from(bit)).sum::<f64>() / bits.len() as f64
}

fn number(bits: &[u8]) -> usize {
    bits.iter().fold(0, |value, &bit| 2 * value + usize::from(bit))
}

fn walk(bits: &[u8]) -> Vec<i64> {
    let step = |sum: &mut i64, &bit: &u8| {
        *sum += 2 * i64::from(bit) - 1;
        Some(*sum)
    };
    bits.iter().scan(0, step).collect()
}

fn frequency(bits: &[u8]) -> f64 {
    erfc(walk(bits)[bits.len() - 1].abs() as f64 / (2.0 * bits.len() as f64).sqrt())
}

fn block_frequency(bits: &[u8], m: usize) -> f64 {
    let sum: f64 = bits.chunks_exact(m).map(|block| (share_of_ones(block) - 0.5).powi(2)).sum();
    igamc((bits.len() / m) as f64 / 2.0, 2.0 * m as f64 * sum)
}

fn cumulative_sums(bits: &[u8]) -> f64 {
    let (n, z) = (bits.len() as i64, walk(bits).iter().map(|sum| sum.abs()).max().unwrap());
    let phi = |k: i64| erfc(-(k * z) as f64 / (n as f64).sqrt() / SQRT_2) / 2.0;
    let last = (n / z - 1) / 4;
    let first: f64 = ((-n / z + 1) / 4..=last).map(|k| phi(4 * k + 1) - phi(4 * k - 1)).sum();
    let second: f64 = ((-n / z - 3) / 4..=last).map(|k| phi(4 * k + 3) - phi(4 * k + 1)).sum();
    1.0 - first + second
}

fn runs(bits: &[u8]) -> f64 {
    let (n, pi) = (bits.len() as f64, share_of_ones(bits));
    if (pi - 0.5).abs() > 2.0 / n.sqrt() {
        return 0.0;
    }
    let runs = bits.chunk_by(|a, b| a == b).count() as f64;
    erfc((runs - 2.0 * n * pi * (1.0 - pi)).abs() / (2.0 * (2.0 * n).sqrt() * pi * (1.0 - pi)))
}

fn longest_run(bits: &[u8]) -> f64 {
    let (m, first, chances) = if bits.len() < 6272 {
        (8, 1, vec![55.0 / 256.0, 94.0 / 256.0, 59.0 / 256.0, 48.0 / 256.0])
    } else if bits.len() < 750_000 {
        (128, 4, vec![0.1174035788, 0.242955959, 0.249363483, 0.17517706, 0.102701071, 0.112398847])
    } else {
        (10_000, 10, vec![0.0882, 0.2092, 0.2483, 0.1933, 0.1208, 0.0675, 0.0727])
    };
    let longest = |block: &[u8]| block.split(|&bit| bit == 0).map(<[u8]>::len).max().unwrap();
    pearson(bits.chunks_exact(m).map(|block| longest(block).saturating_sub(first)), &chances)
}

fn rank(bits: &[u8]) -> f64 {
    let deficit = |matrix: &[u8]| {
        let mut rows: Vec<Vec<u8>> = matrix.chunks(32).map(<[u8]>::to_vec).collect();
        for column in 0..32 {
            if let Some(index) = rows.iter().position(|row| row[column] == 1) {
                let pivot = rows.remove(index);
                for row in rows.iter_mut().filter(|row| row[column] == 1) {
                    row.iter_mut().zip(&pivot).for_each(|(bit, other)| *bit ^= other);
                }
            }
        }
        rows.len()
    };
    pearson(bits.chunks_exact(1024).map(deficit), &[0.2887880952, 0.5775761902, 0.1336357146])
}

fn dft(bits: &[u8]) -> f64 {
    let n = bits.len() as f64;
    let mut values: Vec<Complex64> =
        bits.iter().map(|&bit| (2.0 * f64::from(bit) - 1.0).into()).collect();
    FftPlanner::new().plan_fft_forward(bits.len()).process(&mut values);
    let low =
        values[..bits.len() / 2].iter().filter(|value| value.norm() < (2.995732274 * n).sqrt());
    erfc((low.count() as f64 - 0.95 * n / 2.0).abs() / (n * 0.95 * 0.05 / 4.0).sqrt() / SQRT_2)
}

fn non_overlapping(bits: &[u8], m: usize) -> Vec<f64> {
    let patterns =
        (0..1 << m).map(|value| (0..m).rev().map(|bit| (value >> bit & 1) as u8).collect());
    let templates: Vec<Vec<u8>> =
        patterns.filter(|t: &Vec<u8>| (1..m).all(|shift| t[shift..] != t[..m - shift])).collect();
    let (size, chance) = (bits.len() / 8, 0.5f64.powi(m as i32));
    let mean = (size - m + 1) as f64 * chance;
    let variance = size as f64 * (chance - (2 * m - 1) as f64 * chance * chance);
    let p = |template: &Vec<u8>| {
        let mut statistic = 0.0;
        for block in bits.chunks_exact(size).take(8) {
            let (mut position, mut matches) = (0, 0.0);
            while position + m <= size {
                let found = template.iter().zip(&block[position..]).all(|(a, b)| a == b);
                matches += f64::from(found);
                position += if found { m } else { 1 };
            }
            statistic += (matches - mean).powi(2) / variance;
        }
        igamc(4.0, statistic / 2.0)
    };
    templates.iter().step_by((templates.len() / 148).max(1)).take(148).map(p).collect()
}

fn overlapping(bits: &[u8], m: usize) -> f64 {
    let eta = (1032 - m + 1) as f64 / 2f64.powi(m as i32 + 1);
    let mut chances = vec![(-eta).exp()];
    for u in 1..5 {
        let terms = (1..=u).map(|l| binomial(u - 1, l - 1) * eta.powi(l as i32) / factorial(l));
        chances.push((-eta).exp() / 2f64.powi(u as i32) * terms.sum::<f64>());
    }
    chances.push(1.0 - chances.iter().sum::<f64>());
    let matches = |block: &[u8]| block.windows(m).filter(|window| !window.contains(&0)).count();
    pearson(bits.chunks_exact(1032).map(matches), &chances)
}

fn universal(bits: &[u8]) -> f64 {
    let (l, mean, variance) = match bits.len() {
        387_840..904_960 => (6, 5.2177052, 2.954),
        904_960..2_068_480 => (7, 6.1962507, 3.125),
        _ => (8, 7.1836656, 3.238),
    };
    let (mut last_seen, mut sum) = (vec![0; 1 << l], 0.0);
    for (index, word) in (1..).zip(bits.chunks_exact(l).map(number)) {
        if index > 10 << l {
            sum += f64::from(index - last_seen[word]).log2();
        }
        last_seen[word] = index;
    }
    let (k, l) = ((bits.len() / l - (10 << l)) as f64, l as f64);
    let c = 0.7 - 0.8 / l + (4.0 + 32.0 / l) * k.powf(-3.0 / l) / 15.0;
    erfc((sum / k - mean).abs() / (SQRT_2 * c * (variance / k).sqrt()))
}

fn circular_counts(bits: &[u8], m: usize) -> Vec<f64> {
    let extended = [bits, &bits[..m]].concat();
    let mut counts = vec![0.0; 1 << m];
    (0..bits.len()).for_each(|start| counts[number(&extended[start..start + m])] += 1.0);
    counts
}

fn approximate_entropy(bits: &[u8], m: usize) -> f64 {
    let n = bits.len() as f64;
    let phi = |m| -> f64 {
        circular_counts(bits, m).iter().filter(|&&c| c > 0.0).map(|c| c / n * (c / n).ln()).sum()
    };
    igamc(2f64.powi(m as i32 - 1), n * (LN_2 - (phi(m) - phi(m + 1))))
}

fn serial(bits: &[u8], m: usize) -> Vec<f64> {
    let n = bits.len() as f64;
    let psi = |m| {
        circular_counts(bits, m).iter().map(|c| c * c).sum::<f64>() * 2f64.powi(m as i32) / n - n
    };
    let (a, b, c) = (psi(m), psi(m - 1), psi(m - 2));
    vec![
        igamc(2f64.powi(m as i32 - 2), (a - b) / 2.0),
        igamc(2f64.powi(m as i32 - 3), (a - 2.0 * b + c) / 2.0),
    ]
}

/// One p-value for each state up to `farthest`, from the visits that each cycle pays it.
fn by_state(bits: &[u8], farthest: i64, p: impl Fn(f64, Vec<usize>) -> f64) -> Vec<f64> {
    let walk = walk(bits);
    let cycles: Vec<&[i64]> = walk.split_inclusive(|&sum| sum == 0).collect();
    let visits =
        |x: i64| cycles.iter().map(|cycle| cycle.iter().filter(|&&s| s == x).count()).collect();
    let states = (-farthest..=farthest).filter(|&x| x != 0 && cycles.len() >= 500);
    states.map(|x| p(x.abs() as f64, visits(x))).collect()
}

fn excursions(bits: &[u8]) -> Vec<f64> {
    by_state(bits, 4, |x, visits| {
        let stay = 1.0 - 1.0 / (2.0 * x);
        let mut chances = vec![stay];
        chances.extend((0..4).map(|k| stay.powi(k) / (4.0 * x * x)));
        chances.push(stay.powi(4) / (2.0 * x));
        pearson(visits.into_iter(), &chances)
    })
}

fn excursions_variant(bits: &[u8]) -> Vec<f64> {
    by_state(bits, 9, |x, visits| {
        let (cycles, total) = (visits.len() as f64, visits.iter().sum::<usize>() as f64);
        erfc((total - cycles).abs() / (2.0 * cycles * (4.0 * x - 2.0)).sqrt())
    })
}

fn berlekamp_massey(bits: &[u8]) -> usize {
    let mut connection = vec![0; bits.len() + 1];
    connection[0] = 1;
    let (mut earlier, mut complexity, mut gap) = (connection.clone(), 0, 1);
    for n in 0..bits.len() {
        if (0..=complexity).fold(0, |sum, i| sum ^ (connection[i] & bits[n - i])) == 1 {
            let before = connection.clone();
            connection[gap..].iter_mut().zip(&earlier).for_each(|(term, other)| *term ^= other);
            if 2 * complexity <= n {
                (earlier, complexity, gap) = (before, n + 1 - complexity, 0);
            }
        }
        gap += 1;
    }
    complexity
}

fn linear_complexity(bits: &[u8], m: usize) -> f64 {
    let (size, sign) = (m as f64, (-1f64).powi(m as i32));
    let mean = size / 2.0 + (9.0 - sign) / 36.0 - (size / 3.0 + 2.0 / 9.0) / 2f64.powi(m as i32);
    let class = |block: &[u8]| {
        let t = sign * (berlekamp_massey(block) as f64 - mean) + 2.0 / 9.0;
        [-2.5, -1.5, -0.5, 0.5, 1.5, 2.5].iter().filter(|&&edge| t > edge).count()
    };
    pearson(
        bits.chunks_exact(m).map(class),
        &[0.01047, 0.03125, 0.125, 0.5, 0.25, 0.0625, 0.020833],
    )
}
