//! What the targets in `fuzz/` call: the readers, with their options given as flags.

use clap::Parser;

use super::flags::Flags as Declared;
use crate::api::fuzz;
pub use crate::api::fuzz::{barcode, cubes, cycles, solution, stream};
use crate::api::{BuildOptions, CubicalOptions};

/// The flags of `rips-build` and `alpha-build`.
#[derive(Parser)]
pub struct Flags {
    #[command(flatten)]
    options: Declared<BuildOptions>,
    /// Build as `alpha-build` does.
    #[arg(long)]
    alpha: bool,
}

impl Flags {
    pub fn new(flags: &str) -> Self {
        Self::parse_from(format!("rips-build {flags}").split_whitespace())
    }
}

pub fn data(bytes: &[u8], flags: &Flags) {
    fuzz::data(bytes, &flags.options, flags.alpha);
}

/// The flags of `cube-build`.
#[derive(Parser)]
pub struct ImageFlags {
    #[command(flatten)]
    options: Declared<CubicalOptions>,
}

impl ImageFlags {
    pub fn new(flags: &str) -> Self {
        Self::parse_from(format!("cube-build {flags}").split_whitespace())
    }
}

pub fn image(bytes: &[u8], flags: &ImageFlags) {
    fuzz::image(bytes, &flags.options);
}
