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

use super::data::Cloud;
use super::limits::Limits;
use super::places::snapped;
use super::tiling::{describe_copies, enlarged, tile, two_copies, wrap};
use crate::complex::lattice::{Vector, combine, dot};
use crate::complex::{Balls, ComplexKind, Filtration, Lattice, Offsets, Points, Renaming, UnitCell};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::{Float, choices, counted};
use cover::Cover;
use faces::{AlphaFace, AlphaFaces};
use grid::SiteGrid;
use ranks::{TiedValues, tolerance};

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

/// When the cell of periodic points is tiled until it holds a simplicial complex.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tiling {
    Never,
    IfTooSmall,
    Always,
}

/// The simplices of some points, before their values are ranked.
struct Triangulated {
    points: Points,
    balls: Balls,
    /// The top dimension of homology.
    dim: usize,
    grid: SiteGrid,
    faces: AlphaFaces,
    fit: Fit,
    /// What the points are a subset of, if they are one.
    whole: Option<Whole>,
}

/// All the balls of the data, and the ascending rows of those that are kept.
struct Whole {
    points: Points,
    radii: Vec<f64>,
    rows: Vec<u32>,
}

/// Whether a periodic box is large enough for a simplicial complex, up to the threshold.
#[derive(Clone, Copy)]
enum Fit {
    Fits,
    /// It is, below this value. Only flat simplices on the open surface of a slab or a wire come later.
    FitsBelow(f64),
    /// This edge joins a point to itself, or two points for the second time.
    TooSmall(AlphaFace),
}

impl Alpha {
    /// The filtration of a cloud of balls, with its labels. If only some rows are `kept`, so are those of each copy of
    /// the cell.
    pub(crate) fn of_cloud(
        &self,
        cloud: Cloud,
        kept: Option<&[u32]>,
        tiling: Tiling,
        observer: &dyn Observer,
    ) -> Result<Filtration> {
        let count = cloud.points.len();
        let triangulated = |points: Points, radii: &[f64]| match kept {
            None => self.triangulated(points, radii, observer),
            Some(kept) => {
                let copies = (0..points.len() as u32).step_by(count);
                let rows = copies.flat_map(|first| kept.iter().map(move |row| first + row)).collect();
                self.triangulated_among(Whole { points, radii: radii.to_vec(), rows }, observer)
            }
        };
        let cell = match cloud.points.cell {
            Some(cell) if tiling != Tiling::Never => cell,
            _ => {
                let filtration = self.filtration(triangulated(cloud.points, &cloud.radii)?, observer)?;
                return Ok(Filtration { labels: cloud.labels, ..filtration });
            }
        };
        let mut reason = "--repeat auto makes";
        if tiling == Tiling::IfTooSmall {
            let triangulated = triangulated(cloud.points.clone(), &cloud.radii)?;
            if self.clash_worth_tiling(&triangulated).is_none() {
                return Ok(Filtration { labels: cloud.labels, ..self.filtration(triangulated, observer)? });
            }
            reason = "the cell is too small for a simplicial complex, so there are";
        }
        let mut times = two_copies(&cell);
        loop {
            let copies = describe_copies(times, cloud.points.columns);
            let Cloud { mut points, labels, radii } = tile(&cloud, &cell, times, &self.limits).map_err(|error| {
                error.remedy(format!("these are {copies}; raise --max-points, or give --threshold or --no-periodic"))
            })?;
            wrap(&mut points, cell.repeated(times))?;
            let triangulated = triangulated(points, &radii)?;
            let Some(clash) = self.clash_worth_tiling(&triangulated) else {
                observer.note(&format!("{reason} {copies}: {}", counted(triangulated.points.len(), "point")));
                return Ok(Filtration { labels, ..self.filtration(triangulated, observer)? });
            };
            times = enlarged(&cell, times, triangulated.translation_of(clash));
        }
    }

