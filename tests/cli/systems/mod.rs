//! The user's own system: the right device, the right cause, and a remedy that works.

mod known_answers;
#[cfg(unix)]
mod real_programs;
mod set_ups;

use crate::Desk;

impl Desk {
    /// The devices that `place` gives `keys`, key after key.
    fn devices(&self, set_up: &str, keys: &[impl AsRef<str>]) -> Vec<String> {
        let lines: Vec<&str> = keys.iter().map(AsRef::as_ref).collect();
        std::fs::write(self.0.path().join("asked"), lines.join("\n")).unwrap();
        let csv =
            self.text(&format!("place {set_up} --keys-file asked --skip-lines 0 --assignments"));
        csv.lines().skip(1).map(|row| row.rsplit(',').next().unwrap().to_owned()).collect()
    }
}
