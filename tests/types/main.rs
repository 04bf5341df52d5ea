//! Real programs' types: each row of `docs/types.md`.

mod attributes;
mod borrowed;
mod by_hand;
mod libraries;
mod nested;
mod refusals;
mod representations;
mod tracing;
