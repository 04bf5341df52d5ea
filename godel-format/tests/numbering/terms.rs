use std::hash::{BuildHasher, RandomState};

use godel_format::numbering::terms::separator_term;
use godel_format::numbering::{Budget, ErrorKind, Limits, Numbering, Term};

use crate::{assert_pairs, assert_round_trip, big, random_words, refusal};

fn chain(depth: usize) -> Term {
    (0..depth).fold(Term::Fun(big(0), vec![]), |term, _| Term::Fun(big(0), vec![term]))
}

fn random_term(random: &mut impl FnMut() -> u64, depth: u32) -> Term {
    let label = big(random() >> (random() % 64)) >> 1u8;
    if depth == 0 || random().is_multiple_of(4) {
        return Term::Var(label);
    }
    Term::Fun(label, (0..random() % 4).map(|_| random_term(random, depth - 1)).collect())
}

#[test]
fn base_three_gives_the_published_numbers() {
    let terms = separator_term(3).unwrap();
    assert_pairs(&terms, &big(4), &Term::Var(big(2)));
    assert_eq!([5, 10, 15].map(|d| terms.rank(&chain(d)).unwrap().bits()), [25, 101, 343]);
}

#[test]
fn the_forecast_never_refuses_a_term_that_fits() {
    let mut random = random_words(3);
    for base in [2, 3, 4, 15, 255, 256, u64::MAX - 1] {
        let terms = separator_term(base).unwrap();
        for term in (0..60).map(|_| random_term(&mut random, 4)).chain((0..9).map(chain)) {
            let number = terms.rank(&term).unwrap();
            let tight = Limits::default().with_max_bits(number.bits());
            assert_eq!(terms.rank_within(&term, &Budget::new(tight)).as_ref(), Ok(&number));
            assert_eq!(terms.unrank_within(&number, &Budget::new(tight)), Ok(term));
        }
    }
}

#[test]
fn deep_terms_are_refused_before_the_work_is_done() {
    for base in [1, 3, 255] {
        let refused = separator_term(base).unwrap().rank(&chain(100_000));
        assert_eq!(refusal(refused), Some(ErrorKind::TooManyBits));
    }
    let terms = separator_term(255).unwrap();
    assert_eq!(refusal(terms.rank(&chain(8000))), Some(ErrorKind::TooMuchWork));
    assert_round_trip(&terms, &chain(300));
}

#[test]
fn deep_terms_are_cloned_compared_hashed_printed_and_dropped() {
    let term = chain(100_000);
    let (copy, hasher) = (term.clone(), RandomState::new());
    assert!(term == copy && term != chain(99_999));
    assert_eq!(hasher.hash_one(&term), hasher.hash_one(&copy));
    assert_eq!(format!("{term:?}").len(), "Fun(0, [])".len() * 100_001);
    let small = Term::Fun('f', vec![Term::Var(1), Term::Fun('a', vec![])]);
    assert_eq!(format!("{small:?}"), "Fun('f', [Var(1), Fun('a', [])])");
}
