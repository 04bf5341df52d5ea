//! Text as people save it: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with
//! any line ends.

use std::fmt;
use std::io::{self, BufRead, Chain, Cursor, Read};

use anyhow::{Result, bail, ensure};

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
        if whole.is_some() && bytes.len() % self.width == 0 { Ok(text) } else { Err(text) }
    }
}

/// Reads text a line at a time, as it arrives.
pub struct Lines<R> {
    input: Chain<Cursor<Vec<u8>>, R>,
    encoding: Encoding,
    /// Where the next line starts.
    place: Place,
    after_carriage_return: bool,
    max_bytes: u64,
}

impl<R: BufRead> Lines<R> {
    /// A line may take `max_bytes` of the input.
    pub fn new(mut input: R, max_bytes: u64) -> io::Result<Self> {
        let mut start = Vec::new();
        input.by_ref().take(2).read_to_end(&mut start)?;
        // Two bytes may be a whole line of UTF-8, which must not wait for the next.
        if Encoding::of(&start).width > 1 {
            input.by_ref().take(2).read_to_end(&mut start)?;
        }
        let (encoding, input) = (Encoding::of(&start), Cursor::new(start).chain(input));
        Ok(Self { input, encoding, place: Place::START, after_carriage_return: false, max_bytes })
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
        let (start, mut bytes) = (self.place, Vec::new());
        let mut end = self.read_line(&mut bytes)?;
        if self.after_carriage_return && bytes.is_empty() && end == Some('\n') {
            end = self.read_line(&mut bytes)?;
        }
        if end.is_none() && bytes.is_empty() {
            return Ok(None);
        }
        self.after_carriage_return = end == Some('\r');
        self.place.line += 1;
        // Files that were joined have a mark at the start of each.
        let unmarked = |mut text: String| {
            text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
            text
        };
        match self.encoding.decode(bytes) {
            Ok(line) => Ok(Some((start, unmarked(line)))),
            Err(valid) => bail!(
                "{}: the text is not valid UTF-{}; if it is in another encoding, such as \
                 Windows-1252, save it as UTF-8",
                start.after(&unmarked(valid)),
                8 * self.encoding.width
            ),
        }
    }

    /// Reads up to a line end, and gives that end.
    fn read_line(&mut self, bytes: &mut Vec<u8>) -> Result<Option<char>> {
        let width = self.encoding.width;
        for byte in self.input.by_ref().bytes() {
            bytes.push(byte?);
            if bytes.len() & (width - 1) == 0
                && let unit @ (0x0a | 0x0d) = self.encoding.unit(&bytes[bytes.len() - width..])
            {
                bytes.truncate(bytes.len() - width);
                return Ok(char::from_u32(unit));
            }
            let (line, limit) = (self.place.line, self.max_bytes);
            ensure!(
                bytes.len() as u64 <= limit,
                "line {line} is over {limit} bytes; raise --max-bytes"
            );
        }
        Ok(None)
    }
}
