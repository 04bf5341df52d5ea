//! Lists of naturals of one fixed length, the arity.

pub(super) mod cantor;
pub(super) mod interleave;

pub use cantor::{cantor_multiset_tuple, cantor_set_tuple, cantor_tuple, four_squares};
pub use interleave::interleave_tuple;

use super::Result;

pub(super) fn check_length(found: usize, wanted: usize) -> Result<()> {
    ensure!(found == wanted, NotInDomain, "there are {found} members; give exactly {wanted}");
    Ok(())
}
