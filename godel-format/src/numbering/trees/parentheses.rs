//! Trees as words of parentheses: `false` opens a node, its children follow, and `true` closes it.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::cell::RefCell;

use num_bigint::BigUint;

use super::hereditary_tree;
use crate::numbering::arithmetic::words;
use crate::numbering::combinators::iso_on;
use crate::numbering::nested::refold;
use crate::numbering::numerals::bit_string;
use crate::numbering::parts::{adapt, built_on, numbering};
use crate::numbering::sequences::{Members, gap_sequence};
use crate::numbering::{Budget, Iso, Numbering, Result, Tree};

const CAUSE: &str = "the word of parentheses";

/// A tree without atoms as its word.
pub fn tree_to_word() -> impl Iso<Source = Tree, Target = Vec<bool>> {
    iso_on((), |(), tree, _| word_of(tree), |(), word: &Vec<bool>, _| tree_of(word))
}

fn word_of(tree: &Tree) -> Result<Vec<bool>> {
    let word = RefCell::new(Vec::new());
    refold(
        tree,
        |tree| {
            ensure!(tree.label().is_none(), NotInDomain, "a word has no atoms; use only nodes");
            word.borrow_mut().push(false);
            Ok(((), tree.children()))
        },
        |(), _| {
            word.borrow_mut().push(true);
            Ok(())
        },
    )?;
    Ok(word.into_inner())
}

fn tree_of(word: &[bool]) -> Result<Tree> {
    let (mut ancestors, mut children) = (Vec::new(), Vec::new());
    for &closes in inside(word)? {
        if closes {
            let parent = ancestors.pop().unwrap_or_default();
            let node = Tree::Node(core::mem::replace(&mut children, parent));
            children.push(node);
        } else {
            ancestors.push(core::mem::take(&mut children));
        }
    }
    Ok(Tree::Node(children))
}

/// Checks a word, and gives what lies within its outer pair.
fn inside(word: &[bool]) -> Result<&[bool]> {
    ensure!(
        word.first() == Some(&false),
        NotInDomain,
        "the word lacks its outer pair; begin by opening it"
    );
    let mut depth = 0usize;
    for (at, &closes) in word.iter().enumerate() {
        let open = at == 0 || depth > 0;
        ensure!(open, NotInDomain, "position {at} is after the outer pair; wrap all in one pair");
        depth = if closes { depth - 1 } else { depth + 1 };
    }
    ensure!(depth == 0, NotInDomain, "{depth} parentheses are open at the end; close them");
    Ok(&word[1..word.len() - 1])
}

/// The word of [`hereditary_tree`].
pub fn parenthesis_bits(step: impl Numbering<Value: Members>) -> impl Numbering<Value = Vec<bool>> {
    hereditary_tree(step).through(tree_to_word())
}

/// [`parenthesis_bits`] over [`gap_sequence`], written with `(` and `)`.
pub fn parenthesis_string() -> impl Numbering<Value = String> {
    let bit = |(at, character)| match character {
        '(' | ')' => Ok(character == ')'),
        _ => Err(error!(NotInDomain, "character {at} is {character:?}; use only parentheses")),
    };
    adapt(
        parenthesis_bits(gap_sequence()),
        |word, _| Ok(word.into_iter().map(|closes| if closes { ')' } else { '(' }).collect()),
        move |text: &String, _| text.chars().enumerate().map(bit).collect(),
    )
}

/// Trees without atoms, by the [`bit_string`] number of their word. Most numbers have no tree.
pub fn tree_shape_code() -> impl Numbering<Value = Tree> {
    built_on(
        bit_string(),
        |bits, number, budget| {
            tree_of(&bits.unrank_within(number, budget)?).map_err(|_| {
                error!(
                    Unassigned,
                    "this number's bits are not a tree's word; enumerate to find one"
                )
            })
        },
        |bits, tree, budget| bits.rank_within(&word_of(tree)?, budget),
    )
}

/// All words: shorter first, then in lexicographic order. The number takes under two bits a node
/// at any depth, and the time is quadratic. [`tree_to_word`] makes it a numbering of trees.
pub fn catalan_parentheses() -> impl Numbering<Value = Vec<bool>> {
    numbering(
        |number, budget| {
            // There are fewer than 4ᵐ words of up to m inner pairs.
            Completions::afford(number.bits() / 2, budget)?;
            let (mut rest, mut words) = (number.clone(), Completions::of_empty_word());
            while rest >= words.count {
                rest -= &words.count;
                words.add_pair();
            }
            budget.take_items(2 * words.opens + 2, CAUSE)?;
            let mut word = vec![false];
            while words.closes > 0 {
                let opening = words.that_open();
                let closes = rest >= opening;
                if closes {
                    rest -= &opening;
                }
                words.advance(closes, opening);
                word.push(closes);
            }
            word.push(true);
            Ok(word)
        },
        |word: &Vec<bool>, budget| {
            let inner = inside(word)?;
            let pairs = inner.len() as u64 / 2;
            budget.check_bits(pairs.saturating_sub(1), CAUSE)?;
            Completions::afford(pairs, budget)?;
            let (mut number, mut words) = (BigUint::ZERO, Completions::of_empty_word());
            for _ in 0..pairs {
                number += &words.count;
                words.add_pair();
            }
            for &closes in inner {
                let opening = words.that_open();
                if closes {
                    number += &opening;
                }
                words.advance(closes, opening);
            }
            Ok(number)
        },
    )
}

/// The count of ways to finish a balanced word with so many parentheses of each kind to come.
struct Completions {
    opens: u64,
    closes: u64,
    count: BigUint,
}

impl Completions {
    fn afford(pairs: u64, budget: &Budget) -> Result<()> {
        budget.spend(pairs.saturating_mul(100 + 8 * words(2 * pairs)), CAUSE)
    }

    fn of_empty_word() -> Self {
        Self { opens: 0, closes: 0, count: BigUint::ONE }
    }

    /// From one Catalan number to the next, before the word has begun.
    fn add_pair(&mut self) {
        self.count *= 4 * self.opens + 2;
        self.count /= self.opens + 2;
        self.opens += 1;
        self.closes += 1;
    }

    /// How many of them open a parenthesis next.
    fn that_open(&self) -> BigUint {
        let (opens, depth) = (u128::from(self.opens), u128::from(self.closes - self.opens));
        &self.count * (opens * (depth + 2)) / ((2 * opens + depth) * (depth + 1))
    }

    fn advance(&mut self, closes: bool, opening: BigUint) {
        if closes {
            self.closes -= 1;
            self.count -= opening;
        } else {
            self.opens -= 1;
            self.count = opening;
        }
    }
}
