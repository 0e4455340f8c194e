//! A tokens file: a device and one of its tokens on each line, or what `nodetool ring` prints.

use std::io::Read;

use super::table::{self, DELIMITERS, Row, Rows};
use super::{InputError, excerpt, refused};

const MAX_FILE_BYTES: u64 = 256 << 20;

/// Reads a tokens file to pairs of device and token, in its order.
pub fn read_tokens(saved: impl Read + Send) -> Result<Vec<(String, i128)>, InputError> {
    let mut rows = Rows::new(table::open(saved, MAX_FILE_BYTES)?, None);
    let (mut tokens, mut row, mut is_nodetool) = (Vec::new(), Row::default(), false);
    while rows.read(&mut row)? {
        let line = row.field(0).trim_end_matches(is_separator);
        let fault = |advice: String| Err(InputError::Line(row.line, advice));
        if line.starts_with("Datacenter:") && std::mem::replace(&mut is_nodetool, true) {
            return fault("a second datacenter starts here; give one at a time".into());
        }
        match entry(line, is_nodetool) {
            _ if line.starts_with('#') => {}
            Some((device, token)) => tokens.push((device.to_owned(), token)),
            None if is_nodetool || tokens.is_empty() && !ends_in_digit(line) => {}
            None => {
                let line = excerpt(line);
                return fault(format!(
                    "{line} is not a device and a token; write a name, then a whole number"
                ));
            }
        }
    }
    if tokens.is_empty() {
        return Err(refused("there are no tokens in it; put a device and a token on each line"));
    }
    Ok(tokens)
}

fn is_separator(letter: char) -> bool {
    letter.is_whitespace() || DELIMITERS.map(char::from).contains(&letter)
}

/// A first token that a spreadsheet has rounded to 9.2E+18 must not pass for a heading.
fn ends_in_digit(line: &str) -> bool {
    line.trim_end_matches('"').ends_with(|letter: char| letter.is_ascii_digit())
}

fn entry(line: &str, is_nodetool: bool) -> Option<(&str, i128)> {
    let (before, token) = line.rsplit_once(is_separator)?;
    let device = match is_nodetool {
        true => before.split_whitespace().next().filter(|first| *first != "Datacenter:")?,
        false => before.trim_end_matches(is_separator).trim_matches('"'),
    };
    Some((device, token.trim_matches('"').parse().ok()?)).filter(|_| !device.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_however_it_was_saved() {
        let nodetool = "\nDatacenter: dc 1\n==========\nAddress Rack Status State Load Owns Token\n\
            \t9\na rack1 Up Normal 70.1 KiB 50.0% -7\nb rack1 Up Normal 2 MiB 50.0% 9\n\n  Warning: see status\n";
        for saved in ["a -7\nb 9", "\u{feff}node,token\r\n\"a\",\"-7\",\r\nb, 9\r\n", nodetool] {
            let tokens = read_tokens(saved.as_bytes()).unwrap();
            assert_eq!(tokens, [("a".into(), -7), ("b".into(), 9)], "{saved}");
        }
    }

    #[test]
    fn a_line_that_is_no_token_is_named() {
        for (saved, line) in
            [("a,9.2E+18\nb,4", 1), ("a 1\nb", 2), ("Datacenter: a\nDatacenter: b", 2)]
        {
            assert!(
                matches!(read_tokens(saved.as_bytes()), Err(InputError::Line(at, _)) if at == line)
            );
        }
    }
}
