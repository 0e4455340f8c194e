//! Whole checks of hashes whose faults are known by construction.

mod flaws;
mod limits;

use prngbench_generators::Generator;
use prngbench_harness::plan::{DeviceChoice, KeyChoice, Plan, Request};
use prngbench_harness::results::{Finding, Flaw, GeneratorResult, Preset, Results};
use prngbench_harness::{Candidate, check};
use prngbench_inputs::key_sets::shape;

fn run(generator: Box<dyn Generator>, request: Request) -> Results {
    let plan = Plan::for_check(request, &*generator).unwrap();
    check(&plan, &Candidate::built_in(generator), None, &|_, _, _| ()).unwrap().0
}

fn judged(generator: Box<dyn Generator>, request: Request) -> GeneratorResult {
    run(generator, request).generators.remove(0)
}

/// One strategy, cluster and key set of the standard preset.
fn one_cell(strategy: &str, devices: usize, keys: &str) -> Request {
    Request {
        strategies: vec![prngbench_placement::find(strategy).unwrap()],
        devices: DeviceChoice::Counts(vec![devices]),
        keys: KeyChoice::Shapes(vec![shape(keys).unwrap()]),
        ..Request::new(Preset::Standard)
    }
}

fn finding(result: &GeneratorResult, flaw: Flaw) -> &Finding {
    let found = result.findings.iter().find(|finding| finding.flaw == flaw);
    found.unwrap_or_else(|| panic!("no {flaw:?} in {:#?}", result.findings))
}
