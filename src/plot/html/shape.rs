//! A chain as the page stores it. Neighbouring corners have nearly the same number, so every list of numbers holds the
//! differences between them, which take a digit or two.

use serde::Serialize;

use super::fit::Fit;
use super::own_plane::OwnPlane;
use super::points::PointTable;
use crate::geometry::{Corner, HOME, loops};
use crate::plot::layout::Layout;
use crate::plot::sketch::{Sketch, corners_of};

/// Cells and walks name a corner by its position in `points`.
#[derive(Serialize)]
pub(super) struct Shape {
    /// The point of each corner: its row in the [`PointTable`], or in an image its vertex.
    points: Vec<i64>,
    /// How many sides of the periodic box each corner is from its point, unless all are at home.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    images: Vec<[i64; 3]>,
    /// The place of each corner when the loop is seen in its own plane.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    own: Vec<[f32; 3]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    edges: Vec<i64>,
    /// The size of each edge's coefficient, unless all are 1.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    weights: Vec<f32>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    faces: Vec<i64>,
    /// The faces that fill a loop.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    volume: Vec<i64>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    walks: Vec<Vec<i64>>,
    /// Whether it is only a sample of the cycle.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
    /// Whether it winds round the box, and is cut open.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    cut: bool,
}

/// A cycle, and the volume that it bounds if it is a loop.
#[derive(Clone, Copy)]
pub(super) struct Chains<'a> {
    pub cycle: Sketch<'a>,
    pub volume: Option<Sketch<'a>>,
}

impl<'a> Chains<'a> {
    pub(super) fn sketches(self) -> impl Iterator<Item = Sketch<'a>> {
        [self.cycle].into_iter().chain(self.volume)
    }
}

pub(super) struct Encoder<'a> {
    pub layout: &'a Layout<'a>,
    pub fit: &'a Fit,
    pub points: &'a PointTable<'a>,
}

impl Encoder<'_> {
    pub(super) fn shape(&self, chains: Chains, plane: Option<&OwnPlane>) -> Shape {
        let (Chains { cycle, volume }, corners) = (chains, corners_of(chains.sketches()));
        let position = |corner: Corner| corners.partition_point(|&other| other < corner);
        let faces = |sketch: Sketch| differences(sketch.faces().into_iter().flatten().map(position));
        let edges = cycle.edges();
        let mut shape = Shape {
            points: differences(corners.iter().map(|corner| self.points.row(corner.vertex))),
            images: Vec::new(),
            own: Vec::new(),
            edges: differences(edges.iter().flat_map(|&(ends, _)| ends).map(position)),
            weights: Vec::new(),
            faces: faces(cycle),
            volume: volume.map(faces).unwrap_or_default(),
            walks: Vec::new(),
            partial: cycle.is_sampled(),
            cut: cycle.is_cut(),
        };
        if corners.iter().any(|corner| corner.image != HOME) {
            shape.images = corners.iter().map(|corner| corner.image).collect();
        }
        if let Some(plane) = plane {
            shape.own = corners.iter().map(|corner| self.fit.short_place(plane.place(corner.vertex))).collect();
        }
        if edges.iter().any(|&(_, size)| size != 1.0) {
            shape.weights = edges.iter().map(|&(_, size)| size as f32).collect();
        }
        if let Some(ring) = cycle.ring() {
            shape.walks = vec![differences(ring.iter().copied().map(position))];
        } else if !edges.is_empty() && !shape.partial {
            // A loop that is cut open has two corners of one vertex, and either will do.
            let on_loop = cycle.corners();
            let corner = |vertex: u32| position(on_loop[on_loop.partition_point(|corner| corner.vertex < vertex)]);
            shape.walks =
                loops::walks(cycle.chain).into_iter().map(|walk| differences(walk.into_iter().map(corner))).collect();
        }
        shape
    }
}

fn differences(numbers: impl Iterator<Item = usize>) -> Vec<i64> {
    numbers.scan(0, |last, number| Some(number as i64 - std::mem::replace(last, number as i64))).collect()
}
