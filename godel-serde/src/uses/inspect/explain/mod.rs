//! Where the bits of a message go.

#[cfg(feature = "pack")]
mod packed;
mod table;

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Display};

use godel_format::wire::digits_to_number;
use num_bigint::BigUint;
use serde::{Deserialize, Serialize};

use self::table::Table;
use crate::codes::decode::{Decoder, Opened};
use crate::entry::codec::{Codec, bits_to_number, with_big_number};
use crate::entry::schema::Schema;
use crate::ground::error::{Error, Result};
use crate::ground::scalar::Scalar;
use crate::ground::value::Value;
use crate::shape::{Form, Node, Slot};

/// A value as a tree, with the bits that each part takes. It comes from [`Codec::explain`].
///
/// It prints as a table, folded to 8 levels and 16 parts. Names, summaries and the table are for
/// people, and their wording may change between releases.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    name: String,
    is_element: bool,
    summary: String,
    bits: u64,
    parts: Vec<Explanation>,
}

impl<'de, T: Serialize + Deserialize<'de>> Codec<T> {
    /// Shows which parts of a value take how many bits of its message.
    ///
    /// `Codec::<Value>` explains the messages of [`any`](crate::any).
    ///
    /// ```
    /// let codec = godel_serde::Codec::<(bool, f32, String)>::new()?;
    /// let value = (true, 1.5, "hello".to_owned());
    /// let explanation = codec.explain(&value)?;
    /// assert_eq!(explanation.bits(), codec.encode_bits(&value)?.len() as u64);
    /// assert_eq!(explanation.parts()[1].bits(), 32);
    /// println!("{explanation}");
    /// # Ok::<(), godel_serde::Error>(())
    /// ```
    pub fn explain(&self, value: &T) -> Result<Explanation, Error> {
        let bits = self.encode_bits(value)?;
        with_big_number(&bits_to_number(&bits), |reader| {
            Explanation::read(&mut self.decoder(reader), self.traced().root(), bits.len() as u64)
        })
    }
}

impl Schema {
    /// [`Codec::explain`] for the message that [`encode`](Self::encode) gives.
    pub fn explain(&self, value: &Value) -> Result<Explanation, Error> {
        let number = BigUint::from_bytes_le(&digits_to_number(&self.encode(value)?));
        with_big_number(&number, |reader| {
            let mut decoder = Decoder::of_message(self.shape(), self.bounds, reader);
            Explanation::read(&mut decoder, self.shape().root(), (&number + 1u8).bits() - 1)
        })
    }
}

impl Explanation {
    /// What its parent calls it: a field, a variant, a key or `[index]`. The root has no name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// A scalar, the start of a string, or the kind and length of a compound value.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// The bits that it takes: its [own](Self::own_bits) and those of its parts.
    ///
    /// For the root that is the length of [`Codec::encode_bits`]. A message leaves out the zeros
    /// at its end, so the last parts may take fewer bits than they would elsewhere.
    pub fn bits(&self) -> u64 {
        self.bits
    }

    /// The bits that belong to none of its parts: its tag, its length, and a map's keys.
    pub fn own_bits(&self) -> u64 {
        self.bits - self.parts.iter().map(Self::bits).sum::<u64>()
    }

    /// Its fields, elements, map values or payload. A set has none: its members share their bits.
    pub fn parts(&self) -> &[Self] {
        &self.parts
    }

