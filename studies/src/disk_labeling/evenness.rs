//! Figures 6 to 9, 11 and 14: how evenly the blocks fall.

use prngbench_harness::Error;
use prngbench_harness::describe::CellSpec;
use prngbench_reports::exhibits::{Axis, Exhibit, Plot};

use super::{BLOCKS, SLOTS, labeled};
use crate::claims::{decided, extremes, grouped, percent, whole};
use crate::lab::{Lab, consecutive};

/// Each disk's blocks over its share; none if the cell is left out.
fn loads(lab: &Lab<'_>, cell: CellSpec) -> Result<Vec<f64>, Error> {
    let cell = CellSpec { keys: consecutive(blocks(lab))?, ..cell };
    let Some(loads) = lab.measure(&cell, |it| it.loads())? else { return Ok(Vec::new()) };
    Ok(loads
        .amounts
        .iter()
        .zip(&loads.shares)
        .map(|(amount, share)| amount / loads.total / share)
        .collect())
}

fn blocks(lab: &Lab<'_>) -> u64 {
    lab.pick([5000, BLOCKS, BLOCKS])
}

fn mean(figures: &[f64]) -> f64 {
    figures.iter().sum::<f64>() / figures.len() as f64
}

/// The root mean square distance of the loads from 1.
fn spread(loads: &[f64]) -> f64 {
    mean(&Vec::from_iter(loads.iter().map(|load| (load - 1.0).powi(2)))).sqrt()
}

/// The mean load of each tenth of the disks.
fn tenths(loads: &[f64]) -> Vec<f64> {
    loads.chunks((loads.len() / 10).max(1)).map(mean).collect()
}

fn by_disk(title: &str, curves: &[(&str, &[f64])]) -> Plot {
    let mut plot = Plot::new(
        title,
        Axis::Linear { label: "Disk" },
        Axis::Linear { label: "Blocks over the disk's share" },
    );
    for (name, loads) in curves {
        plot.add(*name, (0..).map(f64::from).zip(loads.iter().copied()));
    }
    plot
}

pub fn sequential(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let sdl = loads(lab, labeled("sdl", 100, SLOTS, 0)?)?;
    let bowl = tenths(&sdl).split_at_checked(5).zip(extremes(sdl.iter().copied())).map(
        |((left, right), [low, high])| {
            (
                format!("loads run from {low:.2} to {high:.2}."),
                left.is_sorted_by(|a, b| a > b) && right.is_sorted(),
            )
        },
    );
    let first = Exhibit {
        plots: vec![by_disk("D = 100, P = 10,007", &[("sdl", &sdl)])],
        claims: vec![decided(
            "SDL is a bowl (by tenths of the disks, loads fall to the middle and rise again).",
            bowl,
        )],
        ..lab.exhibit(
            "Figure 6",
            "blocks on disks under SDL",
            format!("{} blocks.", grouped(blocks(lab))),
        )
    };
    let mut plot = Plot::new(
        "P = 10,007",
        Axis::Listed { label: "Tenth of the disks" },
        Axis::Linear { label: "Percent above or below the share" },
    );
    let mut depths = Vec::new();
    for disks in (1000..=10_000).step_by(lab.pick([9000, 1000, 1000])) {
        let tenths = tenths(&loads(lab, labeled("sdl", disks, SLOTS, 0)?)?);
        plot.add(
            format!("D = {}", grouped(disks as u64)),
            (1..).map(f64::from).zip(tenths.iter().map(|load| 100.0 * (load - 1.0))),
        );
        depths.extend(extremes(tenths).map(|[low, high]| high - low));
    }
    let flattening = depths.first().zip(depths.last()).map(|(&first, &last)| {
        (
            format!(
                "the tenths differ by {} of a share at first, and by {} at last.",
                percent(first),
                percent(last)
            ),
            depths.is_sorted_by(|a, b| a > b),
        )
    });
    let second = Exhibit {
        plots: vec![plot],
        claims: vec![decided("The bowl gets flatter with each thousand disks.", flattening)],
        ..lab.exhibit(
            "Figure 7",
            "SDL as disks are added",
            "The same blocks, on 1,000 to 10,000 disks.",
        )
    };
    Ok(vec![first, second])
}

pub fn random(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let on_100 = |strategy, slots, probes| loads(lab, labeled(strategy, 100, slots, probes)?);
    let (sdl, rdl, small) =
        (on_100("sdl", SLOTS, 0)?, on_100("rdl", SLOTS, 0)?, on_100("rdl", 1009, 0)?);
    let (sdl_rp, rdl_rp) = (on_100("sdl-rp", SLOTS, 285)?, on_100("rdl-rp", 1009, 150)?);
    let below = |one: &[f64], other: &[f64], times: f64| {
        Some((
            format!("a spread of {} against {}.", percent(spread(one)), percent(spread(other))),
            times * spread(one) < spread(other),
        ))
    };
    let flat = extremes(rdl.iter().copied()).map(|[low, high]| {
        (format!("loads run from {low:.3} to {high:.3}."), low >= 0.9 && high <= 1.1)
    });
    let method = "The same blocks. A spread is the standard deviation of the loads, over a share.";
    let eighth = Exhibit {
        plots: vec![by_disk("D = 100, P = 10,007", &[("rdl", &rdl)])],
        claims: vec![decided(
            "Under RDL each disk has about the same number of blocks (within 10%).",
            flat,
        )],
        ..lab.exhibit("Figure 8", "blocks on disks under RDL", method)
    };
    let ninth = Exhibit {
        plots: vec![
            by_disk("(a) K = 285, P = 10,007", &[("sdl-rp", &sdl_rp), ("sdl", &sdl)]),
            by_disk("(b) K = 150, P = 1,009", &[("rdl-rp", &rdl_rp), ("rdl", &small)]),
        ],
        claims: vec![
            decided(
                "Random probing all but removes SDL's bowl (a tenth of the spread is left).",
                below(&sdl_rp, &sdl, 10.0),
            ),
            decided(
                "RDL is more even with 10,007 slots than with 1,009.",
                below(&rdl, &small, 1.0),
            ),
            decided(
                "With 1,009 slots, random probing makes RDL more even.",
                below(&rdl_rp, &small, 1.0),
            ),
        ],
        ..lab.exhibit("Figure 9", "blocks on disks with random probing", method)
    };
    Ok(vec![eighth, ninth])
}

