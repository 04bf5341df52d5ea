//! Each code is checked both ways: a value comes back from its word, and any stream starts with
//! the word of the value read from it. Together these say that the code is complete.

use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use core::fmt::Debug;

use num_bigint::BigUint;

use super::*;

struct Rng(u64);

impl Rng {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ z >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        z ^ z >> 31
    }

    /// Up to `most` bytes, as often rich in ones or in zeros as even.
    fn bytes(&mut self, most: u64) -> Vec<u8> {
        let (len, bias) = (self.next() % (most + 1), self.next() % 3);
        let mut byte = || match (bias, self.next(), self.next()) {
            (0, a, _) => a,
            (1, a, b) => a | b | b >> 8,
            (_, a, b) => a & b & b >> 8,
        };
        (0..len).map(|_| byte() as u8).collect()
    }
}

fn streams() -> impl Iterator<Item = Vec<u8>> {
    let mut rng = Rng(1);
    let short = (0..=u16::MAX).step_by(7).map(|n| n.to_le_bytes().to_vec());
    let runs = (0..=u8::MAX).map(|byte| vec![byte; 40]);
    short.chain(runs).chain((0..1500).map(move |i| rng.bytes(if i % 10 == 0 { 2000 } else { 40 })))
}

fn padded(stream: &[u8]) -> Vec<u8> {
    [stream, &[0; PADDING]].concat()
}

struct Code<'a, T> {
    put: &'a dyn Fn(&mut BitWriter, &T),
    take: &'a dyn Fn(&mut BitReader<'_>) -> T,
}

impl<T: PartialEq + Debug> Code<'_, T> {
    /// Returns the width of the value's word.
    fn round_trip(&self, value: &T) -> u64 {
        let mut writer = BitWriter::default();
        writer.put(0b101, 3);
        (self.put)(&mut writer, value);
        let end = writer.position();
        writer.put(0xFFFF, 16);
        let mut reader = writer.reader(3);
        assert_eq!(&(self.take)(&mut reader), value);
        assert_eq!(reader.position(), end, "{value:?}");
        end - 3
    }

    fn is_complete(&self) {
        for stream in streams() {
            let mut number = padded(&stream);
            let mut reader = BitReader::new(&mut number);
            let value = (self.take)(&mut reader);
            let mut writer = BitWriter::default();
            (self.put)(&mut writer, &value);
            assert_eq!(writer.position(), reader.position(), "{stream:?}");
            let word = BigUint::from_bytes_le(&stream) % (BigUint::from(1u8) << reader.position());
            assert_eq!(BigUint::from_bytes_le(writer.as_bytes()), word, "{value:?}");
        }
    }

    /// Kraft's sum over all values is exactly 1.
    fn fills_the_code_space(&self, values: impl Iterator<Item = T>) {
        let total: u128 = values.map(|value| 1 << (100 - self.round_trip(&value))).sum();
        assert_eq!(total, 1 << 100);
    }

    fn is_final(&self, values: &[T]) {
        for stream in streams() {
            let value = (self.take)(&mut BitReader::new(&mut padded(&stream)));
            let mut writer = BitWriter::default();
            (self.put)(&mut writer, &value);
            assert_eq!(BigUint::from_bytes_le(writer.as_bytes()), BigUint::from_bytes_le(&stream));
        }
        for value in values {
            let mut writer = BitWriter::default();
            (self.put)(&mut writer, value);
            assert_eq!(&(self.take)(&mut writer.reader(0)), value);
        }
    }
}

fn collected(take: impl FnOnce(&mut Vec<u8>), start: &[u8]) -> Vec<u8> {
    let mut out = start.to_vec();
    take(&mut out);
    out
}

fn text(take: impl FnOnce(&mut Vec<u8>), start: &str) -> String {
    String::from_utf8(collected(take, start.as_bytes())).unwrap()
}

const LENGTHS: [usize; 24] = [
    0, 1, 2, 3, 4, 5, 7, 8, 9, 19, 20, 23, 24, 55, 56, 57, 83, 84, 339, 340, 396, 679, 680, 20_000,
];

