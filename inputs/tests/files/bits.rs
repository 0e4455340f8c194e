//! The same bits, saved in every form that people bring.

use prngbench_generators::{find, per_key_stream};
use prngbench_inputs::InputError;
use prngbench_inputs::bits::{BitReader, Form, Layout};
use proptest::prelude::*;

pub fn sound(bytes: usize) -> Vec<u8> {
    let mut stream = vec![0; bytes.next_multiple_of(8)];
    per_key_stream(&*find("sha1").unwrap(), 0, &mut stream).unwrap();
    stream.truncate(bytes);
    stream
}

pub fn unpacked(bytes: &[u8]) -> Vec<u8> {
    bytes.iter().flat_map(|byte| (0..8).rev().map(move |bit| byte >> bit & 1)).collect()
}

pub const AUTO: Layout = Layout {
    form: None,
    width: None,
    word_bytes: None,
    lsb_first: false,
    little_endian: false,
    low_bits: false,
    column: None,
    skip_lines: None,
    notes: Vec::new(),
};

pub fn width(bits: u32) -> Layout {
    Layout { width: Some(bits), ..AUTO }
}

pub fn form(form: Form) -> Layout {
    Layout { form: Some(form), ..AUTO }
}

/// The form, and the bits unpacked.
pub fn read(input: impl AsRef<[u8]>, layout: Layout) -> Result<(Form, Vec<u8>), InputError> {
    let mut reader = BitReader::open(input.as_ref(), layout)?;
    let (mut bits, mut buffer) = (Vec::new(), [0; 1001]);
    loop {
        let count = reader.fill(&mut buffer)?;
        bits.extend(&unpacked(&buffer)[..count]);
        if count < 8 * buffer.len() {
            return Ok((reader.layout.form.unwrap(), bits));
        }
    }
}

fn bits_of(input: impl AsRef<[u8]>, layout: Layout) -> String {
    read(input, layout).unwrap().1.iter().map(u8::to_string).collect()
}

#[track_caller]
pub fn assert_refused(input: impl AsRef<[u8]>, layout: Layout, expected: &str) {
    let message = read(input, layout).map(|(form, _)| form).unwrap_err().to_string();
    assert!(message.contains(expected), "{message}");
}

#[test]
fn every_form_and_encoding_gives_the_same_bits() {
    let bytes = sound(40_000);
    let words = bytes.as_chunks().0.iter().map(|&word| u32::from_be_bytes(word));
    let each = |write: fn(u32) -> String| words.clone().map(write).collect::<String>();
    let header =
        |kind| format!("#====\n# generator é\n#====\ntype: {kind}\ncount: 10000\nnumbit: 32\n");
    let little = Layout { little_endian: true, ..width(32) };
    let texts = [
        (Form::Bits, AUTO, each(|word| format!("{word:032b}"))),
        (Form::Bits, AUTO, each(|word| format!("   {:025b} {:07b}\n", word >> 7, word & 127))),
        (Form::Bits, AUTO, unpacked(&bytes).iter().map(|bit| format!("{bit},")).collect()),
        (Form::Bits, width(32), each(|word| format!("{word:#b}\n"))),
        (Form::Bits, width(32), each(|word| format!("{word:b}\n"))),
        (Form::Hex, AUTO, each(|word| format!("{word:08x}"))),
        (Form::Hex, AUTO, format!("{{{}}};", each(|word| format!("0x{word:08X}, ")))),
        (Form::Hex, width(32), each(|word| format!("{word:#x}\n"))),
        (Form::Hex, little.clone(), each(|word| format!("{:08x}", word.swap_bytes()))),
        (Form::Decimal, width(32), each(|word| format!("{word}\n"))),
        (Form::Decimal, width(32), each(|word| format!("\"{}\";\u{a0}", word as i32))),
        (Form::Decimal, little.clone(), each(|word| format!("{:10}\n", word.swap_bytes()))),
        (Form::Decimal, width(32), each(|word| format!("{word}.0\n"))),
        (Form::Decimal, width(8), format!("{bytes:?}")),
        (Form::Dieharder, AUTO, header("d") + &each(|word| format!("{word:10}\n"))),
        (Form::Dieharder, AUTO, header("x") + &each(|word| format!("{word:x}\n"))),
        (
            Form::Fractions,
            Layout { width: Some(32), ..form(Form::Fractions) },
            each(|word| format!("{:e}\n", f64::from(word) / 4_294_967_296.0)),
        ),
    ];
    let expected = unpacked(&bytes);
    assert!(read(&bytes, AUTO).unwrap() == (Form::Raw, expected.clone()));
    for (form, layout, text) in texts {
        let windows = format!("\u{feff}{}", text.replace('\n', "\r\n"));
        for saved in [
            text.clone().into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            windows.clone().into_bytes(),
            windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ] {
            let (found, bits) = read(&saved, layout.clone()).unwrap();
            assert!(found == form && bits == expected, "{found:?} from {:?}", &saved[..40]);
        }
    }
}

#[test]
fn bits_are_taken_from_the_top_unless_reversed() {
    let reversed = Layout { lsb_first: true, ..AUTO };
    assert_eq!(bits_of([0x96], AUTO), "10010110");
    for input in [&[0x96][..], b"0x96", b"10010110"] {
        assert_eq!(bits_of(input, reversed.clone()), "01101001");
    }
    assert_eq!(bits_of("10010110 110", reversed.clone()), "01101001011");
    assert_eq!(bits_of("3 6", Layout { width: Some(5), ..reversed.clone() }), "1100001100");
}