    /// The clash that more copies of the cell would put off, if it matters. A short tube could stop below its clash,
    /// but the loop round its channel would then never die.
    fn clash_worth_tiling(&self, triangulated: &Triangulated) -> Option<AlphaFace> {
        let Triangulated { points, grid, faces, fit, .. } = triangulated;
        match (*fit, points.lattice.as_ref()) {
            (Fit::TooSmall(clash), _) => Some(clash),
            (Fit::FitsBelow(limit), Some(lattice)) if lattice.basis().len() == 1 && points.columns == 3 => {
                let is_reached = self.threshold.is_none_or(|last| self.shown(limit, grid) <= last);
                let half_width = |(across, _): (Vector, f64)| {
                    let depths = grid.inside.iter().map(|([x, y, z, _], _)| dot([*x, *y, *z], across));
                    (depths.clone().fold(f64::MIN, f64::max) - depths.fold(f64::MAX, f64::min)) / 2.0
                };
                let squared_radius: f64 =
                    lattice.faces().into_iter().skip(1).map(|face| half_width(face).powi(2)).sum();
                if is_reached && limit < squared_radius { faces.clash } else { None }
            }
            _ => None,
        }
    }

    /// The filtration of balls with these centres, and these radii or none.
    pub(crate) fn of_balls(&self, points: Points, radii: &[f64], observer: &dyn Observer) -> Result<Filtration> {
        self.filtration(self.triangulated(points, radii, observer)?, observer)
    }

    fn filtration(&self, triangulated: Triangulated, observer: &dyn Observer) -> Result<Filtration> {
        let Triangulated { points, balls, dim, grid, mut faces, fit, whole } = triangulated;
        report_absent(points.len(), grid.inside.len(), faces.by_dim[0].len(), observer);
        faces.by_dim.iter_mut().skip(dim + 2).for_each(Vec::clear);

        let mut runs = TiedValues::of(&mut faces.by_dim, &grid);
        let mut values = std::mem::take(&mut runs.values);
        values.par_iter_mut().for_each(|value| *value = self.shown(*value, &grid));
        let mut threshold = self.threshold;
        if let Fit::FitsBelow(limit) = fit {
            let first_left_out = values.get(runs.ends.partition_point(|&end| end < limit)).copied();
            let stop = first_left_out.unwrap_or(self.shown(limit, &grid));
            if threshold.is_none_or(|last| stop <= last) {
                threshold = Some(stop.next_down());
                observer.note(&format!(
                    "a side does not wrap, and the filtration stops below {}, where a point meets its own image",
                    Float(stop)
                ));
            }
        }
        values.truncate(values.partition_point(|&value| threshold.is_none_or(|last| value <= last)));
        runs.ends.truncate(values.len());
        let is_kept = |value: f64| runs.ends.last().is_some_and(|&last| value <= last);
        if let Some(clash) = faces.clash.filter(|clash| is_kept(clash.value)) {
            let rows = clash.rows.map(|row| whole.as_ref().map_or(row, |whole| whole.rows[row as usize]));
            return Err(self.too_small(AlphaFace { rows, ..clash }, &grid, &points));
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
        let Some(whole) = whole else { return Ok(Filtration { threshold, points, balls: Some(balls), ..filtration }) };
        let part = Filtration { threshold, points, ..filtration };
        let spread = Renaming::onto(whole.rows, whole.points.len()).spread(&part, Some(&whole.points));
        Ok(Filtration { balls: Some(Balls::new(whole.radii, balls.values_are_roots)), ..spread })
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
    fn triangulated(&self, points: Points, radii: &[f64], observer: &dyn Observer) -> Result<Triangulated> {
        let dim = self.admit(&points, radii)?;
        let points = with_lattice(points)?;
        points.check()?;
        let points = snapped(points);
        let sides = points.lattice.as_ref().map_or(0, |lattice| lattice.basis().len());
        let has_open_side = (1..points.columns).contains(&sides);
        let top = if has_open_side { points.columns } else { dim + 1 };
        let attempt = |grid: SiteGrid| -> Result<_> {
            let faces = self.triangulate(&grid, top, radii, observer)?;
            Ok((self.fit(&faces, &grid, sides, has_open_side), faces, grid))
        };
        let (mut fit, mut faces, mut grid) = attempt(SiteGrid::new(&points, radii))?;
        for seed in 0..SHAKES {
            if !matches!(fit, Fit::TooSmall(_)) {
                break;
            }
            let shaken = attempt(grid.shaken(seed))?;
            if !matches!(shaken.0, Fit::TooSmall(_)) {
                (fit, faces, grid) = shaken;
            }
        }
        let balls = Balls::new(radii.to_vec(), self.values == Values::Radius);
        Ok(Triangulated { points, balls, dim, grid, faces, fit, whole: None })
    }

    /// The same for the rows that are kept, as if there were no others.
    fn triangulated_among(&self, whole: Whole, observer: &dyn Observer) -> Result<Triangulated> {
        self.admit(&whole.points, &whole.radii)?;
        let radii: Vec<f64> = whole.rows.iter().filter_map(|&row| whole.radii.get(row as usize)).copied().collect();
        let triangulated = self.triangulated(whole.points.among(&whole.rows), &radii, observer)?;
        Ok(Triangulated { whole: Some(whole), ..triangulated })
    }

    /// On an open surface, the outermost point is joined to its own image however large the box is. That is harmless
    /// if all holes are filled by then. With an open side, `faces` must have all dimensions.
    fn fit(&self, faces: &AlphaFaces, grid: &SiteGrid, sides: usize, has_open_side: bool) -> Fit {
        let Some(clash) = faces.clash else { return Fit::Fits };
        let earliest = clash.value - tolerance(clash.value, grid);
        if has_open_side && faces.fill_open_box_below(earliest, sides) {
            Fit::FitsBelow(clash.value)
        } else if self.threshold.is_some_and(|last| last < self.shown(earliest, grid)) {
            Fit::Fits
        } else {
            Fit::TooSmall(clash)
        }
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
                .remedy("keep fewer points with --densest or --sample, or raise --max-edges")),
        }
    }