fn texts() -> Vec<String> {
    let wide =
        ["\u{80}", "\u{7FF}\u{800}", "\u{D7FF} \u{E000}", "\u{FFFF}, \u{10000}", "\u{10FFFF}"];
    let runs = || LENGTHS.iter().flat_map(|&len| ["a", "\0"].map(|ascii| ascii.repeat(len)));
    let mixed = runs().flat_map(|run| {
        wide.map(|w| [format!("{run}{w}"), format!("{w}{run}"), format!("{w}{run}{w}")]).concat()
    });
    let prose =
        ["да, и нет ", "ж語 ж🦀жжжжж é "].into_iter().flat_map(|s| (1..40).map(|n| s.repeat(n)));
    runs().chain(mixed).chain(prose).collect()
}

fn byte_strings() -> Vec<Vec<u8>> {
    let mut rng = Rng(2);
    let filled = LENGTHS.iter().flat_map(|&len| [0, 1, 255].map(|byte| vec![byte; len]));
    filled.chain((0..300).map(|_| rng.bytes(900))).collect()
}

#[test]
fn small_integer_codes_fill_the_code_space() {
    for max in (0..400).chain([16_511, 16_512, 65_534, 65_535]) {
        Code { put: &|w, &x| w.put_truncated(x, max), take: &|r| r.take_truncated(max) }
            .fills_the_code_space(0..=max);
        Code { put: &|w, &x| w.put_integer(x, max), take: &|r| r.take_integer(max) }
            .fills_the_code_space(0..=max);
        Code {
            put: &|w, &x| w.put_stepped(x as u64, max as u64, 0, 3),
            take: &|r| r.take_stepped(max as u64, 0, 3).into(),
        }
        .fills_the_code_space(0..=max);
    }
}

#[test]
fn wide_integers_hold_at_every_class_edge_and_never_lose_to_a_varint() {
    for max in [32, 64, 128].into_iter().flat_map(|bits| [0, 1].map(|n| (!0 >> (128 - bits)) - n)) {
        // Written without the loop and read with it, so the two forms must agree.
        let code = Code {
            put: &|w, &x| w.put_integer(x, max),
            take: &|r| r.take_widely_stepped(max, 7, 7),
        };
        let quick = Code { put: code.put, take: &|r| r.take_integer(max) };
        code.is_complete();
        quick.is_complete();
        let firsts = (0..19).map(|class| (1..=class).map(|k| 1u128 << (7 * k)).sum::<u128>());
        let edges = firsts.chain((0..128).map(|bit| 1 << bit)).chain([max]);
        for x in edges.flat_map(|x| [x.saturating_sub(1), x, x.saturating_add(1)]) {
            if x <= max {
                let varint = 8 * u64::from((128 - x.leading_zeros()).div_ceil(7).max(1));
                assert!(code.round_trip(&x).max(quick.round_trip(&x)) <= varint, "{x}");
            }
        }
    }
}

#[test]
fn scalars_fill_the_code_space_within_their_utf8_size() {
    let code = Code { put: &|w, &c| w.put_char(c), take: &|r| r.take_char() };
    code.fills_the_code_space('\0'..=char::MAX);
    for scalar in ['\x7F', '\u{80}', '\u{800}', '\u{10000}', char::MAX] {
        assert!(code.round_trip(&scalar) <= 8 * scalar.len_utf8() as u64);
    }
}

#[test]
fn bounded_sets_of_integers_are_complete() {
    for max in [0, 3, 9, 255, 700, u64::MAX] {
        let put = |writer: &mut BitWriter, keys: &Vec<u64>| {
            writer.put_integer_set(keys.len(), |place| keys[place], max)
        };
        let take = |reader: &mut BitReader<'_>| {
            let mut keys = Vec::new();
            assert!(reader.take_integer_set(max, u64::MAX, |key| keys.push(key)));
            keys
        };
        let code = Code { put: &put, take: &take };
        code.is_complete();
        code.round_trip(&(0..=max.min(2000)).collect());
        code.round_trip(&vec![max]);
        if max < 10 {
            let subset = |bits: u64| (0..=max).filter(|k| bits >> k & 1 == 1).collect();
            code.fills_the_code_space((0..2 << max).map(subset));
        }
    }
}

#[test]
fn strings_are_complete_in_both_codes() {
    let code =
        Code { put: &|w, s: &String| w.put_text(s), take: &|r| text(|o| r.take_text(o), "") };
    code.is_complete();
    texts().iter().for_each(|text| _ = code.round_trip(text));
    Code {
        put: &|w, s: &String| w.put_final_text(s),
        take: &|r| text(|o| r.take_final_text(o), ""),
    }
    .is_final(&texts());
}

