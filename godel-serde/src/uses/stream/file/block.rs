//! A block: a marker, a head, and a payload in which the marker never stands.
//!
//! The marker's bytes differ and have their top bit set, and no byte of a head has. So whatever the
//! records hold, each marker in a file starts a block.

use alloc::vec::Vec;

use memchr::memmem;

pub(super) const MARKER: [u8; 8] = [0xC7, 0xEF, 0xA4, 0xE5, 0x8C, 0xF9, 0xB1, 0xD3];

/// In a payload, a zero byte is put after each of these.
const STEM: &[u8] = MARKER.split_at(MARKER.len() - 1).0;

/// The digits, in base 128, of each number of a head. Its own checksum follows.
const DIGITS: [usize; 5] = [1, 5, 5, 8, 5];
const CHECKSUM_DIGITS: usize = 5;

/// The bytes of the marker and the head.
pub(super) const LEN: usize = MARKER.len() + 24 + CHECKSUM_DIGITS;

/// The most bytes that a payload of `len` takes in a file.
pub(super) fn most_stuffed(len: u64) -> u64 {
    len.saturating_add(len / STEM.len() as u64).min((1 << (7 * DIGITS[1])) - 1)
}

pub(super) mod kind {
    pub const SCHEMA: u8 = 0;
    pub const END: u8 = 1;
    pub const PLAIN: u8 = 2;
    pub const PACKED: u8 = 3;
}

/// What a block holds.
#[derive(Clone, Copy)]
pub(super) struct Contents {
    pub kind: u8,
    /// How many records the file has before it, and how many it has.
    pub first: u64,
    pub count: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Head {
    pub contents: Contents,
    /// Of the payload as it is in the file.
    pub len: u64,
    pub checksum: u32,
}

/// The seed is the checksum of the file's schema, so that no block passes in a file of another.
fn head_checksum(seed: u32, head: &[u8]) -> u64 {
    let mut hasher = crc32fast::Hasher::new_with_initial(seed);
    hasher.update(head);
    hasher.finalize().into()
}

fn digits(number: u64, count: usize) -> impl Iterator<Item = u8> {
    (0..count).map(move |digit| (number >> (7 * digit)) as u8 & 0x7F)
}

/// Appends a block, and gives its payload's checksum.
pub(super) fn put(out: &mut Vec<u8>, seed: u32, contents: Contents, payload: &[u8]) -> u32 {
    let start = out.len();
    out.resize(start + LEN, 0);
    let mut copied = 0;
    for end in memmem::find_iter(payload, STEM).map(|stem| stem + STEM.len()) {
        out.extend_from_slice(&payload[copied..end]);
        out.push(0);
        copied = end;
    }
    out.extend_from_slice(&payload[copied..]);
    let (front, stuffed) = out[start..].split_at_mut(LEN);
    let (Contents { kind, first, count }, checksum) = (contents, crc32fast::hash(stuffed));
    let numbers = [kind.into(), stuffed.len() as u64, count, first, checksum.into()];
    let mut head =
        Vec::from_iter(numbers.into_iter().zip(DIGITS).flat_map(|(n, len)| digits(n, len)));
    head.extend(digits(head_checksum(seed, &head), CHECKSUM_DIGITS));
    front.copy_from_slice(&[&MARKER[..], &head].concat());
    checksum
}

impl Head {
    /// `None` if these are no marker and head.
    pub fn take(bytes: &[u8; LEN], seed: u32) -> Option<Self> {
        let head = bytes.strip_prefix(&MARKER).filter(|head| head.is_ascii())?;
        let mut rest = head;
        let mut number = |len: usize| {
            let digits;
            (digits, rest) = rest.split_at(len);
            digits.iter().rev().fold(0, |high, &digit| high << 7 | u64::from(digit))
        };
        let [kind, len, count, first, checksum] = DIGITS.map(&mut number);
        let is_whole =
            number(CHECKSUM_DIGITS) == head_checksum(seed, &head[..head.len() - CHECKSUM_DIGITS]);
        let contents = Contents { kind: kind as u8, first, count };
        is_whole.then_some(Self { contents, len, checksum: checksum.try_into().ok()? })
    }

    /// Replaces `payload` with what these bytes hold. `None` if they are damaged, which shows at the
    /// first marker among them, so that no byte is looked at for more than one block.
    pub fn take_payload(&self, stuffed: &[u8], payload: &mut Vec<u8>) -> Option<()> {
        payload.clear();
        let mut copied = 0;
        for end in memmem::find_iter(stuffed, STEM).map(|stem| stem + STEM.len()) {
            stuffed.get(end).filter(|&&next| next == 0)?;
            payload.extend_from_slice(&stuffed[copied..end]);
            copied = end + 1;
        }
        payload.extend_from_slice(&stuffed[copied..]);
        (crc32fast::hash(stuffed) == self.checksum).then_some(())
    }
}
