//! A list of numbers whose length is known, in a code that is fitted to them.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use godel_format::wire::{BitReader, BitWriter};

const WIDTH_BITS: u32 = 6;

/// A table is tried on numbers below this.
const TABLED: usize = 1 << 10;

/// The stepped code of the numbers from `least` to `least + span`.
#[derive(Clone, Copy)]
struct Code {
    least: u64,
    span: u64,
    width: u32,
}

impl Code {
    /// The best code for numbers that come with their counts, and about how many bits it takes.
    fn fit(counted: impl Iterator<Item = (u64, u64)> + Clone) -> (Self, u64) {
        let least = counted.clone().map(|it| it.0).min().unwrap_or(0);
        let span = counted.clone().map(|it| it.0).max().unwrap_or(0) - least;
        let even = (span + 1).ilog2() + 1;
        let bits = |width: u32| {
            let word = |number: u64| match width == even {
                true => (2 * span + 1).ilog2(),
                false => width + 1 + 2 * (((number - least) >> width) + 1).ilog2(),
            };
            counted.clone().map(|(number, count)| count * u64::from(word(number))).sum::<u64>()
        };
        let fits = (0..=even).map(|width| (Self { least, span, width }, bits(width)));
        fits.min_by_key(|fit| fit.1).expect("there is a width")
    }

    fn put(self, writer: &mut BitWriter, numbers: impl Iterator<Item = u64>) {
        writer.put_narrow_integer(self.least, u64::MAX);
        writer.put_narrow_integer(self.span, u64::MAX);
        writer.put(self.width.into(), WIDTH_BITS);
        numbers.for_each(|it| writer.put_stepped(it - self.least, self.span, self.width, 1));
    }

    fn take(reader: &mut BitReader<'_>, count: usize, most: u64) -> Option<Vec<u64>> {
        let [least, span] = [(); 2].map(|()| reader.take_narrow_integer(u64::MAX));
        let width = reader.take(WIDTH_BITS) as u32;
        let number = |_| least + reader.take_stepped(span, width, 1);
        (least.checked_add(span)? <= most).then(|| (0..count).map(number).collect())
    }
}

/// Writes the numbers as they are, or a table of the commonest first and their places in it.
pub(super) fn put_numbers(writer: &mut BitWriter, numbers: &[u64]) {
    if numbers.iter().any(|&number| number >= TABLED as u64) {
        writer.put_narrow_integer(0, u64::MAX);
        return Code::fit(numbers.iter().map(|&it| (it, 1))).0.put(writer, numbers.iter().copied());
    }
    let mut counts = vec![0; numbers.iter().max().map_or(0, |&most| most as usize + 1)];
    numbers.iter().for_each(|&number| counts[number as usize] += 1);
    let mut table: Vec<(u64, u64)> =
        (0..).zip(counts.iter().copied()).filter(|it| it.1 > 0).collect();
    table.sort_by_key(|it| Reverse(it.1));
    let (direct, direct_bits) = Code::fit(table.iter().copied());
    let (listed, listed_bits) = Code::fit(table.iter().map(|it| (it.0, 1)));
    let (placed, placed_bits) = Code::fit((0..).zip(table.iter().map(|it| it.1)));
    if direct_bits <= listed_bits + placed_bits + 32 {
        writer.put_narrow_integer(0, u64::MAX);
        return direct.put(writer, numbers.iter().copied());
    }
    writer.put_narrow_integer(table.len() as u64, u64::MAX);
    listed.put(writer, table.iter().map(|it| it.0));
    let mut places = counts;
    table.iter().zip(0..).for_each(|(it, place)| places[it.0 as usize] = place);
    placed.put(writer, numbers.iter().map(|&number| places[number as usize]));
}

/// `None` unless there are `count` numbers of at most `most`.
pub(super) fn take_numbers(
    reader: &mut BitReader<'_>,
    count: usize,
    most: u64,
) -> Option<Vec<u64>> {
    let entries = reader.take_narrow_integer(u64::MAX);
    if entries == 0 {
        return Code::take(reader, count, most);
    }
    let table = Code::take(reader, usize::try_from(entries).ok().filter(|&it| it <= count)?, most)?;
    let places = Code::take(reader, count, entries - 1)?;
    Some(places.into_iter().map(|place| table[place as usize]).collect())
}
