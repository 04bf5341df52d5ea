//! The program, with postcard.

fn main() {
    godel_rebuild::measure(
        |script| postcard::to_allocvec(script).unwrap(),
        |bytes| postcard::from_bytes(bytes).unwrap(),
    );
}
