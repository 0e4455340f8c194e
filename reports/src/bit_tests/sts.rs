//! The layout of NIST STS 2.1.2's finalAnalysisReport.txt, which scripts parse by column.

use prngbench_suites::nist::{PartReport, Report, Test};

use crate::plain;

/// NIST STS stars a uniformity below this.
const UNIFORMITY_LEVEL: f64 = 1e-4;

/// The report as NIST STS lays it out. Its asterisks, like the original's, do not allow for the
/// number of rows.
pub fn final_analysis_report(file: &str, report: &Report) -> String {
    let rule = "-".repeat(78);
    let mut text = format!(
        "{rule}\n\
         RESULTS FOR THE UNIFORMITY OF P-VALUES AND THE PROPORTION OF PASSING SEQUENCES\n\
         {rule}\n   generator is <{}>\n{rule}\n \
         C1  C2  C3  C4  C5  C6  C7  C8  C9 C10  P-VALUE  PROPORTION  STATISTICAL TEST\n{rule}\n",
        plain(file)
    );
    let (mut general, mut excursions) = (None, None);
    for test in &report.tests {
        for part in &test.parts {
            text += &row(part, test.test, report.alpha);
            let sample = match test.test {
                Test::RandomExcursions | Test::RandomExcursionsVariant => &mut excursions,
                _ => &mut general,
            };
            // NIST STS gives the sample of the last row.
            *sample = Some(part.sequences).max(sample.filter(|_| !report.sts_exact));
        }
    }

    let dashes = "- ".repeat(40) + "-\n";
    let least = |sample| pass_range(sample, report.alpha).0;
    text += &format!("\n\n{dashes}");
    if let Some(sample) = general {
        text += "The minimum pass rate for each statistical test with the exception of the\n\
                 random excursion (variant) test is ";
        text += &match sample {
            0 => "undefined.\n\n".to_owned(),
            _ => format!(
                "approximately = {} for a\nsample size = {sample} binary sequences.\n\n",
                least(sample)
            ),
        };
    }
    if let Some(sample) = excursions {
        text += "The minimum pass rate for the random excursion (variant) test";
        text += &match sample {
            0 => " is undefined.\n\n".to_owned(),
            _ => format!(
                "\nis approximately = {} for a sample size = {sample} binary sequences.\n\n",
                least(sample)
            ),
        };
    }
    text += "For further guidelines construct a probability table using the MAPLE program\n\
             provided in the addendum section of the documentation.\n";
    text + &dashes
}

fn row(part: &PartReport, test: Test, alpha: f64) -> String {
    let star = |flagged| if flagged { '*' } else { ' ' };
    let bins: String = part.bins.iter().map(|count| format!("{count:3} ")).collect();
    let uniformity = match part.uniformity_p {
        Some(p) => format!(" {p:8.6} {} ", star(p < UNIFORMITY_LEVEL)),
        None => "    ----    ".to_owned(),
    };
    let (least, most) = pass_range(part.sequences, alpha);
    let proportion = match (part.passed, part.sequences) {
        (_, 0) => " ------     ".to_owned(),
        (passed, all) => {
            format!("{passed:4}/{all:<4} {}  ", star(!(least..=most).contains(&passed)))
        }
    };
    format!("{bins}{uniformity}{proportion}{}\n", test.sts_name())
}

/// Three standard deviations each side of the expected number of passes, rounded down.
fn pass_range(sequences: u64, alpha: f64) -> (u64, u64) {
    let count = sequences as f64;
    let margin = 3.0 * ((1.0 - alpha) * alpha / count).sqrt();
    (((1.0 - alpha - margin) * count) as u64, ((1.0 - alpha + margin) * count) as u64)
}
