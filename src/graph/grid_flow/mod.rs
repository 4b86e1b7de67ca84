//! A minimum cut and a maximum flow in a grid, by augmenting paths that end in straight rays.
//!
//! Source: the augmenting paths are those of Ford and Fulkerson, *Maximal flow through a network* (1956). The rays and
//! the window are this project's own.
//!
//! In a grid most of a cut's flow can go straight out, and the rest after a few steps to the side. So the flow is found
//! in a box around the source, and a search for a path ends at the first cell from which a ray is free, however far the
//! sinks are. The box grows if the cut would leave it.
//!
//! Invariant: no path with residual capacity leads from the cells marked as the source's side to a sink, except through
//! a face of the source that has not been tried yet. So once all have been tried, those cells are the inside of a minimum cut.

mod augmenting;
mod grid;
#[cfg(test)]
mod tests;
mod window;

use augmenting::{Augmenter, Interruption};
use grid::Bounds;
pub(crate) use grid::{Grid, Regions};
pub(crate) use window::Crossing;
use window::Window;

use super::terminals::{GROUND, LesserCut, lesser_cut};
use crate::effort::Deadline;

/// Rays are too scarce for this method to be quick, or time ran out.
#[derive(Debug)]
pub(crate) struct GivenUp;

/// A maximum flow from one terminal to the other and the ground.
pub(crate) struct GridFlow<'a, R>(Augmenter<'a, R>);

/// A minimum cut between two regions. The second may be the [`GROUND`].
pub(crate) fn minimum_cut<'a, R: Regions>(
    grid: Grid<'a, R>,
    terminals: [u32; 2],
    deadline: Deadline,
) -> Result<LesserCut<GridFlow<'a, R>>, GivenUp> {
    lesser_cut(terminals, |source, sink, limit| {
        in_growing_windows(grid, Bounds::EMPTY.including(&grid, source), |window| {
            let mut augmenter = Augmenter::new(window, sink, deadline);
            let value = augmenter.send_from(source, limit)?;
            Ok(LesserCut { value, may_use_ground: augmenter.into_sink < value, flow: GridFlow(augmenter) })
        })
    })
}

impl<R: Regions> LesserCut<GridFlow<'_, R>> {
    /// The walls of the cut, each with one unit that leaves the enclosed side.
    pub(crate) fn walls(&self) -> impl Iterator<Item = Crossing> + '_ {
        let GridFlow(augmenter) = &self.flow;
        let walls = augmenter.cut_faces().filter(|&(cell, direction)| augmenter.window.is_wall(cell, direction));
        walls.map(|(cell, direction)| augmenter.window.unit_crossing(cell, direction))
    }

    /// Completes the flow to one of the cut's value between the two terminals, in either direction, and gives what
    /// crosses the walls, with some other faces. It may pass through the ground.
    pub(crate) fn into_flow(self, deadline: Deadline) -> Result<Vec<Crossing>, GivenUp> {
        let GridFlow(Augmenter { window, sink, into_sink, .. }) = self.flow;
        let (grid, mut crossings) = (window.grid, window.crossings());
        if sink != GROUND && self.may_use_ground {
            // What the ground took in must go on to the sink. With the flow reversed, the sink sends that much to the ground.
            let (missing, bounds) = (self.value - into_sink, window.bounds.including(&grid, sink));
            crossings = in_growing_windows(grid, bounds, |mut window| {
                window.add_reversed(&crossings);
                let mut augmenter = Augmenter::new(window, GROUND, deadline);
                if augmenter.send_from(sink, missing)? < missing {
                    return Err(Interruption::GivenUp);
                }
                Ok(augmenter.window.crossings())
            })?;
        }
        Ok(crossings)
    }
}

/// Makes the attempt in ever larger boxes around `inner`.
fn in_growing_windows<'a, R: Regions, T>(
    grid: Grid<'a, R>,
    inner: Bounds,
    attempt: impl Fn(Window<'a, R>) -> Result<T, Interruption>,
) -> Result<T, GivenUp> {
    let mut bounds = inner.widened(&grid, 8);
    loop {
        match attempt(Window::new(grid, bounds)) {
            Ok(result) => return Ok(result),
            Err(Interruption::BoxTooSmall(region)) => bounds = bounds.including(&grid, region).widened(&grid, 4),
            Err(Interruption::GivenUp) => return Err(GivenUp),
        }
    }
}
