//! Wraps, pads and colours text.

use prngbench_harness::results::Verdict;
use textwrap::core::display_width;

use crate::plain;

/// No line is wider, except a command, which has to survive being pasted.
pub const WIDTH: usize = 100;

/// Styles text, or leaves it alone.
#[derive(Clone, Copy)]
pub struct Paint(pub bool);

impl Paint {
    fn with(self, code: &str, text: &str) -> String {
        if self.0 { format!("\x1b[{code}m{text}\x1b[0m") } else { text.into() }
    }

    pub fn bold(self, text: &str) -> String {
        self.with("1", text)
    }

    pub fn verdict(self, verdict: Verdict, text: &str) -> String {
        let code = match verdict {
            Verdict::Pass => "32",
            Verdict::Suspect => "33",
            Verdict::Fail => "31",
        };
        self.with(code, text)
    }
}

/// Lines of safe text, the first after `lead` and the others indented as far.
pub fn paragraph(lead: &str, text: &str) -> String {
    let indent = " ".repeat(display_width(lead));
    let options = textwrap::Options::new(WIDTH)
        .initial_indent(lead)
        .subsequent_indent(&indent)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(&plain(text), options) + "\n"
}

/// Safe text in exactly `width` columns.
pub fn fitted(text: &str, width: usize) -> String {
    let text = crate::escape::shortened(text, width);
    let padding = " ".repeat(width.saturating_sub(display_width(&text)));
    text + &padding
}
