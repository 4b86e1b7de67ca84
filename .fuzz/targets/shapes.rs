//! OFF, FASTA and PHAT.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &["--format off", "--format mesh", "--format fasta", "--format phat"];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
