//! Messages and progress on standard error: a bar on a terminal, or plain lines for a log.

use std::io::{IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::api::Printable;
use crate::observer::Observer;

/// Work that ends sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(500);

/// The pause between a log's lines doubles up to this.
const LONGEST_PAUSE: Duration = Duration::from_secs(60);

pub(super) struct Console {
    name: String,
    quiet: bool,
    verbose: bool,
    shows_progress: bool,
    phase: Arc<Mutex<Option<Phase>>>,
}

struct Phase {
    bar: ProgressBar,
    /// How long into the phase the next line of the log is due.
    next_line: Duration,
}

impl Phase {
    fn draw(&self) {
        if self.bar.is_hidden() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.tick();
    }

    fn log(&mut self) {
        let (bar, elapsed) = (&self.bar, self.bar.elapsed());
        if elapsed >= self.next_line {
            let (done, message) = (bar.position(), bar.message());
            let total = bar.length().map_or(String::new(), |total| format!("/{total}"));
            let (seconds, comma) = (elapsed.as_secs_f64(), if message.is_empty() { "" } else { ", " });
            print_line(&format!("{} {done}{total} after {seconds:.1} s{comma}{message}", bar.prefix()));
            self.next_line = elapsed + elapsed.min(LONGEST_PAUSE);
        }
    }
}

/// Prints a line in one write, so that the stages of a pipeline do not interleave.
fn print_line(line: &str) {
    let _ = std::io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// A number to about six digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.5e}").parse().unwrap_or(value)
}

impl Console {
    pub(super) fn new(name: &str, quiet: bool, verbose: bool) -> Self {
        let shows_progress = verbose || (!quiet && std::io::stderr().is_terminal());
        let phase: Arc<Mutex<Option<Phase>>> = Arc::default();
        if shows_progress {
            let phase = phase.clone();
            // If no thread can be started, no progress is shown.
            let _ = std::thread::Builder::new().spawn(move || {
                loop {
                    std::thread::sleep(PATIENCE / 4);
                    let mut phase = phase.lock().unwrap_or_else(PoisonError::into_inner);
                    match phase.as_mut().filter(|phase| phase.bar.elapsed() > PATIENCE) {
                        Some(phase) if verbose => phase.log(),
                        Some(phase) => phase.draw(),
                        None => {}
                    }
                }
            });
        }
        Self { name: name.to_owned(), quiet, verbose, shows_progress, phase }
    }

    fn phase(&self) -> MutexGuard<'_, Option<Phase>> {
        self.phase.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes down the progress bar, as before writing to the terminal.
    pub(super) fn end_phase(&self) {
        if let Some(phase) = self.phase().take() {
            phase.bar.finish_and_clear();
        }
    }

    /// Starts a phase whose number of steps may not be known.
    fn start_phase(&self, phase: &str, total: Option<u64>) {
        self.end_phase();
        if self.shows_progress {
            let style = ProgressStyle::with_template(match total {
                Some(_) => "{prefix} {wide_bar} {human_pos}/{human_len} {elapsed} {msg}",
                None => "{prefix} {human_pos} {elapsed}",
            });
            let bar = ProgressBar::with_draw_target(total, ProgressDrawTarget::hidden());
            let bar =
                bar.with_style(style.expect("the template is valid")).with_prefix(format!("{}: {phase}", self.name));
            *self.phase() = Some(Phase { bar, next_line: PATIENCE });
        }
    }

    pub(super) fn say(&self, message: &str) {
        let lines: Vec<String> = message.split('\n').map(|line| Printable(line).to_string()).collect();
        let print = || print_line(&format!("{}: {}", self.name, lines.join("\n")));
        match &*self.phase() {
            Some(phase) => phase.bar.suspend(print),
            None => print(),
        }
    }
}

impl Observer for Console {
    fn begin(&self, phase: &str, total: usize) {
        self.start_phase(phase, Some(total as u64));
    }

    fn finished_items(&self, count: usize) {
        if count == 0 {
            self.start_phase("items", None);
        }
        if let Some(phase) = &*self.phase() {
            phase.bar.set_position(count as u64);
        }
    }

    fn advance(&self, steps: usize) {
        if !self.shows_progress {
            return;
        }
        let mut phase = self.phase();
        if let Some(phase) = &*phase {
            phase.bar.inc(steps as u64);
        }
        if let Some(phase) = phase.take_if(|phase| Some(phase.bar.position()) >= phase.bar.length()) {
            phase.bar.finish_and_clear();
        }
    }

    fn working_on(&self, bar: usize, cost: f64, bound: f64) {
        if let Some(phase) = &*self.phase() {
            phase.bar.set_message(format!("bar {bar}: cost {}, bound {}", rounded(cost), rounded(bound)));
        }
    }

    fn note(&self, message: &str) {
        if !self.quiet {
            self.say(message);
        }
    }

    fn explain(&self, message: &str) {
        if self.verbose {
            self.say(message);
        }
    }

    fn warn(&self, message: &str) {
        self.say(&format!("warning: {message}"));
    }
}
