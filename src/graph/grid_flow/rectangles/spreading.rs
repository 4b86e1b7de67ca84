//! From a flow across the walls of a [`Plan`] to one across all the walls of its window.
//!
//! Across a peeled cell the flow goes straight on. In a rectangle it is the slope of a potential on the corners, which is
//! known on the four sides. Along each side the walls are filled in order, so no two of those values differ by more than a
//! path between them can carry. The potential then extends inwards (McShane, *Extension of range of functions*, 1934).

use super::plan::Plan;
use crate::effort::{Deadline, OutOfTime};
use crate::graph::grid_flow::grid::Regions;
use crate::graph::grid_flow::window::Window;

pub(super) fn spread(plan: &Plan, window: &mut Window<impl Regions>, deadline: Deadline) -> Result<(), OutOfTime> {
    let mut sides = Sides::default();
    for row in plan.rows() {
        deadline.check()?;
        for cell in row {
            for axis in (0..2).filter(|&axis| plan.has_wall(cell, axis)) {
                go_straight_on(plan, window, cell, axis);
            }
            if plan.is_closed(cell) && plan.has_wall(cell, 0) && plan.has_wall(cell, 1) {
                sides.read(plan, window, cell);
                sides.fill_rectangle(window, cell, plan.strides[1]);
            }
        }
    }
    Ok(())
}

/// Takes the flow across a wall through the peeled cells on both its sides.
#[inline]
fn go_straight_on(plan: &Plan, window: &mut Window<impl Regions>, wall: usize, axis: usize) {
    let (amount, stride) = (window.flow(wall, axis), plan.strides[axis]);
    if amount == 0 {
        return;
    }
    let (mut behind, mut ahead) = (wall, wall);
    while plan.is_peeled(behind - stride) {
        behind -= stride;
        window.set_flow(behind, axis, amount);
    }
    while plan.is_peeled(ahead) {
        ahead += stride;
        window.set_flow(ahead, axis, amount);
    }
}

/// The potential on the corners of a rectangle's sides. It rises with the second axis by the flow along the first, and falls
/// with the first by the flow along the second.
#[derive(Default)]
struct Sides {
    bottom: Vec<i64>,
    top: Vec<i64>,
    left: Vec<i64>,
    right: Vec<i64>,
}

impl Sides {
    /// Takes the rectangle that begins with this cell.
    fn read(&mut self, plan: &Plan, window: &Window<impl Regions>, first: usize) {
        let extent = |axis: usize| {
            let is_inner = |steps: &usize| !plan.has_wall(first + steps * plan.strides[axis], axis);
            1 + (1..).take_while(is_inner).count()
        };
        let extents = [extent(0), extent(1)];
        let sum_up = |side: &mut Vec<i64>, along: usize, cell: usize, mut potential: i64| {
            side.clear();
            side.push(potential);
            for steps in 0..extents[along] {
                let amount = window.flow(cell + steps * plan.strides[along], 1 - along);
                potential += if along == 1 { amount } else { -amount };
                side.push(potential);
            }
            potential
        };
        let at_bottom_right = sum_up(&mut self.bottom, 0, first, 0);
        let at_top_left = sum_up(&mut self.left, 1, first, 0);
        sum_up(&mut self.right, 1, first + extents[0], at_bottom_right);
        sum_up(&mut self.top, 0, first + extents[1] * plan.strides[1], at_top_left);
    }

    /// Each corner takes the potential at the bottom of its column, as far as the other three sides allow.
    fn fill_rectangle(&self, window: &mut Window<impl Regions>, first: usize, stride: usize) {
        let Self { bottom, top, left, right } = self;
        if [bottom, top, left, right].iter().all(|side| side.iter().all(|&potential| potential == 0)) {
            return;
        }
        let (width, height, [rise, fall, _]) = (bottom.len() - 1, left.len() - 1, window.grid.capacities);
        let potential = |x: usize, y: usize| {
            let limits = [(top[x], rise, height - y), (left[y], fall, x), (right[y], fall, width - x)];
            limits.into_iter().fold(bottom[x], |potential, (at_side, capacity, steps)| {
                potential.clamp(at_side - capacity * steps as i64, at_side + capacity * steps as i64)
            })
        };
        for (y, &at_left) in left[..height].iter().enumerate() {
            let mut own = at_left;
            for x in 0..width {
                let (cell, next) = (first + x + y * stride, potential(x + 1, y));
                window.set_flow(cell, 0, potential(x, y + 1) - own);
                window.set_flow(cell, 1, own - next);
                own = next;
            }
        }
    }
}
