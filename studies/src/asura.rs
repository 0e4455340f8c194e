//! ASURA against consistent hashing: how even each is, and what memory it takes.

use prngbench_generators::find;
use prngbench_harness::Error;
use prngbench_harness::describe::{CellSpec, Subject};
use prngbench_reports::Table;
use prngbench_reports::exhibits::{Axis, Exhibit, Plot};

use crate::claims::{WHAT_IS_NEAR, decided, extremes, grouped, is_near, percent, whole};
use crate::lab::{Lab, cell};
use crate::{Method, Study};

pub const STUDY: Study = Study {
    name: "asura",
    summary: "Figures 6 to 8 and Table II: evenness and memory, against the ring",
    source: "Ishikawa, \"ASURA: Scalable and Uniform Data Distribution Algorithm for Storage Clusters\", 2013.",
    notes: &[
        "The numbers come from xxh3, under another seed in each repeat. The paper has dSFMT.",
        WHAT_IS_NEAR,
    ],
    method: Method::Experiments(&[variability, memory]),
};

const FIGURES: [(&str, &str, usize); 3] = [
    ("Figure 6", "maximum variability on 100 nodes", 100),
    ("Figure 7", "maximum variability on 1,000 nodes", 1000),
    ("Figure 8", "maximum variability on 10,000 nodes", 10_000),
];
/// The ring's points for each node, and `None` for ASURA.
const CONTENDERS: [Option<usize>; 4] = [Some(100), Some(1000), Some(10_000), None];
const KEYS_PER_NODE: [u64; 7] = [1000, 3162, 10_000, 31_622, 100_000, 316_227, 1_000_000];

/// For each count of keys on a node, the maximum variability.
type Curve = Vec<(u64, f64)>;

fn contender(points: Option<usize>, nodes: usize, keys: u64) -> Result<CellSpec, Error> {
    let cell = cell("xxh3", points.map_or("asura", |_| "ring"), nodes, keys)?;
    Ok(cell.with(|cell| cell.settings.options.points = points))
}

/// The largest distance of any node from its share, as the mean of `repeats`.
fn maximum_variability(lab: &Lab<'_>, cell: &CellSpec, repeats: u64) -> Result<Option<f64>, Error> {
    let mut sum = 0.0;
    for seed in 0..repeats {
        let subject = Subject::built_in(find("xxh3")?.reseeded(seed).expect("xxh3 takes a seed"));
        let measured = lab.measure(&CellSpec { subject, ..cell.clone() }, |it| it.loads())?;
        let Some(load) = measured.map(|loads| loads.evenness()) else { return Ok(None) };
        sum += f64::from((load.max - 1.0).max(1.0 - load.min));
    }
    Ok(Some(sum / repeats as f64))
}

fn variability(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let (repeats, most_keys) = lab.pick([(1, 100_000), (3, 100_000_000), (20, 1 << 30)]);
    let mut exhibits = Vec::new();
    for (label, title, nodes) in FIGURES {
        let mut plot = Plot::new(
            format!("{} nodes", grouped(nodes as u64)),
            Axis::Log { label: "Keys for each node" },
            Axis::Log { label: "Maximum variability, %" },
        );
        let mut curves: [Curve; 4] = Default::default();
        for (points, curve) in CONTENDERS.into_iter().zip(&mut curves) {
            for keys in KEYS_PER_NODE.into_iter().filter(|keys| keys * nodes as u64 <= most_keys) {
                let cell = contender(points, nodes, keys * nodes as u64)?;
                curve.extend(maximum_variability(lab, &cell, repeats)?.map(|found| (keys, found)));
            }
            let name = points.map_or("asura".into(), |points| {
                format!("ring, {} points", grouped(points as u64))
            });
            plot.add(name, curve.iter().map(|&(keys, found)| (keys as f64, 100.0 * found)));
        }
        let method = format!(
            "Maximum variability is the largest distance of any node from its share. Each point is the mean of {repeats} repeats, with at most {} keys in all.",
            grouped(most_keys)
        );
        let mut exhibit = Exhibit { plots: vec![plot], ..lab.exhibit(label, title, method) };
        add_claims(&mut exhibit, &curves, nodes);
        exhibits.push(exhibit);
    }
    Ok(exhibits)
}

fn add_claims(exhibit: &mut Exhibit, [few, more, most, asura]: &[Curve; 4], nodes: usize) {
    // The least and the most of the ring's variability over ASURA's, at the chosen counts of keys.
    let ratios = |ring: &Curve, is_chosen: fn(u64) -> bool| {
        let both = ring.iter().zip(asura).filter(|(ring, _)| is_chosen(ring.0));
        let [low, high] = extremes(both.map(|(ring, asura)| ring.1 / asura.1))?;
        Some((format!("the ring's variability is {low:.1} to {high:.1} times ASURA's."), low, high))
    };
    exhibit.claims.extend([
        decided(
            "With 100 or 1,000 points, the ring is less even than ASURA.",
            ratios(few, |_| true).zip(ratios(more, |_| true)).map(|((_, low, high), (_, other_low, other_high))| {
                (format!("its variability is {low:.1} to {high:.1} times ASURA's with 100 points, and {other_low:.1} to {other_high:.1} times with 1,000."), low.min(other_low) > 1.0)
            }),
        ),
        decided(
            "With 10,000 points and under 10,000 keys a node, the ring is as even as ASURA (within a quarter).",
            ratios(most, |keys| keys < 10_000).map(|(text, low, high)| (text, is_near(low, 1.0) && is_near(high, 1.0))),
        ),
        decided(
            "With 10,000 points and over 100,000 keys a node, ASURA is clearly more even (by a factor of 2).",
            ratios(most, |keys| keys > 100_000).map(|(text, low, _)| (text, low >= 2.0)),
        ),
    ]);
    if nodes == FIGURES[0].2 {
        for (name, curve, published) in [("ASURA", asura, 0.0032), ("The ring", most, 0.033)] {
            let best = curve.last().filter(|last| last.0 == KEYS_PER_NODE[6]);
            exhibit.claims.push(decided(
                format!("{name} reaches {} at best.", percent(published)),
                best.map(|&(_, found)| {
                    (
                        format!("{} with a million keys a node.", percent(found)),
                        is_near(found, published),
                    )
                }),
            ));
        }
    }
}

fn memory(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let rows = [("ring", Some(100), "8NV", 8e6), ("asura", None, "8N", 8e4)];
    let mut table = Table::new("")
        .left("Strategy")
        .left("Formula")
        .right("Published bytes")
        .right("Measured bytes");
    let mut claims = Vec::new();
    for (name, points, formula, published) in rows {
        let bytes = lab.measure(&contender(points, 10_000, 1)?, |it| Ok(it.memory() as f64))?;
        table.row([
            name.into(),
            formula.into(),
            whole(published),
            bytes.map(whole).unwrap_or_default(),
        ]);
        claims.push(decided(
            format!("{name} takes {formula} bytes, which is {}.", whole(published)),
            bytes.map(|bytes| (format!("{} bytes.", whole(bytes)), is_near(bytes, published))),
        ));
    }
    let method = "What lookups need for N = 10,000 nodes, with V = 100 points for each on the ring. The paper counts 4 bytes for a point's place. The ring here has 64-bit places and an index over them. The sizes of the programs are not measured.";
    Ok(vec![Exhibit { table: Some(table), claims, ..lab.exhibit("Table II", "memory", method) }])
}
