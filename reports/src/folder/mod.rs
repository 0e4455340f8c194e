//! The report folder.

mod files;
mod staging;

use std::fs;
use std::path::{Path, PathBuf};

use prngbench_harness::results::Results;

use crate::Error;
use crate::exhibits::Reproduction;
use staging::Staging;

/// A folder that a report can be written to.
#[derive(Debug)]
pub struct Folder {
    path: PathBuf,
}

impl Folder {
    /// Checks that a report could be written at `path`, and leaves nothing behind.
    pub fn prepare(path: &Path) -> Result<Folder, Error> {
        let path = if path.as_os_str().is_empty() { Path::new(".") } else { path };
        let missing: Vec<_> =
            path.ancestors().take_while(|folder| folder.symlink_metadata().is_err()).collect();
        let checked = probe(path);
        for created in missing {
            // This removes only an empty folder, and one that is left does no harm.
            let _ = fs::remove_dir(created);
        }
        checked.map(|()| Folder { path: path.into() })
    }

    /// Writes results.json, the tables, the charts, the patterns and report.html.
    ///
    /// No file of an earlier report is touched until all are ready. Those that this report does not
    /// replace are then removed, and other files stay.
    pub fn write(&self, results: &Results) -> Result<(), Error> {
        let staging = Staging::begin(&self.path)?;
        files::render(results, &staging)?;
        staging.commit()
    }

    /// Writes a study's page, tables and charts in the same way.
    pub fn write_study(&self, study: &Reproduction) -> Result<(), Error> {
        let staging = Staging::begin(&self.path)?;
        study.files().into_iter().try_for_each(|(name, text)| staging.add(&name, text))?;
        staging.commit()
    }
}

fn probe(path: &Path) -> Result<(), Error> {
    staging::create_folder(path)?;
    let inner = files::FOLDERS.map(|name| path.join(name));
    for folder in inner.iter().map(PathBuf::as_path).filter(|folder| folder.exists()).chain([path])
    {
        staging::create_folder(folder)?;
        tempfile::tempfile_in(folder).map_err(Error::writing(folder))?;
    }
    [files::RESULTS, files::PAGE]
        .iter()
        .try_for_each(|name| staging::refuse_folder(&path.join(name)))
}
