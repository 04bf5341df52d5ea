//! Writing a `Value` as the shape would have it.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::fmt::Display;

use godel_format::wire::zigzag;
use serde::de::Unexpected;

use crate::codes::encode::{Encoder, Writable};
use crate::ground::error::{Error, Result, Segment};
use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::{Form, Int, Node, Place, Slot};

pub(super) struct Loose<'a>(pub &'a Value);

impl Writable for Loose<'_> {
    fn write<'s>(&self, encoder: &mut Encoder<'s>, slot: &'s Slot) -> Result<()> {
        match (slot.form, self.0) {
            (Form::Any, value) => Writable::write(&value, encoder, slot),
            (Form::Option, Value::None | Value::Unit) => encoder.none(slot),
            (Form::Option, Value::Some(inner)) => encoder.some(slot, &Loose(inner)),
            (Form::Option, _) => encoder.some(slot, self),
            (Form::Text, Value::String(text)) => encoder.text(slot, text),
            (Form::Bytes, Value::Bytes(bytes)) => encoder.bytes(slot, bytes),
            (Form::Enum, Value::String(name)) => variant(encoder, slot, name, &Value::Unit),
            (Form::Enum, Value::Map(entries)) => match entries.first_key_value() {
                Some((Value::String(name), content)) if entries.len() == 1 => {
                    variant(encoder, slot, name, content)
                }
                _ => Err(misfit("an enum", self.0)),
            },
            (Form::Product, value) => product(encoder, slot, value),
            (Form::Seq | Form::Set | Form::Bytes, Value::Seq(items)) => {
                elements(encoder, slot, items)
            }
            (Form::Map | Form::Pairs, value) => entries(encoder, slot, value),
            (_, value) => leaf(encoder, slot, value),
        }
    }
}

#[cold]
fn misfit(shape: impl Display, value: &Value) -> Error {
    let found = match (scalar_of(value), value) {
        (Some(scalar), _) => scalar.narrowed().unexpected(),
        (_, Value::String(text)) => Unexpected::Str(text),
        (_, Value::Bytes(_)) => Unexpected::Other("a byte string"),
        (_, Value::Seq(_)) => Unexpected::Other("a sequence"),
        (_, Value::Map(_)) => Unexpected::Other("a map"),
        _ => Unexpected::Option,
    };
    Error::mismatch(format_args!("the schema has {shape} here, and the value is {found}"))
}

fn scalar_of(value: &Value) -> Option<Scalar> {
    Some(match *value {
        Value::Unit | Value::None => Scalar::Unit,
        Value::Bool(value) => Scalar::Bool(value),
        Value::Integer(value) => Scalar::Int(Int::new(128, true), zigzag(value.into())),
        Value::I128(value) => Scalar::Int(Int::new(128, true), zigzag(value)),
        Value::U128(value) => Scalar::Int(Int::new(128, false), value),
        Value::F32(value) => Scalar::F32(value.to_bits()),
        Value::F64(value) => Scalar::F64(value.to_bits()),
        _ => return None,
    })
}

#[inline(never)]
fn leaf<'s>(encoder: &mut Encoder<'s>, slot: &'s Slot, value: &Value) -> Result<()> {
    let is_key = slot.part == 0 && encoder.shape.graph[slot.parent as usize].is_map();
    let given = match (slot.form, value) {
        (Form::Char, Value::String(text)) => text.parse().map(Scalar::Char).ok(),
        (_, Value::String(text)) if is_key => Scalar::of_key(text),
        // A decimal such as 0.1 comes as the nearest `f64`, and means the nearest `f32`.
        (Form::F32, &Value::F64(wide)) if (wide as f32).is_finite() => {
            Some(Scalar::F32((wide as f32).to_bits()))
        }
        _ => scalar_of(value),
    };
    match given.and_then(|scalar| scalar.converted(slot.form)) {
        Some(scalar) => encoder.scalar(slot, scalar),
        None => Err(misfit(format_args!("`{}`", slot.form), value)),
    }
}

