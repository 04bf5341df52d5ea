//! JSON and the notation that extends it, by way of `encode` and `decode`.

use godel_serde::{Value, any};

use crate::{assert_refused, godel, godel_raw};

fn encode(text: impl AsRef<[u8]>) -> Vec<u8> {
    godel_raw(&["encode"], text).unwrap()
}

fn decode(message: impl AsRef<[u8]>) -> String {
    godel(&["decode"], message).unwrap().trim_end().into()
}

fn noise(seed: u64) -> impl Iterator<Item = u64> {
    (seed << 32..).map(|n| {
        let mixed = n.wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9).rotate_left(32)
    })
}

#[test]
fn plain_json_gives_the_bytes_of_serde_jsons_value_and_comes_back() {
    let floats = noise(0).map(f64::from_bits).filter(|float| float.is_finite()).take(2000);
    let floats: Vec<f64> = floats.chain((-1074..1024).map(|power| 2f64.powi(power))).collect();
    let to_17_digits: Vec<String> = floats.iter().map(|float| format!("{float:.16e}")).collect();
    let documents = [
        r#" { "b": [1, -1, 2.5, true, null], "a": {}, "": [[], ""] } "#.into(),
        r#"["\"\\\/\b\f\n\r\t\u0000\u00E9\ud83d\ude00", "é😀\u007f\u009b\u2028"]"#.into(),
        "[0, -0, -0.0, 0e999, 1E+2, 1.0, 18446744073709551615, -9223372036854775808]".into(),
        "[0.1, 0.10000000000000000000, -65.613616999999977, 5e-324, 1e23]".into(),
        "null".into(),
        serde_json::to_string(&floats).unwrap(),
        format!("[{}]", to_17_digits.join(",")),
    ];
    for document in documents {
        let json: serde_json::Value = serde_json::from_str(&document).unwrap();
        let message = any::to_bytes(&json).unwrap();
        assert_eq!(encode(&document), message, "{document}");
        assert_eq!(serde_json::from_str::<serde_json::Value>(&decode(&message)).unwrap(), json);
        let pretty = godel(&["decode", "--pretty"], &message).unwrap();
        assert_eq!(serde_json::from_str::<serde_json::Value>(&pretty).unwrap(), json);
    }
}

