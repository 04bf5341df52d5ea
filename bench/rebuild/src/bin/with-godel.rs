//! The program, with godel.

fn main() {
    godel_rebuild::measure(
        |script| godel_serde::to_bytes(script).unwrap(),
        |bytes| godel_serde::from_bytes(bytes).unwrap(),
    );
}