    /// The table down to `levels` below the root.
    ///
    /// Where a value has more than `parts` parts, those with less than their `1 / parts` of its
    /// bits share one row, and the rows below that add up their fields by name. `usize::MAX` for
    /// both shows everything.
    pub fn folded(&self, levels: usize, parts: usize) -> impl Display + '_ {
        Table { root: self, levels, parts }
    }

    /// `end` is the length of the message.
    fn read<'s>(decoder: &mut Decoder<'_, 's, '_>, slot: &'s Slot, end: u64) -> Result<Self> {
        let (start, mut parts) = (decoder.reader.position(), Vec::new());
        let opened = decoder.walk(slot, &mut |decoder, part| {
            parts.push(Self::read(decoder, part, end)?);
            Ok(())
        })?;
        let summary = match opened {
            Opened::Scalar(Scalar::Unit) if slot.form == Form::Any => "null".into(),
            Opened::Scalar(scalar) => scalar_summary(scalar),
            Opened::Text(slot) => text_summary(decoder.text(slot)),
            Opened::Bytes(slot) => format!("bytes of {}", decoder.bytes(slot).len()),
            Opened::None => "none".into(),
            Opened::Some(_) => {
                parts[0].name = "some".into();
                "option".into()
            }
            Opened::Variant(payload) => {
                parts[0].name = decoder.shape.name_of(payload).map_or("", |name| name).into();
                "enum".into()
            }
            Opened::Items(slot, _) | Opened::Entries(slot) if slot.form == Form::Product => {
                name_fields(&mut parts, decoder.shape.node_of(slot))
            }
            Opened::Items(slot, _) if slot.form == Form::Set => {
                format!("set of {}", core::mem::take(&mut parts).len())
            }
            Opened::Items(..) => name_elements(&mut parts),
            Opened::Entries(_) => name_values(&mut parts),
        };
        // A part in the final code takes all that is left, wherever the reader has gone back to.
        let stop = if slot.is_final() { end } else { decoder.reader.position().min(end) };
        let bits = stop.saturating_sub(start);
        Ok(Self { name: String::new(), is_element: false, summary, bits, parts })
    }

    /// Writes the value on one line, until the line is long.
    fn write_as_key(&self, line: &mut String) {
        if self.parts.is_empty() {
            return line.push_str(&self.summary);
        }
        for (index, part) in self.parts.iter().enumerate() {
            line.push_str(if index == 0 { "(" } else { ", " });
            if line.len() > LONGEST_TEXT {
                line.push('…');
                break;
            }
            if !part.name.starts_with('[') {
                line.extend([&part.name, ": "]);
            }
            part.write_as_key(line);
        }
        line.push(')');
    }
}

impl Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.folded(8, 16).fmt(f)
    }
}

const LONGEST_TEXT: usize = 40;

fn text_summary(text: &str) -> String {
    match text.char_indices().nth(LONGEST_TEXT) {
        Some((cut, _)) => format!("{:?}… of {} bytes", &text[..cut], text.len()),
        None => format!("{text:?}"),
    }
}

fn scalar_summary(scalar: Scalar) -> String {
    match scalar {
        Scalar::Unit => "()".into(),
        Scalar::Bool(value) => value.to_string(),
        Scalar::Int(int, number) if int.signed => int.value(number).to_string(),
        Scalar::Int(_, number) => number.to_string(),
        Scalar::F32(bits) => format!("{:?}", f32::from_bits(bits)),
        Scalar::F64(bits) => format!("{:?}", f64::from_bits(bits)),
        Scalar::Char(value) => format!("{value:?}"),
    }
}

// Each of these names the parts of a compound value, and gives its summary.

fn name_fields(parts: &mut [Explanation], product: &Node) -> String {
    for (index, (part, field)) in parts.iter_mut().zip(&product.parts).enumerate() {
        part.name = field.names.first().map_or_else(|| format!("[{index}]"), ToString::to_string);
    }
    if product.has_names() { "struct".into() } else { format!("tuple of {}", parts.len()) }
}

fn name_elements(parts: &mut [Explanation]) -> String {
    for (index, part) in parts.iter_mut().enumerate() {
        (part.name, part.is_element) = (format!("[{index}]"), true);
    }
    format!("seq of {}", parts.len())
}

/// The keys become names. Most are spelled together or read apart, so their bits stay the map's.
fn name_values(parts: &mut Vec<Explanation>) -> String {
    let mut entries = core::mem::take(parts).into_iter();
    while let (Some(key), Some(mut value)) = (entries.next(), entries.next()) {
        key.write_as_key(&mut value.name);
        parts.push(value);
    }
    format!("map of {}", parts.len())
}