    /// A value in square steps of the grid, as the user sees it.
    fn shown(&self, value: f64, grid: &SiteGrid) -> f64 {
        match self.values {
            Values::Squared => value * grid.unit * grid.unit,
            Values::Radius => (value.abs().sqrt() * grid.unit).copysign(value),
        }
    }

    fn too_small(&self, AlphaFace { value, rows: [a, b, ..] }: AlphaFace, grid: &SiteGrid, points: &Points) -> Error {
        let edge = if a == b {
            format!("point {a} is joined to its own image")
        } else {
            format!("points {a} and {b} are joined twice")
        };
        let value = Float(self.shown(value, grid));
        let mut remedy = "tile it with --repeat auto, or stop below that value with --threshold".to_owned();
        let sides = points.lattice.as_ref().map_or(&[][..], Lattice::basis);
        let is_flat = |&axis: &usize| points.extent(axis) == 0.0 && sides.iter().any(|side| side[axis] != 0.0);
        if let Some(axis) = (0..points.columns).find(is_flat) {
            let name = ["x", "y", "z"][axis];
            remedy += &format!("; all points have the same {name}, so for a single layer give --period with 0 for it");
        }
        Error::data(format!("the box is too small for a simplicial complex: at the value {value}, {edge}"))
            .remedy(remedy)
    }
}

impl Triangulated {
    /// The translation that is too short: from a point to the image of itself that a `clash` joins, or between the two
    /// images of a point that are joined to one other.
    fn translation_of(&self, clash: AlphaFace) -> Vector {
        let ends = [clash.rows[0] as i32, clash.rows[1] as i32];
        let mut offsets = self.faces.offsets.iter().filter(|(value, row)| row[..2] == ends && *value <= clash.value);
        let mut next = || offsets.next().map_or([0; 3], |&(_, [_, _, i, j, k])| [i, j, k]);
        let (first, second) = (next(), if ends[0] == ends[1] { [0; 3] } else { next() });
        let sides = self.points.lattice.as_ref().map_or(&[][..], Lattice::basis);
        combine(sides, [0, 1, 2].map(|at| f64::from(first[at]) - f64::from(second[at])))
    }
}

/// The same points, with any periods as a lattice, whose vectors offsets can count.
fn with_lattice(points: Points) -> Result<Points> {
    let cell = UnitCell::of_periods(&points.period);
    let sides = cell.wrapping_sides();
    if sides.is_empty() {
        return Ok(Points { period: Vec::new(), ..points });
    }
    let flat = || {
        Error::data("the sides of the box are out of range, or a million times one another").remedy("scale the data")
    };
    let lattice = Some(Lattice::new(&sides).ok_or_else(flat)?);
    Ok(Points { lattice, cell: points.cell.or(Some(cell)), period: Vec::new(), ..points })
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
