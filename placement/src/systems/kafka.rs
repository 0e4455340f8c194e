//! Kafka's default partitioner for records with a key: MurmurHash2 without its sign bit, modulo the
//! count of partitions.

use prngbench_generators::parts;

use super::System;
use crate::Strategy;
use crate::strategies::modulo;

pub(super) const SYSTEM: System = System { strategy: STRATEGY, hash: parts::kafka_murmur2 };

const STRATEGY: Strategy = Strategy {
    name: "kafka",
    summary: "Kafka's default partitioner: MurmurHash2 modulo the partitions",
    replicas: false,
    tiers: false,
    twin: None,
    ..modulo::STRATEGY
};
