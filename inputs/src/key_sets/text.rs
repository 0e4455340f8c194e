//! Keys of text. Each function appends key `index` of its shape to `key`.

use super::integers::{EPOCH, grid, shuffled};

pub(super) fn decimal(value: u64, key: &mut Vec<u8>) {
    key.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
}

/// `text`, and then `value` in at least `DIGITS` digits.
fn field<const DIGITS: usize>(text: &str, value: u64, key: &mut Vec<u8>) {
    key.extend_from_slice(text.as_bytes());
    if value >= 10_u64.pow(DIGITS as u32) {
        return decimal(value, key);
    }
    let digit = |at: usize| b'0' + (value / 10_u64.pow((DIGITS - 1 - at) as u32) % 10) as u8;
    key.extend_from_slice(&std::array::from_fn::<u8, DIGITS, _>(digit));
}

pub(super) fn prefixed(index: u64, key: &mut Vec<u8>) {
    field::<1>("user:", index, key);
}

pub(super) fn path(index: u64, key: &mut Vec<u8>) {
    field::<4>("/srv/warehouse/events/region=eu-west/day=", index / 1000, key);
    field::<5>("/part-", index % 1000, key);
    key.extend_from_slice(b".parquet");
}

/// A UUID of version 7, four to a millisecond.
pub(super) fn time_ordered_id(index: u64) -> [u8; 16] {
    let (time, random) = (EPOCH * 1000 + index / 4, shuffled(index, 64));
    let counter = (index % 4) << 10 | shuffled(!index, 64) >> 54;
    let high = time << 16 | 0x7000 | counter;
    let low = (0x8000 | random >> 50) << 48 | random & 0xffff_ffff_ffff;
    (u128::from(high) << 64 | u128::from(low)).to_be_bytes()
}

pub(super) fn uuid(index: u64, key: &mut Vec<u8>) {
    const PLACES: [usize; 16] = [0, 2, 4, 6, 9, 11, 14, 16, 19, 21, 24, 26, 28, 30, 32, 34];
    let (mut text, digits) = ([b'-'; 36], b"0123456789abcdef");
    for (byte, at) in time_ordered_id(index).into_iter().zip(PLACES) {
        (text[at], text[at + 1]) = (digits[usize::from(byte >> 4)], digits[usize::from(byte & 15)]);
    }
    key.extend_from_slice(&text);
}

pub(super) fn ipv4(index: u64, key: &mut Vec<u8>) {
    decimal(10 + (index >> 24), key);
    [16, 8, 0].into_iter().for_each(|shift| field::<1>(".", index >> shift & 255, key));
}

pub(super) fn email(index: u64, key: &mut Vec<u8>) {
    const TEAMS: [&str; 4] = ["sales", "support", "ops", "billing"];
    const TOWNS: [&str; 4] = [".oslo", ".lima", ".nairobi", ".kyoto"];
    const DOMAINS: [&str; 4] =
        ["@example.com", "@example.org", "@example.net", "@mail.example.com"];
    let pick = |words: [&'static str; 4], shift: u32| words[(index >> shift) as usize % 4];
    key.extend_from_slice(pick(TEAMS, 0).as_bytes());
    field::<1>(pick(TOWNS, 2), index >> 6, key);
    key.extend_from_slice(pick(DOMAINS, 4).as_bytes());
}

pub(super) fn url(index: u64, key: &mut Vec<u8>) {
    field::<1>("https://shop.example.com/catalogue/", index / 16 % 50, key);
    field::<1>("/items/", index / 800, key);
    field::<1>("?utm_source=newsletter&utm_medium=email&page=", index % 16, key);
}

/// One for each second, on the first 28 days of each month.
pub(super) fn date(index: u64, key: &mut Vec<u8>) {
    let day = index / 86_400;
    decimal(2024 + day / (28 * 12), key);
    field::<2>("-", 1 + day / 28 % 12, key);
    field::<2>("-", 1 + day % 28, key);
    field::<2>("T", index / 3600 % 24, key);
    field::<2>(":", index / 60 % 60, key);
    field::<2>(":", index % 60, key);
    key.push(b'Z');
}

/// A word in one of eight scripts, and up to three digits after it.
pub(super) fn word(index: u64, key: &mut Vec<u8>) {
    /// The first of 16 neighbouring letters in each.
    const SCRIPTS: [char; 8] = ['à', 'α', 'а', 'א', 'क', 'あ', '一', '😀'];
    let (first, digits) = (SCRIPTS[index as usize % 8] as u32, index / 8 % 128);
    let mut letters = index / 1024;
    loop {
        let letter =
            char::from_u32(first + letters as u32 % 16).expect("each script has 16 letters");
        key.extend_from_slice(letter.encode_utf8(&mut [0; 4]).as_bytes());
        letters /= 16;
        if letters == 0 {
            break;
        }
    }
    if digits > 0 {
        decimal(digits, key);
    }
}

/// [`prefixed`], as Java, .NET and Windows hold text.
pub(super) fn utf16(index: u64, key: &mut Vec<u8>) {
    key.extend_from_slice(b"u\0s\0e\0r\0:\0");
    itoa::Buffer::new().format(index).bytes().for_each(|digit| key.extend_from_slice(&[digit, 0]));
}

pub(super) fn pair(index: u64, key: &mut Vec<u8>) {
    let [left, right] = grid(index);
    decimal(left, key);
    field::<1>(":", right, key);
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(shape: fn(u64, &mut Vec<u8>), index: u64) -> String {
        let mut key = Vec::new();
        shape(index, &mut key);
        String::from_utf8(key).unwrap()
    }

    #[test]
    fn fields_are_what_the_standard_formatter_writes() {
        for index in [0, 9, 10, 999, 1000, 86_399, 9_999_999, 10_000_000, (1 << 30) - 1] {
            let (day, part) = (index / 1000, index % 1000);
            let expected =
                format!("/srv/warehouse/events/region=eu-west/day={day:04}/part-{part:05}.parquet");
            assert_eq!(text(path, index), expected);
            assert_eq!(text(prefixed, index), format!("user:{index}"));
            let address = std::net::Ipv4Addr::from((10 << 24) + index as u32);
            assert_eq!(text(ipv4, index), address.to_string());
            let units = format!("user:{index}").encode_utf16().flat_map(u16::to_le_bytes).collect();
            assert_eq!(text(utf16, index), String::from_utf8(units).unwrap());
        }
        assert_eq!(text(date, 29 * 86_400 + 3723), "2024-02-02T01:02:03Z");
    }

    #[test]
    fn uuids_have_version_7_and_sort_by_time() {
        let uuids: Vec<String> = (0..100).map(|index| text(uuid, index)).collect();
        assert!(uuids.is_sorted());
        for uuid in uuids {
            assert_eq!(uuid.split('-').map(str::len).collect::<Vec<_>>(), [8, 4, 4, 4, 12]);
            assert!(&uuid[14..15] == "7" && "89ab".contains(&uuid[19..20]));
        }
    }
}
