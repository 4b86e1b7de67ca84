//! TIFF images and stacks.

#![no_main]

const FLAGS: &[&str] = &["--format tiff", "--format tiff --channel 1"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mincycle_fuzz::image(bytes, FLAGS));
