//! The catalogue: each entry's name, parameters, drawing, summary and construction.

use anyhow::Result;
use godel_format::BigUint;
use godel_format::numbering::dna::*;
use godel_format::numbering::graphs::*;
use godel_format::numbering::logic::*;
use godel_format::numbering::numerals::*;
use godel_format::numbering::pairings::*;
use godel_format::numbering::permutations::*;
use godel_format::numbering::primes::*;
use godel_format::numbering::sequences::*;
use godel_format::numbering::terms::*;
use godel_format::numbering::trees::*;
use godel_format::numbering::tuples::*;
use godel_format::numbering::{self, Budget, Error, ErrorKind, Numbering, Pair, Term};

use super::graphviz::Drawing;
use super::params::Params;
use super::registry::{Entry, in_json};

/// `name {parameters} as Drawing: "summary" => construction;`. Without a construction, it is the
/// library's function of that name. `$p` holds the parameters.
macro_rules! entries {
    ($p:ident; $(
        $name:ident $({$($key:ident),+})? $(as $drawing:ident)?: $summary:literal $(=> $make:expr)?;
    )+) => {
        &[$(Entry {
            name: stringify!($name),
            parameters: &[$($(stringify!($key)),+)?],
            summary: $summary,
            drawing: entries!(@first $(Some(Drawing::$drawing),)? None),
            build: |#[allow(unused_variables)] $p| Ok(in_json(entries!(@first $($make,)? $name()))),
        }),+]
    };
    (@first $first:expr $(, $fallback:expr)?) => { $first };
}

