//! A codec of a shape made at random.

use godel_serde::Codec;

use crate::dynamic::{Dynamic, Spec};
use crate::rng::Rng;

/// The deepest limit that is chosen. Values of a `Spec` are within it.
pub const DEEP: u32 = 20;

pub struct RandomCodec {
    /// It is installed, so `Dynamic` has its shape.
    pub spec: Spec,
    pub codec: Codec<Dynamic>,
    /// What to print on a failure.
    pub context: String,
    pub depth: u32,
}

impl RandomCodec {
    pub fn new(rng: &mut Rng) -> Self {
        let seed = rng.0;
        let spec = Spec::choose(&mut |n| rng.below(n));
        spec.install();
        let depth = [0, 1, 2, 3, DEEP, DEEP, DEEP][rng.below(7)];
        let codec = Codec::new().unwrap().with_depth_limit(depth).with_budget(20_000);
        let context = format!("seed {seed}, depth {depth}, {}", codec.shape());
        Self { spec, codec, context, depth }
    }
}
