//! The phase of each point along a loop, and the turns of that phase.
//!
//! Source: the circular coordinates of de Silva, Morozov and Vejdemo-Johansson, *Persistent cohomology and circular
//! coordinates* (2011). An integer cocycle φ on a graph gives a map to the circle. With f the minimiser of Σ w (φ − δf)², the
//! *harmonic* cocycle φ − δf is the smoothest in the class of φ, and its integral along any path from a fixed vertex is the
//! same up to a whole number. That is the phase.
//!
//! `choice.rs` finds the bar and the complex, and `component.rs` the graph. `cocycles.rs` smooths cocycles on it, and
//! `periods.rs` and `reduction.rs` choose the integer class among their combinations. `turns.rs` reads the rows as moments.

mod choice;
mod cocycles;
mod component;
mod periods;
mod reduction;
mod turns;

use std::f64::consts::TAU;

use rayon::prelude::*;

pub use choice::Loop;
use cocycles::Cocycles;
use component::Component;
pub use turns::Turn;

use crate::builders::NearestPoints;
use crate::complex::{Chain, Filtration, NearestVertices, Rank};
use crate::error::{Error, Result};
use crate::graph::laplacian::Multigrid;
use crate::observer::{Observer, Silent};
use crate::persistence::Barcode;
use crate::words::{Float, counted};

/// A phase is rounded to one of so many steps of a turn. The solver's own error is smaller, so equal points get equal phases.
const STEPS: f64 = 1e6;

/// Points crowd on one side of a loop if the mean of their phases, as points of the unit circle, is this far from its centre.
const CROWDED: f64 = 0.25;

/// The place of each point along a loop, as `cycle-stats --phase` gives it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Phase {
    /// The number of the loop's bar.
    pub bar: usize,
    /// The value of the filtration at which the loop was measured.
    pub at: f64,
    /// For each point in order, its phase in [0, 1), or `None` if it is not connected to the loop. The phase rises on the
    /// whole from each point to the next. The first point that has one has 0, unless the points crowd on one side of the loop;
    /// then 0 lies opposite the crowd.
    pub values: Vec<Option<f64>>,
}

impl Phase {
    pub(crate) fn new(barcode: &Barcode, choice: Loop, at: Option<f64>, observer: &dyn Observer) -> Result<Self> {
        let bar = choice.find(barcode)?;
        let (at, rank) = choice::complex_for(barcode, bar, at)?;
        if choice == Loop::Longest {
            let (birth, death) = barcode.lifespan(&barcode.bars[bar]);
            observer.note(&format!("the longest loop is bar {bar}, from {} to {}", Float(birth), Float(death)));
        }
        Ok(Self { bar, at, values: measure(barcode, bar, rank, observer)? })
    }

    /// Its full turns, where the points are moments in order. `barcode` is the one that it was made from.
    pub(crate) fn turns(&self, barcode: &Barcode, observer: &dyn Observer) -> Result<Vec<Turn>> {
        if !barcode.filtration.is_simplicial() {
            return Err(Error::data("the pixels of an image are no moments, so they have no turns")
                .remedy("--phase gives the place of each along the loop"));
        }
        let late = choice::late_rank(barcode, self.bar).max(choice::rank_at(barcode, self.at));
        let turns = turns::of(&self.values, || measure(barcode, self.bar, late, &Silent))?;
        if turns.is_empty() {
            observer.warn(&format!("the rows make no full turn round bar {}", self.bar));
        }
        Ok(turns)
    }
}

/// The phase of each point along a bar's loop, in the complex at `rank`.
fn measure(barcode: &Barcode, bar: usize, rank: Rank, observer: &dyn Observer) -> Result<Vec<Option<f64>>> {
    let filtration = &barcode.filtration;
    let (component, laplacian) = Component::round(filtration, rank, barcode.bars[bar].birth)?;
    let bars = choice::with_survivors(barcode, bar, rank, |edge| component.contains(edge));
    let (cochains, solver) = rayon::join(|| barcode.cocycles(&bars), || Multigrid::new(laplacian));
    let mut cochains = cochains?;
    if bars.len() > 1 {
        cochains = vec![parted_from_survivors(barcode, bar, rank, &bars, &cochains)?];
    }
    let cocycle = Cocycles::on(&component, &cochains)?;
    let primitive = periods::integer_classes(&component, &cocycle).ok_or_else(Barcode::mismatch)?[0][0].to_f64();

    let mut values = vec![None; filtration.vertex_count];
    for (&vertex, sum) in component.vertices.iter().zip(cocycle.harmonic_integral(&component, &solver)?) {
        values[vertex as usize] = Some(primitive * sum);
    }
    if filtration.is_simplicial() {
        extend(filtration, filtration.tables()[0].words_up_to(rank).as_chunks().0, &mut values, observer);
    }
    normalise(&mut values);
    Ok(values)
}

