//! Keys and device labels that join into the same text, which ties their scores under any hash.

use prngbench_generators::{Key, KeyList, KeySource, Keys, ideal};
use prngbench_inputs::key_sets::{Fitted, KeySet};
use rustc_hash::FxHashSet;

/// How many keys are searched for two that run together with two device labels into one text.
const AMBIGUITY_SAMPLE: u64 = 1 << 18;

/// What each label has in front of another label that it ends with: "1" for "12" and "2".
pub(crate) fn overhangs<'a>(labels: &[&'a [u8]]) -> FxHashSet<&'a [u8]> {
    let all: FxHashSet<&[u8]> = labels.iter().copied().collect();
    let splits = labels.iter().flat_map(|label| (1..label.len()).map(|at| label.split_at(at)));
    splits.filter(|(_, end)| all.contains(end)).map(|(overhang, _)| overhang).collect()
}

/// Whether one key followed by an overhang is another key.
pub(crate) fn runs_together(keys: &KeySet, overhangs: &FxHashSet<&[u8]>) -> bool {
    let search = |keys: Keys<'_>| {
        let texts: FxHashSet<&[u8]> = keys
            .iter()
            .filter_map(|key| if let Key::Bytes(text) = key { Some(text) } else { None })
            .collect();
        let mut splits = texts.iter().flat_map(|text| (1..text.len()).map(|at| text.split_at(at)));
        splits.any(|(stem, end)| overhangs.contains(end) && texts.contains(stem))
    };
    let sample = |keys: Fitted<'_>| {
        search(keys.lend(0..keys.count().min(AMBIGUITY_SAMPLE), &mut KeyList::default()))
    };
    !overhangs.is_empty() && keys.fit(ideal(0).info()).is_ok_and(sample)
}
