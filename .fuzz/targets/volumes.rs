//! NumPy, NIfTI, MRC and DIPHA images.

#![no_main]

const FLAGS: &[&str] =
    &["--format npy", "--format npy --channel 1", "--format nifti", "--format mrc", "--format dipha"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mincycle_fuzz::image(bytes, FLAGS));
