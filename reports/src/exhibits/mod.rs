//! A paper's tables and figures as they were measured again, beside its claims. The studies crate
//! fills these types, and nothing here knows any paper.

mod plot;
mod render;

use prngbench_harness::results::Machine;
use serde::Serialize;

pub use plot::{Axis, Plot, Point, Series};

use crate::Table;

/// One run of a study.
#[derive(Serialize)]
pub struct Reproduction {
    /// The study's name.
    pub name: &'static str,
    /// The paper.
    pub source: &'static str,
    /// The version of prngbench.
    pub version: &'static str,
    /// Where it ran.
    pub machine: Machine,
    /// Whether it ran at the paper's own scale.
    pub full: bool,
    /// Its scale, and where its method differs from the paper's.
    pub notes: Vec<String>,
    /// In the paper's order.
    pub exhibits: Vec<Exhibit>,
}

/// One figure or table of a paper.
#[derive(Default, Serialize)]
pub struct Exhibit {
    /// What the paper calls it, such as "Figure 5".
    pub label: &'static str,
    /// What it shows.
    pub title: &'static str,
    /// How it was measured.
    pub method: String,
    /// Its panels.
    pub plots: Vec<Plot>,
    /// Its table, if it has one.
    pub table: Option<Table>,
    /// What the paper says of it.
    pub claims: Vec<Claim>,
    /// The measurements that were not made, each with the reason.
    pub left_out: Vec<String>,
}

/// Something that a paper says, beside what was measured.
#[derive(Serialize)]
pub struct Claim {
    /// The claim, in our words, with any figure by which we read a vague one.
    pub published: String,
    /// What this run found.
    pub measured: String,
    /// `None` if this run cannot tell.
    pub holds: Option<bool>,
}

impl Claim {
    /// Whether it holds, in words.
    fn answer(&self) -> &'static str {
        self.holds.map_or("cannot tell", |holds| if holds { "holds" } else { "does not hold" })
    }

    /// The style class of that answer.
    fn tone(&self) -> &'static str {
        self.holds.map_or("suspect", |holds| if holds { "pass" } else { "fail" })
    }
}
