//! The verdict on collisions, and their finding.

use std::collections::BTreeSet;

use prngbench_generators::{Key, KeyList};
use prngbench_suites::grouped;

use super::wording::within;
use super::{Thresholds, is_contrived};
use crate::key_text::spelled;
use crate::measure::Collided;
use crate::plan::{Candidate, Plan};
use crate::results::{Cause, CollisionResult, Finding, Flaw, Part, Verdict};

/// A longer key is shown by this many of its bytes, around the first in which the pair differs.
const SHOWN_BYTES: usize = 40;

/// The result of each count.
pub(crate) fn judge_collisions(
    plan: &Plan,
    all: &[Collided],
    thresholds: Thresholds,
) -> Vec<CollisionResult> {
    let judge = |Collided { group, found, pair }: &Collided| {
        let verdict = thresholds.collision_verdict(plan, found);
        let whole = |list: &KeyList| spelled(list.keys().get(0), 0..usize::MAX);
        CollisionResult {
            keys: plan.groups[*group].keys.name().to_owned(),
            key_count: found.keys,
            part: found.part,
            count: found.count,
            expected: found.expected,
            verdict,
            pair: pair
                .as_ref()
                .filter(|_| verdict != Verdict::Pass)
                .map(|pair| pair.each_ref().map(whole)),
        }
    };
    all.iter().map(judge).collect()
}

/// The finding of the key set that collides worst, if any collides too often, and that set's group.
pub(crate) fn collision_finding(
    plan: &Plan,
    candidate: &Candidate,
    all: &[Collided],
    thresholds: Thresholds,
) -> Option<(Finding, usize)> {
    let verdict = |collided: &Collided| thresholds.collision_verdict(plan, &collided.found);
    let flagged = || all.iter().filter(|collided| verdict(collided) != Verdict::Pass);
    let standing = |each: &Collided| {
        (verdict(each), each.found.part == Part::Whole, !is_contrived(plan, each.group))
    };
    let excess =
        |each: &Collided| (each.found.count as f64 - each.found.expected) / each.found.keys as f64;
    let worst @ Collided { group, found, pair } = flagged().max_by(|one, other| {
        standing(one).cmp(&standing(other)).then(excess(one).total_cmp(&excess(other)))
    })?;

    let (group, keys) = (*group, plan.groups[*group].keys.name());
    let (hash, advice) = match found.part {
        Part::Whole => (
            "the whole hash",
            "Keys that collide stay together on any number of devices, and mixing the result again cannot part them. Use a hash that passes on such keys.",
        ),
        Part::Top => (
            "the top 32 bits",
            "Do not cut this hash down to its top 32 bits; use all of it, or a hash that passes.",
        ),
        Part::Bottom => (
            "the bottom 32 bits",
            "Do not cut this hash down to its bottom 32 bits; use all of it, or a hash that passes.",
        ),
    };
    let expected = match found.expected {
        ..0.05 => "none".into(),
        expected @ ..10.0 => format!("about {expected:.1}"),
        expected => format!("about {}", grouped(expected.round() as u64)),
    };
    let mut text = format!(
        "{keys} keys: {} of {} collide with an earlier key in {hash}, which leaves {} distinct values; an ideal hash of that width gives {expected}. One pair is {}",
        grouped(found.count),
        grouped(found.keys),
        grouped(found.keys - found.count),
        shown_pair(pair.as_ref()?)
    );
    if found.ln_p(plan.tolerance) >= thresholds.ln_uneven {
        text += &format!(". {}", within(plan.tolerance));
    } else if found.part == Part::Whole && verdict(worst) == Verdict::Suspect {
        text += ". So few cannot shift a device's load by the tolerance";
    }
    match flagged().map(|each| each.group).collect::<BTreeSet<_>>().len() - 1 {
        0 => {}
        1 => text += ". One more key set collides too often",
        others => text += &format!(". {others} more key sets collide too often"),
    }
    let index = plan.cell_indices().position(|(index, _)| index == group)?;
    let cell = plan.rows[plan.groups[group].rows[0]].cell(&plan.groups[group].keys);
    let finding = Finding {
        verdict: verdict(worst),
        flaw: Flaw::Collisions,
        cause: Cause::Generator,
        brief: match found.count {
            1 => "2 keys collide".into(),
            count => format!("{} keys collide", grouped(count)),
        },
        text,
        advice: advice.into(),
        cell: Some(index),
        command: plan.place_command(&candidate.arguments, &cell),
    };
    Some((finding, group))
}

fn shown_pair([one, other]: &[KeyList; 2]) -> String {
    let (one, other) = (one.keys().get(0), other.keys().get(0));
    let (Key::Bytes(first), Key::Bytes(second)) = (one, other) else {
        return format!("{} and {}", spelled(one, 0..0), spelled(other, 0..0));
    };
    let longest = first.len().max(second.len());
    let alike = first.iter().zip(second).take_while(|(one, other)| one == other).count();
    let start = alike.saturating_sub(SHOWN_BYTES / 2).min(longest.saturating_sub(SHOWN_BYTES));
    let shown = start..start + SHOWN_BYTES;
    let pair = format!("{} and {}", spelled(one, shown.clone()), spelled(other, shown));
    if longest <= SHOWN_BYTES {
        return pair;
    }
    format!("{pair} (keys of {} and {} bytes, shown from byte {start})", first.len(), second.len())
}
