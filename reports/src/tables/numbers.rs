//! Collisions, salts, and what a run could see.

use prngbench_harness::results::{CollisionResult, GeneratorResult, Part, Results, Salt, Verdict};

use crate::{Table, figures};

/// The page leaves a longer pair of keys to collisions.csv.
const LONGEST_PAIR: usize = 100;

fn part_name(part: Part) -> &'static str {
    match part {
        Part::Whole => "whole hash",
        Part::Top => "top 32 bits",
        Part::Bottom => "bottom 32 bits",
    }
}

/// Every count of collisions, with one fact in each column.
pub fn every_collision_count(results: &Results) -> Table {
    let table = Table::new("Collisions").left("Generator").left("Keys").right("Key count");
    let table = table.left("Bits").right("Collisions").right("Ideal").left("Verdict");
    let mut table = table.left("Colliding key").left("Other colliding key");
    for generator in &results.generators {
        for found in &generator.collisions {
            let facts = [
                generator.name.clone(),
                found.keys.clone(),
                found.key_count.to_string(),
                part_name(found.part).into(),
                found.count.to_string(),
                format!("{:.2}", found.expected),
                found.verdict.name().into(),
            ];
            table.row(facts.into_iter().chain(found.pair.clone().into_iter().flatten()));
        }
    }
    table
}

/// For each key set, its counts and the first of its worst verdict; the worst sets first.
fn by_key_set(generator: &GeneratorResult) -> Vec<(&[CollisionResult], &CollisionResult)> {
    let sets = generator.collisions.chunk_by(|_, next| next.part != Part::Whole);
    let mut sets: Vec<_> = sets
        .filter_map(|set| Some((set, set.iter().rev().max_by_key(|found| found.verdict)?)))
        .collect();
    sets.sort_by_key(|(_, worst)| std::cmp::Reverse(worst.verdict));
    sets
}

/// One generator's collisions, with a row for each key set.
pub fn collisions(generator: &GeneratorResult) -> Table {
    let counted = |part: &Part| generator.collisions.iter().any(|found| found.part == *part);
    let parts: Vec<_> =
        [Part::Whole, Part::Top, Part::Bottom].into_iter().filter(counted).collect();
    let table = Table::new("").left("Key set").left("Verdict").right("Keys");
    let mut table =
        parts.iter().fold(table, |table, &part| table.right(format!("In the {}", part_name(part))));
    if generator.collisions.iter().any(|found| found.pair.is_some()) {
        table = table.left("A colliding pair");
    }
    for (set, worst) in by_key_set(generator) {
        let counts = parts.iter().map(|&part| {
            set.iter().find(|found| found.part == part).map_or(String::new(), |found| {
                let ideal = figures::count(found.expected.round() as u64);
                format!("{} ({ideal})", figures::count(found.count))
            })
        });
        let pair = worst.pair.as_ref().map(|pair| match pair.join(" and ") {
            pair if pair.len() <= LONGEST_PAIR => pair,
            _ => "long keys: see collisions.csv".into(),
        });
        let set =
            [worst.keys.clone(), worst.verdict.name().into(), figures::count(worst.key_count)];
        table.row(set.into_iter().chain(counts).chain(pair));
    }
    table
}

/// How a generator's collisions compare with an ideal hash's, as a phrase.
pub fn collisions_outcome(generator: &GeneratorResult) -> String {
    let sets = by_key_set(generator);
    let all = figures::counted(sets.len(), "key set");
    match sets.iter().filter(|(_, worst)| worst.verdict != Verdict::Pass).count() {
        0 => format!("no more than by chance, in {all}"),
        flagged => format!("more than by chance in {flagged} of {all}"),
    }
}

/// One generator's tests of independence under two salts.
pub fn salts(generator: &GeneratorResult) -> Table {
    let table = Table::new("Salts").left("Salts").left("First").left("Second");
    let mut table = table.left("Verdict").right("Keys").right("p");
    for test in &generator.salts {
        let ([first, second], p) = (&test.salts, figures::probability(test.ln_p));
        let keys = test.key_count.to_string();
        table.row([test.salt.plural(), first, second, test.verdict.name(), &keys, &p]);
    }
    table
}

/// Which kinds of salt leave a generator's numbers independent, as a phrase.
pub fn salts_outcome(generator: &GeneratorResult) -> String {
    let kinds = |verdict| -> Vec<_> {
        let tests = || generator.salts.iter().filter(|test| test.verdict >= verdict);
        let all = [Salt::Seed, Salt::Prefix, Salt::Suffix].into_iter();
        all.filter(|&salt| tests().any(|test| test.salt == salt)).map(Salt::plural).collect()
    };
    match kinds(Verdict::Suspect) {
        tied if tied.is_empty() => {
            format!("{} are independent", figures::listed(kinds(Verdict::Pass)))
        }
        tied => format!("{} are not independent", figures::listed(tied)),
    }
}

/// The overloads that the run would have found in one generator.
pub fn resolution(generator: &GeneratorResult) -> Table {
    let table = Table::new("Resolution").right("Devices").right("Overload");
    let mut table = table.left("Strategy").right("Keys");
    for seen in &generator.resolution {
        let (devices, keys) = (seen.devices.to_string(), seen.key_count.to_string());
        table.row([devices, figures::percent(seen.overload.into()), seen.strategy.clone(), keys]);
    }
    table
}

/// The rows of every generator's `table`, each after the generator's name.
pub fn of_all(results: &Results, table: fn(&GeneratorResult) -> Table) -> Table {
    let mut all = Table::new("").left("Generator");
    for generator in &results.generators {
        let Table { title, columns, rows } = table(generator);
        all.title = title;
        all.columns.splice(1.., columns);
        for row in rows {
            all.row([generator.name.clone()].into_iter().chain(row));
        }
    }
    all
}
