//! The reader of bits, and both suites on whatever it reads.

#![no_main]

use prngbench_inputs::bits::{BitReader, Form, Layout};
use prngbench_suites::ent::{Counts, Options};
use prngbench_suites::nist::{self, BlockLengths, Settings};

const FORMS: [Form; 10] = [
    Form::Raw,
    Form::Bits,
    Form::Hex,
    Form::Decimal,
    Form::Fractions,
    Form::Dieharder,
    Form::Signs,
    Form::Base64,
    Form::Dump,
    Form::Npy,
];
const COLUMNS: [&str; 4] = ["1", "2", "value", "all"];

/// An archive, or a * in a dump, can stand for any amount of data.
const MOST_BYTES: usize = 1 << 16;

/// The bytes and the number of bits, read `chunk` bytes at a time.
fn read(input: &[u8], layout: &Layout, chunk: usize) -> Option<(Vec<u8>, usize)> {
    let mut reader = BitReader::open(input, layout.clone()).ok()?;
    let (mut bytes, mut total, mut buffer) = (Vec::new(), 0, vec![0; chunk]);
    loop {
        let bits = reader.fill(&mut buffer).ok().filter(|_| bytes.len() < 2 * MOST_BYTES)?;
        bytes.extend(&buffer[..bits.div_ceil(8)]);
        total += bits;
        if bits < 8 * chunk {
            return (bytes.len() < MOST_BYTES).then_some((bytes, total));
        }
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let &[flags, width, size, form, lines, ref input @ ..] = data else { return };
    let layout = Layout {
        form: FORMS.get(usize::from(form % 32)).copied(),
        width: (width < 128).then_some(u32::from(width % 66)),
        word_bytes: (width > 100).then_some(u32::from(size % 10)).filter(|_| flags & 64 != 0),
        lsb_first: flags & 8 != 0,
        little_endian: flags & 16 != 0,
        low_bits: flags & 1 != 0 && width < 128,
        column: COLUMNS.get(usize::from(lines & 15)).map(|&name| name.to_owned()),
        skip_lines: Some(u64::from(lines >> 4)).filter(|&lines| lines < 3),
        notes: Vec::new(),
    };
    let whole = read(input, &layout, 1 << 12);
    assert_eq!(read(input, &layout, 1 + usize::from(size)), whole);
    let Some((bytes, bits)) = whole.filter(|_| flags & 32 != 0) else { return };
    let open = || {
        let mut reader = BitReader::open(input, layout.clone()).unwrap();
        prngbench_suites::BitSource::new(move |buffer| Ok(reader.fill(buffer).unwrap()))
    };

    let counts =
        Counts::read(open(), Options { bits: flags & 64 != 0, fold_case: flags & 128 != 0 });
    assert!((0.0..=1.0).contains(&counts.unwrap().figures().chi_square_p));

    let size = usize::from(size);
    let blocks = BlockLengths {
        block_frequency: 2 + size,
        non_overlapping_template: 2 + size % 4,
        approximate_entropy: 1 + size % 9,
        serial: 2 + size % 11,
        linear_complexity: 8 + size % 30,
        ..BlockLengths::STS
    };
    let length = (flags & 2 != 0).then_some(1 + bits / (2 + size % 7));
    let sts_exact = flags & 4 != 0;
    let blocks = BlockLengths {
        non_overlapping_template: if sts_exact { 9 } else { blocks.non_overlapping_template },
        ..blocks
    };
    let settings =
        Settings { blocks, length, sts_exact, word_aligned: sts_exact, ..Settings::default() };
    let report = nist::run(open(), &settings, |_, tests| {
        for score in tests.iter().flat_map(|test| &test.parts).flatten() {
            assert!((0.0..=1.0).contains(&score.sts_p) && (0.0..=1.0).contains(&score.exact_p));
            assert!(score.ln_bound.is_finite());
        }
        Ok(())
    });
    let expected = (!bytes.is_empty()).then_some(length.unwrap_or(bits));
    assert_eq!(report.map(|report| report.sequence_bits).ok(), expected);
});
