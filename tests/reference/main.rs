//! The commands against a naive reading of the definitions, on small random complexes.
//!
//! The seed is fixed. For a longer search set `PROPTEST_CASES`, and `PROPTEST_RNG_SEED` for another.

#[path = "../common/mod.rs"]
mod common;
#[path = "../common/shapes.rs"]
mod shapes;
#[path = "../common/stream.rs"]
mod stream;

mod candidates;
mod cases;
mod images;
mod literal;
mod masks;
mod meshes;
mod naive;
mod product;
mod sparse;

mod alpha;
mod cubes;
mod invariance;
mod lengths;
mod limits;
mod long;
mod lower_star;
mod matching;
mod optima;
mod pairs;
mod periodic;
mod proofs;
mod regions;
mod rings;
mod shortest;
mod stability;
mod stable;
mod tower;
