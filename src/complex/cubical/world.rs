//! Where an image lies in the world of its file, as viewers of that format place it.

use serde::{Deserialize, Serialize};

use crate::complex::lattice::{Vector, combine, cross, dot, plus};

const AXES: [Vector; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// A header's numbers are at most this large, so that every place is finite.
pub(crate) const LARGEST_IN_HEADER: f64 = 1e30;

/// What the input says of an image beyond its grid. It serves pictures and masks.
#[derive(Clone, PartialEq)]
pub(crate) struct World {
    /// The input's shape, which may have more axes of length 1 than the grid.
    pub shape: Vec<usize>,
    /// The axes of `shape` that the grid has, ascending.
    pub grid_axes: Vec<usize>,
    /// The unit of the grid's spacing, if it has one.
    pub unit: String,
    pub geometry: Option<HeaderGeometry>,
}

/// The fields by which a header places its voxels.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum HeaderGeometry {
    Nifti(Box<NiftiGeometry>),
    Mrc(Box<MrcGeometry>),
}

/// The fields have their names in NIfTI.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct NiftiGeometry {
    pub is_version_2: bool,
    pub xyzt_units: u8,
    pub qform_code: i32,
    pub sform_code: i32,
    pub pixdim: [f64; 8],
    pub quatern: Vector,
    pub qoffset: Vector,
    pub srow: [[f64; 4]; 3],
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct MrcGeometry {
    /// Which of x, y and z the columns, the rows and the sections follow, from 0.
    pub axes: [u8; 3],
    /// The index of the first column, row and section.
    pub start: [i32; 3],
    /// Along x, y and z: the steps that make up the cell, and its sides.
    pub samples: [i32; 3],
    pub cell: Vector,
    /// In degrees.
    pub angles: Vector,
    pub origin: Vector,
    pub space_group: i32,
}

/// The place of the first pixel, and the steps along three axes: NIfTI's i, j and k, or else columns, rows and slices.
#[derive(Clone, Copy)]
pub(crate) struct Affine {
    pub origin: Vector,
    pub steps: [Vector; 3],
}

/// An angle whose cosine is no larger than this is right, but for the rounding of a header's numbers.
const RIGHT_ANGLE: f64 = 1e-3;

/// The directions of an oblique grid's axes, each of length 1.
pub(crate) struct Slants(Vec<Vector>);

impl Slants {
    /// The size of a cube along these axes, as a share of what it would be with right angles.
    pub(crate) fn share(&self, axes: impl Iterator<Item = usize>) -> f64 {
        let mut sides = axes.map(|axis| self.0[axis]);
        let (Some(first), Some(second)) = (sides.next(), sides.next()) else { return 1.0 };
        let normal = cross(first, second);
        sides.next().map_or(dot(normal, normal).sqrt(), |third| dot(normal, third).abs())
    }
}

impl World {
    /// As many as an array of NumPy may have.
    pub(crate) const MOST_AXES: usize = 64;

    /// Of an image of which nothing is known but its grid.
    pub(crate) fn of_grid(shape: Vec<usize>) -> Self {
        Self { grid_axes: (0..shape.len()).collect(), shape, unit: String::new(), geometry: None }
    }

    pub(crate) fn is_nifti(&self) -> bool {
        matches!(self.geometry, Some(HeaderGeometry::Nifti(_)))
    }

    /// Up to three axes of `shape` that lie in space, ascending, each with the step of the affine that it follows.
    /// The grid's axes are among them.
    pub(crate) fn spatial_axes(&self) -> Vec<(usize, usize)> {
        let all: Vec<usize> =
            if self.shape.len() <= 3 { (0..self.shape.len()).collect() } else { self.grid_axes.clone() };
        if !self.is_nifti() {
            return all.iter().copied().zip((0..all.len()).rev()).collect();
        }
        // An axis of time takes a direction that the image lacks.
        let mut unused = (0..3).filter(|step| !all.contains(step));
        all.iter().map(|&axis| (axis, if axis < 3 { axis } else { unused.next().unwrap_or(0) })).collect()
    }

    /// The step of the affine that each axis of the grid follows.
    pub(crate) fn steps_of_grid(&self) -> Vec<usize> {
        self.spatial_axes()
            .into_iter()
            .filter(|(axis, _)| self.grid_axes.contains(axis))
            .map(|(_, step)| step)
            .collect()
    }

    /// `None` if the grid's axes are at right angles.
    pub(crate) fn slants(&self, spacing: &[f64]) -> Option<Slants> {
        let steps = self.affine(spacing).steps;
        let direction = |step: usize| plus([0.0; 3], dot(steps[step], steps[step]).sqrt().recip(), steps[step]);
        let directions: Vec<Vector> = self.steps_of_grid().into_iter().map(direction).collect();
        let is_oblique = |(at, &a): (usize, &Vector)| directions[..at].iter().any(|&b| dot(a, b).abs() > RIGHT_ANGLE);
        if directions.iter().enumerate().any(is_oblique) { Some(Slants(directions)) } else { None }
    }

