//! Alpha filtrations of points or balls, in the plane or in space, perhaps in a periodic box.
//!
//! An alpha complex is a subcomplex of the weighted Delaunay triangulation (Edelsbrunner and Mücke, 1994). A point or a
//! periodic image of one is a *site* of that triangulation.

mod cover;
mod delaunay;
mod faces;
mod grid;
mod insert;
mod mesh;
mod predicates;
mod ranks;
mod ring;
mod spheres;

use rayon::prelude::*;

use super::Limits;
use crate::complex::{ComplexKind, Filtration, Lattice, Offsets, Points};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::{Float, choices, counted};
use cover::Cover;
use faces::{AlphaFace, AlphaFaces};
use grid::SiteGrid;
use ranks::TiedValues;

/// A triangulation in space has about this many simplices for each of its cells.
const SIMPLICES_PER_CELL: usize = 4;

/// How often a box is shaken before it counts as too small. The first time nearly always serves, if any does.
const SHAKES: u64 = 3;

choices! {
    /// What the values of an alpha filtration are.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Values {
        /// Squared radii, as in GUDHI and HomCloud
        #[default]
        Squared = "squared",
        /// Their roots, with their signs
        Radius = "radius",
    }
}

/// The extent of an alpha filtration.
#[derive(Clone, Copy)]
pub(crate) struct Alpha {
    /// The top dimension of homology; by default one less than the number of coordinates.
    pub dim: Option<usize>,
    pub threshold: Option<f64>,
    pub values: Values,
    pub limits: Limits,
}

impl Alpha {
    /// The filtration of balls with these centres, and these radii or none.
    pub(crate) fn of_balls(&self, points: Points, radii: &[f64], observer: &dyn Observer) -> Result<Filtration> {
        let dim = self.admit(&points, radii)?;
        let points = with_lattice(points)?;
        points.check()?;
        let (grid, mut faces) = self.untangled(SiteGrid::new(&points, radii), dim + 1, radii, observer)?;
        report_absent(points.len(), grid.inside.len(), faces.by_dim[0].len(), observer);

        let mut runs = TiedValues::of(&mut faces.by_dim, &grid);
        let mut values = std::mem::take(&mut runs.values);
        values.par_iter_mut().for_each(|value| *value = self.shown(*value, &grid));
        values.truncate(values.partition_point(|&value| self.threshold.is_none_or(|last| value <= last)));
        runs.ends.truncate(values.len());
        let is_kept = |value: f64| runs.ends.last().is_some_and(|&last| value <= last);
        if let Some(clash) = faces.clash.filter(|clash| is_kept(clash.value)) {
            return Err(self.too_small(clash, &grid));
        } else if values.last().is_some_and(|value| value.is_infinite()) {
            return Err(Error::data("a radius of the triangulation is too large for a float")
                .remedy("scale the data nearer to 1"));
        }

        let mut offsets: Vec<[i32; 5]> =
            faces.offsets.iter().filter(|edge| is_kept(edge.0)).map(|edge| edge.1).collect();
        offsets.par_sort_unstable();
        let offsets = if grid.wraps() { Offsets::new(offsets.into_flattened().into(), points.len()) } else { None };
        let mut by_dim = Vec::from(faces.by_dim);
        by_dim.resize(dim + 2, Vec::new());
        let tables = by_dim.into_par_iter().enumerate().map(|(dim, faces)| runs.table(dim, faces)).collect();
        let filtration = Filtration::new(ComplexKind::listed(tables, true), points.len(), dim, values);
        let points = Some(Points { offsets, ..points });
        Ok(Filtration { threshold: self.threshold, points, ..filtration })
    }

    /// The top dimension of homology, if such a complex can be built.
    fn admit(&self, points: &Points, radii: &[f64]) -> Result<usize> {
        let (columns, dim) = (points.columns, self.dim.unwrap_or(points.columns - 1));
        if columns > 3 {
            return Err(Error::data(format!(
                "the points have {columns} coordinates, and an alpha complex takes at most 3"
            ))
            .remedy("use rips-build, or choose some with --columns"));
        } else if dim > columns {
            return Err(Error::usage(format!(
                "with {}, there is no homology in dimension {dim}",
                counted(columns, "coordinate")
            ))
            .remedy("lower --dim"));
        } else if let Some(row) = radii.iter().position(|radius| !(0.0..1e140).contains(radius)) {
            return Err(
                Error::data(format!("point {row} has the radius {}", radii[row])).remedy("give one from 0 to 1e140")
            );
        }
        self.limits.admit_points(points.len(), dim).map(|()| dim)
    }

