//! Keys that the real programs have placed. In known-answers.txt each block names the program, then
//! has the set-up, then keys with their devices.

use crate::Desk;

const ANSWERS: &str = include_str!("known-answers.txt");

fn blocks() -> impl Iterator<Item = (&'static str, Vec<(&'static str, &'static str)>)> {
    ANSWERS.trim_end().split("\n\n").map(|block| {
        let mut lines = block.lines().filter(|line| !line.starts_with("# "));
        (lines.next().unwrap(), lines.map(|row| row.split_once('\t').unwrap()).collect())
    })
}

#[test]
fn each_system_places_keys_where_the_real_program_did() {
    let web = |port| format!("127.0.0.1:1808{port}");
    let weighted =
        (1..).zip([1, 7, 2, 3, 12]).map(|(port, weight)| format!("{},{weight}", web(port)));
    // Each token has another's just below it, so only the exact token finds its device.
    let (_, tokens) = blocks().find(|block| block.0.contains("cassandra")).unwrap();
    let tokens = tokens
        .iter()
        .map(|(_, token)| format!("{token},{token}\nbelow,{}", token.parse::<i64>().unwrap() - 1));
    let desk = Desk::new()
        .with("web", (1..=5).map(web))
        .with("weighted", weighted)
        .with("caches", (1..=5).map(|port| format!("127.0.0.1:1121{port}")))
        .with("tokens", tokens);
    for (set_up, rows) in blocks() {
        let keys: Vec<&str> = rows.iter().map(|row| row.0).collect();
        let expected: Vec<&str> = rows.iter().flat_map(|row| row.1.split(',')).collect();
        assert_eq!(desk.devices(set_up, &keys), expected, "{set_up}");
    }
}

#[test]
fn a_system_whose_keys_are_text_gets_an_integer_in_decimal() {
    let (desk, keys) =
        (Desk::new(), (0..200).map(|id| (id * 7919).to_string()).collect::<Vec<_>>());
    for system in
        ["redis", "ketama", "nginx", "haproxy", "envoy-ring", "prometheus", "ceph --slots 64"]
    {
        let set_up = format!("--like {system} --devices 7");
        let as_integers = desk.devices(&format!("{set_up} --key-type u64"), &keys);
        assert_eq!(as_integers, desk.devices(&set_up, &keys), "{system}");
    }
}

/// The copies on each OSD from crushtool 16.2.15, for 200,000 inputs to one straw bucket. The hashes
/// differ, so only the shares can agree. Taking the next longest straw would starve the light ones.
#[test]
fn straw_spreads_replicas_as_crush_does() {
    let crush = [49_734.0, 90_786.0, 25_931.0, 127_260.0, 50_410.0, 156_145.0, 49_853.0, 49_881.0];
    let set_up = "--strategy straw --devices 8 --weights 1,2,0.5,3.25,1,5,1,1 --replicas 3";
    let cell = Desk::new().json(&format!("place xxh3 {set_up} --key-count 200000"));
    for (load, expected) in crate::numbers(&cell["loads"]).into_iter().zip(crush) {
        let deviation = f64::sqrt(2.0 * expected * (1.0 - expected / 200_000.0));
        assert!((load - expected).abs() < 4.5 * deviation, "{load} for {expected}");
    }
}
