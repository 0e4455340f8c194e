//! Recognises the form of an input from its start.
//!
//! The rules go by large majorities, not by single characters, so that a file with a stray one is
//! still taken for what it is, and the stray one is then reported with its position.

use super::Form;
use crate::{InputError, refused};

/// Whether `byte` may stand between numbers: in a column, a CSV row, or an array in source code.
/// Old DOS programs end a file with 0x1a.
pub fn is_separator(byte: u8) -> bool {
    byte.is_ascii_whitespace() || b",;:\"'[]{}\x1a".contains(&byte)
}

/// `text` with spaces of every kind as plain ones, which is how the parser takes them.
pub fn with_plain_spaces(text: &[u8]) -> Vec<u8> {
    let is_odd_space = |character: char| character.is_whitespace() && !character.is_ascii();
    let mut plain = Vec::with_capacity(text.len());
    for chunk in text.utf8_chunks() {
        plain.extend(chunk.valid().replace(is_odd_space, " ").bytes());
        plain.extend(chunk.invalid());
    }
    plain
}

/// The form of an input whose start, decoded as text, is `sample`.
pub fn form(sample: &[u8], width_given: bool) -> Result<Form, InputError> {
    let is_text = |byte: u8| byte.is_ascii_graphic() || byte.is_ascii_whitespace();
    let lines: Vec<&[u8]> = content_lines(sample).map(|(_, line)| line).collect();
    let words = words(sample);
    let count = |wanted: fn(u8) -> bool| {
        words.iter().flat_map(|word| word.iter()).filter(|&&byte| wanted(byte)).count()
    };
    let share_of_words = |wanted: fn(&[u8]) -> bool| {
        words.iter().filter(|word| wanted(word)).count() as f64 / words.len() as f64
    };
    // Binary data that happens to start with # is not a comment.
    let controls = sample.iter().filter(|&&byte| byte.is_ascii() && !is_text(byte)).count();
    let digits = count(|byte| byte.is_ascii_hexdigit());
    if controls * 20 > sample.len() {
        return Ok(Form::Raw);
    }
    if lines.first().and_then(|line| field(line)).is_some() {
        return Ok(Form::Dieharder);
    }
    let numeric = digits + count(|byte| matches!(byte, b'x' | b'X' | b'.' | b'-' | b'+'));
    if digits == 0 || numeric * 10 < count(|_| true) * 8 {
        let distinct = (b'!'..=b'~').filter(|byte| sample.contains(byte)).count();
        let readable = sample.iter().filter(|&&byte| is_text(byte)).count();
        // One byte again and again is a dead source, whichever byte it is.
        return match distinct >= 2 && readable * 20 >= sample.len() * 19 {
            true => Err(refused(
                "this is text, but not bits, hex or decimal numbers; decode it first, \
                 or give --input-format raw to test its characters as bytes",
            )),
            false => Ok(Form::Raw),
        };
    }

    let binary_literal = |word: &[u8]| {
        matches!(word, [b'0', b'b', _, ..]) && word[2..].iter().all(|byte| b"01".contains(byte))
    };
    let with_point = share_of_words(|word| word.contains(&b'.') && !word.ends_with(b".0"));
    let decimal_comma = |line: &&[u8]| {
        let places = line.trim_ascii_end().strip_prefix(b"0,").unwrap_or_default();
        places.len() > 1 && places.iter().all(u8::is_ascii_digit)
    };
    if 2 * lines.iter().copied().filter(decimal_comma).count() > lines.len() {
        Err(refused("these look like fractions with decimal commas; save them with points"))
    } else if with_point > 0.5 {
        Err(refused(
            "these look like fractions; give --input-format fractions, \
             and --width for the number of bits to take from each",
        ))
    } else if share_of_words(|word| matches!(word, [b'0', b'x' | b'X', ..])) > 0.5 {
        Ok(Form::Hex)
    } else if count(|byte| matches!(byte, b'0' | b'1')) * 10 >= digits * 9
        || share_of_words(binary_literal) > 0.5
    {
        Ok(Form::Bits)
    } else if (digits - count(|byte| byte.is_ascii_digit())) * 10 >= digits {
        Ok(Form::Hex)
    } else if width_given {
        Ok(Form::Decimal)
    } else {
        Err(refused(
            "these digits could be decimal or hex; give --input-format decimal with \
             the size of a number, such as --width 32, or --input-format hex",
        ))
    }
}

