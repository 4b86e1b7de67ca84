//! A box of a grid's cells, with a flow across their faces.
//!
//! Whatever leaves the box can go straight on to the edge of the grid. No two such rays share a face, and no face has
//! less capacity than a wall parallel to it. So all that is around the box is a sink, if each face of the box counts as a wall.

use super::grid::{Bounds, Grid, Regions};

/// The bits of a cell's flags. The three lowest say whether its first face along each axis has a capacity.
pub(super) const WALLS: u8 = 7;
pub(super) const IS_SINK: u8 = 8;
/// It is open, and its region has not been looked up yet.
pub(super) const IS_UNCLASSIFIED: u8 = 16;
pub(super) const IS_SOURCE_SIDE: u8 = 32;
/// It is a sink, in the region of the other terminal rather than in the ground.
pub(super) const IS_TERMINAL: u8 = 64;

/// Twice an axis, plus 1 for the way forwards. So `direction ^ 1` is the opposite one.
pub(super) type Direction = usize;

/// An amount that crosses faces of the grid forwards: `count` of them in a line, from the one at `corner` on.
#[derive(Clone, Copy)]
pub(crate) struct Crossing {
    pub corner: u32,
    pub axis: usize,
    pub count: u32,
    pub amount: i64,
}

/// Its cells have numbers of their own, which count a layer of sinks around the box.
pub(super) struct Window<'a, R> {
    pub grid: Grid<'a, R>,
    pub bounds: Bounds,
    /// The number of cells along each axis, and the step to the next.
    pub sides: [usize; 3],
    strides: [usize; 3],
    axis_count: usize,
    pub flags: Vec<u8>,
    /// The flow into each cell from the one before it along each axis.
    flows: Vec<[i32; 3]>,
}

impl<'a, R: Regions> Window<'a, R> {
    pub(super) fn new(grid: Grid<'a, R>, bounds: Bounds) -> Self {
        let (axis_count, Bounds { low, high }) = (grid.axis_count(), bounds);
        let sides = [0, 1, 2].map(|axis| (high[axis] - low[axis]) as usize + if axis < axis_count { 2 } else { 0 });
        let (strides, count) = ([1, sides[0], sides[0] * sides[1]], sides.iter().product());
        let (flags, flows) = (vec![IS_SINK | WALLS; count], vec![[0; 3]; count]);
        let mut window = Self { grid, bounds, sides, strides, axis_count, flags, flows };
        for first in (low[2]..high[2]).flat_map(|z| (low[1]..high[1]).map(move |y| [low[0], y, z])) {
            let start = window.cell(first);
            let corner = window.corner(start) as usize;
            let row = &mut window.flags[start..][..sides[0] - 2];
            for (flags, &level) in row.iter_mut().zip(&grid.cell_levels[corner..]) {
                *flags =
                    u8::from(level > grid.ground_level) * IS_SINK + u8::from(level > grid.threshold) * IS_UNCLASSIFIED;
            }
            for axis in 0..axis_count {
                let is_face_of_box = axis > 0 && first[axis] == low[axis];
                for (flags, &level) in row.iter_mut().zip(&grid.face_levels[axis][corner..]) {
                    *flags |= u8::from(is_face_of_box | (level <= grid.threshold)) << axis;
                }
            }
            row[0] |= 1;
        }
        window
    }

    pub(super) fn directions(&self) -> std::ops::Range<Direction> {
        0..2 * self.axis_count
    }

    /// The thickness of the layer of sinks along an axis.
    #[inline]
    fn padding(&self, axis: usize) -> usize {
        usize::from(axis < self.axis_count)
    }

    /// The cell at these indexes of the grid.
    fn cell(&self, indexes: [u32; 3]) -> usize {
        let index = |axis: usize| (indexes[axis] - self.bounds.low[axis]) as usize + self.padding(axis);
        (0..3).map(|axis| index(axis) * self.strides[axis]).sum()
    }

    #[inline]
    pub(super) fn indexes(&self, cell: usize) -> [usize; 3] {
        let (cell, sides) = (cell as u32, self.sides.map(|side| side as u32));
        [cell % sides[0], cell / sides[0] % sides[1], cell / sides[0] / sides[1]].map(|index| index as usize)
    }

    /// The grid's number for the least corner of a cell that is not in the layer before the box.
    fn corner(&self, cell: usize) -> u32 {
        let (indexes, strides) = (self.indexes(cell), self.grid.strides());
        (0..3).map(|axis| (self.bounds.low[axis] + (indexes[axis] - self.padding(axis)) as u32) * strides[axis]).sum()
    }