#[inline(never)]
fn variant<'s>(
    encoder: &mut Encoder<'s>,
    slot: &'s Slot,
    name: &str,
    content: &Value,
) -> Result<()> {
    let part =
        encoder.shape.node_of(slot).position(name).ok_or_else(|| unknown("variant", name))?;
    let written = encoder.choose(slot, part).and_then(|(payload, exit)| {
        encoder.part(payload, &Loose(content)).and_then(|()| encoder.exit(exit))
    });
    written.map_err(|error| error.inside(Segment::Key(name.into())))
}

#[cold]
fn unknown(kind: &str, name: &str) -> Error {
    Error::mismatch(format_args!("the schema has no {kind} `{}` here", name.escape_debug()))
}

#[inline(never)]
fn product<'s>(encoder: &mut Encoder<'s>, slot: &'s Slot, value: &Value) -> Result<()> {
    let (shape, node) = (encoder.shape, encoder.shape.node_of(slot));
    let given = match value {
        Value::Map(entries) if node.is_struct() => by_names(node, entries)?,
        Value::Seq(items) if items.len() == slot.arity() => items.iter().map(Some).collect(),
        _ if node.is_struct() => return Err(misfit("a struct", value)),
        _ => return Err(misfit(format!("a tuple of {}", slot.arity()), value)),
    };
    let fields = slot.fields(encoder.slots);
    for (part, given) in given.into_iter().enumerate() {
        let place = Place { node: slot.node as usize, part };
        let value = match given {
            None if fields[part].form == Form::Option => Ok(&Value::None),
            None if part == 1 && shape.graph.is_adjacently_tagged(place.node) => Ok(&Value::Unit),
            _ => given.ok_or_else(|| Error::mismatch("the field is missing, and is no option")),
        };
        let written = value.and_then(|value| {
            encoder.next_field(&fields[part..]).and_then(|field| encoder.part(field, &Loose(value)))
        });
        written.map_err(|error| error.inside(shape.graph.segment(place)))?;
    }
    Ok(())
}

/// The value of each field.
#[inline(never)]
fn by_names<'v>(
    node: &Node,
    entries: &'v BTreeMap<Value, Value>,
) -> Result<Vec<Option<&'v Value>>> {
    let mut given = vec![None; node.parts.len()];
    for (key, value) in entries {
        let Value::String(name) = key else { return Err(misfit("a field's name", key)) };
        let part = node.position(name).ok_or_else(|| unknown("field", name))?;
        if given[part].replace(value).is_some() {
            let own = Segment::Name(node.parts[part].names[0].clone());
            return Err(
                Error::mismatch("the field is given twice, by two of its names").inside(own)
            );
        }
    }
    Ok(given)
}

#[inline(never)]
fn elements<'s>(encoder: &mut Encoder<'s>, slot: &'s Slot, items: &[Value]) -> Result<()> {
    let mut sequence = encoder.open_sequence(slot, Some(items.len()), "")?;
    items.iter().try_for_each(|item| encoder.other_element(&mut sequence, &Loose(item)))?;
    encoder.close_sequence(&mut sequence)
}

#[inline(never)]
fn entries<'s>(encoder: &mut Encoder<'s>, slot: &'s Slot, value: &Value) -> Result<()> {
    fn pair(item: &Value) -> Option<(&Value, &Value)> {
        match item {
            Value::Seq(pair) if pair.len() == 2 => Some((&pair[0], &pair[1])),
            _ => None,
        }
    }
    let entries: Option<Vec<_>> = match value {
        Value::Map(entries) => Some(entries.iter().collect()),
        Value::Seq(items) => items.iter().map(pair).collect(),
        _ => None,
    };
    let entries = entries.ok_or_else(|| misfit("a map", value))?;
    let frames = encoder.open_entries(slot, Some(entries.len()), "")?;
    for (index, (key, value)) in entries.into_iter().enumerate() {
        encoder.key(&Loose(key)).map_err(|error| match key {
            Value::String(text) => error.inside(Segment::Key(String::clone(text))),
            _ => error.inside(Segment::Index(index as i128)),
        })?;
        encoder.value(&Loose(value), frames)?;
    }
    encoder.close_frame()
}
