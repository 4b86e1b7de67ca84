//! Results as plain values, so that the library's own types are free to change.

use std::fmt;

use crate::complex::{Chain, Filtration};
use crate::exact::Rational;
use crate::geometry::loops;
use crate::persistence::Barcode;
use crate::solve::{Cycle, Cycles, Status};
use crate::words::name_of;

/// A bar of a barcode.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Interval {
    /// The bar's number.
    pub bar: usize,
    /// The dimension of its homology class.
    pub dim: usize,
    /// The value at which the class appears.
    pub birth: f64,
    /// The value at which it dies; infinite if it never does.
    pub death: f64,
    /// The ascending vertices of the simplex that creates it.
    pub birth_simplex: Vec<u32>,
    /// Those of the simplex that kills it.
    pub death_simplex: Option<Vec<u32>>,
}

/// The best cycle found for a bar.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Representative {
    /// The bar.
    pub interval: Interval,
    /// What is known about the cycle.
    pub status: Status,
    /// The objective; `None` if the status is [`Status::Essential`].
    pub cost: Option<f64>,
    /// No solution costs less than this.
    pub lower_bound: Option<f64>,
    /// Where the cycle dies, which under [`Basis::Filtered`](crate::Basis::Filtered) may be after the bar.
    pub cycle_death: f64,
    /// The cycle, in filtration order.
    pub cycle: Vec<Term>,
    /// Under triangle loss, the chain that the cycle bounds; otherwise empty.
    pub volume: Vec<Term>,
    /// Where the cycle is born, which for a stable cycle may be after the bar.
    pub cycle_birth: f64,
    /// In dimension 1, the points of each loop in walking order; above, one ascending list.
    pub walks: Vec<Vec<u32>>,
    /// Whether the proof of the lower bound is stored.
    pub has_proof: bool,
}

/// A multiple of a simplex.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Term {
    /// Never zero.
    pub coefficient: Coefficient,
    /// The vertices, ascending, which also orients the simplex.
    pub simplex: Vec<u32>,
}

/// A rational number of any size. It displays exactly, as `-1` or `1/2`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coefficient(pub(super) Rational);

impl Coefficient {
    /// The value, rounded.
    pub fn to_f64(&self) -> f64 {
        self.0.to_f64()
    }
}

impl fmt::Display for Coefficient {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

fn interval(barcode: &Barcode, id: usize) -> Interval {
    let bar = &barcode.bars[id];
    let (birth, death) = barcode.lifespan(bar);
    let (birth_simplex, death_simplex) = (bar.birth.vertices().to_vec(), bar.death.map(|tau| tau.vertices().to_vec()));
    Interval { bar: id, dim: bar.dim(), birth, death, birth_simplex, death_simplex }
}

pub(super) fn terms(chain: &Chain) -> Vec<Term> {
    chain
        .iter()
        .map(|(simplex, c)| Term { coefficient: Coefficient(c.clone()), simplex: simplex.vertices().to_vec() })
        .collect()
}

fn representative(barcode: &Barcode, cycle: &Cycle) -> Representative {
    let interval = interval(barcode, cycle.bar);
    Representative {
        status: cycle.status,
        cost: cycle.cost,
        lower_bound: cycle.lower_bound,
        cycle_death: cycle.death,
        cycle: terms(&cycle.chain),
        volume: terms(&cycle.volume),
        cycle_birth: Chain::last(&cycle.chain).map_or(interval.birth, |(last, _)| barcode.filtration.value(*last)),
        walks: if interval.dim == 1 { loops::walks(&cycle.chain) } else { vec![loops::vertices(&cycle.chain)] },
        has_proof: cycle.proof.is_some(),
        interval,
    }
}

impl Filtration {
    /// The top dimension of homology.
    pub fn dim(&self) -> usize {
        self.dim
    }

    /// The name of each point, if they have names.
    pub fn labels(&self) -> Option<&[String]> {
        self.labels.as_deref()
    }

    /// The coordinates of a point, if there is such a point and it has some. In an image they count
    /// pixels along each axis, and the middle of a pixel has whole ones.
    pub fn coordinates(&self, vertex: u32) -> Option<Vec<f64>> {
        if vertex as usize >= self.vertex_count {
            return None;
        }
        let of_points = || Some(self.points.as_ref()?.row(vertex).to_vec());
        self.image().map(|image| image.position(vertex).collect()).or_else(of_points)
    }

    /// The number of pixels along each axis, if this is the filtration of an image.
    pub fn image_shape(&self) -> Option<Vec<usize>> {
        Some(self.image()?.shape())
    }

    /// The shape of the array that the image was made from, with the axes of length 1 that the filtration drops.
    pub fn image_input_shape(&self) -> Option<Vec<usize>> {
        Some(self.image()?.world.shape.clone())
    }

    /// The values of those pixels, not negated, with the last axis counting fastest. One that never enters is NaN.
    pub fn image_values(&self) -> Option<Vec<f64>> {
        let image = self.image()?;
        let sign = if image.superlevel { -1.0 } else { 1.0 };
        Some(
            image
                .ranks
                .iter()
                .map(|&rank| self.values.get(rank as usize).map_or(f64::NAN, |value| sign * value))
                .collect(),
        )
    }
}

impl Barcode {
    /// The bars, by number.
    pub fn intervals(&self) -> impl ExactSizeIterator<Item = Interval> + '_ {
        (0..self.bars.len()).map(|id| interval(self, id))
    }

    /// The bar with this number.
    pub fn interval(&self, bar: usize) -> Option<Interval> {
        if bar < self.bars.len() { Some(interval(self, bar)) } else { None }
    }

    /// The birth and death of each bar of one dimension, by number.
    pub fn diagram(&self, dim: usize) -> Vec<[f64; 2]> {
        self.bars.iter().filter(|bar| bar.dim() == dim).map(|bar| self.lifespan(bar).into()).collect()
    }
}

impl Cycles {
    /// The result for each selected bar, by number.
    pub fn representatives(&self) -> impl ExactSizeIterator<Item = Representative> + '_ {
        self.cycles.iter().map(|cycle| representative(&self.programs.barcode, cycle))
    }

    /// One of those, by its place among them.
    pub fn representative(&self, place: usize) -> Option<Representative> {
        self.cycles.get(place).map(|cycle| representative(&self.programs.barcode, cycle))
    }
}

/// As the commands spell it.
impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&name_of(self))
    }
}
