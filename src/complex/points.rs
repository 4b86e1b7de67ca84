//! Coordinates and the distances between them.

use super::lattice::{Lattice, Vector, combine, dot, plus, vector_of};
use super::offsets::Offsets;
use super::slab::Slab;
use super::unit_cell::UnitCell;
use crate::error::{Error, Result};
use crate::words::choices;

choices! {
    /// How far apart two rows of coordinates are.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Metric {
        /// The straight line
        #[default]
        Euclidean = "euclidean",
        /// The sum of the differences
        Manhattan = "manhattan",
        /// The largest difference
        Chebyshev = "chebyshev",
        /// One minus the cosine of the angle
        Cosine = "cosine",
        /// The number of coordinates that differ
        Hamming = "hamming",
    }
}

/// A row of coordinates for each vertex.
#[derive(Clone)]
pub(crate) struct Points {
    /// Coordinates in a row; at least 1.
    pub columns: usize,
    pub coordinates: Slab<f64>,
    pub metric: Metric,
    /// Empty, or for each column the length after which it wraps; infinite if it does not.
    pub period: Vec<f64>,
    /// In place of `period`, a tilted cell in which two or three Euclidean coordinates wrap.
    pub lattice: Option<Lattice>,
    /// The cell of `period` or `lattice` as it was given, if that is known. It serves reports and pictures.
    pub cell: Option<UnitCell>,
    /// Whether edge lengths are the distances between these points. If not, they serve pictures.
    pub measured: bool,
    /// With a `lattice`, the images that edges join. Without offsets, each joins the nearest.
    pub offsets: Option<Offsets>,
    /// Empty, or the atomic number of each point; 0 where it is not known.
    pub elements: Vec<u8>,
    /// Empty, or the LAMMPS type of each point, where its label has the element instead.
    pub types: Vec<u32>,
}

impl Points {
    /// Measured points that do not wrap.
    pub(crate) fn new(coordinates: Vec<f64>, columns: usize, metric: Metric) -> Self {
        let (coordinates, period, elements) = (coordinates.into(), Vec::new(), Vec::new());
        Self {
            columns,
            coordinates,
            metric,
            period,
            lattice: None,
            cell: None,
            measured: true,
            offsets: None,
            elements,
            types: Vec::new(),
        }
    }

    /// Just these points, in this order, with no offsets.
    pub(crate) fn among(&self, vertices: &[u32]) -> Self {
        let coordinates: Vec<f64> = vertices.iter().flat_map(|&vertex| self.row(vertex)).copied().collect();
        let elements = vertices.iter().filter_map(|&vertex| self.elements.get(vertex as usize)).copied().collect();
        let types = vertices.iter().filter_map(|&vertex| self.types.get(vertex as usize)).copied().collect();
        let (period, lattice) = (self.period.clone(), self.lattice.clone());
        Self { coordinates: coordinates.into(), period, lattice, offsets: None, elements, types, ..*self }
    }

    pub(crate) fn len(&self) -> usize {
        self.coordinates.len() / self.columns
    }

    pub(crate) fn row(&self, vertex: u32) -> &[f64] {
        &self.coordinates[vertex as usize * self.columns..][..self.columns]
    }

    /// How far apart the least and the greatest coordinate of a column are.
    pub(crate) fn extent(&self, column: usize) -> f64 {
        let coordinates = self.coordinates.iter().skip(column).step_by(self.columns);
        let (low, high) = coordinates.fold((f64::MAX, f64::MIN), |(low, high), &x| {
            (if x < low { x } else { low }, if x > high { x } else { high })
        });
        high - low
    }

    /// For each point, its place along a Z-order curve (Morton, 1966) through the first three coordinates.
    pub(crate) fn z_order_keys(&self) -> Vec<u32> {
        const BITS: usize = 10;
        let mut keys = vec![0; self.len()];
        for column in 0..self.columns.min(3) {
            let coordinates = || self.coordinates.iter().skip(column).step_by(self.columns);
            let (low, extent) = (coordinates().fold(f64::MAX, |low, x| x.min(low)), self.extent(column));
            for (key, x) in keys.iter_mut().zip(coordinates()) {
                let step = ((x - low) / extent * f64::from((1 << BITS) - 1)) as u32;
                *key |= (0..BITS).fold(0, |spread, bit| spread | (step >> bit & 1) << (3 * bit + column));
            }
        }
        keys
    }

