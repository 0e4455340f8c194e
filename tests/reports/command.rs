//! `prngbench report`

use std::fs;

use tempfile::TempDir;

use crate::{files, in_project, prngbench, read, refusal, sample, written};

/// Written by release 0.1.0. Every later release has to read it, so it is never made again.
const FORMAT_1: &str = "tests/reports/format-1.json";

#[test]
fn a_results_file_of_format_1_still_renders() {
    let folder = TempDir::new().unwrap();
    let printed =
        prngbench(folder.path()).arg("report").arg(in_project(FORMAT_1)).assert().success();
    assert!(
        String::from_utf8_lossy(&printed.get_output().stdout).contains("Fastest that pass: sha1")
    );
    assert!(read(&folder, "prngbench-report/report.html").contains("sha1"));
}

#[test]
fn rendering_again_gives_the_same_files_at_any_thread_count() {
    let (first, again) = (written(&sample::study()), TempDir::new().unwrap());
    prngbench(again.path())
        .arg("report")
        .arg(first.path())
        .args(["--out", ".", "--threads", "1"])
        .assert()
        .success();
    assert_eq!(files(again.path()), files(first.path()));
    for name in files(first.path()) {
        assert!(
            fs::read(first.path().join(&name)).unwrap()
                == fs::read(again.path().join(&name)).unwrap(),
            "{name}"
        );
    }
}

#[test]
fn a_file_saved_by_powershell_reads_from_standard_input() {
    let folder = TempDir::new().unwrap();
    let text = format!("\u{feff}{}", sample::only("sha1").to_json().replace('\n', "\r\n"));
    let utf16: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let mut command = prngbench(folder.path());
    command
        .args(["report", "-", "--format", "json"])
        .write_stdin(utf16)
        .assert()
        .stdout(sample::only("sha1").to_json());
}

#[test]
fn a_file_that_cannot_be_used_gets_its_cause_and_writes_nothing() {
    let good = sample::results().to_json();
    let cases = [
        (good[..good.find("per_key").unwrap()].to_owned(), "cut short"),
        (good.replace("\"format_version\":1", "\"format_version\":2"), "upgrade prngbench"),
        (good.replace("\"cell\":1", "\"cell\":99"), "do not match the plan"),
        ("Generator,Verdict\n".to_owned(), "not a prngbench results file"),
    ];
    for (text, cause) in cases {
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("saved.json"), text).unwrap();
        let message = refusal(prngbench(folder.path()).args(["report", "saved.json"]));
        assert!(message.contains("saved.json") && message.contains(cause), "{message}");
        assert_eq!(files(folder.path()), ["saved.json"]);
    }
}
