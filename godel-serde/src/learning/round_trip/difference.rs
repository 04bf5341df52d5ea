//! Saying where and how a value came back changed.

use alloc::collections::BTreeSet;
use alloc::format;

use crate::codes::encode::{Head, Writable};
use crate::ground::error::{Error, ErrorKind};
use crate::learning::digest::{Kind, observe};

const FIRST_FIT: &str = "a self-describing position keeps no more than JSON does, so not an \
    integer's width, a `char`, a type's name or whether a map was a variant, and the type takes the \
    first reading that fits; give the alternatives an enum in serde's default form, or keep the value \
    as text in its own format";

/// An error at the innermost part of `written` that `read` lacks.
pub(super) fn find(written: &dyn Writable, read: &dyn Writable) -> Error {
    let mut parts = BTreeSet::new();
    _ = observe(read, &mut |part| {
        parts.insert(part.placed);
        Ok(())
    });
    let (mut lost, mut instead) = (None, None);
    let located = observe(written, &mut |part| match parts.contains(&part.placed) {
        true => Ok(()),
        false => {
            lost = Some(((part.surroundings(), part.path()), part.kinds()));
            Err(Error::stop())
        }
    });
    _ = observe(read, &mut |part| {
        if lost.as_ref().is_some_and(|((around, path), _)| {
            *around == part.surroundings() && *path == part.path()
        }) {
            instead = Some(part.kinds());
        }
        Ok(())
    });
    let message = match (lost.map(|(_, kinds)| kinds), instead) {
        (Some([Some(Kind::Skipped), _]), _) => "this field is skipped, and would be read back as \
            another value or not at all; always write it, or give it a default to match"
            .into(),
        (Some(before), Some(after)) if before != after => {
            let at = usize::from(before[0] == after[0]);
            let [before, after] =
                [before[at], after[at]].map(|it| it.unwrap_or(Kind::Compound(Head::Some)));
            format!("{before} would be read back as {after}: {FIRST_FIT}")
        }
        _ => format!("this would be read back as another value: {FIRST_FIT}"),
    };
    located.err().unwrap_or_else(Error::stop).restate(ErrorKind::Mismatch, |_| message)
}
