//! Cycles as CSV.

#![cfg_attr(fuzzing, no_main)]

mincycle_fuzz::target!(|bytes: &[u8]| {
    mincycle_fuzz::one_thread();
    mincycle::cli::fuzz::cycles(bytes);
});
