//! The paper's measures of a cycle and its volume, before and after optimisation.

use rayon::prelude::*;

use super::children::Deaths;
use super::labels::Repeated;
use super::loops;
use super::pixels::{self, Position};
use super::polygon::Plane;
use super::run::{Entry, Run};
use super::unwrapping::centre;
use super::walls::Walls;
use crate::complex::{Chain, Complex, EdgeLengths, Filtration, Simplex, Weight, Weights};
use crate::error::Result;
use crate::program::{Formulation, Loss};
use crate::solve::Status;

/// The narrowest kind of number that holds all of a chain's coefficients.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Unit,
    Integer,
    Fractional,
}

impl Class {
    fn of(chain: &Chain) -> Self {
        match (chain.is_unit(), chain.is_integral()) {
            (true, _) => Self::Unit,
            (_, true) => Self::Integer,
            _ => Self::Fractional,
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
    pub class: Class,
}

#[derive(Clone)]
pub(crate) struct Measures {
    pub cycle: Size,
    pub volume: Option<Size>,
    pub loops: usize,
    pub surveyor_area: Option<f64>,
}

impl Measures {
    /// The objective of a program at this cycle or volume.
    pub(crate) fn loss(&self, formulation: &Formulation) -> Option<f64> {
        let size = if formulation.loss == Loss::Edge { self.cycle } else { self.volume? };
        match formulation.weight {
            Weight::Uniform => Some(size.norm),
            Weight::Length => size.length,
            Weight::Area => size.area,
        }
    }
}

/// All that the report says of one bar.
pub(crate) struct Row {
    pub id: usize,
    pub birth: f64,
    pub death: f64,
    pub birth_simplex: Simplex,
    pub death_simplex: Option<Simplex>,
    /// How many bars have this interval.
    pub multiplicity: usize,
    pub status: Option<Status>,
    pub cost: Option<f64>,
    pub lower_bound: Option<f64>,
    /// Where the last simplex of the cycle enters.
    pub cycle_birth: f64,
    pub cycle_death: f64,
    pub after: Measures,
    pub before: Measures,
    /// In dimension 1, the points of each loop in walking order; above, one ascending list.
    pub walks: Vec<Vec<u32>>,
    /// The same by name, if the points have names.
    pub labels: Option<Vec<Vec<String>>>,
    /// The other bars whose death cell is in the volume, if there is one.
    pub children: Option<Vec<usize>>,
    /// The mean of the cycle's points, if they have coordinates.
    pub centre: Option<Vec<f64>>,
    /// In an image, `walks` again by position.
    pub pixels: Option<Vec<Vec<Position>>>,
}

impl Row {
    pub(crate) fn dim(&self) -> usize {
        self.birth_simplex.dim()
    }
}

/// The measures of a run. It borrows nothing, so that many runs need not be in memory at once.
pub(crate) struct Report {
    /// What to call the run, where there are several.
    pub name: Option<String>,
    pub formulation: Option<Formulation>,
    pub threshold: Option<f64>,
    pub rows: Vec<Row>,
    pub repeated: Repeated,
}

impl Report {
    /// Measures some entries of a run.
    pub(crate) fn new(run: Run, entries: &[Entry]) -> Result<Self> {
        let filtration = &run.barcode().filtration;
        let complex = index(filtration, entries)?;
        let ruler = Ruler::new(filtration, complex.as_ref());
        let deaths = Deaths::within(run.barcode(), entries);
        let rows = entries.par_iter().with_min_len(64).map(|entry| ruler.row(run, entry, &deaths)).collect();
        let shown = entries.iter().flat_map(|entry| [entry.cycle(), &entry.bar.cycle]).flat_map(loops::vertices);
        let repeated = filtration.labels.as_ref().map(|labels| Repeated::among(labels, shown)).unwrap_or_default();
        Ok(Self { name: None, formulation: run.formulation(), threshold: filtration.threshold, rows, repeated })
    }
}

/// The complex as far as the chains reach, unless they are all edges whose values are their lengths.
fn index<'a>(filtration: &'a Filtration, entries: &[Entry]) -> Result<Option<Complex<'a>>> {
    let chains =
        entries.iter().flat_map(|entry| [entry.cycle(), &entry.bar.cycle, entry.volume(), entry.original_volume()]);
    let lasts = chains.filter_map(|chain| chain.last().map(|(simplex, _)| *simplex));
    let reach = lasts.filter(|simplex| simplex.dim() > 1).map(Simplex::rank).max();
    let reach = match filtration.edge_lengths() {
        EdgeLengths::Values => reach,
        // Lengths that come from coordinates or a spacing need none of the complex.
        EdgeLengths::Distances(_) => Some(0),
        EdgeLengths::Spacing(_) => None,
    };
    reach.map(|last| Complex::up_to(filtration, last)).transpose()
}

