//! Keys files and devices files, as people save them.

use std::io::Read;

use prngbench_generators::KeyList;
use prngbench_inputs::{
    DeviceFormat, DevicesFile, InputError, KeyFormat, KeyType, read_devices, read_keys,
};

/// The same text in each encoding and with each line end.
fn saved_forms(text: &str) -> Vec<Vec<u8>> {
    let crlf = text.replace('\n', "\r\n");
    let utf16 = |order: fn(u16) -> [u8; 2]| {
        format!("\u{feff}{crlf}").encode_utf16().flat_map(order).collect()
    };
    vec![
        text.into(),
        text.trim_end().into(),
        format!("\u{feff}{crlf}").into(),
        text.replace('\n', "\r").into(),
        format!("\n\n{}", text.replace('\n', " \n\n")).into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ]
}

fn ids() -> Vec<String> {
    (0..20).map(|id| format!("usér:{id}")).collect()
}

fn lines(line: impl Fn(&String) -> String) -> String {
    ids().iter().map(|id| line(id) + "\n").collect()
}

fn column(name: &str) -> KeyFormat {
    KeyFormat { column: Some(name.into()), ..KeyFormat::default() }
}

fn typed(key_type: KeyType) -> KeyFormat {
    KeyFormat { key_type, ..KeyFormat::default() }
}

fn key_error(saved: impl Read + Send, format: &KeyFormat) -> String {
    read_keys(saved, format).unwrap_err().to_string()
}

#[test]
fn every_saved_form_of_a_keys_file_gives_the_same_keys() {
    let plain = lines(String::clone);
    let files = [
        (plain.clone(), KeyFormat::default()),
        (format!("key\n{plain}"), KeyFormat::default()),
        (format!("Export of 3 May 2026\n\nUser ID\n{plain}"), KeyFormat::default()),
        (lines(|id| format!("\"{id}\"")), KeyFormat::default()),
        (format!("size,Owner\n{}", lines(|id| format!("\"1,5\",{id}"))), column("owner")),
        (
            format!("sep=;\nMy keys;\nsize;owner\n{}", lines(|id| format!("1,5;{id}"))),
            column("owner"),
        ),
        (format!("size\towner\n{}", lines(|id| format!("7\t{id}"))), column("2")),
        (lines(|id| format!("{id}|7")), column("1")),
        (lines(|id| format!("  7   {id}")), column("2")),
        (format!("{plain}Total\n"), KeyFormat::default()),
        (format!("{plain}(20 rows)\n"), KeyFormat::default()),
        (format!("size,owner\n{}Grand total,20\n", lines(|id| format!("1,{id}"))), column("owner")),
        (lines(|id| format!(",{id},")), KeyFormat::default()),
        (format!("owner,size\n(text),bytes\n{}", lines(|id| format!("{id},7"))), column("owner")),
        (lines(|id| format!("owner,size\n{id},7")), column("owner")),
    ];
    for (text, format) in files {
        for saved in saved_forms(&text) {
            assert_eq!(
                read_keys(&saved[..], &format).unwrap().keys,
                KeyList::from_bytes(ids()),
                "{text}"
            );
        }
    }
}

#[test]
fn repeated_keys_count_once_in_their_first_place_and_are_reported() {
    let file = read_keys(&b"b1\na1\nb1\nc1\na1\nb1\n"[..], &KeyFormat::default()).unwrap();
    assert_eq!(file.keys, KeyList::from_bytes(["b1", "a1", "c1"]));
    assert_eq!(file.notes, ["3 repeated keys were dropped: each key counts once"]);
}

#[test]
fn a_dropped_heading_is_reported_and_can_be_kept() {
    let text = format!("name\n{}", lines(String::clone));
    assert!(
        read_keys(text.as_bytes(), &KeyFormat::default()).unwrap().notes[0]
            .contains("--skip-lines 0")
    );
    let kept =
        read_keys(text.as_bytes(), &KeyFormat { skip_lines: Some(0), ..KeyFormat::default() })
            .unwrap();
    assert_eq!(kept.keys.keys().len(), 21);
}

