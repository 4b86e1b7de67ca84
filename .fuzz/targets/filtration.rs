//! Filtrations as CSV.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &["--format filtration", "--format filtration --dim 2 --threshold 1"];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
