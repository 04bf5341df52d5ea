//! What the texts of serde's refusals say. Generation alone reads them, so a change in their wording
//! costs variety and nothing else.

/// The text after `opening`, up to the next backquote.
fn named<'t>(text: &'t str, opening: &str) -> Option<&'t str> {
    Some(text.split_once(opening)?.1.split_once('`')?.0)
}

pub(crate) fn missing_field(text: &str) -> Option<&str> {
    named(text, "missing field `")
}

/// The derive names a repeated field by its own name, even if it was given by an alias or an index.
pub(crate) fn duplicate_field(text: &str) -> Option<&str> {
    named(text, "duplicate field `")
}

/// The names that are offered in place of an unknown one.
fn offered<'t>(text: &'t str, opening: &str) -> impl Iterator<Item = &'t str> + use<'t> {
    let list = text.split_once(opening).and_then(|(_, rest)| rest.split_once("`, expected "));
    list.into_iter().flat_map(|(_, list)| list.split('`').skip(1).step_by(2))
}

pub(crate) fn known_fields(text: &str) -> impl Iterator<Item = &str> {
    offered(text, "unknown field `")
}

pub(crate) fn known_variants(text: &str) -> impl Iterator<Item = &str> {
    offered(text, "unknown variant `")
}

pub(crate) fn is_unknown_field(text: &str) -> bool {
    text.contains("unknown field `")
}

pub(crate) fn is_unknown_variant(text: &str) -> bool {
    text.contains("unknown variant `")
}

/// The name of a flattened enum for which a map has no key.
pub(crate) fn missing_variant(text: &str) -> Option<&str> {
    text.strip_prefix("no variant of enum ")?.strip_suffix(" found in flattened data")
}

/// The Rust name of a struct or a variant that has refused a sequence, as those with `flatten` do.
pub(crate) fn refuser_of_sequences(text: &str) -> Option<&str> {
    text.strip_prefix("invalid type: sequence, expected struct ")?.rsplit("::").next()
}

/// What a buffered enum expects of a map.
pub(crate) const ONE_ENTRY: &str = "map with a single key";

/// Whether no value of the given kind would do, a variant's map aside.
pub(crate) fn is_wrong_kind(text: &str) -> bool {
    text.starts_with("invalid type: ") || text.ends_with(ONE_ENTRY)
}

/// What a visitor says that it takes.
pub(crate) fn expectation(text: &str) -> &str {
    text.rsplit_once(", expected ").map_or(text, |(_, expected)| expected)
}

/// The length of a sequence that was too short or too long.
pub(crate) fn wrong_length(text: &str) -> Option<usize> {
    text.strip_prefix("invalid length ")?.split_once(',')?.0.parse().ok()
}

/// How a buffer ends its complaint of elements that a visitor has left.
pub(crate) const LEFT_OVER: &str = "in sequence";

/// What the derive's visitors, and those of serde's own types, say that they take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Expects {
    F32,
    F64,
    Unit,
    Map,
    /// It takes a sequence too, but a map says more.
    Struct,
    AdjacentTag,
    /// The tag of an internally tagged enum.
    Tag,
    Other,
}

impl Expects {
    pub fn of(text: &str) -> Self {
        match expectation(text) {
            "f32" => Self::F32,
            "f64" => Self::F64,
            "unit" => Self::Unit,
            "a map" => Self::Map,
            "variant identifier" => Self::Tag,
            it if it.starts_with("adjacently tagged enum ") => Self::AdjacentTag,
            it if it.starts_with("struct ") || it.starts_with("internally tagged enum ") => {
                Self::Struct
            }
            _ => Self::Other,
        }
    }
}

#[cfg(all(test, feature = "std"))]
mod tests {
    use alloc::collections::BTreeMap;
    use alloc::string::{String, ToString};
    use alloc::vec::Vec;

    use serde::Deserialize;
    use serde::de::DeserializeOwned;

    use super::*;

    #[derive(Debug, Deserialize)]
    #[serde(deny_unknown_fields)]
    #[expect(dead_code)]
    struct Point {
        #[serde(alias = "across")]
        x: u8,
    }

    #[derive(Debug, Deserialize)]
    #[serde(tag = "type")]
    #[expect(dead_code)]
    enum Internal {
        A { pair: (u8, u8) },
        B { choice: Result<u8, u8> },
    }

    #[derive(Debug, Deserialize)]
    #[serde(tag = "t", content = "c")]
    enum Adjacent {
        A,
    }

    fn refusal<T: DeserializeOwned + core::fmt::Debug>(json: &str) -> String {
        let text = serde_json::from_str::<T>(json).unwrap_err().to_string();
        text.split(" at line ").next().unwrap().into()
    }

    #[test]
    fn refusals_name_fields_variants_and_lengths() {
        assert_eq!(missing_field(&refusal::<Point>("{}")), Some("x"));
        assert_eq!(duplicate_field(&refusal::<Point>(r#"{"across":1,"across":1}"#)), Some("x"));
        assert_eq!(Vec::from_iter(known_fields(&refusal::<Point>(r#"{"y":1}"#))), ["across", "x"]);
        assert!(is_unknown_field(&refusal::<Point>(r#"{"y":1}"#)));
        let unknown = refusal::<Internal>(r#"{"type":"C"}"#);
        assert!(is_unknown_variant(&unknown) && known_variants(&unknown).eq(["A", "B"]));
        assert_eq!(wrong_length(&refusal::<(u8, u8)>("[1]")), Some(1));
        let too_long = refusal::<Internal>(r#"{"type":"A","pair":[1,2,3]}"#);
        assert!(too_long.ends_with(LEFT_OVER) && wrong_length(&too_long) == Some(3));
        assert!(refusal::<Internal>(r#"{"type":"B","choice":{}}"#).ends_with(ONE_ENTRY));
        assert!(is_wrong_kind(&refusal::<u8>("true")) && !is_wrong_kind(&refusal::<u8>("256")));
    }

    #[test]
    fn refusals_name_what_flattens_and_what_is_flattened() {
        #[derive(Debug, Deserialize)]
        #[expect(dead_code)]
        struct Outer {
            #[serde(flatten)]
            choice: Result<u8, u8>,
        }
        assert_eq!(missing_variant(&refusal::<Outer>("{}")), Some("Result"));
        assert_eq!(refuser_of_sequences(&refusal::<Outer>("[]")), Some("Outer"));
        assert_eq!(refuser_of_sequences(&refusal::<Point>("[]")), None);
    }

    #[test]
    fn visitors_say_what_they_expect() {
        for (text, expected) in [
            (refusal::<f32>("true"), Expects::F32),
            (refusal::<f64>("true"), Expects::F64),
            (refusal::<()>("true"), Expects::Unit),
            (refusal::<BTreeMap<u8, u8>>("true"), Expects::Map),
            (refusal::<Point>("true"), Expects::Struct),
            (refusal::<Internal>("true"), Expects::Struct),
            (refusal::<Internal>(r#"{"type":true}"#), Expects::Tag),
            (refusal::<Adjacent>("true"), Expects::AdjacentTag),
            (refusal::<Vec<u8>>("true"), Expects::Other),
        ] {
            assert_eq!(Expects::of(&text), expected, "{text}");
        }
    }
}

/// Whether an error is that of serde's buffer for a 128-bit integer, which it does not hold.
pub(crate) fn is_too_wide_for_buffer(message: &str) -> bool {
    ["u128", "i128"]
        .iter()
        .any(|int| message.contains(&[" as ", int, ", expected any value"].concat()))
}
