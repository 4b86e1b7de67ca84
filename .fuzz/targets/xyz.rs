//! XYZ and extended XYZ.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &[
    "",
    "--format xyz --frame 2",
    "--format xyz --periodic --atoms C,o --repeat 2,1,1",
    "--alpha --radii vdw,C=1 --periodic",
    "--alpha --radius-column 5",
];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
