//! Chains that cross the walls of a box, put together in one piece.
//!
//! Each vertex gets the image in which its edges reach it. A chain that winds round the box has no
//! such choice, and is cut open at a wall: there its simplices end in second images of their vertices.

use super::loops;
use super::walls::{HOME, Image, Walls, moved};
use crate::complex::{Chain, Points};

/// An image of a vertex.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Corner {
    pub vertex: u32,
    pub image: Image,
}

impl Corner {
    pub(crate) fn home(vertex: u32) -> Self {
        Self { vertex, image: HOME }
    }

    /// The image of a vertex among some ascending corners, or else its home.
    pub(crate) fn among(corners: &[Self], vertex: u32) -> Self {
        corners.binary_search_by_key(&vertex, |corner| corner.vertex).map_or(Self::home(vertex), |at| corners[at])
    }
}

#[derive(Default)]
pub(crate) struct Unwrapping<'a> {
    walls: Option<Walls<'a>>,
    /// By ascending vertex; empty without walls.
    corners: Vec<Corner>,
}

impl<'a> Unwrapping<'a> {
    /// Where the chains cannot all be whole, the earlier are. Most points of the first stay at home.
    pub(crate) fn new(walls: Option<Walls<'a>>, chains: &[&Chain]) -> Self {
        let Some(walls) = walls else { return Self::default() };
        let vertices = loops::vertices_of(chains);
        let place = |vertex: u32| vertices.partition_point(|&other| other < vertex);
        let mut pieces = Pieces::new(vertices.len());
        for chain in chains {
            // Joining within the cell first keeps a winding sheet compact, and its cut along the walls.
            let (inner, outer): (Vec<_>, Vec<_>) = spokes(walls, chain).partition(|spoke| spoke.2 == HOME);
            inner.into_iter().chain(outer).for_each(|(a, b, way)| pieces.join(place(a), place(b), way));
        }
        let (roots, images): (Vec<usize>, Vec<Image>) = (0..vertices.len()).map(|at| pieces.find(at)).unzip();
        let corners = vertices.iter().zip(images).map(|(&vertex, image)| Corner { vertex, image }).collect();
        let mut whole = Self { walls: Some(walls), corners };
        whole.gather(walls, &roots);
        whole.settle(&loops::vertices_of(&chains[..1]));
        whole
    }

    /// Moves each piece that no edge joins to the first as near to it as the box allows.
    fn gather(&mut self, walls: Walls, roots: &[usize]) {
        let mut order: Vec<usize> = (0..roots.len()).collect();
        order.sort_by_key(|&at| roots[at]);
        let mut pieces = order.chunk_by(|&a, &b| roots[a] == roots[b]);
        let Some(first) = pieces.next() else { return };
        for piece in pieces {
            let middle =
                |piece: &[usize], column| mean(piece.iter().map(|&at| coordinate(walls, self.corners[at], column)));
            let way = walls.nearest(|column| middle(piece, column) - middle(first, column));
            piece.iter().for_each(|&at| self.corners[at].image = moved(self.corners[at].image, 1, way));
        }
    }

    /// Moves everything so that as many of these vertices as can be are at home.
    fn settle(&mut self, vertices: &[u32]) {
        let mut images: Vec<Image> = vertices.iter().map(|&vertex| self.corner(vertex).image).collect();
        images.sort_unstable();
        let commonest = images.chunk_by(Image::eq).max_by_key(|same| same.len()).map_or(HOME, |same| same[0]);
        self.corners.iter_mut().for_each(|corner| corner.image = moved(corner.image, -1, commonest));
    }

    pub(crate) fn corner(&self, vertex: u32) -> Corner {
        Corner::among(&self.corners, vertex)
    }

    /// The corners of a simplex of the chains, or of one of its faces.
    pub(crate) fn corners(&self, vertices: &[u32]) -> impl Iterator<Item = Corner> {
        let first = self.corner(vertices[0]);
        let way = move |vertex| self.walls.map_or(HOME, |walls| walls.crossed(first.vertex, vertex));
        vertices.iter().map(move |&vertex| Corner { vertex, image: moved(first.image, 1, way(vertex)) })
    }

    /// Whether a chain had to be cut open.
    pub(crate) fn cuts(&self, chain: &Chain) -> bool {
        let is_cut = |(a, b, way)| moved(self.corner(a).image, 1, way) != self.corner(b).image;
        self.walls.is_some_and(|walls| spokes(walls, chain).any(is_cut))
    }
}

/// The edges from the first vertex of each simplex to its others, each with the image that it reaches.
fn spokes(walls: Walls, chain: &Chain) -> impl Iterator<Item = (u32, u32, Image)> {
    chain.keys().flat_map(move |simplex| {
        let v = simplex.vertices();
        (1..v.len()).map(move |at| (v[0], v[at], walls.crossed(v[0], v[at])))
    })
}

fn coordinate(walls: Walls, corner: Corner, column: usize) -> f64 {
    walls.points.row(corner.vertex)[column] + walls.shift(corner.image, column)
}

fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

/// The mean of a cycle's `vertices`, once it is whole. `walls` are all those of the points.
pub(super) fn centre(points: &Points, walls: &[Walls], cycle: &Chain, vertices: &[u32], loops: usize) -> Vec<f64> {
    let column = |column: usize| mean(vertices.iter().map(|&vertex| points.row(vertex)[column]));
    let mut centre: Vec<f64> = (0..points.columns).map(column).collect();
    for &walls in walls.iter().filter(|&&walls| loops > 1 || spokes(walls, cycle).any(|spoke| spoke.2 != HOME)) {
        let total = Unwrapping::new(Some(walls), &[cycle]).corners.iter().fold(HOME, |sum, at| moved(sum, 1, at.image));
        (0..points.columns).for_each(|column| centre[column] += walls.shift(total, column) / vertices.len() as f64);
    }
    centre
}

/// Union–find, in which each item knows its image beside its parent's.
struct Pieces(Vec<(usize, Image)>);

impl Pieces {
    fn new(count: usize) -> Self {
        Self((0..count).map(|item| (item, HOME)).collect())
    }

    /// The root, and the item's image if the root is at home.
    fn find(&mut self, mut item: usize) -> (usize, Image) {
        let mut image = HOME;
        while self.0[item].0 != item {
            let (parent, way) = self.0[item];
            self.0[item] = (self.0[parent].0, moved(way, 1, self.0[parent].1));
            (item, image) = (self.0[item].0, moved(image, 1, self.0[item].1));
        }
        (item, image)
    }

    /// Puts `b` this way from `a`, unless they are in one piece already.
    fn join(&mut self, a: usize, b: usize, way: Image) {
        let ((root, of_a), (other, of_b)) = (self.find(a), self.find(b));
        if root != other {
            self.0[other] = (root, moved(moved(of_a, 1, way), -1, of_b));
        }
    }
}
