//! Cubical filtrations as CSV, from the fields of the first line on.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    mincycle_fuzz::one_thread();
    mincycle::cli::fuzz::cubes(bytes);
});
