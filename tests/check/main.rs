//! `cycle-check` is given right answers, and then wrong ones of each kind with valid checksums.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/stream.rs"]
mod stream;

mod answer;

mod barcodes;
mod cycles;
mod forgeries;
mod images;
mod numbers;
mod proofs;
mod shortest;
mod stable;
mod verdicts;
mod volumes;
