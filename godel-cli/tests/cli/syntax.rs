//! The verbs for messages and those for numberings read and write JSON alike.

use crate::{assert_refused, godel, godel_raw};

const SIGNATURE: &str =
    r#"{"variables":["é \uFEFF😀\"]Ċ\b\u009b\u2028"],"constants":[],"functions":[["f",1]]}"#;

#[test]
fn a_fault_gets_one_message_from_every_verb() {
    for (text, clue) in [
        (&b"[1,\x0c2]"[..], "line 1, column 4: expected a value, found a form feed"),
        (b"\x0c[1]", "line 1, column 1: expected a value, found a form feed"),
        (b"[1 \x0c]", "line 1, column 4: expected `,` or `]`, found a form feed"),
        (b"[1, 007]", "line 1, column 5: `007` is not a JSON number"),
        (b"-01", "line 1, column 1: `-01` is not a JSON number"),
        (b"[1,\r\n\r 2, ]", "line 3, column 5: expected a"),
        (br#"{"a b": 1, "a b": 2}"#, r#"line 1, column 12: the key "a b" is repeated"#),
        (br#"[" \ud800"]"#, r"line 1, column 4: `\ud800` is a lone surrogate"),
        (b"[\n \"caf\xe9\"]", "input: line 2, column 6: the text is not valid UTF-8"),
    ] {
        assert_refused(&["encode"], text, &[clue]);
        assert_refused(&["rank", "gap_sequence"], text, &[clue]);
    }
    assert_refused(&["encode", "--lines"], "1\n\x0c\n", &["line 2, column 1", "form feed"]);
    assert_refused(&["rank", "signed_integer", "007"], "", &["not a JSON number"]);
}

#[test]
fn values_are_read_in_every_encoding() {
    // A mark inside a string is a character, and in UTF-16 one byte of `Ċ` is a line feed's.
    let variable = "{\"var\": \"é \u{feff}\\ud83d\\ude00\\\"]Ċ\\b\u{9b}\u{2028}\"}";
    for (mark, end) in [("", "\r\n"), ("\u{feff}", "\r")] {
        let text = format!("{mark}{variable}{end}{{\"fun\":\"f\",{end}\"args\":[{variable}]}}");
        let saved: [Vec<u8>; 5] = [
            text.clone().into(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
        ];
        for file in saved {
            let numbers = godel(&["rank", "signature_term", "--params", SIGNATURE], file);
            assert_eq!(numbers, Ok("0\n1\n".into()));
        }
    }
}

#[test]
fn strings_are_escaped_alike() {
    let term = godel(&["unrank", "signature_term", "0", "--params", SIGNATURE], "").unwrap();
    assert_eq!(term, "{\"var\":\"é \u{feff}😀\\\"]Ċ\\u0008\\u009b\\u2028\"}\n");
    assert_eq!(godel(&["decode"], godel_raw(&["encode"], &term).unwrap()), Ok(term));
}

#[test]
fn pretty_text_has_a_line_for_each_part() {
    let pretty = "{\n  \"a\": some([\n    1,\n    {}\n  ]),\n  \"b\": []\n}\n";
    let message = godel_raw(&["encode"], pretty).unwrap();
    assert_eq!(godel(&["decode", "--pretty"], message), Ok(pretty.into()));
}
