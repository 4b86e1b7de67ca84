//! NumPy, NIfTI, MRC and DIPHA images.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] =
    &["--format npy", "--format npy --channel 1", "--format nifti", "--format mrc", "--format dipha"];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::image(bytes, FLAGS));
