//! Redis Cluster: CRC-16 of the key or of its hash tag picks one of 16,384 slots, and each device
//! has an equal range of them, cut where `redis-cli --cluster create` cuts.

use prngbench_generators::{Key, parts};

use super::System;
use crate::numbers::Numbers;
use crate::placement::{Algorithm, Built};
use crate::{Cost, Error, Setup, Strategy};

const SLOTS: usize = 16_384;

pub(super) const SYSTEM: System = System {
    strategy: STRATEGY,
    hash: || parts::encoded("redis-crc16", hashed_part, parts::crc16()),
};

const STRATEGY: Strategy = Strategy {
    name: "redis",
    summary: "Redis Cluster: CRC-16 slots, with hash tags, in equal ranges",
    places_devices: false,
    weights: false,
    replicas: false,
    tiers: false,
    twin: None,
    build,
    cost: |_, _, _| Cost { numbers: 1.0, steps: 2.0, bytes: 4.0 * SLOTS as f64, ..Cost::default() },
};

fn hashed_part(key: Key<'_>, out: &mut Vec<u8>) {
    let mut write = |bytes: &[u8]| out.extend_from_slice(hash_tag(bytes).unwrap_or(bytes));
    match key {
        Key::Integer(key) => write(&key.to_le_bytes()),
        Key::Bytes(bytes) => write(bytes),
    }
}

/// What lies between the first `{` and the next `}`, unless that is nothing.
fn hash_tag(key: &[u8]) -> Option<&[u8]> {
    let rest = &key[key.iter().position(|&byte| byte == b'{')? + 1..];
    let tag = &rest[..rest.iter().position(|&byte| byte == b'}')?];
    (!tag.is_empty()).then_some(tag)
}

struct Redis {
    slots: Vec<u32>,
    devices: usize,
}

fn build(setup: &Setup) -> Built {
    let live = setup.cluster.live();
    if live.len() > SLOTS {
        return Err(Error::NotApplicable(format!("Redis Cluster has at most {SLOTS} masters")));
    }
    if setup.cluster.history().len() > 1 {
        return Err(Error::NotApplicable(
            "in Redis Cluster the operator chooses which slots move when devices change".into(),
        ));
    }
    // redis-cli adds these up in single precision, which decides some of the bounds.
    let (width, mut end) = (SLOTS as f32 / live.len() as f32, 0.0f32);
    let mut slots = Vec::with_capacity(SLOTS);
    for &device in &live {
        end += width;
        slots.resize((end.round() as usize).max(slots.len() + 1), device);
    }
    slots.resize(SLOTS, live[live.len() - 1]);
    Redis { slots, devices: setup.cluster.devices().len() }.built(setup)
}

impl Algorithm for Redis {
    #[inline(always)]
    fn place(&self, numbers: &mut impl Numbers, out: &mut [u32]) {
        out[0] = self.slots[numbers.number(0) as usize % SLOTS];
    }

    fn shares(&self) -> Option<Vec<f64>> {
        let mut shares = vec![0.0; self.devices];
        self.slots.iter().for_each(|&device| shares[device as usize] += 1.0 / SLOTS as f64);
        Some(shares)
    }

    fn memory(&self) -> usize {
        size_of_val(&self.slots[..])
    }

    fn facts(&self) -> Vec<(&'static str, f64)> {
        vec![("slots", SLOTS as f64)]
    }
}
