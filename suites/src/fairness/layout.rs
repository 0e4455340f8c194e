//! An arrangement laid out by one generator, ready to place keys.

use prngbench_generators::{Draw, Generator};
use prngbench_placement::{Arcs, Division, Error, NumberCache, Placement, Setup, UNPLACED};

use super::statistics::{Peak, Spread};
use super::{Arrangement, points};

/// An arrangement's placements, one for each of its clusters.
pub struct Layout<'a> {
    pub arrangement: &'a Arrangement,
    pub first: Box<dyn Placement>,
    second: Option<Box<dyn Placement>>,
    /// The tests of a ring's points, which all its cells share.
    pub(super) point_tests: Option<(Arcs, Spread, Peak)>,
}

/// Where a chunk of keys went.
#[derive(Default)]
pub struct Placed {
    /// Each key's bins in replica order, after any change of the cluster.
    pub bins: Vec<u32>,
    /// The devices before the change, or the parts of the second level.
    pub(super) other: Vec<u32>,
}

impl<'a> Layout<'a> {
    /// Builds the placements. `generator` places the devices, where the strategy has it do so.
    pub fn new(
        arrangement: &'a Arrangement,
        generator: &dyn Generator,
        draw: Draw,
    ) -> Result<Self, Error> {
        let Arrangement { strategy, scenario, options, .. } = arrangement;
        let build = |cluster| {
            strategy.build(&Setup {
                cluster,
                replicas: scenario.replicas,
                options,
                generator,
                draw,
            })
        };
        let (first, second) =
            (build(&arrangement.cluster)?, arrangement.second.as_ref().map(build).transpose()?);
        let last = second.as_ref().filter(|_| scenario.changes()).unwrap_or(&first);
        let point_tests = last
            .arcs()
            .and_then(|arcs| points::judge(&arcs).map(|(spread, peak)| (arcs, spread, peak)));
        Ok(Layout { arrangement, first, second, point_tests })
    }

    /// The placement on [`Arrangement::last_cluster`].
    pub fn last(&self) -> &dyn Placement {
        &**self
            .second
            .as_ref()
            .filter(|_| self.arrangement.scenario.changes())
            .unwrap_or(&self.first)
    }

    /// The slots of a layout whose only tally is that of the slots' owners.
    pub(super) fn division(&self) -> Option<Division<'_>> {
        self.first
            .division()
            .filter(|_| self.second.is_none() && self.arrangement.scenario.replicas == 1)
    }

    /// Places the `keys` keys whose numbers are in `cache`.
    pub fn place(
        &self,
        cache: &mut NumberCache<'_>,
        keys: usize,
        placed: &mut Placed,
    ) -> Result<(), Error> {
        let Placed { bins, other } = placed;
        bins.resize(keys * self.arrangement.scenario.replicas, 0);
        self.first.place_all(cache, bins)?;
        let Some(second) = &self.second else { return Ok(()) };
        other.resize(bins.len(), 0);
        second.place_all(cache, other)?;
        if self.arrangement.scenario.changes() {
            std::mem::swap(bins, other);
            return Ok(());
        }
        for (bin, &part) in bins.iter_mut().zip(&*other) {
            let lost = *bin == UNPLACED || part == UNPLACED;
            *bin = if lost { UNPLACED } else { *bin * self.arrangement.parts() as u32 + part };
        }
        Ok(())
    }
}
