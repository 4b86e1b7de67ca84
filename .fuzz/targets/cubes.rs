//! Cubical filtrations as CSV, from the fields of the first line on.

#![cfg_attr(fuzzing, no_main)]

mincycle_fuzz::target!(|bytes: &[u8]| {
    mincycle_fuzz::one_thread();
    mincycle::cli::fuzz::cubes(bytes);
});
