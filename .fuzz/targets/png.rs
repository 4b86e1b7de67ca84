//! PNG images.

#![no_main]

const FLAGS: &[&str] = &["--format png", "--format png --channel 1"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mincycle_fuzz::image(bytes, FLAGS));
