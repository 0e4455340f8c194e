//! A study's screen, its page and its other files.

use askama::Template;

use super::{Claim, Exhibit, Reproduction};
use crate::charts::plot;
use crate::page::html;
use crate::pattern::file_stem;
use crate::terminal::text::paragraph;
use crate::{Table, figures};

#[derive(Template)]
#[template(path = "exhibits.html")]
struct Page<'a> {
    study: &'a Reproduction,
}

impl Reproduction {
    fn each_claim(&self) -> impl Iterator<Item = (&Exhibit, &Claim)> {
        self.exhibits.iter().flat_map(|each| each.claims.iter().map(move |claim| (each, claim)))
    }

    /// How many claims hold, and how many do not.
    fn tally(&self) -> String {
        let count = |holds| self.each_claim().filter(|(_, claim)| claim.holds == holds).count();
        let [yes, no, open] = [Some(true), Some(false), None].map(count);
        let open = if open > 0 {
            format!(" For {open} more, this run cannot tell.")
        } else {
            String::new()
        };
        format!("Claims that hold: {yes}. Claims that do not: {no}.{open}")
    }

    /// A row for each claim.
    pub fn claims(&self) -> Table {
        let headings = ["Where", "The paper says", "Measured", "Result"];
        let mut table = headings.into_iter().fold(Table::new(""), Table::left);
        for (exhibit, claim) in self.each_claim() {
            table.row([exhibit.label, &claim.published, &claim.measured, claim.answer()]);
        }
        table
    }

    /// The claims, for a terminal.
    pub fn screen(&self) -> String {
        let mut screen = paragraph("", self.source) + &paragraph("", &self.tally());
        for exhibit in self.exhibits.iter().filter(|exhibit| !exhibit.claims.is_empty()) {
            screen += &format!("\n{}: {}\n", exhibit.label, exhibit.title);
            for claim in &exhibit.claims {
                screen += &paragraph(&format!("  {:<15}", claim.answer()), &claim.published);
                screen +=
                    &paragraph(&format!("{:17}", ""), &format!("Measured: {}", claim.measured));
            }
        }
        screen + "\n" + &self.notes.iter().map(|note| paragraph("Note: ", note)).collect::<String>()
    }

    /// Each file of its folder, by name.
    pub(crate) fn files(&self) -> Vec<(String, String)> {
        let json = serde_json::to_string(self).expect("a study is plain data") + "\n";
        let mut files = vec![
            ("report.html".into(), Page { study: self }.to_string() + "\n"),
            ("study.json".into(), json),
        ];
        files.extend(in_every_format("claims", &self.claims()));
        for exhibit in &self.exhibits {
            let stem = exhibit.stem();
            files.extend(exhibit.table.iter().flat_map(|table| in_every_format(&stem, table)));
            for (number, panel) in (1..).zip(&exhibit.plots) {
                files.push((format!("charts/{stem}-{number}.svg"), plot::draw(panel).file()));
            }
            if !exhibit.plots.is_empty() {
                files.push((format!("{stem}-points.csv"), exhibit.points().to_csv()));
            }
        }
        files
    }
}

fn in_every_format(stem: &str, table: &Table) -> [(String, String); 3] {
    [("csv", table.to_csv()), ("md", table.to_markdown()), ("tex", table.to_latex())]
        .map(|(extension, text)| (format!("{stem}.{extension}"), text))
}

impl Exhibit {
    fn stem(&self) -> String {
        file_stem(&self.label.to_lowercase().replace(' ', "-"))
    }

    /// Every point of its plots.
    fn points(&self) -> Table {
        let headings = ["panel", "series", "x", "y", "from", "by_chance_from", "by_chance_to"];
        let mut table = headings.into_iter().fold(Table::new(""), Table::left);
        for (panel, series) in
            self.plots.iter().flat_map(|it| it.series.iter().map(move |each| (it, each)))
        {
            for point in &series.points {
                let figures = [point.x, point.y]
                    .into_iter()
                    .chain(point.from)
                    .chain(point.by_chance.into_iter().flatten());
                let names = [panel.title.clone(), series.name.clone()];
                table.row(
                    names.into_iter().chain(figures.map(|figure| (figure as f32).to_string())),
                );
            }
        }
        table
    }
}
