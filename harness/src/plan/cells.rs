//! The cells of a run.

use prngbench_generators::Draw;
use prngbench_suites::fairness::device_at;

use super::{Group, Request, Row, estimate, presets};
use crate::Error;
use crate::results::{Cell, Preset};

/// What a run measures.
pub struct Plan {
    pub(crate) request: Request,
    pub(crate) draw: Draw,
    pub(crate) stream_keys: u64,
    pub(crate) rows: Vec<Row>,
    pub(crate) groups: Vec<Group>,
    labels: Vec<Vec<u8>>,
}

impl Plan {
    /// The plan for `generators` generators, or its refusal if it is too large. Nothing is measured yet.
    pub fn new(request: Request, generators: usize) -> Result<Self, Error> {
        request.check()?;
        Plan::of(presets::rows(&request)?, request, generators)
    }

    pub(crate) fn of(rows: Vec<Row>, request: Request, generators: usize) -> Result<Self, Error> {
        let groups = Group::all(&rows);
        estimate::admit(&rows, &groups, generators)?;
        let labels = 0..rows.iter().map(|row| row.arrangement.labels_needed()).max().unwrap_or(0);
        let usual_draw = if request.preset == Preset::Paper { Draw::Word } else { Draw::Native };
        Ok(Plan {
            draw: request.draw.unwrap_or(usual_draw),
            stream_keys: presets::stream_keys(request.preset),
            labels: labels
                .map(|index| device_at(request.own_cluster(), index, 1.0).label)
                .collect(),
            request,
            rows,
            groups,
        })
    }

    /// One small cell for each strategy: enough to show a gross fault.
    pub(crate) fn abridged(&self) -> Result<Self, Error> {
        let request = Request { key_count: None, ..self.request.clone() };
        let plan = Plan::of(presets::abridged(&request)?, request, 1)?;
        Ok(Plan { stream_keys: presets::stream_keys(Preset::Quick), ..plan })
    }

    /// The devices' labels, by stable index.
    pub(crate) fn labels(&self) -> Vec<&[u8]> {
        self.labels.iter().map(Vec::as_slice).collect()
    }

    /// The group and the row of each cell, in the order of the results.
    pub(crate) fn cell_indices(&self) -> impl Iterator<Item = (usize, usize)> {
        let groups = self.groups.iter().enumerate();
        groups.flat_map(|(index, group)| group.rows.iter().map(move |&row| (index, row)))
    }

    /// The cells, in the order of the results.
    pub fn cells(&self) -> Vec<Cell> {
        self.cell_indices()
            .map(|(group, row)| self.rows[row].cell(&self.groups[group].keys))
            .collect()
    }
}