    /// The grid's `spacing` gives the steps that no header does.
    pub(crate) fn affine(&self, spacing: &[f64]) -> Affine {
        let mut lengths = [1.0; 3];
        self.steps_of_grid().into_iter().zip(spacing).for_each(|(step, &length)| lengths[step] = length);
        match &self.geometry {
            None => Affine { origin: [0.0; 3], steps: scaled(AXES, lengths) },
            Some(HeaderGeometry::Nifti(nifti)) => nifti.affine(lengths),
            Some(HeaderGeometry::Mrc(mrc)) => mrc.affine(lengths),
        }
    }
}

impl HeaderGeometry {
    pub(crate) fn is_sound(&self) -> bool {
        let are_in_range = |lists: &[&[f64]]| lists.concat().iter().all(|number| number.abs() <= LARGEST_IN_HEADER);
        match self {
            Self::Nifti(it) => are_in_range(&[&it.pixdim, &it.quatern, &it.qoffset, it.srow.as_flattened()]),
            Self::Mrc(it) => {
                are_in_range(&[&it.cell, &it.angles, &it.origin]) && (0..3).all(|axis| it.axes.contains(&axis))
            }
        }
    }
}

fn scaled(directions: [Vector; 3], lengths: Vector) -> [Vector; 3] {
    [0, 1, 2].map(|at| plus([0.0; 3], lengths[at], directions[at]))
}

impl NiftiGeometry {
    /// The sform if there is one, else the qform, and else the spacing alone.
    fn affine(&self, fallback: Vector) -> Affine {
        let column = |at: usize| self.srow.map(|row| row[at]);
        if self.sform_code > 0 && [0, 1, 2].map(column) != [[0.0; 3]; 3] {
            return Affine { origin: column(3), steps: [0, 1, 2].map(column) };
        }
        let mut lengths =
            [0, 1, 2].map(|at| if self.pixdim[at + 1] == 0.0 { fallback[at] } else { self.pixdim[at + 1].abs() });
        if self.qform_code <= 0 {
            return Affine { origin: [0.0; 3], steps: scaled(AXES, lengths) };
        }
        if self.pixdim[0] < 0.0 {
            lengths[2] = -lengths[2];
        }
        // A half turn has a first part of 0, which the rounding of the others would spoil.
        let squares = dot(self.quatern, self.quatern);
        let (a, norm) = if 1.0 - squares < 3e-7 { (0.0, squares.sqrt()) } else { ((1.0 - squares).sqrt(), 1.0) };
        let [b, c, d] = self.quatern.map(|part| part / norm);
        let rotation = [
            [a * a + b * b - c * c - d * d, 2.0 * (b * c + a * d), 2.0 * (b * d - a * c)],
            [2.0 * (b * c - a * d), a * a + c * c - b * b - d * d, 2.0 * (c * d + a * b)],
            [2.0 * (b * d + a * c), 2.0 * (c * d - a * b), a * a + d * d - b * b - c * c],
        ];
        Affine { origin: self.qoffset, steps: scaled(rotation, lengths) }
    }
}

impl MrcGeometry {
    /// The length of a step along the columns, the rows or the sections, or 0.
    pub(crate) fn step(&self, axis: usize) -> f64 {
        let along = usize::from(self.axes[axis]);
        if self.samples[along] > 0 { self.cell[along].max(0.0) / f64::from(self.samples[along]) } else { 0.0 }
    }

    /// The cell's first side is along x, and its second in the plane of x and y. An origin overrides the start, as in
    /// PyMOL.
    fn affine(&self, fallback: Vector) -> Affine {
        let cosine =
            |angle: f64| if angle == 90.0 || !(1.0..179.0).contains(&angle) { 0.0 } else { angle.to_radians().cos() };
        let [alpha, beta, gamma] = self.angles.map(cosine);
        let sine = (1.0 - gamma * gamma).sqrt();
        let y = (alpha - beta * gamma) / sine;
        let sides = [AXES[0], [gamma, sine, 0.0], [beta, y, (1.0 - beta * beta - y * y).max(0.0).sqrt()]];
        let lengths = [0, 1, 2].map(|axis| if self.step(axis) > 0.0 { self.step(axis) } else { fallback[axis] });
        let steps = scaled(self.axes.map(|along| sides[usize::from(along)]), lengths);
        let origin = if self.origin == [0.0; 3] { combine(&steps, self.start.map(f64::from)) } else { self.origin };
        Affine { origin, steps }
    }
}
