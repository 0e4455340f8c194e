//! Kafka's default partitioner for records with a key: MurmurHash2 without its sign bit, modulo the
//! count of partitions.

use super::own_hash::{Definition, Function, indexed};
use crate::Strategy;
use crate::strategies::modulo;

pub(super) const STRATEGY: Strategy = Strategy {
    name: "kafka",
    summary: "Kafka's default partitioner: MurmurHash2 modulo the partitions",
    replicas: false,
    tiers: false,
    twin: None,
    ..modulo::STRATEGY
};

pub(super) const HASH: Definition = Definition {
    name: "kafka-murmur2",
    family: "MurmurHash2",
    bits: 31,
    function: Function::Bytes(|key, index| {
        let hash = indexed(key, index, |bytes| murmur2::murmur2(bytes, murmur2::KAFKA_SEED));
        u64::from(hash & 0x7FFF_FFFF)
    }),
};
