//! The numberings beside direct transcriptions of their definitions, which must give the same
//! results.

use std::hint::black_box;
use std::time::{Duration, Instant};

use godel_format::BigUint;
use godel_format::numbering::numerals::bijective_digits;
use godel_format::numbering::permutations::sized_permutation;
use godel_format::numbering::terms::separator_term;
use godel_format::numbering::trees::catalan_parentheses;
use godel_format::numbering::tuples::cantor_tuple;
use godel_format::numbering::{Numbering, Term};
use num_integer::Integer;

/// Prints the measurements as a Markdown table.
pub fn run() {
    let mut random = random_below(1);
    println!("| Case | Direction | godel | Direct | Ratio |\n|---|---|--:|--:|--:|");

    let digits: Vec<u64> = (0..1_000_000).map(|_| random(3)).collect();
    let numbering = bijective_digits(3).unwrap();
    compare("1,000,000 bijective digits, base 3", numbering, &digits, Some(&Digits(3)));

    let mut members: Vec<usize> = (0..100_000).collect();
    (1..members.len()).for_each(|i| members.swap(i, random(i as u64 + 1) as usize));
    let direct = Permutations(members.len());
    compare("Permutation of 100,000", sized_permutation(direct.0), &members, Some(&direct));

    let tuple = cantor_tuple(2000).unrank(&10_000_000u32.into()).unwrap();
    compare("Cantor tuple, arity 2,000, n = 10^7", cantor_tuple(2000), &tuple, Some(&Tuples(2000)));

    let mut member = || BigUint::new((0..8).map(|_| random(1 << 32) as u32).collect());
    let tuple = (0..100).map(|_| member()).collect();
    let case = "Cantor tuple, arity 100, 256-bit members";
    compare(case, cantor_tuple(100), &tuple, Some(&Tuples(100)));

    let word = random_word(10_000, &mut random);
    compare("Catalan word of 10,000 pairs", catalan_parentheses(), &word, None);

    // 2,500 records of 10 leaves. Every level above them holds them all, which is the costly case.
    let apply = |arguments| Term::Fun(1u8.into(), arguments);
    let mut record = |_| apply((0..10).map(|_| Term::Var(random(1 << 24).into())).collect());
    let records = apply((0..2500).map(&mut record).collect());
    for (base, depth) in [(255, 3), (255, 10), (3, 3), (3, 10)] {
        let term = (2..depth).fold(records.clone(), |term, _| apply(vec![term]));
        let numbering = separator_term(base).unwrap();
        let kilobytes = numbering.rank(&term).unwrap().bits() / 8000;
        let case = format!("Term of 27,500 nodes, depth {depth}, base {base} ({kilobytes} kB)");
        compare(&case, numbering, &term, None);
    }
}

fn compare<V: PartialEq>(
    case: &str,
    numbering: impl Numbering<Value = V>,
    value: &V,
    direct: Option<&dyn Direct<V>>,
) {
    let number = numbering.rank(value).unwrap();
    let ours = best_time(&number, || numbering.rank(value).unwrap());
    report(case, "rank", ours, direct.map(|direct| best_time(&number, || direct.rank(value))));
    let ours = best_time(value, || numbering.unrank(&number).unwrap());
    let theirs = direct.map(|direct| best_time(value, || direct.unrank(number.clone())));
    report(case, "unrank", ours, theirs);
}

fn report(case: &str, direction: &str, ours: Duration, direct: Option<Duration>) {
    let millis = |time: Duration| format!("{:.2} ms", time.as_secs_f64() * 1e3);
    let ratio = direct.map(|direct| format!("{:.1}×", direct.div_duration_f64(ours)));
    let (direct, ratio) = (direct.map(millis).unwrap_or_default(), ratio.unwrap_or_default());
    println!("| {case} | {direction} | {} | {direct} | {ratio} |", millis(ours));
}

