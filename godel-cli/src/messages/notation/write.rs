//! From a value to its text.

use std::io::{self, Write};

use godel_serde::Value;

use super::numbers::{is_wide, write_float};
use crate::messages::spelling::to_hex;
use crate::syntax::Writer;

/// Writes a value on one line, or if `pretty` with a line for each part.
pub fn write(out: &mut impl Write, value: &Value, pretty: bool) -> io::Result<()> {
    write_value(&mut Writer::new(out, pretty), value)
}

fn write_value(out: &mut Writer<impl Write>, value: &Value) -> io::Result<()> {
    match value {
        Value::Unit => out.word("null"),
        Value::None => out.word("none"),
        Value::Bool(value) => out.word(value),
        Value::Integer(value) => out.word(value),
        Value::U128(n) if i128::try_from(*n).map_or(true, is_wide) => out.word(n),
        Value::U128(n) => out.word(format_args!("u128({n})")),
        Value::I128(n) if *n < 0 && is_wide(*n) => out.word(n),
        Value::I128(n) => out.word(format_args!("i128({n})")),
        Value::F32(value) => out.word(format_args!("f32({})", write_float(*value))),
        Value::F64(value) => match write_float(*value) {
            bits if bits.starts_with("0x") => out.word(format_args!("f64({bits})")),
            number => out.word(number),
        },
        Value::String(text) => out.string(text),
        Value::Bytes(bytes) => out.word(format_args!("bytes({})", to_hex(bytes))),
        Value::Some(inner) => {
            out.open_call("some")?;
            write_value(out, inner)?;
            out.close()
        }
        Value::Seq(items) => {
            out.open_array()?;
            items.iter().try_for_each(|item| write_value(out, item))?;
            out.close()
        }
        Value::Map(entries) => {
            out.open_object()?;
            for (key, value) in entries {
                write_value(out, key)?;
                write_value(out, value)?;
            }
            out.close()
        }
    }
}
