//! The verdict on each cell, and the findings that speak for them.

use std::collections::HashSet;

use prngbench_suites::fairness::Evidence;
use prngbench_suites::figures::percent;

use super::{Thresholds, wording};
use crate::Error;
use crate::baseline::Baseline;
use crate::measure::{Measured, Measurer, NoLayout};
use crate::narrow::narrow_ideal;
use crate::plan::{Candidate, Plan};
use crate::results::{Cell, CellResult, Finding, Flaw, Verdict};

/// Up to this width, a generator may be uneven only because it has so few values.
const NARROW_BITS: u32 = 24;
/// Its width is the cause while its loads scatter at most this many times as much as an ideal hash's of that width.
const NARROW_SCATTER: f32 = 1.5;

/// A cell that was measured, and its verdict.
pub(crate) struct Judged<'a> {
    /// Its place in the results.
    pub index: usize,
    pub group: usize,
    pub row: usize,
    pub evidence: &'a Evidence,
    pub result: CellResult,
}

/// Whether a key set is one that tests use more than people do. Its findings come last.
pub(crate) fn is_contrived(plan: &Plan, group: usize) -> bool {
    plan.groups[group].keys.shape().is_some_and(|shape| shape.contrived)
}

/// Every cell that was measured, the most telling first.
pub(crate) fn judge<'a>(baseline: &Baseline<'_>, measured: &'a Measured) -> Vec<Judged<'a>> {
    let (plan, thresholds) = (baseline.plan, Thresholds::of(measured));
    let judge = |(index, ((group, row), evidence)): (usize, (_, &'a Result<Evidence, String>))| {
        let evidence = evidence.as_ref().ok()?;
        let result = thresholds.judge(evidence, baseline.expectation(group, row));
        Some(Judged { index, group, row, evidence, result })
    };
    let mut cells: Vec<_> =
        plan.cell_indices().zip(&measured.cells).enumerate().filter_map(judge).collect();
    let standing = |cell: &Judged<'_>| {
        let is_open = cell.result.verdict == Verdict::Pass && cell.evidence.few_keys;
        let is_natural = !is_contrived(plan, cell.group) && !plan.groups[cell.group].is_pool();
        (cell.result.verdict, cell.result.uneven, !is_open, is_natural)
    };
    cells.sort_by(|one, other| {
        standing(other).cmp(&standing(one)).then(other.result.severity(&one.result))
    });
    cells
}

/// The worst verdict of the cells and the collisions.
pub(crate) fn verdict_of(plan: &Plan, measured: &Measured) -> Verdict {
    let thresholds = Thresholds::of(measured);
    let cells = measured.cells.iter().flatten().map(|evidence| thresholds.verdict(evidence));
    let collisions =
        measured.collisions.iter().map(|each| thresholds.collision_verdict(plan, &each.found));
    cells.chain(collisions).fold(Verdict::Pass, Verdict::max)
}

impl Judged<'_> {
    /// Its finding, unless it passes.
    pub fn finding(
        &self,
        baseline: &Baseline<'_>,
        candidate: &Candidate,
        thresholds: Thresholds,
    ) -> Result<Option<Finding>, Error> {
        let plan = baseline.plan;
        let (row, range) = (&plan.rows[self.row], candidate.generator.info().range_of(plan.draw));
        let cell = row.cell(&plan.groups[self.group].keys);
        let named = (&cell, Some(self.index), plan.place_command(&candidate.arguments, &cell));
        let ideal = baseline.expectation(self.group, self.row);
        let found = wording::describe(
            named,
            &row.arrangement,
            self.evidence,
            ideal,
            (thresholds, plan.tolerance),
        );
        let Some(found) = found else { return Ok(None) };
        if range.width() > NARROW_BITS || !self.result.uneven {
            return Ok(Some(found));
        }
        let (alone, twin) = (plan.of_cell(self.group, self.row)?, narrow_ideal(0, range));
        let twin = Measurer::new(&Baseline::new(&alone)?, &*twin)?.measure()?;
        let is_alike = |twin: &Evidence| {
            // One cell was chosen from many, so the twin's needs only the level of a lone cell.
            Thresholds::for_cells(1).is_uneven(twin)
                && self.evidence.load.spread <= NARROW_SCATTER * twin.load.spread
        };
        Ok(Some(match twin.cells[0].as_ref().is_ok_and(is_alike) {
            true => wording::too_narrow(found, range, row.arrangement.bins()),
            false => found,
        }))
    }
}

/// The finding of each strategy's most telling cell, less those that repeat an effect.
pub(crate) fn cell_findings(
    measurer: &Measurer<'_>,
    candidate: &Candidate,
    cells: &[Judged<'_>],
    thresholds: Thresholds,
) -> Result<Vec<(Finding, usize)>, Error> {
    let (baseline, plan) = (measurer.baseline, measurer.baseline.plan);
    let (mut strategies, mut effects, mut findings) = (HashSet::new(), HashSet::new(), Vec::new());
    for cell in cells.iter().take_while(|cell| cell.result.verdict != Verdict::Pass) {
        let (row, keys) = (&plan.rows[cell.row], &plan.groups[cell.group].keys);
        if !strategies.insert(row.arrangement.strategy.name) {
            continue;
        }
        let Some(mut found) = cell.finding(baseline, candidate, thresholds)? else { continue };
        if let Err(NoLayout::PiledUp(cause)) = &measurer.references[cell.row] {
            found = wording::piled_up(found, &row.cell(keys), cause);
        }
        let where_seen = match found.flaw {
            // Whoever names strategies asks about each.
            _ if !plan.request.strategies.is_empty() => row.arrangement.strategy.name,
            Flaw::UnevenPoints if cell.evidence.unplaced > 0 => row.arrangement.strategy.name,
            Flaw::TooEven | Flaw::UnevenPoints | Flaw::TooNarrow => "",
            _ => keys.name(),
        };
        if effects.insert((found.flaw, where_seen)) {
            findings.push((found, cell.group));
        }
    }
    Ok(findings)
}

/// A note on the cell with the largest share of copies that found no device, if any did.
pub(crate) fn unplaced_note<'a>(
    cells: impl Iterator<Item = (&'a Cell, u64, u64)>,
) -> Option<String> {
    let share = |(cell, keys, unplaced): (&'a Cell, u64, u64)| {
        (unplaced > 0)
            .then(|| (cell, unplaced as f64 / (keys * cell.scenario.replicas as u64) as f64))
    };
    let (cell, share) = cells.filter_map(share).max_by(|one, other| one.1.total_cmp(&other.1))?;
    let share = if share < 0.001 { "under 0.1%".into() } else { percent(share) };
    Some(format!("{}: {share} of copies found no device", cell.arrangement()))
}
