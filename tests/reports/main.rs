//! Reports, from results to files.

mod browser;
mod command;
mod folder;
mod formats;
mod page;
mod pattern;
mod published;
mod sample;

use std::fs;
use std::path::{Path, PathBuf};

use prngbench_harness::results::Results;
use prngbench_reports::Folder;
use tempfile::TempDir;

/// The binary, working in `folder`.
fn prngbench(folder: &Path) -> assert_cmd::Command {
    let mut command = assert_cmd::Command::new(env!("CARGO_BIN_EXE_prngbench"));
    command.current_dir(folder);
    command
}

/// Runs a command that must be refused, and returns its one line.
fn refusal(command: &mut assert_cmd::Command) -> String {
    let output = command.assert().code(2).stdout("").get_output().clone();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(message.lines().count(), 1, "{message}");
    message
}

fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A new folder with the report of `results`.
fn written(results: &Results) -> TempDir {
    let folder = TempDir::new().unwrap();
    write(folder.path(), results).unwrap();
    folder
}

/// Writes a report as the `report` command does.
fn write(folder: &Path, results: &Results) -> Result<(), prngbench_reports::Error> {
    let mut results = results.clone();
    results.redraw_pictures().unwrap();
    Folder::prepare(folder)?.write(&results)
}

fn read(folder: &TempDir, name: &str) -> String {
    fs::read_to_string(folder.path().join(name)).unwrap()
}

/// Every file under `folder`, sorted, with `/` between the parts of its name.
fn files(folder: &Path) -> Vec<String> {
    let mut names = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            names.extend(files(&entry.path()).iter().map(|inner| format!("{name}/{inner}")));
        } else {
            names.push(name);
        }
    }
    names.sort();
    names
}

/// The pixels of a PNG file, which must be 8-bit grey and 1024 x 1024.
fn grey_pixels(file: &[u8]) -> Vec<u8> {
    let mut pixels = vec![0; 1 << 20];
    let mut reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
    let frame = reader.next_frame(&mut pixels).unwrap();
    assert_eq!((frame.width, frame.height), (1024, 1024));
    assert_eq!(
        (frame.color_type, frame.bit_depth),
        (png::ColorType::Grayscale, png::BitDepth::Eight)
    );
    pixels
}