#[test]
fn words_keep_their_leading_zeros_and_lose_their_padding() {
    assert_eq!(bits_of("5\n2\n", width(7)), "00001010000010");
    assert_eq!(bits_of("18446744073709551615", width(64)), "1".repeat(64));
    let raw = Layout { little_endian: true, width: Some(15), ..form(Form::Raw) };
    assert_eq!(bits_of([0x01, 0xc0], raw.clone()), "100000000000001");
    assert_eq!(
        bits_of([0x01, 0xc0, 0, 0], Layout { word_bytes: Some(4), ..raw.clone() }),
        "100000000000001"
    );
    assert_refused([0; 4], Layout { word_bytes: Some(1), ..raw.clone() }, "--word-bytes");
    assert_eq!(bits_of([1, 0, 0, 1, 1], width(1)), "10011");
}

#[test]
fn binary_data_is_raw_however_it_starts() {
    for start in [&b"\xff\xfe"[..], b"\xfe\xff", b"\xef\xbb\xbf", b"#", b"0101\n", b"type: d\n"] {
        let bytes = [start, &sound(2000)].concat();
        assert!(read(&bytes, AUTO).unwrap() == (Form::Raw, unpacked(&bytes)), "{start:?}");
    }
    for byte in [0, b'\n', b' ', b'U', 0xff] {
        assert_eq!(read([byte; 2000], AUTO).unwrap().0, Form::Raw);
    }
}

#[test]
fn ambiguous_text_gets_a_message_that_names_the_flag() {
    assert_refused("1791095845\n4282876139\n", AUTO, "--input-format decimal");
    assert_refused("0.417022\n0.720324\n", AUTO, "--input-format fractions");
    assert_refused("Many hands make light work.", AUTO, "--input-format raw");
    assert_refused("0,417022\n0,720324\n0,5\n", width(32), "decimal commas");
    assert_refused("HTTHHTHTTTHH", AUTO, "--input-format raw");
    assert_refused("True\nFalse\nFalse\n", AUTO, "--input-format raw");
    assert_refused(
        (2..40).map(|word| format!("{word:b}\n")).collect::<String>(),
        AUTO,
        "leading zeros",
    );
    assert_refused("0.5", Layout { width: Some(64), ..form(Form::Fractions) }, "at most 53");
    assert_refused("1,047,300\n12,865,992\n", width(32), "thousands separators");
    assert_refused("1\u{202f}047\n12\u{202f}865\n", width(16), "thousands separators");
    assert_eq!(bits_of("047 255 003 200", width(8)).len(), 32);
    assert_refused("12\n", form(Form::Decimal), "--width");
    assert_refused("type: d\ncount: 1\n12\n", AUTO, "numbit");
    assert_refused("0x3fa2\n0x9c\n0xffe1\n", AUTO, "line 2, column 1: this group has 2 digits");
    assert_refused("3fa2 9c ffe1", AUTO, "--width 32");
    assert_eq!(bits_of("3fa2 9c", AUTO).len(), 24);
    assert_eq!(bits_of("19", form(Form::Hex)), "00011001");
}

#[test]
fn a_stray_character_is_reported_with_its_position() {
    let bits = "0110100110010110\r\n".repeat(5000);
    for stray in ['2', 'a', 'O', '#', '\0', '–'] {
        assert_refused(
            format!("{bits}01{stray}1"),
            AUTO,
            &format!("line 5001, column 3: unexpected {stray:?}"),
        );
        assert_refused(format!("0 1{stray}\n{bits}"), AUTO, "line 1, column 4");
    }
    assert_refused("deadbeef\ncafegabe\n", AUTO, "line 2, column 5: unexpected 'g'");
    assert_refused("2345\n6789\n23.5\n", width(16), "line 3, column 1: 23.5 is not a whole number");
}

#[test]
fn numbers_that_do_not_fit_are_refused() {
    assert_refused("255 256", width(8), "line 1, column 5: 256 does not fit in 8 bits");
    assert_refused("-129", width(8), "does not fit");
    assert_refused(
        "0.5 1.0",
        Layout { width: Some(8), ..form(Form::Fractions) },
        "1.0 is not a fraction",
    );
    assert_refused("type: d\ncount: 3\nnumbit: 8\n7\n9\n", AUTO, "count is 3 but 2 numbers");
    assert_refused([0x80; 5], width(32), "ends inside a 32-bit word");
    assert_refused("9".repeat(1000), width(64), "too long");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: prop::test_runner::RngSeed::Fixed(22), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_text_gives_whole_words_or_an_error(
        text in "(type: [dxb]\n)?(numbit: [0-9]{1,2}\n)?[0-9a-fxb01 ,.:=*#\n\r+é-]{0,40}",
        form in prop::sample::select(vec![None, Some(Form::Raw), Some(Form::Bits), Some(Form::Hex), Some(Form::Decimal), Some(Form::Fractions), Some(Form::Dieharder)]),
        width in prop::option::of(0..66u32),
        lsb_first: bool,
        little_endian: bool,
    ) {
        if let Ok((_, bits)) = read(&text, Layout { form, width, lsb_first, little_endian, ..AUTO }) {
            prop_assert_eq!(bits.len() % width.unwrap_or(1) as usize, 0);
        }
    }
}