pub fn chi_square(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let some = vec![10, 100, 500, 1000, 2000, 3000, 4000, 5000, 6000, 7000, 8000, 9000];
    let mut sizes = lab.pick([vec![1000], some, (10..SLOTS).step_by(10).collect()]);
    sizes.push(SLOTS);
    let mut plot =
        Plot::new("P = 10,007", Axis::Linear { label: "Disks" }, Axis::Log { label: "Chi-square" });
    let mut curves = [Vec::new(), Vec::new()];
    for (strategy, curve) in ["sdl", "rdl"].into_iter().zip(&mut curves) {
        for &disks in &sizes {
            curve.push(
                spread(&loads(lab, labeled(strategy, disks, SLOTS, 0)?)?).powi(2)
                    * blocks(lab) as f64,
            );
        }
        plot.add(strategy, sizes.iter().map(|&disks| disks as f64).zip(curve.iter().copied()));
    }
    plot.add("chance alone", sizes.iter().map(|&disks| (disks as f64, disks as f64 - 1.0)));
    let [sdl, rdl] = &curves;
    let at = |curve: &[f64], disks| Some(curve[sizes.iter().position(|&size| size == disks)?]);
    let ratios = sizes
        .iter()
        .zip(sdl.iter().zip(rdl))
        .filter(|it| (1000..=8000).contains(it.0))
        .map(|(_, (sdl, rdl))| sdl / rdl);
    let mut claims = vec![
        decided(
            "RDL's chi-square is well below SDL's (under half, from 1,000 to 8,000 disks).",
            extremes(ratios).map(|[low, high]| {
                (format!("SDL's is {low:.1} to {high:.1} times RDL's."), low > 2.0)
            }),
        ),
        decided(
            "The two are equal when every slot has a disk.",
            at(sdl, SLOTS).zip(at(rdl, SLOTS)).map(|(sdl, rdl)| {
                (format!("{} and {}.", whole(sdl), whole(rdl)), (sdl - rdl).abs() < 1e-6 * sdl)
            }),
        ),
    ];
    claims.extend([(1000, 10_410.0), (5000, 29_839.0), (8000, 32_829.0), (SLOTS, 23_509.5)].map(
        |(disks, published)| {
            let found = at(rdl, disks).map(|found| {
                (
                    format!(
                        "{}, where chance alone gives {}.",
                        whole(found),
                        grouped(disks as u64 - 1)
                    ),
                    crate::claims::is_near(found, published),
                )
            });
            decided(
                format!(
                    "On {} disks, RDL has {} (Table 2).",
                    grouped(disks as u64),
                    whole(published)
                ),
                found,
            )
        },
    ));
    let method = format!(
        "Chi-square sums each disk's squared distance from its share of {} blocks, over that share. {} counts of disks are measured.",
        grouped(blocks(lab)),
        sizes.len()
    );
    Ok(vec![Exhibit {
        plots: vec![plot],
        claims,
        ..lab.exhibit("Figure 11", "chi-square as disks are added", method)
    }])
}

pub fn bowl_bottom(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let mut bottoms = Vec::new();
    for probes in 0..=100 {
        let shares = lab.measure(&labeled("sdl-rp", 10, 101, probes)?, |it| Ok(it.shares()))?;
        bottoms.extend(shares.flatten().and_then(extremes).map(|[low, _]| low));
    }
    let mut plot = Plot::new(
        "D = 10, P = 101",
        Axis::Linear { label: "K" },
        Axis::Linear { label: "The emptiest disk, in percent below its share" },
    );
    plot.add(
        "sdl-rp",
        (0..).map(f64::from).zip(bottoms.iter().map(|bottom| 1000.0 * (0.1 - bottom))),
    );
    let is_close = |bottom: &f64| 0.1 - bottom <= 0.03 * (0.1 - bottoms[0]);
    let found = bottoms
        .iter()
        .position(is_close)
        .map(|needed| (format!("{needed} probes do."), needed <= 50));
    let claims = vec![decided("P/2 = 50 random probes leave under 3% of the bowl's depth.", found)];
    let method = "The bottom of the bowl is the share of the emptiest disk. It is computed exactly, over every start and step. The paper plots the share itself, which rises to 0.1.";
    Ok(vec![Exhibit {
        plots: vec![plot],
        claims,
        ..lab.exhibit("Figure 14", "the random probes that flatten the bowl", method)
    }])
}
