//! Text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with
//! any line ends.

use std::fmt;
use std::io::{self, BufRead, Chain, Cursor, Read};

use anyhow::{Result, anyhow, ensure};

/// A position in a file, counted in characters from 1.
#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub line: usize,
    column: usize,
}

impl Place {
    pub const START: Self = Self { line: 1, column: 1 };

    /// Where `text` ends if it starts here.
    pub fn after(self, text: &str) -> Self {
        let breaks = text.matches(['\n', '\r']).count() - text.matches("\r\n").count();
        match text.rsplit_once(['\n', '\r']) {
            Some((_, last)) => Self { line: self.line + breaks, column: 1 + last.chars().count() },
            None => Self { column: self.column + text.chars().count(), ..self },
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

#[derive(Clone, Copy)]
struct Encoding {
    /// The bytes in a code unit.
    width: usize,
    is_big_endian: bool,
}

impl Encoding {
    /// JSON starts with an ASCII character, so without a mark its zero bytes tell.
    fn of(start: &[u8]) -> Self {
        let (width, is_big_endian) = match start {
            [0, 0, ..] => (4, true),
            [0xff, 0xfe, 0, 0] | [_, 0, 0, 0] => (4, false),
            [0xfe, 0xff, ..] | [0, _, ..] => (2, true),
            [0xff, 0xfe, ..] | [_, 0, ..] => (2, false),
            _ => (1, false),
        };
        Self { width, is_big_endian }
    }

    fn unit(self, bytes: &[u8]) -> u32 {
        let push = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        if self.is_big_endian { bytes.iter().fold(0, push) } else { bytes.iter().rfold(0, push) }
    }

    /// The text, or else as much of it as is valid.
    fn decode(self, bytes: Vec<u8>) -> Result<String, String> {
        if self.width == 1 {
            return String::from_utf8(bytes).map_err(|error| {
                let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
                String::from_utf8_lossy(valid).into_owned()
            });
        }
        let units = bytes.chunks_exact(self.width).map(|unit| self.unit(unit));
        let mut text = String::new();
        let mut push = |character: Option<char>| character.map(|character| text.push(character));
        let whole = match self.width {
            2 => char::decode_utf16(units.map(|unit| unit as u16)).try_for_each(|c| push(c.ok())),
            _ => units.map(char::from_u32).try_for_each(push),
        };
        if whole.is_some() && bytes.len().is_multiple_of(self.width) { Ok(text) } else { Err(text) }
    }
}

/// The most text to hold at once, and the flag that raises it.
#[derive(Clone, Copy)]
pub struct ByteLimit {
    pub bytes: u64,
    pub flag: &'static str,
}

impl ByteLimit {
    pub const NONE: Self = Self { bytes: u64::MAX, flag: "" };
}

/// Reads text a line at a time, as it arrives.
pub struct Lines<R> {
    input: Chain<Cursor<Vec<u8>>, R>,
    encoding: Encoding,
    /// Where the next piece starts.
    place: Place,
    after_carriage_return: bool,
    limit: ByteLimit,
}

impl<R: BufRead> Lines<R> {
    /// A line may take `limit` of the input.
    pub fn new(mut input: R, limit: ByteLimit) -> io::Result<Self> {
        let mut start = Vec::new();
        input.by_ref().take(2).read_to_end(&mut start)?;
        // Two bytes may be a whole line of UTF-8, which must not wait for the next.
        if Encoding::of(&start).width > 1 {
            input.by_ref().take(2).read_to_end(&mut start)?;
        }
        let (encoding, input) = (Encoding::of(&start), Cursor::new(start).chain(input));
        Ok(Self { input, encoding, place: Place::START, after_carriage_return: false, limit })
    }

    /// All that is left, with a line feed for each line end but the last.
    pub fn join(mut self) -> Result<String> {
        let mut text = self.next_line()?.map(|(_, first)| first).unwrap_or_default();
        while let Some((_, line)) = self.next_line()? {
            text.extend(["\n", &line]);
        }
        Ok(text)
    }

    /// The next line without its end, and where it starts.
    pub fn next_line(&mut self) -> Result<Option<(Place, String)>> {
        let start = self.place;
        Ok(self.next_piece(&[], 0)?.map(|(line, _)| (start, line)))
    }

    /// Adds to `text` up to one of the ASCII `pauses` or a line end, which becomes a line feed.
    /// The limit is on all of `text`. At the end of the input this is false.
    pub fn append_until(&mut self, pauses: &[u8], text: &mut String) -> Result<bool> {
        let Some((piece, ends_line)) = self.next_piece(pauses, text.len())? else {
            return Ok(false);
        };
        text.extend([piece.as_str(), if ends_line { "\n" } else { "" }]);
        Ok(true)
    }

    /// Some text, and whether a line end followed. `held` bytes count against the limit already.
    fn next_piece(&mut self, pauses: &[u8], held: usize) -> Result<Option<(String, bool)>> {
        let (start, mut bytes) = (self.place, Vec::new());
        let mut end = self.read_piece(pauses, held, &mut bytes)?;
        if self.after_carriage_return && bytes.is_empty() && end == Some('\n') {
            end = self.read_piece(pauses, held, &mut bytes)?;
        }
        if end.is_none() && bytes.is_empty() {
            return Ok(None);
        }
        self.after_carriage_return = end == Some('\r');
        // Files that were joined have a mark at the start of each.
        let unmarked = |mut text: String| {
            if start.column == 1 {
                text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
            }
            text
        };
        let piece = self.encoding.decode(bytes).map(unmarked).map_err(|valid| {
            anyhow!(
                "{}: the text is not valid UTF-{}; if it is in another encoding, such as \
                 Windows-1252, save it as UTF-8",
                start.after(&unmarked(valid)),
                8 * self.encoding.width
            )
        })?;
        self.place = start.after(if end.is_some() { "\n" } else { &piece });
        Ok(Some((piece, end.is_some())))
    }

    /// Reads through a pause, or up to a line end and gives that end.
    fn read_piece(
        &mut self,
        pauses: &[u8],
        held: usize,
        bytes: &mut Vec<u8>,
    ) -> Result<Option<char>> {
        let (width, line) = (self.encoding.width, self.place.line);
        let ByteLimit { bytes: limit, flag } = self.limit;
        let check = |len: usize| {
            ensure!(
                (held + len) as u64 <= limit,
                "line {line} goes over {limit} bytes; raise {flag}"
            );
            Ok(())
        };
        for byte in self.input.by_ref().bytes() {
            bytes.push(byte?);
            if bytes.len() & (width - 1) != 0 {
                continue;
            }
            let unit = self.encoding.unit(&bytes[bytes.len() - width..]);
            if matches!(unit, 0x0a | 0x0d) {
                bytes.truncate(bytes.len() - width);
                return check(bytes.len()).map(|()| char::from_u32(unit));
            }
            check(bytes.len())?;
            if pauses.iter().any(|&pause| u32::from(pause) == unit) {
                break;
            }
        }
        Ok(None)
    }
}
