//! The manual's tables and charts are those of its results file.

use std::fs;

use prngbench_harness::results::Results;

use crate::{in_project, read, written};

#[test]
fn the_published_study_is_current() {
    let folder = written(
        &Results::from_json(&fs::read(in_project("docs/results/paper.json")).unwrap()).unwrap(),
    );
    let charts = ["load-against-speed.svg", "fairness-ring-adaptive.svg", "time-ring-adaptive.svg"];
    let charts = charts.map(|name| (format!("charts/{name}"), format!("docs/images/{name}")));
    for (rendered, published) in
        [("study.md".into(), "docs/results/study.md".into())].into_iter().chain(charts)
    {
        let committed = fs::read_to_string(in_project(&published)).unwrap();
        assert!(
            read(&folder, &rendered).lines().eq(committed.lines()),
            "{published} is stale; run docs/results/publish.sh"
        );
    }
}
