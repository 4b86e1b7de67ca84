//! A maximum flow in a flat [`Window`], found in a network of regions and rectangles that is far smaller than the grid.
//!
//! The argument is this project's own. In the plane, a flow is the slope of a potential on the corners, which changes along
//! each wall by no more than its capacity (Hassin, *Maximum flow in (s, t) planar networks*, 1981). So a wall may be left
//! out if no shortest path between the other corners needs it. `plan.rs` leaves out such walls until the closed cells form
//! rectangles, `network.rs` makes a node of each rectangle and each region, and `spreading.rs` takes the flow between those
//! back to the cells. All three take time in proportion to the window, however long the paths of the flow are.
//!
//! Invariant: each flow of the small network is one of the window, and the other way round.

mod network;
mod plan;
mod spreading;

pub(super) use network::Outlet;
use network::RectangleNetwork;
use plan::Plan;

use super::grid::Regions;
use super::window::Window;
use crate::effort::{Deadline, OutOfTime};
use crate::graph::push_relabel;
use crate::graph::terminals::GROUND;

/// What a flow takes out of the source, and how much of that goes into the sink rather than into the ground.
pub(super) struct Sent {
    pub value: i64,
    pub into_sink: i64,
}

/// Gives a window that has no flow yet a maximum one between two regions, of which the second may be the [`GROUND`].
pub(super) fn send(
    window: &mut Window<impl Regions>,
    terminals: [u32; 2],
    outlet: Outlet,
    deadline: Deadline,
) -> Result<Sent, OutOfTime> {
    let plan = Plan::of(window, deadline)?;
    let network = RectangleNetwork::of(&plan, window, terminals, outlet, deadline)?;
    let sink = if outlet == Outlet::Sink { network::SINK } else { GROUND };
    let cut = push_relabel::minimum_cut(&network, [network::SOURCE, sink], deadline)?;
    let (value, flow) = (cut.value, cut.into_flow(deadline)?);
    let into_sink = network.inflow(network::SINK, &flow);
    network.share_among_walls(&flow, window);
    spreading::spread(&plan, window, deadline)?;
    Ok(Sent { value, into_sink })
}
