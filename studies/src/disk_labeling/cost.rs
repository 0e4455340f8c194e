//! Figures 10, 12 and 13: the time and the probes that a lookup takes.

use prngbench_harness::Error;
use prngbench_harness::describe::CellSpec;
use prngbench_harness::run::Probes;
use prngbench_placement::next_prime;
use prngbench_reports::exhibits::{Axis, Exhibit, Plot};

use super::{BLOCKS, SLOTS, labeled};
use crate::claims::{decided, extremes, grouped, is_near};
use crate::lab::{Lab, cell, consecutive};

const BLOCKS_PER_DISK: f64 = 75_000.0;

pub fn time(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let mut plot = Plot::new(
        "75,000 blocks on each disk",
        Axis::Log { label: "Disks" },
        Axis::Log { label: "Seconds" },
    );
    let mut curves: [Vec<(f64, f64)>; 3] = Default::default();
    for disks in [10, 20, 50, 100, 200, 500, 1000] {
        let cells = [
            cell("xxh3", "rendezvous", disks, BLOCKS)?,
            labeled("rdl", disks, 1259, 0)?,
            labeled("rdl", disks, next_prime(disks * 5 / 4), 0)?,
        ];
        for (cell, curve) in cells.iter().zip(&mut curves) {
            let time = lab.measure(cell, |it| Ok(it.lookup_time()))?.flatten();
            curve.extend(time.map(|time| {
                (disks as f64, f64::from(time.ns) * 1e-9 * BLOCKS_PER_DISK * disks as f64)
            }));
        }
    }
    for (name, curve) in
        ["rendezvous (HRW)", "rdl, P = 1,259", "rdl, P about 1.25 D"].into_iter().zip(&curves)
    {
        plot.add(name, curve.iter().copied());
    }
    let found = curves[0].last().zip(curves[1].last()).map(|(&(_, hrw), &(_, rdl))| {
        (
            format!("{hrw:.0} s against {rdl:.1} s, or {:.0} times as long.", hrw / rdl),
            hrw >= 100.0 * rdl,
        )
    });
    let claims = vec![decided(
        "On 1,000 disks HRW takes orders of magnitude longer than RDL (at least 100 times): 31,492 s against 27 s.",
        found,
    )];
    let method = "The measured time for a lookup, times the count of blocks.";
    Ok(vec![Exhibit {
        plots: vec![plot],
        claims,
        ..lab.exhibit("Figure 10", "the time to place every block", method)
    }])
}

/// For each value of a setting, the probes of SDL-RP and of RDL-RP.
struct Sweep(Vec<(usize, [Probes; 2])>);

impl Sweep {
    /// `setting` gives the slots and the random probes for a value.
    fn new(
        lab: &Lab<'_>,
        blocks: u64,
        values: &[usize],
        setting: fn(usize) -> (usize, usize),
    ) -> Result<Self, Error> {
        let mut rows = Vec::new();
        for &value in values {
            let (slots, probes) = setting(value);
            let count = |strategy| {
                let cell = CellSpec {
                    keys: consecutive(blocks)?,
                    ..labeled(strategy, 100, slots, probes)?
                };
                Ok::<_, Error>(lab.measure(&cell, |it| it.probes())?.flatten())
            };
            rows.extend(
                count("sdl-rp")?.zip(count("rdl-rp")?).map(|(sdl, rdl)| (value, [sdl, rdl])),
            );
        }
        Ok(Sweep(rows))
    }

    fn plots(&self, across: &'static str) -> Vec<Plot> {
        type Figure = (&'static str, fn(Probes) -> f64);
        let figures: [Figure; 2] = [("(a) Mean", |it| it.mean), ("(b) Most", |it| it.most as f64)];
        let plot = |(title, figure): Figure| {
            let mut plot = Plot::new(
                title,
                Axis::Linear { label: across },
                Axis::Linear { label: "Probes for a block" },
            );
            for (at, strategy) in ["sdl-rp", "rdl-rp"].into_iter().enumerate() {
                plot.add(
                    strategy,
                    self.0.iter().map(|(value, probes)| (*value as f64, figure(probes[at]))),
                );
            }
            plot
        };
        figures.map(plot).into()
    }
}

pub fn probes(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let blocks = lab.pick([200, 1_000_000, BLOCKS]);
    let by_k = Sweep::new(lab, blocks, &[0, 25, 50, 100, 150, 250, 350, 450, 550], |probes| {
        (SLOTS, probes)
    })?;
    let means = |[sdl, rdl]: [Probes; 2]| {
        format!("{:.1} for SDL-RP and {:.1} for RDL-RP.", sdl.mean, rdl.mean)
    };
    let (first, last) = (by_k.0.first().map(|row| row.1), by_k.0.last().map(|row| row.1));
    let claims = vec![
        decided(
            "With a low K, SDL-RP takes almost 1.5 times RDL-RP's probes.",
            first.map(|both| {
                (format!("at K = 0, {}", means(both)), is_near(both[0].mean / both[1].mean, 1.5))
            }),
        ),
        decided(
            "With a high K, both take about P/D = 100.",
            last.map(|both| {
                (
                    format!("at K = 550, {}", means(both)),
                    both.iter().all(|it| is_near(it.mean, 100.0)),
                )
            }),
        ),
        decided(
            "At K = 550, the longest search has 9,930 probes in SDL-RP and 1,206 in RDL-RP.",
            last.map(|[sdl, rdl]| {
                (
                    format!("{} and {}.", grouped(sdl.most), grouped(rdl.most)),
                    is_near(sdl.most as f64, 9930.0) && is_near(rdl.most as f64, 1206.0),
                )
            }),
        ),
    ];
    let method = format!(
        "{} blocks on 100 disks. The longest search grows with the count of blocks.",
        grouped(blocks)
    );
    let twelfth = Exhibit {
        plots: by_k.plots("K, with P = 10,007"),
        claims,
        ..lab.exhibit("Figure 12", "probes as K varies", &method)
    };

    let slots = [101, 1000, 2000, 4000, 6000, 8000, 10_000].map(next_prime);
    let by_p = Sweep::new(lab, blocks, &slots, |slots| (slots, 50))?;
    let (rows, last) = (|| by_p.0.iter().map(|row| row.1), by_p.0.last().map(|row| row.1));
    let claims = vec![
        decided(
            "Both take more probes as P grows.",
            extremes(rows().flatten().map(|it| it.mean)).map(|[low, high]| {
                (
                    format!("the mean rises from {low:.1} to {high:.1}."),
                    [0, 1].iter().all(|&at| rows().map(|both| both[at].mean).is_sorted()),
                )
            }),
        ),
        decided(
            "With a large P, RDL-RP takes fewer probes than SDL-RP, on average and at most.",
            last.map(|both @ [sdl, rdl]| {
                (
                    format!(
                        "on average {} At most {} and {}.",
                        means(both),
                        grouped(sdl.most),
                        grouped(rdl.most)
                    ),
                    rdl.mean < sdl.mean && rdl.most < sdl.most,
                )
            }),
        ),
    ];
    Ok(vec![
        twelfth,
        Exhibit {
            plots: by_p.plots("P, with K = 50"),
            claims,
            ..lab.exhibit("Figure 13", "probes as P varies", method)
        },
    ])
}
