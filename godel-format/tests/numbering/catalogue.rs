use std::collections::BTreeSet;

use godel_format::BigUint;
use godel_format::numbering::combinators::{convert, identity};
use godel_format::numbering::dna::{Direction, complement, double_helix};
use godel_format::numbering::logic::Decision;
use godel_format::numbering::numerals::*;
use godel_format::numbering::permutations::{permutation, sized_permutation};
use godel_format::numbering::primes::prime_multiset;
use godel_format::numbering::sequences::*;
use godel_format::numbering::terms::signature_term;
use godel_format::numbering::trees::*;
use godel_format::numbering::tuples::*;
use godel_format::numbering::{Budget, ErrorKind, Iso, Limits, Numbering, Term, Tree};

use crate::{assert_pairs, assert_round_trip, big, random_words, refusal};

fn bigs<C: FromIterator<BigUint>>(members: impl IntoIterator<Item = u64>) -> C {
    members.into_iter().map(big).collect()
}

#[test]
fn cantor_sets_agree_with_their_definition_however_they_are_spaced() {
    let choose = |n: &BigUint, k: u64| {
        (0..k).fold(big(1), |c, i| if *n < big(k) { big(0) } else { c * (n - i) / (i + 1) })
    };
    let mut random = random_words(4);
    for arity in [2, 3, 7, 40] {
        for gap_bits in [0, 1, 3, 6, 20, 39, 41, 64, 200] {
            for _ in 0..4 {
                let mut gap = || match random() % 3 {
                    0 => big(0),
                    _ => {
                        BigUint::new((0..8).map(|_| random() as u32).collect()) >> (256 - gap_bits)
                    }
                };
                let tuple: Vec<_> = (0..arity).map(|_| gap()).collect();
                let set = sequence_to_set().forward(&tuple).unwrap();
                let number = set.iter().zip(1..).map(|(member, k)| choose(member, k)).sum();
                assert_pairs(&cantor_tuple(arity), &number, &tuple);
            }
        }
    }
    assert_round_trip(&cantor_tuple(2000), &bigs((0..2000).map(|_| random() % 3)));
}

#[test]
fn long_permutations_agree_with_their_definition() {
    let mut random = random_words(5);
    let mut members = Vec::new();
    (0..1500).for_each(|member| members.insert(random() as usize % (member + 1), member));
    let rank = members.iter().enumerate().fold(big(0), |rank, (at, member)| {
        rank * (1500 - at) + members[at..].iter().filter(|&later| later < member).count()
    });
    assert_pairs(&sized_permutation(1500), &rank, &members);
    let shorter = (1..1500u64).rfold(big(1), |sum, size| sum * size + 1u8);
    assert_pairs(&permutation(), &(shorter + rank), &members);
}

#[test]
fn catalan_words_come_by_length_and_then_in_lexicographic_order() {
    let numbering = catalan_parentheses();
    let words: Vec<_> = numbering.values(big(0), Limits::default()).take(197).collect();
    let words: Vec<_> = words.into_iter().map(|found| found.unwrap().1).collect();
    assert!(words.windows(2).all(|w| (w[0].len(), &w[0]) < (w[1].len(), &w[1])));
    assert_eq!(words[196], [vec![false], [false, true].repeat(6), vec![true]].concat());
}

#[test]
fn four_squares_is_the_fair_search() {
    for sum in (0..130).map(big) {
        let fits = |roots: &Vec<BigUint>| roots.iter().map(|r| r * r).sum::<BigUint>() == sum;
        let found = cantor_multiset_tuple(4).search(fits, Limits::default()).unwrap();
        assert_eq!(found, Some(four_squares(&sum, Limits::default()).unwrap().into()));
    }
    assert_eq!(sized_permutation(3).search(|_| false, Limits::default()), Ok(None));
}

#[test]
fn operations_are_borrowed_and_lent() {
    let sets = convert(natural(), bit_set());
    let sum = sets.borrow_op([&bigs([1, 2, 3]), &bigs([3, 4, 5])], |[a, b]| a + b);
    assert_eq!(sum, Ok(bigs::<BTreeSet<_>>([1, 2, 6])));
    let join = |multisets: [Vec<BigUint>; 2]| {
        let mut members = multisets.concat();
        members.sort();
        members
    };
    assert_eq!(
        convert(natural(), gap_multiset()).lend_op([&big(33), &big(46)], join),
        Ok(big(605))
    );
    assert_eq!(convert(natural(), prime_multiset()).lend_op([&big(5), &big(9)], join), Ok(big(59)));
}