    /// In a crystal, many points share the sphere of a pore, and rounding decides which of them are joined. Two pores
    /// may then join the same two, where another choice would not. So a clash is final only after a few shakes.
    fn untangled(
        &self,
        grid: SiteGrid,
        top: usize,
        radii: &[f64],
        observer: &dyn Observer,
    ) -> Result<(SiteGrid, AlphaFaces)> {
        let clashes = |faces: &AlphaFaces| {
            faces.clash.is_some_and(|clash| self.threshold.is_none_or(|last| self.shown(clash.value, &grid) <= last))
        };
        let faces = self.triangulate(&grid, top, radii, observer)?;
        for shaken in (0..if clashes(&faces) { SHAKES } else { 0 }).map(|seed| grid.shaken(seed)) {
            let faces = self.triangulate(&shaken, top, radii, observer)?;
            if !clashes(&faces) {
                return Ok((shaken, faces));
            }
        }
        Ok((grid, faces))
    }

    /// The simplices up to dimension `top`. Points on a line or a plane are triangulated within it.
    fn triangulate(&self, grid: &SiteGrid, top: usize, radii: &[f64], observer: &dyn Observer) -> Result<AlphaFaces> {
        let sites: Vec<_> = grid.inside.iter().copied().chain(grid.landmarks()).collect();
        let (first, axes) = predicates::frame(&sites.iter().map(|site| site.0).collect::<Vec<_>>());
        let (frame, most) = ((&first[..], axes), self.limits.edges / SIMPLICES_PER_CELL);
        let own = |row: u32| radii.get(row as usize).map_or(0.0, |radius| 0.0 - (radius / grid.unit).powi(2));
        let mut faces = AlphaFaces::default();
        match first.len() {
            1 => faces.by_dim[0].push(AlphaFace { value: own(sites[0].1.row), rows: [sites[0].1.row, 0, 0, 0] }),
            2 => faces = AlphaFaces::of(&Cover::<2>::new(grid, sites, frame, most, observer)?, grid, top, own),
            3 => faces = AlphaFaces::of(&Cover::<3>::new(grid, sites, frame, most, observer)?, grid, top, own),
            _ => faces = AlphaFaces::of(&Cover::<4>::new(grid, sites, frame, most, observer)?, grid, top, own),
        }
        match faces.by_dim.iter().map(Vec::len).sum::<usize>() {
            count if count <= self.limits.edges => Ok(faces),
            count => Err(Error::data(format!("there are {count} simplices, and the limit is {}", self.limits.edges))
                .remedy("use fewer points, or raise --max-edges")),
        }
    }

    /// A value in square steps of the grid, as the user sees it.
    fn shown(&self, value: f64, grid: &SiteGrid) -> f64 {
        match self.values {
            Values::Squared => value * grid.unit * grid.unit,
            Values::Radius => (value.abs().sqrt() * grid.unit).copysign(value),
        }
    }

    fn too_small(&self, AlphaFace { value, rows: [a, b, ..] }: AlphaFace, grid: &SiteGrid) -> Error {
        let edge = if a == b {
            format!("point {a} is joined to its own image")
        } else {
            format!("points {a} and {b} are joined twice")
        };
        let value = Float(self.shown(value, grid));
        Error::data(format!("the box is too small for a simplicial complex: at the value {value}, {edge}"))
            .remedy("tile it with --repeat 2 or 3, or stop below that value with --threshold")
    }
}

/// The same points, with any periods as a lattice, whose vectors offsets can count.
fn with_lattice(points: Points) -> Result<Points> {
    let side = |(axis, &period): (usize, &f64)| {
        period.is_finite().then(|| [0, 1, 2].map(|at| if at == axis { period } else { 0.0 }))
    };
    let sides: Vec<_> = points.period.iter().enumerate().filter_map(side).collect();
    if sides.is_empty() {
        return Ok(Points { period: Vec::new(), ..points });
    }
    let flat = || {
        Error::data("the sides of the box are out of range, or a million times one another").remedy("scale the data")
    };
    Ok(Points { lattice: Some(Lattice::new(&sides).ok_or_else(flat)?), period: Vec::new(), ..points })
}

fn report_absent(points: usize, distinct: usize, vertices: usize, observer: &dyn Observer) {
    for (count, what) in
        [(points - distinct, "in the same place as another"), (distinct - vertices, "hidden by other balls")]
    {
        if count > 0 {
            observer.note(&format!("no vertex for {} {what}", counted(count, "point")));
        }
    }
}
