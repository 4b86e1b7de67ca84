//! PLY, as text and binary.

#![no_main]

const FLAGS: &[&str] = &["", "--format ply", "--format mesh"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
