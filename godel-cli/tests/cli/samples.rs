//! Random values for each numbering, built from the description of its domain without unranking.

use godel_cli::numberings::json::{Json, array, integer, object, text};
use godel_format::numbering::Numbering;
use godel_format::{BigInt, BigUint};

use crate::parse;

pub struct Sampler<'a> {
    pub state: u64,
    /// Only its `rank` is used, to put unordered members in their order.
    pub numbering: &'a dyn Numbering<Value = Json>,
}

type Sample = fn(&mut Sampler) -> Json;

/// Parameters to test an entry with, and a source of its values. A one-way function has none.
pub fn case(name: &str) -> Option<(&'static str, Sample)> {
    const BASE: &str = r#"{"base":3}"#;
    const ARITY: &str = r#"{"arity":5}"#;
    const PAIRING: &str = r#"{"pairing":"cantor_pair"}"#;
    const EDGES: &str = r#"{"edges":"multiset"}"#;
    const ORDER: &str = r#"{"order":[2,0,1]}"#;
    const SIGNATURE: &str =
        r#"{"variables":["x"],"constants":["x","f"],"functions":[["f",1],["f",2],["g",3]]}"#;
    let plain = |sample: Sample| ("{}", sample);
    Some(match name {
        "binomial" | "goodstein_step" | "four_squares" => return None,
        "positional_digits" => (BASE, |s| s.numeral(200, |_| 3)),
        "factoradic" => plain(|s| s.numeral(200, |at| at + 1)),
        "square_base_digits" => (BASE, |s| s.numeral(7, |at| 3u64.pow(1 << at.saturating_sub(1)))),
        "bijective_digits" => (BASE, |s| numbers(s.list(200, 3))),
        "bit_string" | "flipped_bit_string" => plain(|s| numbers(s.list(200, 2))),
        "lowercase_string" => plain(|s| text(s.string(b'a'..=b'z'))),
        "printable_string" => plain(|s| text(s.string(b' '..=b'~'))),
        "signed_integer" => plain(|s| integer(s.signed())),
        "gray_code" => plain(|s| integer(s.large())),
        "lane_shuffle" => (r#"{"key":2008}"#, |s| integer(s.large())),
        "base_polynomial" => {
            (BASE, |s| array(s.set(9, 99).into_iter().map(|e| s.digit_at(integer(e)))))
        }
        "hereditary_base" => (BASE, |s| s.hereditary(100)),
        "dyadic_rational" => plain(|s| {
            let half = 1 << s.below(30);
            numbers([2 * s.below(half) + 1, 2 * half])
        }),
        "elias_omega" => plain(|s| numbers(omega(s.below(1 << 30) >> s.below(30)))),
        "elias_sequence" => (r#"{"step":"gap_sequence"}"#, |s| {
            let members = s.list(9, 99);
            numbers([members.len() as u64].into_iter().chain(members).flat_map(omega))
        }),

        "cantor_pair" | "cantor_pair_swapped" | "interleave_pair" => plain(|s| s.tuple(2)),
        "block_interleave_pair" => (r#"{"left":3,"right":70}"#, |s| s.tuple(2)),
        "parity_swapped_pair" | "xor_pair" => (PAIRING, |s| s.tuple(2)),
        "pepis_pair" | "pepis_pair_swapped" | "head_tail_pair" => plain(|s| s.pair(300)),
        "pepis_base_pair" => (BASE, |s| s.pair(300)),
        "unordered_pair" => plain(|s| s.rising_pair(1 << 30, 1)),
        "multiset_pair" => plain(|s| s.rising_pair(1 << 30, 0)),
        "signed_pair" => plain(|s| array([s.signed(), s.signed()].map(integer))),
        "signed_multiset_pair" => plain(|s| {
            let mut pair = [s.signed(), s.signed()];
            pair.sort_by_key(|n| (n.magnitude().clone(), n.clone()));
            array(pair.map(integer))
        }),
        "prime_pair" => (PAIRING, |s| numbers([0; 2].map(|_| s.pick(&[2, 3, 13, 17, 257, 7919])))),
        "cantor_tuple" | "interleave_tuple" => (ARITY, |s| s.tuple(5)),
        "cantor_set_tuple" | "cantor_multiset_tuple" => (ARITY, |s| {
            numbers((0..5).scan(0, |sum, _| {
                *sum += 1 + (s.below(1 << 30) >> s.below(31));
                Some(*sum - 1)
            }))
        }),

        "bit_set" | "interleaved_set" | "prime_set" => plain(|s| numbers(s.set(12, 200))),
        "gap_multiset"
        | "interleaved_multiset"
        | "counted_multiset"
        | "counted_multiset_pepis"
        | "prime_multiset" => plain(|s| numbers(s.multiset(9, 9))),
        "gap_sequence"
        | "run_length_sequence"
        | "interleaved_sequence"
        | "prime_gap_sequence"
        | "prime_exponent_sequence" => plain(|s| s.sequence()),
        "base_gap_sequence" | "separator_sequence" => (BASE, |s| s.sequence()),

        "lehmer_code" => (r#"{"size":40}"#, |s| numbers((1..=40).rev().map(|n| s.below(n)))),
        "sized_permutation" => (r#"{"size":40}"#, |s| s.permutation(40)),
        "permutation" => plain(|s| {
            let size = s.below(40);
            s.permutation(size)
        }),

        "hereditary_tree" => (r#"{"step":"bit_set"}"#, |s| s.hereditary_set(4)),
        "gray_tree" => (r#"{"step":"interleaved_sequence","twist":"gray"}"#, |s| s.tree(4, 0)),
        "finite_atom_tree" => (r#"{"step":"interleaved_sequence","atoms":5}"#, |s| s.tree(4, 5)),
        "infinite_atom_tree" => (r#"{"step":"interleaved_sequence"}"#, |s| s.tree(4, 999)),
        "tree_shape_code" => plain(|s| s.tree(5, 0)),
        "cons_tree" => plain(|s| {
            let cell = |tail, head| {
                array([if head < 3 { numbers([head, 2]) } else { integer(head) }, tail])
            };
            s.list(9, 20).into_iter().fold(integer(7), cell)
        }),
        "parenthesis_bits" => {
            (r#"{"step":"interleaved_sequence"}"#, |s| numbers(word(&s.tree(4, 0))))
        }
        "catalan_parentheses" => plain(|s| numbers(word(&s.tree(7, 0)))),
        "parenthesis_string" => plain(|s| {
            text(
                word(&s.tree(3, 0)).iter().map(|&bit| ["(", ")"][bit as usize]).collect::<String>(),
            )
        }),

        "separator_term" => (BASE, |s| s.term(4, |s| integer(s.large()))),
        "separator_named_term" => (BASE, |s| s.term(4, |s| text(s.string(b'a'..=b'z')))),
        "interleaved_term" => plain(|s| s.term(3, |s| integer(s.below(99)))),
        "interleaved_named_term" => plain(|s| s.term(2, |s| text(s.string(b' '..=b'~')))),
        "signature_term" => (SIGNATURE, |s| s.signature_term(4)),

        "digraph" => (PAIRING, |s| s.unordered(true, |s| s.pair(9))),
        "undirected_graph" => plain(|s| s.unordered(true, |s| s.rising_pair(9, 0))),
        "dag" => (r#"{"pairing":"pepis_pair","shifts":1}"#, |s| {
            s.unordered(true, |s| s.rising_pair(5, 1))
        }),
        "multidigraph" => (EDGES, |s| s.unordered(false, |s| s.pair(3))),
        "multigraph" => (EDGES, |s| s.unordered(false, |s| s.rising_pair(3, 0))),
        "multidag" => (EDGES, |s| s.unordered(false, |s| s.rising_pair(3, 1))),
        "hypergraph" => plain(|s| s.unordered(true, |s| numbers(vertices(1 + s.below(200))))),
        "bit_transducer" => plain(|s| s.unordered(true, |s| array([s.pair(4), s.pair(2)]))),
        "incidence_graph" => {
            plain(|s| edges(s.set(6, 99).iter().map(|r| r + 1), |i, x| [2 * i + 1, 2 * x]))
        }
        "dense_adjacency_digraph" => {
            plain(|s| edges(s.list(6, 99).iter().map(|r| r + 1), |i, x| [i, x]))
        }
        "adjacency_digraph" => plain(|s| edges(s.list(9, 6).into_iter(), |i, x| [i, x])),
        "relation_matrix" => plain(|s| {
            let side = 1 + s.below(6);
            let edge = (s.below(side), side - 1);
            let edge = s.pick(&[edge, (edge.1, edge.0)]);
            let mut cell = |at| if at == edge { 1 } else { s.below(2) };
            array((0..side).map(|from| numbers((0..side).map(|to| cell((from, to))))))
        }),
        "graph_model" => plain(|s| array([numbers(s.set(9, 99)), integer(s.below(99))])),

        "complete_bdd" => plain(|s| diagram(4, s.decision(&[3, 2, 1, 0], 2, false))),
        "ascending_bdd" => plain(|s| diagram(4, s.decision(&[0, 1, 2, 3], 2, false))),
        "reduced_bdd" => plain(|s| diagram(5, s.decision(&[3, 2, 0], 2, true))),
        "ordered_bdd" => (ORDER, |s| diagram(3, s.decision(&[2, 0, 1], 2, false))),
        "ordered_reduced_bdd" => (ORDER, |s| diagram(3, s.decision(&[2, 0, 1], 2, true))),
        // A conjunction has the same size in every order, so the rising one wins the tie.
        "minimal_bdd" => (r#"{"variables":4}"#, |s| {
            let test = |tree, variable| array([integer(variable), tree, integer(0)]);
            diagram(4, s.set(5, 4).into_iter().rev().fold(integer(1), test))
        }),
        "multi_terminal_bdd" => {
            (r#"{"outputs":9,"inputs":3}"#, |s| s.decision(&[2, 1, 0], 512, false))
        }
        "powerlist" => plain(|s| numbers((0..1 << s.below(8)).map(|_| s.below(2)))),
        "tie_powerlist" | "zip_powerlist" => plain(|s| {
            let height = s.below(6);
            s.perfect_tree(height)
        }),
        "cnf_formula" => plain(|s| {
            s.unordered(true, |s| {
                array([1, -1, 2, -2, 3, -3].into_iter().filter(|_| s.below(3) == 0).map(integer))
            })
        }),

        "dna_sequence" => plain(|s| text(s.bases(""))),
        "dna_positional" => plain(|s| text(s.bases("G"))),
        "dna_strand" => plain(|s| array([text(s.pick(&["3to5", "5to3"])), text(s.bases(""))])),
        "dna_positional_strand" => {
            plain(|s| array([text(s.pick(&["3to5", "5to3"])), text(s.bases("C"))]))
        }
        _ => panic!("{name} needs samples"),
    })
}

fn numbers(members: impl IntoIterator<Item = u64>) -> Json {
    array(members.into_iter().map(integer))
}

fn diagram(variables: u64, tree: Json) -> Json {
    object([("variables", integer(variables)), ("tree", tree)])
}

fn vertices(mask: u64) -> impl Iterator<Item = u64> {
    (0..64).filter(move |bit| mask >> bit & 1 == 1)
}

fn edges(rows: impl Iterator<Item = u64>, edge: fn(u64, u64) -> [u64; 2]) -> Json {
    array(rows.zip(0..).flat_map(|(row, i)| vertices(row).map(move |x| numbers(edge(i, x)))))
}

fn word(tree: &Json) -> Vec<u64> {
    [0].into_iter().chain(tree.children().iter().flat_map(word)).chain([1]).collect()
}

fn omega(number: u64) -> Vec<u64> {
    let (mut bits, mut group) = (vec![0], number + 1);
    while group > 1 {
        bits.splice(..0, (0..=group.ilog2()).rev().map(|bit| group >> bit & 1));
        group = group.ilog2().into();
    }
    bits
}

impl Sampler<'_> {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.state = self.state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        ((u128::from(self.state) * u128::from(bound)) >> 64) as u64
    }

    pub fn large(&mut self) -> BigUint {
        BigUint::new(self.list(9, 1 << 32).iter().map(|&word| word as u32).collect())
            >> self.below(32)
    }

    fn signed(&mut self) -> BigInt {
        BigInt::from(self.large()) * self.pick(&[1, -1])
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.below(options.len() as u64) as usize]
    }

    fn list(&mut self, length_bound: u64, bound: u64) -> Vec<u64> {
        (0..self.below(length_bound)).map(|_| self.below(bound)).collect()
    }

    fn sequence(&mut self) -> Json {
        let bound = self.pick(&[2, 50]);
        numbers(self.list(12, bound))
    }

    fn multiset(&mut self, length_bound: u64, bound: u64) -> Vec<u64> {
        let mut members = self.list(length_bound, bound);
        members.sort();
        members
    }

    fn set(&mut self, length_bound: u64, bound: u64) -> Vec<u64> {
        let mut members = self.multiset(length_bound, bound);
        members.dedup();
        members
    }

    fn numeral(&mut self, length_bound: u64, radix: fn(u64) -> u64) -> Json {
        let mut digits: Vec<_> =
            (0..=self.below(length_bound)).map(|at| self.below(radix(at))).collect();
        digits.truncate(digits.iter().rposition(|&digit| digit > 0).unwrap_or(0) + 1);
        numbers(digits)
    }

    fn digit_at(&mut self, exponent: Json) -> Json {
        array([integer(1 + self.below(2)), exponent])
    }

    fn hereditary(&mut self, exponent_bound: u64) -> Json {
        fn in_base_three(number: u64) -> Json {
            let terms = (0..9).map(|e| (number / 3u64.pow(e) % 3, e)).filter(|term| term.0 > 0);
            array(terms.map(|(digit, e)| array([integer(digit), in_base_three(e.into())])))
        }
        array(self.set(6, exponent_bound).into_iter().map(|e| self.digit_at(in_base_three(e))))
    }

    fn string(&mut self, characters: std::ops::RangeInclusive<u8>) -> String {
        let characters: Vec<char> = characters.map(char::from).collect();
        (0..self.below(20)).map(|_| self.pick(&characters)).collect()
    }

    fn bases(&mut self, ending: &str) -> String {
        (0..self.below(50)).map(|_| self.pick(&["A", "C", "G", "T"])).chain([ending]).collect()
    }

    fn tuple(&mut self, arity: usize) -> Json {
        array((0..arity).map(|_| integer(self.large())))
    }

    fn pair(&mut self, bound: u64) -> Json {
        numbers([self.below(bound), self.below(bound)])
    }

    fn rising_pair(&mut self, bound: u64, least_gap: u64) -> Json {
        let low = self.below(bound);
        numbers([low, low + least_gap + self.below(bound)])
    }

    fn permutation(&mut self, size: u64) -> Json {
        let mut members = Vec::new();
        (0..size).for_each(|member| members.insert(self.below(member + 1) as usize, member));
        numbers(members)
    }

    fn unordered(&mut self, distinct: bool, member: impl Fn(&mut Self) -> Json) -> Json {
        let mut members: Vec<_> = (0..self.below(7)).map(|_| member(self)).collect();
        members.sort_by_cached_key(|member| self.numbering.rank(&array([member.clone()])).unwrap());
        if distinct {
            members.dedup();
        }
        array(members)
    }

    fn hereditary_set(&mut self, height: u64) -> Json {
        match height {
            0 => array([]),
            _ => self.unordered(true, |s| {
                let lower = s.below(height);
                s.hereditary_set(lower)
            }),
        }
    }

    fn tree(&mut self, height: u64, atoms: u64) -> Json {
        if atoms > 0 && self.below(3) == 0 {
            return integer(self.below(atoms));
        }
        let width = if height == 0 { 0 } else { self.below(if height < 3 { 3 } else { 4 }) };
        array((0..width).map(|_| self.tree(height - 1, atoms)))
    }

    fn perfect_tree(&mut self, height: u64) -> Json {
        match height {
            0 => integer(self.below(2)),
            _ => array([self.perfect_tree(height - 1), self.perfect_tree(height - 1)]),
        }
    }

    fn term(&mut self, height: u64, symbol: Sample) -> Json {
        if height == 0 || self.below(4) == 0 {
            return object([("var", integer(self.below(999)))]);
        }
        let arguments = array((0..self.below(4)).map(|_| self.term(height - 1, symbol)));
        object([("fun", symbol(self)), ("args", arguments)])
    }

    fn signature_term(&mut self, height: u64) -> Json {
        let (name, arity) = self.pick(&[("", 0), ("f", 1), ("f", 2), ("g", 3)]);
        if height == 0 || arity == 0 {
            return parse(self.pick(&[r#"{"var":"x"}"#, r#"{"const":"x"}"#, r#"{"const":"f"}"#]));
        }
        let arguments = array((0..arity).map(|_| self.signature_term(height - 1)));
        object([("fun", text(name)), ("args", arguments)])
    }

    fn decision(&mut self, order: &[u64], leaf_bound: u64, reduced: bool) -> Json {
        let [variable, others @ ..] = order else { return integer(self.below(leaf_bound)) };
        let [if_true, if_false] = [0; 2].map(|_| self.decision(others, leaf_bound, reduced));
        if reduced && if_true == if_false {
            return if_true;
        }
        array([integer(*variable), if_true, if_false])
    }
}