#[test]
fn integers_and_hex_are_read_by_value() {
    let integers = read_keys(&b"id\n7\n007\n0x10\n-1\n"[..], &typed(KeyType::U64)).unwrap();
    assert_eq!(integers.keys, KeyList::Integers(vec![7, 16, u64::MAX]));
    let bytes = read_keys(&b"00ff\n0xAB\nde:ad\n00FF\n"[..], &typed(KeyType::Hex)).unwrap();
    assert_eq!(bytes.keys, KeyList::from_bytes([&[0, 255][..], &[0xab], &[0xde, 0xad]]));
}

#[test]
fn a_bad_keys_file_is_refused_with_its_line_and_the_remedy() {
    assert!(
        key_error(&b"1\n\n1.5E+11\n"[..], &typed(KeyType::U64))
            .starts_with("line 3: \"1.5E+11\" is an id whose last digits")
    );
    assert!(key_error(&b"12x\n2\n"[..], &typed(KeyType::U64)).starts_with("line 1:"));
    assert!(key_error(&b"ab\nabc\n"[..], &typed(KeyType::Hex)).starts_with("line 2:"));
    assert_eq!(
        key_error(&b"a\r\nus\xe9r\r\n"[..], &KeyFormat::default()),
        "line 2: this is not UTF-8; save the file as UTF-8"
    );
    assert!(key_error(&b" \n\n"[..], &KeyFormat::default()).contains("no keys"));
    assert!(key_error(&b"a,b\n1,2\n"[..], &column("c")).contains("no column \"c\""));
    assert!(key_error(&b"a,b\n\"1,2\n3,4\n"[..], &column("a")).contains("close its quote"));
}

#[test]
fn endless_input_past_a_limit_is_refused_at_once() {
    assert!(
        key_error(std::io::repeat(b'x'), &KeyFormat::default()).contains("limit of 65536 bytes")
    );
    assert!(plain_devices(std::io::repeat(0)).unwrap_err().to_string().contains("binary file"));
}

fn plain_devices(saved: impl Read + Send) -> Result<DevicesFile, InputError> {
    read_devices(saved, &DeviceFormat::default())
}

fn devices(saved: &[u8]) -> Vec<(String, f64)> {
    let file = plain_devices(saved)
        .unwrap_or_else(|error| panic!("{}: {error}", String::from_utf8_lossy(saved)));
    file.devices.into_iter().map(|device| (device.name, device.weight)).collect()
}

#[test]
fn every_saved_form_of_a_devices_file_gives_the_same_devices() {
    let expected = [("sda".to_owned(), 4.0), ("sdb".to_owned(), 1.5), ("sdc".to_owned(), 1.0)];
    for text in [
        "sda 4\nsdb 1.5\nsdc\n",
        ",sda,4\n,sdb,1.5\n,sdc,1\n",
        "Disks;;\n;name;size\n;sda;4\n;sdb;1,5\n;sdc;1\n;Total;6,5\n",
        "name,capacity\n,TB\nsda,4\nsdb,1.5\nsdc,1\n",
        "name,capacity,remark\n-,(GiB),\nsda,4,\nsdb,1.5,\nsdc,1,\n",
        "name\tcapacity\n\tterabytes\nsda\t4\nsdb\t1.5\nsdc\t1\n",
        "sda 4\nsdb 1,5\nsdc 1\n",
        "sda\t4 TB\nsdb\t1500 GB\nsdc\t1TB\n",
        "# rack 7\nsda   4 TB\nsdb   1,5 TB\nsdc   1 TB\n",
        "name,weight\n\"sda\",\"4\"\n\"sdb\",\"1,5\"\n\"sdc\",\"1\"\n",
        "Disks, by size;;\n;;\nDevice;Capacity (TB);\nsda;4,0;\nsdb;1,5;\nsdc;1,0;\n",
        "```csv\nname,weight\nsda,4\nsdb,1.5\nsdc,1\nTotal,6.5\n```\n",
        "name,weight,remark\nsda,4,new; fast\nsdb,1.5,\nsdc,1,\n",
        "Gerät;Größe\nsda;4\nsdb;1,5\nsdc;1\n",
        "Our disks, May 2026\nsda 4\nsdb 1.5\nsdc 1\n",
        "Inventory\nrack,size,host\n1,4,sda\n1,1.5,sdb\n2,1,sdc\n",
    ] {
        saved_forms(text).iter().for_each(|saved| assert_eq!(devices(saved), expected, "{text}"));
    }
}

