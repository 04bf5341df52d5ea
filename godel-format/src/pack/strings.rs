//! Strings and byte strings. Each byte is first guessed from a match in the history, which is
//! quick, and only otherwise predicted a nibble at a time.

use alloc::vec::Vec;

use super::coder::Coder;
use super::decisions::{PRIOR_COUNT, Role};
use super::memory::SOURCES;
use super::meter::STRINGS;
use super::place::Place;
use super::predictor::{At, Kind, Predictor};
use super::prior::{END, Script};
use super::recall::{Atom, Found};
use super::rows::EVEN;
use super::tables::mix;
use crate::wire::leading_word;

/// A string goes in pieces of this many bytes, and ends with one that is shorter.
pub const PIECE: usize = 1 << 14;

/// How many bytes a match is found by, and after how many hits no other is looked for.
const SHORT_MATCH: u32 = 5;
const LONG_MATCH: u32 = 8;

/// After so many hits, a match goes on by strides of so many bytes.
const STRIDING: u32 = 64;
const STRIDE: usize = 16;

/// Among bytes that are copied, a match can be found after each so many.
const BETWEEN_NOTES: usize = 16;

/// The chance, in 65,536ths, from which a guessed byte gets a flag of its own.
const WORTH_OFFERING: u32 = 26_000;

/// What a right guess is taken to save.
const FOUR_BITS: i32 = 4 * 256;

/// A piece that is being spelled out.
struct Spelling {
    at: At,
    is_text: bool,
    count: usize,
    /// The latest bytes, the last one lowest.
    tail: u64,
    /// The position in the history from which the next byte is guessed; 0 if there is none.
    next: usize,
    /// Whether that was found by the latest bytes, and is not in a like string at the same count.
    was_found: bool,
    hits: u32,
    /// After a stride was refused, a guess must be wrong before there are so many hits.
    most_hits: u32,
    /// A bit for each of the latest guesses: 1 if it was wrong.
    misses: u8,
}

impl Spelling {
    /// The context of the latest bytes, whatever the place.
    #[inline(always)]
    fn order(&self, bytes: u32) -> u64 {
        mix(
            u64::from(2 * bytes + u32::from(self.is_text)),
            self.tail & u64::MAX >> (64 - 8 * bytes),
        )
    }
}

