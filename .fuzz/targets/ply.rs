//! PLY, as text and binary.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &["", "--format ply", "--format mesh", "--value-column 4 --superlevel"];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
