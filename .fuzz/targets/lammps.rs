//! LAMMPS dumps.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &[
    "",
    "--alpha --radius-column radius",
    "--format lammps --frame 2 --repeat 2",
    "--format lammps --periodic --atoms 1 --threshold 2",
];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
