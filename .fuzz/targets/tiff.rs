//! TIFF images and stacks.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &["--format tiff", "--format tiff --channel 1"];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::image(bytes, FLAGS));
