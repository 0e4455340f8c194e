//! Which lookups of a plan are timed, and on which keys.

use prngbench_generators::Generator;
use prngbench_inputs::key_sets::random_seeds;
use prngbench_suites::speed::{self, Speed};

use crate::baseline::Baseline;

/// Random keys, so that no generator gains from keys that follow one path through a strategy.
const KEYS: u64 = 1 << 16;

/// Times the generators. All look up the control's layouts: laying a cluster out is no part of a lookup.
pub(crate) fn time(baseline: &Baseline<'_>, generators: &[&dyn Generator]) -> Vec<Option<Speed>> {
    let rows = baseline.references.iter().zip(&baseline.plan.rows).filter(|(_, row)| row.timed);
    let layouts: Vec<_> =
        rows.filter_map(|(reference, _)| Some(&*reference.as_ref().ok()?.layout)).collect();
    speed::measure(generators, baseline.plan.draw, &layouts, random_seeds(KEYS).keys())
}
