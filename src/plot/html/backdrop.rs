//! The image that the page draws beneath the cycles.

use rayon::prelude::*;
use serde::Serialize;

use super::fit::Fit;
use super::item::{Item, Subject};
use super::room::{FEWEST_BARS, MOST_DETAIL, MOST_VOXELS};
use crate::complex::lattice::plus;
use crate::plot::image::figure::WHOLE;
use crate::plot::image::grid::Grid;
use crate::plot::image::slice::{Slice, Window};
use crate::plot::layout::Place;

/// The most pixels along a side of the slice about one cycle.
const WIDEST_DETAIL: usize = 384;

/// The palette and the headers of a slice take as much room as so many pixels.
const SLICE_OVERHEAD: usize = 1000;

#[derive(Serialize)]
pub(super) struct Picture {
    /// The pixels along each axis.
    shape: Vec<usize>,
    /// The vertices along each axis, of which the last counts fastest, and the position of the first.
    sides: Vec<usize>,
    first: f64,
    /// The place of the middle of the first pixel, and the way to the next along each axis.
    origin: Place,
    steps: [Place; 3],
    /// The whole image, or evenly spaced slices across the first axis of a volume.
    stack: Vec<Slice>,
    /// The edges of a volume's box.
    outline: Vec<[Place; 2]>,
}

impl Picture {
    pub(super) fn of(grid: Grid, fit: &Fit) -> Self {
        let shape: Vec<usize> = grid.image.axes.iter().map(|axis| axis.pixels).collect();
        let (origin, most) = (grid.place([0.0; 3]), widest(grid));
        let step = |axis: usize| plus(grid.place([0, 1, 2].map(|at| f64::from(at == axis))), -1.0, origin);
        let count = if grid.is_volume() { blocks(shape[0], most) } else { 1 };
        let slice = |at: usize| {
            let window = Window::whole(grid).at_level((2 * at + 1) * shape[0] / (2 * count));
            fit.slice(Slice::of(grid, window, most))
        };
        Self {
            stack: (0..count).into_par_iter().map(slice).collect(),
            shape,
            sides: grid.image.sides().collect(),
            first: grid.image.position(0).next().unwrap_or(0.0),
            origin: fit.place(origin),
            steps: [0, 1, 2].map(|axis| fit.way(step(axis))),
            outline: grid.outline().into_iter().map(|ends| ends.map(|end| fit.place(end))).collect(),
        }
    }
}

/// How many blocks some pixels are averaged into, if there may be at most `most`.
fn blocks(pixels: usize, most: usize) -> usize {
    pixels.div_ceil(pixels.div_ceil(most))
}

/// The most pixels that the whole image keeps along any axis.
fn widest(grid: Grid) -> usize {
    let room_taken = |most: usize| {
        let [slices, rows, columns] = [0, 1, 2].map(|axis| blocks(grid.image.axes[axis].pixels, most));
        slices * rows * columns
    };
    (1..=WHOLE).rev().find(|&most| !grid.is_volume() || room_taken(most) <= MOST_VOXELS).unwrap_or(1)
}

/// Says where each cycle cuts a volume. If the whole image is averaged down, the first items also get the part about their
/// cycle in more detail, while there is room.
pub(super) fn attach_slices(grid: Grid, fit: &Fit, subjects: &[Subject], items: &mut [Item]) {
    let most = widest(grid);
    if !grid.is_volume() && grid.image.axes.iter().all(|axis| axis.pixels <= most) {
        return;
    }
    let side = (MOST_DETAIL / subjects.len().clamp(1, FEWEST_BARS)).isqrt().min(WIDEST_DETAIL);
    let windows: Vec<Window> = subjects.par_iter().map(|it| Window::about(grid, &it.result().corners())).collect();
    let mut taken = 0;
    for (item, mut window) in items.iter_mut().zip(windows) {
        if grid.is_volume() {
            item.cut = Some((window.facing, window.level(grid)));
        }
        window.reach *= 3.0;
        let own = window.blocks(grid, side);
        let whole =
            grid.plane(window.facing).map(|axis| grid.image.axes.get(axis).map_or(1, |it| it.pixels.div_ceil(most)));
        if taken < MOST_DETAIL && own != whole && (0..2).all(|axis| own[axis] <= whole[axis]) {
            let detail = fit.slice(Slice::of(grid, window, side));
            taken += detail.width * detail.height + SLICE_OVERHEAD;
            item.detail = Some(detail);
        }
    }
}
