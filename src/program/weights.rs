//! Refuses weights that make no sense, before anything is solved.

use std::ops::ControlFlow;

use super::programs::Programs;
use crate::complex::{Complex, EdgeLengths, Points, Simplex, Weight, Weights, edge_lengths};
use crate::error::{Error, Result};
use crate::persistence::Barcode;

pub(super) fn check(programs: &Programs) -> Result<()> {
    let filtration = &programs.barcode.filtration;
    if programs.formulation.weight == Weight::Uniform || programs.bars.is_empty() {
        return Ok(());
    }
    if filtration.lacks_lengths() {
        return Err(Error::data("the values of this filtration are no lengths, and its table had no coordinates")
            .remedy("give them to rips-build with --points, or use --weight uniform"));
    }
    if programs.formulation.weight == Weight::Area {
        check_range(programs)?;
        check_angles(programs)?;
    }
    if !filtration.is_simplicial() {
        return Ok(());
    }
    if let Some(edge) = filtration.negative_edge() {
        return Err(Error::data(format!("edge {edge} has the value {}, which is no length", filtration.value(edge)))
            .remedy("use --weight uniform, or give rips-build --lengths, or coordinates with --points"));
    }
    let is_euclidean = filtration.lengths.is_none() && filtration.points.as_ref().is_some_and(Points::is_euclidean);
    if programs.formulation.weight == Weight::Area && !is_euclidean {
        check_areas(programs)?;
    }
    Ok(())
}

/// The weights of cubes, and their proofs, are products of the spacing.
fn check_angles(programs: &Programs) -> Result<()> {
    let is_oblique = programs.barcode.filtration.image().is_some_and(|image| image.slants().is_some());
    if is_oblique && programs.bars.iter().any(|&id| programs.has_program(id) && programs.column_range(id).0 > 1) {
        return Err(Error::data("the image's grid is oblique, and --weight area needs right angles")
            .remedy("use --weight uniform, or resample the image"));
    }
    Ok(())
}

/// Fails if a volume is too small or too large for a float, judging by the last cell of each program. Given lengths
/// have nothing to do with the order of the cells, so the greatest of them is judged.
fn check_range(programs: &Programs) -> Result<()> {
    let Barcode { filtration, bars, .. } = &programs.barcode;
    let longest_given = filtration.lengths.iter().flat_map(|lengths| lengths.all().iter().copied()).fold(0.0, f64::max);
    for &id in programs.bars.iter().filter(|&&id| programs.has_program(id)) {
        let (dim, bar) = (programs.column_range(id).0, &bars[id]);
        let cell = bar.death.filter(|death| death.dim() == dim).unwrap_or(bar.birth);
        let length = match filtration.edge_lengths() {
            EdgeLengths::Spacing(image) => Weight::Length.of_cube(image, cell),
            EdgeLengths::Distances(points) => edge_lengths(cell, |a, b| points.distance(a, b)).fold(0.0, f64::max),
            EdgeLengths::Values => filtration.value(cell),
            EdgeLengths::Given(_) => longest_given,
        };
        if length > 0.0 && !(1e-280..1e280).contains(&length.powi(dim as i32)) {
            let cause =
                format!("with lengths near {length:.1e}, volumes of dimension {dim} are out of a float's range");
            return Err(Error::data(cause).remedy("scale the data nearer to 1, or use --weight uniform"));
        }
    }
    Ok(())
}

/// Looks for a simplex of some program whose edge lengths fit no Euclidean simplex.
fn check_areas(programs: &Programs) -> Result<()> {
    let ids = programs.bars.iter().filter(|&&id| programs.has_program(id));
    let ranges: Vec<_> = ids.map(|&id| programs.column_range(id)).collect();
    for ranges in ranges.chunk_by(|a, b| a.0 == b.0).filter(|ranges| ranges[0].0 > 1) {
        let last = ranges.iter().map(|(_, range)| range.end().rank()).max().unwrap_or(0);
        let complex = Complex::up_to(&programs.barcode.filtration, last)?;
        let weights = Weights::new(&complex, Weight::Area);
        let broken = complex.each(ranges[0].0, last, |simplex| {
            let broken = weights.area(simplex).is_none() && ranges.iter().any(|(_, range)| range.contains(&simplex));
            if broken { ControlFlow::Break(simplex) } else { ControlFlow::Continue(()) }
        });
        if let Some(simplex) = broken {
            return Err(no_area(&weights, simplex));
        }
    }
    Ok(())
}

fn no_area(weights: &Weights, simplex: Simplex) -> Error {
    let lengths = weights.lengths(simplex).map(|length| length.to_string()).collect::<Vec<_>>().join(", ");
    let cause = match simplex.dim() {
        2 => format!("triangle {simplex} has no area: its sides {lengths} break the triangle inequality"),
        _ => format!("simplex {simplex} has no volume: no Euclidean simplex has the edges {lengths}"),
    };
    Error::data(cause).remedy("use --weight uniform or --weight length")
}
