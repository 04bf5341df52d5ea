//! The names to try where a type lists none: under `flatten`, and for a string that is one of a few.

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
    access account action actions active address age alias aliases amount annotations api_key app \
    args arguments assets attributes author authors auth background base body branch build cache \
    callback capabilities categories category channel checksum children city class client client_id \
    code color column columns command commands comment comments components condition config \
    configuration contact container content content_type context count country created created_at \
    credentials currency cursor data database date debug default defaults definitions delay delete \
    deleted dependencies deprecated depth description destination detail details device dir direction \
    directory disabled display_name docs documentation domain driver duration edges email enabled \
    encoding end end_time endpoint entries enum env environment error errors event events example \
    examples exclude expires expires_at extensions extra features field fields file filename files \
    filter filters first_name flag flags font force format from get group groups hash head header \
    headers height hidden homepage host hostname href icon id ids ignore image images include index \
    info input inputs instance interval ip items key keys keywords kind label labels lang language \
    last_name latitude layout length level license limit limits line link links list locale location \
    log log_level longitude mapping max max_length maximum members message messages meta metadata \
    method metrics mime_type min min_length minimum mode model module name names namespace network \
    next node nodes note notes nullable number offset operation optional options order origin output \
    outputs owner package packages page parameters params parent parent_id password patch path paths \
    pattern payload permissions phone platform plugins policy port ports position post prefix previous \
    price priority private process_id profile project properties protocol provider proxy public put \
    quantity query range rate read_only reason ref region repository request request_id required \
    resource resources response responses result results retries retry role roles root root_path rows \
    rules scale schema schemas scope scopes score script secret security selector server servers \
    service services session session_id settings severity signature size sort source sources spec \
    start start_time state status step steps storage strict style subject success suffix summary tag \
    tags target targets template text theme threads threshold time timeout timestamp timezone title \
    to token topic total trace ttl type types unit updated updated_at uri url urls usage user user_id \
    username users uuid value values variables verbose version visible volumes warnings weight width \
    workers zone $id $ref $schema";

/// What variants and the values of a setting are often called, beside those.
const VARIANTS: &str = "\
    add all and any append array basic bearer binary block bool boolean bytes call cancel change \
    circle clear click close connect copy create custom disconnect done edit empty eq err exit \
    failed failure finished float function git http https init insert int integer join json leaf \
    leave literal load local login logout map move none not notification null object ok open or \
    other pause pending ping point pong push raw read rect registry remote remove rename replace \
    reply reset resize resume run save scroll send set some started stop string subscribe tcp udp \
    unix unknown unsubscribe update upload wait warning write \
    always asc auto big black blue bottom center critical daily dark desc dev development down east \
    fast fatal full green high horizontal large latest left light linux little low macos main major \
    manual medium minor monthly never new no normal north off on production red release right slow \
    small south stable staging test top trace up vertical warn weekly west white windows yes";

pub(super) fn common_words() -> impl Iterator<Item = &'static str> {
    COMMON.split(' ').chain(VARIANTS.split(' '))
}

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
        for [snake, camel, _, kebab, ..] in common_words().map(spellings) {
            [snake, camel, kebab].iter().for_each(|it| all.add(it));
        }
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

    /// Adds a name as each of serde's `rename_all` would spell it, and with the signs that a Rust
    /// name cannot have.
    pub fn add_spellings(&mut self, name: &str) {
        let [_, camel, _, kebab, ..] = &spellings(name);
        spellings(name).iter().for_each(|it| self.add(it));
        for signed in
            [format!("${camel}"), format!("@{camel}"), format!("_{name}"), format!("x-{kebab}")]
        {
            self.add(&signed);
        }
    }

    /// The names to try for the variants of a flattened enum.
    pub fn variant_names(&self, pools: &Pools) -> Vec<String> {
        let given = pools.values.iter().filter_map(|it| match it {
            Value::String(name) => Some(name.clone()),
            _ => None,
        });
        let words = self.words.iter().map(String::as_str);
        BTreeSet::from_iter(words.flat_map(spellings).chain(given)).into_iter().collect()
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

/// As it is, in camel, Pascal and kebab case, in small letters, in capitals, and with no `_` at its end.
pub(super) fn spellings(name: &str) -> [String; 7] {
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
