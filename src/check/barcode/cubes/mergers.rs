//! Union-find with the elder rule, on the vertices of an image or, backwards, on its top cells.
//!
//! A *link* joins two nodes: it is an edge, or a facet of the top cells. A node in an apparent pair is alone until its
//! partner joins it to an elder node. So it can be joined to that one from the start, which changes no other merger. That
//! leaves *basins*, and only the links between two basins are sorted.

use rayon::prelude::*;

use super::gradient::Gradient;
use crate::check::edges::ABSENT;
use crate::check::grid::{Grid, Key, Place, TASK, Way};
use crate::check::stated::leave_if_stopped;

/// A node goes by the vertex at which it starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nodes {
    Vertices,
    /// With one more node for the outside, which has the next number and is the eldest. Cubes that never enter take part.
    TopCells,
}

/// A link joins two components, which go by their eldest nodes.
pub(super) struct Merger {
    pub link: Key,
    pub young: u32,
    pub elder: u32,
    /// The way to the link from its end in the young component.
    pub way: Way,
}

pub(super) struct Forest {
    /// By node, the eldest of its basin.
    pub basins: Vec<u32>,
    /// Of the basins, in the order in which they happen.
    pub mergers: Vec<Merger>,
    /// The eldest node of each component at the end, but for the outside.
    pub survivors: Vec<u32>,
}

/// The nodes of a grid.
#[derive(Clone, Copy)]
struct Graph<'a> {
    grid: &'a Grid,
    nodes: Nodes,
}

impl Graph<'_> {
    fn outside(self) -> u32 {
        self.grid.vertex_count() as u32
    }

    /// `None` for a number that no cube has.
    #[inline]
    fn place(self, node: u32) -> Option<Place> {
        match self.nodes {
            _ if node == self.outside() => None,
            Nodes::Vertices => Some(self.grid.place_of_vertex(node)),
            Nodes::TopCells => self.grid.top_cell(node),
        }
    }

    /// The node that lies this way from a link.
    #[inline]
    fn beyond(self, link: Place, way: Way) -> u32 {
        self.grid.next(link, way).map_or(self.outside(), |place| self.grid.start(place))
    }

    /// From a key to a number that is less for what the sweep meets first, and back.
    #[inline]
    fn turned(self, key: Key) -> Key {
        if self.nodes == Nodes::Vertices { key } else { !key }
    }

    fn basins(self, gradient: &Gradient) -> Vec<u32> {
        let joined_to = |node: u32| {
            let place = self.place(node)?;
            let way = if self.nodes == Nodes::Vertices { gradient.way_up(place) } else { gradient.way_down(place) }?;
            Some(self.beyond(self.grid.next(place, way)?, way))
        };
        let all = (0..self.outside() + 1).into_par_iter().with_min_len(TASK);
        let mut basins: Vec<u32> = all.map(|node| joined_to(node).unwrap_or(node)).collect();
        for node in 0..self.outside() {
            basins[node as usize] = root(&mut basins, node);
        }
        basins
    }

    /// The links between two basins in the order of the sweep, each with its axis and the basins behind it and ahead.
    fn links(self, basins: &[u32]) -> Vec<(Key, u8, [u32; 2])> {
        let (grid, is_edge) = (self.grid, self.nodes == Nodes::Vertices);
        let link = |place: Place| {
            let axis = place.iter().position(|at| (at % 2 == 1) == is_edge)?;
            let ends = [2 * axis, 2 * axis + 1].map(|way| basins[self.beyond(place, way) as usize]);
            if ends[0] == ends[1] || is_edge && grid.rank(place) == ABSENT {
                return None;
            }
            Some((self.turned(grid.key(place)), axis as u8, ends))
        };
        let mut links = grid.gather(if is_edge { 1 } else { grid.dim - 1 }, link);
        links.par_sort_unstable_by_key(|link| link.0);
        links
    }
}

impl Forest {
    pub(super) fn of(grid: &Grid, gradient: &Gradient, nodes: Nodes) -> Self {
        let graph = Graph { grid, nodes };
        let basins = graph.basins(gradient);
        let (mut elders, mut mergers) = (basins.clone(), Vec::new());
        let youth = |node: u32| graph.place(node).map(|place| graph.turned(grid.key(place)));
        leave_if_stopped();
        for (link, axis, ends) in graph.links(&basins) {
            let [behind, ahead] = ends.map(|end| root(&mut elders, end));
            if behind != ahead {
                let is_behind = youth(behind) > youth(ahead);
                let (young, elder) = if is_behind { (behind, ahead) } else { (ahead, behind) };
                let way = 2 * usize::from(axis) + usize::from(is_behind);
                elders[young as usize] = elder;
                mergers.push(Merger { link: graph.turned(link), young, elder, way });
            }
        }
        let survives = |&node: &u32| elders[node as usize] == node && graph.place(node).is_some();
        Self { basins, mergers, survivors: (0..graph.outside()).filter(survives).collect() }
    }
}

/// Follows the pointers to their end, and shortens the path.
#[inline]
fn root(elders: &mut [u32], mut node: u32) -> u32 {
    while elders[node as usize] != node {
        elders[node as usize] = elders[elders[node as usize] as usize];
        node = elders[node as usize];
    }
    node
}
