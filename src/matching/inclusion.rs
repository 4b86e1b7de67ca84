//! Whether two runs can be compared, and which of their vertices are then the same.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::complex::{Chain, Complex, Filtration, Image, Points, sort_vertices};
use crate::error::{Error, Result};
use crate::words::{choices, counted, name_of, sides};

choices! {
    /// The filtration in which two runs are compared.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum MatchMethod {
        /// The Rips filtration of both sets of points together
        Union = "union",
        /// Both runs have the same vertices, and each edge or pixel gets the lesser of its two values
        Rows = "rows",
    }
}

const UNUSED: u32 = u32::MAX;

/// How a run lies in the joint filtration.
pub(super) struct Inclusion {
    /// The joint number of each of its vertices. It is empty for an image, whose vertices keep their numbers.
    numbers: Vec<u32>,
}

impl Inclusion {
    fn of(run: &Filtration, pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        let mut numbers = vec![UNUSED; run.vertex_count];
        pairs.for_each(|(vertex, number)| numbers[vertex as usize] = number);
        Self { numbers }
    }

    pub(super) fn vertex(&self, vertex: u32) -> u32 {
        self.numbers.get(vertex as usize).copied().unwrap_or(vertex)
    }

    /// The same cycle in the joint complex, or `None` if that ends before it has all the cells.
    pub(super) fn cycle(&self, cycle: &Chain, joint: &Complex) -> Option<Chain> {
        let mut terms = Vec::with_capacity(cycle.len());
        for (cell, coefficient) in cycle {
            let mut vertices: SmallVec<[u32; 8]> = cell.vertices().iter().map(|&it| self.vertex(it)).collect();
            let is_odd = sort_vertices(&mut vertices);
            // A simplex with two vertices in one place is flat, and counts for nothing.
            if vertices.windows(2).all(|pair| pair[0] != pair[1]) {
                terms.push((joint.find(&vertices)?, coefficient.negated_if(is_odd)));
            }
        }
        Some(terms.into_iter().collect())
    }
}

/// What the joint filtration is made of.
pub(super) enum Ground<'a> {
    /// All the points of both runs.
    Points(Box<Points>),
    /// So many vertices, which both runs have.
    Graphs(usize),
    Images([&'a Image; 2]),
}

/// Fails unless a run is of a kind that this method, or with none some method, can compare with others.
pub(super) fn admit(run: &Filtration, method: Option<MatchMethod>) -> Result<MatchMethod> {
    if run.image().is_none() && !run.is_clique_complex() {
        return Err(Error::data("an alpha complex, a mesh or a list of simplices is no part of a joint filtration")
            .remedy("bars are matched between Rips filtrations or between images: give the points to rips-build"));
    }
    match (method, run.measured_points()) {
        (Some(MatchMethod::Union), None) => Err(Error::data(format!(
            "--method union needs the Rips filtration of points, and this is {}",
            kind_of(run)
        ))
        .remedy("use --method rows, or build from coordinates")),
        (Some(method), _) => Ok(method),
        (None, Some(_)) => Ok(MatchMethod::Union),
        (None, None) => Ok(MatchMethod::Rows),
    }
}

fn kind_of(run: &Filtration) -> &'static str {
    match (run.image(), run.measured_points()) {
        (Some(_), _) => "an image",
        (None, Some(_)) => "the Rips filtration of points",
        (None, None) => "the Rips filtration of distances",
    }
}

/// Sets a run beside the reference. Errors speak of the second run.
pub(super) fn include<'a>(
    runs: [&'a Filtration; 2],
    method: Option<MatchMethod>,
) -> Result<(Ground<'a>, [Inclusion; 2])> {
    let [reference, other] = runs;
    let unlike = || Error::data(format!("this is {}, and the reference is {}", kind_of(other), kind_of(reference)));
    let (own_method, other_method) = (admit(reference, method)?, admit(other, method)?);
    match (reference.image(), other.image()) {
        (Some(first), Some(second)) => {
            check_grids(first, second)?;
            Ok((Ground::Images([first, second]), [(); 2].map(|()| Inclusion { numbers: Vec::new() })))
        }
        (Some(_), None) | (None, Some(_)) => Err(unlike().remedy("build both with one command")),
        _ if own_method != other_method => Err(unlike().remedy("if both have the same vertices, give --method rows")),
        _ => match (own_method, runs.map(Filtration::measured_points)) {
            (MatchMethod::Union, [Some(first), Some(second)]) => unite(runs, [first, second]),
            _ => identify_vertices(runs),
        },
    }
}

