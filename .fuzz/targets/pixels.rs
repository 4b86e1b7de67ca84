//! Images as text.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &["", "--format perseus", "--format table --skip-lines 1", "--columns 2"];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::image(bytes, FLAGS));
