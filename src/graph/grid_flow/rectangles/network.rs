//! The network of a [`Plan`]: a node for each rectangle and each region, and one edge for all the walls between two nodes.

use rustc_hash::FxHashMap;

use super::plan::Plan;
use crate::effort::{Deadline, OutOfTime};
use crate::graph::grid_flow::grid::Regions;
use crate::graph::grid_flow::window::{IS_SINK, IS_UNCLASSIFIED, Window};
use crate::graph::push_relabel::{ImplicitNetwork, Incidence};
use crate::graph::terminals::GROUND;
use crate::graph::union_find::UnionFind;

/// The nodes of the terminals. The others follow.
pub(super) const SOURCE: u32 = 0;
pub(super) const SINK: u32 = 1;

/// Where a flow may end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outlet {
    SinkOrGround,
    /// It may pass through the ground, and go in either direction. The sink must lie in the window.
    Sink,
}

/// A cell's first face along an axis.
struct Wall {
    cell: u32,
    axis: u8,
    /// Whether its edge runs against the axis.
    is_backwards: bool,
    edge: u32,
}

struct Edge {
    /// Ascending.
    nodes: [u32; 2],
    capacity: i64,
}

pub(super) struct RectangleNetwork {
    /// In the order of their cells.
    walls: Vec<Wall>,
    edges: Vec<Edge>,
    /// The edges at each node.
    edges_at: Vec<Vec<u32>>,
    outlet: Outlet,
}

impl RectangleNetwork {
    pub(super) fn of(
        plan: &Plan,
        window: &Window<impl Regions>,
        terminals: [u32; 2],
        outlet: Outlet,
        deadline: Deadline,
    ) -> Result<Self, OutOfTime> {
        let runs = Runs::of(plan, window, deadline)?;
        let (count, nodes) = runs.nodes(window, terminals);
        let mut network = Self { walls: Vec::new(), edges: Vec::new(), edges_at: vec![Vec::new(); count], outlet };
        let mut edge_between = FxHashMap::default();
        for batch in runs.walls.chunks(1 << 16) {
            deadline.check()?;
            for &(cell, axis, sides) in batch {
                let [behind, ahead] = sides.map(|run| nodes[run as usize]);
                if behind == ahead {
                    continue;
                }
                let ends = [behind.min(ahead), behind.max(ahead)];
                let edge = *edge_between.entry(ends).or_insert_with(|| network.add_edge(ends));
                network.edges[edge as usize].capacity += window.grid.capacities[usize::from(axis)];
                network.walls.push(Wall { cell, axis, is_backwards: ahead < behind, edge });
            }
        }
        Ok(network)
    }

    fn add_edge(&mut self, nodes: [u32; 2]) -> u32 {
        let edge = self.edges.len() as u32;
        self.edges.push(Edge { nodes, capacity: 0 });
        nodes.into_iter().filter(|&node| node != GROUND).for_each(|node| self.edges_at[node as usize].push(edge));
        edge
    }

    /// What a flow brings to a node.
    pub(super) fn inflow(&self, node: u32, flow: &[(u32, i64)]) -> i64 {
        let share = |&(edge, amount): &(u32, i64)| {
            let [first, second] = self.edges[edge as usize].nodes;
            amount * (i64::from(second == node) - i64::from(first == node))
        };
        flow.iter().map(share).sum()
    }

    /// Fills the walls of each edge in order, until they carry its flow.
    pub(super) fn share_among_walls(&self, flow: &[(u32, i64)], window: &mut Window<impl Regions>) {
        let mut left = vec![0; self.edges.len()];
        flow.iter().for_each(|&(edge, amount)| left[edge as usize] = amount);
        for &Wall { cell, axis, is_backwards, edge } in &self.walls {
            let (capacity, left) = (window.grid.capacities[usize::from(axis)], &mut left[edge as usize]);
            if *left != 0 {
                let amount = (*left).clamp(-capacity, capacity);
                *left -= amount;
                window.set_flow(cell as usize, axis.into(), if is_backwards { -amount } else { amount });
            }
        }
    }
}

impl ImplicitNetwork for &RectangleNetwork {
    fn edges_at(&self, nodes: &[u32]) -> Vec<Incidence> {
        let mut incidences = Vec::new();
        for (place, &node) in (0..).zip(nodes) {
            for &edge in &self.edges_at[node as usize] {
                let [first, second] = self.edges[edge as usize].nodes;
                let (sign, mut neighbour) = if first == node { (1, second) } else { (-1, first) };
                if neighbour == SINK && self.outlet == Outlet::SinkOrGround {
                    neighbour = GROUND;
                }
                incidences.push(Incidence { place, edge, sign, neighbour });
            }
        }
        incidences
    }

    fn capacity(&self, edge: u32) -> i64 {
        self.edges[edge as usize].capacity
    }
}

/// The stretches of each row that no wall interrupts. Run 0 is the first row, which is outside the box.
struct Runs {
    /// Each wall's cell and axis, and the runs behind it and ahead of it.
    walls: Vec<(u32, u8, [u32; 2])>,
    /// Pairs of runs that no wall separates.
    joins: Vec<[u32; 2]>,
    /// For each run, a cell of it that is open and in the box.
    open_cells: Vec<Option<u32>>,
}

impl Runs {
    fn of(plan: &Plan, window: &Window<impl Regions>, deadline: Deadline) -> Result<Self, OutOfTime> {
        let mut runs = Self { walls: Vec::new(), joins: Vec::new(), open_cells: vec![None] };
        let mut in_last_row = vec![0; plan.strides[1]];
        for row in plan.rows() {
            deadline.check()?;
            let mut run = 0;
            for (cell, below) in row.zip(&mut in_last_row) {
                if plan.has_wall(cell, 0) {
                    let next = runs.open_cells.len() as u32;
                    runs.open_cells.push(None);
                    runs.walls.push((cell as u32, 0, [run, next]));
                    run = next;
                }
                if plan.has_wall(cell, 1) {
                    runs.walls.push((cell as u32, 1, [*below, run]));
                } else if runs.joins.last() != Some(&[*below, run]) {
                    runs.joins.push([*below, run]);
                }
                if window.flags[cell] & IS_UNCLASSIFIED != 0 {
                    runs.open_cells[run as usize] = Some(cell as u32);
                }
                *below = run;
            }
        }
        Ok(runs)
    }

    /// How many nodes there are besides the ground, and each run's.
    fn nodes(&self, window: &Window<impl Regions>, [source, sink]: [u32; 2]) -> (usize, Vec<u32>) {
        let mut sets = UnionFind::new(self.open_cells.len());
        for &[first, second] in &self.joins {
            sets.union(first as usize, second as usize);
        }
        let mut open_cells = self.open_cells.clone();
        for (run, cell) in self.open_cells.iter().enumerate().filter(|(_, cell)| cell.is_some()) {
            open_cells[sets.find(run)] = *cell;
        }
        let region_of = |cell: u32| {
            if window.flags[cell as usize] & IS_SINK != 0 { GROUND } else { window.region_of(cell as usize) }
        };
        let (mut count, mut nodes) = (SINK + 1, vec![GROUND]);
        for (run, open_cell) in open_cells.into_iter().enumerate().skip(1) {
            let root = sets.find(run);
            if root < run {
                nodes.push(nodes[root]);
                continue;
            }
            nodes.push(match open_cell.map(region_of) {
                Some(GROUND) => GROUND,
                Some(region) if region == source => SOURCE,
                Some(region) if region == sink => SINK,
                _ => {
                    count += 1;
                    count - 1
                }
            });
        }
        (count as usize, nodes)
    }
}
