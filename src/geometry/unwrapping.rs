//! Unwrapping: chains that cross the walls of a periodic box, put together in one piece.
//!
//! Each vertex gets the periodic image in which its edges reach it, by union-find with offsets. A chain that winds
//! round the box has no such choice, and is cut open at a wall: there its simplices end in second images of their
//! vertices.

use super::loops;
use super::periodic::{Corner, HOME, PeriodicBox, PeriodicImage, commonest_image, moved};
use crate::complex::{Chain, Points};
use crate::graph::union_find::UnionFind;

#[derive(Default)]
pub(crate) struct Unwrapping<'a> {
    periodic_box: Option<PeriodicBox<'a>>,
    /// By ascending vertex; empty without a box.
    corners: Vec<Corner>,
}

impl<'a> Unwrapping<'a> {
    /// Where the chains cannot all be whole, the earlier are. Most points of the first stay at home.
    pub(crate) fn new(periodic_box: Option<PeriodicBox<'a>>, chains: &[&Chain]) -> Self {
        let Some(periodic_box) = periodic_box else { return Self::default() };
        let vertices = loops::vertices_of(chains);
        let place = |vertex: u32| vertices.partition_point(|&other| other < vertex);
        let mut pieces = UnionFind::new(vertices.len());
        for chain in chains {
            // Joining within the cell first keeps a winding sheet compact, and its cut along the walls.
            let (inner, outer): (Vec<_>, Vec<_>) = spokes(periodic_box, chain).partition(|spoke| spoke.2 == HOME);
            inner.into_iter().chain(outer).for_each(|(a, b, way)| pieces.attach(place(a), place(b), way));
        }
        let (roots, images): (Vec<usize>, Vec<PeriodicImage>) = (0..vertices.len()).map(|at| pieces.locate(at)).unzip();
        let corners = vertices.iter().zip(images).map(|(&vertex, image)| Corner { vertex, image }).collect();
        let mut unwrapping = Self { periodic_box: Some(periodic_box), corners };
        unwrapping.gather(periodic_box, &roots);
        unwrapping.settle(&loops::vertices_of(&chains[..1]));
        unwrapping
    }

    /// Moves each piece that no edge joins to the first as near to it as the box allows.
    fn gather(&mut self, periodic_box: PeriodicBox, roots: &[usize]) {
        let mut order: Vec<usize> = (0..roots.len()).collect();
        order.sort_by_key(|&at| roots[at]);
        let mut pieces = order.chunk_by(|&a, &b| roots[a] == roots[b]);
        let Some(first) = pieces.next() else { return };
        for piece in pieces {
            let middle = |piece: &[usize], column| {
                mean(piece.iter().map(|&at| coordinate(periodic_box, self.corners[at], column)))
            };
            let way = periodic_box.nearest(|column| middle(piece, column) - middle(first, column));
            piece.iter().for_each(|&at| self.corners[at].image = moved(self.corners[at].image, 1, way));
        }
    }

    /// Moves everything so that as many of these vertices as can be are at home.
    fn settle(&mut self, vertices: &[u32]) {
        let commonest = commonest_image(vertices.iter().map(|&vertex| self.corner(vertex).image));
        self.corners.iter_mut().for_each(|corner| corner.image = moved(corner.image, -1, commonest));
    }

    pub(crate) fn corner(&self, vertex: u32) -> Corner {
        Corner::among(&self.corners, vertex)
    }

    /// The corners of a simplex of the chains, or of one of its faces.
    pub(crate) fn corners(&self, vertices: &[u32]) -> impl Iterator<Item = Corner> {
        let first = self.corner(vertices[0]);
        let way =
            move |vertex| self.periodic_box.map_or(HOME, |periodic_box| periodic_box.crossed(first.vertex, vertex));
        vertices.iter().map(move |&vertex| Corner { vertex, image: moved(first.image, 1, way(vertex)) })
    }

    /// Whether a chain had to be cut open.
    pub(crate) fn cuts(&self, chain: &Chain) -> bool {
        let is_cut = |(a, b, way)| moved(self.corner(a).image, 1, way) != self.corner(b).image;
        self.periodic_box.is_some_and(|periodic_box| spokes(periodic_box, chain).any(is_cut))
    }
}

/// The edges from the first vertex of each simplex to its others, each with the image that it reaches.
fn spokes(periodic_box: PeriodicBox, chain: &Chain) -> impl Iterator<Item = (u32, u32, PeriodicImage)> {
    chain.keys().flat_map(move |simplex| {
        let v = simplex.vertices();
        (1..v.len()).map(move |at| (v[0], v[at], periodic_box.crossed(v[0], v[at])))
    })
}

fn coordinate(periodic_box: PeriodicBox, corner: Corner, column: usize) -> f64 {
    periodic_box.points.row(corner.vertex)[column] + periodic_box.shift(corner.image, column)
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

/// The mean of a cycle's `vertices`, once it is whole. `boxes` are all those of the points.
pub(super) fn centre(
    points: &Points,
    boxes: &[PeriodicBox],
    cycle: &Chain,
    vertices: &[u32],
    loops: usize,
) -> Vec<f64> {
    let column = |column: usize| mean(vertices.iter().map(|&vertex| points.row(vertex)[column]));
    let mut centre: Vec<f64> = (0..points.columns).map(column).collect();
    for &periodic_box in
        boxes.iter().filter(|&&periodic_box| loops > 1 || spokes(periodic_box, cycle).any(|spoke| spoke.2 != HOME))
    {
        let total =
            Unwrapping::new(Some(periodic_box), &[cycle]).corners.iter().fold(HOME, |sum, at| moved(sum, 1, at.image));
        (0..points.columns)
            .for_each(|column| centre[column] += periodic_box.shift(total, column) / vertices.len() as f64);
    }
    centre
}
