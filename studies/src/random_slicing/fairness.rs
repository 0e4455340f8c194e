//! Figures 5 to 8 and 11: how evenly each strategy fills the devices.

use prngbench_harness::Error;
use prngbench_harness::describe::CellSpec;
use prngbench_reports::exhibits::{Claim, Exhibit};

use super::sample::{HOW_TO_READ, Panel, Sample, scales};
use super::{COPIES, GENERATION, GROWTH, STRATEGIES, equal, generations, grown};
use crate::claims::{claim, is_at_most, percent};
use crate::lab::Lab;

/// The spread of its own up to which a strategy is "nearly perfect". The paper's best have 0.4%.
const NEARLY_PERFECT: f64 = 0.01;

/// A sample for each of `values` and each count of copies.
fn panel(
    lab: &Lab<'_>,
    name: &str,
    values: &[usize],
    copies: &[usize],
    cell: impl Fn(usize, usize) -> Result<CellSpec, Error>,
) -> Result<Panel, Error> {
    let mut samples = Vec::new();
    for &value in values {
        for &copies in copies {
            samples.extend(Sample::new(lab, value, &cell(value, copies)?, None)?);
        }
    }
    Ok(Panel { name: name.into(), samples })
}

fn of_generations(lab: &Lab<'_>, strategy: &str) -> Result<Panel, Error> {
    let sizes: Vec<usize> = generations(lab).iter().map(|count| count * GENERATION).collect();
    panel(lab, strategy, &sizes, &COPIES, |devices, copies| {
        grown(strategy, devices / GENERATION, copies)
    })
}

fn nearly_perfect(panel: &Panel) -> Claim {
    let text = format!("{} is nearly perfect (a spread under 1%, beyond chance).", panel.name);
    claim(text, panel.each(|_| true, |it| it.is_spread_within(NEARLY_PERFECT)))
}

/// Whether the chosen samples are worse than nearly perfect.
fn degraded(panel: &Panel, chosen: impl Fn(&Sample) -> bool) -> Option<(String, Option<bool>)> {
    panel.each(chosen, |it| it.is_spread_within(NEARLY_PERFECT).map(|is_within| !is_within))
}

