//! What an operator can change about a set-up, short of its keys. Each list has the smallest change first.

use prngbench_placement::{
    Cluster, Device, Lever, Options, Setting, Tokens, find, find_system, next_prime,
};
use prngbench_suites::figures::grouped;

use super::survey::Survey;
use crate::plan::{Candidate, DeviceChoice, Request};
use crate::results::{RemedyKind, Scenario};

/// Points, slots and weights are multiplied by these. The unevenness falls with their square root.
const FACTORS: [usize; 2] = [4, 16];
/// Between them these are fair on any weights and replicas, and move only the keys that must.
const FAIR_STRATEGIES: [&str; 3] = ["jump", "random-slicing", "redundant-share"];

/// A set-up to try.
pub(super) struct Change {
    pub kind: RemedyKind,
    pub text: String,
    pub request: Request,
    /// `None` keeps the generator.
    pub candidate: Option<Candidate>,
    /// Whether a command can show it with the user's files as they are.
    pub has_command: bool,
}

impl Change {
    pub fn new(
        survey: &Survey<'_>,
        kind: RemedyKind,
        text: String,
        edit: impl FnOnce(&mut Request),
    ) -> Self {
        let mut request = survey.request.clone();
        edit(&mut request);
        Change { kind, text, request, candidate: None, has_command: true }
    }
}

impl Request {
    fn levers(&self) -> &'static [Lever] {
        self.system.map_or(&[], |system| system.levers)
    }

    fn heeds(&self, setting: Setting) -> bool {
        self.strategies[0].heeds(setting, &self.options)
    }

    /// Spells an option anew for the command.
    fn respell(&mut self, flag: &str, value: impl ToString) {
        let pairs = self.spelling.options.chunks(2).filter(|pair| pair[0] != flag);
        self.spelling.options =
            pairs.flatten().cloned().chain([flag.to_owned(), value.to_string()]).collect();
    }

    fn set_slots(&mut self, slots: usize) {
        self.options.slots = Some(slots);
        self.respell("--slots", slots);
    }
}

/// The count of slots, where it is a setting.
fn slots(survey: &Survey<'_>) -> Option<usize> {
    let slots = survey.counted.layout.get("slots").filter(|_| survey.request.heeds(Setting::Slots));
    slots.map(|&slots| slots as usize)
}

fn nearby(count: usize) -> Vec<usize> {
    let mut counts: Vec<usize> = (count.saturating_sub(2).max(2)..=count + 3).collect();
    counts.push(next_prime(count + 1));
    counts
}

/// Nearest first, and upwards before downwards.
fn in_order(mut counts: Vec<usize>, from: usize) -> Vec<usize> {
    counts.retain(|&count| count != from);
    counts.sort_by_key(|&count| (count.abs_diff(from), count < from));
    counts.dedup();
    counts
}

/// Nearby counts of devices, and of the parts in each.
pub(super) fn counts(survey: &Survey<'_>) -> Vec<Change> {
    let now = survey.arrangement().last_cluster().devices().len();
    let mut counts = nearby(now);
    if let Some(slots) = slots(survey) {
        let divides = |count: &usize| slots.is_multiple_of(*count);
        counts.extend((now / 2..now).rfind(|count| *count > 1 && divides(count)));
        counts.extend((now + 1..=2 * now).find(divides));
    }
    let devices = in_order(counts, now).into_iter().filter_map(|count| with_devices(survey, count));
    let with_parts = |parts: usize| {
        let text = format!("Use {} parts at the second level", grouped(parts as u64));
        Change::new(survey, RemedyKind::Parts, text, |request| {
            request.scenario.second_level = parts
        })
    };
    let parts = survey.request.scenario.second_level;
    let parts = if parts > 0 { in_order(nearby(parts), parts) } else { Vec::new() };
    parts.into_iter().map(with_parts).chain(devices).collect()
}

/// The set-up with `count` devices, if its operator can have that and their names do not matter.
pub(super) fn with_devices(survey: &Survey<'_>, count: usize) -> Option<Change> {
    let request = &survey.request;
    let (first, has) = (request.sizes()[0], |lever| request.levers().contains(&lever));
    let is_listed = request.own_cluster().is_some();
    let may = match request.system {
        Some(_) => has(Lever::Devices) || (has(Lever::MoreDevices) && count > first),
        None => !request.strategies[0].weights,
    };
    let grows = is_listed || request.scenario.add > 0;
    let needs_names = is_listed && request.strategies[0].weights;
    if !may || needs_names || !request.scenario.remove.is_empty() || (grows && count <= first) {
        return None;
    }
    if is_listed && request.scenario.second_level > 0 {
        return None;
    }
    let device = request.system.map_or("device", |system| system.device);
    let text = format!("Use {} {device}s", grouped(count as u64));
    Some(Change::new(survey, RemedyKind::Devices, text, |request| {
        match grows {
            true => request.scenario.add = count - first,
            false => request.devices = DeviceChoice::Counts(vec![count]),
        }
        // A default that follows the count of devices was settled when the system first ran.
        slots(survey).into_iter().for_each(|slots| request.set_slots(slots));
    }))
}

