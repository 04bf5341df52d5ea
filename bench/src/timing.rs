//! Timing on a busy machine: many short interleaved rounds, of which the fastest counts.

use std::hint::black_box;
use std::time::{Duration, Instant};

const LEAST_ROUNDS: usize = 5;

/// The least time, in seconds, of each of `count` trials, run in turns for about `span`.
pub fn fastest(count: usize, span: Duration, mut trial: impl FnMut(usize) -> Duration) -> Vec<f64> {
    let mut best = vec![f64::INFINITY; count];
    let mut order: Vec<usize> = (0..count).collect();
    let mut rng = fastrand::Rng::with_seed(0);
    let start = Instant::now();
    let mut rounds = 0;
    while rounds < LEAST_ROUNDS || start.elapsed() < span {
        // No trial always inherits the caches and the heap of the same neighbour.
        rng.shuffle(&mut order);
        for &index in &order {
            best[index] = best[index].min(trial(index).as_secs_f64());
        }
        rounds += 1;
    }
    best
}

/// The time of `call` on every input. The results are dropped after the clock stops.
pub fn time_each<I, R>(inputs: &[I], call: impl Fn(&I) -> R) -> Duration {
    // glibc merges freed blocks at the next large request, which must not fall in the timing.
    touch_heap(64 << 10);
    let mut results = Vec::with_capacity(inputs.len());
    let processor_start = processor_time();
    let start = Instant::now();
    results.extend(black_box(inputs).iter().map(call));
    black_box(&mut results);
    // Each clock can only overstate: the wall's by the turns of other processes, which a long call
    // cannot escape, and the processor's by the cost of reading it, which a short call feels.
    let wall = start.elapsed();
    processor_start.zip(processor_time()).map_or(wall, |(start, end)| wall.min(end - start))
}

/// How long this thread has run, page faults included.
#[cfg(target_os = "linux")]
fn processor_time() -> Option<Duration> {
    rustix::time::clock_gettime(rustix::time::ClockId::ThreadCPUTime).try_into().ok()
}

#[cfg(not(target_os = "linux"))]
fn processor_time() -> Option<Duration> {
    None
}

/// glibc keeps more freed memory once it has seen a large block. Showing it one at the start makes
/// a workload's figures the same alone as after others.
pub fn warm_heap() {
    touch_heap(31 << 20);
}

fn touch_heap(bytes: usize) {
    drop(black_box(Vec::<u8>::with_capacity(bytes)));
}
