//! Finding the keys that a system keeps together.

use std::sync::Arc;

use prngbench_generators::{Key, Keys};
use prngbench_inputs::key_sets::KeySet;
use prngbench_placement::Grouping;
use prngbench_suites::grouped;
use rayon::prelude::*;
use siphasher::sip128::SipHasher13;

use super::traffic::Ties;
use super::{KeyChoice, Request};

impl Request {
    /// Leaves one key of each group that the system keeps together, and returns a note on that.
    pub(super) fn tie_keys(&mut self) -> Option<String> {
        let (grouping, KeyChoice::Own(keys)) = (self.system?.grouping?, &self.keys) else {
            return None;
        };
        let all = keys.first(self.key_count.unwrap_or(u64::MAX));
        let (firsts, group_of) = groups(all.own_keys()?, grouping)?;
        let tied = all.count() - firsts.len() as u64;
        let firsts = all.own_keys()?.select(firsts.iter().map(|&first| first as usize));
        self.keys = KeyChoice::Own(KeySet::own(all.name(), firsts));
        if let Some(count) = self.key_count.take() {
            self.spelling.keys_file.extend(["--key-count".into(), count.to_string()]);
        }
        self.traffic.ties = Some(Arc::new(Ties { grouping, all, group_of }));
        Some(format!(
            "The verdict counts each {} once, which leaves out {} of the keys; the loads count all.",
            grouping.name,
            grouped(tied)
        ))
    }

    /// The same with all of the user's keys.
    pub(crate) fn untied(&self) -> Request {
        let all = self.traffic.ties.as_ref().map(|ties| KeyChoice::Own(ties.all.clone()));
        Request { keys: all.unwrap_or_else(|| self.keys.clone()), ..self.clone() }
    }
}

/// The first key of each group, and the group of each key; `None` if each key is alone.
fn groups(keys: Keys<'_>, grouping: Grouping) -> Option<(Vec<u32>, Vec<u32>)> {
    let Keys::Bytes { .. } = keys else { return None };
    // 96 bits of fingerprint above the key's position: no two parts will ever share them.
    let tag = |part: &mut Vec<u8>, at: usize| {
        part.clear();
        if let Key::Bytes(key) = keys.get(at) {
            (grouping.part)(key, part);
        }
        SipHasher13::new().hash(part).as_u128() << 32 | at as u128
    };
    let mut tags: Vec<u128> = (0..keys.len()).into_par_iter().map_init(Vec::new, tag).collect();
    tags.par_sort_unstable();
    let mut group_of = vec![0; keys.len()];
    for group in tags.chunk_by(|one, other| one >> 32 == other >> 32) {
        group.iter().for_each(|&tag| group_of[tag as u32 as usize] = group[0] as u32);
    }
    // So far each key points to the first of its group, which comes before it and is renumbered first.
    let mut firsts = Vec::new();
    for at in 0..group_of.len() {
        group_of[at] = match group_of[at] as usize {
            first if first == at => {
                firsts.push(at as u32);
                firsts.len() as u32 - 1
            }
            first => group_of[first],
        };
    }
    (firsts.len() < keys.len()).then_some((firsts, group_of))
}
