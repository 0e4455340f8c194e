//! What can go wrong in writing a report.

use std::io;
use std::path::{Path, PathBuf};

use crate::plain;

/// A report or a picture could not be made.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The file system refused.
    #[error("cannot write {}: {cause}; choose another place with --out", plain(&path.to_string_lossy()))]
    Write {
        /// The file or folder.
        path: PathBuf,
        /// What the system said.
        cause: io::Error,
    },
}

impl Error {
    pub(crate) fn writing(path: &Path) -> impl FnOnce(io::Error) -> Error + use<> {
        let path = path.into();
        |cause| Error::Write { path, cause }
    }
}
