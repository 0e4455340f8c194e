//! Bad names, clusters and options get a clear error.

use prngbench_generators::ideal;
use prngbench_placement::{
    Cluster, Device, Error, MAX_DEVICES, Options, Slicing, Workload, find, find_system, strategies,
};

use crate::support::{Cell, counter, grown, strategy, weighted};

#[track_caller]
fn assert_says<T>(result: Result<T, Error>, words: &str) {
    let message = result.err().expect("an error").to_string();
    assert!(message.contains(words), "{message}");
}

#[test]
fn names_are_forgiving_and_unknown_ones_get_the_nearest() {
    assert_eq!(find("RUSH_P").unwrap().name, "rush-p");
    assert_says(find("rendevous"), "did you mean rendezvous");
    assert_says(find_system("kafak"), "did you mean kafka");
    assert_eq!("CutShift+Sorted".parse::<Slicing>().unwrap(), Slicing::CutShiftSorted);
    for slicing in Slicing::ALL {
        assert_eq!(slicing.to_string().parse::<Slicing>().unwrap(), slicing);
    }
    assert_says("fio-read".parse::<Workload>(), "did you mean");
    assert_says("80:0,20:9-1".parse::<Workload>(), "20:9-1");
    assert_says("100:0".parse::<Workload>(), "reads nothing");
}

#[test]
fn senseless_clusters_are_refused() {
    let pair =
        |name, weight| Cluster::new(vec![Device::named("a", 1.0), Device::named(name, weight)]);
    assert_says(Cluster::equal(0), "1 to 1000000 devices");
    assert_says(Cluster::equal(usize::MAX), "1 to 1000000 devices");
    assert_says(Cluster::equal(MAX_DEVICES + 1), "1 to 1000000 devices");
    assert_says(pair("a", 1.0), "appears twice");
    assert_says(pair("b", 1e12), "differ by more than");
    for weight in [-1.0, f64::NAN, f64::INFINITY] {
        assert_says(pair("b", weight), "has weight");
    }
    assert_says(weighted(&[1.0]).without(&[0]), "needs a device");
    assert_says(weighted(&[1.0]).without(&[1]), "no device 1");
}

#[test]
fn senseless_options_are_refused() {
    let (ideal, cluster, none) = (ideal(0), Cluster::equal(10).unwrap(), Options::default);
    for (name, options, words) in [
        ("ring", Options { points: Some(0), ..none() }, "points must be"),
        ("ring", Options { label_pattern: Some("{device}".into()), ..none() }, "needs both"),
        ("ring", Options { points: Some(1 << 30), ..none() }, "GiB"),
        ("share", Options { stretch: Some(f64::NAN), ..none() }, "stretch must be"),
        ("sdl", Options { slots: Some(100), ..none() }, "use 101"),
        ("maglev", Options { slots: Some(7), ..none() }, "use 11"),
        ("spoca", Options { slots: Some(9), ..none() }, "need 10 slots"),
        ("spoca", Options { slots: Some(1 << 30), ..none() }, "draws to find"),
        ("suora", Options { thresholds: Some(vec![0, 5, 5]), ..none() }, "start at 0 and rise"),
    ] {
        assert_says(Cell::new(strategy(name), &*ideal, &cluster).options(options).build(), words);
    }
    assert_says(Cell::new(strategy("ring"), &*ideal, &cluster).replicas(9).build(), "from 1 to 8");
}

#[test]
fn extreme_weights_get_a_result_or_a_reason() {
    let ideal = ideal(0);
    for cluster in
        [weighted(&[1e-9, 1.0, 1.0]), grown(&weighted(&[1e-30; 2]), &[9e-22]), weighted(&[1e30; 3])]
    {
        for strategy in strategies() {
            for replicas in [1, 3] {
                let cell = Cell::new(strategy, &*ideal, &cluster).replicas(replicas);
                match cell.build() {
                    Ok(_) => assert_eq!(
                        cell.loads(&counter(20)).iter().sum::<usize>(),
                        20 * replicas,
                        "{}",
                        strategy.name
                    ),
                    Err(error) => {
                        assert!(matches!(error, Error::NotApplicable(_) | Error::TooLarge(_)))
                    }
                }
            }
        }
    }
}

#[test]
fn a_ring_too_large_for_memory_is_refused_with_an_estimate() {
    let (ideal, cluster) = (ideal(0), Cluster::equal(100_000).unwrap());
    // 100,000 devices with 400 * 17 points of 28 bytes.
    assert_says(Cell::new(strategy("ring-adaptive"), &*ideal, &cluster).build(), "17.7 GiB");
}

/// Every interval starts near the same place, so each frame lists about half of the devices.
#[test]
fn share_refuses_intervals_that_pile_up_beyond_its_memory() {
    let identity = prngbench_generators::adapt::integer_closure("identity", 64, |key| key);
    let cluster = Cluster::equal(20_000).unwrap();
    let built = Cell::new(strategy("share"), &*identity, &cluster).build();
    assert!(matches!(built, Err(Error::PiledUp(why)) if why.contains("piles up")));
}
