//! Where the points go, in three dimensions.

mod graph;
mod scaling;

use rayon::prelude::*;

use super::image::grid::Grid;
use crate::complex::lattice::plus;
use crate::complex::{Filtration, Metric, Points};
use crate::geometry::{Corner, HOME, PeriodicBox, PeriodicImage, varying_axes};
use graph::Graph;
pub(crate) use scaling::{Place, Scaled};
pub(super) use scaling::{distinct, principal_directions, thinned};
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
    Points(Box<Points>),
    Graph(Graph<'a>),
    /// An image, whose vertices are too many to list or to place.
    Grid(Grid<'a>),
}

pub(crate) struct Layout<'a> {
    pub method: Method,
    /// The vertices of the complex, ascending; none of an image.
    pub vertices: Vec<u32>,
    /// By vertex.
    pub places: Vec<Place>,
    /// The columns of the data that `places` has, unless those are projected or scaled.
    axes: Vec<usize>,
    /// The box in which the points wrap, if the places are the data's own.
    pub periodic_box: Option<PeriodicBox<'a>>,
    /// The axes of `places` that show the most, and then the third.
    pub view: [usize; 3],
    /// How many parts were placed apart, as no edge says where they belong.
    pub pieces: usize,
    source: Source<'a>,
}

impl<'a> Layout<'a> {
    pub(super) fn new(filtration: &'a Filtration) -> Self {
        if let Some(grid) = Grid::of(filtration) {
            let method = if grid.is_volume() { Method::Space } else { Method::Plane };
            let (vertices, places, axes, source) = (Vec::new(), Vec::new(), Vec::new(), Source::Grid(grid));
            return Self { method, vertices, places, axes, periodic_box: None, view: [0, 1, 2], pieces: 1, source };
        }
        let vertices = distinct(filtration.tables()[0].rows().map(|row| row[1]).collect());
        let (mut axes, mut periodic_box) = (Vec::new(), None);
        let (method, (places, pieces), source) = match &filtration.points {
            None => {
                let graph = Graph::new(filtration);
                (Method::Scaled, graph.places(&vertices), Source::Graph(graph))
            }
            Some(given) => {
                let points = Points { metric: Metric::Euclidean, offsets: None, ..given.clone() };
                let varying = varying_axes(&points);
                let method = [Method::Plane, Method::Space].get(varying.len().saturating_sub(2)).copied();
                if method.is_some() {
                    axes = if points.columns <= 3 { (0..points.columns).collect() } else { varying };
                    periodic_box = PeriodicBox::all(given, axes.iter().copied()).pop();
                }
                let places = if method.is_some() { own_places(&points, &axes) } else { project(&points) };
                (method.unwrap_or(Method::Projected(points.columns)), (places, 1), Source::Points(Box::new(points)))
            }
        };
        let view = if method == Method::Scaled { [0, 1, 2] } else { widest_view(&places) };
        Self { method, vertices, places, axes, periodic_box, view, pieces, source }
    }

    pub(super) fn grid(&self) -> Option<Grid<'a>> {
        if let Source::Grid(grid) = self.source { Some(grid) } else { None }
    }

    /// Moves the places of an image to the coordinates of its file, for the programs that show the two together.
    pub(crate) fn use_world_coordinates(&mut self) {
        if let Source::Grid(grid) = &mut self.source {
            *grid = grid.in_world();
        }
    }

    /// Counts among the vertices the points that the complex leaves out, if they have coordinates.
    pub(crate) fn show_all_points(&mut self) {
        if let Source::Points(points) = &self.source {
            self.vertices = (0..points.len() as u32).collect();
        }
    }

    /// Gives each vertex of an image a phase to be coloured by.
    pub(super) fn tint_pixels(&mut self, phases: &'a [Option<f64>]) {
        if let Source::Grid(grid) = &mut self.source {
            grid.phases = Some(phases);
        }
    }

    /// How far an image is from home.
    fn shift(&self, image: PeriodicImage) -> Place {
        [0, 1, 2].map(|at| {
            self.periodic_box
                .zip(self.axes.get(at))
                .map_or(0.0, |(periodic_box, &axis)| periodic_box.shift(image, axis))
        })
    }

    pub(crate) fn place(&self, corner: Corner) -> Place {
        if let Some(grid) = self.grid() {
            return grid.place(grid.position(corner));
        }
        let home = self.places[corner.vertex as usize];
        if corner.image == HOME { home } else { plus(home, 1.0, self.shift(corner.image)) }
    }

    /// The translations under which the places wrap.
    pub(crate) fn cell(&self) -> Vec<Place> {
        if let Some(grid) = self.grid() {
            return grid.cell();
        }
        let sides = self.periodic_box.map_or(0, |periodic_box| periodic_box.sides());
        (0..sides).map(|side| self.shift([0, 1, 2].map(|at| i64::from(at == side)))).collect()
    }

    /// The image of a vertex that is nearest to a place.
    pub(crate) fn nearest(&self, vertex: u32, to: Place) -> Corner {
        let gap = plus(self.places[vertex as usize], -1.0, to);
        let along = |column| self.axes.iter().position(|&axis| axis == column).map_or(0.0, |at| gap[at]);
        Corner { vertex, image: self.periodic_box.map_or(HOME, |periodic_box| periodic_box.nearest(along)) }
    }

    /// Some ascending vertices, placed by their own distances alone, which are kept best among those at the positions
    /// in `focus`.
    pub(super) fn scaled_among(&self, vertices: &[u32], focus: &[usize]) -> Vec<Scaled> {
        let landmarks = distinct(thinned(focus, 32));
        let distances: Vec<Vec<f64>> = match &self.source {
            Source::Points(points) => {
                let from = |&at: &usize| vertices.iter().map(|&to| points.distance(vertices[at], to)).collect();
                landmarks.iter().map(from).collect()
            }
            Source::Graph(graph) => {
                let graph = graph.among(vertices);
                landmarks.iter().map(|&at| graph.distances(at as u32, vertices.len(), |to| to as usize)).collect()
            }
            Source::Grid(_) => unreachable!("an image keeps its own places"),
        };
        scale(&landmarks, &distances)
    }

    /// Every point, by vertex, placed anew so that the distances within `focus` are kept best.
    pub(crate) fn rescaled(&self, focus: &[Corner]) -> Vec<Scaled> {
        let landmarks: Vec<usize> = thinned(focus, 32).iter().map(|corner| corner.vertex as usize).collect();
        let from = |&landmark: &usize| match &self.source {
            Source::Points(points) => distances(points, landmark),
            Source::Graph(graph) => graph.distances(landmark as u32, self.places.len(), |vertex| vertex as usize),
            Source::Grid(_) => unreachable!("an image has at most three axes, and so keeps its own places"),
        };
        scale(&landmarks, &landmarks.par_iter().map(from).collect::<Vec<_>>())
    }
}

fn own_places(points: &Points, axes: &[usize]) -> Vec<Place> {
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
