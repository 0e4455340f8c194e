//! Seeded random set-ups. Every load is counted again here, from `place --assignments` and the weights.

use std::collections::HashMap;

use rand_core::{Rng, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::Value;

use crate::{Desk, figure};

const SET_UPS: u64 = 40;

/// Each with whether it takes weights, and replicas.
const SUBJECTS: [(&str, bool, bool); 14] = [
    ("--like kafka", false, false),
    ("--like flink", false, false),
    ("--like mariadb-ci", false, false),
    ("--like redis", false, false),
    ("--like haproxy", true, false),
    ("--like twemproxy", true, false),
    ("--like envoy-ring --points 20", true, false),
    ("--like ceph --slots 32", true, true),
    ("--like cassandra --tokens even", false, true),
    ("xxh3 --strategy modulo --slots 40", false, false),
    ("djb2 --strategy modulo", false, false),
    ("crc32 --strategy ring --points 5", true, true),
    ("fnv1a_64 --strategy rendezvous", true, true),
    ("murmur3_32 --strategy asura", true, true),
];

/// The weight of each key, and of each device that is listed.
struct Weights {
    keys: HashMap<String, f64>,
    devices: HashMap<String, f64>,
}

impl Weights {
    /// The load of the fullest device under a `place` command.
    fn load(&self, desk: &Desk, place: &str) -> f64 {
        let mut amounts: HashMap<String, f64> = HashMap::new();
        for row in desk.text(&format!("{place} --assignments")).lines().skip(1) {
            let (key, device) = row.rsplit_once(',').unwrap();
            *amounts.entry(device.into()).or_default() += self.keys[key];
        }
        let value = |flag| Some(place.split_once(flag)?.1.split(' ').next().unwrap());
        let [numbered, added] = ["--devices ", "--add "]
            .map(|flag| value(flag).map(|count| count.parse::<f64>().unwrap()));
        let listed: f64 = self.devices.values().sum();
        let mean = if numbered.is_some() { 1.0 } else { listed / self.devices.len() as f64 };
        let removed = value("--remove ").map_or(0.0, |name| self.devices[name]);
        let all = numbered.unwrap_or(listed) + mean * added.unwrap_or(0.0) - removed;
        let (total, weight) =
            (amounts.values().sum::<f64>(), |name| *self.devices.get(name).unwrap_or(&mean));
        amounts
            .iter()
            .map(|(name, amount)| amount / total / (weight(name) / all))
            .fold(0.0, f64::max)
    }
}

fn place_command(item: &Value) -> Option<&str> {
    item["command"].as_str()?.strip_prefix("prngbench ").filter(|line| line.starts_with("place"))
}

#[test]
fn commands_gates_and_remedies_agree_with_the_assignments() {
    let (mut statuses, mut remedies) = (Vec::new(), 0);
    for seed in 0..SET_UPS {
        let mut random = Pcg64::seed_from_u64(seed);
        let mut below = |limit: u64| random.next_u64() % limit;
        let (subject, takes_weights, takes_replicas) = SUBJECTS[seed as usize % SUBJECTS.len()];
        let (count, heavy) =
            ([6, 60, 3000, 3000][below(4) as usize], [1, 1, 50, 2000][below(4) as usize]);
        let weight = |at: u64| if at.is_multiple_of(1500) { heavy } else { 1 } as f64;
        let keys: Vec<_> = (0..count).map(|at| (format!("k{seed}:{at}"), weight(at))).collect();
        let (size, is_listed) = (4 + below(8), takes_weights || below(2) == 0);
        let mut device =
            |at: u64| (at.to_string(), if takes_weights { 1 + below(3) } else { 1 } as f64);
        let devices: Vec<_> = (1..=size).filter(|_| is_listed).map(&mut device).collect();
        let lines = |pairs: &[(String, f64)]| {
            Vec::from_iter(pairs.iter().map(|(name, weight)| format!("{name},{weight}")))
        };
        let desk = Desk::new().with("keys", lines(&keys)).with("devices", lines(&devices));
        let weights =
            Weights { keys: keys.into_iter().collect(), devices: devices.into_iter().collect() };

        let mut set_up = format!("{subject} --keys-file keys --weight-column 2");
        set_up += if takes_replicas { ["", " --replicas 2"][below(2) as usize] } else { "" };
        set_up += if takes_weights { ["", " --remove 3"][below(2) as usize] } else { "" };
        let counts = [size, size + 1 + below(20)].map(|count| format!("--devices {count}"));
        let (clusters, named) = match is_listed {
            true => {
                (vec!["--devices-file devices".to_owned()], "--devices-file devices".to_owned())
            }
            false => (
                counts.to_vec(),
                counts.join("").replace("--devices ", ",").replacen(',', "--devices ", 1),
            ),
        };
        let loads = clusters
            .iter()
            .map(|cluster| weights.load(&desk, &format!("place {set_up} {cluster}")));
        let load = loads.fold(0.0, f64::max);
        let limit = (load * [0.98, 1.02][below(2) as usize]).max(1.0);

        let answer = desk.answer(&format!("{set_up} {named} --max-load {limit}"));
        let agrees = |printed: &Value, counted: f64| {
            assert!(
                (figure(printed) / counted - 1.0).abs() < 1e-5,
                "seed {seed}: {printed} for {counted} in {}",
                answer.setup()
            );
        };
        agrees(&answer.setup()["load"]["max"], load);
        let fails = answer.results["generators"][0]["verdict"] == "fail";
        assert_eq!(answer.status, i32::from(fails || load > limit), "seed {seed}");
        statuses.push(answer.status);
        for place in answer.results["findings"].as_array().unwrap().iter().filter_map(place_command)
        {
            agrees(&answer.setup()["load"]["max"], weights.load(&desk, place));
        }
        for (remedy, place) in
            answer.tried().filter_map(|remedy| Some((remedy, place_command(remedy)?)))
        {
            agrees(&remedy["load"], weights.load(&desk, place));
            remedies += 1;
        }
        for remedy in
            answer.tried().filter(|remedy| remedy["kind"] == "salt" || remedy["kind"] == "rekey")
        {
            let Some(salted) = salted(&weights.keys, remedy["text"].as_str().unwrap()) else {
                continue;
            };
            let desk = Desk::new()
                .with("keys", lines(&salted))
                .with("devices", [std::fs::read_to_string(desk.0.path().join("devices")).unwrap()]);
            let weights =
                Weights { keys: salted.into_iter().collect(), devices: weights.devices.clone() };
            agrees(
                &remedy["load"],
                weights.load(&desk, place_command(&answer.results["findings"][0]).unwrap()),
            );
            remedies += 1;
        }
    }
    assert!(statuses.contains(&0) && statuses.contains(&1) && remedies > SET_UPS, "{remedies}");
}

/// The keys as an operator would rewrite them, following an instruction.
fn salted(keys: &HashMap<String, f64>, text: &str) -> Option<Vec<(String, f64)>> {
    let last: u32 = text.rsplit_once('#')?.1.split(' ').next()?.parse().ok()?;
    let mut keys = Vec::from_iter(keys.clone());
    let number = |key: &str| key.rsplit(':').next().unwrap().parse::<u32>().unwrap();
    keys.sort_by(|one, other| {
        other.1.total_cmp(&one.1).then(number(&one.0).cmp(&number(&other.0)))
    });
    if text.starts_with("Append") {
        return Some(
            keys.into_iter().map(|(key, weight)| (format!("{key}#{last}"), weight)).collect(),
        );
    }
    let split = text.strip_prefix("Salt the ").map_or(text.matches('"').count() / 2, |rest| {
        rest.split(' ').next().unwrap().parse().unwrap()
    });
    let parts = |(key, weight): &(String, f64)| {
        Vec::from_iter(
            (0..=last).map(|salt| (format!("{key}#{salt}"), weight / f64::from(last + 1))),
        )
    };
    Some(keys[..split].iter().flat_map(parts).chain(keys[split..].iter().cloned()).collect())
}
