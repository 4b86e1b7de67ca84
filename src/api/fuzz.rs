//! The readers, for the targets in `fuzz/`. Each panics if what it has read breaks an invariant.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use super::batch::{Batch, BatchOptions, Input};
use super::building::{BuildOptions, build_alpha, build_rips, filtration_of_table};
use super::cubical::{CubicalOptions, build_cubical};
use super::placing::PlacedCycles;
use super::source::Source;
use crate::complex::{Complex, Filtration};
use crate::export::filtration::write_filtration;
use crate::external::import::{match_barcode, replace_cycles};
use crate::external::solution::Solution;
use crate::input::{FrameRange, ImageLimits, admit_header};
use crate::observer::Silent;
use crate::persistence::{Barcode, persist};
use crate::stream::Stream;

/// Limits that keep every run short.
const IMAGE_LIMITS: ImageLimits = ImageLimits { voxels: 2000, decompressed: 1 << 20 };

fn source(bytes: &[u8]) -> Source {
    Source::bytes(bytes.to_vec()).with_max_decompressed(IMAGE_LIMITS.decompressed)
}

/// Data that is accepted must give a sound filtration, which survives a stream and a table.
pub fn data(bytes: &[u8], options: &BuildOptions, is_alpha: bool) {
    let mut options = options.clone();
    (options.limits.max_points, options.limits.max_edges, options.limits.dim_limit) = (300, Some(2000), 4);
    let build = if is_alpha { build_alpha } else { build_rips };
    let all_frames = BatchOptions { frames: Some(FrameRange::ALL), ..BatchOptions::default() };
    let second_frame = Batch::of_data([source(bytes)], &all_frames, &options).ok().and_then(second_item);
    let as_values = source(b"source,target\n0,1\n1,2\n2,0\n").with_vertex_values(source(bytes));
    for source in [Some(source(bytes)), second_frame, Some(as_values)].into_iter().flatten() {
        if let Ok(filtration) = build(source, &options) {
            survive(filtration);
        }
    }
}

/// Reads all of a batch, and gives its second item.
fn second_item(batch: Batch) -> Option<Source> {
    match Input::Many(batch).only_item(NonZeroUsize::new(2)) {
        Ok(Input::One(source)) => Some(source),
        _ => None,
    }
}

/// The same for the table of an image's cubes, which no builder reads.
pub fn cubes(bytes: &[u8]) {
    let table = [b"# mincycle cubical filtration ", bytes].concat();
    if let Ok(filtration) = filtration_of_table(&table) {
        survive(filtration);
    }
}

fn survive(filtration: Filtration) {
    Complex::whole(&filtration).unwrap();
    let mut table = Vec::new();
    write_filtration(&mut table, &filtration).unwrap();
    let summary = |f: &Filtration| (f.hash, f.dim, f.vertex_count, f.threshold);
    assert_eq!(summary(&filtration_of_table(&table).unwrap()), summary(&filtration));
    rewrite(&Stream::Filtration(filtration));
}

/// An image that is accepted must give a filtration that survives a stream, and must not be refused by its start.
pub fn image(bytes: &[u8], options: &CubicalOptions) {
    let mut options = CubicalOptions { max_voxels: Some(IMAGE_LIMITS.voxels), ..options.clone() };
    if bytes.len().is_multiple_of(2) {
        options.distance_transform = Some(1.0);
    }
    let start = admit_header(&bytes[..bytes.len().min(1100)], &options.reading, &IMAGE_LIMITS);
    let Ok(filtration) = build_cubical(source(bytes), &options) else { return };
    start.unwrap();
    if filtration.vertex_count <= 30 { survive(filtration) } else { rewrite(&Stream::Filtration(filtration)) }
}

/// A stream or an item of a batch that is accepted can be written again, and a small filtration taken further.
pub fn stream(bytes: &[u8]) {
    let source = match Input::open(source(bytes)) {
        Ok(Input::Many(batch)) => second_item(batch),
        _ => Some(source(bytes)),
    };
    let Some(Ok(stream)) = source.map(|source| source.read_stream(Ok)) else { return };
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

/// Cycles as CSV that are accepted for the grid have no boundary, and those that are placed in it die no
/// sooner than they are born.
pub fn cycles(bytes: &[u8]) {
    if let Ok(placed) = PlacedCycles::new(Stream::Barcode(grid()).into(), source(bytes)) {
        let mut lifespans = placed.runs()[0].1.iter().filter_map(|cycle| cycle.lifespan);
        assert!(lifespans.all(|(birth, death)| birth <= death));
    }
    let Ok(barcode) = replace_cycles(bytes, grid()) else { return };
    let complex = Complex::whole(&barcode.filtration).unwrap();
    assert!(barcode.bars.iter().all(|bar| complex.boundary(&bar.cycle).is_empty()));
    rewrite(&Stream::Barcode(barcode));
}

/// The barcode of a 2 × 3 grid, whose two loops are twins.
fn grid() -> Barcode {
    static GRID: LazyLock<Barcode> = LazyLock::new(|| {
        let filtration = build_rips(source(b"0,0\n1,0\n2,0\n0,1\n1,1\n2,1\n"), &BuildOptions::default());
        persist(filtration.unwrap(), &Silent).unwrap()
    });
    GRID.clone()
}

fn rewrite(stream: &Stream) {
    let mut bytes = Vec::new();
    stream.write(&mut bytes).unwrap();
    Source::bytes(bytes).read_stream(Ok).unwrap();
}