pub const ENTRIES: &[Entry] = entries! { p;
    binomial: "C(n, k) of [n, k]; rank only" => Binomials;
    positional_digits {base}: "the usual digits, lowest first" => positional_digits(p.base()?)?;
    bijective_digits {base}: "every list of digits" => bijective_digits(p.base()?)?;
    bit_string: "every list of bits";
    flipped_bit_string: "every list of bits, inverted";
    lowercase_string: "every string of a to z";
    printable_string: "every string of printable ASCII";
    signed_integer: "0, -1, 1, -2, 2, ...";
    gray_code: "the reflected binary code";
    factoradic: "digits with factorial weights";
    square_base_digits {base}: "digits whose weights square" => square_base_digits(p.base()?)?;
    base_polynomial {base}: "[digit, exponent] terms" => base_polynomial(p.base()?)?;
    hereditary_base {base} as Powers: "terms whose exponents are such terms too"
        => hereditary_base(p.base()?)?;
    goodstein_step {base}: "the next term of a Goodstein sequence; unrank only" => goodstein(p)?;
    dyadic_rational: "fractions in [0, 1) over a power of two";
    elias_omega: "the self-delimiting Elias omega words";

    cantor_pair: "pairs along Cantor's diagonals";
    cantor_pair_swapped: "the same with x and y exchanged";
    cantor_set_tuple {arity}: "sets of one size" => cantor_set_tuple(p.get("arity")?);
    cantor_tuple {arity}: "tuples in the order of their sums" => cantor_tuple(p.get("arity")?);
    cantor_multiset_tuple {arity}: "multisets of one size"
        => cantor_multiset_tuple(p.get("arity")?);
    pepis_pair: "pairs as 2^x (2y + 1) - 1";
    pepis_pair_swapped: "pairs as 2^y (2x + 1) - 1";
    pepis_base_pair {base}: "pepis_pair in any base" => pepis_base_pair(p.base()?)?;
    interleave_tuple {arity}: "tuples that take the bits in turn"
        => interleave_tuple(p.get("arity")?)?;
    interleave_pair: "pairs of the even and the odd bits";
    block_interleave_pair {left, right}: "pairs that take blocks of bits in turn"
        => block_interleave_pair(p.get("left")?, p.get("right")?)?;
    unordered_pair: "pairs with x < y";
    multiset_pair: "pairs with x <= y";
    signed_pair: "pairs of integers";
    signed_multiset_pair: "unordered pairs of integers";
    head_tail_pair: "the head and tail of an interleaved sequence";
    parity_swapped_pair {pairing}: "a pairing, exchanged where the sum is odd"
        => parity_swapped_pair(p.pairing_of_all_pairs()?);
    xor_pair {pairing}: "a pairing as [x xor y, y]" => xor_pair(p.pairing_of_all_pairs()?);
    prime_pair {pairing}: "pairs of primes" => prime_pair(p.pairing()?);

    bit_set: "sets, as the positions of the one bits";
    gap_sequence: "sequences, as the gaps between the one bits";
    gap_multiset: "multisets, as the running sums of those gaps";
    base_gap_sequence {base}: "gap_sequence in any base" => base_gap_sequence(p.base()?)?;
    run_length_sequence: "sequences, as the runs of equal bits";
    interleaved_sequence: "sequences, as a length and interleaved bits";
    interleaved_set: "sets, by way of interleaved_sequence";
    interleaved_multiset: "multisets, by way of interleaved_sequence";
    separator_sequence {base}: "sequences, as numerals parted by one more digit"
        => separator_sequence(p.base()?)?;
    counted_multiset: "multisets, as members and counts";
    counted_multiset_pepis: "the same with pepis_pair";
    prime_multiset: "multisets, as the prime factors of n + 1";
    prime_gap_sequence: "sequences, by way of prime_multiset";
    prime_set: "sets, by way of prime_multiset";
    prime_exponent_sequence: "sequences, as the exponents of the primes";
    elias_sequence {step}: "a step's lists in the Elias omega code" => elias_sequence(p.step()?);

    lehmer_code {size}: "the Lehmer codes of one size" => lehmer_code(p.get("size")?);
    sized_permutation {size}: "the permutations of one size" => sized_permutation(p.get("size")?);
    permutation: "all permutations";
    lane_shuffle {key}: "the naturals with their bits moved" => lane_shuffle(&p.get("key")?)?;

    hereditary_tree {step} as Tree: "trees without atoms" => hereditary_tree(p.step()?);
    finite_atom_tree {step, atoms} as Tree: "trees with so many atoms"
        => finite_atom_tree(p.step()?, p.get("atoms")?);
    infinite_atom_tree {step} as Tree: "trees with any atoms" => infinite_atom_tree(p.step()?);
    gray_tree {step, twist} as Tree: "trees with a Gray code at each level"
        => gray_tree(p.step()?, p.twist()?);
    cons_tree as Tree: "binary trees of naturals";
    parenthesis_bits {step} as Word: "a tree's parentheses as bits" => parenthesis_bits(p.step()?);
    parenthesis_string as Word: "a tree's parentheses as a string";
    catalan_parentheses as Word: "balanced bits, by length";
    tree_shape_code as Tree: "trees by the bit_string of their parentheses";

    separator_term {base} as Term: "terms over separator_sequence" => separator_term(p.base()?)?;
    separator_named_term {base} as Term: "the same with lowercase names"
        => separator_named_term(p.base()?)?;
    interleaved_term as Term: "terms over interleaved_sequence";
    interleaved_named_term as Term: "the same with printable names";
    signature_term {variables, constants, functions} as Term: "terms over a fixed signature"
        => signature(p)?;

    digraph {pairing} as Directed: "sets of edges" => by_number(digraph(p.pairing()?));
    undirected_graph as Undirected: "sets of edges with from <= to"
        => by_number(undirected_graph());
    dag {pairing, shifts} as Directed: "sets of edges that lead upward"
        => by_number(dag(p.pairing()?, p.get("shifts")?)?);
    multidigraph {edges} as Directed: "edges with repeats" => multidigraph(p.edges()?);
    multigraph {edges} as Undirected: "the same with from <= to" => multigraph(p.edges()?);
    multidag {edges} as Directed: "the same with from < to" => multidag(p.edges()?);
    hypergraph as Hypergraph: "sets of non-empty sets" => by_number(hypergraph());
    incidence_graph as Directed: "a hypergraph as a bipartite graph";
    relation_matrix as Matrix: "a digraph as its smallest square matrix";
    dense_adjacency_digraph as Directed: "digraphs whose sources are 0, 1, 2, ...";
    adjacency_digraph as Directed: "all digraphs, row by row";
    bit_transducer as Transducer: "sets of [[from, to], [read, written]]"
        => by_number(bit_transducer());
    graph_model: "pairs of a set and a natural";

    complete_bdd as Decisions: "truth tables as trees, highest variable first";
    ascending_bdd as Decisions: "truth tables as trees, variable 0 first";
    reduced_bdd as Decisions: "complete_bdd without needless tests";
    ordered_bdd {order} as Decisions: "the trees for one order of variables"
        => ordered_bdd(p.get("order")?)?;
    ordered_reduced_bdd {order} as Decisions: "the same without needless tests"
        => ordered_reduced_bdd(p.get("order")?)?;
    minimal_bdd {variables} as Decisions: "the smallest reduced tree of any order"
        => minimal_bdd(p.get("variables")?);
    multi_terminal_bdd {outputs, inputs} as Decisions: "trees with several bits at each leaf"
        => multi_terminal_bdd(p.get("outputs")?, p.get("inputs")?);
    powerlist: "lists of 1, 2, 4, 8, ... bits";
    tie_powerlist as Tree: "those lists parted into halves";
    zip_powerlist as Tree: "those lists parted into even and odd positions";
    cnf_formula: "sets of clauses" => by_number(SetOf(by_number(cnf_formula().0)));

    dna_positional: "ACGT strings as positional numerals";
    dna_sequence: "every ACGT string";
    dna_positional_strand: "dna_positional with a direction";
    dna_strand: "every ACGT string with a direction";
    four_squares: "four squares that add up to the number; unrank only"
        => OneWay(|sum: &BigUint, limits| Ok(Vec::from(four_squares(sum, limits)?)));
};

