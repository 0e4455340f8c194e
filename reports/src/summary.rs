//! The selections from results that several reports share.

use prngbench_harness::results::{
    Cell, CellOutcome, CellResult, Flaw, GeneratorResult, Resolution, Results, Verdict,
};

use crate::figures;

/// The indices of the cells that use one strategy.
pub struct Strategy<'a> {
    pub name: &'a str,
    pub cells: Vec<usize>,
}

/// The strategies of a run, in the plan's order.
pub fn strategies(results: &Results) -> Vec<Strategy<'_>> {
    let mut strategies: Vec<Strategy> = Vec::new();
    for (index, cell) in results.cells.iter().enumerate() {
        let name = cell.strategy.as_str();
        match strategies.iter_mut().find(|strategy| strategy.name == name) {
            Some(strategy) => strategy.cells.push(index),
            None => strategies.push(Strategy { name, cells: vec![index] }),
        }
    }
    strategies
}

impl Strategy<'_> {
    /// The generator's worst cell in this strategy. It is not applicable only if they all are.
    pub fn worst<'a>(
        &self,
        results: &'a Results,
        generator: &'a GeneratorResult,
    ) -> (&'a Cell, &'a CellOutcome) {
        let worse = |a: &&usize, b: &&usize| match (
            generator.cells[**a].measured(),
            generator.cells[**b].measured(),
        ) {
            (Some(a), Some(b)) => a.severity(b),
            (a, b) => a.is_some().cmp(&b.is_some()),
        };
        // Reversed, so that the first of equals wins.
        let index =
            *self.cells.iter().rev().max_by(worse).expect("a strategy is known by its cells");
        (&results.cells[index], &generator.cells[index])
    }
}

/// An excess within the ordinary spread is not why a cell failed.
fn is_overloaded(result: &CellResult) -> bool {
    result.excess > result.ideal.spread
}

/// How a heat map shows a cell: a style class, and a mark that says the same without colour.
pub fn heat(outcome: &CellOutcome) -> (&'static str, String) {
    let Some(result) = outcome.measured() else { return tile(None) };
    match (result.verdict, result.excess) {
        (Verdict::Fail, 8.95..) => ("fail heat3", figures::overload(result.excess)),
        (Verdict::Fail, 0.995..) => ("fail heat2", figures::overload(result.excess)),
        (Verdict::Fail, excess) if is_overloaded(result) => {
            ("fail heat1", figures::overload(excess))
        }
        (verdict, _) => tile(Some(verdict)),
    }
}

/// The same for a verdict that has no overload, or for none.
pub fn tile(verdict: Option<Verdict>) -> (&'static str, String) {
    let (class, mark) = match verdict {
        None => ("absent", "n/a"),
        Some(Verdict::Pass) => ("pass", "✓"),
        Some(Verdict::Suspect) => ("suspect", "?"),
        Some(Verdict::Fail) => ("fail heat1", "✗"),
    };
    (class, mark.into())
}

/// Whether the same cells apply to every generator.
pub fn share_all_cells(results: &Results) -> bool {
    let applying = |generator: &GeneratorResult| -> Vec<bool> {
        generator.cells.iter().map(|cell| cell.measured().is_some()).collect()
    };
    results.generators.windows(2).all(|pair| applying(&pair[0]) == applying(&pair[1]))
}

/// Whether some generator got fewer keys because it had plainly failed.
pub fn stopped_early(results: &Results) -> bool {
    results.generators.iter().any(|generator| generator.key_divisor > 1)
}

/// A generator's largest overload in any cell, and that cell. The load ranking looks at fewer cells.
pub fn worst_overload<'a>(
    results: &'a Results,
    generator: &GeneratorResult,
) -> Option<(f32, &'a Cell)> {
    let cells = generator.cells.iter().zip(&results.cells);
    cells
        .filter_map(|(outcome, cell)| Some((outcome.measured()?.excess, cell)))
        .filter(|(excess, _)| *excess > 0.0)
        .max_by(|one, other| one.0.total_cmp(&other.0))
}

