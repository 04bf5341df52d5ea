//! What [`fuzz_target!`](crate::fuzz_target) expands to calls. Nothing here is for other use.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::cell::Cell;
use core::fmt::Debug;
use std::sync::{Mutex, PoisonError};
use std::{eprintln, panic, process};

pub use libfuzzer_sys;
use serde::de::DeserializeOwned;

use super::mutation::Change;
use super::operands::Operands;
use crate::Codec;
use crate::ground::error::{Error, Result};
use crate::learning::trace::surviving_panics;
use crate::shape::Tree;
use crate::uses::generate::grammar::START;
use crate::uses::generate::lesson::Watched;
use crate::uses::generate::report::report;
use crate::uses::generate::witness::debug_text;

/// Defines a libFuzzer target that takes a value, with a mutator and a crossover that change values.
///
/// The type needs `Deserialize` and `Debug`. Corpus files are plain messages, so
/// [`to_bytes`](crate::to_bytes) makes a seed and [`sample`](crate::sample) reads a crash file. A
/// panic in the body prints the value. One in `Deserialize` is a refusal, and no finding.
///
/// ```no_run
/// #![no_main]
///
/// godel_serde::fuzz_target!(|commands: Vec<(String, u32)>| {
///     assert!(!commands.contains(&("reboot".into(), 0xC0FFEE)));
/// });
/// ```
///
/// `codec:` gives it a [`Codec`] with examples or limits, as a `Result`. With `-> Corpus` the body
/// may reject a value, as in `libfuzzer_sys`.
///
/// ```no_run
/// #![no_main]
///
/// use godel_serde::Codec;
///
/// godel_serde::fuzz_target!(
///     codec: Codec::new().and_then(|codec| codec.with_examples(&["ls -l".to_owned()])),
///     |line: String| assert_ne!(line, "rm -l")
/// );
/// ```
#[macro_export]
macro_rules! fuzz_target {
    (codec: $codec:expr, |$value:tt: $type:ty| -> $outcome:ty $body:block $(,)?) => {
        const _: () = {
            use ::std::cell::RefCell;

            use $crate::__libfuzzer::{Target, libfuzzer_sys};

            ::std::thread_local! {
                static TARGET: RefCell<Target<$type>> = RefCell::new(Target::new(|| $codec));
            }

            // It gives a crash a frame with the target's own name.
            #[inline(never)]
            fn __godel_fuzz_body($value: $type) -> $outcome $body

            #[unsafe(no_mangle)]
            extern "C" fn LLVMFuzzerInitialize(_: *const isize, _: *const *const *const u8) -> isize {
                TARGET.with(|_| 0)
            }

            #[unsafe(no_mangle)]
            #[allow(improper_ctypes_definitions)]
            extern "C" fn rust_fuzzer_test_input(input: &[u8]) -> i32 {
                let value = TARGET.with_borrow_mut(|target| target.value(input));
                let corpus = value.map(|value| libfuzzer_sys::Corpus::from(__godel_fuzz_body(value)));
                if ::std::matches!(corpus, Some(libfuzzer_sys::Corpus::Keep)) { 0 } else { -1 }
            }

            libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, max_size: usize, seed: u32| {
                TARGET.with_borrow_mut(|target| target.mutate(data, size, max_size, seed))
            });

            libfuzzer_sys::fuzz_crossover!(|one: &[u8], other: &[u8], out: &mut [u8], seed: u32| {
                TARGET.with_borrow_mut(|target| target.crossover(one, other, out, seed))
            });
        };
    };
    (codec: $codec:expr, |$value:tt: $type:ty| $body:expr $(,)?) => {
        $crate::fuzz_target!(codec: $codec, |$value: $type| -> () { $body });
    };
    (codec: $codec:expr, |mut $value:ident: $type:ty| $body:expr $(,)?) => {
        $crate::fuzz_target!(codec: $codec, |value: $type| -> () { let mut $value = value; $body });
    };
    (|$($closure:tt)*) => {
        $crate::fuzz_target!(codec: $crate::Codec::cached(), |$($closure)*);
    };
}

/// Short inputs run faster, and libFuzzer does not hold back the length for a custom mutator. So
/// messages start at this many bytes, beside what the least value needs, and grow with the runs.
const FIRST_LIMIT: usize = 40;
const RUNS_PER_BYTE: usize = 500;

std::thread_local!(static IS_GENERATING: Cell<bool> = const { Cell::new(false) });

/// The input that is being run. A panic may come from any thread.
static INPUT: Mutex<Vec<u8>> = Mutex::new(Vec::new());

/// Runs the type's own code, whose panics are no findings; `None` after one.
fn generating<R>(run: impl FnOnce() -> R) -> Option<R> {
    IS_GENERATING.set(true);
    let outcome = surviving_panics(run);
    IS_GENERATING.set(false);
    outcome
}

/// As `libfuzzer_sys` does, it aborts before unwinding, so that libFuzzer sees the stack.
fn set_hook(show: impl Fn(&[u8]) -> String + Send + Sync + 'static) {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| {
        if IS_GENERATING.get() {
            return;
        }
        usual(info);
        let input = INPUT.lock().unwrap_or_else(PoisonError::into_inner).clone();
        // A panic within a hook cannot be caught, but one on another thread can.
        let shown = std::thread::scope(|scope| scope.spawn(|| generating(|| show(&input))).join());
        eprintln!("\nThe value was {}\n", shown.ok().flatten().unwrap_or_default());
        process::abort();
    }));
}