/// Refuses decimal numbers such as 1,047,300, each of which would be read as several small ones.
/// They show as groups of up to three digits, of which some are padded and some are not.
pub fn check_ungrouped(sample: &[u8]) -> Result<(), InputError> {
    let groups = whole_words(sample);
    let digits = |group: &[u8]| group.iter().filter(|byte| byte.is_ascii_digit()).count();
    let grouped = groups.iter().all(|group| digits(group) <= 3)
        && groups.iter().any(|group| digits(group) < 3)
        && groups.iter().any(|group| matches!(group, [b'0', b'0'..=b'9', _]));
    match grouped {
        true => Err(refused("these numbers seem to have thousands separators; save them without")),
        false => Ok(()),
    }
}

/// Refuses binary numbers written without their leading zeros, which joined would look biased.
/// They show as many groups of uneven length that all start with 1.
pub fn check_leading_zeros(sample: &[u8]) -> Result<(), InputError> {
    let mut groups = whole_words(sample);
    groups.retain(|group| group.len() > 1);
    let stripped = groups.len() >= 16
        && groups.iter().all(|group| group[0] == b'1')
        && groups.iter().any(|group| group.len() != groups[0].len());
    match stripped {
        true => Err(refused(
            "these binary numbers seem to have lost their leading zeros; give their size, \
             such as --width 32, or --width 1 to take the digits as they are",
        )),
        false => Ok(()),
    }
}

/// The words but the last, inside which the sample may end.
fn whole_words(sample: &[u8]) -> Vec<&[u8]> {
    let mut words = words(sample);
    words.pop();
    words
}

fn words(sample: &[u8]) -> Vec<&[u8]> {
    let words = content_lines(sample).flat_map(|(_, line)| line.split(|&byte| is_separator(byte)));
    words.filter(|word| !word.is_empty()).collect()
}

/// The lines above the numbers of a dieharder file.
#[derive(Clone, Copy)]
pub struct Header {
    /// How the numbers are written.
    pub form: Form,
    pub count: Option<u64>,
    pub width: Option<u32>,
    /// The number of its last line.
    pub last_line: u64,
}

impl Header {
    pub fn read(sample: &[u8]) -> Result<Self, InputError> {
        let mut header = Header { form: Form::Decimal, count: None, width: None, last_line: 0 };
        for (line, text) in content_lines(sample) {
            let Some((name, value)) = field(text) else { break };
            let wrong = |expected: &str| {
                InputError::Syntax(line, 1, format!("{name} is {value:?}, but must be {expected}"))
            };
            match (name, value.as_str()) {
                ("type", "d" | "i" | "u") => header.form = Form::Decimal,
                ("type", "x") => header.form = Form::Hex,
                ("type", "b") => header.form = Form::Bits,
                ("type", _) => return Err(wrong("d, i, u, x or b")),
                ("count", _) => header.count = Some(value.parse().map_err(|_| wrong("a number"))?),
                _ => {
                    let width = value.parse().ok().filter(|width| (1..=64).contains(width));
                    header.width = Some(width.ok_or_else(|| wrong("from 1 to 64"))?);
                }
            }
            header.last_line = line;
        }
        Ok(header)
    }
}

/// The name and value, in lower case, of a line of dieharder's header.
fn field(line: &[u8]) -> Option<(&'static str, String)> {
    let (name, value) = str::from_utf8(line).ok()?.split_once(':')?;
    let names = ["type", "count", "numbit"];
    let name = names.into_iter().find(|known| known.eq_ignore_ascii_case(name.trim()))?;
    Some((name, value.trim().to_ascii_lowercase()))
}

/// The lines that have more than a comment, with their numbers.
fn content_lines(text: &[u8]) -> impl Iterator<Item = (u64, &[u8])> {
    let lines = text.split(|&byte| byte == b'\n');
    let lines =
        lines.flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&b| b == b'\r'));
    let uncommented = lines.map(|line| line.trim_ascii_start()).map(|line| match line {
        [b'#', ..] => &[],
        _ => line,
    });
    (1..).zip(uncommented).filter(|(_, line)| !line.is_empty())
}