    /// Gives the cells of a region that lies in the box, and marks them as on the source's side.
    pub(super) fn mark_source(&mut self, region: u32) -> Vec<usize> {
        let (mut cells, mut next) = (vec![self.cell(self.grid.indexes(self.grid.regions.any_cell(region)))], 0);
        self.flags[cells[0]] = self.flags[cells[0]] & WALLS | IS_SOURCE_SIDE;
        while let Some(&cell) = cells.get(next) {
            for direction in self.directions() {
                let other = self.neighbour(cell, direction);
                if self.flags[other] & IS_SOURCE_SIDE == 0 && self.residual(cell, direction) == i64::MAX {
                    self.flags[other] = self.flags[other] & WALLS | IS_SOURCE_SIDE;
                    cells.push(other);
                }
            }
            next += 1;
        }
        cells
    }

    /// The region of an open cell of the box.
    pub(super) fn region_of(&self, cell: usize) -> u32 {
        self.grid.regions.region_of(self.corner(cell))
    }

    #[inline]
    pub(super) fn neighbour(&self, cell: usize, direction: Direction) -> usize {
        if direction % 2 == 1 { cell + self.strides[direction / 2] } else { cell - self.strides[direction / 2] }
    }

    /// The cell whose first face is the one in this direction from `cell`.
    #[inline]
    fn face(&self, cell: usize, direction: Direction) -> usize {
        cell + direction % 2 * self.strides[direction / 2]
    }

    /// The residual capacity in this direction.
    #[inline]
    pub(super) fn residual(&self, cell: usize, direction: Direction) -> i64 {
        let (face, axis) = (self.face(cell, direction), direction / 2);
        let flow = i64::from(self.flows[face][axis]);
        match self.flags[face] >> axis & 1 {
            0 => i64::MAX,
            _ => self.grid.capacities[axis] - if direction % 2 == 1 { flow } else { -flow },
        }
    }

    #[inline]
    pub(super) fn send(&mut self, cell: usize, direction: Direction, amount: i64) {
        let (face, axis) = (self.face(cell, direction), direction / 2);
        if self.flags[face] >> axis & 1 == 1 {
            let flow = &mut self.flows[face][axis];
            *flow = (i64::from(*flow) + if direction % 2 == 1 { amount } else { -amount }) as i32;
        }
    }

    /// What enters a cell across its first face along an axis.
    #[inline]
    pub(super) fn flow(&self, cell: usize, axis: usize) -> i64 {
        self.flows[cell][axis].into()
    }

    #[inline]
    pub(super) fn set_flow(&mut self, cell: usize, axis: usize, amount: i64) {
        self.flows[cell][axis] = amount as i32;
    }

    /// One unit that leaves a cell in this direction.
    pub(super) fn unit_crossing(&self, cell: usize, direction: Direction) -> Crossing {
        let amount = if direction % 2 == 1 { 1 } else { -1 };
        Crossing { corner: self.corner(self.face(cell, direction)), axis: direction / 2, count: 1, amount }
    }

    /// Whether the face in this direction is a wall, and does not only count as one.
    pub(super) fn is_wall(&self, cell: usize, direction: Direction) -> bool {
        self.grid.is_wall(self.corner(self.face(cell, direction)), direction / 2)
    }

    /// The flow across the faces that have a capacity here, and its rays from the box to the edge of the grid.
    pub(super) fn crossings(&self) -> Vec<Crossing> {
        let (mut crossings, grid) = (Vec::new(), &self.grid);
        for (face, flows) in self.flows.iter().enumerate().filter(|(_, flows)| **flows != [0; 3]) {
            for axis in (0..3).filter(|&axis| flows[axis] != 0) {
                let (corner, index, stride) = (self.corner(face), self.indexes(face)[axis], grid.strides()[axis]);
                let behind = if index == 1 { self.bounds.low[axis] } else { 0 };
                let ahead =
                    if index + 1 == self.sides[axis] { grid.corners[axis] - 1 - self.bounds.high[axis] } else { 0 };
                let (corner, count) = (corner - behind * stride, behind + 1 + ahead);
                crossings.push(Crossing { corner, axis, count, amount: flows[axis].into() });
            }
        }
        crossings
    }

    /// Adds the reverse of a smaller window's [`crossings`](Self::crossings), as far as they are in this one.
    pub(super) fn add_reversed(&mut self, crossings: &[Crossing]) {
        for &Crossing { corner, axis, count, amount } in crossings {
            let mut indexes = self.grid.indexes(corner);
            let (first, last) = (indexes[axis], indexes[axis] + count - 1);
            for index in first.max(self.bounds.low[axis])..=last.min(self.bounds.high[axis]) {
                indexes[axis] = index;
                self.send(self.cell(indexes), 2 * axis, amount);
            }
        }
    }
}
