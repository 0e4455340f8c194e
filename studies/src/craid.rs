//! CRAID: a small cache partition over all disks, in front of an archive that is never rebalanced.

use prngbench_harness::Error;
use prngbench_harness::describe::ReplaySpec;
use prngbench_harness::results::{Replay, ReplayedLayout, ReplayedStep};
use prngbench_harness::run::replay;
use prngbench_inputs::{Access, RequestLog};
use prngbench_reports::exhibits::{Axis, Exhibit, Plot};
use prngbench_reports::{Table, replay_table};
use prngbench_suites::figures::percent_to;

use crate::claims::{claim, decided, extremes, grouped, is_at_most, percent, whole};
use crate::lab::Lab;
use crate::{Method, Study};

pub const STUDY: Study = Study {
    name: "craid",
    summary: "Hit and replacement ratios, the spread of load and data moved, from 10 to 50 disks",
    source: "Miranda, \"Scalability in Extensible and Heterogeneous Storage Systems\", PhD thesis, 2014, chapter 5.",
    notes: &[
        "The thesis's seven traces are not at hand, so the log is made up, and --full only makes it ten times as long. A claim that holds or fails here does so for that log alone. The command replay takes a log of your own.",
        "Disk timing and parity are not modelled, so the figures of response times are not regenerated.",
        "Where a claim is only in words, the figure by which we read it stands in brackets.",
    ],
    method: Method::Experiments(&[restriping, on_the_log]),
};

const GROWTH: [usize; 6] = [3, 4, 5, 7, 9, 12];
/// The lowest and highest hit ratio of each policy over the traces of Table 5.1.
const PUBLISHED: [(&str, &str); 5] = [
    ("lru", "65.23% to 93.91%"),
    ("lfuda", "65.23% to 93.86%"),
    ("gdsf", "25.43% to 77.93%"),
    ("arc", "65.66% to 93.92%"),
    ("wlru", "65.22% to 93.90%"),
];

fn layout<'a>(replay: &'a Replay, name: &str) -> &'a ReplayedLayout {
    let is_it = |layout: &&ReplayedLayout| layout.name.trim_start_matches("craid-") == name;
    replay.layouts.iter().find(is_it).expect("every replay has the same layouts")
}

fn restriping(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let requests = (0..30).map(|block| Access { block, size: 1.0, is_write: false }).collect();
    let log = RequestLog { requests, blocks: 30, notes: Vec::new() };
    let replay = replay(&ReplaySpec { log: &log, devices: 5, additions: vec![3], cache: 1.0 })?;
    let moved = layout(&replay, "restripe").total(|step| step.moved);
    let claims =
        vec![decided("25 of the 30 blocks move.", Some((format!("{moved} move."), moved == 25)))];
    Ok(vec![Exhibit {
        claims,
        ..lab.exhibit(
            "Figure 5.1",
            "restriping",
            "30 blocks are striped over 5 disks, and then over 8.",
        )
    }])
}

fn on_the_log(lab: &Lab<'_>) -> Result<Vec<Exhibit>, Error> {
    let log = &ReplaySpec::made_up_log(lab.pick([20_000, 5_000_000, 50_000_000]))?;
    let described = format!(
        "The log has {} requests for {} blocks: {}.",
        grouped(log.requests.len() as u64),
        grouped(log.blocks as u64),
        ReplaySpec::MADE_UP
    );
    let steady = replay(&ReplaySpec { log, devices: 50, additions: Vec::new(), cache: 0.001 })?;
    // The largest cache of the thesis's experiments.
    let growing =
        replay(&ReplaySpec { log, devices: 10, additions: GROWTH.into(), cache: 0.0128 })?;
    Ok(vec![policies(lab, &steady, &described), spread(lab, &growing), moved(lab, &growing)])
}

