//! Strategies that lay devices out as segments of a number line, and draw until a number hits one.

pub(super) mod asura;
pub(super) mod spoca;
pub(super) mod suora;

use std::collections::BTreeSet;

use crate::error::Error;
use crate::layouts::retry::{Retry, last_chance};
use crate::lookup::UNPLACED;
use crate::spec::{Change, Cluster, Options};

/// The length of a whole segment.
const ONE: u64 = 1 << 32;

/// The part of the line from an integer to `last` / 2^32 past it.
#[derive(Clone, Copy)]
struct Segment {
    owner: u32,
    last: u32,
}

const FREE: Segment = Segment { owner: UNPLACED, last: 0 };

struct Segments {
    segments: Vec<Segment>,
    devices: usize,
}

impl Segments {
    /// Replays the history for the devices that are `member`s. A device of weight `unit` fills one
    /// segment, and a new one takes the lowest segments that are free.
    fn new(cluster: &Cluster, unit: f64, member: impl Fn(usize) -> bool) -> Self {
        let (mut segments, mut free) = (Vec::new(), BTreeSet::new());
        for change in cluster.history() {
            match change {
                Change::Added(added) => {
                    for device in added.clone().filter(|&device| member(device)) {
                        for last in lengths(cluster.installed()[device] / unit) {
                            let at = free.pop_first().unwrap_or(segments.len());
                            segments.resize(segments.len().max(at + 1), FREE);
                            segments[at] = Segment { owner: device as u32, last };
                        }
                    }
                }
                Change::Removed(removed) => {
                    for (at, segment) in segments.iter_mut().enumerate() {
                        if removed.binary_search(&(segment.owner as usize)).is_ok() {
                            *segment = FREE;
                            free.insert(at);
                        }
                    }
                }
            }
        }
        while segments.pop_if(|segment| segment.owner == UNPLACED).is_some() {}
        Segments { segments, devices: cluster.devices().len() }
    }

    /// At least as many segments as [`Segments::new`] makes, without making them.
    fn most(cluster: &Cluster, unit: f64) -> f64 {
        cluster.installed().iter().map(|weight| (weight / unit).ceil()).sum()
    }

    /// The device at `place`, in units of 2^-32, or `UNPLACED`.
    #[inline(always)]
    fn owner(&self, place: u64) -> u32 {
        let segment = self.segments.get((place >> 32) as usize).unwrap_or(&FREE);
        std::hint::select_unpredictable(place as u32 <= segment.last, segment.owner, UNPLACED)
    }

    /// The probability that one draw on a line of this length hits each device.
    fn hits(&self, line: usize) -> Vec<f64> {
        let mut hits = vec![0.0; self.devices];
        for segment in self.segments.iter().filter(|segment| segment.owner != UNPLACED) {
            hits[segment.owner as usize] +=
                (f64::from(segment.last) + 1.0) / ONE as f64 / line as f64;
        }
        hits
    }

    fn retry(&self, line: usize, replicas: usize, options: &Options) -> Result<Retry, Error> {
        match options.probes {
            Some(0) => Err(Error::NotApplicable("this strategy needs at least 1 probe".into())),
            Some(draws) => Ok(Retry { draws }),
            None => Retry::with_chance(last_chance(&self.hits(line), replicas)),
        }
    }

    /// The probability that each device is the first to be hit, before the draws run out.
    fn shares(&self, line: usize, retry: Retry) -> Vec<f64> {
        let hits = self.hits(line);
        let covered = hits.iter().sum::<f64>().min(1.0);
        let placed = 1.0 - libm::pow(1.0 - covered, retry.draws as f64);
        hits.into_iter().map(|hit| hit / covered * placed).collect()
    }

    fn memory(&self) -> usize {
        size_of_val(&self.segments[..])
    }

    fn used(&self) -> f64 {
        self.segments.iter().filter(|segment| segment.owner != UNPLACED).count() as f64
    }
}

/// The `last` of each segment of a device with this total length.
fn lengths(length: f64) -> impl Iterator<Item = u32> {
    let total = ((length * ONE as f64).round() as u64).max((length > 0.0).into());
    (0..total).step_by(ONE as usize).map(move |start| ((total - start).min(ONE) - 1) as u32)
}

/// The part of a line of this length that the live devices cover.
fn coverage(cluster: &Cluster, line: f64) -> f64 {
    (cluster.weights().iter().sum::<f64>() / cluster.unit_weight() / line).min(1.0)
}
