//! The pixels of a chain of cubes, and those that a cycle encloses.

use super::grid::Grid;
use crate::complex::{Chain, Pixels, Simplex};
use crate::exact::Rational;
use crate::geometry::CubeUnwrapping;
use crate::plot::layout::distinct;

/// The pixels from `first` on, within one step along each of the axes that `reaches` names.
fn block(grid: Grid, first: [i64; 3], reaches: [bool; 3]) -> impl Iterator<Item = usize> {
    let ways = (0..8).map(|bits: i64| [0, 1, 2].map(|axis| bits >> axis & 1));
    let ways = ways.filter(move |way| (0..3).all(|axis| way[axis] == 0 || reaches[axis] && axis < grid.axes().len()));
    ways.filter_map(move |way| grid.pixel([0, 1, 2].map(|axis| first[axis] + way[axis])))
}

/// The pixels that make a cube: its corners, or those of the pixels about it with which it enters.
fn of_cube(grid: Grid, cube: Simplex) -> Vec<usize> {
    if grid.image.pixels == Pixels::Vertices {
        return cube.vertices().iter().map(|&vertex| vertex as usize).collect();
    }
    let extents = grid.image.extents(cube);
    let first = extents.map(|extent| extent.start - i64::from(!extent.spans));
    let touching = block(grid, first, extents.map(|extent| !extent.spans));
    touching.filter(|&pixel| grid.image.ranks[pixel] == cube.rank()).collect()
}

/// Ascending.
pub(super) fn of_chain(grid: Grid, chain: &Chain) -> Vec<usize> {
    distinct(chain.keys().flat_map(|cube| of_cube(grid, cube)).collect())
}

/// The pixels within a cycle: those of its `volume` if it has one, and else those that it winds round.
/// A loop in a volume has no such pixels of itself, nor has a cycle that bounds nothing.
pub(super) fn inside(grid: Grid, unwrapped: &CubeUnwrapping, cycle: &Chain, volume: &Chain) -> Option<Vec<usize>> {
    let divides = cycle.keys().all(|cube| cube.dim() + 1 == grid.axes().len());
    let are_cells = grid.image.pixels == Pixels::Cells;
    let mut pixels = if !volume.is_empty() {
        of_chain(grid, volume)
    } else if divides {
        let cells = wound_cells(grid, unwrapped, cycle)?.into_iter();
        distinct(cells.flat_map(|first| block(grid, first, [!are_cells; 3])).collect())
    } else {
        return None;
    };
    // Only top cells lie wholly on one side of the cycle.
    if !(are_cells && divides) {
        let own = of_chain(grid, cycle);
        pixels.retain(|pixel| own.binary_search(pixel).is_err());
    }
    Some(pixels)
}

/// The top cells about which a cycle of one dimension less has a winding number other than 0, each by its first
/// corner. Along a ray from outside, that number changes by the coefficient of each face that is crossed.
fn wound_cells(grid: Grid, unwrapped: &CubeUnwrapping, cycle: &Chain) -> Option<Vec<[i64; 3]>> {
    let axes = &grid.image.axes;
    // Where every axis wraps, only a cycle in one piece has an outside.
    let along = match axes.iter().rposition(|axis| !axis.is_periodic) {
        Some(open) => open,
        None if unwrapped.cuts(cycle) => return None,
        None => 0,
    };
    let mut crossings = Vec::new();
    for (face, coefficient) in cycle.iter().filter(|(face, _)| !grid.image.extents(*face)[along].spans) {
        let extents = grid.image.extents(*face);
        let positions = unwrapped.corners(*face).into_iter().map(|corner| grid.position(corner)[along].ceil() as i64);
        let mut ray = extents.map(|extent| extent.start);
        ray[along] = 0;
        // A cube is oriented by the numbers of its corners, which run backwards where it wraps.
        let is_reversed = extents.iter().filter(|extent| extent.wraps).count() % 2 == 1;
        crossings.push((ray, positions.min()?, coefficient.negated_if(is_reversed)));
    }
    crossings.sort_unstable_by_key(|&(ray, index, _)| (ray, index));
    let (mut winding, mut cells) = (Rational::ZERO, Vec::new());
    for (at, &(mut cell, from, ref change)) in crossings.iter().enumerate() {
        winding += change;
        if !winding.is_zero() {
            let &(_, to, _) = crossings.get(at + 1).filter(|next| next.0 == cell)?;
            for index in from..to {
                cell[along] = index.rem_euclid(axes[along].pixels as i64);
                cells.push((cell, winding.clone()));
            }
        }
    }
    // Pieces of a cycle that were put in different periods may cancel.
    Some(cells.into_iter().collect::<crate::exact::Chain<[i64; 3]>>().keys().collect())
}