fn policies(lab: &Lab<'_>, replay: &Replay, log: &str) -> Exhibit {
    let hits = |policy| layout(replay, policy).hit_ratio.unwrap_or_default();
    let written_back = |policy| layout(replay, policy).total(|step| step.written_back);
    let mut table = Table::new("")
        .left("Policy")
        .right("Hit ratio")
        .right("Replacement ratio")
        .right("Dirty blocks replaced")
        .right("Published hit ratios");
    for (policy, published) in PUBLISHED {
        let replaced = layout(replay, policy).replacement_ratio.unwrap_or_default();
        table.row([
            policy.into(),
            percent_to(hits(policy), 2),
            percent_to(replaced, 2),
            grouped(written_back(policy)),
            published.into(),
        ]);
    }
    let others = extremes(["lru", "lfuda", "arc", "wlru"].map(hits));
    let claims = vec![
        decided(
            "All policies but GDSF behave alike (their hit ratios are within 3.5 points, as on every published trace).",
            others.map(|[low, high]| {
                (format!("{} to {}.", percent_to(low, 1), percent_to(high, 1)), high - low <= 0.035)
            }),
        ),
        decided(
            "ARC is the best.",
            extremes(PUBLISHED.map(|it| hits(it.0))).map(|[_, high]| {
                (
                    format!(
                        "it has {}, and the best {}.",
                        percent_to(hits("arc"), 1),
                        percent_to(high, 1)
                    ),
                    hits("arc") == high,
                )
            }),
        ),
        decided(
            "GDSF is much worse than the others (by over 3.5 points).",
            others.map(|[low, _]| {
                (
                    format!(
                        "it has {}, and the worst of the others {}.",
                        percent_to(hits("gdsf"), 1),
                        percent_to(low, 1)
                    ),
                    hits("gdsf") < low - 0.035,
                )
            }),
        ),
        decided(
            "WLRU replaces fewer dirty blocks than ARC.",
            Some((
                format!(
                    "{} against {}; LRU replaces {}.",
                    grouped(written_back("wlru")),
                    grouped(written_back("arc")),
                    grouped(written_back("lru"))
                ),
                written_back("wlru") < written_back("arc"),
            )),
        ),
    ];
    let method = format!(
        "50 disks, and a cache of 0.1% of the blocks that starts empty. Both ratios are parts of all requests. {log}"
    );
    Exhibit {
        table: Some(table),
        claims,
        ..lab.exhibit("Tables 5.1 and 5.2", "hit and replacement ratios", method)
    }
}

fn by_step(
    replay: &Replay,
    title: &str,
    up: Axis,
    figure: fn(&ReplayedStep) -> Option<f64>,
) -> Plot {
    let mut plot = Plot::new(title, Axis::Listed { label: "Disks" }, up);
    for layout in &replay.layouts {
        plot.add(
            &layout.name,
            layout.steps.iter().filter_map(|step| Some((step.devices as f64, figure(step)?))),
        );
    }
    plot
}

fn spread(lab: &Lab<'_>, replay: &Replay) -> Exhibit {
    let [restripe, slicing, unmoved, craid] =
        ["restripe", "random-slicing", "move-nothing", "wlru"]
            .map(|name| layout(replay, name).last().spread);
    let against =
        |one: f64, other: f64| format!("a spread of {} against {}.", percent(one), percent(other));
    let claims = vec![
        decided(
            "An array that is never restriped is far less even than one that is (twice the spread).",
            Some((against(unmoved, restripe), unmoved >= 2.0 * restripe)),
        ),
        decided(
            "With such an archive, CRAID with WLRU is about as even as a restriped array (within a quarter), or more so.",
            Some((against(craid, restripe), craid <= 1.25 * restripe)),
        ),
        claim(
            "Random Slicing is slightly more even than striping (where a few popular blocks happen to fall can explain a tenth).",
            Some((against(slicing, restripe), is_at_most(slicing, 0.1 * restripe, restripe))),
        ),
    ];
    let plots = vec![by_step(
        replay,
        "Spread of load",
        Axis::Linear { label: "Standard deviation over the mean, %" },
        |step| Some(100.0 * step.spread),
    )];
    let method = "The same log, while 10 disks grow by 3, 4, 5, 7, 9 and 12, with a cache of 1.28% of the blocks at the end. A disk's load is the blocks that it reads and writes between two steps, and the claims are held against the last. The thesis takes the spread for each second, and starts with the data spread over all 50 disks. Here an archive that is never rebalanced keeps old blocks on old disks.";
    Exhibit { plots, claims, ..lab.exhibit("Figures 5.9 and 5.11", "the spread of load", method) }
}

fn moved(lab: &Lab<'_>, replay: &Replay) -> Exhibit {
    let (craid, restriped) =
        (layout(replay, "wlru"), layout(replay, "restripe").total(|step| step.moved));
    let (moved, other_copies) =
        (craid.total(|step| step.moved), craid.total(|step| step.copied_in + step.written_back));
    let measured = format!(
        "with WLRU the steps move {} blocks, where the minimum is {} and restriping moves {}. Apart from the steps, it copies {} blocks between its partitions.",
        grouped(moved),
        whole(replay.minimum),
        grouped(restriped),
        grouped(other_copies)
    );
    let claims = vec![decided(
        "On growth, CRAID moves less than the minimum that keeps all disks equally full.",
        Some((measured, (moved as f64) < replay.minimum)),
    )];
    let plots = vec![by_step(
        replay,
        "Data moved",
        Axis::Log { label: "Blocks that the step moves" },
        |step| (step.moved > 0).then_some(step.moved as f64),
    )];
    let method = "The same growth. A step empties CRAID's cache, so it moves the dirty blocks that it writes back then, and the blocks that it has to fetch again. move-nothing has no line, since it moves none.";
    Exhibit {
        plots,
        claims,
        table: Some(replay_table(replay)),
        ..lab.exhibit("Section 5.8", "data moved", method)
    }
}
