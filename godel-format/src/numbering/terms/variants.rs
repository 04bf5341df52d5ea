//! Terms over an open signature with other symbols, or another numbering of sequences.

use alloc::string::String;

use super::{rank_term, separated, unrank_term};
use crate::numbering::numerals::{lowercase_string, natural, printable_string};
use crate::numbering::parts::built_on;
use crate::numbering::sequences::interleaved_sequence;
use crate::numbering::sequences::separator::Separator;
use crate::numbering::{Numbering, Result, Term};

/// [`separator_term`](super::separator_term) with a [`lowercase_string`] for each symbol.
pub fn separator_named_term(base: u64) -> Result<impl Numbering<Value = Term<String>>> {
    Ok(separated(Separator::new(base)?, lowercase_string()))
}

/// Terms with numbers for symbols, over [`interleaved_sequence`]. A level of nesting multiplies the
/// bit length by 1 more than the count of arguments.
pub fn interleaved_term() -> impl Numbering<Value = Term> {
    interleaved(natural())
}

/// [`interleaved_term`] with a [`printable_string`] for each symbol.
pub fn interleaved_named_term() -> impl Numbering<Value = Term<String>> {
    interleaved(printable_string())
}

fn interleaved<N: Numbering>(symbols: N) -> impl Numbering<Value = Term<N::Value>> {
    built_on(
        symbols,
        |symbols, number, budget| unrank_term(&interleaved_sequence(), symbols, number, budget),
        |symbols, term, budget| rank_term(&interleaved_sequence(), symbols, term, budget),
    )
}