    /// Fails unless every distance is defined, and can be computed without leaving the range of floats.
    pub(crate) fn check(&self) -> Result<()> {
        if let Some(at) = self.coordinates.iter().position(|x| !x.is_finite()) {
            return Err(Error::data(format!(
                "point {} has the coordinate {}",
                at / self.columns,
                self.coordinates[at]
            )));
        }
        let size = |v: usize| self.row(v as u32).iter().fold(0.0, |size: f64, x| size.max(x.abs()));
        let extent = || (0..self.columns).map(|column| self.extent(column)).fold(0.0, f64::max);
        // Past this many cells from the origin, a float hardly says where in its cell a point is.
        let reach = |lattice: &Lattice| 1e9 * dot(lattice.basis()[0], lattice.basis()[0]).sqrt();
        if self.lattice.as_ref().map(reach).is_some_and(|reach| self.coordinates.iter().any(|x| x.abs() > reach)) {
            return Err(Error::data("a point is more than 1e9 cells from the origin").remedy("give both in one unit"));
        }
        let in_range = match self.metric {
            Metric::Cosine => match (0..self.len()).find(|&v| size(v) == 0.0) {
                Some(v) => {
                    let cause = format!("point {v} is the origin, which has no angle to any other");
                    return Err(Error::data(cause).remedy("remove it, or choose another --metric"));
                }
                None => (0..self.len()).all(|v| (1e-70..1e70).contains(&size(v))),
            },
            Metric::Euclidean => matches!(extent(), 0.0 | 1e-140..1e140),
            _ => extent() < 1e290,
        };
        let cause = "the coordinates are too large or too small for their distances to be computed";
        if in_range { Ok(()) } else { Err(Error::data(cause).remedy("scale them nearer to 1")) }
    }

    /// Whether every simplex is known to embed in Euclidean space with its edge lengths.
    pub(crate) fn is_euclidean(&self) -> bool {
        let closes_up = self.period.is_empty() && self.lattice.is_none() || self.offsets.is_some();
        self.measured && self.metric == Metric::Euclidean && closes_up
    }

    /// The straight way from `a` to `b`, in the first three coordinates.
    pub(crate) fn gap(&self, a: u32, b: u32) -> Vector {
        plus(vector_of(self.row(b)), -1.0, vector_of(self.row(a)))
    }

    /// The length of the edge between two points. With `offsets`, it need not join their nearest images.
    pub(crate) fn distance(&self, a: u32, b: u32) -> f64 {
        let (Some(lattice), Some(offsets)) = (&self.lattice, &self.offsets) else { return self.least_distance(a, b) };
        let (a, b) = (a.min(b), a.max(b));
        let gap = plus(self.gap(a, b), 1.0, combine(lattice.basis(), offsets.of(a, b)));
        dot(gap, gap).sqrt()
    }

    /// The distance between the nearest images of two points. Sums run over the columns in order, so that every path
    /// gives the same bits.
    pub(crate) fn least_distance(&self, a: u32, b: u32) -> f64 {
        if let Some(lattice) = &self.lattice {
            let gap = lattice.shortest(self.gap(a.min(b), a.max(b)));
            return dot(gap, gap).sqrt();
        }
        let pairs = || self.row(a).iter().zip(self.row(b));
        let gaps = pairs().enumerate().map(|(column, (x, y))| match self.period.get(column) {
            Some(period) => {
                let gap = (x - y).abs() % period;
                gap.min(period - gap)
            }
            None => (x - y).abs(),
        });
        match self.metric {
            Metric::Euclidean => gaps.map(|gap| gap * gap).sum::<f64>().sqrt(),
            Metric::Manhattan => gaps.sum(),
            Metric::Chebyshev => gaps.fold(0.0, f64::max),
            Metric::Hamming => gaps.filter(|&gap| gap != 0.0).count() as f64,
            Metric::Cosine => {
                let square = |v| self.row(v).iter().map(|x| x * x).sum::<f64>();
                let dot: f64 = pairs().map(|(x, y)| x * y).sum();
                (1.0 - dot / (square(a) * square(b)).sqrt()).max(0.0)
            }
        }
    }
}
