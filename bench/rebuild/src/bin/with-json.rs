//! The program, with serde_json.

fn main() {
    godel_rebuild::measure(
        |script| serde_json::to_vec(script).unwrap(),
        |bytes| serde_json::from_slice(bytes).unwrap(),
    );
}
