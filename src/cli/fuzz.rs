//! The readers, for the targets in `.fuzz/`. Each panics if what it has read breaks an invariant.

use std::sync::{Arc, LazyLock};

use clap::Parser;

use crate::api::{CubicalOptions, alpha_of, cubical_of, filtration_of, filtration_of_table};
use crate::builders::{Limits, Values};
use crate::complex::{Complex, Filtration, SharedBytes};
use crate::export::filtration::write_filtration;
use crate::external::import::{match_barcode, replace_cycles};
use crate::external::solution::Solution;
use crate::input::{BallOptions, DataOptions, ImageLimits, ImageOptions, admit_header};
use crate::observer::Silent;
use crate::persistence::{Barcode, persist};
use crate::stream::Stream;

/// The flags of the builders, with limits that keep every run short.
#[derive(Parser)]
pub struct Flags {
    #[command(flatten)]
    options: DataOptions,
    /// Build as `alpha-build` does.
    #[arg(long)]
    alpha: bool,
    #[command(flatten)]
    balls: BallOptions,
}

impl Flags {
    pub fn new(flags: &str) -> Self {
        let mut parsed = Self::parse_from(["rips-build"].into_iter().chain(flags.split_whitespace()));
        parsed.options.limits = Limits { points: 300, edges: 2000, dim: 4 };
        parsed.options.balls = parsed.alpha.then(|| parsed.balls.clone());
        parsed
    }
}

/// Data that is accepted must give a sound filtration, which survives a stream and a table.
pub fn data(bytes: &[u8], flags: &Flags) {
    let built = match flags.alpha {
        true => alpha_of(bytes.into(), &flags.options, Values::Squared, Vec::new(), &Silent),
        false => filtration_of(bytes.into(), &flags.options, None, &Silent),
    };
    built.into_iter().for_each(survive);
}

/// The same for the table of an image's cubes, which no builder reads.
pub fn cubes(bytes: &[u8]) {
    let table = [b"# mincycle cubical filtration ", bytes].concat();
    filtration_of_table(&table, &Silent).into_iter().for_each(survive);
}

fn survive(filtration: Filtration) {
    Complex::whole(&filtration).unwrap();
    let mut table = Vec::new();
    write_filtration(&mut table, &filtration).unwrap();
    let summary = |f: &Filtration| (f.hash, f.dim, f.vertex_count, f.threshold);
    assert_eq!(summary(&filtration_of_table(&table, &Silent).unwrap()), summary(&filtration));
    rewrite(&Stream::Filtration(filtration));
}

/// The flags with which `cube-build` reads, with limits that keep every run short.
#[derive(Parser)]
pub struct ImageFlags {
    #[command(flatten)]
    options: ImageOptions,
}

impl ImageFlags {
    pub fn new(flags: &str) -> Self {
        let Self { options } = Self::parse_from(format!("cube-build {flags}").split_whitespace());
        Self { options: ImageOptions { limits: ImageLimits { voxels: 2000, decompressed: 1 << 20 }, ..options } }
    }
}

/// An image that is accepted must give a filtration that survives a stream, and must not be refused by its start.
pub fn image(bytes: &[u8], ImageFlags { options }: &ImageFlags) {
    let distance_transform = bytes.len().is_multiple_of(2).then_some(1.0);
    let building = CubicalOptions { distance_transform, ..CubicalOptions::default() };
    let start = admit_header(&bytes[..bytes.len().min(1100)], options);
    let Ok(filtration) = cubical_of(bytes, options, &building, &Silent) else { return };
    start.unwrap();
    if filtration.vertex_count <= 30 { survive(filtration) } else { rewrite(&Stream::Filtration(filtration)) }
}

/// A stream that is accepted can be written again, and a small filtration taken further.
pub fn stream(bytes: &[u8]) {
    let Ok(stream) = Stream::read(&shared(bytes.to_vec())) else { return };
    rewrite(&stream);
    if let Stream::Filtration(filtration) = stream
        && filtration.vertex_count <= if filtration.image().is_some() { 100 } else { 12 }
        && let Ok(barcode) = persist(filtration, &Silent)
    {
        rewrite(&Stream::Barcode(barcode));
    }
}

/// A solver's solution file, in any dialect.
pub fn solution(bytes: &[u8]) {
    let Ok(solution) = Solution::read(bytes) else { return };
    assert!(solution.values.iter().chain(&solution.duals).all(|(_, value)| value.is_finite()));
}

/// A barcode as CSV that is accepted names bars of the grid.
pub fn barcode(bytes: &[u8]) {
    let barcode = grid();
    let Ok(bars) = match_barcode(bytes, &barcode) else { return };
    assert!(bars.iter().all(|&id| id < barcode.bars.len()));
}

/// Cycles as CSV that are accepted for the grid have no boundary.
pub fn cycles(bytes: &[u8]) {
    let Ok(barcode) = replace_cycles(bytes, grid()) else { return };
    let complex = Complex::whole(&barcode.filtration).unwrap();
    assert!(barcode.bars.iter().all(|bar| complex.boundary(&bar.cycle).is_empty()));
    rewrite(&Stream::Barcode(barcode));
}

/// The barcode of a 2 × 3 grid, whose two loops are twins.
fn grid() -> Barcode {
    static GRID: LazyLock<Barcode> = LazyLock::new(|| {
        let filtration =
            filtration_of(b"0,0\n1,0\n2,0\n0,1\n1,1\n2,1\n"[..].into(), &DataOptions::default(), None, &Silent);
        persist(filtration.unwrap(), &Silent).unwrap()
    });
    GRID.clone()
}

fn shared(bytes: Vec<u8>) -> SharedBytes {
    Arc::new(bytes)
}

fn rewrite(stream: &Stream) {
    let mut bytes = Vec::new();
    stream.write(&mut bytes).unwrap();
    Stream::read(&shared(bytes)).unwrap();
}