#[test]
fn names_alone_keep_their_punctuation_and_get_equal_weights() {
    let expected = [("10.0.16.69:11211".to_owned(), 1.0), ("node".to_owned(), 1.0)];
    assert_eq!(devices(b"10.0.16.69:11211\nnode\n"), expected);
    assert_eq!(devices(b"Cache servers\nhost\n10.0.16.69:11211\nnode\n"), expected);
    assert_eq!(
        devices(b"Disk 1,4\nDisk 2,8\n"),
        [("Disk 1".to_owned(), 4.0), ("Disk 2".to_owned(), 8.0)]
    );
}

#[test]
fn a_throughput_column_is_read_in_megabytes_a_second() {
    let file = plain_devices(&b"name,weight,throughput\nssd,1,2 GB/s\nhdd,4,146\n"[..]).unwrap();
    assert_eq!(
        file.devices.iter().map(|device| device.throughput).collect::<Vec<_>>(),
        [Some(2000.0), Some(146.0)]
    );
}

#[test]
fn an_ambiguous_or_bad_devices_file_is_refused_with_the_cause() {
    for (text, cause) in [
        ("a;1,000\nb;2\n", "line 1: \"1,000\" could be thousands"),
        ("a 1,5\nb 2,5\n", "decimal commas"),
        ("a,1\nb,1,5\n", "line 2: too many columns"),
        ("a,4 TB\nb,4\n", "line 2: some capacities have a unit"),
        ("a,1\nb,2\na,3\n", "line 3: \"a\" is on line 1 too"),
        ("a,1\nb,-2\n", "negative"),
        ("a,4\nb,\nc,2\n", "line 2: \"b\" has no weight"),
        ("name,capacity\na,4\nb\n", "line 3: \"b\" has no weight"),
        ("a 4 TB\nb\nc 2 TB\n", "line 2: \"b\" has no weight"),
        ("a 4000\nb\n", "line 2: \"b\" has no weight"),
        ("a,1\n#REF!,2\n", "line 2: \"#REF!\" is a spreadsheet's error"),
        ("a,1\nb,big\nc,2\n", "line 2: \"big\" is not a weight"),
        ("name,rack,row\na,1,2\n", "no column is headed weight"),
        ("\n# nothing\n", "no devices"),
        ("name,weight\n", "no devices"),
    ] {
        let error = plain_devices(text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn each_key_comes_with_its_occurrences_and_the_sum_of_its_weights() {
    let weighted =
        |name: &str| KeyFormat { weight_column: Some(name.into()), ..KeyFormat::default() };
    for (text, name) in [
        ("key,bytes\nb,1\na,2 KB\nb,0.5\nc,0\nb,4\nTotal,2005.5\n", "bytes"),
        ("bytes;key\n1;b\n2000;a\n0,5;b\n0;c\n4;b\n", "1"),
        ("   1 b\n2000 a\n 0.5 b\n   0 c\n   4 b\n", "1"),
    ] {
        let file = read_keys(text.as_bytes(), &weighted(name)).unwrap();
        assert_eq!(file.keys, KeyList::from_bytes(["b", "a", "c"]), "{text}");
        assert_eq!((file.occurrences, file.weights), (vec![3, 1, 1], Some(vec![5.5, 2000.0, 0.0])));
    }
    let unweighted = read_keys(&b"b1\na1\nb1\n"[..], &KeyFormat::default()).unwrap();
    assert_eq!((unweighted.occurrences, unweighted.weights), (vec![2, 1], None));
    for (text, cause) in [
        ("key,n\na,1\nb,\n", "line 3: the weight or size is missing"),
        ("key,n\na,1\nb,-1\n", "line 3: \"-1\" is negative"),
        ("key,n\na,1\nb,#DIV/0!\n", "line 3: \"#DIV/0!\" is not a weight"),
        ("key,n\ntext,hits\na,1\n", "--skip-lines 2"),
        ("key,n\na,0\n", "add up to 0"),
        ("key,n,day\na,1,2\n", "--column"),
    ] {
        let error = key_error(text.as_bytes(), &weighted("n"));
        assert!(error.contains(cause), "{text}: {error}");
    }
}

#[test]
fn ids_that_a_spreadsheet_rewrote_are_restored_or_refused() {
    let clean = KeyList::from_bytes(["99999", "100000", "100001"]);
    for text in [
        "99999.0\n100000.0\n100001.0\n",
        "99999\n1E+05\n100001\n",
        "9.9999e+04\n1e+05\n1.00001e+05\n",
    ] {
        let file = read_keys(text.as_bytes(), &KeyFormat::default()).unwrap();
        assert!(file.keys == clean && file.notes[0].contains("--key-type text"), "{text}");
        let integers = read_keys(text.as_bytes(), &typed(KeyType::U64)).unwrap();
        assert_eq!(integers.keys, KeyList::Integers(vec![99_999, 100_000, 100_001]));
        let kept =
            read_keys(text.as_bytes(), &KeyFormat { verbatim: true, ..KeyFormat::default() })
                .unwrap();
        assert!(kept.keys == KeyList::from_bytes(text.lines()) && kept.notes.len() == 1);
    }
    let versions = read_keys(&b"1.0\n1.1\n2.0\n"[..], &KeyFormat::default()).unwrap();
    assert_eq!(
        (versions.keys, versions.notes.len()),
        (KeyList::from_bytes(["1.0", "1.1", "2.0"]), 0)
    );
    assert!(
        key_error(&b"1.23457E+11\n1.23458E+11\n"[..], &KeyFormat::default())
            .contains("rounded away")
    );
    assert!(
        key_error(&b"a1\n#N/A\nb2\n"[..], &KeyFormat::default()).starts_with("line 2: \"#N/A\"")
    );
}

#[test]
fn a_legacy_code_page_matters_only_in_what_is_hashed() {
    let saved = b"name,weight,Gr\xf6\xdfe\nsda,4,gro\xdf\n";
    assert_eq!(read_keys(&saved[..], &column("name")).unwrap().keys, KeyList::from_bytes(["sda"]));
    assert!(key_error(&saved[..], &column("größe")).starts_with("line 2: this is not UTF-8"));
    assert_eq!(devices(saved), [("sda".to_owned(), 4.0)]);
    assert!(
        plain_devices(&b"a,1\nb\xe9,2\n"[..])
            .unwrap_err()
            .to_string()
            .contains("line 2: this is not UTF-8")
    );
}

#[test]
fn gzip_is_unpacked_and_other_containers_and_empty_columns_are_named() {
    let file = read_keys(&crate::gzip(lines(String::clone).as_bytes())[..], &KeyFormat::default());
    assert_eq!(file.unwrap().keys, KeyList::from_bytes(ids()));
    assert!(
        key_error(&b"PK\x03\x04[Content_Types].xml"[..], &KeyFormat::default()).contains(".xlsx")
    );
    assert!(key_error(&b",a1\n,b1\n"[..], &column("1")).contains("column 1 is empty"));
}
