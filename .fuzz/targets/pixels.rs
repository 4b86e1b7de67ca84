//! Images as text.

#![no_main]

const FLAGS: &[&str] = &["", "--format perseus", "--format table --skip-lines 1", "--columns 2"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mincycle_fuzz::image(bytes, FLAGS));
