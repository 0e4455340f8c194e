//! A rig as one generator meets it.

use std::sync::Arc;

use prngbench_generators::{Draw, Generator};
use prngbench_placement::Error;

use super::{Built, Reference, Rig, Test, point_tests};

/// A rig's placements, and the law of its tallies given those.
#[derive(Clone)]
pub(crate) struct Layout {
    pub built: Arc<Built>,
    pub reference: Reference,
    pub point_tests: Vec<Test>,
}

impl Layout {
    /// Builds `rig` with `generator` placing its devices, or says why it does not apply. The reference
    /// has no sample yet.
    pub fn new(
        rig: &Rig,
        generator: &dyn Generator,
        draw: Draw,
    ) -> Result<Result<Self, String>, Error> {
        let built = match rig.build(generator, draw) {
            Err(Error::NotApplicable(reason)) => return Ok(Err(reason)),
            built => built?,
        };
        Ok(Ok(Layout {
            point_tests: point_tests(rig.last_placement(&built).arcs()),
            reference: Reference::exact(rig, &built),
            built: Arc::new(built),
        }))
    }
}
