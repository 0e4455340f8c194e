use std::fs;
use std::process::{Command, Stdio};

use crate::{as_text_bits, run, run_in, sound};

#[test]
fn the_default_output_is_fifteen_rows_and_a_verdict() {
    let run = run("nist", sound(12 * 125_000 + 5));
    assert_eq!((run.status, run.err.as_str()), (0, ""));
    insta::assert_snapshot!(run.text());
}

#[test]
fn other_formats_keep_their_shape() {
    let arguments = "nist --length 100000 --tests Frequency,cumulative_sums,universal --format";
    let outputs = ["csv", "markdown", "sts", "table --all"]
        .map(|format| run(&format!("{arguments} {format}"), sound(125_000)).text().to_owned());
    insta::assert_snapshot!(outputs.join("\n"));
    assert_eq!(run("nist --all --format csv", sound(125_000)).text().lines().count(), 1 + 188);
}

/// Expected values: the worked examples of SP 800-22 rev. 1a, on the first 100 bits of pi.
#[test]
fn the_standards_examples_come_out() {
    let bits = "11001001000011111101101010100010001000010110100011\
                00001000110100110001001100011001100010100010111000";
    let run =
        run("nist --p-values - --block-frequency-length 10 --approximate-entropy-length 2", bits);
    assert!(
        run.text().starts_with("sequence,test,part,p\n") && run.text().contains("\n0,rank,0,\n")
    );
    for (row, expected) in [
        ("0,frequency,0,", 0.109599),
        ("0,block-frequency,0,", 0.706438),
        ("0,runs,0,", 0.500798),
        ("0,approximate-entropy,0,", 0.235301),
        ("0,cumulative-sums,0,", 0.219194),
        ("0,cumulative-sums,1,", 0.114866),
    ] {
        let p: f64 =
            run.text().lines().find_map(|line| line.strip_prefix(row)).unwrap().parse().unwrap();
        assert!((p - expected).abs() < 1e-6, "{row}{p}");
    }
    assert!(run.err.contains("as text bits") && run.err.contains("Verdict: pass"));
    assert!(run.err.contains("block-frequency: SP 800-22 advises a block length of at least 20"));
}

#[test]
fn text_gives_the_results_of_its_bits_and_says_how_it_was_read() {
    let bytes = sound(20_000);
    let expected = run("nist --length 30001", bytes.clone());
    let decimal: String =
        bytes.as_chunks().0.iter().map(|&w| format!("{}\n", u32::from_le_bytes(w))).collect();
    for (text, flags, read_as) in [
        (as_text_bits(&bytes), "", "as text bits"),
        (decimal, "--width 32 --byte-order little", "decimal numbers, 32-bit little-endian words"),
    ] {
        let found = run(&format!("nist --length 30001 {flags}"), text);
        let (first_line, rest) = found.text().split_once('\n').unwrap();
        assert!(first_line.contains(read_as) && expected.text().ends_with(rest), "{first_line}");
        assert!(rest.starts_with("5 sequences of 30,001 bits, 9,995 left over"));
    }
}

#[test]
fn zeros_fail_with_numbers_and_status_1() {
    let run = run("nist --format json --constants exact", vec![0; 125_000]);
    let report = run.json();
    assert_eq!(
        (run.status, &report["verdict"], &report["constants"]),
        (1, &"fail".into(), &"exact".into())
    );
    assert!(report["tests"][0]["judgement"]["ln_p"].as_f64().unwrap() < -400_000.0);
}

#[test]
fn suspect_fails_only_when_strict() {
    // 1,000 bits with 562 ones are 3.9 standard deviations out.
    let mut bits: Vec<u8> = as_text_bits(&sound(125)).replace("\r\n", "").into();
    let ones = bits.iter().filter(|&&bit| bit == b'1').count();
    bits.iter_mut()
        .filter(|bit| **bit == b'0')
        .step_by(4)
        .take(562 - ones)
        .for_each(|bit| *bit = b'1');
    let [lenient, strict] =
        ["", "--strict"].map(|flag| run(&format!("nist --tests frequency {flag}"), bits.clone()));
    assert!(lenient.text().contains("Verdict: suspect"));
    assert_eq!((lenient.status, strict.status), (0, 1));
}

