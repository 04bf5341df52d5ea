//! JSON's tokens: white space, words and strings.

use std::borrow::Cow;
use std::io::BufRead;
use std::ops::Range;

use anyhow::{Result, bail};

use crate::text::{ByteLimit, Lines, Place};

const SPACE: [char; 4] = [' ', '\t', '\n', '\r'];
/// A stream is read up to one of these at a time. Any value has ended by then or goes on, and no
/// word or escape is cut in two.
const PAUSES: &[u8] = b" \t]}\"";

pub fn is_blank(text: &str) -> bool {
    text.trim_start_matches(SPACE).is_empty()
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a word is an integer as JSON writes them, with no plus sign and no leading zero.
pub fn is_integer(word: &str) -> bool {
    let digits = word.strip_prefix('-').unwrap_or(word);
    is_digits(digits) && (digits == "0" || !digits.starts_with('0'))
}

/// The start of some text, for a message.
pub fn brief(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((cut, _)) => format!("{}…", &text[..cut]),
        None => text.into(),
    }
}

/// Reads values from some text, or from a stream as it arrives.
pub struct Reader<'a> {
    /// Of a stream, this is what has arrived of the current value.
    pub(super) text: Cow<'a, str>,
    /// After an error, this is where the fault lies.
    pub(super) at: usize,
    start: Place,
    /// What a message calls the end of the text.
    ending: &'static str,
    stream: Option<Lines<Box<dyn BufRead + 'a>>>,
    stream_failed: bool,
}

impl<'a> Reader<'a> {
    /// Reads text that begins at `start` in its file, and whose end is called `ending`.
    pub fn new(text: &'a str, start: Place, ending: &'static str) -> Self {
        Self { text: text.into(), at: 0, start, ending, stream: None, stream_failed: false }
    }

    /// Reads text in any encoding, of which one value may take `limit`.
    pub fn stream(input: impl BufRead + 'a, limit: ByteLimit) -> Result<Self> {
        let stream = Some(Lines::new(Box::new(input) as Box<dyn BufRead>, limit)?);
        Ok(Self { stream, ..Self::new("", Place::START, "the end of the text") })
    }

    pub(super) fn place(&self) -> Place {
        self.start.after(&self.text[..self.at])
    }

    /// Adds the place of a fault. The stream's own faults have theirs already.
    pub(super) fn placed<T>(&self, result: Result<T>) -> Result<T> {
        result.map_err(|error| if self.stream_failed { error } else { error.context(self.place()) })
    }

    pub(super) fn forget_what_was_read(&mut self) {
        if self.stream.is_some() {
            self.start = self.place();
            self.text.to_mut().drain(..std::mem::take(&mut self.at));
        }
    }

    /// Shows the next byte, for which it may wait.
    fn peek(&mut self) -> Result<Option<u8>> {
        while self.at == self.text.len()
            && let Some(stream) = &mut self.stream
        {
            let more = stream.append_until(PAUSES, self.text.to_mut());
            if !more.inspect_err(|_| self.stream_failed = true)? {
                self.stream = None;
            }
        }
        Ok(self.text.as_bytes().get(self.at).copied())
    }

    /// Moves to the next byte that is not white space, and shows it.
    pub(super) fn skip_space(&mut self) -> Result<Option<u8>> {
        loop {
            match self.peek()? {
                Some(byte) if SPACE.contains(&byte.into()) => self.at += 1,
                next => return Ok(next),
            }
        }
    }

    pub(super) fn accept(&mut self, byte: u8) -> Result<bool> {
        let found = self.skip_space()? == Some(byte);
        self.at += usize::from(found);
        Ok(found)
    }

    /// Where the number or name that comes next lies in the text.
    pub(super) fn word(&self) -> Range<usize> {
        let in_word = |c: char| c.is_alphanumeric() || matches!(c, '+' | '-' | '.' | '_');
        let rest = self.rest();
        self.at..self.at + rest.find(|c| !in_word(c)).unwrap_or(rest.len())
    }

    pub(super) fn string(&mut self) -> Result<String> {
        let mut text = String::new();
        self.at += 1;
        loop {
            match self.peek()? {
                Some(b'"') => break,
                Some(b'\\') => text.push(self.escape()?),
                None | Some(b'\n' | b'\r') => {
                    bail!("the line ends inside a string; close it with `\"`, or write `\\n`")
                }
                Some(byte @ ..b' ') => {
                    bail!("a string holds a control character; write `\\u{byte:04x}`")
                }
                Some(_) => {
                    let is_plain = |byte: &u8| !matches!(byte, b'"' | b'\\' | ..b' ');
                    let run = self.rest().bytes().take_while(is_plain).count();
                    text.push_str(&self.rest()[..run]);
                    self.at += run;
                }
            }
        }
        self.at += 1;
        Ok(text)
    }

    fn escape(&mut self) -> Result<char> {
        let rest = self.rest();
        let unit = |at: usize| {
            let digits = rest.get(at..at + 6)?.strip_prefix("\\u")?;
            u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))
        };
        let (character, len) = match rest.as_bytes().get(1) {
            Some(&byte @ (b'"' | b'\\' | b'/')) => (byte.into(), 2),
            Some(b'b') => ('\x08', 2),
            Some(b'f') => ('\x0c', 2),
            Some(b'n') => ('\n', 2),
            Some(b'r') => ('\r', 2),
            Some(b't') => ('\t', 2),
            Some(b'u') => match char::decode_utf16([0, 6].into_iter().map_while(unit)).next() {
                Some(Ok(character)) => (character, 6 * character.len_utf16()),
                Some(Err(_)) => bail!(
                    "`{}` is a lone surrogate, which is no character; add its other half or \
                     remove it",
                    &rest[..6]
                ),
                None => bail!("`\\u` needs four hex digits; for a backslash write `\\\\`"),
            },
            _ => bail!(
                "the string is not valid, as JSON has no such escape; for a backslash write `\\\\`"
            ),
        };
        self.at += len;
        Ok(character)
    }

    fn rest(&self) -> &str {
        &self.text[self.at..]
    }

    /// What comes next, for a message.
    pub(super) fn found(&self) -> String {
        match self.rest().chars().next() {
            None => self.ending.into(),
            Some('`') => "a backtick (remove any Markdown fence)".into(),
            Some('/' | '#') => "a comment (JSON has none)".into(),
            Some(c @ ('\'' | '‘' | '’' | '“' | '”')) => format!("{c} (JSON's quote is \")"),
            Some('\x0c') => "a form feed (it is not JSON's white space)".into(),
            Some(c) if c.is_ascii_graphic() => format!("`{c}`"),
            Some(c) => format!("the character U+{:04X}", u32::from(c)),
        }
    }
}