/// The state of a fuzz target.
pub struct Target<T> {
    codec: Codec<T>,
    operands: Operands,
    /// The latest message that was made, and its tree: libFuzzer changes an input several times over.
    latest: Option<(Vec<u8>, Tree)>,
    /// Its value. Decoding it ahead keeps the decoder's coverage from filling the corpus.
    ready: Option<T>,
    /// It grows with each run, and with it the length that a message may reach.
    patience: usize,
    /// Where cargo-fuzz wants the value written, instead of run.
    debug_path: Option<std::ffi::OsString>,
}

impl<T: DeserializeOwned + Debug + 'static> Target<T> {
    /// Learns the grammar, and lists its gaps. It ends the process if the type has no known value.
    pub fn new(codec: impl FnOnce() -> Result<Codec<T>, Error>) -> Self {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(|_| {}));
        let prepared = surviving_panics(|| codec().and_then(Self::prepared));
        panic::set_hook(usual);
        let codec = prepared.unwrap_or_else(|| Err(Error::panicked())).unwrap_or_else(|error| {
            eprintln!("godel: {error}");
            process::exit(1)
        });
        let patience = (FIRST_LIMIT + 4 * Self::least_len(&codec).unwrap_or(0)) * RUNS_PER_BYTE;
        let own = codec.clone();
        set_hook(move |input| show(own.sample(input)));
        let debug_path = std::env::var_os("RUST_LIBFUZZER_DEBUG_PATH");
        Self { codec, operands: Operands::new(), latest: None, ready: None, patience, debug_path }
    }

    fn least_len(codec: &Codec<T>) -> Option<usize> {
        let watched = Watched::default().debug::<T>();
        let least = codec.grammar(watched).ok()?[START].seeds.first()?;
        Some(codec.mutation(watched, 0, 0).ok()?.message(least).ok()?.len())
    }

    fn prepared(codec: Codec<T>) -> Result<Codec<T>> {
        let grammar = codec.grammar(Watched::default().debug::<T>())?;
        if !grammar[START].is_usable() {
            codec.sample(&[])?;
        }
        report(codec.traced(), grammar, grammar, debug_text::<T>)
            .gaps()
            .iter()
            .for_each(|gap| eprintln!("godel: {gap}"));
        Ok(codec)
    }

    /// The value to run, if there is one.
    #[inline]
    pub fn value(&mut self, input: &[u8]) -> Option<T> {
        if let Some(path) = &self.debug_path {
            let shown = generating(|| show(self.codec.sample(input))).unwrap_or_default();
            _ = std::fs::write(path, shown + "\n");
            return None;
        }
        let mut current = INPUT.lock().unwrap_or_else(PoisonError::into_inner);
        // libFuzzer runs an input again when it looks for a leak.
        match self.ready.take().filter(|_| *current == input) {
            Some(value) => Some(value),
            None => {
                *current = input.into();
                drop(current);
                generating(|| self.codec.sample(input).ok())?
            }
        }
    }

    /// libFuzzer's custom mutator. It returns 0 to be asked again.
    #[inline]
    pub fn mutate(&mut self, data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
        self.operands.gather();
        generating(|| self.change(&data[..size], None, max_size, seed));
        self.hand_over(data)
    }

    /// libFuzzer's custom crossover.
    #[inline]
    pub fn crossover(&mut self, one: &[u8], other: &[u8], out: &mut [u8], seed: u32) -> usize {
        // libFuzzer would spend half of its runs on it.
        if !seed.is_multiple_of(4) {
            return 0;
        }
        self.operands.gather();
        generating(|| self.change(one, Some(other), out.len(), seed));
        self.hand_over(out)
    }

    #[inline(never)]
    fn change(
        &mut self,
        old: &[u8],
        other: Option<&[u8]>,
        max_len: usize,
        seed: u32,
    ) -> Option<()> {
        let Self { codec, operands, latest, ready, patience, .. } = self;
        *patience += 1;
        // A value that is at the limit must still be able to take a word, or one more element.
        let limit = (*patience / RUNS_PER_BYTE).max(old.len())
            + if seed >> 16 & 3 == 0 { FIRST_LIMIT } else { 0 };
        let (max_len, word) = (max_len.min(limit), operands.urgent.take());
        let known = latest.take().filter(|(message, _)| message == old);
        let mut mutation =
            codec.mutation(Watched::default().debug::<T>(), max_len, seed.into()).ok()?;
        let tree = known.map_or_else(|| mutation.read(old), |(_, tree)| Ok(tree)).ok()?;
        let other = other.map(|other| mutation.read(other)).transpose().ok()?;
        let leaf = &mut |leaf: &mut [u8], len, most| operands.mutate(leaf, len, most);
        let change = match (&word, &other) {
            (Some(word), _) if seed >> 8 & 3 > 0 => Change::Word(word),
            (_, Some(other)) => Change::Cross(other),
            _ => Change::Part(Some(leaf)),
        };
        let accepts = &mut |new: &[u8]| {
            *ready = codec.accepted(new);
            ready.is_some()
        };
        *latest = mutation.run(old, tree, change, accepts).ok();
        Some(())
    }

    fn hand_over(&mut self, out: &mut [u8]) -> usize {
        let Some((message, _)) = &self.latest else {
            self.ready = None;
            return 0;
        };
        out[..message.len()].copy_from_slice(message);
        INPUT.lock().unwrap_or_else(PoisonError::into_inner).clone_from(message);
        Operands::wipe();
        message.len()
    }
}

fn show<T: Debug>(value: Result<T>) -> String {
    value.map_or_else(|error| format!("not made: {error}"), |value| format!("{value:#?}"))
}