#[test]
fn values_that_do_not_fill_their_words_are_named_and_can_be_narrowed() {
    let values: Vec<u32> =
        sound(40_000).as_chunks().0.iter().map(|&w| u32::from_le_bytes(w) >> 1).collect();
    let raw: Vec<u8> = values.iter().flat_map(|value| value.to_le_bytes()).collect();
    let decimal: String = values.iter().map(|value| format!("{value}\n")).collect();
    for (run, expected) in [
        (
            run("nist", raw.clone()),
            "bit 31 is always 0 if it is little-endian (bit 7 is always 0 if",
        ),
        (run("nist --width 32", decimal.clone()), "in each 32-bit word, bit 31 is always 0."),
        (
            run("nist --width 32 --byte-order little --bit-order lsb", decimal.clone()),
            "bit 31 is always 0.",
        ),
        (run("nist --width 32 --byte-order little", raw.clone()), "bit 31 is always 0."),
        (run("nist --width 40", decimal), "bits 31 to 39 are always 0."),
    ] {
        assert!(run.status == 1 && run.text().contains(expected), "{}", run.text());
    }
    assert!(run("nist", raw.clone()).text().contains("--word-bytes 4"));
    for width in [31, 15] {
        let narrowed =
            run(&format!("nist --width {width} --word-bytes 4 --byte-order little"), raw.clone());
        assert!(narrowed.text().contains("Verdict: pass"));
    }
}

#[test]
fn a_folder_gets_a_row_for_each_file() {
    let folder = tempfile::tempdir().unwrap();
    let samples = folder.path().join("samples");
    fs::create_dir(&samples).unwrap();
    for (name, content) in [("a", sound(2000)), ("b", vec![0; 2000]), (".hidden", vec![])] {
        fs::write(samples.join(name), content).unwrap();
    }
    let run = run_in(folder.path(), "nist samples --format json --p-values p.csv", "");
    assert_eq!((run.status, run.json().as_array().unwrap().len()), (1, 2));
    assert_eq!([0, 1].map(|file| run.json()[file]["verdict"].clone()), ["pass", "fail"]);
    let csv = fs::read_to_string(folder.path().join("p.csv")).unwrap();
    assert!(csv.starts_with("sequence,test,part,p,file\n") && csv.lines().count() == 1 + 2 * 188);

    fs::write(samples.join("c"), "").unwrap();
    let run = run_in(folder.path(), "nist samples --tests runs", "");
    assert_eq!(run.text().lines().count(), 1 + 3);
    run.assert_refused("c: the input is empty");
}

#[cfg(unix)]
#[test]
fn a_file_name_stays_text_in_every_format() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("1. =<b>|\x1b[2J*a*"), sound(100)).unwrap();
    let nist = ["table", "markdown", "csv", "sts", "markdown --all"]
        .map(|format| format!("nist . --tests runs --format {format}"));
    let ent = ["table", "markdown", "csv"].map(|format| format!("ent . --format {format}"));
    let outputs =
        nist.iter().chain(&ent).map(|command| run_in(folder.path(), command, "").text().to_owned());
    insta::assert_snapshot!(outputs.collect::<Vec<_>>().join("\n"));
}

#[test]
fn every_file_that_cannot_be_read_is_named() {
    let folder = tempfile::tempdir().unwrap();
    for command in ["nist --format sts", "ent"] {
        let run = run_in(folder.path(), &format!("{command} one two"), "");
        assert!(
            run.status == 2 && run.err.contains("one: ") && run.err.contains("two: "),
            "{}",
            run.err
        );
    }
}

