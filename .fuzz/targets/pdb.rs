//! PDB.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &["", "--format pdb --frame 2", "--format pdb --periodic --atoms CA,Si"];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