#[test]
fn isos_compose_and_invert() {
    let [two, three] = [2, 3].map(|base| base_gap_sequence(base).unwrap());
    let shuffle =
        convert(natural(), two).compose(identity()).compose(convert(natural(), three).invert());
    for (from, to) in (0..).zip([0, 1, 3, 2, 9, 5, 6, 4]) {
        assert_eq!(shuffle.forward(&big(from)), Ok(big(to)));
        assert_eq!(shuffle.backward(&big(to)), Ok(big(from)));
    }
}

#[test]
fn a_step_that_does_not_shrink_is_refused() {
    let endless = hereditary_tree(interleave_tuple(1).unwrap());
    assert_eq!(refusal(endless.unrank(&big(5))), Some(ErrorKind::InvalidParameter));
}

#[test]
fn the_parts_of_a_value_share_one_budget() {
    let forests = list_of(gap_sequence(), hereditary_tree(gap_sequence()));
    let unrank = |items| {
        let budget = Budget::new(Limits::default().with_max_items(items));
        // Three trees of 1, 2 and 3 nodes.
        refusal(forests.unrank_within(&big(0b100101), &budget))
    };
    assert_eq!([unrank(5), unrank(6)], [Some(ErrorKind::TooManyItems), None]);
}

#[test]
fn goodstein_sequences_are_lazy() {
    let terms = |start, count| goodstein_sequence(big(start), Limits::default()).take(count);
    assert_eq!(terms(3, 99).collect::<Result<Vec<_>, _>>(), Ok(bigs([3, 3, 3, 2, 1, 0])));
    assert_eq!(terms(4, 4).collect::<Result<Vec<_>, _>>(), Ok(bigs([4, 26, 41, 60])));
}

#[test]
fn a_term_has_a_shape() {
    let [x, y] = ["X", "Y"].map(Term::Var);
    let g = |a: &Term<_, _>, b: &Term<_, _>| Term::Fun("g", vec![a.clone(), b.clone()]);
    let term = Term::Fun("f", vec![Term::Fun("a", vec![]), g(&x, &y), g(&y, &x)]);
    assert_pairs(&tree_shape_code(), &big(125_347), &Tree::shape_of(&term));
}

#[test]
fn a_helix_pairs_each_base() {
    let strands =
        [(Direction::FiveToThree, "AACGT".into()), (Direction::ThreeToFive, "TTGCA".into())];
    assert_eq!(double_helix("AACGT"), Ok(strands));
    assert_eq!(refusal(complement("AU")), Some(ErrorKind::NotInDomain));
}

const DEPTH: usize = 100_000;

#[test]
fn every_kind_of_tree_is_safe_at_depth() {
    fn check<T: Clone + PartialEq + std::fmt::Debug>(leaf: T, wrap: impl Fn(T) -> T) {
        let tree = (0..DEPTH).fold(leaf, |tree, _| wrap(tree));
        assert!(tree.clone() == tree && wrap(tree.clone()) != tree);
        assert!(format!("{tree:?}").len() > DEPTH);
    }
    check(Tree::Atom(big(1)), |tree| Tree::Node(vec![tree]));
    check(Power { digit: 1, exponent: vec![] }, |power| Power { digit: 1, exponent: vec![power] });
    let leaf = || Decision::Leaf(big(1));
    check(leaf(), |tree| Decision::Test(0, Box::new([leaf(), tree])));
}

#[test]
fn deep_values_are_ranked_and_unranked() {
    let terms = signature_term(&[], &["zero"], &[("next", 1)]).unwrap();
    let zero = Term::Fun("zero".to_owned(), vec![]);
    let term = (0..DEPTH).fold(zero, |term, _| Term::Fun("next".to_owned(), vec![term]));
    assert_pairs(&terms, &big(DEPTH as u64), &term);

    let chain = (0..DEPTH / 10).fold(Tree::Node(vec![]), |tree, _| Tree::Node(vec![tree]));
    assert_round_trip(&hereditary_tree(interleaved_sequence()), &chain);
    assert_round_trip(&catalan_parentheses().through(tree_to_word().invert()), &chain);
}