fn check_grids(reference: &Image, other: &Image) -> Result<()> {
    let wrapping = |image: &Image| Vec::from_iter(image.axes.iter().map(|axis| axis.is_periodic));
    if reference.shape() != other.shape() {
        let (own, its) = (sides(&other.shape()), sides(&reference.shape()));
        return Err(Error::data(format!("this image has {own} pixels, and the reference has {its}"))
            .remedy("images are compared pixel by pixel: align them, and crop both to one shape"));
    }
    let differences = [
        ("--pixels", reference.pixels != other.pixels),
        ("--superlevel", reference.superlevel != other.superlevel),
        ("--periodic", wrapping(reference) != wrapping(other)),
    ];
    match differences.into_iter().find(|(_, differs)| *differs) {
        Some((option, _)) => Err(Error::data(format!("this image and the reference differ in {option}"))
            .remedy("give cube-build the same options for both")),
        None => Ok(()),
    }
}

/// The reference's points in their order, and then those of the other run that are not among them.
fn unite<'a>(runs: [&Filtration; 2], [first, second]: [&Points; 2]) -> Result<(Ground<'a>, [Inclusion; 2])> {
    check_spaces(first, second)?;
    let place = |row: &[f64]| Vec::from_iter(row.iter().map(|x| (x + 0.0).to_bits()));
    let own = runs[0].vertices();
    let mut union = first.among(&own);
    let mut coordinates = union.coordinates.to_vec();
    let known: FxHashMap<Vec<u64>, u32> =
        (0..own.len() as u32).rev().map(|number| (place(union.row(number)), number)).collect();
    let number_of = |vertex: u32| {
        let number = known.get(&place(second.row(vertex))).copied().unwrap_or_else(|| {
            coordinates.extend(second.row(vertex));
            (coordinates.len() / first.columns - 1) as u32
        });
        (vertex, number)
    };
    let other = Inclusion::of(runs[1], runs[1].vertices().into_iter().map(number_of));
    (union.coordinates, union.elements, union.types) = (coordinates.into(), Vec::new(), Vec::new());
    Ok((Ground::Points(Box::new(union)), [Inclusion::of(runs[0], own.into_iter().zip(0..)), other]))
}

fn check_spaces(reference: &Points, other: &Points) -> Result<()> {
    if reference.columns != other.columns {
        let own = counted(other.columns, "coordinate");
        return Err(Error::data(format!("these points have {own}, and those of the reference {}", reference.columns))
            .remedy("choose the same --columns for both"));
    }
    if reference.metric != other.metric {
        let (own, its) = (name_of(&other.metric), name_of(&reference.metric));
        return Err(Error::data(format!("these points have the metric {own}, and those of the reference {its}"))
            .remedy("give rips-build the same --metric for both"));
    }
    let finite_sides = |points: &Points| {
        Vec::from_iter(points.period.iter().copied().enumerate().filter(|(_, side)| side.is_finite()))
    };
    if finite_sides(reference) != finite_sides(other) || reference.lattice != other.lattice {
        return Err(Error::data("these points do not wrap in the periodic box of the reference")
            .remedy("build both in one box; or, if they are the same atoms at another time, give --method rows"));
    }
    Ok(())
}

/// Two vertices are the same if they have one label, or else, where a run has no labels, one row.
fn identify_vertices<'a>(runs: [&Filtration; 2]) -> Result<(Ground<'a>, [Inclusion; 2])> {
    const REMEDY: &str = "distances are compared pair by pair, so both runs need the same vertices; \
                          for different points, build from their coordinates";
    let [own, mut others] = runs.map(Filtration::vertices);
    if own.len() != others.len() {
        let cause = format!("this run has {}, and the reference has {}", counted(others.len(), "point"), own.len());
        return Err(Error::data(cause).remedy(REMEDY));
    }
    if let [Some(own_labels), Some(labels)] = runs.map(|run| run.labels.as_ref()) {
        let mut unmatched: FxHashMap<&str, Vec<u32>> = FxHashMap::default();
        // Vertices that share a label are taken in their order.
        others.iter().rev().for_each(|&vertex| unmatched.entry(&labels[vertex as usize]).or_default().push(vertex));
        let partner = |&vertex: &u32| {
            let label = own_labels[vertex as usize].as_str();
            let missing = || Error::data(format!("the reference's point {label:?} is not in this run")).remedy(REMEDY);
            unmatched.get_mut(label).and_then(Vec::pop).ok_or_else(missing)
        };
        others = own.iter().map(partner).collect::<Result<_>>()?;
    } else if let Some(vertex) = own.iter().find(|vertex| others.binary_search(vertex).is_err()) {
        return Err(Error::data(format!("the reference's point {vertex} is not in this run")).remedy(REMEDY));
    }
    let count = own.len();
    let inclusions = [(runs[0], own), (runs[1], others)].map(|(run, its)| Inclusion::of(run, its.into_iter().zip(0..)));
    Ok((Ground::Graphs(count), inclusions))
}
