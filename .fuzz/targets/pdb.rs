//! PDB.

#![no_main]

const FLAGS: &[&str] = &["", "--format pdb --frame 2", "--format pdb --periodic --atoms CA,Si"];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