fn exhibit(
    lab: &Lab<'_>,
    [label, title, across]: [&'static str; 3],
    method: &str,
    panels: &[Panel],
    claims: Vec<Claim>,
) -> Exhibit {
    let plots = panels.iter().map(|panel| panel.plot(across)).collect();
    Exhibit {
        plots,
        claims,
        table: Some(scales(panels)),
        ..lab.exhibit(label, title, format!("{method} {HOW_TO_READ}"))
    }
}

pub fn equal_devices(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let sizes =
        lab.pick([vec![8], vec![8, 32, 128, 512], (3..=13).map(|power| 1 << power).collect()]);
    let strategies = ["ring-adaptive", "share"].into_iter().chain(STRATEGIES[2..].iter().copied());
    let panels = strategies.map(|name| {
        panel(lab, name, &sizes, &COPIES, |devices, copies| equal(name, devices, copies))
    });
    let panels = panels.collect::<Result<Vec<_>, _>>()?;
    // With as many copies as devices, every strategy is perfect.
    let has_a_choice = |it: &Sample| it.copies < it.x;
    let mut claims = vec![
        claim(
            "On the ring, no device is over 7% above its share or 6% below.",
            panels[0].each(|_| true, |it| it.is_within(0.06, 0.07)),
        ),
        claim(
            "Share has huge deviations (some device is over 7% from its share).",
            panels[1].each(has_a_choice, |it| it.is_within(0.07, 0.07).map(|is| !is)),
        ),
    ];
    claims.extend(panels[2..].iter().map(nearly_perfect));
    let largest = sizes[sizes.len() - 1];
    claims.extend(panels[3..6].iter().map(|panel| {
        let text = format!(
            "{} begins to degrade as the devices grow in number (a spread over 1% on the most).",
            panel.name
        );
        claim(text, degraded(panel, |it| it.x == largest))
    }));
    let method = "Equal devices. The ring has 400 · ⌈log₂ n⌉ points for each, and Share a stretch of 3 · log₂ n.";
    Ok(vec![exhibit(
        lab,
        ["Figure 5", "fairness on equal devices", "Devices"],
        method,
        &panels,
        claims,
    )])
}

pub fn settings(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let points = [10, 100, 400, 1200, 2400, 9600, 38_400];
    let ring = panel(lab, "ring", &points, &[1], |points, _| {
        Ok(equal("ring", 64, 1)?.with(|cell| cell.settings.options.points = Some(points)))
    })?;
    let spreads = |panel: &Panel, values: [usize; 3]| {
        let [a, b, c] = values.map(|x| panel.samples.iter().find(|it| it.x == x));
        let (samples, [x, y, z]) = ([a?, b?, c?], values);
        let (found, margins) = (samples.map(Sample::own_spread), samples.map(Sample::margin));
        let [a, b, c] = found.map(percent);
        Some((format!("a spread of {a} at {x}, {b} at {y} and {c} at {z}."), found, margins))
    };
    let found = spreads(&ring, [10, 2400, 38_400]).map(|(text, [few, usual, many], [a, b, c])| {
        (text, is_at_most(usual - many, a + 2.0 * b + c, few - usual))
    });
    let claims = vec![claim(
        "A few more points help much at first, and beyond 2,400 many more help little.",
        found,
    )];
    let sixth = exhibit(
        lab,
        ["Figure 6", "the ring's points", "Points for each device"],
        "64 equal devices.",
        &[ring],
        claims,
    );

    let share = panel(lab, "share", &[1, 2, 4, 8, 16, 32], &[1], |factor, _| {
        Ok(equal("share", 64, 1)?
            .with(|cell| cell.settings.options.stretch = Some(factor as f64 * 64_f64.ln())))
    })?;
    let found = spreads(&share, [1, 4, 32])
        .map(|(text, [low, _, high], [a, _, c])| (text, is_at_most(2.0 * high, a + 2.0 * c, low)));
    let claims = vec![claim(
        "A larger stretch makes Share much fairer (half the spread, from 1 to 32).",
        found,
    )];
    Ok(vec![
        sixth,
        exhibit(
            lab,
            ["Figure 7", "Share's stretch", "Stretch over ln n"],
            "64 equal devices.",
            &[share],
            claims,
        ),
    ])
}

/// The ring that gives every device the same points, held against the devices' capacities.
fn blind_ring(lab: &Lab<'_>) -> Result<Panel, Error> {
    let mut samples = Vec::new();
    for count in generations(lab) {
        let weights =
            || (0..count * GENERATION).map(|device| GROWTH.powi((device / GENERATION) as i32));
        for copies in COPIES {
            let unit = copies as f64 / weights().sum::<f64>();
            let (devices, shares) =
                (count * GENERATION, weights().map(|weight| weight * unit).collect());
            samples.extend(Sample::new(
                lab,
                devices,
                &equal("ring", devices, copies)?,
                Some(shares),
            )?);
        }
    }
    Ok(Panel { name: "ring, equal points".into(), samples })
}

const GENERATIONS: &str =
    "128 devices, and then generations of 128 that each have 1.5 times the capacity of the last.";

pub fn growing_devices(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let mut panels = vec![blind_ring(lab)?];
    for strategy in &STRATEGIES[1..] {
        panels.push(of_generations(lab, strategy)?);
    }
    let [blind, ring, redundant_share, rush_p, rush_r, rush_t, slicing] = &panels[..] else {
        unreachable!("there is a panel for each strategy")
    };
    let has_grown = |it: &Sample| it.x > GENERATION;
    let claims = vec![
        claim(
            "With equal points for all devices, the ring is very poor (a spread over 10%).",
            blind.each(has_grown, |it| it.is_spread_within(0.1).map(|is| !is)),
        ),
        claim(
            "With points by capacity, its devices stay within about 10% of their shares (12.5%).",
            ring.each(|_| true, |it| it.is_within(0.125, 0.125)),
        ),
        nearly_perfect(redundant_share),
        nearly_perfect(slicing),
        nearly_perfect(rush_t),
        claim(
            "rush-p degrades after the fourth addition (a spread over 1%).",
            degraded(rush_p, |it| it.x > 5 * GENERATION),
        ),
        claim(
            "rush-r is good with 1, 2 and 4 copies (a spread under 1%).",
            rush_r.each(|it| it.copies < 8, |it| it.is_spread_within(NEARLY_PERFECT)),
        ),
        claim(
            "rush-r degrades with 8 copies (a spread over 1%).",
            degraded(rush_r, |it| it.copies == 8 && has_grown(it)),
        ),
    ];
    Ok(vec![exhibit(
        lab,
        ["Figure 8", "fairness on growing devices", "Devices"],
        GENERATIONS,
        &panels,
        claims,
    )])
}

pub fn fixed_points(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let ring = of_generations(lab, "ring")?;
    let claims = vec![claim(
        "Its fairness is still acceptable (within 12.5%, as for Figure 8).",
        ring.each(|_| true, |it| it.is_within(0.125, 0.125)),
    )];
    let method = format!(
        "{GENERATIONS} The first have 2,400 points each, and the others more in proportion."
    );
    Ok(vec![exhibit(
        lab,
        ["Figure 11", "the ring with fixed points, on growing devices", "Devices"],
        &method,
        &[ring],
        claims,
    )])
}
