//! The names to try for the optional fields of a struct with `flatten`, which serde lists nowhere.

use alloc::collections::BTreeSet;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::examples::Pools;
use crate::ground::value::Value;
use crate::shape::Graph;

/// A vocabulary grows no further than this.
const MOST_WORDS: usize = 8192;

const COMMON: &str = "\
    account action active address age alias amount annotations api_key args arguments attributes \
    author auth background base body branch build cache category channel children city class code \
    color column command comment comments config content content_type context count country created \
    created_at currency cursor data date debug default deleted dependencies deprecated depth \
    description detail details dir direction disabled display_name domain duration edges email enabled \
    encoding end end_time entries enum env environment error errors event events example examples \
    exclude expires expires_at extensions extra features field fields file filename files filter \
    first_name flag flags format from group groups hash header headers height hidden host hostname \
    href icon id ids image include index info input interval items key keys kind label labels language \
    last_name latitude length level license limit line link links list locale location longitude max \
    maximum message meta metadata method min minimum mode model name names namespace next nodes note \
    notes number offset optional options order output owner page parameters params parent password \
    path paths pattern payload permissions phone port position prefix previous price priority \
    properties protocol provider quantity query range reason ref region request required resource \
    resources response result results retries role roles root rules scale schema scope score secret \
    server servers service settings severity size sort source spec start start_time state status step \
    steps style subject success summary tag tags target template text threads time timeout timestamp \
    title to token total trace type unit updated updated_at uri url user user_id username users uuid \
    value values variables verbose version visible weight width workers $id $ref $schema";

/// Words in the order in which they were met.
#[derive(Default)]
pub(super) struct Vocabulary {
    pub words: Vec<String>,
    known: BTreeSet<String>,
}

impl Vocabulary {
    pub fn new(graph: &Graph, pools: &Pools) -> Self {
        let mut all = Self::default();
        for value in &pools.values {
            let keys = if let Value::Map(entries) = value { Some(entries.keys()) } else { None };
            for key in keys.into_iter().flatten() {
                if let Value::String(name) = key {
                    all.add(name);
                }
            }
        }
        ('a'..='z').for_each(|letter| all.add(&String::from(letter)));
        COMMON
            .split(' ')
            .flat_map(|word| spellings(word).into_iter().take(2))
            .for_each(|it| all.add(&it));
        let names = graph.nodes.iter().flat_map(|node| &node.parts).flat_map(|part| &part.names);
        names.take(MOST_WORDS / 4).for_each(|name| all.add(name));
        all
    }

    fn add(&mut self, word: &str) {
        if self.words.len() < MOST_WORDS && self.known.insert(word.into()) {
            self.words.push(word.into());
        }
    }

    /// Adds a field's name, and its singular or plural.
    pub fn add_field(&mut self, name: &str) {
        self.add(name);
        self.add(
            &match (name.strip_suffix("ies"), name.strip_suffix('s'), name.strip_suffix('y')) {
                (Some(stem), ..) => format!("{stem}y"),
                (_, Some(stem), _) => stem.into(),
                (.., Some(stem)) => format!("{stem}ies"),
                _ => format!("{name}s"),
            },
        );
    }

    /// Adds a name as each of serde's `rename_all` would spell it.
    pub fn add_spellings(&mut self, name: &str) {
        spellings(name).iter().for_each(|it| self.add(it));
    }

    /// Adds the words of a refusal.
    pub fn add_text(&mut self, text: &str) {
        let words = text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_');
        for word in words.filter(|word| (2..64).contains(&word.len())) {
            self.add(word);
            self.add(&word.to_lowercase());
        }
    }
}

/// The commonest first.
fn spellings(name: &str) -> [String; 7] {
    let capital =
        |word: &str| word.get(..1).unwrap_or("").to_uppercase() + word.get(1..).unwrap_or("");
    let parts = Vec::from_iter(name.split('_'));
    let camel = String::from_iter(
        [parts[0].into()].into_iter().chain(parts[1..].iter().map(|it| capital(it))),
    );
    let (pascal, trimmed) = (capital(&camel), name.trim_end_matches('_'));
    [
        name.into(),
        camel,
        pascal,
        trimmed.replace('_', "-"),
        name.to_lowercase(),
        name.to_uppercase(),
        trimmed.into(),
    ]
}
