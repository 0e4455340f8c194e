//! A snapshot of each text format, with hostile names among the inputs.

use insta::assert_snapshot;
use prngbench_harness::results::Timing;
use prngbench_reports::{answer, rankings};

use crate::sample::{self, HOSTILE};
use crate::{files, read, written};

const YARDSTICK: Option<(&str, Timing)> =
    Some(("xxh3", Timing { ns: 19.0, low: 18.9, high: 19.1 }));

#[test]
fn tables_keep_hostile_names_as_text() {
    let folder = written(&sample::results());
    for extension in [".csv", ".md", ".tex"] {
        let names = files(folder.path()).into_iter().filter(|name| name.ends_with(extension));
        let all: String =
            names.map(|name| format!("==> {name}\n{}", read(&folder, &name))).collect();
        assert_snapshot!(format!("tables-{}", &extension[1..]), all);
    }
}

#[test]
fn charts_keep_hostile_names_as_text() {
    let mut results = sample::results();
    results.generators[3].name = "<a>&\"]]>\x07".into();
    let folder = written(&results);
    let without_styles = |name: &str| {
        let chart = read(&folder, name);
        format!(
            "{}{}",
            chart.split_once("<style>").unwrap().0,
            chart.split_once("</style>").unwrap().1
        )
    };
    let charts = [
        "charts/load-against-speed.svg",
        "charts/time-against-length.svg",
        "charts/heat-map.svg",
        "charts/loads-_a_______.svg",
    ];
    assert_snapshot!("charts", charts.map(without_styles).concat());
}

#[test]
fn the_study_sets_published_values_beside_measured_ones() {
    let study = read(&written(&sample::study()), "study.md");
    // The places here are 1.5, 1.5, 3, 4 and in the thesis 2, 1, 3, 4: Pearson's r is 4.5 / sqrt(4.5 * 5).
    assert!(study.contains("Load ranking: Spearman's rank correlation is 0.95 over 4 generators."));
    assert_snapshot!("study", study);
}

#[test]
fn rankings_stand_side_by_side() {
    assert_snapshot!("rankings", rankings(&sample::study(), false));
}

#[test]
fn rankings_fit_100_columns_whatever_the_names_and_times() {
    let mut results = sample::study();
    results.generators[4].name = "n".repeat(300);
    results.generators[3].findings[0].brief = "b".repeat(32);
    results.generators[0].speed.as_mut().unwrap().mean =
        Timing { ns: 12_345_678.0, low: 1.0, high: 4e7 };
    results.notes.push("x".repeat(300));
    assert_eq!(rankings(&results, false).lines().map(|line| line.chars().count()).max(), Some(100));
}

#[test]
fn the_answer_is_one_screen_for_each_verdict() {
    let screens =
        ["sha1", "rand48", HOSTILE].map(|name| answer(&sample::only(name), YARDSTICK, false));
    assert!(screens.iter().all(|screen| screen.lines().count() <= 40));
    assert_snapshot!("answers", screens.join("==>\n"));
}

#[test]
fn colour_changes_nothing_but_colour() {
    let stripped = |screen: String| {
        assert!(screen.contains('\x1b'));
        ["0", "1", "31", "32", "33"]
            .iter()
            .fold(screen, |screen, code| screen.replace(&format!("\x1b[{code}m"), ""))
    };
    let (all, one) = (sample::study(), sample::only(HOSTILE));
    assert_eq!(stripped(rankings(&all, true)), rankings(&all, false));
    assert_eq!(stripped(answer(&one, YARDSTICK, true)), answer(&one, YARDSTICK, false));
}
