//! A loop in a plane of its own, for data whose layout distorts distances.
//!
//! The loop's points are placed by classical multidimensional scaling of their own distances. The result is then turned
//! and moved to where the layout has the loop (orthogonal Procrustes), so that a loop which the layout shows well hardly
//! moves. If a simple loop still crosses itself, it is blended with a circle until it does not.

use std::f64::consts::TAU;

use crate::complex::lattice::{dot, plus};
use crate::geometry::SpatialCycle;
use crate::plot::layout::{Layout, Method, Place, principal_directions};
use crate::plot::sketch::{Sketch, corners_of};
use crate::plot::viewpoint::{Spot, gap_between, gap_to};

/// A longer loop is left to cross itself, since a circle would say nothing of its shape.
const MOST_OPENED: usize = 60;

/// Points that are nearer than this share of a mean edge hide each other.
const LEAST_GAP: f64 = 0.15;

pub(super) struct OwnPlane {
    /// Ascending.
    vertices: Vec<u32>,
    places: Vec<Place>,
}

impl OwnPlane {
    /// Places the points of some sketches in the plane of `cycle`, unless the layout is true or the cycle is no loop.
    pub(super) fn of<'a>(
        layout: &Layout,
        cycle: &SpatialCycle,
        sketches: impl Iterator<Item = Sketch<'a>>,
    ) -> Option<Self> {
        if cycle.dim != 1 || cycle.walks.is_empty() || matches!(layout.method, Method::Plane | Method::Space) {
            return None;
        }
        let vertices: Vec<u32> = corners_of(sketches).iter().map(|corner| corner.vertex).collect();
        let position = |&vertex: &u32| vertices.partition_point(|&other| other < vertex);
        let walk: Vec<usize> = cycle.walks.iter().flatten().map(position).collect();
        let scaled = layout.scaled_among(&vertices, &walk);
        let mut spots: Vec<Spot> = scaled.iter().map(|point| [point.place[0], point.place[1]]).collect();
        if cycle.walks.len() == 1 && walk.len() <= MOST_OPENED {
            let opened = opened(&walk.iter().map(|&at| spots[at]).collect::<Vec<_>>());
            walk.iter().zip(opened).for_each(|(&at, spot)| spots[at] = spot);
        }
        let laid_out: Vec<Place> = walk.iter().map(|&at| layout.places[vertices[at] as usize]).collect();
        let centre = laid_out.iter().fold([0.0; 3], |sum, &place| plus(sum, 1.0 / walk.len() as f64, place));
        let [right, up, _] = principal_directions(&laid_out, centre);
        let seen = |&place: &Place| [right, up].map(|axis| dot(axis, plus(place, -1.0, centre)));
        let motion = procrustes(
            &walk.iter().map(|&at| spots[at]).collect::<Vec<_>>(),
            &laid_out.iter().map(seen).collect::<Vec<_>>(),
        );
        let places = spots.into_iter().map(motion).map(|[x, y]| plus(plus(centre, x, right), y, up)).collect();
        Some(Self { vertices, places })
    }

    pub(super) fn place(&self, vertex: u32) -> Place {
        self.places[self.vertices.partition_point(|&other| other < vertex)]
    }
}

/// The rigid motion, perhaps with a reflection, that takes each of `from` nearest to its partner in `to`.
fn procrustes(from: &[Spot], to: &[Spot]) -> impl Fn(Spot) -> Spot + use<> {
    let mean =
        |spots: &[Spot]| [0, 1].map(|axis| spots.iter().map(|spot| spot[axis] / spots.len() as f64).sum::<f64>());
    let (start, end) = (mean(from), mean(to));
    let unit = from.iter().chain(to).flatten().fold(f64::MIN_POSITIVE, |most, x| x.abs().max(most));
    let moment = |i: usize, j: usize| {
        from.iter().zip(to).map(|(a, b)| (a[i] - start[i]) / unit * ((b[j] - end[j]) / unit)).sum::<f64>()
    };
    let turn = |mirror: f64| [moment(0, 0) + mirror * moment(1, 1), moment(0, 1) - mirror * moment(1, 0)];
    let agreement = |mirror: f64| turn(mirror)[0].hypot(turn(mirror)[1]);
    let mirror = if agreement(-1.0) > agreement(1.0) { -1.0 } else { 1.0 };
    let (sin, cos) = turn(mirror)[1].atan2(turn(mirror)[0]).sin_cos();
    move |spot| {
        let [x, y] = [spot[0] - start[0], mirror * (spot[1] - start[1])];
        [end[0] + cos * x - sin * y, end[1] + sin * x + cos * y]
    }
}

/// A polygon, moved as little towards a circle as makes it plain to see.
fn opened(polygon: &[Spot]) -> Vec<Spot> {
    let (count, radius) = (polygon.len(), perimeter(polygon) / TAU);
    let on_circle = |at: usize| (TAU * at as f64 / count as f64).sin_cos();
    let circle: Vec<Spot> = (0..count).map(on_circle).map(|(sin, cos)| [radius * cos, radius * sin]).collect();
    let motion = procrustes(&circle, polygon);
    let circle: Vec<Spot> = circle.into_iter().map(motion).collect();
    let blend = |share: f64| -> Vec<Spot> {
        polygon.iter().zip(&circle).map(|(a, b)| [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))).collect()
    };
    (0..10).map(|tenths| blend(f64::from(tenths) / 10.0)).find(|blend| is_plain(blend)).unwrap_or_else(|| blend(1.0))
}

fn edges(polygon: &[Spot]) -> impl Iterator<Item = [Spot; 2]> {
    (0..polygon.len()).map(|at| [polygon[at], polygon[(at + 1) % polygon.len()]])
}

fn perimeter(polygon: &[Spot]) -> f64 {
    edges(polygon).map(|[a, b]| (b[0] - a[0]).hypot(b[1] - a[1])).sum()
}

/// Whether no two edges cross, and no corner lies on an edge that is not its own.
fn is_plain(polygon: &[Spot]) -> bool {
    let count = polygon.len();
    let least = LEAST_GAP * perimeter(polygon) / count as f64;
    edges(polygon).enumerate().all(|(at, edge)| {
        let others = (2..count).map(|ahead| polygon[(at + ahead) % count]);
        let mut far_edges = others.clone().zip(others.clone().skip(1)).map(|(c, d)| [c, d]);
        others.clone().all(|corner| gap_to(edge, corner) >= least)
            && !far_edges.any(|other| gap_between(edge, other) == 0.0)
    })
}
