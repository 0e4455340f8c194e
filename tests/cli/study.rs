//! `study`. The studies crate has a test that runs every experiment.

use crate::Desk;

#[test]
fn a_study_writes_its_page_its_claims_and_a_chart_for_each_panel() {
    let desk = Desk::new();
    let found = desk.json("study CRAID --out here");
    // The thesis's Figure 5.1.
    assert_eq!(found["exhibits"][0]["claims"][0]["holds"], true);
    let read = |name: &str| std::fs::read_to_string(desk.0.path().join("here").join(name)).unwrap();
    let exhibits = || found["exhibits"].as_array().unwrap().iter();
    let count =
        |field: &str| exhibits().map(|it| it[field].as_array().unwrap().len()).sum::<usize>();
    assert_eq!(read("claims.csv").lines().count(), 1 + count("claims"));
    assert_eq!(read("report.html").matches("<svg").count(), count("plots"));
    assert_eq!(
        std::fs::read_dir(desk.0.path().join("here/charts")).unwrap().count(),
        count("plots")
    );
    assert_eq!(serde_json::from_str::<serde_json::Value>(&read("study.json")).unwrap(), found);
}

#[test]
fn the_studies_are_listed_and_a_wrong_name_gets_the_nearest() {
    let desk = Desk::new().with("file", [""]);
    assert_eq!(desk.json("study").as_array().unwrap().len(), 6);
    assert!(desk.refusal("study disk-labelling").contains("the nearest is disk-labeling"));
    assert!(desk.refusal("study asura --out file").contains("not a folder"));
}