/// The figure of [`worst_overload`], if the generator's worst finding is an overload.
pub fn as_overload(results: &Results, generator: &GeneratorResult) -> Option<String> {
    let first = generator.findings.first().filter(|first| first.verdict == Verdict::Fail)?;
    let is_of_loads = matches!(first.flaw, Flaw::Uneven | Flaw::UnevenPoints);
    let mut measured = generator.cells.iter().filter_map(CellOutcome::measured);
    let is_overload = is_of_loads && measured.any(is_overloaded);
    Some(figures::overload(worst_overload(results, generator).filter(|_| is_overload)?.0))
}

/// The worst finding in a few words; empty when there is none.
pub fn brief(results: &Results, generator: &GeneratorResult) -> String {
    match as_overload(results, generator) {
        Some(figure) => format!("overload of {figure}"),
        None => generator.findings.first().map(|first| first.brief.clone()).unwrap_or_default(),
    }
}

/// What a verdict means for this generator, as a sentence or two.
pub fn conclusion(generator: &GeneratorResult) -> String {
    let measured = generator.cells.iter().filter_map(CellOutcome::measured);
    let (failed, all) =
        (measured.clone().filter(|cell| cell.verdict == Verdict::Fail).count(), measured.count());
    let is_uneven =
        generator.cells.iter().filter_map(CellOutcome::measured).any(|cell| cell.uneven);
    let cells = figures::counted(all, "cell");
    let mut failures = generator.findings.iter().filter(|found| found.verdict == Verdict::Fail);
    let fails_only_by_design = failures.next().is_some_and(|worst| worst.flaw.is_in_design())
        && failures.all(|found| found.flaw != Flaw::Collisions);
    match generator.verdict {
        Verdict::Pass if sees_little(generator) => sight(generator),
        Verdict::Pass => format!(
            "Keys are spread as an ideal generator would spread them, in {cells}. {}",
            sight(generator)
        )
        .trim_end()
        .into(),
        Verdict::Suspect if is_uneven =>
            "Keys are spread less evenly than an ideal generator would spread them, but in no cell is the excess surely above the tolerance.".into(),
        Verdict::Suspect => format!(
            "No harm was seen in {cells}, but its numbers have structure that other keys or uses may bring out."
        ),
        Verdict::Fail if failed == 0 && fails_only_by_design => {
            "No cell fails, but it has a flaw that would harm other keys or uses.".into()
        }
        Verdict::Fail if failed == 0 => "Keys are placed worse than chance allows.".into(),
        Verdict::Fail => format!(
            "Keys are placed worse than chance allows in {} of {cells}.",
            figures::count(failed as u64)
        ),
    }
}

/// Whether the run had too few keys to see much in any cluster.
pub fn sees_little(generator: &GeneratorResult) -> bool {
    !generator.resolution.is_empty()
        && generator.resolution.iter().all(|seen| seen.keys_needed.is_some())
}

/// What the run could have seen, as a sentence or two; empty if the results do not say.
pub fn sight(generator: &GeneratorResult) -> String {
    let among = |seen: &Resolution| {
        format!(
            "{} among {}",
            figures::percent(seen.overload.into()),
            figures::count(seen.devices as u64)
        )
    };
    let sizes: Vec<String> = generator.resolution.iter().map(among).collect();
    let sizes = match &sizes[..] {
        [] if generator.detectable_overload > 0.0 => {
            let overload = figures::percent(generator.detectable_overload.into());
            return format!(
                "In its sharpest cell, this run would find one device overloaded by {overload}."
            );
        }
        [] => return String::new(),
        [only] => format!("{only} devices"),
        [first, middle @ .., last] => {
            format!("{} or {last}", [&[format!("{first} devices")], middle].concat().join(", "))
        }
    };
    match generator.resolution.first().filter(|_| sees_little(generator)) {
        Some(&Resolution { key_count, devices, keys_needed: Some(needed), .. }) => format!(
            "Nothing was found, but {} keys show little: this run would reliably find one overloaded device only from {sizes}. To see {} among {}, give it about {} keys.",
            figures::count(key_count),
            figures::percent(Resolution::AIM),
            figures::count(devices as u64),
            figures::count(needed)
        ),
        _ => format!("Nine times in ten, this run would find one device overloaded by {sizes}."),
    }
}
