//! JSON's grammar. It does not recurse, so a dialect may allow any depth.

use std::ops::Range;

use anyhow::{Result, bail, ensure};

use super::scan::{Reader, brief};

/// The values that text stands for, and the limits on one of them.
pub trait Dialect: Sized {
    type Value;
    /// An object that is being read.
    type Entries: Default;

    const MOST_LEVELS: usize;

    /// What a message says may follow a comma.
    const EXPECTED: &'static str = "a value";

    /// Called before each value, be it a key or a part of another.
    fn count_value(&mut self) -> Result<()>;

    /// The value of a number or a name.
    fn word(&self, word: &str) -> Result<Self::Value>;

    /// What `name(…)` means, which in JSON itself is nothing.
    fn call(_name: &str) -> Option<Call<Self>> {
        None
    }

    fn string(text: String) -> Self::Value;
    fn array(items: Vec<Self::Value>) -> Self::Value;

    /// Called before each `insert`. It fails if this value cannot be a key.
    fn is_new_key(&mut self, entries: &Self::Entries, key: &Self::Value) -> Result<bool>;
    fn insert(entries: &mut Self::Entries, key: Self::Value, value: Self::Value);
    fn object(entries: Self::Entries) -> Self::Value;
}

/// What stands in a call's parentheses, and how it becomes the call's value.
pub enum Call<D: Dialect> {
    OfWord(fn(&D, &str) -> Result<D::Value>),
    OfValue(fn(D::Value) -> D::Value),
}

/// A value that waits for a part.
enum Open<D: Dialect> {
    Array(Vec<D::Value>),
    /// An object, and where its next key starts.
    Key(D::Entries, usize),
    /// An object, and the key whose value comes next.
    Entry(D::Entries, D::Value),
    /// Where the call's name is, and what it does.
    Call(Range<usize>, fn(D::Value) -> D::Value),
}

enum Step<D: Dialect> {
    Open(Open<D>),
    Done(D::Value),
}

impl Reader<'_> {
    /// The one value in the text. `advice` says what to do if there is more.
    pub fn only_value<D: Dialect>(mut self, dialect: D, advice: &str) -> Result<D::Value> {
        let Some((_, value)) = self.next_value(dialect)? else {
            bail!("it is empty; write a JSON value")
        };
        if self.skip_space()?.is_some() {
            bail!("{}: more follows the value, from {} on; {advice}", self.place(), self.found());
        }
        Ok(value)
    }

    /// The next value and the line that it starts on, or `None` at the end of the text.
    pub fn next_value<D: Dialect>(&mut self, mut dialect: D) -> Result<Option<(usize, D::Value)>> {
        self.forget_what_was_read();
        if self.skip_space()?.is_none() {
            return Ok(None);
        }
        let line = self.place().line;
        let value = self.value(&mut dialect);
        Ok(Some((line, self.placed(value)?)))
    }

    fn value<D: Dialect>(&mut self, dialect: &mut D) -> Result<D::Value> {
        let mut open = Vec::new();
        loop {
            let mut step = self.begin(dialect, open.len())?;
            loop {
                match step {
                    Step::Open(parent) => break open.push(parent),
                    Step::Done(value) => match open.pop() {
                        Some(parent) => step = self.add(dialect, parent, value)?,
                        None => return Ok(value),
                    },
                }
            }
        }
    }

    /// Reads a value that lies `depth` levels down, as far as its first part.
    fn begin<D: Dialect>(&mut self, dialect: &mut D, depth: usize) -> Result<Step<D>> {
        dialect.count_value()?;
        let descend = || {
            let most = D::MOST_LEVELS;
            ensure!(depth < most, "the value nests over {most} levels deep; flatten it");
            Ok(())
        };
        match self.skip_space()? {
            Some(b'"') => return Ok(Step::Done(D::string(self.string()?))),
            Some(bracket @ (b'[' | b'{')) => {
                descend()?;
                self.at += 1;
                return Ok(match bracket {
                    b'[' if self.accept(b']')? => Step::Done(D::array(Vec::new())),
                    b'[' => Step::Open(Open::Array(Vec::new())),
                    _ if self.accept(b'}')? => Step::Done(D::object(D::Entries::default())),
                    _ => Step::Open(Open::Key(D::Entries::default(), self.at)),
                });
            }
            _ => {}
        }
        let name = self.word();
        ensure!(
            name.start < self.text.len(),
            "the input ends too soon: expected a value, found {}",
            self.found()
        );
        ensure!(!name.is_empty(), "expected a value, found {}", self.found());
        let is_call = self.text[name.end..].starts_with('(');
        match is_call.then(|| D::call(&self.text[name.clone()])).flatten() {
            None => self.take_word(|word| dialect.word(word)).map(Step::Done),
            Some(Call::OfValue(wrap)) => {
                descend()?;
                self.at = name.end + 1;
                Ok(Step::Open(Open::Call(name, wrap)))
            }
            Some(Call::OfWord(read)) => {
                self.at = name.end + 1;
                self.skip_space()?;
                let value = self.take_word(|word| read(dialect, word))?;
                self.close_call(name).map(|()| Step::Done(value))
            }
        }
    }

    /// Gives `parent` a part, and reads on to its next part or its end.
    fn add<D: Dialect>(
        &mut self,
        dialect: &mut D,
        parent: Open<D>,
        part: D::Value,
    ) -> Result<Step<D>> {
        Ok(match parent {
            Open::Array(mut items) => {
                items.push(part);
                match self.goes_on(b']', D::EXPECTED)? {
                    true => Step::Open(Open::Array(items)),
                    false => Step::Done(D::array(items)),
                }
            }
            Open::Key(entries, start) => {
                let end = std::mem::replace(&mut self.at, start);
                ensure!(
                    dialect.is_new_key(&entries, &part)?,
                    "the key {} is repeated; write no key twice",
                    brief(&self.text[start..end])
                );
                self.at = end;
                ensure!(self.accept(b':')?, "expected `:` after the key, found {}", self.found());
                Step::Open(Open::Entry(entries, part))
            }
            Open::Entry(mut entries, key) => {
                D::insert(&mut entries, key, part);
                match self.goes_on(b'}', "a key")? {
                    true => Step::Open(Open::Key(entries, self.at)),
                    false => Step::Done(D::object(entries)),
                }
            }
            Open::Call(name, wrap) => self.close_call(name).map(|()| Step::Done(wrap(part)))?,
        })
    }

    /// Reads the comma before a list's next part, or else its end.
    fn goes_on(&mut self, closer: u8, part: &str) -> Result<bool> {
        if self.accept(closer)? {
            return Ok(false);
        }
        let shown = char::from(closer);
        ensure!(self.accept(b',')?, "expected `,` or `{shown}`, found {}", self.found());
        ensure!(
            self.skip_space()? != Some(closer),
            "expected {part}, but a comma is before `{shown}`; remove it"
        );
        Ok(true)
    }

    fn close_call(&mut self, name: Range<usize>) -> Result<()> {
        let closed = self.accept(b')')?;
        ensure!(closed, "expected `)` to close `{}(`, found {}", &self.text[name], self.found());
        Ok(())
    }

    fn take_word<T>(&mut self, read: impl Fn(&str) -> Result<T>) -> Result<T> {
        let word = self.word();
        read(&self.text[word.clone()]).inspect(|_| self.at = word.end)
    }
}