/// The fastest of as many runs as begin within a second.
pub fn best_time<T: PartialEq>(expected: &T, work: impl Fn() -> T) -> Duration {
    let (began, mut best) = (Instant::now(), Duration::MAX);
    while began.elapsed() < Duration::from_secs(1) {
        let start = Instant::now();
        let result = black_box(work());
        best = best.min(start.elapsed());
        assert!(result == *expected, "the two implementations disagree");
    }
    best
}

/// A seeded linear congruential generator, for bounds up to 2³².
pub fn random_below(mut state: u64) -> impl FnMut(u64) -> u64 {
    move |bound| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 32) % bound
    }
}

fn random_word(pairs: usize, random: &mut impl FnMut(u64) -> u64) -> Vec<bool> {
    let (mut word, mut opened, mut depth) = (vec![false], 1, 1);
    while depth > 0 {
        let closes = opened == pairs || (depth > 1 && random(2) == 0);
        (opened, depth) = if closes { (opened, depth - 1) } else { (opened + 1, depth + 1) };
        word.push(closes);
    }
    word
}

/// A numbering computed one digit or member at a time.
trait Direct<V> {
    fn rank(&self, value: &V) -> BigUint;
    fn unrank(&self, number: BigUint) -> V;
}

fn take_digit(number: &mut BigUint, radix: u64) -> u64 {
    let (rest, digit) = number.div_rem(&radix.into());
    *number = rest;
    digit.try_into().unwrap()
}

struct Digits(u64);

impl Direct<Vec<u64>> for Digits {
    fn rank(&self, digits: &Vec<u64>) -> BigUint {
        digits.iter().rfold(BigUint::ZERO, |number, digit| number * self.0 + (digit + 1))
    }

    fn unrank(&self, mut number: BigUint) -> Vec<u64> {
        let mut digits = Vec::new();
        while number != BigUint::ZERO {
            number -= 1u8;
            digits.push(take_digit(&mut number, self.0));
        }
        digits
    }
}

struct Permutations(usize);

impl Direct<Vec<usize>> for Permutations {
    fn rank(&self, members: &Vec<usize>) -> BigUint {
        members.iter().enumerate().fold(BigUint::ZERO, |number, (at, member)| {
            number * (self.0 - at) + members[at..].iter().filter(|&later| later < member).count()
        })
    }

    fn unrank(&self, mut number: BigUint) -> Vec<usize> {
        let digits: Vec<_> = (1..=self.0 as u64).map(|r| take_digit(&mut number, r)).collect();
        let mut unused: Vec<usize> = (0..self.0).collect();
        digits.iter().rev().map(|&digit| unused.remove(digit as usize)).collect()
    }
}

struct Tuples(u64);

fn binomial(n: &BigUint, k: u64) -> BigUint {
    if *n < k.into() {
        return BigUint::ZERO;
    }
    let factors = u64::try_from(n - k).map_or(k, |others| others.min(k));
    (0..factors).fold(BigUint::ONE, |product, i| product * (n - i) / (i + 1))
}

impl Direct<Vec<BigUint>> for Tuples {
    fn rank(&self, tuple: &Vec<BigUint>) -> BigUint {
        let mut sum = BigUint::ZERO;
        let term = |(member, at): (&BigUint, u64)| {
            sum += member;
            binomial(&(&sum + at), at + 1)
        };
        tuple.iter().zip(0..).map(term).sum()
    }

    /// Finds each running sum by doubling and bisection.
    fn unrank(&self, mut number: BigUint) -> Vec<BigUint> {
        let mut sums = vec![BigUint::ZERO; self.0 as usize + 1];
        for at in (0..self.0).rev() {
            let fits = |sum: &BigUint| binomial(&(sum + at), at + 1) <= number;
            let bits = (0u64..).find(|bit| !fits(&(BigUint::ONE << bit))).unwrap();
            let sum = (0..bits).rev().fold(BigUint::ZERO, |sum, bit| {
                Some(&sum + (BigUint::ONE << bit)).filter(fits).unwrap_or(sum)
            });
            number -= binomial(&(&sum + at), at + 1);
            sums[at as usize + 1] = sum;
        }
        sums.windows(2).map(|pair| &pair[1] - &pair[0]).collect()
    }
}
