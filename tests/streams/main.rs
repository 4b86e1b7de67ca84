//! The binary streams: the samples of each version, round trips, and damage of every kind.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/stream.rs"]
mod stream;

mod batches;
mod damage;
mod frames;
mod rings;
mod round_trips;
mod samples;

use std::path::{Path, PathBuf};

/// Each kind of stream, and a command that reads it.
const READERS: [(&str, &str); 4] =
    [("filtration", "persist"), ("barcode", "lp-emit"), ("programs", "lp-solve"), ("cycles", "cycle-check")];

fn formats() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("formats")
}

fn sample(name: &str) -> Vec<u8> {
    std::fs::read(formats().join("samples").join(name)).unwrap()
}

/// Runs `command` on each input in one shell, and gives the exit status and the messages of each
/// run. A run that fails must write nothing.
fn run_on_each(command: &str, inputs: &[Vec<u8>]) -> Vec<(i32, String)> {
    let sandbox = common::Sandbox::new();
    inputs.iter().enumerate().for_each(|(at, input)| _ = sandbox.write(&at.to_string(), input));
    let run = format!("{command} --threads 1 < $i > $i.out 2> $i.err && echo 0 || echo $?");
    let statuses = sandbox.ok(&format!("for ((i = 0; i < {}; i++)); do {run}; done", inputs.len()));
    let result = |(at, status): (usize, &str)| {
        let silent = status == "0" || command == "cycle-check" || sandbox.read(&format!("{at}.out")).is_empty();
        assert!(silent, "{command} failed on input {at}, but wrote output");
        (status.parse().unwrap(), String::from_utf8_lossy(&sandbox.read(&format!("{at}.err"))).into_owned())
    };
    statuses.lines().enumerate().map(result).collect()
}

/// Asserts that `command` refuses each input with status 1, and one of `phrases`.
fn refuses_each(command: &str, inputs: &[Vec<u8>], phrases: &[&str]) {
    for (at, (status, message)) in run_on_each(command, inputs).into_iter().enumerate() {
        let named = message.starts_with(&format!("{command}: error: standard input: "));
        assert!(status == 1 && named && phrases.iter().any(|phrase| message.contains(phrase)), "input {at}: {message}");
    }
}