/// JSON lists a set of compound things in the order of their numbers.
fn by_number<M: Numbering>(sets: SetOf<M>) -> impl Numbering<Value = Vec<M::Value>> {
    list_of(bit_set(), sets.0)
}

fn signature(params: &Params) -> Result<impl Numbering<Value = Term<String, String>> + use<>> {
    let (variables, constants): (Vec<String>, Vec<String>) =
        (params.get("variables")?, params.get("constants")?);
    let functions: Vec<(String, usize)> = params.get("functions")?;
    Ok(signature_term(
        &variables.iter().map(String::as_str).collect::<Vec<_>>(),
        &constants.iter().map(String::as_str).collect::<Vec<_>>(),
        &functions.iter().map(|(name, arity)| (name.as_str(), *arity)).collect::<Vec<_>>(),
    )?)
}

fn goodstein(params: &Params) -> Result<impl Numbering<Value = BigUint> + use<>> {
    let base = params.base()?;
    Ok(OneWay(move |number: &BigUint, limits| goodstein_step(base, number, limits)))
}

fn no_inverse<T>(verb: &str) -> numbering::Result<T> {
    let message = format!("this is a function without an inverse; use `godel {verb}`");
    Err(Error::new(ErrorKind::InvalidParameter, message))
}

/// A function of a number.
struct OneWay<F>(F);

impl<V, F: Fn(&BigUint, numbering::Limits) -> numbering::Result<V>> Numbering for OneWay<F> {
    type Value = V;

    fn rank_within(&self, _: &V, _: &Budget) -> numbering::Result<BigUint> {
        no_inverse("unrank")
    }

    fn unrank_within(&self, number: &BigUint, budget: &Budget) -> numbering::Result<V> {
        (self.0)(number, budget.limits())
    }
}

/// The function from `[n, k]` to a number.
struct Binomials;

impl Numbering for Binomials {
    type Value = Pair;

    fn rank_within(&self, (n, k): &Pair, budget: &Budget) -> numbering::Result<BigUint> {
        binomial(n, k, budget.limits())
    }

    fn unrank_within(&self, _: &BigUint, _: &Budget) -> numbering::Result<Pair> {
        no_inverse("rank")
    }
}
