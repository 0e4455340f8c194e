//! Short ways to build and place.

use prngbench_generators::{Draw, Generator, KeyList, Keys};
use prngbench_placement::{
    Cluster, Device, Error, NumberCache, Options, Placement, Setup, Strategy, UNPLACED,
};

pub fn generator(name: &str) -> Box<dyn Generator> {
    prngbench_generators::find(name).unwrap()
}

pub fn strategy(name: &str) -> &'static Strategy {
    prngbench_placement::find(name).unwrap()
}

pub fn weighted(weights: &[f64]) -> Cluster {
    Cluster::new(numbered(0, weights)).unwrap()
}

pub fn grown(cluster: &Cluster, weights: &[f64]) -> Cluster {
    cluster.grown(numbered(cluster.devices().len(), weights)).unwrap()
}

fn numbered(first: usize, weights: &[f64]) -> Vec<Device> {
    (first..).zip(weights).map(|(index, &weight)| Device::numbered(index, weight)).collect()
}

pub fn named(names: &[&str]) -> Cluster {
    Cluster::new(names.iter().map(|name| Device::named(name, 1.0)).collect()).unwrap()
}

pub fn counter(count: u64) -> KeyList {
    KeyList::Integers((0..count).collect())
}

pub fn texts(prefix: &str, count: usize) -> KeyList {
    KeyList::from_bytes((0..count).map(|index| format!("{prefix}{index}")))
}

pub fn labels(cluster: &Cluster) -> Vec<&[u8]> {
    cluster.devices().iter().map(|device| &device.label[..]).collect()
}

/// Everything but the keys.
#[derive(Clone)]
pub struct Cell<'a> {
    pub strategy: &'a Strategy,
    pub generator: &'a dyn Generator,
    pub cluster: &'a Cluster,
    pub replicas: usize,
    pub options: Options,
    pub draw: Draw,
}

impl<'a> Cell<'a> {
    pub fn new(strategy: &'a Strategy, generator: &'a dyn Generator, cluster: &'a Cluster) -> Self {
        let (options, draw) = (Options::default(), Draw::Native);
        Cell { strategy, generator, cluster, replicas: 1, options, draw }
    }

    pub fn replicas(self, replicas: usize) -> Self {
        Cell { replicas, ..self }
    }

    pub fn options(self, options: Options) -> Self {
        Cell { options, ..self }
    }

    pub fn on(&self, cluster: &'a Cluster) -> Self {
        Cell { cluster, ..self.clone() }
    }

    pub fn build(&self) -> Result<Box<dyn Placement>, Error> {
        let Cell { cluster, replicas, generator, draw, .. } = *self;
        self.strategy.build(&Setup { cluster, replicas, options: &self.options, generator, draw })
    }

    /// Whether the strategy supports the cell. Any other refusal fails the test.
    pub fn applies(&self) -> bool {
        match self.build() {
            Ok(_) => true,
            Err(Error::NotApplicable(_)) => false,
            Err(error) => panic!("{}: {error}", self.strategy.name),
        }
    }

    pub fn place(&self, keys: &KeyList) -> Vec<u32> {
        let cost = self.strategy.cost(self.cluster, self.replicas, &self.options);
        self.place_at_depth(keys.keys(), cost.numbers.min(16.0) as usize, cost.scores as usize)
    }

    pub fn place_at_depth(&self, keys: Keys, numbers: usize, scores: usize) -> Vec<u32> {
        let (placement, labels) = (self.build().unwrap(), labels(self.cluster));
        let mut cache = NumberCache::new(self.generator, self.draw, &labels);
        let mut out = vec![0; keys.len() * self.replicas];
        for (first, out) in (0..).step_by(8192).zip(out.chunks_mut(8192 * self.replicas)) {
            let chunk = keys.slice(first..first + out.len() / self.replicas);
            cache.load(chunk, numbers, scores).unwrap();
            placement.place_all(&mut cache, out).unwrap();
        }
        out
    }

    /// The copies on each device.
    pub fn loads(&self, keys: &KeyList) -> Vec<usize> {
        count(self.place(keys), self.cluster)
    }

    pub fn shares(&self) -> Vec<f64> {
        self.build().unwrap().shares().unwrap()
    }

    pub fn fact(&self, name: &str) -> f64 {
        self.build().unwrap().facts().into_iter().find(|fact| fact.0 == name).unwrap().1
    }
}

pub fn count(devices: impl IntoIterator<Item = u32>, cluster: &Cluster) -> Vec<usize> {
    let mut loads = vec![0; cluster.devices().len()];
    devices.into_iter().filter(|&at| at != UNPLACED).for_each(|at| loads[at as usize] += 1);
    loads
}

/// Holds each load to 5 standard deviations of its binomial distribution.
#[track_caller]
pub fn assert_follows(loads: &[usize], chances: &[f64], keys: usize, context: &str) {
    for (device, (&load, &chance)) in loads.iter().zip(chances).enumerate() {
        let mean = chance * keys as f64;
        let slack = if chance == 0.0 { 0.0 } else { 2.0 };
        let allowed = 5.0 * (mean * (1.0 - chance)).abs().sqrt() + slack;
        let excess = load as f64 - mean;
        assert!(excess.abs() <= allowed, "{context}: device {device} has {load}, not {mean:.1}");
    }
}

/// The largest relative distance of a value from their mean.
pub fn variability(values: &[f64]) -> f64 {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter().map(|value| (value / mean - 1.0).abs()).fold(0.0, f64::max)
}
