//! A hash of all that two ends must agree on.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec;
use core::fmt::{self, Write};

use super::{NodeId, ROOT, Shape, partition};
use crate::ground::error::{Error, ErrorKind};

const FORMAT_VERSION: u32 = 1;

/// A hash of the format version, a type's shape and the depth limit: what both ends of a
/// connection or a file must agree on.
///
/// The names of fields and variants count; the names and paths of Rust types do not, nor the
/// platform or the compiler. It guards against mistakes, not against attackers.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Fingerprint([u8; 16]);

impl Fingerprint {
    /// Its bytes, in the order in which it prints.
    pub const fn to_bytes(self) -> [u8; 16] {
        self.0
    }

    /// The fingerprint with these bytes.
    pub const fn from_bytes(bytes: [u8; 16]) -> Self {
        Self(bytes)
    }

    pub(crate) fn of(bytes: &[u8]) -> Self {
        Self(fnv1a_128(bytes).to_be_bytes())
    }

    /// Compares this end's fingerprint with the one that the other end sent. The error shows both.
    pub fn check(self, received: Self) -> Result<(), Error> {
        if self == received {
            return Ok(());
        }
        Err(Error::new(
            ErrorKind::WrongFingerprint,
            format_args!(
                "expected fingerprint {self} but received {received}; give both ends the same \
                 type (compare `Codec::shape`), depth limit and format version"
            ),
        ))
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", u128::from_be_bytes(self.0))
    }
}

impl fmt::Debug for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Fingerprint({self})")
    }
}

fn fnv1a_128(bytes: impl AsRef<[u8]>) -> u128 {
    bytes.as_ref().iter().fold(0x6C62_272E_07BB_0142_62B8_2175_6295_C58D, |hash, &byte| {
        (hash ^ u128::from(byte)).wrapping_mul(0x0100_0000_0000_0000_0000_013B)
    })
}

impl Shape {
    pub fn fingerprint(&self, depth_limit: u32) -> Fingerprint {
        let text = format!("godel {FORMAT_VERSION} depth {depth_limit}\n{}", self.canonical_text());
        Fingerprint::of(text.as_bytes())
    }

    /// A node without its children.
    fn heading(&self, id: NodeId) -> String {
        let node = &self.graph[id];
        let mut heading =
            format!("{}{}", node.form(), if self.facts[id].recursive { "*" } else { "" });
        for name in
            node.parts.iter().take(node.children().len()).filter_map(|part| part.names.first())
        {
            _ = write!(heading, " {}:{name}", name.len());
        }
        heading
    }

    /// A line for each node, breadth first. Nodes that no walk can tell apart are one, so it makes
    /// no difference which of them are the same Rust type.
    fn canonical_text(&self) -> String {
        let class = partition::classes(&self.graph, |id| self.heading(id));
        let mut order = vec![self.graph.at(ROOT)];
        let mut lines = BTreeMap::from([(class[order[0]], 0)]);
        let (mut text, mut next) = (String::new(), 0);
        while let Some(&id) = order.get(next) {
            text += &self.heading(id);
            for child in self.graph[id].children() {
                let line = *lines.entry(class[child]).or_insert_with(|| {
                    order.push(child);
                    order.len() - 1
                });
                _ = write!(text, " #{line}");
            }
            text.push('\n');
            next += 1;
        }
        text
    }
}

#[cfg(test)]
mod tests {
    use super::fnv1a_128;

    #[test]
    fn the_hash_is_fnv1a() {
        assert_eq!(fnv1a_128("a"), 0xD228_CB69_6F1A_8CAF_7891_2B70_4E4A_8964);
        assert_eq!(fnv1a_128("foobar"), 0x343E_1662_793C_64BF_6F0D_3597_BA44_6F18);
    }
}
