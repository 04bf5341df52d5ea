//! What makes packing a bijection.
//!
//! Most byte strings that are short enough to matter are the *spelling* of a value. The others are
//! *stray*, and each goes to the format 1 message that is itself with a *mark* at the end. The few
//! values with marked messages are never spelled. Where such a message less its mark is a spelling,
//! and so taken, it moves one *escape* along, and so do those behind it: Hilbert's hotel.

use alloc::vec::Vec;

/// No spelling starts with this.
const ESCAPE: &[u8] = &[0xFF, 0xFF];

const MARK: [u8; 4] = [0x3B, 0xC1, 0x9E, 0xF7];

/// A short message gets a short mark, so that it stands for a small value.
fn mark_for(len: usize) -> &'static [u8] {
    &MARK[..MARK.len().min(1 + len / 4)]
}

/// The marked message that holds `content`.
pub fn mark(content: &[u8]) -> Vec<u8> {
    [content, mark_for(content.len())].concat()
}

/// The content of a format 1 message, if it is marked.
pub fn unmark(message: &[u8]) -> Option<&[u8]> {
    (1..=MARK.len()).find_map(|len| {
        let (content, end) = message.split_at(message.len().checked_sub(len)?);
        (end == mark_for(content.len())).then_some(content)
    })
}

/// `content` after one more escape.
pub fn escape(content: &[u8]) -> Vec<u8> {
    [ESCAPE, content].concat()
}

/// What follows the first escape, if there is one, and what follows them all.
pub fn unescape(bytes: &[u8]) -> (Option<&[u8]>, &[u8]) {
    let escapes = bytes.chunks(ESCAPE.len()).take_while(|&pair| pair == ESCAPE).count();
    (bytes.strip_prefix(ESCAPE), &bytes[escapes * ESCAPE.len()..])
}
