//! The walls of a flat window that a minimum cut may need.
//!
//! First the corners are *peeled*. Where just two walls meet, at a right angle round a closed cell, a cut can as well go
//! round the other two sides of that cell. So both walls go, and the cell joins the region beyond them. A wall with a loose
//! end goes too. That grows each region towards a box, and leaves a few corners for each.
//!
//! Then each straight line of walls goes that has closed cells on both sides from end to end. The other lines part the
//! closed cells into rectangles, at whose sides no line ends.

use crate::effort::{Deadline, OutOfTime};
use crate::graph::grid_flow::grid::Regions;
use crate::graph::grid_flow::window::{IS_SINK, IS_UNCLASSIFIED, Window};

/// The bits of a cell. The two lowest say whether its first face along each axis is a wall.
const WALLS: u8 = 3;
const IS_CLOSED: u8 = 4;
const IS_PEELED: u8 = 8;

/// While lines are sought, a wall's bit times this says that it stays.
const STAYS: u8 = 16;

/// Cells go by the window's numbers, and a corner goes by the cell whose least corner it is.
pub(super) struct Plan {
    /// The step to the next cell along each axis.
    pub strides: [usize; 2],
    cells: Vec<u8>,
}

impl Plan {
    pub(super) fn of(window: &Window<impl Regions>, deadline: Deadline) -> Result<Self, OutOfTime> {
        let [width, height, _] = window.sides;
        let bits = |&flags: &u8| flags & WALLS | (u8::from(flags & (IS_SINK | IS_UNCLASSIFIED) == 0) * IS_CLOSED);
        let mut cells: Vec<u8> = window.flags.iter().map(bits).collect();
        // The layer round the box is one region, with no walls within it.
        cells[..width].fill(0);
        cells[(height - 1) * width..].iter_mut().for_each(|cell| *cell &= !1);
        for row in cells.chunks_mut(width) {
            row[0] = 0;
            row[width - 1] &= !2;
        }
        let mut plan = Self { strides: [1, width], cells };
        plan.peel(deadline)?;
        for axis in 0..2 {
            deadline.check()?;
            plan.drop_inner_lines(axis);
        }
        Ok(plan)
    }

    /// The cells of each row but the first, which is outside the box and has no walls.
    pub(super) fn rows(&self) -> impl Iterator<Item = std::ops::Range<usize>> + use<> {
        let width = self.strides[1];
        (width..self.cells.len()).step_by(width).map(move |start| start..start + width)
    }

    /// Whether a cell's first face along an axis is a wall.
    #[inline]
    pub(super) fn has_wall(&self, cell: usize, axis: usize) -> bool {
        self.cells[cell] >> axis & 1 == 1
    }

    #[inline]
    pub(super) fn is_closed(&self, cell: usize) -> bool {
        self.cells[cell] & IS_CLOSED != 0
    }

    #[inline]
    pub(super) fn is_peeled(&self, cell: usize) -> bool {
        self.cells[cell] & IS_PEELED != 0
    }

    fn peel(&mut self, deadline: Deadline) -> Result<(), OutOfTime> {
        let mut corners = Vec::new();
        for row in self.rows() {
            deadline.check()?;
            for first in row.skip(1) {
                self.peel_at(first, &mut corners);
                while let Some(corner) = corners.pop() {
                    self.peel_at(corner, &mut corners);
                }
            }
        }
        Ok(())
    }

    /// Takes the walls at a corner away if no cut needs them, and adds their other ends to `ends`.
    #[inline]
    fn peel_at(&mut self, corner: usize, ends: &mut Vec<usize>) {
        let width = self.strides[1];
        // For each axis: whether a wall across it ends at the corner, and whether one begins there.
        let [(below, above), (left, right)] = [(0, width), (1, 1)]
            .map(|(axis, along)| (self.has_wall(corner - along, axis), self.has_wall(corner, axis)));
        if below & above | left & right | !(below | above | left | right) {
            return;
        }
        if below | above && left | right {
            let between = corner - usize::from(left) - usize::from(below) * width;
            if !self.is_closed(between) {
                return;
            }
            self.cells[between] ^= IS_CLOSED | IS_PEELED;
        }
        for (axis, along, ends_here, begins_here) in [(0, width, below, above), (1, 1, left, right)] {
            if ends_here {
                self.cells[corner - along] &= !(1 << axis);
                ends.push(corner - along);
            } else if begins_here {
                self.cells[corner] &= !(1 << axis);
                ends.push(corner + along);
            }
        }
    }

    /// Keeps the walls across an axis that are in line with one beside a region.
    fn drop_inner_lines(&mut self, axis: usize) {
        let (across, along, wall) = (self.strides[axis], self.strides[1 - axis], 1 << axis);
        let (cells, width) = (&mut self.cells, self.strides[1]);
        for cell in width..cells.len() {
            let stays =
                (cells[cell] & cells[cell - across] & IS_CLOSED == 0) | (cells[cell - along] & (wall * STAYS) != 0);
            cells[cell] |= (cells[cell] & wall) * u8::from(stays) * STAYS;
        }
        for cell in (width..cells.len()).rev() {
            cells[cell - along] |= cells[cell] & ((cells[cell - along] & wall) * STAYS);
            cells[cell] &= !wall | (cells[cell] / STAYS);
        }
    }
}
