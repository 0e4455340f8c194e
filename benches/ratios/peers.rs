//! Against other programs that do the same work.

use std::fs;
use std::hint::black_box;
use std::time::Instant;

use anyhow::{Context, ensure};
use prngbench_generators::PAPER;
use xxhash_rust::xxh3::xxh3_64;

use crate::bench::{
    Bench, ENT_BYTES, SEQUENCE_BYTES, SEQUENCES, STREAM_KEYS, program, speed_up, time_ratio,
};
use crate::measure::{Cost, Job, medians, run};
use crate::sts;

const PLACED_KEYS: u64 = 1 << 26;
const DEVICES: u64 = 100;

pub fn nist(bench: &Bench) -> anyhow::Result<()> {
    let program = program("PRNGBENCH_STS", "an STS binary")?;
    let file = bench.random_file(SEQUENCES * SEQUENCE_BYTES)?;
    let ours = bench.job(format!("nist {file} --threads 1"));
    let costs = medians(7, [&ours, &|| sts::run(&program, &bench.path(&file), SEQUENCES)])?;
    speed_up("`nist`, 100 sequences, one thread", "STS", costs);
    Ok(())
}

pub fn ent(bench: &Bench) -> anyhow::Result<()> {
    let file = bench.random_file(ENT_BYTES)?;
    let ours = bench.job(format!("ent {file} --threads 1"));
    let costs = medians(21, [&ours, &|| run(&mut bench.command("ent", &file))])?;
    speed_up("`ent`, 64 MiB, one thread", "ent", costs);
    Ok(())
}

pub fn modulo(bench: &Bench) -> anyhow::Result<()> {
    let place = format!(
        "place xxh3 --strategy modulo --devices {DEVICES} --keys consecutive --key-count {PLACED_KEYS} --threads 1 --format json"
    );
    let placed: serde_json::Value =
        serde_json::from_slice(&bench.prngbench(&place).output()?.stdout)?;
    ensure!(placed["loads"] == serde_json::json!(bare_loop()), "the bare loop gives other loads");
    let theirs = || {
        let start = Instant::now();
        black_box(bare_loop());
        Ok(Cost { seconds: start.elapsed().as_secs_f64(), mebibytes: 0.0 })
    };
    let costs = medians(7, [&bench.job(place), &theirs])?;
    time_ratio(
        "`place xxh3 --strategy modulo`, 2^26 keys, one thread",
        "A loop that hashes and counts",
        costs,
    );
    Ok(())
}

fn bare_loop() -> Vec<u64> {
    // Like prngbench, it learns the number of devices when it runs.
    let devices = black_box(DEVICES);
    let mut loads = vec![0; devices as usize];
    for key in 0..PLACED_KEYS {
        loads[(xxh3_64(&key.to_le_bytes()) % devices) as usize] += 1;
    }
    loads
}

pub fn streams(bench: &Bench) -> anyhow::Result<()> {
    fs::write(bench.path("loop.cpp"), include_str!("boost_loop.cpp"))?;
    run(&mut bench.command("c++", "-O2 loop.cpp -o loop -lgcrypt"))
        .context("the Boost loop needs a C++ compiler, Boost.Random and libgcrypt")?;
    let ours = |name, keys| {
        bench.prngbench(&format!("stream {name} --per-key --count {keys} --threads 1"))
    };
    let theirs = |name, keys| bench.command(bench.path("loop"), &format!("{name} {keys}"));
    let (mut our_total, mut their_total) = (Cost::default(), Cost::default());
    for name in PAPER {
        let same = ours(name, 4096).output()?.stdout == theirs(name, 4096).output()?.stdout;
        ensure!(same, "the Boost loop gives another stream for {name}");
        let jobs: [Job<'_>; 2] =
            [&|| run(&mut ours(name, STREAM_KEYS)), &|| run(&mut theirs(name, STREAM_KEYS))];
        let [our_cost, their_cost] = medians(3, jobs)?;
        (our_total, their_total) = (our_total.then(our_cost), their_total.then(their_cost));
    }
    let work = "`stream --per-key`, the study's eighteen, 2^20 keys each, one thread";
    speed_up(work, "A loop over Boost.Random and libgcrypt", [our_total, their_total]);
    Ok(())
}
