//! A run of the paper preset, set beside the published study.

mod agreement;
mod correlation;
mod published;
mod side_by_side;

use prngbench_harness::pictures::Pictures;
use prngbench_harness::results::{GeneratorResult, Preset, Results};

use crate::charts::{Chart, panels};
use crate::escape::markdown;
use crate::{figures, summary};
use published::Published;

/// What is being reproduced.
pub const SOURCE: &str = "Chapter 3 of Alberto Miranda Bueno, “Scalability in Extensible and Heterogeneous Storage \
                          Systems”, PhD thesis, 2014. Tables and figures are numbered as they are there.";

/// The key to Table 3.3.
pub fn abbreviations() -> String {
    let pairs = published::ABBREVIATIONS.map(|(name, short)| format!("{short} is {name}"));
    format!("In Table 3.3, {}.", figures::listed(pairs))
}

/// A generator that both the run and the study have.
pub struct Member<'a> {
    /// Its position in the results.
    pub index: usize,
    ours: &'a GeneratorResult,
    published: &'static Published,
}

pub struct Study<'a> {
    results: &'a Results,
    /// In the study's order.
    pub members: Vec<Member<'a>>,
}

impl<'a> Study<'a> {
    /// `None` unless the run has the paper preset and one of the study's generators.
    pub fn of(results: &'a Results) -> Option<Self> {
        let member = |published: &'static Published| {
            let built_in = |ours: &GeneratorResult| {
                ours.name == published.name
                    && ours.pictures.as_ref().is_none_or(Pictures::are_built_in)
            };
            let index = results.generators.iter().position(built_in)?;
            Some(Member { index, ours: &results.generators[index], published })
        };
        let members: Vec<_> = published::GENERATORS.iter().filter_map(member).collect();
        (results.options.preset == Preset::Paper && !members.is_empty())
            .then_some(Study { results, members })
    }

    /// Figure 3.2, a panel for each strategy.
    pub fn fairness(&self) -> Vec<(&'a str, Chart)> {
        self.panels(|strategy, generators| panels::fairness(self.results, strategy, generators))
    }

    /// Figure 3.4, a panel for each strategy.
    pub fn time(&self) -> Vec<(&'a str, Chart)> {
        self.panels(panels::time)
    }

    fn panels(
        &self,
        draw: impl Fn(&summary::Strategy, &[&GeneratorResult]) -> Chart,
    ) -> Vec<(&'a str, Chart)> {
        let generators: Vec<_> = self.members.iter().map(|member| member.ours).collect();
        summary::strategies(self.results)
            .iter()
            .map(|strategy| (strategy.name, draw(strategy, &generators)))
            .collect()
    }

    /// The whole comparison as one document.
    pub fn to_markdown(&self) -> String {
        let list = |lines: Vec<String>| {
            lines.iter().map(|line| format!("- {}\n", markdown(line))).collect::<String>()
        };
        let run = vec![
            format!("Command: {}", self.results.command),
            format!("Release: prngbench {}", self.results.version),
            format!("Machine: {}", figures::machine(&self.results.machine)),
        ];
        let tables: String =
            self.tables().iter().map(|(_, table)| format!("\n{}", table.to_markdown())).collect();
        format!(
            "# The published study, reproduced\n\n{SOURCE}\n\n{}\n## Agreement\n\n{}\n## Differences\n\n{}{tables}\n{}\n",
            list(run),
            list(self.agreement()),
            list(self.differences()),
            abbreviations()
        )
    }
}
