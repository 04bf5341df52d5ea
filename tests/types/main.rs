//! Real programs' types: each row of `docs/types.md`.

mod aborts;
mod attributes;
mod borrowed;
mod by_hand;
mod causes;
mod changes;
mod libraries;
mod nested;
mod refusals;
mod representations;
mod tracing;
