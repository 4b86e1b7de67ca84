//! The filtration of data of any kind but an image: each kind goes to its builder, through landmarks if there are any.

use rustc_hash::FxHashMap;

use super::cube_list::cubical_of_list;
use super::data::{Cloud, Content, List, Subset};
use super::lengths::{LengthTable, attach_lengths};
use super::limits::Limits;
use super::listed::{Listing, skeleton_dim};
use super::mesh::MeshSimplices;
use super::options::{FiltrationOptions, cutoff};
use super::rips::{Among, Distances, Landmarks, NearestSoFar, Rips, Rounding, Sequences};
use crate::complex::{Filtration, Points, Renaming, Stage};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::{Float, counted};

/// Fails if no stream can hold a simplicial filtration, since it has no vertex or leaves out too many points.
pub(crate) fn check_vertices(filtration: &Filtration) -> Result<()> {
    let vertices = filtration.tables()[0].len();
    if vertices == 0 {
        return Err(Error::data("the filtration is empty: no point has a finite value within the threshold"));
    }
    if filtration.vertex_count > Filtration::VERTEX_SLACK + vertices {
        let cause = format!("more than {} points are no vertices, which is the limit", Filtration::VERTEX_SLACK);
        return Err(Error::data(cause).remedy("thin them out first"));
    }
    Ok(())
}

/// Gives the vertices the coordinates of `--points`. They measure the edges of a listed filtration, and those of a flag
/// filtration that `was_listed` if they give every edge its value. Otherwise they serve only pictures.
pub(crate) fn attach_points(cloud: Cloud, filtration: &mut Filtration, was_listed: bool) -> Result<()> {
    let Cloud { mut points, labels, .. } = cloud;
    if points.len() != filtration.vertex_count {
        let (needed, found) = (filtration.vertex_count, points.len());
        let remedy = if points.columns == needed { "add --transpose" } else { "give a row for each" };
        return Err(Error::data(format!("there are {needed} vertices, but --points has {found}")).remedy(remedy));
    }
    if let (Some(vertices), Some(rows)) = (&filtration.labels, &labels)
        && let Some(order) = reordering(vertices, rows)
    {
        points = points.among(&order);
    }
    let rounding = Rounding::of(&points);
    let measures = |row: &[u32]| rounding.agree(points.distance(row[1], row[2]), filtration.values[row[0] as usize]);
    points.measured = !filtration.is_clique_complex() || was_listed && filtration.tables()[1].rows().all(measures);
    filtration.labels = filtration.labels.take().or(labels);
    filtration.points = Some(points);
    Ok(())
}

/// The row of each vertex, if the `rows` have just the distinct labels of the `vertices`, in another order.
fn reordering(vertices: &[String], rows: &[String]) -> Option<Vec<u32>> {
    if vertices == rows {
        return None;
    }
    let mut places: FxHashMap<&String, u32> = rows.iter().zip(0..).collect();
    vertices.iter().map(|label| places.remove(label)).collect()
}

/// Keeps, for the phase of the rows that are no vertices, which vertices are nearest to each.
fn with_nearest(filtration: Filtration, distances: &dyn Distances) -> Filtration {
    let (mut nearest, mut buffer) = (NearestSoFar::new(distances.count()), Vec::new());
    for vertex in filtration.vertices() {
        nearest.add(vertex, distances.row(vertex as usize, 0, &mut buffer));
    }
    Filtration { nearest: Some(nearest.finish()), ..filtration }
}

/// Builds the filtration of a [`Content`], as `rips-build` does.
pub(crate) struct ContentBuilder<'a> {
    pub options: &'a FiltrationOptions,
    pub limits: Limits,
    /// Whether a list of simplices gives the top dimension, as it must for a command that has no `--dim`.
    pub takes_dim_from_list: bool,
    /// How many points `--points` has.
    pub given_points: Option<usize>,
    pub observer: &'a dyn Observer,
}

