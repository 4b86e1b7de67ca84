//! A minimum cut and a maximum flow in a grid, by augmenting paths that end in straight rays.
//!
//! Source: the augmenting paths are those of Ford and Fulkerson, *Maximal flow through a network* (1956). The rays and
//! the window are this project's own.
//!
//! In a grid most of a cut's flow can go straight out, and the rest after a few steps to the side. So the flow is found
//! in a box around the source, and a search for a path ends at the first cell from which a ray is free, however far the
//! sinks are. The box grows if the cut would leave it. Where rays are scarce, a flat grid gets its flow from
//! `rectangles/`, and the searches only mark the cut. Any other grid is given up.
//!
//! Invariant: no path with residual capacity leads from the cells marked as the source's side to a sink, except through
//! a face of the source that has not been tried yet. So once all have been tried, those cells are the inside of a minimum cut.

mod augmenting;
mod grid;
mod rectangles;
#[cfg(test)]
mod tests;
mod window;

use augmenting::{Augmenter, Interruption};
use grid::Bounds;
pub(crate) use grid::{Grid, Regions};
use rectangles::{Outlet, Sent};
pub(crate) use window::Crossing;
use window::Window;

use super::terminals::{GROUND, LesserCut, lesser_cut};
use crate::effort::{Deadline, GivenUp};

/// A maximum flow from one terminal to the other and the ground.
pub(crate) struct GridFlow<'a, R> {
    augmenter: Augmenter<'a, R>,
    source: u32,
}

/// A minimum cut between two regions. The second may be the [`GROUND`].
pub(crate) fn minimum_cut<'a, R: Regions>(
    grid: Grid<'a, R>,
    terminals: [u32; 2],
    deadline: Deadline,
) -> Result<LesserCut<GridFlow<'a, R>>, GivenUp> {
    lesser_cut(terminals, |source, sink, limit| {
        let mut has_rays = true;
        in_growing_windows(grid, Bounds::EMPTY.including(&grid, source), |window| {
            let (augmenter, value) = maximum_flow(window, [source, sink], limit, &mut has_rays, deadline)?;
            Ok(LesserCut { value, may_use_ground: augmenter.into_sink < value, flow: GridFlow { augmenter, source } })
        })
    })
}

/// Sends as much as it can, or at least `limit`, from the source to the sink and the ground, and tells how much. If rays
/// turn out to be scarce, it clears `has_rays`, so that a larger window does not try them again.
fn maximum_flow<'a, R: Regions>(
    mut window: Window<'a, R>,
    [source, sink]: [u32; 2],
    limit: i64,
    has_rays: &mut bool,
    deadline: Deadline,
) -> Result<(Augmenter<'a, R>, i64), Interruption> {
    if *has_rays {
        let (grid, bounds, mut augmenter) = (window.grid, window.bounds, Augmenter::new(window, sink, deadline));
        match augmenter.send_from(source, limit) {
            Err(Interruption::RaysAreScarce) if grid.axis_count() == 2 => drop(augmenter),
            sent => return Ok((augmenter, sent?)),
        }
        (window, *has_rays) = (Window::new(grid, bounds), false);
    }
    let Sent { value, into_sink } = rectangles::send(&mut window, [source, sink], Outlet::SinkOrGround, deadline)?;
    let mut augmenter = Augmenter::new(window, sink, deadline);
    augmenter.into_sink = into_sink;
    let more = augmenter.send_from(source, limit - value)?;
    debug_assert_eq!(more, 0, "the flow between the rectangles is a maximum one");
    Ok((augmenter, value + more))
}

impl<R: Regions> LesserCut<GridFlow<'_, R>> {
    /// The walls of the cut, each with one unit that leaves the enclosed side.
    pub(crate) fn walls(&self) -> impl Iterator<Item = Crossing> + '_ {
        let augmenter = &self.flow.augmenter;
        let walls = augmenter.cut_faces().filter(|&(cell, direction)| augmenter.window.is_wall(cell, direction));
        walls.map(|(cell, direction)| augmenter.window.unit_crossing(cell, direction))
    }

    /// Completes the flow to one of the cut's value between the two terminals, in either direction, and gives what
    /// crosses the walls, with some other faces. It may pass through the ground.
    pub(crate) fn into_flow(self, deadline: Deadline) -> Result<Vec<Crossing>, GivenUp> {
        let GridFlow { augmenter: Augmenter { window, sink, into_sink, .. }, source } = self.flow;
        let (grid, mut crossings) = (window.grid, window.crossings());
        if sink != GROUND && self.may_use_ground {
            // What the ground took in must go on to the sink. With the flow reversed, the sink sends that much to the ground.
            let (missing, bounds) = (self.value - into_sink, window.bounds.including(&grid, sink));
            crossings = in_growing_windows(grid, bounds, |mut window| {
                window.add_reversed(&crossings);
                let mut augmenter = Augmenter::new(window, GROUND, deadline);
                match augmenter.send_from(sink, missing) {
                    Ok(sent) if sent == missing => Ok(augmenter.window.crossings()),
                    Ok(_) => Err(Interruption::FlowTooSmall),
                    Err(Interruption::RaysAreScarce) if grid.axis_count() == 2 => {
                        let mut window = Window::new(grid, augmenter.window.bounds);
                        let sent = rectangles::send(&mut window, [source, sink], Outlet::Sink, deadline)?;
                        if sent.value < self.value { Err(Interruption::FlowTooSmall) } else { Ok(window.crossings()) }
                    }
                    Err(interruption) => Err(interruption),
                }
            })?;
        }
        Ok(crossings)
    }
}

/// Makes the attempt in ever larger boxes around `inner`.
fn in_growing_windows<'a, R: Regions, T>(
    grid: Grid<'a, R>,
    inner: Bounds,
    mut attempt: impl FnMut(Window<'a, R>) -> Result<T, Interruption>,
) -> Result<T, GivenUp> {
    let mut bounds = inner.widened(&grid, 8);
    loop {
        match attempt(Window::new(grid, bounds)) {
            Ok(result) => return Ok(result),
            Err(Interruption::BoxTooSmall(region)) => bounds = bounds.including(&grid, region).widened(&grid, 4),
            Err(Interruption::FlowTooSmall) if bounds != bounds.widened(&grid, 4) => bounds = bounds.widened(&grid, 4),
            Err(_) => return Err(GivenUp),
        }
    }
}