/// The smoothest cocycle that belongs to a bar. `bars` has it and its survivors at `rank`, and `cochains` their stored cocycles.
fn parted_from_survivors(
    barcode: &Barcode,
    bar: usize,
    rank: Rank,
    bars: &[usize],
    cochains: &[Chain],
) -> Result<Chain> {
    let late = choice::late_rank(barcode, bar).max(rank);
    let (component, laplacian) = Component::round(&barcode.filtration, late, barcode.bars[bar].birth)?;
    let cocycles = Cocycles::on(&component, cochains)?;
    let classes = periods::integer_classes(&component, &cocycles).ok_or_else(Barcode::mismatch)?;
    let gram = cocycles.inner_products(&component, &Multigrid::new(laplacian))?;
    let deaths: Vec<Rank> = bars.iter().map(|&id| barcode.bars[id].death_rank()).collect();
    let own = bars.iter().position(|&id| id == bar).expect("the bar is listed with its survivors");
    Ok(cocycles.combination(&reduction::smoothest_class(classes, &gram, &deaths, own)))
}

/// Gives a phase to the points that are not among the `vertices` of the complex, which are rows of a rank and a point.
/// Says how many points are left without one.
fn extend(filtration: &Filtration, vertices: &[[u32; 2]], values: &mut [Option<f64>], observer: &dyn Observer) {
    let others = values.len() - vertices.len().min(values.len());
    let mut unplaced = 0;
    let vertices = Vec::from_iter(vertices.iter().map(|row| row[1]));
    match (&filtration.points, &filtration.nearest) {
        _ if others == 0 => {}
        (Some(points), _) if points.measured => {
            let index = NearestPoints::among(points, &vertices);
            let nearest_to = |point| index.nearest_to(point, NearestVertices::COUNT).into_iter().map(|(_, row)| row);
            take_from_nearest(nearest_to, &vertices, values)
        }
        (_, Some(nearest)) => take_from_nearest(|point| nearest.of(point), &vertices, values),
        _ => {
            unplaced = others;
            observer.note(&format!(
                "no phase for {} outside the complex, as the stream does not hold their distances",
                counted(others, "point")
            ));
        }
    }
    let apart = values.iter().filter(|value| value.is_none()).count().saturating_sub(unplaced);
    if apart > 0 {
        observer.note(&format!(
            "no phase for {} apart from the loop; a greater --at may join them",
            counted(apart, "point")
        ));
    }
}

/// Each point that is not among the `vertices` gets the circular mean of those of its nearest vertices that have a phase.
fn take_from_nearest<I: Iterator<Item = u32>>(
    nearest_to: impl Fn(u32) -> I + Sync,
    vertices: &[u32],
    values: &mut [Option<f64>],
) {
    // Each vertex has a point of the unit circle, or the origin if it has no phase.
    let mut arrows = vec![None; values.len()];
    for vertex in vertices.iter().map(|&vertex| vertex as usize) {
        arrows[vertex] = Some(values[vertex].map_or((0.0, 0.0), |phase| (TAU * phase).sin_cos()));
    }
    values.par_iter_mut().enumerate().with_min_len(1 << 10).for_each(|(point, value)| {
        if arrows[point].is_some() {
            return;
        }
        let nearest = nearest_to(point as u32).filter_map(|row| arrows[row as usize]);
        let (sine, cosine) = nearest.fold((0.0, 0.0), |sum, arrow| (sum.0 + arrow.0, sum.1 + arrow.1));
        if (sine, cosine) != (0.0, 0.0) {
            *value = Some(f64::atan2(sine, cosine) / TAU);
        }
    });
}

/// Chooses the origin and the direction that [`Phase::values`] states, and brings each value into [0, 1).
fn normalise(values: &mut [Option<f64>]) {
    let known = || values.iter().flatten();
    let advance: f64 = known().zip(known().skip(1)).map(|(&from, &to)| turns::step(from, to)).sum();
    let direction = if advance < 0.0 { -1.0 } else { 1.0 };
    let (sine, cosine) = turns::mean_on_circle(known().copied());
    // A signal lingers where its points crowd, so the moment at which it crosses a phase there is a matter of noise.
    let origin =
        if sine.hypot(cosine) >= CROWDED { sine.atan2(cosine) / TAU + 0.5 } else { *known().next().unwrap_or(&0.0) };
    for value in values.iter_mut().flatten() {
        let steps = (direction * (*value - origin) * STEPS).round() as i64;
        *value = steps.rem_euclid(STEPS as i64) as f64 / STEPS;
    }
}
