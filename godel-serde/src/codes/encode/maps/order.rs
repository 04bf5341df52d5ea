//! For a writer whose keys must come in the order of the wire.

use super::sort::compare;
use super::{Encoder, Frame};

impl Encoder<'_> {
    /// Takes back the innermost map's latest key unless it comes after the one before, and returns
    /// whether it stays.
    pub fn keep_key_if_it_rises(&mut self) -> bool {
        let maps = self.maps();
        let Some(Frame::Sorted(map)) = maps.frames.last_mut() else { return true };
        let [.., before, latest] = maps.entries[map.first_entry..] else { return true };
        let rises = compare(&maps.keys, map.code, &before, &latest).is_lt();
        if !rises {
            map.in_entry = false;
            maps.entries.pop();
            maps.keys.truncate(latest.key);
        }
        rises
    }
}
