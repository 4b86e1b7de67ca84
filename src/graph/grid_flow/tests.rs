//! Random grids, as plain networks with a node for each region and each closed cell.

use fastrand::Rng;

use super::*;
use crate::graph::brute_force::{Network, least_cut, outflow, seeded};

const THRESHOLD: u32 = 1;

struct Example {
    corners: [u32; 3],
    cell_levels: Vec<u32>,
    face_levels: [Vec<u32>; 3],
    capacities: [i64; 3],
    /// By cell, the least cell of its region, or the ground.
    nodes: Vec<u32>,
}

impl Regions for &Example {
    fn region_of(&self, cell: u32) -> u32 {
        self.nodes[cell as usize]
    }

    fn any_cell(&self, region: u32) -> u32 {
        region
    }

    fn cells(&self, region: u32) -> impl Iterator<Item = u32> {
        (0..).zip(&self.nodes).filter(move |(_, node)| **node == region).map(|(cell, _)| cell)
    }
}

impl Example {
    fn random(rng: &mut Rng, corners: [u32; 3]) -> Self {
        let (capacities, (cell_levels, face_levels, nodes)) = ([0; 3].map(|_| rng.i64(1..=4)), Default::default());
        let mut example = Self { corners, cell_levels, face_levels, capacities, nodes };
        let open_share = rng.u8(2..=70);
        for corner in 0..corners.iter().product() {
            let indexes = example.grid().indexes(corner);
            let is_cell = (0..3).all(|axis| indexes[axis] + 1 < corners[axis].max(2));
            let level = if is_cell { 1 + u32::from(rng.u8(..100) < open_share) } else { 3 };
            example.cell_levels.push(level);
            example.nodes.push(if is_cell { corner } else { GROUND });
        }
        for axis in 0..example.grid().axis_count() {
            let level = |cell: Option<u32>| cell.map_or(3, |cell| example.cell_levels[cell as usize]);
            let face = |corner| level(example.behind(corner, axis)).min(level(Some(corner))).min(rng.u32(1..=3));
            example.face_levels[axis] = (0..example.nodes.len() as u32).map(face).collect();
        }
        for (corner, axis) in example.faces() {
            let [a, b] = example.ends(corner, axis);
            if !example.grid().is_wall(corner, axis) {
                let joined = if a.max(b) == GROUND { GROUND } else { a.min(b) };
                example.nodes.iter_mut().filter(|node| [a, b].contains(node)).for_each(|node| *node = joined);
            }
        }
        example
    }