impl<C: Coder> Predictor<'_, C> {
    /// Appends a piece of text to what a reader has in `out`, and returns its length. A reader must
    /// see that the whole is UTF-8.
    #[inline]
    pub fn text(&mut self, place: Place, given: &[u8], out: &mut Vec<u8>) -> usize {
        self.piece(place, None, given, out)
    }

    /// The same for a piece of a byte string.
    pub fn bytes(&mut self, place: Place, given: &[u8], out: &mut Vec<u8>) -> usize {
        let len = self.length(place, given.len());
        self.require(len <= PIECE);
        match len {
            0 => 0,
            _ => self.array(place, len.min(PIECE), given, out),
        }
    }

    /// The same for `len` bytes, at most a piece.
    pub fn array(&mut self, place: Place, len: usize, given: &[u8], out: &mut Vec<u8>) -> usize {
        let start = out.len();
        let read = self.piece(place, Some(len), given, out);
        if C::READS && read != len {
            self.require(false);
            out.resize(start + len, 0);
            self.charge(len as u64);
        }
        len
    }

    /// The atoms that are the context of the next.
    #[inline]
    pub fn recent(&self) -> [u64; 2] {
        self.recent
    }

    /// Notes a key, and returns its id if it was seen before. Such a key is taken for the name of a
    /// field, and not for data, so the context goes back to what it was `before` it.
    #[inline]
    pub fn known_key(&mut self, key: &[u8], before: [u64; 2]) -> Option<u64> {
        let id = Atom::String(key).hash();
        if self.word(id).is_none() {
            self.set_word(id, 0);
            return None;
        }
        self.recent = before;
        Some(id)
    }

    /// The string that a handle stood for when this atom began; the empty one if none.
    ///
    /// A stale handle may point at what is being spelled. A writer has compared it before that, and
    /// a reader does so afterwards, and they must agree.
    #[inline(always)]
    pub(super) fn string(&self, handle: u64) -> &[u8] {
        let string = self.latest_string(handle);
        let end = (handle >> 32) + string.len() as u64;
        if end <= self.spelled_from { string } else { &[] }
    }

    /// The same, with what this atom has spelled.
    #[inline(always)]
    pub(super) fn latest_string(&self, handle: u64) -> &[u8] {
        let (start, len) = ((handle >> 32) as usize, handle as u32 as usize);
        self.history_from(start).get(..len).filter(|_| len <= PIECE).unwrap_or_default()
    }

    /// Positions count from 1, through the model's history and then the message's.
    #[inline(always)]
    fn history_from(&self, position: usize) -> &[u8] {
        let at = position.wrapping_sub(1);
        match at.checked_sub(self.model.history.len()) {
            Some(at) => self.own.history.get(at..).unwrap_or_default(),
            None => &self.model.history[at..],
        }
    }

    #[inline(always)]
    fn position(&self) -> usize {
        1 + self.model.history.len() + self.own.history.len()
    }

    #[inline(always)]
    fn piece(
        &mut self,
        place: Place,
        len: Option<usize>,
        given: &[u8],
        out: &mut Vec<u8>,
    ) -> usize {
        let at = self.at(place, if len.is_some() { Kind::Bytes } else { Kind::Text }.of(0));
        let last = self.site(at).last;
        let len = match self.steady(at, !C::READS && self.string(last) == given) {
            Some(true) => {
                if C::READS {
                    out.extend_from_slice(self.string(last));
                }
                self.string(last).len()
            }
            steady => self.fresh_piece(at, steady.is_some(), len, given, out),
        };
        self.work += len as u64;
        len
    }

    #[inline(never)]
    fn fresh_piece(
        &mut self,
        at: At,
        is_other: bool,
        len: Option<usize>,
        given: &[u8],
        out: &mut Vec<u8>,
    ) -> usize {
        let site = self.site(at);
        let (last, sources) = (site.last, if site.recall.rests() { 1 } else { SOURCES });
        let spell = |this: &mut Self, like| this.spell(at, like, len, given);
        let (handle, found) =
            self.recall(at, is_other, sources, u32::MAX, Atom::String(given), spell);
        if sources > 1 {
            let is_news = found == Found::Guessed && handle != last;
            self.site(at).recall.earn(if is_news { FOUR_BITS } else { 0 }, STRINGS);
        }
        let piece = self.latest_string(handle);
        if C::READS {
            out.extend_from_slice(piece);
        }
        let (len, is_same) = (piece.len(), piece == self.string(last));
        self.spelled_from = u64::MAX;
        self.note(at, is_other, handle, is_same);
        self.push(mix(1, handle));
        len
    }

    /// Codes a piece byte by byte, adds it to the history and returns its handle.
    #[inline(never)]
    fn spell(&mut self, at: At, like: u64, len: Option<usize>, given: &[u8]) -> u64 {
        let (start, is_text, most) = (self.position(), len.is_none(), len.unwrap_or(PIECE));
        let next = (like >> 32) as usize;
        let mut piece = Spelling {
            at,
            is_text,
            count: 0,
            tail: !0,
            next,
            was_found: false,
            hits: 0,
            most_hits: u32::MAX,
            misses: 0,
        };
        self.own.history.reserve(64);
        self.spelled_from = start as u64;
        while piece.count < most && !self.coder.is_lost() {
            // The last bytes of a rest go singly, so that one of them meets a note if they repeat.
            let (left, last) = (most - piece.count, BETWEEN_NOTES as u16);
            let rest = if is_text { 0 } else { self.site(at).levels[0].rest(left, last) };
            if rest > 0 {
                self.copy(&mut piece, rest, given);
                continue;
            }
            if piece.hits >= STRIDING && self.stride(&mut piece, most, given) {
                continue;
            }
            let mut byte = given.get(piece.count).copied().unwrap_or(END);
            if !is_text && piece.hits == 0 && self.site(at).levels[0].rests() {
                (byte, piece.next) = (self.coder.raw(8, byte.into()) as u8, 0);
            } else {
                let gain;
                (byte, gain) = self.byte(&mut piece, byte);
                self.require(piece.hits < piece.most_hits);
                match (is_text, byte) {
                    (true, END) => break,
                    (false, _) if piece.hits < STRIDING => {
                        self.site(at).levels[0].earn(gain, STRINGS);
                    }
                    _ => {}
                }
            }
            self.own.history.push(byte);
            (piece.tail, piece.count) = (piece.tail << 8 | u64::from(byte), piece.count + 1);
            if piece.hits < LONG_MATCH {
                self.seek_match(&mut piece);
            }
        }
        self.own.history.push(END);
        self.until_trim -= piece.count as i32;
        self.work += 3 * piece.count as u64;
        (start as u64) << 32 | piece.count as u64
    }

    /// Codes whether a long match holds for a whole stride, and if so takes that.
    #[inline(never)]
    fn stride(&mut self, piece: &mut Spelling, most: usize, given: &[u8]) -> bool {
        let is_due = piece.hits.is_multiple_of(STRIDE as u32) && piece.count + STRIDE <= most;
        let guess = self.history_from(piece.next).first_chunk::<STRIDE>().filter(|_| is_due);
        let Some(&guess) = guess.filter(|guess| !(piece.is_text && guess.contains(&END))) else {
            return false;
        };
        let context = mix(piece.at.field, Role::Stride.with(piece.hits.ilog2().into()));
        if !self.flag(context, !C::READS && given[piece.count..].starts_with(&guess)) {
            piece.most_hits = piece.hits + STRIDE as u32;
            return false;
        }
        self.own.history.extend_from_slice(&guess);
        piece.tail = u128::from_be_bytes(guess) as u64;
        (piece.count, piece.next) = (piece.count + STRIDE, piece.next + STRIDE);
        piece.hits += STRIDE as u32;
        true
    }

    /// Codes bytes that are not predicted. A few are noted, so that a repeat of them is found.
    fn copy(&mut self, piece: &mut Spelling, count: usize, given: &[u8]) {
        let (start, mut position) = (self.own.history.len(), self.position());
        match C::READS {
            true => self.own.history.resize(start + count, 0),
            false => self.own.history.extend_from_slice(&given[piece.count..][..count]),
        }
        let mut rest = &mut self.own.history[start..];
        while !rest.is_empty() {
            let words = self.coder.raw_words(rest.as_chunks_mut().0);
            if words > 0 {
                rest = &mut rest[4 * words..];
            } else if rest.len() >= 2 {
                let pair = u16::from_be_bytes([rest[0], rest[1]]);
                [rest[0], rest[1]] = (self.coder.raw(16, pair.into()) as u16).to_be_bytes();
                rest = &mut rest[2..];
            } else {
                rest[0] = self.coder.raw(8, rest[0].into()) as u8;
                break;
            }
        }
        let stretches = self.own.history[start..].as_chunks::<BETWEEN_NOTES>().0.iter();
        let tails = stretches.map(|stretch| u128::from_be_bytes(*stretch) as u64);
        self.own.matches.fetch(tails.map(|tail| Spelling { tail, ..*piece }.order(SHORT_MATCH)));
        for stretch in self.own.history[start..].chunks(BETWEEN_NOTES) {
            piece.tail = match stretch.last_chunk() {
                Some(latest) => u64::from_be_bytes(*latest),
                None => stretch.iter().fold(piece.tail, |tail, &byte| tail << 8 | u64::from(byte)),
            };
            position += stretch.len();
            self.own.matches.replace(
                &self.model.matches,
                piece.order(SHORT_MATCH),
                position as u32,
            );
        }
        (piece.count, piece.next, piece.hits) = (piece.count + count, 0, 0);
    }

    /// One byte, and unless it is text about what predicting it saved, in 256ths of a bit.
    #[inline(always)]
    fn byte(&mut self, piece: &mut Spelling, given: u8) -> (u8, i32) {
        let Some(&guess) = self.history_from(piece.next).first() else {
            piece.hits = 0;
            return self.nibbles(piece, None, false, given);
        };
        let field = Role::Match.of(piece.at.field);
        let reach =
            if piece.was_found { piece.hits.min(32).into() } else { piece.count.min(64) as u64 };
        let flags = u64::from(piece.misses % 4) << 2
            | u64::from(piece.was_found) << 1
            | u64::from(guess == END);
        let counter = self.counter(mix(field, reach << 4 | flags));
        let is_offered = self.own.counters[counter].chance() >= WORTH_OFFERING;
        let contexts = |this: &Self| {
            let near = match this.digits_ahead(piece, guess) {
                Some(ahead) => mix(mix(field, 256 + reach), ahead >> 8),
                None => mix(mix(field, piece.tail % 256), guess.into()),
            };
            [near, mix(piece.order(3), guess.into())]
        };
        let mixer = mix(field, (reach / 8) << 1 | u64::from(piece.was_found));
        let (byte, gain) =
            match is_offered && self.mixed_flag(counter, mixer, given == guess, contexts) {
                true => (guess, FOUR_BITS),
                false => self.nibbles(piece, Some(guess), is_offered, given),
            };
        if !is_offered {
            self.own.counters[counter].learn(byte == guess);
        }
        piece.next += 1;
        (piece.hits, piece.most_hits) =
            if byte == guess { (piece.hits + 1, piece.most_hits) } else { (0, u32::MAX) };
        piece.misses = piece.misses << 1 | u8::from(byte != guess);
        (byte, gain)
    }

    /// Where a like string has a digit, its four bytes from there, the first one lowest. In a date or
    /// a counter, they tell whether a carry is due.
    #[inline(always)]
    fn digits_ahead(&self, piece: &Spelling, guess: u8) -> Option<u64> {
        let is_digit = !piece.was_found && guess.is_ascii_digit();
        is_digit.then(|| leading_word(self.history_from(piece.next)) % (1 << 32))
    }

    #[inline(never)]
    fn nibbles(
        &mut self,
        piece: &Spelling,
        guess: Option<u8>,
        was_refused: bool,
        given: u8,
    ) -> (u8, i32) {
        let script = if piece.is_text { Script::after(piece.tail) } else { Script::Ascii };
        let (field, hint) =
            (Role::Byte.of(piece.at.field), guess.map_or(0, |guess| 1 + u64::from(guess)));
        let guessed = mix(field, hint << 3 | u64::from(was_refused) << 2 | script as u64);
        let after = mix(mix(field, 1), (hint * u64::from(was_refused)) << 8 | (piece.tail % 256));
        let far = match guess.and_then(|guess| self.digits_ahead(piece, guess)) {
            Some(ahead) => mix(mix(field, 2 + piece.count as u64), ahead % (1 << 16)),
            None => piece.order(3),
        };
        let contexts = [after, piece.order(2), far];
        let (mut byte, mut node, mut gain) = (0, 16, 0);
        for given in [given >> 4, given % 16] {
            let prior = if piece.is_text { &script.ends()[node as usize] } else { &EVEN[15] };
            let lead = self.lead(mix(guessed, node), prior, PRIOR_COUNT);
            let step = Role::Byte.with(2 * u64::from(node == 16) + u64::from(was_refused));
            let coded = self.nibble(lead, step, given.into(), node, |_| contexts);
            (byte, node) = (byte << 4 | coded.symbol as u8, coded.symbol.into());
            gain += if piece.is_text { 0 } else { coded.gain(4) };
        }
        self.require(!was_refused || guess != Some(byte));
        (byte, gain)
    }

    /// Notes where the latest bytes end, and goes on from where they last did if the match is poor.
    #[inline(always)]
    fn seek_match(&mut self, piece: &mut Spelling) {
        let position = self.position() as u32;
        let next =
            self.own.matches.replace(&self.model.matches, piece.order(SHORT_MATCH), position);
        if piece.hits == 0 && next != 0 {
            (piece.next, piece.was_found, piece.hits) = (next as usize, true, SHORT_MATCH);
        } else if piece.misses == u8::MAX && piece.hits == 0 {
            piece.next = 0;
        }
    }
}
