//! From a value to its text.

use std::io::{self, Write};

use godel_serde::Value;

use super::numbers::{is_wide, write_float};
use crate::messages::spelling::to_hex;

/// Writes a value on one line, or if `pretty` with a line for each part.
pub fn write(out: &mut impl Write, value: &Value, pretty: bool) -> io::Result<()> {
    Writer { out, pretty, level: 0 }.value(value)
}

struct Writer<'a, W> {
    out: &'a mut W,
    pretty: bool,
    level: usize,
}

impl<W: Write> Writer<'_, W> {
    fn value(&mut self, value: &Value) -> io::Result<()> {
        let out = &mut *self.out;
        match value {
            Value::Unit => write!(out, "null"),
            Value::None => write!(out, "none"),
            Value::Bool(value) => write!(out, "{value}"),
            Value::Integer(value) => write!(out, "{value}"),
            Value::U128(n) if i128::try_from(*n).map_or(true, is_wide) => write!(out, "{n}"),
            Value::U128(n) => write!(out, "u128({n})"),
            Value::I128(n) if *n < 0 && is_wide(*n) => write!(out, "{n}"),
            Value::I128(n) => write!(out, "i128({n})"),
            Value::F32(value) => write!(out, "f32({})", write_float(*value)),
            Value::F64(value) => match write_float(*value) {
                bits if bits.starts_with("0x") => write!(out, "f64({bits})"),
                number => write!(out, "{number}"),
            },
            Value::String(text) => self.string(text),
            Value::Bytes(bytes) => write!(out, "bytes({})", to_hex(bytes)),
            Value::Some(inner) => {
                write!(out, "some(")?;
                self.value(inner)?;
                write!(self.out, ")")
            }
            Value::Seq(items) => self.list(*b"[]", items.iter(), Self::value),
            Value::Map(entries) => self.list(*b"{}", entries.iter(), |this, (key, value)| {
                this.value(key)?;
                this.out.write_all(if this.pretty { b": " } else { b":" })?;
                this.value(value)
            }),
        }
    }

    fn list<T>(
        &mut self,
        [opener, closer]: [u8; 2],
        parts: impl ExactSizeIterator<Item = T>,
        write_part: impl Fn(&mut Self, T) -> io::Result<()>,
    ) -> io::Result<()> {
        if parts.len() == 0 {
            return self.out.write_all(&[opener, closer]);
        }
        self.level += 1;
        for (index, part) in parts.enumerate() {
            self.out.write_all(&[if index == 0 { opener } else { b',' }])?;
            self.new_line()?;
            write_part(self, part)?;
        }
        self.level -= 1;
        self.new_line()?;
        self.out.write_all(&[closer])
    }

    fn new_line(&mut self) -> io::Result<()> {
        if self.pretty { write!(self.out, "\n{:1$}", "", 2 * self.level) } else { Ok(()) }
    }

    /// Escapes more than JSON must, so that no message can drive a terminal or break a line.
    fn string(&mut self, mut text: &str) -> io::Result<()> {
        let needs_escape = |c: char| c.is_control() || "\"\\\u{2028}\u{2029}".contains(c);
        self.out.write_all(b"\"")?;
        while let Some((at, c)) = text.char_indices().find(|&(_, c)| needs_escape(c)) {
            self.out.write_all(&text.as_bytes()[..at])?;
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(self.out, "{}", c.escape_default()),
                _ => write!(self.out, "\\u{:04x}", u32::from(c)),
            }?;
            text = &text[at + c.len_utf8()..];
        }
        write!(self.out, "{text}\"")
    }
}
