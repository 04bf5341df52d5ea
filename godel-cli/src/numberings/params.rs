//! The parameters of a numbering, among them the names of other numberings.

use anyhow::{Context, Result, bail, ensure};
use godel_format::BigUint;
use godel_format::numbering::numerals::natural;
use godel_format::numbering::pairings::*;
use godel_format::numbering::permutations::permutation;
use godel_format::numbering::primes::*;
use godel_format::numbering::sequences::*;
use godel_format::numbering::trees::Twist;
use godel_format::numbering::{Budget, Numbering, Pair, Term};

use super::forms::Form;
use super::json::{Container, Json};
use super::registry::nearest;

type Step = Box<dyn Numbering<Value = Vec<BigUint>>>;
type Pairing = Box<dyn Numbering<Value = Pair>>;
type Options<T> = &'static [(&'static str, fn() -> T)];

fn step(numbering: impl Numbering<Value: Members> + 'static) -> Step {
    Box::new(list_of(numbering, natural()))
}

macro_rules! by_name {
    ($wrap:path: $($name:ident),+ $(,)?) => { &[$((stringify!($name), || $wrap($name()))),+] };
}

pub const STEPS: Options<Step> = by_name![step:
    bit_set, gap_sequence, gap_multiset, run_length_sequence,
    interleaved_sequence, interleaved_set, interleaved_multiset,
    counted_multiset, counted_multiset_pepis, permutation,
    prime_multiset, prime_gap_sequence, prime_set, prime_exponent_sequence,
];

/// The last [`SORTED_PAIRINGS`] of these do not reach every ordered pair.
pub const PAIRINGS: Options<Pairing> = by_name![Box::new:
    cantor_pair, cantor_pair_swapped, pepis_pair, pepis_pair_swapped,
    interleave_pair, head_tail_pair,
    unordered_pair, multiset_pair,
];
const SORTED_PAIRINGS: usize = 2;

pub struct Params<'a> {
    keys: &'a [String],
    values: &'a [Json],
}

impl<'a> Params<'a> {
    /// Checks that `json` is an object with just the `wanted` keys.
    pub fn new(json: &'a Json, wanted: &[&'static str]) -> Result<Self> {
        let Term::Fun(Container::Object(keys), values) = json else {
            bail!(r#"expected a JSON object, such as {{"base":3}}"#);
        };
        if let Some(key) = keys.iter().find(|key| !wanted.contains(&key.as_str())) {
            ensure!(!wanted.is_empty(), "it takes no parameters; remove {key:?}");
            bail!("there is no parameter {key:?}; it takes {}", wanted.join(", "));
        }
        if let Some(key) = wanted.iter().find(|&wanted| !keys.iter().any(|key| key == wanted)) {
            let template: Vec<_> = wanted.iter().map(|key| format!("{key:?}: ...")).collect();
            bail!("{key:?} is missing; give {{{}}}", template.join(", "));
        }
        Ok(Self { keys, values })
    }

    pub(super) fn get<T: Form>(&self, key: &str) -> Result<T> {
        let at = self.keys.iter().position(|given| given == key);
        let value = &self.values[at.with_context(|| format!("{key:?} is missing"))?];
        T::read(value, &Budget::default()).with_context(|| format!("{key:?}"))
    }

    fn one_of<T>(&self, key: &str, options: Options<T>) -> Result<T> {
        let given: String = self.get(key)?;
        if let Some((_, make)) = options.iter().find(|(name, _)| *name == given) {
            return Ok(make());
        }
        let names: Vec<_> = options.iter().map(|&(name, _)| name).collect();
        let guess = nearest(&given, names.iter().copied());
        bail!("{key:?} cannot be {given:?}; did you mean {guess}? Choose from {}", names.join(", "))
    }

    pub(super) fn base(&self) -> Result<u64> {
        self.get("base")
    }

    pub(super) fn step(&self) -> Result<Step> {
        self.one_of("step", STEPS)
    }

    pub(super) fn pairing(&self) -> Result<Pairing> {
        self.one_of("pairing", PAIRINGS)
    }

    pub(super) fn pairing_of_all_pairs(&self) -> Result<Pairing> {
        self.one_of("pairing", &PAIRINGS[..PAIRINGS.len() - SORTED_PAIRINGS])
    }

    pub(super) fn edges(&self) -> Result<Step> {
        const EDGES: Options<Step> =
            &[("sequence", || step(gap_sequence())), ("multiset", || step(gap_multiset()))];
        self.one_of("edges", EDGES)
    }

    pub(super) fn twist(&self) -> Result<Twist> {
        self.one_of("twist", &[("gray", || Twist::Gray), ("ungray", || Twist::Ungray)])
    }
}
