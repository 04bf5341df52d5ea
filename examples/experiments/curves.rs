//! Unpairing 0, 1, 2, … is a walk that visits each of a pairing's points once.

use godel_format::BigInt;
use godel_format::numbering::Numbering;
use godel_format::numbering::pairings::*;
use godel_format::numbering::primes::prime_pair;

use crate::Result;
use crate::plot::{Panel, figure};

fn walk<T: Into<BigInt>>(
    pairing: impl Numbering<Value = (T, T)>,
    steps: u32,
) -> Result<Vec<(f64, f64)>> {
    let coordinate = |member: T| i32::try_from(member.into()).map(f64::from);
    let point = |number: u32| {
        let (x, y) = pairing.unrank(&number.into())?;
        Ok((coordinate(x)?, coordinate(y)?))
    };
    (0..steps).map(point).collect()
}

pub fn run() -> Result<Option<String>> {
    macro_rules! panels {
        ($($pairing:expr),* $(,)?) => {[$(Panel::Lines {
            title: stringify!($pairing).replace("()", "").replace('?', ""),
            x_label: "x, for n from 0 to 63",
            lines: vec![("", walk($pairing, 64)?)],
        }),*]};
    }
    let panels = panels![
        cantor_pair(),
        cantor_pair_swapped(),
        pepis_pair(),
        pepis_pair_swapped(),
        pepis_base_pair(3)?,
        interleave_pair(),
        block_interleave_pair(2, 1)?,
        unordered_pair(),
        multiset_pair(),
        head_tail_pair(),
        signed_pair(),
        signed_multiset_pair(),
        parity_swapped_pair(interleave_pair()),
        xor_pair(interleave_pair()),
        prime_pair(interleave_pair()),
    ];
    figure(&panels, 5, (330, 350)).map(Some)
}

#[test]
fn cantor_walks_the_diagonals_and_interleaving_draws_a_z() {
    let diagonals = [(0., 0.), (0., 1.), (1., 0.), (0., 2.), (1., 1.), (2., 0.)];
    assert_eq!(walk(cantor_pair(), 6).unwrap(), diagonals);
    assert_eq!(walk(interleave_pair(), 4).unwrap(), [(0., 0.), (1., 0.), (0., 1.), (1., 1.)]);
}
