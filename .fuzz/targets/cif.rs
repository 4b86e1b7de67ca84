//! mmCIF and crystals.

#![no_main]

const FLAGS: &[&str] = &["", "--format cif --frame 2", "--format cif --periodic --atoms CA,Si --landmarks 20"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