    fn grid(&self) -> Grid<'_, &Self> {
        let Self { corners, capacities, ref cell_levels, .. } = *self;
        let face_levels = self.face_levels.each_ref().map(Vec::as_slice);
        Grid { corners, cell_levels, face_levels, threshold: THRESHOLD, ground_level: 2, capacities, regions: self }
    }

    fn behind(&self, corner: u32, axis: usize) -> Option<u32> {
        (self.grid().indexes(corner)[axis] > 0).then(|| corner - self.grid().strides()[axis])
    }

    fn faces(&self) -> Vec<(u32, usize)> {
        let axes = self.grid().axis_count();
        (0..self.nodes.len() as u32).flat_map(|corner| (0..axes).map(move |axis| (corner, axis))).collect()
    }

    fn ends(&self, corner: u32, axis: usize) -> [u32; 2] {
        [self.behind(corner, axis), Some(corner)].map(|cell| cell.map_or(GROUND, |cell| self.nodes[cell as usize]))
    }

    /// Tests that the cut and the flow have one value, which proves both optimal, and gives the value to `compare`.
    /// In the plane, tests the flows through rectangles too.
    fn check(&self, rng: &mut Rng, compare: impl Fn(&Network, u32, &[u32], i64)) -> bool {
        let mut nodes = self.nodes.clone();
        nodes.sort_unstable();
        nodes.dedup();
        let is_open = |node: &u32| *node != GROUND && self.cell_levels[*node as usize] > THRESHOLD;
        let mut regions: Vec<u32> = nodes.iter().copied().filter(is_open).collect();
        rng.shuffle(&mut regions);
        let [source, other, ..] = regions[..] else { return false };
        let sink = if rng.u8(..4) == 0 { GROUND } else { other };
        nodes.retain(|&node| node != source && node != sink);
        let faces = self.faces();
        let network: Network = faces.iter().map(|&(at, axis)| (self.ends(at, axis), self.capacities[axis])).collect();
        let on_edge = |Crossing { corner, axis, count, amount }| {
            let (grid, faces) = (self.grid(), &faces);
            let corners = (0..count).map(move |at| corner + at * grid.strides()[axis]);
            let walls = corners.filter(move |&corner| grid.is_wall(corner, axis));
            walls.map(move |corner| (faces.binary_search(&(corner, axis)).unwrap() as u32, amount))
        };

        let cut = minimum_cut(self.grid(), [source, sink], Deadline::NEVER).unwrap();
        let (value, walls): (_, Vec<_>) = (cut.value, cut.walls().flat_map(on_edge).collect());
        assert_eq!(walls.iter().map(|&(edge, _)| network[edge as usize].1).sum::<i64>(), value);
        let flow: Vec<_> = cut.into_flow(Deadline::NEVER).unwrap().into_iter().flat_map(on_edge).collect();
        assert_eq!(outflow(&network, &flow, source).abs(), value);
        assert!(nodes.iter().all(|&node| outflow(&network, &flow, node) == 0));
        let across = flow.iter().filter_map(|(edge, x)| Some(x * walls.iter().find(|wall| wall.0 == *edge)?.1));
        assert_eq!(across.sum::<i64>().abs(), value);
        compare(&network, source, &nodes, value);
        if self.corners[2] > 1 {
            return true;
        }
        for outlet in [Outlet::SinkOrGround, Outlet::Sink] {
            let whole = Bounds { low: [0; 3], high: self.corners.map(|side| side.max(2) - 1) };
            let mut window = Window::new(self.grid(), whole);
            if outlet == Outlet::Sink && sink == GROUND {
                continue;
            }
            let sent = rectangles::send(&mut window, [source, sink], outlet, Deadline::NEVER).unwrap();
            let flow: Vec<_> = window.crossings().into_iter().flat_map(on_edge).collect();
            assert_eq!(outflow(&network, &flow, source).abs(), sent.value);
            assert!(nodes.iter().all(|&node| node == GROUND || outflow(&network, &flow, node) == 0));
            if outlet == Outlet::Sink {
                assert_eq!((sent.value, outflow(&network, &flow, sink).abs()), (value, value));
            } else {
                assert!(sink == GROUND || outflow(&network, &flow, sink) == -sent.into_sink);
                assert!(matches!(Augmenter::new(window, sink, Deadline::NEVER).send_from(source, 1), Ok(0)));
            }
        }
        true
    }
}

#[test]
fn in_a_small_grid_the_cut_is_the_least_of_all() {
    let compare =
        |network: &Network, source, nodes: &[u32], value| assert_eq!(value, least_cut(network, source, nodes));
    let check = |mut rng: Rng| {
        let corners = if rng.bool() { [5, 4, 1] } else { [3, 3, 3] };
        Example::random(&mut rng, corners).check(&mut rng, compare)
    };
    assert!(seeded(1000).map(check).filter(|&was_checked| was_checked).count() > 30);
}

#[test]
fn in_a_grid_larger_than_the_window_the_cut_and_the_flow_have_one_value() {
    let check = |mut rng: Rng| {
        let corners = if rng.bool() { [22, 17, 1] } else { [9, 8, 7] };
        Example::random(&mut rng, corners).check(&mut rng, |_, _, _, value| assert!(value > 0))
    };
    assert!(seeded(300).map(check).filter(|&was_checked| was_checked).count() > 200);
}
