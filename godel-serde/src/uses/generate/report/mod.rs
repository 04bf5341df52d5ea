//! The places of a type that generation never reaches, or never varies.

mod gap;
mod paths;
mod refusals;
mod shown;
mod survey;

use alloc::collections::BTreeSet;
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};

use serde::Serialize;
use serde::de::DeserializeOwned;

pub use self::gap::{SamplingGap, SamplingGapKind};
pub(super) use self::paths::places;
use self::paths::step;
pub(super) use self::refusals::no_value_known;
use super::grammar::{Grammar, Kind, Rule, START};
use super::lesson::Watched;
use super::witness::{Show, debug_text};
use crate::Codec;
use crate::ground::error::{Error, Result};
use crate::shape::Shape;

/// What [`Codec::sampling_report`] found. It prints as one line for each gap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SamplingReport {
    gaps: Vec<SamplingGap>,
}

impl SamplingReport {
    /// The gaps. A type that stands at several places is listed at one.
    pub fn gaps(&self) -> &[SamplingGap] {
        &self.gaps
    }
}

impl Display for SamplingReport {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.gaps.is_empty() {
            return writeln!(f, "each known place is reached, and varies");
        }
        self.gaps.iter().try_for_each(|gap| writeln!(f, "{gap}"))
    }
}

impl<T: Serialize + DeserializeOwned + Debug> Codec<T> {
    /// Lists the places that [`sample`](Self::sample) cannot make up a value for, or only one.
    ///
    /// `Serialize` and `Debug` are watched for the fields that `Deserialize` does not name. A place
    /// may be listed with good cause, such as a version that must be 1.
    ///
    /// ```
    /// # use serde::{Deserialize, Serialize};
    /// #[derive(Debug, Serialize, Deserialize)]
    /// struct Job { retry_pause: Option<u32>, #[serde(flatten)] owner: Owner }
    ///
    /// #[derive(Debug, Serialize, Deserialize)]
    /// struct Owner { uid: u32 }
    ///
    /// let codec = godel_serde::Codec::<Job>::new()?;
    /// assert_eq!(codec.sampling_report()?.gaps()[0].path(), "retry_pause");
    ///
    /// let example = Job { retry_pause: Some(5), owner: Owner { uid: 0 } };
    /// assert!(codec.with_examples([&example])?.sampling_report()?.gaps().is_empty());
    /// # Ok::<(), godel_serde::Error>(())
    /// ```
    pub fn sampling_report(&self) -> Result<SamplingReport, Error> {
        let watched = self.grammar(Watched::default().serialize::<T>().debug::<T>())?;
        Ok(report(self.traced(), self.grammar(Watched::default())?, watched, debug_text::<T>))
    }
}

/// The gaps of `grammar`. `watched` is the same type's, with all that its other impls show.
pub(super) fn report(
    shape: &Shape,
    grammar: &Grammar,
    watched: &Grammar,
    show: Show,
) -> SamplingReport {
    let mut gaps = survey::gaps(shape, grammar);
    let keys =
        |rule: &Rule| if let Kind::Struct(keys) = &rule.kind { keys.clone() } else { Vec::new() };
    let mut known = BTreeSet::from_iter(grammar.rules.iter().flat_map(keys));
    for (id, path) in places(watched, START) {
        for (at, _) in
            keys(&watched[id]).iter().enumerate().filter(|&(_, key)| known.insert(key.clone()))
        {
            let path = step(watched, id, at, &path);
            gaps.push(SamplingGap::new(&path, SamplingGapKind::NeverReached, gap::UNNAMED));
        }
    }
    gaps.extend(shown::gaps(watched, show));
    let mut seen = BTreeSet::new();
    gaps.retain(|gap| gap.kind == SamplingGapKind::PartlyKnown || seen.insert(gap.path.clone()));
    SamplingReport { gaps }
}
