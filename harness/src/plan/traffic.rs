//! What each of the user's keys weighs, and which of them a system keeps together.

use std::sync::Arc;

use prngbench_inputs::key_sets::KeySet;
use prngbench_placement::Grouping;

use crate::results::Measure;

/// The weights of the user's keys, in their order. The default weighs each as 1.
#[derive(Clone, Default)]
pub struct Traffic {
    pub(crate) measure: Measure,
    /// How many lines held each key; `None` if none was repeated.
    lines: Option<Arc<Vec<u32>>>,
    weights: Option<Arc<Vec<f64>>>,
    pub(crate) ties: Option<Arc<Ties>>,
}

/// Keys that a system sends to one place on purpose. They tell no more about its hash than a
/// repeated key does, so the request keeps only the first of each group.
pub(crate) struct Ties {
    pub grouping: Grouping,
    pub all: KeySet,
    /// For each of `all`, the position of its group among the request's keys.
    pub group_of: Vec<u32>,
}

/// What each key adds to its device.
#[derive(Clone, Copy)]
pub(crate) enum Amounts<'a> {
    One,
    Lines(&'a [u32]),
    Weights(&'a [f64]),
}

impl Amounts<'_> {
    #[inline]
    pub fn of(self, key: usize) -> f64 {
        match self {
            Amounts::One => 1.0,
            Amounts::Lines(lines) => lines[key].into(),
            Amounts::Weights(weights) => weights[key],
        }
    }

    pub fn differ(self) -> bool {
        !matches!(self, Amounts::One)
    }
}

impl Traffic {
    /// Keys that each stood on so many `lines` of a file, with the `weights` of its column.
    pub fn new(measure: Measure, lines: Vec<u32>, weights: Option<Vec<f64>>) -> Self {
        let lines = lines.iter().any(|&count| count > 1).then(|| Arc::new(lines));
        Traffic { measure, lines, weights: weights.map(Arc::new), ties: None }
    }

    pub(crate) fn amounts(&self) -> Amounts<'_> {
        match (&self.weights, &self.lines) {
            (Some(weights), _) => Amounts::Weights(weights),
            (None, Some(lines)) if self.measure == Measure::Lines => Amounts::Lines(lines),
            _ => Amounts::One,
        }
    }

    /// The same keys with their repeats counted, if some were dropped.
    pub(crate) fn with_repeats(&self) -> Option<Traffic> {
        let were_dropped = self.measure == Measure::Keys && self.lines.is_some();
        were_dropped.then(|| Traffic { measure: Measure::Lines, ..self.clone() })
    }

    /// The same weights, with each key by itself.
    pub(crate) fn without_ties(&self) -> Traffic {
        Traffic { ties: None, ..self.clone() }
    }

    /// Whether loads are anything but a count of the keys that the verdict sees.
    pub(crate) fn is_weighted(&self) -> bool {
        self.amounts().differ() || self.ties.is_some()
    }
}
