//! The commands that show a finding again.

use prngbench_generators::Draw;

use super::cells::USUAL_TOLERANCE;
use super::{DeviceChoice, KeyChoice, Plan};
use crate::results::Cell;

/// Words as one line for a POSIX shell.
pub fn shell_line(words: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let quote = |word: &str| {
        let is_bare = |letter: char| letter.is_ascii_alphanumeric() || "-_./,:+@".contains(letter);
        if !word.is_empty() && word.chars().all(is_bare) {
            word.to_owned()
        } else {
            format!("'{}'", word.replace('\'', r"'\''"))
        }
    };
    words.into_iter().map(|word| quote(word.as_ref())).collect::<Vec<_>>().join(" ")
}

impl Plan {
    /// The `place` command for one cell of the generator that `generator` names.
    pub(crate) fn place_command(&self, generator: &[String], cell: &Cell) -> String {
        let (request, scenario) = (&self.request, &cell.scenario);
        let mut words = [&["prngbench".to_owned(), "place".to_owned()], generator].concat();
        let mut option = |name: &str, value: String, wanted: bool| {
            words.extend([name.to_owned(), value].into_iter().filter(|_| wanted))
        };
        option("--strategy", cell.strategy.clone(), !request.spelling.system);
        option(
            "--devices",
            cell.devices.to_string(),
            matches!(request.devices, DeviceChoice::Counts(_)),
        );
        option("--weights", commas(&scenario.weights), !scenario.weights.is_empty());
        option("--throughputs", commas(&scenario.throughputs), !scenario.throughputs.is_empty());
        option("--replicas", scenario.replicas.to_string(), scenario.replicas > 1);
        option("--add", scenario.add.to_string(), scenario.add > 0);
        option("--remove", commas(&scenario.remove), !scenario.remove.is_empty());
        option("--second-level", scenario.second_level.to_string(), scenario.second_level > 0);
        option("--keys", cell.keys.clone(), matches!(request.keys, KeyChoice::Shapes(_)));
        let whole_file =
            matches!(&request.keys, KeyChoice::Own(keys) if keys.count() == cell.key_count);
        option("--key-count", cell.key_count.to_string(), !whole_file);
        option("--draw", "word".to_owned(), self.draw == Draw::Word);
        option("--tolerance", as_percent(self.tolerance), self.tolerance != USUAL_TOLERANCE);
        let spelling = &request.spelling;
        shell_line(
            words
                .iter()
                .chain(&spelling.keys_file)
                .chain(&spelling.devices_file)
                .chain(&spelling.options),
        )
    }

    /// A `check` with this plan's tests of salts, and as little else as can be.
    pub(crate) fn salts_command(&self, generator: &[String]) -> String {
        let keys = match self.has_own_keys() {
            true => shell_line(&self.request.spelling.keys_file),
            false => "--keys decimal".into(),
        };
        let (generator, preset) = (shell_line(generator), self.request.preset.name());
        format!(
            "prngbench check {generator} --preset {preset} --strategy modulo --devices 10 {keys} --no-report"
        )
    }

    /// The pipeline that gives the generator's per-key stream to `tester`.
    pub(crate) fn stream_command(&self, generator: &[String], tester: &str) -> String {
        if self.request.spelling.system {
            return self.place_command(generator, &self.cells()[0]);
        }
        format!(
            "prngbench stream {} --per-key --count {} | prngbench {tester}",
            shell_line(generator),
            self.stream_keys
        )
    }
}

/// Rounded to the digits that a user could have typed.
fn as_percent(share: f64) -> String {
    ((share * 1e8).round() / 1e6).to_string()
}

fn commas(values: &[impl ToString]) -> String {
    values.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}
