//! Writes a value from its parts, which are given in the order of the text.

use std::fmt::Display;
use std::io::{self, Write};

pub struct Writer<W> {
    out: W,
    pretty: bool,
    /// The closing bracket of each unfinished value, and its count of parts so far.
    open: Vec<(u8, usize)>,
    level: usize,
}

impl<W: Write> Writer<W> {
    /// Writes on one line, or if `pretty` with a line for each part.
    pub fn new(out: W, pretty: bool) -> Self {
        Self { out, pretty, open: Vec::new(), level: 0 }
    }

    pub fn open_array(&mut self) -> io::Result<()> {
        self.open('[', b']')
    }

    /// Keys and values follow in turn.
    pub fn open_object(&mut self) -> io::Result<()> {
        self.open('{', b'}')
    }

    /// Begins `name(value)`.
    pub fn open_call(&mut self, name: &str) -> io::Result<()> {
        self.open(format_args!("{name}("), b')')
    }

    fn open(&mut self, opener: impl Display, closer: u8) -> io::Result<()> {
        self.word(opener)?;
        self.open.push((closer, 0));
        self.level += usize::from(closer != b')');
        Ok(())
    }

    /// Ends the innermost array, object or call.
    pub fn close(&mut self) -> io::Result<()> {
        let Some((closer, parts)) = self.open.pop() else { return Ok(()) };
        if closer != b')' {
            self.level -= 1;
            if parts > 0 {
                self.new_line()?;
            }
        }
        self.out.write_all(&[closer])
    }

    /// Writes a number, or anything else that needs no quotes.
    pub fn word(&mut self, word: impl Display) -> io::Result<()> {
        self.part()?;
        write!(self.out, "{word}")
    }

    /// Escapes more than JSON must, so that no message can drive a terminal or break a line.
    pub fn string(&mut self, mut text: &str) -> io::Result<()> {
        let needs_escape = |c: char| c.is_control() || "\"\\\u{2028}\u{2029}".contains(c);
        self.part()?;
        self.out.write_all(b"\"")?;
        while let Some((at, c)) = text.char_indices().find(|&(_, c)| needs_escape(c)) {
            self.out.write_all(&text.as_bytes()[..at])?;
            match c {
                '"' | '\\' | '\n' | '\r' | '\t' => write!(self.out, "{}", c.escape_default()),
                _ => write!(self.out, "\\u{:04x}", u32::from(c)),
            }?;
            text = &text[at + c.len_utf8()..];
        }
        write!(self.out, "{text}\"")
    }

    /// Writes what comes before the next part.
    fn part(&mut self) -> io::Result<()> {
        let Some((closer, parts)) = self.open.last_mut() else { return Ok(()) };
        *parts += 1;
        match (*closer, *parts) {
            (b')', _) => Ok(()),
            (b'}', parts) if parts.is_multiple_of(2) => {
                self.out.write_all(if self.pretty { b": " } else { b":" })
            }
            (_, 1) => self.new_line(),
            _ => self.out.write_all(b",").and_then(|()| self.new_line()),
        }
    }

    fn new_line(&mut self) -> io::Result<()> {
        if self.pretty { write!(self.out, "\n{:1$}", "", 2 * self.level) } else { Ok(()) }
    }
}