#[test]
fn an_endless_pipe_ends_when_the_sequences_are_read() {
    let prngbench = |arguments: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_prngbench"));
        command.args(arguments.split(' ')).stdout(Stdio::piped());
        command
    };
    let mut source = prngbench("stream sha1 --per-key").spawn().unwrap();
    let tested =
        prngbench("nist --sequences 3").stdin(source.stdout.take().unwrap()).output().unwrap();
    assert!(String::from_utf8(tested.stdout).unwrap().contains("3 sequences of 1,000,000 bits"));
    assert!(tested.status.success() && source.wait().unwrap().success());
}

#[test]
fn what_cannot_run_gets_one_line_and_loses_nothing() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in"), sound(1000)).unwrap();
    fs::write(folder.path().join("old.csv"), "kept").unwrap();
    for (arguments, expected) in [
        (
            "in --sequences 2 --p-values old.csv",
            "needs 250,000 bytes (2,000,000 bits) but the input holds 1,000 bytes",
        ),
        ("in --length 8001", "needs 1,001 bytes"),
        ("in --length 1000000000", "the limit on --length is 100,000,000"),
        ("in --length 0", "at least 1"),
        ("in --sequences 0", "at least 1"),
        ("in --alpha 1", "between 0 and 1"),
        ("in --serial-length 40", "--serial-length must be from 2 to 24"),
        ("in --tests frequncy", "did you mean frequency?"),
        ("in --byte-order little", "--width"),
        ("in --input-format hex", "in: line 1, column"),
        ("in --p-values ./in", "would overwrite the input"),
        ("in --p-values nowhere/p.csv", "cannot write nowhere/p.csv"),
        ("missing", "missing: "),
        ("- -", "only once"),
        ("-", "the input is empty"),
    ] {
        run_in(folder.path(), &format!("nist {arguments}"), "").assert_refused(expected);
    }
    assert_eq!(fs::read(folder.path().join("in")).unwrap(), sound(1000));
    assert_eq!(fs::read_to_string(folder.path().join("old.csv")).unwrap(), "kept");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
}

/// Expected text: the reports that NIST STS 2.1.2 wrote on the same files, with its defaults.
/// It was built without optimisation, on which its Universal line for short sequences depends.
#[test]
fn sts_exact_gives_the_report_of_the_original() {
    let folder = tempfile::tempdir().unwrap();
    let bytes = sound(1_500_000);
    fs::write(folder.path().join("sha1.bin"), &bytes).unwrap();
    fs::write(folder.path().join("sha1.txt"), as_text_bits(&bytes[..70_000])).unwrap();
    for (arguments, expected) in [
        ("sha1.bin --sequences 12", include_str!("sts/12-of-1000000.txt")),
        ("sha1.bin --length 100005 --sequences 115", include_str!("sts/115-of-100005.txt")),
        ("sha1.txt --length 20001 --sequences 27", include_str!("sts/27-of-20001-as-text.txt")),
    ] {
        let found = run_in(folder.path(), &format!("nist --sts-exact {arguments}"), "");
        assert_eq!((found.text(), found.status), (expected, 0), "{arguments}");
    }
}

#[test]
fn a_failure_is_explained_in_plain_words() {
    let mut register = vec![1u8; 127];
    (127..96_000).for_each(|next| {
        register.push(register[next - 126] ^ register[next - 127] ^ u8::from(next == 127))
    });
    let register: String = register[1..].iter().map(u8::to_string).collect();
    let part = sound(5000);
    let biased: Vec<u8> = part.chunks(2).map(|pair| pair[0] & pair[1]).collect();
    for (input, expected) in [
        (
            register.into_bytes(),
            "a linear recurrence of degree 127 predicts every bit: x[n] = x[n-126] xor x[n-127].",
        ),
        (
            part.repeat(2),
            "Repeat: 5,000 bytes from byte 0 come again from byte 5,000. Look for a reused seed",
        ),
        (
            part.repeat(4),
            "from byte 0, the same 5,000 bytes come again and again, for 20,000 bytes.",
        ),
        (biased, "Flaw: ones and zeros do not balance"),
    ] {
        let run = run("nist --length 128", input);
        assert!(run.status == 1 && run.text().contains(expected), "{}", run.text());
    }
}
