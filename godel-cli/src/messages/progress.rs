//! A line on the terminal that shows that long work goes on.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

/// Work that ends sooner than this shows nothing.
const INTERVAL: Duration = Duration::from_millis(500);

/// Clears its line when it is dropped.
pub struct Progress {
    stage: Arc<Mutex<(&'static str, u64)>>,
    painter: Option<(Sender<()>, JoinHandle<()>)>,
}

impl Progress {
    /// Shows nothing unless it is `wanted` and standard error is a terminal.
    pub fn start(wanted: bool) -> Self {
        let stage = Arc::new(Mutex::new(("reading", 0)));
        let painter = (wanted && io::stderr().is_terminal()).then(|| {
            let ((stop, stopped), stage) = (mpsc::channel(), Arc::clone(&stage));
            let paint = move || {
                let (began, mut width) = (Instant::now(), 0);
                while stopped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    let (name, amount) = *stage.lock().unwrap_or_else(PoisonError::into_inner);
                    let amount = if amount == 0 { String::new() } else { format!(" {amount}") };
                    let line = format!("godel: {name}{amount}, {} s", began.elapsed().as_secs());
                    width = line.len().max(width);
                    _ = write!(io::stderr(), "\r{line:width$}");
                }
                if width > 0 {
                    _ = write!(io::stderr(), "\r{:width$}\r", "");
                }
            };
            (stop, thread::spawn(paint))
        });
        Self { stage, painter }
    }

    /// Names the work in hand.
    pub fn stage(&self, name: &'static str) {
        self.count(name, 0);
    }

    /// Says which line or frame is in hand.
    pub fn count(&self, unit: &'static str, number: u64) {
        *self.stage.lock().unwrap_or_else(PoisonError::into_inner) = (unit, number);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some((stop, painter)) = self.painter.take() {
            drop(stop);
            _ = painter.join();
        }
    }
}
