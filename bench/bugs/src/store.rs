//! A small store that runs commands. The variable `BUG` says which of its bugs is live.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::sync::LazyLock;

use arbitrary::Arbitrary;
use serde::Deserialize;

#[derive(Debug, Arbitrary, Deserialize)]
pub enum Command {
    Set { key: String, value: u32 },
    Get { key: String },
    Delete { key: String },
    Seek(u64),
    Write { offset: u16, data: Vec<u8> },
    Configure(BTreeMap<String, u32>),
    Evaluate(Expression),
    Begin,
    Commit,
    Rollback,
}

#[derive(Debug, Arbitrary, Deserialize)]
pub enum Expression {
    Number(i32),
    Key(String),
    Negate(Box<Expression>),
    Add(Box<Expression>, Box<Expression>),
    Largest(Vec<Expression>),
}

#[derive(Clone, Copy, PartialEq)]
enum Bug {
    Number,
    WideNumber,
    Word,
    Bytes,
    MapKey,
    Order,
    Nesting,
}

static LIVE: LazyLock<Option<Bug>> = LazyLock::new(|| {
    Some(match &*std::env::var("BUG").ok()? {
        "number" => Bug::Number,
        "wide-number" => Bug::WideNumber,
        "word" => Bug::Word,
        "bytes" => Bug::Bytes,
        "map-key" => Bug::MapKey,
        "order" => Bug::Order,
        "nesting" => Bug::Nesting,
        _ => return None,
    })
});

/// Without a sanitizer, a comparison with a short literal is compiled to code that no fuzzer sees.
static RESERVED: [&str; 1] = ["administrator"];

fn plant(bug: Bug, is_hit: impl FnOnce() -> bool) {
    assert!(*LIVE != Some(bug) || !is_hit(), "the planted bug");
}

#[derive(Default)]
struct Store<'a> {
    values: BTreeMap<&'a str, u32>,
    /// The values when the open transaction began.
    saved: Option<BTreeMap<&'a str, u32>>,
    /// A key that the open transaction has deleted, and then set again.
    deleted: Option<&'a str>,
    revived: Option<&'a str>,
    /// The same once it is rolled back.
    stale: Option<&'a str>,
    position: u64,
}

impl<'a> Store<'a> {
    fn evaluate(&self, expression: &Expression, depth: u32) -> i32 {
        plant(Bug::Nesting, || depth >= 32);
        let inner = |expression| self.evaluate(expression, depth + 1);
        match expression {
            Expression::Number(number) => *number,
            Expression::Key(key) => self.values.get(key.as_str()).map_or(0, |&value| value as i32),
            Expression::Negate(a) => inner(a).wrapping_neg(),
            Expression::Add(a, b) => inner(a).wrapping_add(inner(b)),
            Expression::Largest(all) => all.iter().map(inner).max().unwrap_or(0),
        }
    }

    fn execute(&mut self, command: &'a Command) {
        match command {
            Command::Set { key, value } => {
                plant(Bug::Number, || *value == 0x5EED_C0DE);
                if self.deleted == Some(key) {
                    self.revived = Some(key);
                }
                self.values.insert(key, *value);
            }
            Command::Get { key } => {
                plant(Bug::Word, || black_box(&RESERVED).contains(&key.as_str()));
                plant(Bug::Order, || self.stale == Some(key));
                black_box(self.values.get(key.as_str()));
            }
            Command::Delete { key } => {
                if self.values.remove(key.as_str()).is_some()
                    && self.saved.is_some()
                    && key.len() > 2
                {
                    self.deleted = Some(key);
                }
            }
            Command::Seek(position) => {
                plant(Bug::WideNumber, || *position == 0x1BAD_B002_FACE_FEED);
                self.position = *position;
            }
            Command::Write { offset, data } => {
                plant(Bug::Bytes, || data.starts_with(b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR"));
                self.position = self.position.wrapping_add(u64::from(*offset) + data.len() as u64);
            }
            Command::Configure(settings) => {
                plant(Bug::MapKey, || settings.contains_key("max_connections"))
            }
            Command::Evaluate(expression) => _ = black_box(self.evaluate(expression, 0)),
            Command::Begin => _ = self.saved.get_or_insert_with(|| self.values.clone()),
            Command::Commit => (self.saved, self.deleted, self.revived) = (None, None, None),
            Command::Rollback => {
                if let Some(saved) = self.saved.take() {
                    (self.values, self.deleted, self.stale) = (saved, None, self.revived.take());
                }
            }
        }
    }
}

pub fn run(commands: &[Command]) {
    let mut store = Store::default();
    commands.iter().for_each(|command| store.execute(command));
    black_box(store.position);
}
