//! Against itself, with more threads or more input.

use crate::bench::{
    Bench, ENT_BYTES, SEQUENCE_BYTES, SEQUENCES, STREAM_KEYS, speed_up, time_ratio,
};
use crate::measure::medians;

const KEYS: u64 = 1_000_000;
const DEVICES: u64 = 1000;

pub fn threads(bench: &Bench) -> anyhow::Result<()> {
    let nist = format!("nist {}", bench.random_file(SEQUENCES * SEQUENCE_BYTES)?);
    // Short runs differ by a fifth from one to the next on a shared machine, so they take more rounds.
    for (work, arguments, rounds) in [("nist", &*nist, 41), ("check xxh3", "check xxh3", 3)] {
        let [two, one] =
            [2, 1].map(|threads| bench.job(format!("{arguments} --threads {threads}")));
        speed_up(&format!("`{work}`, two threads"), "One thread", medians(rounds, [&two, &one])?);
    }
    Ok(())
}

pub fn inputs(bench: &Bench) -> anyhow::Result<()> {
    let tenfold = |work: &str, arguments: &dyn Fn(u64) -> anyhow::Result<String>| {
        let costs = medians(3, [&bench.job(arguments(10)?), &bench.job(arguments(1)?)])?;
        time_ratio(work, "A tenth as many", costs);
        anyhow::Ok(())
    };
    tenfold("`nist`, 1,000 sequences", &|n| {
        Ok(format!("nist {}", bench.random_file(n * SEQUENCES * SEQUENCE_BYTES)?))
    })?;
    tenfold("`ent`, 640 MiB", &|n| Ok(format!("ent {}", bench.random_file(n * ENT_BYTES)?)))?;
    tenfold("`stream sha1 --per-key`, 10 times 2^20 keys", &|n| {
        Ok(format!("stream sha1 --per-key --count {}", n * STREAM_KEYS))
    })?;
    tenfold("`check xxh3 --keys-file`, one strategy, 10 million keys", &|n| {
        let keys = bench.key_file(n * KEYS)?;
        Ok(format!("check xxh3 --strategy modulo --devices 100 --keys-file {keys}"))
    })?;
    for strategy in ["modulo", "ring", "share"] {
        tenfold(
            &format!("`place xxh3 --strategy {strategy}`, a million keys, 10,000 devices"),
            &|n| {
                Ok(format!(
                    "place xxh3 --strategy {strategy} --devices {} --key-count {KEYS}",
                    n * DEVICES
                ))
            },
        )?;
    }
    Ok(())
}
