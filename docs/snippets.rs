//! Compiles and runs every Rust snippet of the manual.