struct Ruler<'a> {
    filtration: &'a Filtration,
    weights: Option<Weights<'a>>,
    /// False if the values stand for lengths and some are negative.
    has_lengths: bool,
    plane: Option<Plane<'a>>,
    walls: Vec<Walls<'a>>,
}

impl<'a> Ruler<'a> {
    fn new(filtration: &'a Filtration, complex: Option<&'a Complex<'a>>) -> Self {
        Self {
            filtration,
            weights: complex.map(|complex| Weights::new(complex, Weight::Length)),
            has_lengths: filtration.negative_edge().is_none(),
            plane: filtration.points.as_ref().and_then(Plane::of),
            walls: filtration.points.iter().flat_map(|points| Walls::all(points, 0..points.columns)).collect(),
        }
    }

    fn row(&self, run: Run, entry: &Entry, deaths: &Deaths) -> Row {
        let Entry { id, bar, result } = *entry;
        let (birth, death) = run.barcode().lifespan(bar);
        let (after, vertices) = (self.measures(entry.cycle(), entry.volume()), loops::vertices(entry.cycle()));
        let points = self.filtration.points.as_ref().filter(|_| !vertices.is_empty());
        let centre = points.map(|points| centre(points, &self.walls, entry.cycle(), &vertices, after.loops));
        let image = self.filtration.image().filter(|_| !vertices.is_empty());
        let centre = centre.or_else(|| Some(pixels::centre(image?, entry.cycle(), &vertices, after.loops)));
        let walks = if bar.dim() == 1 { loops::walks(entry.cycle()) } else { vec![vertices] };
        let unchanged = (entry.cycle(), entry.volume()) == (&bar.cycle, entry.original_volume());
        let before = if unchanged { after.clone() } else { self.measures(&bar.cycle, entry.original_volume()) };
        let name = |labels: &Vec<String>| {
            walks.iter().map(|walk| walk.iter().map(|&v| labels[v as usize].clone()).collect()).collect()
        };
        Row {
            id,
            birth,
            death,
            birth_simplex: bar.birth,
            death_simplex: bar.death,
            multiplicity: run.barcode().twins(id).len(),
            status: result.map(|result| result.status),
            cost: result.and_then(|result| result.cost),
            lower_bound: result.and_then(|result| result.lower_bound),
            cycle_birth: Chain::last(entry.cycle()).map_or(birth, |(last, _)| self.filtration.value(*last)),
            cycle_death: result.map_or(death, |result| result.death),
            after,
            before,
            labels: self.filtration.labels.as_ref().map(name),
            pixels: image.map(|image| pixels::positions(image, &walks)),
            walks,
            children: deaths.children(entry),
            centre,
        }
    }

    fn measures(&self, cycle: &Chain, volume: &Chain) -> Measures {
        let loops = loops::nullity(cycle);
        let is_curve = loops == 1 && cycle.keys().all(|simplex| simplex.dim() == 1);
        let (plane, image) = (self.plane.as_ref().filter(|_| is_curve), self.filtration.image().filter(|_| is_curve));
        Measures {
            cycle: self.size(cycle),
            volume: (!volume.is_empty()).then(|| self.size(volume)),
            loops,
            surveyor_area: plane
                .and_then(|plane| plane.area(loops::walks(cycle).first()?))
                .or_else(|| pixels::area(image?, cycle)),
        }
    }

    /// The sums run in the order of [`Weights::cost`], so a cost and its measure have the same bits.
    fn size(&self, chain: &Chain) -> Size {
        let (mut norm, mut length, mut support_length, mut area) = (0.0, 0.0, 0.0, 0.0);
        for (simplex, coefficient) in chain {
            let (factor, longest) = (coefficient.to_f64().abs(), self.length(*simplex));
            norm += factor;
            length += longest * factor;
            support_length += longest;
            area += factor * if simplex.dim() == 1 { longest } else { self.area(*simplex) };
        }
        let known = |sum: f64| (self.has_lengths && !sum.is_nan()).then_some(sum);
        let (length, support_length, area) = (known(length), known(support_length), known(area));
        Size { count: chain.len(), norm, length, support_length, area, class: Class::of(chain) }
    }

    fn length(&self, simplex: Simplex) -> f64 {
        match (self.filtration.image(), self.weights) {
            (Some(image), _) => Weight::Length.of_cube(image, simplex),
            (_, Some(weights)) => weights.of(simplex),
            _ => self.filtration.value(simplex),
        }
    }

    /// Not a number if the edge lengths fit no Euclidean simplex.
    fn area(&self, simplex: Simplex) -> f64 {
        let of_cube = self.filtration.image().map(|image| Weight::Area.of_cube(image, simplex));
        of_cube.or_else(|| self.weights?.area(simplex)).unwrap_or(f64::NAN)
    }
}
