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

/// Of the points that `--densest` or `--sample` has left out, at most this many are shown.
const MOST_LEFT_OUT: usize = 8000;

/// They are shown up to this share of the others' extent beyond those.
const FRINGE: f64 = 0.07;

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
    /// A sample of the other points about them, if the data was thinned by `--densest` or `--sample`. They ascend.
    pub left_out: Vec<u32>,
    /// The rows that were not dropped, ascending. Only they and `left_out` are sure to have places.
    kept: Vec<u32>,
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
            let (vertices, left_out, kept, places, axes) = Default::default();
            let (view, source) = ([0, 1, 2], Source::Grid(grid));
            return Self {
                method,
                vertices,
                left_out,
                kept,
                places,
                axes,
                periodic_box: None,
                view,
                pieces: 1,
                source,
            };
        }
        let vertices = filtration.vertices();
        let (kept, mut left_out) = (filtration.kept_rows(), Vec::new());
        let (mut axes, mut periodic_box) = (Vec::new(), None);
        let (method, (places, pieces), source) = match &filtration.points {
            None => {
                let graph = Graph::new(filtration);
                (Method::Scaled, graph.places(&vertices), Source::Graph(graph))
            }
            Some(given) => {
                let points = Points { metric: Metric::Euclidean, offsets: None, ..given.clone() };
                let varying = if filtration.kept.is_some() {
                    left_out.extend(sample(points.len(), MOST_LEFT_OUT).into_iter().map(|row| row as u32));
                    varying_axes(&points.among(&kept))
                } else {
                    varying_axes(&points)
                };
                let method = [Method::Plane, Method::Space].get(varying.len().saturating_sub(2)).copied();
                if method.is_some() {
                    axes = if points.columns <= 3 { (0..points.columns).collect() } else { varying };
                    periodic_box = PeriodicBox::all(given, axes.iter().copied()).pop();
                }
                let places =
                    if method.is_some() { own_places(&points, &axes) } else { project(&points, &kept, &left_out) };
                (method.unwrap_or(Method::Projected(points.columns)), (places, 1), Source::Points(Box::new(points)))
            }
        };
        let own: Vec<Place> = kept.iter().map(|&row| places[row as usize]).collect();
        let view = if method == Method::Scaled { [0, 1, 2] } else { widest_view(&own) };
        let mut layout = Self { method, vertices, left_out, kept, places, axes, periodic_box, view, pieces, source };
        layout.trim_left_out();
        layout
    }

    /// Keeps in `left_out` only points that are no vertices, and not so far away that they would shrink the picture.
    fn trim_left_out(&mut self) {
        let (low, high) = self.bounds();
        let fringe = FRINGE * plus(high, -1.0, low).into_iter().fold(0.0, f64::max);
        let is_near = |place: Place| (0..3).all(|at| (low[at] - fringe..=high[at] + fringe).contains(&place[at]));
        self.left_out.retain(|row| self.vertices.binary_search(row).is_err() && is_near(self.places[*row as usize]));
    }

    /// The least and the greatest corner of the box that holds the vertices.
    pub(super) fn bounds(&self) -> (Place, Place) {
        let along = |axis: usize| self.vertices.iter().map(move |&vertex| self.places[vertex as usize][axis]);
        let corner = |pick: fn(f64, f64) -> f64| [0, 1, 2].map(|axis| along(axis).reduce(pick).unwrap_or(0.0));
        (corner(f64::min), corner(f64::max))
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

    /// Counts among the vertices the points that were kept and that the complex leaves out, if they have coordinates.
    pub(crate) fn show_kept_points(&mut self) {
        if let Source::Points(_) = &self.source {
            self.vertices = self.kept.clone();
            self.trim_left_out();
        }
    }

    /// The same, and those of `left_out` too.
    pub(crate) fn show_all_points(&mut self) {
        self.show_kept_points();
        self.vertices.append(&mut self.left_out);
        self.vertices.sort_unstable();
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

    /// Every point that was kept, by vertex, placed anew so that the distances within `focus` are kept best.
    pub(crate) fn rescaled(&self, focus: &[Corner]) -> Vec<Scaled> {
        let landmarks: Vec<usize> = thinned(focus, 32).iter().map(|corner| corner.vertex as usize).collect();
        match &self.source {
            Source::Points(points) => {
                let position = |&vertex: &usize| self.kept.partition_point(|&row| (row as usize) < vertex);
                scaled_rows(points, &self.kept, &landmarks.iter().map(position).collect::<Vec<_>>())
            }
            Source::Graph(graph) => {
                let from = |&landmark: &usize| graph.distances(landmark as u32, self.places.len(), |to| to as usize);
                scale(&landmarks, &landmarks.par_iter().map(from).collect::<Vec<_>>())
            }
            Source::Grid(_) => unreachable!("an image has at most three axes, and so keeps its own places"),
        }
    }
}

fn own_places(points: &Points, axes: &[usize]) -> Vec<Place> {
    let place = |v: u32| [0, 1, 2].map(|at| axes.get(at).map_or(0.0, |&axis| points.row(v)[axis]));
    (0..points.len() as u32).map(place).collect()
}

/// By vertex, these `rows` as scaled from those of them at the positions `landmarks`. Any other point is at the origin.
fn scaled_rows(points: &Points, rows: &[u32], landmarks: &[usize]) -> Vec<Scaled> {
    let from = |&landmark: &usize| rows.iter().map(|&to| points.distance(rows[landmark], to)).collect();
    let scaled = scale(landmarks, &landmarks.par_iter().map(from).collect::<Vec<_>>());
    let mut by_vertex = vec![Scaled::default(); points.len()];
    rows.iter().zip(scaled).for_each(|(&row, scaled)| by_vertex[row as usize] = scaled);
    by_vertex
}

/// The rows that are `kept`, and some `others`, on the principal axes of the former.
fn project(points: &Points, kept: &[u32], others: &[u32]) -> Vec<Place> {
    let scaled = scaled_rows(points, &[kept, others].concat(), &sample(kept.len(), 128));
    scaled.into_iter().map(|point| point.place).collect()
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
