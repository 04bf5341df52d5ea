//! Finite keys as the words of their delimited code, sorted from the first bit on.
//!
//! A greater word agrees with the one before up to a zero bit and has a one there. Since the code
//! is complete, any bits may follow. So no key needs a rank, however many keys are possible.

use core::mem;

use godel_format::wire::{BitReader, BitWriter};

use super::{Key, LatestKey};
use crate::ground::error::Result;

/// The code for which zero bit is raised.
const PLACE: (u32, u32) = (3, 3);

fn bit(word: Key<'_>, at: u64) -> bool {
    word.bytes[(at / 8) as usize] >> (at % 8) & 1 == 1
}

/// The length without the one bit that marks the end.
fn len(word: Key<'_>) -> u64 {
    let (last, rest) = word.bytes.split_last().expect("a word has its end mark");
    8 * rest.len() as u64 + u64::from(last.ilog2())
}

fn zeros(word: Key<'_>) -> impl Iterator<Item = u64> {
    (0..len(word)).filter(move |&at| !bit(word, at))
}

fn count_zeros(word: Key<'_>) -> u64 {
    len(word) + 1 - word.bytes.iter().map(|byte| u64::from(byte.count_ones())).sum::<u64>()
}

/// Whether no word is greater.
pub(crate) fn is_last_word(word: Key<'_>) -> bool {
    count_zeros(word) == 0
}

pub(crate) fn put_word(writer: &mut BitWriter, previous: Option<Key<'_>>, word: Key<'_>) {
    let mut implied = 0;
    if let Some(previous) = previous {
        let (place, raised) = (zeros(previous).enumerate())
            .find(|&(_, at)| bit(word, at))
            .expect("a greater word raises a zero");
        writer.put_stepped(place as u64, count_zeros(previous) - 1, PLACE.0, PLACE.1);
        implied = raised + 1;
    }
    writer.put_range(word.bytes, implied..len(word));
}

/// Replaces `latest` by the next word. `measure` says how long the word is that starts a stream.
pub(crate) fn take_word(
    reader: &mut BitReader<'_>,
    latest: &mut LatestKey,
    mut measure: impl FnMut(BitReader<'_>) -> Result<u64>,
) -> Result<()> {
    let mut implied = 0;
    if latest.is_set() {
        let last = count_zeros(latest.get()) - 1;
        let place = reader.take_stepped(last, PLACE.0, PLACE.1) as usize;
        let raised = zeros(latest.get()).nth(place).expect("the place is below the count");
        latest.bytes[(raised / 8) as usize] |= 1 << (raised % 8);
        implied = raised + 1;
    }
    let mut word = BitWriter::new(mem::take(&mut latest.bytes));
    word.truncate(implied);
    // Where the word ends shows only on reading it, so look ever further ahead.
    let start = reader.position();
    let mut ahead = 56;
    let len = loop {
        word.put_range(reader.as_bytes(), start..start + ahead);
        let len = measure(word.reader(0))?;
        if len <= implied + ahead {
            break len;
        }
        word.truncate(implied);
        ahead = (4 * ahead).max(len - implied);
    };
    reader.seek(start + len - implied);
    word.truncate(len);
    word.put_bit(true);
    *latest = LatestKey { is_text: Some(false), bytes: word.into_bytes() };
    Ok(())
}
