//! Compares the output that a page shows with the real one.

use libtest_mimic::Trial;

/// As a line of its own, this stands for any number of lines.
pub const ANY_LINES: &str = "...";
/// This stands for any text within a line.
const ANY_TEXT: &str = "[..]";

fn line_matches(shown: &str, real: &str) -> bool {
    let Some((start, more)) = shown.split_once(ANY_TEXT) else { return shown == real };
    real.strip_prefix(start).is_some_and(|rest| {
        (0..=rest.len()).filter_map(|at| rest.get(at..)).any(|end| line_matches(more, end))
    })
}

pub fn matches(shown: &[String], real: &[String]) -> bool {
    match (shown, real) {
        ([any, more @ ..], _) if any == ANY_LINES => {
            (0..=real.len()).any(|skipped| matches(more, &real[skipped..]))
        }
        ([one, more @ ..], [line, rest @ ..]) => line_matches(one, line) && matches(more, rest),
        _ => shown.is_empty() && real.is_empty(),
    }
}

/// The real output, with as many of the shown lines and their wildcards as still match.
pub fn updated(shown: &[String], real: &[String]) -> Vec<String> {
    let (mut lines, mut done) = (Vec::new(), (0, 0));
    for (at, real_at) in anchors(shown, real).into_iter().chain([(shown.len(), real.len())]) {
        let (stale, fresh) = (&shown[done.0..at], &real[done.1..real_at]);
        let any = |line: &String| line == ANY_LINES;
        // Around an ellipsis, as many lines are shown as before.
        match stale.iter().position(any).zip(stale.iter().rev().position(any)) {
            Some((before, after)) if before + after <= fresh.len() => {
                lines.extend_from_slice(&fresh[..before]);
                lines.push(ANY_LINES.into());
                lines.extend_from_slice(&fresh[fresh.len() - after..]);
            }
            _ => lines.extend_from_slice(fresh),
        }
        lines.extend(shown.get(at).cloned());
        done = (at + 1, real_at + 1);
    }
    lines
}

/// The positions of a longest common subsequence of shown and real lines.
fn anchors(shown: &[String], real: &[String]) -> Vec<(usize, usize)> {
    let mut longest = vec![vec![0; real.len() + 1]; shown.len() + 1];
    for i in (0..shown.len()).rev() {
        for j in (0..real.len()).rev() {
            let paired = longest[i + 1][j + 1] + usize::from(line_matches(&shown[i], &real[j]));
            longest[i][j] = paired.max(longest[i + 1][j]).max(longest[i][j + 1]);
        }
    }
    let (mut pairs, mut i, mut j) = (Vec::new(), 0, 0);
    while i < shown.len() && j < real.len() {
        if line_matches(&shown[i], &real[j]) {
            pairs.push((i, j));
            (i, j) = (i + 1, j + 1);
        } else if longest[i + 1][j] >= longest[i][j + 1] {
            i += 1;
        } else {
            j += 1;
        }
    }
    pairs
}

/// A comparison that accepted anything would let the whole manual pass.
pub fn tests() -> Vec<Trial> {
    let lines = |text: &str| text.split_terminator('/').map(String::from).collect::<Vec<_>>();
    let wildcards = move || {
        let real = lines("a/b 12 ns/c/a/d");
        for shown in ["a/b [..] ns/c/a/d", "...", ".../a/d", "a/.../b[..]/..."] {
            assert!(matches(&lines(shown), &real), "{shown}");
        }
        for shown in ["", "a", "a/b [..] ms/...", ".../c", "a/[..]/d", ".../d/.../a"] {
            assert!(!matches(&lines(shown), &real), "{shown}");
        }
        Ok(())
    };
    let rewriting = move || {
        let (shown, real) = (lines("[..] ns/old/.../end/gone"), lines("9 ns/new/x/y/end"));
        assert_eq!(updated(&shown, &real), lines("[..] ns/new/.../end"));
        Ok(())
    };
    vec![
        Trial::test("wildcards_match_only_what_they_stand_for", wildcards),
        Trial::test("a_rewrite_keeps_the_wildcards_that_still_match", rewriting),
    ]
}
