//! A hash computed by a program: a key in hex on each line in, a number on each line out.

use std::num::IntErrorKind;
use std::sync::OnceLock;
use std::time::Duration;

use super::process::{self, LONGEST_LINE};
use crate::hash::batch::{BatchHash, Batched, Messages};
use crate::hash::seedable::seedable;
use crate::{Error, Fault, Generator, Info, Kind, Range};

/// Ends every batch. If its answer ever changes, the program has a seed or a state, and the answers
/// of different batches do not belong to one hash.
const WITNESS: &[u8] = b"prngbench";

/// Stands for the seed in a command whose hash takes one.
const SEED: &str = "{hash-seed}";

/// The hash of `bits` bits that the shell command `command` computes, named after the command.
///
/// Each batch of keys gets a process of its own, whose input is closed after the last key, so the
/// program need not flush. It has hung if it neither reads nor prints for `timeout`.
pub fn command(command: &str, bits: u32, timeout: Duration) -> Result<Box<dyn Generator>, Error> {
    if !(1..=64).contains(&bits) {
        return Err(Error::Width(bits));
    }
    let info = Info::new(command, "external command", Kind::Hash, Range::bits(bits), 64);
    let under = move |seed: u64| -> Box<dyn Generator> {
        let command = info.name.replace(SEED, &seed.to_string());
        let hash = Filter { command, bits, timeout, witness: OnceLock::new() };
        Box::new(Batched { info: info.clone(), hash })
    };
    Ok(if command.contains(SEED) { seedable(under(0), 64, under) } else { under(0) })
}

struct Filter {
    command: String,
    bits: u32,
    timeout: Duration,
    /// The first answer to [`WITNESS`].
    witness: OnceLock<u64>,
}

impl BatchHash for Filter {
    const MESSAGES: usize = 1 << 20;

    fn hash_all(&self, messages: Messages<'_>, out: &mut [u64]) -> Result<(), Error> {
        self.ask(messages, out).map_err(|fault| fault.of(&self.command))
    }
}

impl Filter {
    fn ask(&self, messages: Messages<'_>, out: &mut [u64]) -> Result<(), Fault> {
        let asked = out.len() + 1;
        let mut answers = Vec::with_capacity(asked);
        let input = hex_lines(messages.iter().chain([WITNESS]));
        process::filter(&self.command, input, self.timeout, |line| {
            let answer = parse(line, self.bits)?;
            answers.push(answer);
            if answers.len() > asked { Err(Fault::TooManyAnswers) } else { Ok(()) }
        })?;
        let Some(&second) = answers.get(out.len()) else {
            return Err(Fault::ExitedEarly { answered: answers.len(), asked });
        };
        let first = *self.witness.get_or_init(|| second);
        if first != second {
            return Err(Fault::NotRepeatable { first, second, when: "in another process" });
        }
        out.copy_from_slice(&answers[..out.len()]);
        Ok(())
    }
}

fn hex_lines<'a>(messages: impl Iterator<Item = &'a [u8]>) -> Vec<u8> {
    let digit = |value: u8| b"0123456789abcdef"[usize::from(value)];
    let mut text = Vec::new();
    for message in messages {
        text.extend(message.iter().flat_map(|byte| [digit(byte >> 4), digit(byte & 15)]));
        text.push(b'\n');
    }
    text
}

/// Reads an integer of `bits` bits. A negative one is taken as two's complement, since Java and
/// many bindings print their hashes signed.
fn parse(line: &[u8], bits: u32) -> Result<u64, Fault> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii();
    let shown = || String::from_utf8_lossy(&line[..line.len().min(LONGEST_LINE)]).into_owned();
    let text = str::from_utf8(line).map_err(|_| Fault::Nonsense(shown()))?;
    let value = match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => i128::from_str_radix(digits, 16),
        None => text.parse(),
    };
    match value.map_err(|error| *error.kind()) {
        Ok(value) if (-(1 << (bits - 1))..1 << bits).contains(&value) => {
            Ok(value as u64 & Range::bits(bits).max)
        }
        Ok(_) | Err(IntErrorKind::PosOverflow | IntErrorKind::NegOverflow) => {
            Err(Fault::OutOfRange { answer: shown(), bits })
        }
        Err(_) => Err(Fault::Nonsense(shown())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn answers_are_read_as_programs_print_them() {
        for line in ["255", " 255\r", "0xff", "0XFF", "-1", "\u{feff}255", "+255"] {
            assert_eq!(parse(line.as_bytes(), 8).unwrap(), 255, "{line:?}");
        }
        assert_eq!(parse(b"-128", 8).unwrap(), 128);
        assert_eq!(parse(b"18446744073709551615", 64).unwrap(), u64::MAX);
        assert_eq!(parse(b"-9223372036854775808", 64).unwrap(), 1 << 63);
    }

    #[test]
    fn wide_answers_are_told_from_nonsense() {
        for line in ["256", "-129", "0x100", &"9".repeat(60)] {
            assert!(matches!(parse(line.as_bytes(), 8), Err(Fault::OutOfRange { .. })), "{line}");
        }
        for line in [&b""[..], b"ff", b"1.5", b"1 2", b"0x", b"\xff\xfe"] {
            assert!(matches!(parse(line, 8), Err(Fault::Nonsense(_))), "{line:?}");
        }
    }
}
