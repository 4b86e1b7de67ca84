//! Where the points go: all together in three dimensions, or seen from the plane of one cycle.

mod graph;
mod scaling;

use rayon::prelude::*;

use crate::complex::{Filtration, Lattice, Metric, Points};
use crate::stats::polygon::varying_axes;
use graph::Graph;
pub(crate) use scaling::Place;
pub(super) use scaling::distinct;
use scaling::{sample, scale};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Method {
    /// The data's own coordinates, of which at most two vary.
    Plane,
    /// The data's own three coordinates.
    Space,
    /// The principal axes of this many coordinates.
    Projected(usize),
    /// Multidimensional scaling of the edges.
    Scaled,
}

enum Source<'a> {
    Points(Points),
    Graph(Graph<'a>),
}

pub(crate) struct Layout<'a> {
    pub method: Method,
    /// The vertices of the complex, ascending.
    pub vertices: Vec<u32>,
    /// By vertex.
    pub places: Vec<Place>,
    /// The length after which each axis wraps; infinite if it does not.
    period: Place,
    /// The axes of `places` that show the most, and then the third.
    pub view: [usize; 3],
    /// How many parts were placed apart, as no edge says where they belong.
    pub pieces: usize,
    source: Source<'a>,
}

/// A point as seen on a plane.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub at: [f64; 2],
    /// How far the point is from the plane.
    pub off: f64,
}

impl<'a> Layout<'a> {
    pub(super) fn new(filtration: &'a Filtration) -> Self {
        let vertices = distinct(filtration.tables[0].rows().map(|row| row[1]).collect());
        let mut period = [f64::INFINITY; 3];
        let (method, (places, pieces), source) = match &filtration.points {
            None => {
                let graph = Graph::new(filtration);
                (Method::Scaled, graph.places(&vertices), Source::Graph(graph))
            }
            Some(points) => {
                let points = Points { metric: Metric::Euclidean, ..points.clone() };
                let varying = varying_axes(&points);
                let method = [Method::Plane, Method::Space].get(varying.len().saturating_sub(2)).copied();
                let axes = if points.columns <= 3 { (0..points.columns).collect() } else { varying };
                let places = if method.is_some() { own_places(&points, &axes, &mut period) } else { project(&points) };
                (method.unwrap_or(Method::Projected(points.columns)), (places, 1), Source::Points(points))
            }
        };
        let view = if method == Method::Scaled { [0, 1, 2] } else { widest_view(&places) };
        Self { method, vertices, places, period, view, pieces, source }
    }

    /// The translations under which the places wrap.
    pub(crate) fn cell(&self) -> Vec<Place> {
        let along = |axis: usize| [0, 1, 2].map(|at| if at == axis { self.period[axis] } else { 0.0 });
        let upright = (0..3).filter(|&axis| self.period[axis].is_finite()).map(along);
        self.lattice().map_or_else(|| upright.collect(), |lattice| lattice.basis().to_vec())
    }

    fn lattice(&self) -> Option<&Lattice> {
        if let Source::Points(points) = &self.source { points.lattice.as_ref() } else { None }
    }

    /// The short way from one vertex to another in the overview, if it is seen to cross a wall of the box.
    pub(crate) fn crossing(&self, from: u32, to: u32) -> Option<[f64; 2]> {
        let gap = [0, 1, 2].map(|axis| self.places[to as usize][axis] - self.places[from as usize][axis]);
        let wrapped = |axis: usize| match (gap[axis], self.period[axis]) {
            (gap, period) if gap.abs() > period / 2.0 => gap - period * (gap / period).round(),
            (gap, _) => gap,
        };
        let short = self.lattice().map_or([0, 1, 2].map(wrapped), |lattice| lattice.shortest(gap));
        let seen = |way: Place| [way[self.view[0]], way[self.view[1]]];
        (seen(short) != seen(gap)).then(|| seen(short))
    }

    /// Every point, by vertex, as the whole is best seen.
    pub(crate) fn overview(&self) -> Vec<Spot> {
        self.places.iter().map(|place| Spot { at: [place[self.view[0]], place[self.view[1]]], off: 0.0 }).collect()
    }

    /// Every point, by vertex, on the plane that fits `focus` best. A `solid` focus is seen a
    /// little from the side, so that symmetric corners do not hide each other.
    pub(crate) fn close_up(&self, focus: &[u32], solid: bool) -> Vec<Spot> {
        if focus.is_empty() || self.method == Method::Plane && self.cell().is_empty() {
            return self.overview();
        }
        let landmarks: Vec<usize> = sample(focus.len(), 32).into_iter().map(|at| focus[at] as usize).collect();
        let from = |&landmark: &usize| match &self.source {
            Source::Points(points) => distances(points, landmark),
            Source::Graph(graph) => graph.distances(landmark as u32, self.places.len(), |vertex| vertex as usize),
        };
        let scaled = scale(&landmarks, &landmarks.par_iter().map(from).collect::<Vec<_>>());
        let spots = scaled.into_iter().map(|point| {
            let ([x, y, z], flat) = (point.place, point.place[0].hypot(point.place[1]));
            let at = if solid { [0.94 * x + 0.34 * z, 0.12 * x + 0.94 * y - 0.32 * z] } else { [x, y] };
            Spot { at, off: (point.radius.powi(2) - flat.powi(2)).abs().sqrt() }
        });
        spots.collect()
    }
}

fn own_places(points: &Points, axes: &[usize], period: &mut Place) -> Vec<Place> {
    for (length, &axis) in period.iter_mut().zip(axes) {
        *length = points.period.get(axis).copied().unwrap_or(f64::INFINITY);
    }
    let place = |v: u32| [0, 1, 2].map(|at| axes.get(at).map_or(0.0, |&axis| points.row(v)[axis]));
    (0..points.len() as u32).map(place).collect()
}

fn distances(points: &Points, from: usize) -> Vec<f64> {
    (0..points.len() as u32).map(|to| points.distance(from as u32, to)).collect()
}

fn project(points: &Points) -> Vec<Place> {
    let landmarks = sample(points.len(), 128);
    let distances: Vec<_> = landmarks.par_iter().map(|&landmark| distances(points, landmark)).collect();
    scale(&landmarks, &distances).into_iter().map(|point| point.place).collect()
}

/// Looks along the axis of least spread, and keeps the other two in order.
fn widest_view(places: &[Place]) -> [usize; 3] {
    let spread = |axis: usize| {
        let mean = places.iter().map(|place| place[axis]).sum::<f64>() / places.len() as f64;
        places.iter().map(|place| (place[axis] - mean).abs()).sum::<f64>()
    };
    let views = [[0, 1, 2], [0, 2, 1], [1, 2, 0]];
    views.into_iter().min_by(|a, b| spread(a[2]).total_cmp(&spread(b[2]))).unwrap_or(views[0])
}
