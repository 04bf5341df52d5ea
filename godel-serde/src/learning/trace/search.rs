//! Finding a `Value` that a type accepts, by following its complaints: a missing field is added,
//! and an unknown variant gives way to a listed one.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::samples::TEXTS;
use crate::ground::error::Clue;
use crate::ground::value::Value;

type Outcome = Result<(), Option<Clue>>;
type Test<'a> = &'a mut dyn FnMut(&Value) -> Outcome;

/// The most values that are offered in looking for one.
const MOST_OFFERS: u32 = 2048;
const DEEPEST: u32 = 6;
const LONGEST_TUPLE: usize = 4;

/// One accepted value, or with `each_variant` one for each variant of the outermost enum.
pub(super) fn accepted_values(test: Test<'_>, each_variant: bool) -> Vec<Value> {
    let (mut found, mut variant) = (Vec::new(), 0);
    loop {
        let mut offers = 0;
        let mut limited = |value: &Value| {
            offers += 1;
            if offers <= MOST_OFFERS { test(value) } else { Err(None) }
        };
        let mut search = Search { outermost: Some(variant), variants: 0 };
        found.extend(search.find(&mut limited, 0));
        variant += 1;
        if variant >= search.variants || !(each_variant || found.is_empty()) {
            return found;
        }
    }
}

struct Search {
    /// The variant to take of the first enum that is met.
    outermost: Option<usize>,
    variants: usize,
}

impl Search {
    fn find(&mut self, test: Test<'_>, depth: u32) -> Option<Value> {
        match test(&"".into()) {
            Ok(()) => return Some("".into()),
            Err(Some(Clue::Variants(names))) => return self.variant(test, names, depth),
            Err(_) => {}
        }
        let scalars = [Value::Unit, 0.into(), 1.into(), false.into(), Value::Seq(Vec::new())];
        let texts = TEXTS[1..].iter().map(|&text| text.into());
        let tuples = (1..=LONGEST_TUPLE).map(|len| Value::Seq(vec![0.into(); len]));
        let accepted = scalars.into_iter().chain(texts).find(|value| test(value).is_ok());
        // A struct would take a tuple too, but only as far as its fields are numbers.
        (accepted.or_else(|| self.fields(test, depth)))
            .or_else(|| tuples.into_iter().find(|value| test(value).is_ok()))
    }

    fn variant(&mut self, test: Test<'_>, mut names: &[&str], depth: u32) -> Option<Value> {
        if let Some(index) = self.outermost.take() {
            (self.variants, names) = (names.len(), names.get(index..=index)?);
        }
        names.iter().find_map(|&name| {
            if test(&name.into()).is_ok() {
                return Some(name.into());
            }
            let wrap = |content: &Value| Value::Map([(name.into(), content.clone())].into());
            let mut test_content = |content: &Value| test(&wrap(content));
            (depth < DEEPEST).then(|| self.find(&mut test_content, depth + 1))?.as_ref().map(wrap)
        })
    }

    fn fields(&mut self, test: Test<'_>, depth: u32) -> Option<Value> {
        let mut fields = BTreeMap::new();
        let with = |fields: &BTreeMap<Value, Value>, name: &str, value: &Value| {
            let mut fields = fields.clone();
            fields.insert(name.into(), value.clone());
            fields
        };
        loop {
            let name = match test(&Value::Map(fields.clone())) {
                Ok(()) => return Some(Value::Map(fields)),
                Err(Some(Clue::MissingField(name))) if depth < DEEPEST => name,
                Err(_) => return None,
            };
            // A field's value will do once the complaint is of another of this struct's fields,
            // which shows in that supplying that field ends the complaint.
            let mut test_field = |value: &Value| {
                let fields = with(&fields, name, value);
                match test(&Value::Map(fields.clone())) {
                    Err(clue @ Some(Clue::MissingField(next)))
                        if !fields.contains_key(&next.into()) =>
                    {
                        let supplied = test(&Value::Map(with(&fields, next, &Value::Unit)));
                        if supplied == Err(clue) { supplied } else { Ok(()) }
                    }
                    outcome => outcome,
                }
            };
            let value = self.find(&mut test_field, depth + 1)?;
            if fields.insert(name.into(), value).is_some() {
                return None;
            }
        }
    }
}
