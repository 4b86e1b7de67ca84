//! Lists of edges, and Matrix Market.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &[
    "--format sparse",
    "--format sparse --similarity neg-log --missing inf",
    "--format sparse --diagonal birth --symmetrize mean",
    "--format sparse --symmetrize lower --threshold 2",
];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
