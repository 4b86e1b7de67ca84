//! The space that a filtration's vertices lie in: their coordinates and names, and the sizes of cells.

use super::periodic::PeriodicBox;
use super::polygon::Plane;
use super::{loops, pixels, unwrapping, winding};
use crate::complex::{Chain, Complex, EdgeLengths, Filtration, Simplex, Slants, Weight, Weights, edge_lengths, volume};
use crate::error::Result;

pub(crate) struct Space<'a> {
    pub(super) filtration: &'a Filtration,
    lengths: EdgeLengths<'a>,
    /// The index in which the edges of a simplex are looked up, unless their lengths can be measured.
    complex: Option<Complex<'a>>,
    /// False if the values stand for lengths and some are negative.
    pub(super) has_lengths: bool,
    /// The plane of the points, if they lie in one.
    plane: Option<Plane<'a>>,
    boxes: Vec<PeriodicBox<'a>>,
    /// Those of an image whose grid is oblique.
    slants: Option<Slants>,
}

impl<'a> Space<'a> {
    /// A space in which these chains of the filtration can be measured. It indexes only as much as they need.
    pub(crate) fn for_chains<'c>(filtration: &'a Filtration, chains: impl Iterator<Item = &'c Chain>) -> Result<Self> {
        let lasts = chains.filter_map(|chain| chain.last().map(|(simplex, _)| *simplex));
        let reach = lasts.filter(|simplex| simplex.dim() > 1).map(Simplex::rank).max();
        let (lengths, points) = (filtration.edge_lengths(), filtration.points.as_ref());
        let complex = match (lengths, reach) {
            (EdgeLengths::Values | EdgeLengths::Given(_), Some(last)) => Some(Complex::up_to(filtration, last)?),
            _ => None,
        };
        Ok(Self {
            filtration,
            lengths,
            complex,
            has_lengths: filtration.negative_edge().is_none() && !filtration.lacks_lengths(),
            plane: points.and_then(Plane::of),
            boxes: points.map_or(Vec::new(), |points| PeriodicBox::all(points, 0..points.columns)),
            slants: filtration.image().and_then(|image| image.slants()),
        })
    }

    /// The length of a cell's longest edge.
    pub(super) fn length(&self, cell: Simplex) -> f64 {
        match (self.lengths, &self.complex) {
            (EdgeLengths::Spacing(image), _) => Weight::Length.of_cube(image, cell),
            (EdgeLengths::Distances(points), _) => {
                edge_lengths(cell, |a, b| points.distance(a, b)).fold(f64::NEG_INFINITY, f64::max)
            }
            (_, Some(complex)) if cell.dim() > 1 => Weights::new(complex, Weight::Length).of(cell),
            (EdgeLengths::Given(lengths), _) => lengths.of(cell),
            (EdgeLengths::Values, _) => self.filtration.value(cell),
        }
    }

    /// The area or volume of a cell above dimension 1. `None` if its edge lengths fit no Euclidean simplex.
    pub(super) fn area(&self, cell: Simplex) -> Option<f64> {
        match self.lengths {
            EdgeLengths::Spacing(image) => Some(Weight::Area.of_cube(image, cell) * self.share(image.axes_of(cell))),
            EdgeLengths::Distances(points) => volume(cell, |a, b| points.distance(a, b)),
            EdgeLengths::Values | EdgeLengths::Given(_) => {
                Weights::new(self.complex.as_ref()?, Weight::Area).area(cell)
            }
        }
    }

    /// What the angles of an image's grid leave of the size of a cube along these axes.
    fn share(&self, axes: impl Iterator<Item = usize>) -> f64 {
        self.slants.as_ref().map_or(1.0, |slants| slants.share(axes))
    }

    /// The area within a single loop, if the space is a plane and the loop is a simple curve in it.
    pub(super) fn enclosed_area(&self, curve: &Chain) -> Option<f64> {
        if let Some(image) = self.filtration.image() {
            let axes = image.sides().enumerate().filter(|&(_, side)| side > 1).map(|(axis, _)| axis);
            return Some(pixels::area(image, curve)? * self.share(axes));
        }
        self.plane.as_ref()?.area(loops::walks(curve).first()?)
    }

    /// How often each of these closed walks goes round each side of the periodic box, if there is one.
    pub(super) fn windings(&self, walks: &[Vec<u32>]) -> Option<Vec<Vec<i64>>> {
        match (self.filtration.image(), &self.filtration.points) {
            (Some(image), _) if image.axes.iter().any(|axis| axis.is_periodic) => {
                Some(walks.iter().map(|walk| winding::in_image(image, walk)).collect())
            }
            (None, Some(points)) if !self.boxes.is_empty() => {
                Some(walks.iter().map(|walk| winding::among_points(points, &self.boxes, walk)).collect())
            }
            _ => None,
        }
    }

    /// The mean of a cycle's ascending `vertices` once it is in one piece, if they have coordinates. The cycle holds
    /// this many independent `loops`.
    pub(super) fn centre(&self, cycle: &Chain, vertices: &[u32], loops: usize) -> Option<Vec<f64>> {
        if vertices.is_empty() {
            return None;
        }
        if let Some(image) = self.filtration.image() {
            return Some(pixels::centre(image, cycle, vertices, loops));
        }
        Some(unwrapping::centre(self.filtration.points.as_ref()?, &self.boxes, cycle, vertices, loops))
    }
}
