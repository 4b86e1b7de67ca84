//! Tables of points and distances.

#![cfg_attr(fuzzing, no_main)]

const FLAGS: &[&str] = &[
    "",
    "--format point-cloud --metric cosine",
    "--transpose --period 2 --threshold 1",
    "--format distance --symmetrize mean",
    "--diagonal birth --threshold 2",
    "--format lower-distance",
    "--format upper-distance",
    "--decimal comma --header yes",
    "--columns 2-3,x --header no",
    "--similarity one-minus-abs --missing inf",
    "--similarity reciprocal --format upper-distance --missing inf",
    "--missing inf --skip-lines 1 --landmarks 3",
    "--box 2,0,1,3 --repeat 2",
    "--diagonal ignore --symmetrize upper",
    "--delays 2",
    "--delays 3:2 --columns 2",
    "--alpha --period 2",
    "--alpha --radius-column 3",
    "--alpha --radius-column r --transpose",
];

mincycle_fuzz::target!(|bytes: &[u8]| mincycle_fuzz::data(bytes, FLAGS));