#[test]
fn the_quick_ways_to_read_a_string_agree() {
    let mut hits = [0; 2];
    for (stream, is_final) in streams().flat_map(|it| [(it.clone(), false), (it, true)]) {
        let mut number = padded(&stream);
        let mut reader = BitReader::new(&mut number);
        let expected = text(
            |out| if is_final { reader.take_final_text(out) } else { reader.take_text(out) },
            "",
        );
        let end = reader.position();
        for (way, hits) in hits.iter_mut().enumerate() {
            reader.seek(0);
            let read = match way {
                0 => reader.take_ascii_string(is_final),
                _ => reader.take_short_text(is_final, &mut ShortText::new()).map(String::from),
            };
            assert_eq!(reader.position(), if read.is_some() { end } else { 0 });
            *hits += usize::from(read.inspect(|read| assert_eq!(*read, expected)).is_some());
        }
    }
    assert!(hits[0] > hits[1] && hits[1] > 5000, "{hits:?}");
}

#[test]
fn vector_instructions_write_the_portable_bits() {
    let (mut rng, alphabet) =
        (Rng(4), ['\u{80}', 'ж', '\u{7FF}', '\u{800}', '語', '\u{FFFF}', '\x7F', '\0', '🦀']);
    for _ in 0..4000 {
        let (len, kinds) = (rng.next() % 70, 2 + rng.next() % 8);
        let first = alphabet[rng.next() as usize % 6];
        let others = (0..len).map(|_| alphabet[(rng.next() % kinds) as usize]);
        let text: String = [first].into_iter().chain(others).collect();
        let (mut quick, mut portable, offset) =
            (BitWriter::default(), BitWriter::default(), rng.next() % 8);
        quick.put_repeated(true, offset);
        portable.put_repeated(true, offset);
        assert_eq!(
            quick.put_wide_scalars(text.as_bytes(), 0),
            portable.put_wide_scalars_portably(text.as_bytes())
        );
        quick.put(0b10, 2);
        portable.put(0b10, 2);
        assert_eq!(
            (quick.position(), quick.as_bytes()),
            (portable.position(), portable.as_bytes()),
            "{text}"
        );
    }
    // The most bits that eight bytes can have, at each place in a block and in a byte.
    for offset in 0..64 {
        let text = "ж".repeat(offset / 8 + 1) + &"\x7F\u{7FF}".repeat(40);
        let code = Code {
            put: &|w, s: &String| {
                w.put_repeated(true, offset as u64 % 8);
                w.put_text(s)
            },
            take: &|r| {
                r.skip(offset as u32 % 8);
                self::text(|o| r.take_text(o), "")
            },
        };
        code.round_trip(&text);
    }
}

#[test]
fn byte_strings_are_complete_in_both_codes() {
    let take = |r: &mut BitReader<'_>| collected(|out| r.take_bytes(out), &[]);
    let code = Code { put: &|w, bytes: &Vec<u8>| w.put_bytes(bytes), take: &take };
    code.is_complete();
    byte_strings().iter().for_each(|bytes| _ = code.round_trip(bytes));
    let take = |r: &mut BitReader<'_>| collected(|out| r.take_final_bytes(out), &[]);
    Code { put: &|w, bytes: &Vec<u8>| w.put_final_bytes(bytes), take: &take }
        .is_final(&byte_strings());
}

#[test]
fn greater_keys_are_complete() {
    for previous in ["", "id", "é\u{D7FF}", "\u{10FFFF}", "a\u{10FFFF}\u{10FFFE}"] {
        let take = |r: &mut BitReader<'_>| text(|key| r.take_text_after(key), previous);
        let code = Code { put: &|w, s: &String| w.put_text_after(previous, s), take: &take };
        code.is_complete();
        let others = texts().into_iter().chain(["ê", "é\u{E000}", "id\0"].map(String::from));
        others.filter(|s| s.as_str() > previous).for_each(|s| _ = code.round_trip(&s));
    }
    for previous in [&[][..], &[0, 1], &[255], &[1, 255, 254]] {
        let take = |r: &mut BitReader<'_>| collected(|key| r.take_bytes_after(key), previous);
        let code = Code { put: &|w, b: &Vec<u8>| w.put_bytes_after(previous, b), take: &take };
        code.is_complete();
        byte_strings().iter().filter(|b| &b[..] > previous).for_each(|b| _ = code.round_trip(b));
    }
}

