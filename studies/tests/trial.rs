//! Every experiment runs, on a few keys.

use prngbench_studies::{Method, STUDIES, Scale};

#[test]
fn every_study_gives_its_papers_figures_with_claims_and_finite_points() {
    let figures =
        |numbers: std::ops::RangeInclusive<u32>| numbers.map(|it| format!("Figure {it}")).collect();
    let named = |labels: &[&str]| labels.iter().map(|label| label.to_string()).collect();
    let expected: [Vec<String>; 5] = [
        figures(3..=11),
        named(&["Figure 6", "Figure 7", "Figure 8", "Table II"]),
        figures(6..=14),
        named(&["Figure 9", "Figure 10 a to d", "Figure 10 e and f"]),
        named(&["Figure 5.1", "Tables 5.1 and 5.2", "Figures 5.9 and 5.11", "Section 5.8"]),
    ];
    for (study, labels) in STUDIES[1..].iter().zip(expected) {
        let Method::Experiments(experiments) = study.method else { panic!("{}", study.name) };
        let found = study.run(experiments, Scale::Trial, &|_, _, _| ()).unwrap();
        assert_eq!(found.exhibits.iter().map(|it| it.label).collect::<Vec<_>>(), labels);
        assert!(found.exhibits.iter().all(|exhibit| !exhibit.claims.is_empty()), "{}", study.name);
        let series = found.exhibits.iter().flat_map(|it| &it.plots).flat_map(|it| &it.series);
        let points: Vec<_> = series.flat_map(|it| &it.points).collect();
        assert!(
            !points.is_empty() && points.iter().all(|it| (it.x + it.y).is_finite()),
            "{}",
            study.name
        );
    }
}