#[test]
fn each_value_has_its_spelling() {
    let map = |key: Value| Value::Map([(key, Value::Unit)].into());
    for (text, value) in [
        ("none", Value::None),
        ("some(some(null))", Value::Some(Value::Some(Value::Unit.into()).into())),
        ("bytes()", Value::Bytes(vec![])),
        ("bytes(00ff)", Value::Bytes(vec![0, 255])),
        ("u128(18446744073709551615)", Value::U128(u64::MAX.into())),
        ("18446744073709551616", Value::U128(1 << 64)),
        ("340282366920938463463374607431768211455", Value::U128(u128::MAX)),
        ("i128(-9223372036854775808)", Value::I128(i64::MIN.into())),
        ("-9223372036854775809", Value::I128(-1 - (1 << 63))),
        ("i128(18446744073709551616)", Value::I128(1 << 64)),
        ("f32(0.1)", 0.1f32.into()),
        ("f32(-Infinity)", f32::NEG_INFINITY.into()),
        ("f32(NaN)", f32::from_bits(0x7fc0_0000).into()),
        ("f32(0x7f800001)", f32::from_bits(0x7f80_0001).into()),
        ("Infinity", f64::INFINITY.into()),
        ("NaN", f64::from_bits(0x7ff8 << 48).into()),
        ("f64(0xfff8000000000000)", f64::from_bits(0xfff8 << 48).into()),
        ("-0.0", (-0.0).into()),
        (r#""\u001b[2J\u009b""#, "\x1b[2J\u{9b}".into()),
        ("{{1:null}:null}", map(map(1.into()))),
    ] {
        let message = any::to_bytes(&value).unwrap();
        assert_eq!((encode(text), &*decode(&message)), (message, text));
    }
}

#[test]
fn any_file_decodes_to_text_that_encodes_to_the_same_bytes() {
    let random = |seed| noise(seed).take(1 << (seed % 15)).map(|word| word as u8).collect();
    let plain = [vec![], vec![0; 999], vec![255; 999], include_bytes!("notation.rs").into()];
    for file in (0..45).map(random).chain(plain) {
        assert_eq!(encode(decode(&file)), file);
        assert_eq!(encode(godel(&["decode", "--pretty"], &file).unwrap()), file);
    }
}

#[test]
fn a_number_that_would_not_come_back_is_named() {
    let fifty_digits = "1234567890".repeat(5);
    for number in [&*fifty_digits, "1e-999", "3.141592653589793238462643", "9007199254740993.0"] {
        let document = format!("[0,\n {number}]");
        assert_refused(&["encode"], &document, &[number, "line 2, column 2", "--round"]);
        let nearest = any::to_bytes(&(0, number.parse::<f64>().unwrap())).unwrap();
        assert_eq!(godel_raw(&["encode", "--round"], &document).unwrap(), nearest);
    }
    assert_refused(&["encode", "--round"], "[-1e999]", &["-1e999 is too large"]);
    assert_refused(&["encode"], "f32(16777217)", &["16777217 would come back as 16777216.0"]);
    assert_refused(&["encode"], format!("0.{}", "3".repeat(70_000)), &["0.333"]);
}

#[test]
fn a_fault_is_given_with_its_cause_and_place() {
    for (text, place, cause) in [
        ("{\"a\":1,\r\n\r\n \"\\u0061\":2}", "line 3, column 2", r#"key "\u0061" is repeated"#),
        (r#"["é\ud800x"]"#, "line 1, column 4", r"`\ud800` is a lone surrogate"),
        (r#""\udc00\ud800""#, "line 1, column 2", "lone surrogate"),
        (r#""\u12é""#, "line 1, column 2", "four hex digits"),
        (r#""C:\Users""#, "line 1, column 4", "no such escape"),
        ("\"a\tb\"", "line 1, column 3", r"\u0009"),
        ("[\"a\n\"]", "line 1, column 4", "ends inside a string"),
        ("[1,\r2,]", "line 2, column 3", "comma"),
        ("[1 2]", "line 1, column 4", "expected `,` or `]`"),
        ("[1", "line 1, column 3", "the end of the text"),
        ("{a: 1}", "line 1, column 2", "double quotes"),
        ("['a']", "line 1, column 2", "quote"),
        ("// note\n1", "line 1, column 1", "comment"),
        ("[007]", "line 1, column 2", "`007` is not a JSON number"),
        ("[1.]", "line 1, column 2", "`1.` is not a JSON number"),
        ("[0x10]", "line 1, column 2", "`0x10` is not a JSON number"),
        ("u128(-1)", "line 1, column 6", "u128"),
        ("bytes(abc)", "line 1, column 7", "second hex digit"),
        ("{}\n{}", "line 2, column 1", "--lines"),
        (" \n", "standard input", "empty"),
    ] {
        assert_refused(&["encode"], text, &[place, cause]);
    }
    assert_refused(&["encode"], b"[\n\"caf\xe9\"]", &["line 2, column 5", "not valid UTF-8"]);
    assert_refused(&["encode"], b"\xff\xfe\"\0\0\xd8\"\0", &["line 1, column 2", "UTF-16"]);
}

#[test]
fn nesting_stops_where_the_codecs_does() {
    for (opener, closer) in [("[", "]"), ("some(", ")"), ("{0:", "}"), ("{", ":0}")] {
        let nested = |levels| format!("{}0{}", opener.repeat(levels), closer.repeat(levels));
        assert_eq!(decode(encode(nested(128))), nested(128));
        assert_refused(&["encode"], nested(129), &["line 1, column", "128 levels"]);
        assert_refused(&["encode"], opener.repeat(100_000), &["128 levels"]);
    }
}

#[test]
fn text_as_people_save_it_gives_the_same_bytes() {
    // In UTF-16 and UTF-32, one byte of `Ċ` is a line feed's.
    let (document, records) = ("{\n\"é\": [\"😀Ċ\",\n1]\n}\n", "7\n{\"a\":\"Ċ\"}\n[]");
    for (arguments, clean) in [(&["encode"][..], document), (&["encode", "--lines"], records)] {
        let expected = godel_raw(arguments, clean).unwrap();
        for (mark, end) in [("", "\r\n"), ("\u{feff}", "\r"), ("\u{feff}", "\r\n \r\n\n")] {
            let text = mark.to_owned() + &clean.replace('\n', end);
            let saved: [Vec<u8>; 5] = [
                text.clone().into(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
                text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            ];
            for file in saved {
                assert_eq!(godel_raw(arguments, &file).as_ref(), Ok(&expected), "{file:?}");
            }
        }
    }
}
