//! The report folder replaces an earlier report safely.

use std::fs;

use prngbench_harness::pictures;
use prngbench_reports::Folder;
use tempfile::TempDir;

use crate::{files, read, sample, write, written};

#[test]
fn a_smaller_report_removes_its_own_stale_files_and_none_of_the_users() {
    let folder = written(&sample::study());
    let own = ["notes.md", "patterns/mine.png"];
    own.iter().for_each(|name| fs::write(folder.path().join(name), "mine").unwrap());
    write(folder.path(), &sample::only("sha1")).unwrap();

    let mut expected = files(written(&sample::only("sha1")).path());
    assert!(
        expected.contains(&"patterns/sha1.png".into()) && !expected.contains(&"study.md".into())
    );
    expected.extend(own.map(String::from));
    expected.sort();
    assert_eq!(files(folder.path()), expected);
}

#[test]
fn a_write_that_fails_leaves_the_earlier_report_as_it_was() {
    let folder = written(&sample::only("sha1"));
    let contents = || {
        files(folder.path())
            .into_iter()
            .map(|name| (fs::read(folder.path().join(&name)).unwrap(), name))
            .collect::<Vec<_>>()
    };
    let before = contents();
    fs::create_dir(folder.path().join("patterns/taus88.png")).unwrap();
    let error = write(folder.path(), &sample::results()).unwrap_err();
    assert!(error.to_string().contains("taus88.png: a folder has that name"), "{error}");
    assert!(contents() == before);
}

#[test]
fn what_an_interrupted_run_left_is_cleared() {
    let folder = written(&sample::only("sha1"));
    let before = files(folder.path());
    fs::create_dir(folder.path().join(".prngbench-staging")).unwrap();
    fs::write(folder.path().join(".prngbench-staging/half.csv"), "half").unwrap();
    write(folder.path(), &sample::only("sha1")).unwrap();
    assert_eq!(files(folder.path()), before);
}

#[test]
fn an_edited_manifest_removes_nothing_outside_the_folder() {
    let outer = TempDir::new().unwrap();
    let (inner, precious) = (outer.path().join("report"), outer.path().join("precious"));
    fs::create_dir(&inner).unwrap();
    fs::write(&precious, "kept").unwrap();
    fs::write(inner.join(".prngbench-files"), format!("../precious\n{}\n\n", precious.display()))
        .unwrap();
    write(&inner, &sample::only("sha1")).unwrap();
    assert_eq!(read(&outer, "precious"), "kept");
}

#[test]
fn preparing_leaves_nothing_behind_and_refuses_what_cannot_be_a_folder() {
    let outer = TempDir::new().unwrap();
    Folder::prepare(&outer.path().join("a/b")).unwrap();
    assert_eq!(fs::read_dir(outer.path()).unwrap().count(), 0);
    fs::write(outer.path().join("patterns"), "").unwrap();
    for path in ["patterns", "patterns/below", "."] {
        let error = Folder::prepare(&outer.path().join(path)).unwrap_err().to_string();
        assert!(error.starts_with("cannot write") && error.ends_with("--out"), "{error}");
    }
}

#[test]
fn plug_ins_keep_their_own_pictures_under_distinct_safe_names() {
    let mut results = sample::results();
    let saved = pictures::draw(&*prngbench_generators::find("crc32").unwrap(), &[], false).unwrap();
    for (at, name) in [(0, "SHA1"), (4, "../up")] {
        (results.generators[at].name, results.generators[at].pictures) =
            (name.into(), Some(saved.clone()));
    }
    let patterns = written(&results);
    let patterns = patterns.path().join("patterns");
    assert_eq!(
        files(&patterns),
        ["SHA1.png", "___up.png", "rand48.png", "sha1-2.png", "taus88.png"]
    );
    assert!(
        crate::grey_pixels(&std::fs::read(patterns.join("SHA1.png")).unwrap())
            == saved.per_key_top.pixels()
    );
}
