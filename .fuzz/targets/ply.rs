//! PLY, as text and binary.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &["", "--format ply", "--format mesh"];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
