//! Modules for `#[serde(with = "…")]`.

pub mod unordered;
