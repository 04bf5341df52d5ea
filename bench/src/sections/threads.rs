//! Whether threads that call the free functions slow each other down.

use std::hint::black_box;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use crate::formats::{Format, godel_and_postcard};
use crate::options::Options;
use crate::report::{at_most, table, time};
use crate::timing::fastest;
use crate::workloads::messages::{Command, commands};

/// How much more than postcard, which shares nothing, godel may slow down: room for noise.
const TOLERANCE: f64 = 1.15;

/// Past this slowdown of postcard's, the two threads did not have a core each.
const CROWDED: f64 = 1.3;

/// The time from the first start to the last finish, when each thread does all the round trips.
fn race(threads: usize, format: &Format<Command>, commands: &[Command]) -> Duration {
    let ready = AtomicUsize::new(0);
    let work = || {
        // A sleeping barrier would wake the threads at different times.
        ready.fetch_add(1, Ordering::Relaxed);
        while ready.load(Ordering::Relaxed) < threads {
            std::hint::spin_loop();
        }
        let start = Instant::now();
        for command in commands {
            let back = (format.encode)(command).and_then(|bytes| (format.decode)(&bytes));
            black_box(back.expect("a command survives its round trip"));
        }
        (start, Instant::now())
    };
    thread::scope(|scope| {
        let workers: Vec<_> = (0..threads).map(|_| scope.spawn(work)).collect();
        let spans = workers.into_iter().map(|worker| worker.join().expect("a worker finishes"));
        let (start, end) = spans.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).expect("one ran");
        end - start
    })
}

pub fn run(options: &Options) {
    println!("\n## Threads\n");
    println!("The time of one round trip of a small message, while each thread makes its own.");
    table(1, "Format | One thread | Two threads | Slowdown");
    let (commands, formats) = (commands(10_000), godel_and_postcard());
    let seconds =
        fastest(4, options.span * 3, |trial| race(1 + trial % 2, &formats[trial / 2], &commands));
    let [godel, postcard] = [0, 1].map(|index| {
        let [one, two] = [0, 1].map(|extra| seconds[2 * index + extra] / commands.len() as f64);
        let (name, slowdown) = (formats[index].name, two / one);
        println!("| {name} | {} | {} | {slowdown:.2} |", time(one), time(two));
        slowdown
    });
    let outcome = match postcard > CROWDED {
        true => "not measured, since two cores were never free at once".into(),
        false => at_most(godel / postcard, TOLERANCE),
    };
    println!("\nNo contention, as godel's slowdown over postcard's: {outcome}.");
}
