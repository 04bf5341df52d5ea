//! Running code that is compiled for AVX2, where the processor has it.
//!
//! Without it the benchmark's text takes twice as long to encode, and its blob over 1.5 times as long.

#![allow(unsafe_code)]

/// Below this many bytes, wider vectors do not pay for the call.
const WORTHWHILE: usize = 256;

/// Runs a loop over `len` bytes, with the widest vectors that the compiler may use here.
#[inline(always)]
pub(super) fn widely<R>(len: usize, work: impl FnOnce() -> R) -> R {
    #[cfg(all(target_arch = "x86_64", feature = "std"))]
    if len >= WORTHWHILE
        && let Some(avx2) = Avx2::detect()
    {
        return avx2.run(work);
    }
    _ = (len, WORTHWHILE);
    work()
}

#[cfg(all(target_arch = "x86_64", feature = "std"))]
pub(super) use x86::Avx2;

#[cfg(all(target_arch = "x86_64", feature = "std"))]
mod x86 {
    use std::arch::is_x86_feature_detected as has;

    use crate::wire::BitWriter;
    use crate::wire::wide_lanes::put_in_lanes;

    /// Shows that the processor has AVX2 and BMI2.
    #[derive(Clone, Copy)]
    pub struct Avx2(());

    #[target_feature(enable = "avx2,bmi2")]
    fn call<R>(work: impl FnOnce() -> R) -> R {
        work()
    }

    impl Avx2 {
        #[inline(always)]
        pub fn detect() -> Option<Self> {
            (has!("avx2") && has!("bmi2")).then_some(Self(()))
        }

        #[inline(always)]
        pub fn run<R>(self, work: impl FnOnce() -> R) -> R {
            // SAFETY: `self` comes from `detect` alone.
            unsafe { call(work) }
        }

        #[inline(always)]
        pub fn put_in_lanes(self, writer: &mut BitWriter, text: &[u8], start: usize) -> usize {
            // SAFETY: as above.
            unsafe { put_in_lanes(writer, text, start) }
        }
    }
}