impl ContentBuilder<'_> {
    pub(crate) fn build(&self, content: Content) -> Result<Filtration> {
        let rips = self.rips(1)?;
        match content {
            Content::Points(points) => self.points(points, rips),
            Content::Subset(subset) => self.subset(subset, rips),
            Content::Matrix(matrix) if self.options.landmarks.is_none() => rips.of_matrix(matrix, self.observer),
            Content::Matrix(matrix) => self.distances(&matrix.triangle(), matrix.births.clone(), rips),
            Content::Sequences(words) => self.distances(&Sequences::new(words), None, rips),
            _ if self.options.landmarks.is_some() => {
                Err(Error::usage("--landmarks needs the distance between any two points")
                    .remedy("give points, a matrix or sequences, and no list of edges, faces or simplices"))
            }
            Content::Graph(edges, births) => rips.of_graph(&edges, births),
            Content::Cubes(list) => cubical_of_list(list),
            Content::List(mut list) => {
                let lengths = list.lengths.take();
                let mut filtration = self.list(list)?;
                if let Some(edges) = lengths {
                    attach_lengths(&mut filtration, &LengthTable::of_edges(edges)?, Some)?;
                }
                Ok(filtration)
            }
            Content::Mesh(points, faces) => {
                points.check()?;
                let (mesh, rips) = (MeshSimplices::of(&points, &faces), self.rips(2)?);
                self.announce("a mesh", mesh.top(), mesh.vertices(), rips.dim);
                let filtration = mesh.into_filtration(points.len(), &rips)?;
                Ok(Filtration { points: Some(points), ..filtration })
            }
        }
    }

    fn rips(&self, usual_dim: usize) -> Result<Rips> {
        let (dim, threshold) = (self.options.dim.unwrap_or(usual_dim), cutoff(self.options.threshold)?);
        Ok(Rips { dim, threshold, limits: self.limits })
    }

    /// Builds on some rows as if they were all the data, and then gives them back their numbers.
    fn subset(&self, Subset { whole, rows }: Subset, rips: Rips) -> Result<Filtration> {
        let (part, count, points) = match &*whole {
            Content::Points(points) => (Content::Points(points.among(&rows)), points.len(), Some(points)),
            Content::Matrix(matrix) => (Content::Matrix(matrix.among(&rows)), matrix.rows.len(), None),
            Content::Sequences(words) => {
                (Content::Sequences(rows.iter().map(|&row| words[row as usize].clone()).collect()), words.len(), None)
            }
            _ => unreachable!("no other content has rows to choose from"),
        };
        rips.limits.admit_points(count, rips.dim)?;
        let filtration = Renaming::onto(rows, count).spread(&self.build(part)?, points);
        Ok(match &*whole {
            Content::Matrix(matrix) => with_nearest(filtration, &matrix.triangle()),
            Content::Sequences(words) => with_nearest(filtration, &Sequences::new(words.clone())),
            _ => filtration,
        })
    }

    fn points(&self, points: Points, rips: Rips) -> Result<Filtration> {
        let Some(count) = self.options.landmarks else { return rips.of_points(points, self.observer) };
        points.check()?;
        rips.limits.admit_points(points.len(), rips.dim)?;
        let landmarks = Landmarks::of_points(&points, count.get(), self.observer);
        let among = rips.of_points(points.among(&landmarks.points), self.observer)?;
        let spread = self.spread(&among, landmarks, points.len());
        Ok(Filtration { points: Some(points), ..spread })
    }

    fn distances(&self, distances: &dyn Distances, births: Option<Vec<f64>>, rips: Rips) -> Result<Filtration> {
        let Some(count) = self.options.landmarks else { return rips.of_distances(distances, births, self.observer) };
        rips.limits.admit_points(distances.count(), rips.dim)?;
        let mut nearest = NearestSoFar::new(distances.count());
        let landmarks = Landmarks::of_distances(distances, count.get(), |it, row| nearest.add(it, row), self.observer);
        let births = births.map(|births| landmarks.points.iter().map(|&point| births[point as usize]).collect());
        let among = rips.of_distances(&Among(distances, &landmarks.points), births, self.observer)?;
        Ok(Filtration { nearest: Some(nearest.finish()), ..self.spread(&among, landmarks, distances.count()) })
    }

    /// Gives the landmarks their numbers among all `count` points, and reports how well they cover those.
    fn spread(&self, among: &Filtration, Landmarks { points, radius }: Landmarks, count: usize) -> Filtration {
        let (chosen, radius) = (counted(points.len(), "landmark"), Float(radius));
        self.observer.note(&format!("kept {chosen} of {count} points, with the covering radius {radius}"));
        let spread = Renaming::onto(points, count).filtration(among).expect("each landmark has its number");
        Filtration { history: vec![Stage::new("rips-build").with("covering-radius", radius)], ..spread }
    }

    fn list(&self, list: List) -> Result<Filtration> {
        let listing = Listing::new(list.entries)?;
        let count = listing.vertex_count().max(list.points);
        let usual = if self.takes_dim_from_list && !list.is_flag { skeleton_dim(listing.top()) } else { 1 };
        let mut rips = self.rips(list.dim.unwrap_or(usual))?;
        rips.threshold = rips.threshold.into_iter().chain(list.threshold).reduce(f64::min);
        if list.is_flag {
            self.observer.note(&format!("read a flag filtration: {}", counted(listing.vertices(), "point")));
            return listing.into_flag_filtration(count, &rips);
        }
        let what = if list.is_boundary_matrix { "a boundary matrix" } else { "a filtration" };
        let mut filtration = self.listed(what, listing, count, rips)?;
        if list.needs_points {
            let (option, value) = Filtration::NEEDS_POINTS;
            filtration.history.push(Stage::new("rips-build").with(option, value));
        }
        Ok(filtration)
    }

    /// The filtration of a list of simplices on at least `count` vertices.
    fn listed(&self, what: &str, listing: Listing, count: usize, rips: Rips) -> Result<Filtration> {
        if let Some(given) = self.given_points.filter(|&given| given > count) {
            self.observer.warn(&format!("--points has {given} rows, but the vertices use only the first {count}"));
        }
        self.announce(what, listing.top(), listing.vertices(), rips.dim);
        listing.into_filtration(count.max(self.given_points.unwrap_or(0)), &rips)
    }

    /// Says what was read, with simplices up to the dimension `top`, for homology up to `dim`.
    fn announce(&self, what: &str, top: usize, vertices: usize, dim: usize) {
        let points = counted(vertices, "point");
        self.observer.note(&format!("read {what} with simplices up to dimension {top}, for H0 to H{dim}: {points}"));
        if self.options.dim.is_none() && dim < skeleton_dim(top) {
            self.observer.note(&format!("--dim {} would give the higher bars too", skeleton_dim(top)));
        }
    }
}
