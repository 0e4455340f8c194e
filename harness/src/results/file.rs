//! Reading and writing results.json.

use std::io::Read;

use serde::Deserialize;

use super::Results;

/// The layout of results.json that this release writes.
pub const FORMAT_VERSION: u32 = 1;

/// Why a results file cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum FileError {
    /// The file stops before its end.
    #[error("the file is cut short; copy it again, or repeat the run that wrote it")]
    Truncated,
    /// A later release wrote it.
    #[error(
        "the file has format {0}, and this release reads up to {FORMAT_VERSION}; upgrade prngbench"
    )]
    Newer(u64),
    /// It is something else, or was edited.
    #[error(
        "this is not a prngbench results file ({0}); give the results.json that rank or check wrote"
    )]
    Malformed(String),
}

impl From<serde_json::Error> for FileError {
    fn from(error: serde_json::Error) -> Self {
        if error.is_eof() { FileError::Truncated } else { FileError::Malformed(error.to_string()) }
    }
}

#[derive(Deserialize)]
struct Header {
    format_version: u64,
}

impl Results {
    /// Reads a results file. Every index in what it returns is in range.
    pub fn from_json(saved: &[u8]) -> Result<Self, FileError> {
        let mut json = Vec::new();
        prngbench_inputs::decoded(saved)
            .and_then(|mut text| text.read_to_end(&mut json))
            .map_err(|error| FileError::Malformed(error.to_string()))?;
        match serde_json::from_slice::<Header>(&json)?.format_version {
            0 => return Err(FileError::Malformed("there is no format 0".into())),
            1 => {}
            newer => return Err(FileError::Newer(newer)),
        }
        let results: Results = serde_json::from_slice(&json)?;
        if results.generators.is_empty() {
            return Err(FileError::Malformed("it has no generators".into()));
        }
        let cells = results.cells.len();
        for generator in &results.generators {
            let mut indices = generator.findings.iter().filter_map(|finding| finding.cell);
            if generator.cells.len() != cells
                || generator.load_chart.cell >= cells
                || indices.any(|at| at >= cells)
            {
                return Err(FileError::Malformed(format!(
                    "the cells of {:?} do not match the plan",
                    generator.name
                )));
            }
        }
        Ok(results)
    }

    /// The text of a results file.
    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("results are plain data with string keys") + "\n"
    }
}
