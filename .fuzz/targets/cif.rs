//! mmCIF and crystals.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &["", "--format cif --frame 2", "--format cif --periodic --atoms CA,Si --landmarks 20"];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
