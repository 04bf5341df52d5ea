//! A serde format in which every value has one number and every number is a value.
