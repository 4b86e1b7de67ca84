//! A cycle in space, with the measures that the paper takes of it and of the volume that it bounds.

use super::loops;
use super::pixels::{self, Position};
use super::space::Space;
use crate::complex::Chain;

/// The narrowest kind of number that holds all of a chain's coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CoefficientClass {
    Unit,
    Integer,
    Fractional,
}

impl CoefficientClass {
    fn of(chain: &Chain) -> Self {
        if chain.is_unit() {
            Self::Unit
        } else if chain.is_integral() {
            Self::Integer
        } else {
            Self::Fractional
        }
    }
}

/// How large a chain x is. A sum is `None` where some simplex has no such weight.
#[derive(Clone, Copy)]
pub(crate) struct Size {
    /// The simplices in the support.
    pub count: usize,
    /// Σ |x|.
    pub norm: f64,
    /// Σ length · |x|.
    pub length: Option<f64>,
    /// Σ length over the support.
    pub support_length: Option<f64>,
    /// Σ area · |x|; of edges, the length.
    pub area: Option<f64>,
    pub class: CoefficientClass,
}

impl Size {
    /// The sums run in the order of [`Weights::cost`](crate::complex::Weights::cost), so a cost and its measure have
    /// the same bits.
    fn of(space: &Space, chain: &Chain) -> Self {
        let (mut norm, mut length, mut support_length, mut area) = (0.0, 0.0, 0.0, 0.0);
        for (cell, coefficient) in chain {
            let (factor, longest) = (coefficient.to_f64().abs(), space.length(*cell));
            norm += factor;
            length += longest * factor;
            support_length += longest;
            area += factor * if cell.dim() == 1 { longest } else { space.area(*cell).unwrap_or(f64::NAN) };
        }
        let known = |sum: f64| if space.has_lengths && !sum.is_nan() { Some(sum) } else { None };
        let (length, support_length, area) = (known(length), known(support_length), known(area));
        Self { count: chain.len(), norm, length, support_length, area, class: CoefficientClass::of(chain) }
    }
}

#[derive(Clone)]
pub(crate) struct Measures {
    pub cycle: Size,
    pub volume: Option<Size>,
    /// How many independent cycles the support holds.
    pub loops: usize,
    /// The area within a simple loop in the plane.
    pub surveyor_area: Option<f64>,
}

impl Measures {
    /// `volume` is a chain that the cycle bounds, or is empty.
    pub(crate) fn of(space: &Space, cycle: &Chain, volume: &Chain) -> Self {
        let loops = loops::nullity(cycle);
        let is_curve = loops == 1 && cycle.keys().all(|cell| cell.dim() == 1);
        Self {
            cycle: Size::of(space, cycle),
            volume: if volume.is_empty() { None } else { Some(Size::of(space, volume)) },
            loops,
            surveyor_area: if is_curve { space.enclosed_area(cycle) } else { None },
        }
    }
}

/// All that can be said of a cycle from its cells and their space. It borrows neither.
pub(crate) struct SpatialCycle {
    pub dim: usize,
    pub measures: Measures,
    /// In dimension 1, the points of each loop in walking order; above, one ascending list.
    pub walks: Vec<Vec<u32>>,
    /// The same by name, if the points have names.
    pub labels: Option<Vec<Vec<String>>>,
    /// In an image, the same by position.
    pub pixels: Option<Vec<Vec<Position>>>,
    /// The mean of its points, if they have coordinates.
    pub centre: Option<Vec<f64>>,
    /// In dimension 1 and a periodic box, the lattice vector of each walk.
    pub windings: Option<Vec<Vec<i64>>>,
}

impl SpatialCycle {
    /// `cycle` has dimension `dim`. `volume` is a chain that it bounds, or is empty.
    pub(crate) fn new(space: &Space, dim: usize, cycle: &Chain, volume: &Chain) -> Self {
        let (measures, vertices) = (Measures::of(space, cycle, volume), loops::vertices(cycle));
        let centre = space.centre(cycle, &vertices, measures.loops);
        let walks = if dim == 1 { loops::walks(cycle) } else { vec![vertices] };
        let named = |labels: &Vec<String>| {
            walks.iter().map(|walk| walk.iter().map(|&vertex| labels[vertex as usize].clone()).collect()).collect()
        };
        let labels = space.filtration.labels.as_ref().map(named);
        let pixels = match space.filtration.image() {
            Some(image) if !cycle.is_empty() => Some(pixels::positions(image, &walks)),
            _ => None,
        };
        let windings = if dim == 1 && !cycle.is_empty() { space.windings(&walks) } else { None };
        Self { dim, measures, walks, labels, pixels, centre, windings }
    }

    /// A closed walk of this `length` that does not wind. It need be no chain of the filtration, and in a small cell may
    /// pass a vertex several times.
    pub(crate) fn of_walk(walk: Vec<u32>, length: Option<f64>, labels: Option<&[String]>) -> Self {
        let (count, class) = (walk.len(), CoefficientClass::Unit);
        let cycle = Size { count, norm: count as f64, length, support_length: length, area: length, class };
        let measures = Measures { cycle, volume: None, loops: 1, surveyor_area: None };
        let labels = labels.map(|labels| vec![walk.iter().map(|&vertex| labels[vertex as usize].clone()).collect()]);
        Self { dim: 1, measures, walks: vec![walk], labels, pixels: None, centre: None, windings: None }
    }

    /// Whether one of its loops goes round the periodic box, and so is no ring of the material.
    pub(crate) fn winds(&self) -> bool {
        self.windings.iter().flatten().flatten().any(|&turns| turns != 0)
    }
}
