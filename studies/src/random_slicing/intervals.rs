//! Figures 3 and 4: how the table of intervals grows with the cluster.

use prngbench_harness::Error;
use prngbench_placement::Slicing;
use prngbench_reports::exhibits::{Axis, Claim, Exhibit, Plot};

use super::{GROWTH, equal};
use crate::claims::{decided, extremes, grouped, is_near, percent, whole};
use crate::lab::{Lab, additions};

const START: usize = 50;
/// Each step's growth in capacity, and how many fewer intervals CutShift is said to end with, on
/// equal devices and on unequal ones.
const PUBLISHED: [(f64, [f64; 2]); 3] =
    [(0.1, [30_000.0, 30_000.0]), (0.5, [12_000.0, 15_000.0]), (0.8, [9000.0, 8000.0])];

/// One cluster's growth.
struct Growth {
    title: String,
    rate: f64,
    published_saving: f64,
    /// At the start and after each step.
    devices: Vec<f64>,
    /// The same for each of [`Slicing::ALL`].
    intervals: [Vec<f64>; 4],
}

impl Growth {
    fn new(
        lab: &Lab<'_>,
        most: usize,
        rate: f64,
        weight: f64,
        published_saving: f64,
    ) -> Result<Self, Error> {
        let (mut steps, mut devices, mut capacity) = (Vec::new(), vec![START as f64], START as f64);
        while let Some(&last) = devices.last().filter(|&&last| last <= most as f64) {
            let added = (capacity * rate / weight - 1e-9).ceil();
            steps.push((added as usize, weight));
            devices.push(last + added);
            capacity += added * weight;
        }
        let mut intervals: [Vec<f64>; 4] = Default::default();
        for (slicing, counts) in Slicing::ALL.into_iter().zip(&mut intervals) {
            let whole = equal("random-slicing", START, 1)?.with(|cell| {
                (cell.scenario.history, cell.settings.options.slicing) =
                    (additions(steps.clone()), Some(slicing));
            });
            for step in 0..=steps.len() {
                counts.extend(
                    lab.measure(&whole.after(step), |it| Ok(it.fact("intervals")))?.flatten(),
                );
            }
        }
        let title = format!(
            "Steps of {}, {} devices",
            percent(rate),
            if weight == 1.0 { "equal" } else { "larger" }
        );
        Ok(Growth { title, rate, published_saving, devices, intervals })
    }

    /// The intervals that each step adds, over those before it.
    fn increases(&self, slicing: usize) -> impl Iterator<Item = f64> {
        self.intervals[slicing].windows(2).map(|pair| pair[1] / pair[0] - 1.0)
    }

    fn at_the_end(&self) -> [f64; 4] {
        self.intervals.each_ref().map(|counts| counts.last().copied().unwrap_or_default())
    }

    /// How many fewer intervals the two forms of CutShift end with than the two of Greedy, on average.
    fn saving(&self) -> f64 {
        let [greedy, cut_shift, greedy_sorted, cut_shift_sorted] = self.at_the_end();
        (greedy + greedy_sorted - cut_shift - cut_shift_sorted) / 2.0
    }
}

pub fn growth(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let (most, mut all) = (lab.pick([100, 25_000, 25_000]), Vec::new());
    for (rate, savings) in PUBLISHED {
        for (weight, saving) in [1.0, GROWTH].into_iter().zip(savings) {
            all.push(Growth::new(lab, most, rate, weight, saving)?);
        }
    }
    let (mut new, mut total) = (Vec::new(), Vec::new());
    for growth in &all {
        let mut of_new = Plot::new(
            &growth.title,
            Axis::Log { label: "Devices" },
            Axis::Linear { label: "New intervals, % of those before the step" },
        );
        let mut of_total = Plot::new(
            &growth.title,
            Axis::Linear { label: "Devices" },
            Axis::Linear { label: "Intervals" },
        );
        for (at, slicing) in Slicing::ALL.iter().enumerate() {
            of_new.add(
                slicing.to_string(),
                growth.devices[1..]
                    .iter()
                    .copied()
                    .zip(growth.increases(at).map(|part| 100.0 * part)),
            );
            of_total.add(
                slicing.to_string(),
                growth.devices.iter().copied().zip(growth.intervals[at].iter().copied()),
            );
        }
        new.push(of_new);
        total.push(of_total);
    }
    let method = format!(
        "50 devices grow by a part of their capacity at each step, until they pass {}. A larger device has 1.5 times the first ones' capacity, as the paper's captions say. Its text has 1.5 times the last step's, but steps of 10% or 50% would then never get so far.",
        grouped(most as u64)
    );
    Ok(vec![
        Exhibit {
            plots: new,
            claims: of_new_intervals(&all),
            ..lab.exhibit("Figure 3", "new intervals at each step", method)
        },
        Exhibit {
            plots: total,
            claims: of_all_intervals(&all),
            ..lab.exhibit("Figure 4", "all intervals", "The same clusters.")
        },
    ])
}

fn of_new_intervals(all: &[Growth]) -> Vec<Claim> {
    let first = extremes(all.iter().filter_map(|growth| growth.increases(0).next()));
    let last = all.iter().flat_map(|growth| {
        (0..4).filter_map(move |at| Some(growth.increases(at).last()? / growth.rate))
    });
    vec![
        decided(
            "The first step can double Greedy's intervals.",
            first.map(|[low, high]| {
                (format!("it adds {} to {}.", percent(low), percent(high)), high >= 1.0)
            }),
        ),
        decided(
            "Later, every form adds intervals at about the rate at which capacity grows.",
            extremes(last).map(|[low, high]| {
                (
                    format!("in the last step, at {low:.2} to {high:.2} times that rate."),
                    is_near(low, 1.0) && is_near(high, 1.0),
                )
            }),
        ),
    ]
}

fn of_all_intervals(all: &[Growth]) -> Vec<Claim> {
    let helped = all
        .iter()
        .map(Growth::at_the_end)
        .flat_map(|ends| [ends[2] < ends[0], ends[3] < ends[1]])
        .filter(|&helps| helps)
        .count();
    let mut claims = vec![
        decided(
            "CutShift ends with fewer intervals than Greedy.",
            extremes(all.iter().map(Growth::saving)).map(|[low, high]| {
                (format!("{} to {} fewer.", whole(low), whole(high)), low > 0.0)
            }),
        ),
        decided(
            "Sorting the gaps reduces the intervals.",
            Some((format!("in {helped} of {} cases.", 2 * all.len()), helped == 2 * all.len())),
        ),
        decided(
            "With steps of 10%, the equal devices end with about 300,000 intervals.",
            extremes(all[0].at_the_end()).map(|[low, high]| {
                (
                    format!("{} to {}.", whole(low), whole(high)),
                    is_near(low, 3e5) && is_near(high, 3e5),
                )
            }),
        ),
    ];
    claims.extend(all.iter().map(|growth| {
        let found = (
            format!(
                "{} fewer, as the mean of the sorted and the unsorted forms.",
                whole(growth.saving())
            ),
            is_near(growth.saving(), growth.published_saving),
        );
        decided(
            format!(
                "{}: CutShift ends with about {} fewer.",
                growth.title,
                whole(growth.published_saving)
            ),
            Some(found),
        )
    }));
    claims
}
