//! How often keys are read.

use std::collections::BTreeMap;
use std::str::FromStr;

use crate::error::{Error, by_name};

/// The traces of SUORA's Table V. The first is the default.
const TRACES: [(&str, &str); 6] = [
    ("fio-randread", "55.58:0,19.8:1-25,7.99:26-280,9.93:281-305,6.70:306-659"),
    ("fio-randwrite", "64.83:0,17.44:1-2,8.26:3-10,4.71:11-22,4.76:23-313"),
    ("fio-randrw", "65:0,17.73:1-18,8.28:19-280,4.76:281-300,4.23:301-792"),
    ("iozone-read", "64.28:0,18.29:1-20,4.49:21-50,7.67:51-75,5.27:76-812"),
    ("iozone-randrw", "60.81:0,15.42:1-15,7.59:16-90,8.46:91-115,7.72:116-784"),
    ("ior-read", "63.94:0,16.33:1-20,7.41:21-100,8.25:101-150,4.07:151-819"),
];

/// More reads of a key count as this many.
const MOST_READS: u64 = 1 << 53;

/// Classes of keys by how often they are read.
///
/// It is parsed from one of [`Workload::names`], or from classes such as `80:0,15:1-9,5:10-500`:
/// a share of the keys, then their reads, spread evenly over the range.
#[derive(Clone, Debug, PartialEq)]
pub struct Workload {
    classes: Vec<Class>,
    /// Whether it was counted from real keys, so that each class is one count of reads.
    is_counted: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Class {
    share: f64,
    least: u64,
    most: u64,
}

impl Workload {
    /// The names of the traces in SUORA's paper.
    pub fn names() -> Vec<&'static str> {
        TRACES.iter().map(|trace| trace.0).collect()
    }

    /// The workload of keys that were read this often each. At least one was read.
    pub fn counted(reads: impl Iterator<Item = u64>) -> Self {
        let mut keys: BTreeMap<u64, f64> = BTreeMap::new();
        reads.for_each(|reads| *keys.entry(reads.min(MOST_READS)).or_default() += 1.0);
        let class = |(reads, share)| Class { share, least: reads, most: reads };
        Workload { classes: keys.into_iter().map(class).collect(), is_counted: true }
    }

    /// Rising thresholds from 0, for tiers that have `room` for these parts of the keys, slowest
    /// first. Each stated class starts a tier, so there may be too few. Counted keys fill the tiers
    /// from the fastest down, as far as keys with equal reads fit together.
    pub(crate) fn thresholds(&self, room: &[f64]) -> Vec<u64> {
        let mut starts = vec![0];
        if !self.is_counted {
            starts.extend(self.classes.iter().map(|class| class.least));
            starts.sort_unstable();
            starts.dedup();
            starts.truncate(room.len());
            return starts;
        }
        let total: f64 = self.classes.iter().map(|class| class.share).sum();
        let mut hottest_first = self.classes.iter().rev().peekable();
        for room in room[1..].iter().rev() {
            let mut left = room * total;
            while let Some(class) = hottest_first.next_if(|class| class.share <= left) {
                left -= class.share;
            }
            starts.insert(1, hottest_first.peek().map_or(0, |class| class.most + 1));
        }
        for tier in 1..starts.len() {
            starts[tier] = starts[tier].max(starts[tier - 1] + 1);
        }
        starts
    }

    /// The part of the keys with at least `least` and fewer than `end` reads, and their reads for
    /// each key of the whole workload.
    pub(crate) fn between(&self, least: u64, end: u64) -> (f64, f64) {
        let total: f64 = self.classes.iter().map(|class| class.share).sum();
        self.classes.iter().fold((0.0, 0.0), |(keys, reads), class| {
            let (first, end) = (least.max(class.least), end.min(class.most + 1));
            let count = end.saturating_sub(first) as f64;
            let part = class.share / total * count / ((class.most - class.least) as f64 + 1.0);
            (keys + part, reads + part * (first as f64 + (count - 1.0) / 2.0))
        })
    }
}

impl Default for Workload {
    fn default() -> Self {
        TRACES[0].1.parse().expect("the traces are well formed")
    }
}

impl FromStr for Workload {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        if !text.contains(':') {
            return by_name("workload", text, &TRACES, |trace| trace.0)?.1.parse();
        }
        let class = |text: &str| {
            parse_class(text).ok_or_else(|| {
                Error::Invalid(format!(
                    "{text:?} is not a class of keys; write a percentage and a range of reads, \
                     as in 15:1-9"
                ))
            })
        };
        let classes: Vec<Class> = text.split(',').map(class).collect::<Result<_, _>>()?;
        if classes.iter().all(|class| class.most == 0) {
            return Err(Error::Invalid(
                "the workload reads nothing; add a class with reads".into(),
            ));
        }
        Ok(Workload { classes, is_counted: false })
    }
}

fn parse_class(text: &str) -> Option<Class> {
    let (share, reads) = text.split_once(':')?;
    let (least, most) = reads.split_once('-').unwrap_or((reads, reads));
    let share = share.trim().trim_end_matches('%').parse().ok()?;
    let class = Class { share, least: least.trim().parse().ok()?, most: most.trim().parse().ok()? };
    ((1e-12..=100.0).contains(&share) && (class.least..=MOST_READS).contains(&class.most))
        .then_some(class)
}
