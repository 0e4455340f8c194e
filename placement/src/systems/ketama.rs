//! The ketama ring of memcached clients. A server of mean weight has 40 labels `name-i`, and the
//! MD5 digest of each gives four points of 32 bits.

use std::io::Write;

use prngbench_generators::parts;

use super::System;
use crate::placement::Built;
use crate::points::{Points, Rule};
use crate::strategies::ring;
use crate::{Cluster, Setup, Strategy};

const LABELS: usize = 40;
const POINTS_PER_LABEL: usize = 4;

pub(super) const SYSTEM: System = System { strategy: STRATEGY, hash: parts::ketama_md5 };

const STRATEGY: Strategy = Strategy {
    name: "ketama",
    summary: "The ketama ring: 160 MD5 points for a server of mean weight",
    places_devices: true,
    weights: true,
    replicas: false,
    tiers: false,
    twin: None,
    build,
    cost: |cluster, replicas, _| {
        ring::cost(cluster, replicas, &[cluster.live_count() * LABELS * POINTS_PER_LABEL])
    },
};

fn label_counts(cluster: &Cluster) -> Vec<usize> {
    let (weights, all) = (cluster.weights(), (LABELS * cluster.live_count()) as f64);
    let total: f64 = weights.iter().sum();
    // Ketama's weights are integers. The nudge keeps a whole quotient whole for fractions too.
    weights.iter().map(|weight| (all * weight / total * (1.0 + 1e-11)) as usize).collect()
}

fn build(setup: &Setup) -> Built {
    let label = |device: usize, at: usize, out: &mut Vec<u8>| {
        write!(out, "{}-{at}", setup.cluster.devices()[device].name).expect("vectors take bytes");
    };
    let counts = label_counts(setup.cluster);
    let points = Points::of_labels(setup, counts, POINTS_PER_LABEL, false, &label)?;
    ring::from_points(setup, &points, Rule::Ketama)
}