#[test]
fn digits_are_bijective_base_256() {
    // Runs of 0xFE and of 0 pass a carry along, each in one direction.
    let mut rng = Rng(5);
    let runs = |_| {
        (0..12)
            .flat_map(|_| {
                vec![[0, 0xFE, 0xFF, 0x77][rng.next() as usize % 4]; rng.next() as usize % 500]
            })
            .collect()
    };
    let long: Vec<Vec<u8>> = (0..20)
        .map(runs)
        .chain([1023, 1024, 2048, 3000].map(|len| (0..len).map(|n| (n * n / 7) as u8).collect()))
        .collect();
    for digits in streams().chain(byte_strings()).filter(|digits| digits.len() < 400).chain(long) {
        let expected = digits.iter().rev().fold(BigUint::ZERO, |n, &d| n * 256u32 + d + 1u32);
        let mut number = with_number(&digits, |reader| reader.as_bytes().to_vec());
        assert_eq!(BigUint::from_bytes_le(&number), expected);
        number.insert(0, 7);
        number_to_digits(&mut number, 1);
        assert_eq!(number, [&[7], &digits[..]].concat());
    }
}

#[test]
fn a_window_shows_the_whole_number() {
    let mut rng = Rng(6);
    for len in [0, 1, 7, 8, 16_383, 16_384, 20_001].map(|more| window::WORTHWHILE + more) {
        for top in [[0xFE; 2], [0xFF, 0xFE], [0xFF; 2], [7, 0x7F]] {
            let low = (0..len).map(|_| [0xFE, 0xFF, rng.next() as u8][rng.next() as usize % 3]);
            let digits: Vec<u8> = low.chain(top).skip(2).collect();
            let mut number = digits_to_number(&digits);
            let mut whole = BitReader::new(&mut number);
            with_window(
                &digits,
                || true,
                |mut reader, window| {
                    let mut window = window.unwrap();
                    while whole.position() < whole.top() + 2 * Window::REACH {
                        assert_eq!(reader.remaining(), whole.remaining());
                        for _ in 0..(rng.next() % Window::REACH).max(Window::REACH / 2) / 53 {
                            assert_eq!(reader.take(53), whole.take(53));
                        }
                        window.slide(&mut reader);
                    }
                },
            );
        }
    }
}

#[test]
fn edits_agree_with_arithmetic() {
    let mut rng = Rng(3);
    for stream in byte_strings() {
        let (n, len) = (BigUint::from_bytes_le(&stream), 8 * stream.len() as u64);
        let (at, amount) = (rng.next() % (len + 1), rng.next() % 200);
        let written = || BitWriter::new(stream.clone());

        let mut sum = written();
        sum.add_at(at, amount);
        assert_eq!(BigUint::from_bytes_le(sum.as_bytes()), &n + (BigUint::from(amount) << at));
        let mut reader = sum.reader(0);
        reader.seek(at);
        assert_eq!(reader.subtract_or_take(amount), None);
        assert_eq!(BigUint::from_bytes_le(reader.as_bytes()), n);
        assert_eq!(reader.top(), n.bits());

        let mut longer = written();
        longer.insert_ones(at, amount);
        let high = ((((&n >> at) + 1u8) << amount) - 1u8) << at;
        let low = &n % (BigUint::from(1u8) << at);
        assert_eq!(BigUint::from_bytes_le(longer.as_bytes()), high + &low);

        let mut raised = written();
        raised.add_ones_at(&[at / 3, at, len]);
        let ones = [at / 3, at, len].map(|at| BigUint::from(1u8) << at);
        assert_eq!(
            BigUint::from_bytes_le(raised.as_bytes()),
            ones.iter().fold(n.clone(), |n, one| n + one)
        );

        let (mut turned, width) = (written(), (amount % 57) as u32);
        let last = rng.next() % (1 << width);
        turned.put(last, width);
        turned.move_last_bits(at, width);
        let high = (((&n >> at) << width) + last) << at;
        assert_eq!(BigUint::from_bytes_le(turned.as_bytes()), high + low);
        assert_eq!(turned.position(), len + u64::from(width));
    }
}
