use serde_json::{Value, json};

use crate::{as_text_bits, run, run_in, sound};

const HEADER: &str = "0,File-bytes,Entropy,Chi-square,Mean,Monte-Carlo-Pi,Serial-Correlation\n";

/// Expected text: Debian's ent 1.2.
#[test]
fn output_is_that_of_ent() {
    let input = b"aaB\xe9\n\xc0 ~\xa0";
    for (bytes, row) in [
        (&input[..], "1,9,2.947703,303.888889,112.555556,4.000000,-0.762646\n"),
        (b"aaaaaaa", "1,7,0.000000,1785.000000,97.000000,4.000000,-100000.000000\n"),
        (b"", "1,0,0.000000,-nan,-nan,-nan,-100000.000000\n"),
    ] {
        assert_eq!(run("ent -t", bytes).text(), format!("{HEADER}{row}"));
    }
    let expected = "\
Value Char Occurrences Fraction
  0               46   0.638889
  1               26   0.361111

Total:            72   1.000000

Entropy = 0.943602 bits per bit.

Optimum compression would reduce the size
of this 72 bit file by 5 percent.

Chi square distribution for 72 samples is 5.56, and randomly
would exceed this value 1.84 percent of the times.

Arithmetic mean value of data bits is 0.3611 (0.5 = random).
Monte Carlo value for Pi is 4.000000000 (error 27.32 percent).
Serial correlation coefficient is 0.036789 (totally uncorrelated = 0.0).
";
    assert_eq!(run("ent -bc", input).text(), expected);
}

#[test]
#[ignore = "needs Debian's ent"]
fn every_combination_of_flags_equals_debian_ent() {
    let skewed: Vec<u8> = sound(60_000).chunks(2).map(|pair| pair[0] & pair[1]).collect();
    let mut inputs =
        vec![sound(500_003), include_bytes!("ent.rs").into(), skewed, (0..=255).collect()];
    inputs.extend([vec![0; 1000], vec![255; 200_000], vec![b'Q'; 7], b"ab".repeat(64)]);
    inputs.extend((0..8).map(sound));
    for input in inputs {
        for choice in 0..16 {
            let flags = ["-b", "-c", "-f", "-t"].into_iter().enumerate();
            let flags: Vec<&str> =
                flags.filter(|(bit, _)| choice >> bit & 1 == 1).map(|(_, flag)| flag).collect();
            let expected =
                assert_cmd::Command::new("ent").args(&flags).write_stdin(input.clone()).unwrap();
            let found = run(&format!("ent {}", flags.join(" ")), input.clone());
            let [found, expected] =
                [found.out, expected.stdout].map(|out| out.escape_ascii().to_string());
            assert_eq!(found, expected, "{flags:?} on {} bytes", input.len());
        }
    }
}

#[test]
fn json_adds_the_probability_and_has_null_for_what_is_undefined() {
    // Debian's ent gives 1.93 percent.
    let p =
        run("ent --format json", b"aaB\xe9\n\xc0 ~\xa0").json()["chi_square_p"].as_f64().unwrap();
    assert!((p - 0.0193).abs() < 5e-5);
    let constant = run("ent -b -c --format json", [0; 3]).json();
    assert_eq!((&constant["mean"], &constant["occurrences"]), (&json!(0.0), &json!([24, 0])));
    assert!(constant["serial_correlation"].is_null() && constant["monte_carlo_pi"].is_null());
    assert_eq!(run("ent --format json", "").json()["chi_square"], Value::Null);
}

#[test]
fn text_bits_get_a_hint_and_are_decoded_only_when_asked() {
    let (bytes, text) = (sound(1000), as_text_bits(&sound(1000)));
    let untold = run("ent -t", text.clone());
    assert!(untold.text().contains("\n1,10000,") && untold.err.contains("looks like text bits"));
    let told = run("ent -t --input-format bits", text + "101");
    assert_eq!(told.out, run("ent -t", bytes).out);
    assert!(told.err.contains("last 3 bits") && !told.err.contains("looks like"));
}

#[test]
fn the_flags_of_ent_work_in_upper_case() {
    assert_eq!(run("ent -B -CFT", sound(99)).out, run("ent -bcft", sound(99)).out);
    for flag in ["-u", "-U"] {
        let usage = run(&format!("ent {flag}"), "");
        assert!(usage.status == 0 && usage.text().contains("Usage: prngbench ent"));
    }
}

#[test]
fn each_hint_names_flags_that_decode_the_input() {
    let bytes = sound(3000);
    let decimal: String =
        bytes.as_chunks().0.iter().map(|&word| format!("{}\n", u32::from_be_bytes(word))).collect();
    // The example of RFC 4648, and its base64.
    let (base64, decoded) = ("Zm9vYmFy".repeat(9), "foobar".repeat(9));
    for (text, name, flags, expected) in [
        (decimal, "decimal numbers", "--input-format decimal --width 32", bytes),
        (base64, "base64", "--input-format auto", decoded.into()),
    ] {
        let hint = run("ent", text.clone()).err;
        assert!(hint.contains(name) && flags.split(' ').all(|word| hint.contains(word)), "{hint}");
        assert_eq!(run(&format!("ent -t {flags}"), text).out, run("ent -t", expected).out);
    }
}

#[test]
fn several_files_get_a_row_each() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("=a"), "zzzzzzz").unwrap();
    let run = run_in(folder.path(), "ent --format csv =a missing", "");
    let rows: Vec<&str> = run.text().lines().skip(1).collect();
    assert_eq!(
        rows,
        ["'=a,7,0.000000,1785.000000,0.000000,122.000000,4.000000,", "missing,,,,,,,"]
    );
    run.assert_refused("missing: ");
}