/// More points or slots, by whichever setting brings them.
pub(super) fn finer_layouts(survey: &Survey<'_>) -> Vec<Change> {
    let own = [
        Lever::Points("--points"),
        Lever::Slots { name: "--slots", most_for_a_device: usize::MAX },
    ];
    let levers = if survey.request.system.is_some() { survey.request.levers() } else { &own };
    let changes = |lever: &Lever| match *lever {
        Lever::Points(name) => {
            FACTORS.iter().filter_map(|&by| more_points(survey, name, by)).collect()
        }
        Lever::Weights => FACTORS.iter().filter_map(|&by| more_weight(survey, by)).collect(),
        Lever::Slots { name, most_for_a_device } => more_slots(survey, name, most_for_a_device),
        _ => Vec::new(),
    };
    levers.iter().flat_map(changes).collect()
}

fn more_points(survey: &Survey<'_>, name: &str, factor: usize) -> Option<Change> {
    let (request, arrangement) = (&survey.request, survey.arrangement());
    if !arrangement.strategy.reads.contains(&Setting::Points) {
        return None;
    }
    // The points of a layout are in proportion to the setting, whatever its default and meaning.
    let points_with = |points| {
        let options = Options { points, ..request.options.clone() };
        arrangement.strategy.cost(&arrangement.cluster, 1, &options).layout_numbers
    };
    let is_given = !request.heeds(Setting::Points);
    let now = match request.options.points {
        _ if is_given => {
            survey.counted.layout.get("points")? / arrangement.last_cluster().live_count() as f64
        }
        Some(points) => points as f64,
        None => points_with(None) / points_with(Some(1024)) * 1024.0,
    };
    let points = now.round() as usize * factor;
    let text = match is_given {
        true => format!("Give each {} {} random tokens", survey.device(), grouped(points as u64)),
        false => format!("Raise {name} to {points}"),
    };
    Some(Change::new(survey, RemedyKind::Points, text, |request| {
        request.options.points = Some(points);
        request.respell("--points", points);
        if is_given {
            request.options.tokens = Some(Tokens::Random);
            request.respell("--tokens", "random");
            if request.spelling.devices_file.is_empty() {
                request.devices = DeviceChoice::Counts(request.sizes());
            }
        }
    }))
}

fn more_weight(survey: &Survey<'_>, factor: usize) -> Option<Change> {
    let (text, times) = (format!("Multiply every weight by {factor}"), factor as f64);
    let mut change = Change::new(survey, RemedyKind::Points, text, |_| ());
    let Request { devices, scenario, .. } = &mut change.request;
    if let DeviceChoice::Own(cluster) = devices {
        let heavier = |device: &Device| Device { weight: device.weight * times, ..device.clone() };
        *cluster = Cluster::new(cluster.devices().iter().map(heavier).collect()).ok()?;
        change.has_command = false;
    } else if scenario.weights.is_empty() {
        scenario.weights.push(times);
    } else {
        scenario.weights.iter_mut().for_each(|weight| *weight *= times);
    }
    Some(change)
}

fn more_slots(survey: &Survey<'_>, name: &str, most_for_a_device: usize) -> Vec<Change> {
    let Some(now) = slots(survey) else { return Vec::new() };
    let (devices, replicas) =
        (survey.arrangement().last_cluster().live_count(), survey.request.scenario.replicas);
    let most = most_for_a_device.saturating_mul(devices) / replicas;
    let factors = [2].into_iter().chain(FACTORS);
    let mut counts: Vec<usize> =
        match next_prime(now) == now && survey.request.options.slots != Some(2) {
            true => factors.map(|factor| next_prime(now * factor)).collect(),
            false => factors.map(|factor| (now * factor / 2 + 1).next_power_of_two()).collect(),
        };
    // Without weights, slots are dealt out in turn or in runs, so a multiple of the devices is fair.
    counts.extend((!survey.request.strategies[0].weights).then(|| now.next_multiple_of(devices)));
    let change = |slots: usize| {
        let text = format!("Raise {name} to {slots}");
        Change::new(survey, RemedyKind::Slots, text, |request| request.set_slots(slots))
    };
    in_order(counts, now).into_iter().filter(|&slots| slots <= most).map(change).collect()
}

/// The other systems that a setting turns this one into.
pub(super) fn partitioners(survey: &Survey<'_>) -> Vec<Change> {
    let change = |lever: &Lever| {
        let Lever::Partitioner { system, how } = *lever else { return None };
        let mut change = Change::new(survey, RemedyKind::Partitioner, how.into(), |request| {
            (request.options, request.spelling.options) = Default::default();
        });
        change.candidate = Some(change.request.like(find_system(system).ok()?));
        Some(change)
    };
    survey.request.levers().iter().filter_map(change).collect()
}

/// Fair strategies, where the strategy is the user's to choose.
pub(super) fn strategies(survey: &Survey<'_>) -> Vec<Change> {
    let request = &survey.request;
    let change = |name: &str| {
        let strategy = find(name).ok().filter(|other| other.name != request.strategies[0].name)?;
        Some(Change::new(survey, RemedyKind::Strategy, format!("Switch to {name}"), |request| {
            request.strategies = vec![strategy];
            // The devices of a tokens file are named nowhere else.
            if request.spelling.devices_file.is_empty() {
                request.devices = DeviceChoice::Counts(request.sizes());
            }
            (request.options, request.spelling.options) = Default::default();
        }))
    };
    let is_theirs = request.system.is_none() && request.scenario.second_level == 0;
    FAIR_STRATEGIES.into_iter().filter(|_| is_theirs).filter_map(change).collect()
}

/// The same set-up before its devices come or go.
pub(super) fn unchanged(request: &Request) -> Request {
    let scenario = Scenario { add: 0, remove: Vec::new(), ..request.scenario.clone() };
    Request { scenario, ..request.clone() }
}
