//! A plan is a grid of cells, with a row for each arrangement and a column for each key set.

use prngbench_inputs::key_sets::{KeySet, Role, Shape};
use prngbench_placement::Strategy;
use prngbench_suites::fairness::{Arrangement, Scenario};

use super::{KeyChoice, Request};
use crate::Error;
use crate::results::Cell;

/// One arrangement, and the key sets that are placed in it.
pub(crate) struct Row {
    pub arrangement: Arrangement,
    /// At least one.
    pub key_sets: Vec<KeySet>,
    /// Whether its lookups are timed.
    pub timed: bool,
}

/// The rows that share one key set, and so share its numbers.
pub(crate) struct Group {
    pub keys: KeySet,
    pub rows: Vec<usize>,
    /// For a pool, the groups whose counts add up to its own; empty if its keys must be placed afresh.
    pub parts: Vec<usize>,
}

impl Request {
    /// The user's keys, at most `own` of them, or else `built_in` keys of each of `shapes`. The
    /// shapes and the count that the user chooses come first.
    pub(crate) fn key_sets(
        &self,
        shapes: &[&'static Shape],
        built_in: u64,
        own: u64,
    ) -> Vec<KeySet> {
        let shapes = match &self.keys {
            KeyChoice::Own(keys) => return vec![keys.first(self.key_count.unwrap_or(own))],
            KeyChoice::Shapes(chosen) if chosen.is_empty() => shapes,
            KeyChoice::Shapes(chosen) => chosen,
        };
        shapes
            .iter()
            .map(|shape| KeySet::built_in(shape, self.key_count.unwrap_or(shape.scaled(built_in))))
            .collect()
    }

    /// `strategy` on that many devices, which are the user's own if there are any.
    pub(crate) fn arrange(
        &self,
        strategy: &'static Strategy,
        devices: usize,
        scenario: Scenario,
    ) -> Result<Arrangement, Error> {
        Ok(Arrangement::new(strategy, devices, scenario, &self.options, self.own_cluster())?)
    }
}

impl Row {
    /// The most keys in any of its cells.
    pub fn key_count(&self) -> u64 {
        self.key_sets.iter().map(KeySet::count).max().unwrap_or(0)
    }

    /// Its cell for one key set.
    pub fn cell(&self, keys: &KeySet) -> Cell {
        Cell {
            strategy: self.arrangement.strategy.name.to_owned(),
            devices: self.arrangement.devices(),
            scenario: self.arrangement.scenario.clone(),
            keys: keys.name().to_owned(),
            key_count: keys.count(),
        }
    }
}

impl Group {
    /// The groups of `rows`, in the order in which their key sets first appear.
    pub fn all(rows: &[Row]) -> Vec<Group> {
        let mut groups: Vec<Group> = Vec::new();
        for (index, row) in rows.iter().enumerate() {
            for keys in &row.key_sets {
                let is_same = |group: &&mut Group| {
                    (group.keys.name(), group.keys.count()) == (keys.name(), keys.count())
                };
                match groups.iter_mut().find(is_same) {
                    Some(group) if group.rows.last() == Some(&index) => {}
                    Some(group) => group.rows.push(index),
                    None => groups.push(Group {
                        keys: keys.clone(),
                        rows: vec![index],
                        parts: Vec::new(),
                    }),
                }
            }
        }
        for pool in 0..groups.len() {
            groups[pool].parts = groups[pool].parts_among(&groups).unwrap_or_default();
        }
        groups
    }

    /// Whether its keys are several built-in sets together.
    pub fn is_pool(&self) -> bool {
        self.keys.shape().is_some_and(|shape| shape.role == Role::Pool)
    }

    fn parts_among(&self, groups: &[Group]) -> Option<Vec<usize>> {
        let parts = self.keys.shape()?.parts();
        let count = parts.len() as u64;
        let is_part = |part: &Shape, other: &Group| {
            (other.keys.name(), other.keys.count() * count) == (part.name, self.keys.count())
        };
        parts.map(|part| groups.iter().position(|other| is_part(part, other))).collect()
    }
}
