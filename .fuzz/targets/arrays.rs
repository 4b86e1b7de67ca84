//! NumPy's, DIPHA's and Ripser's arrays.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &["--format npy", "--format dipha", "--format binary", "--format point-cloud --transpose"];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
