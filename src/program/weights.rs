//! Refuses weights that make no sense, before anything is solved.

use std::ops::ControlFlow;

use super::programs::Programs;
use crate::complex::{Complex, Simplex, Weight, Weights};
use crate::error::{Error, Result};

pub(super) fn check(programs: &Programs) -> Result<()> {
    let filtration = &programs.barcode.filtration;
    if programs.formulation.weight == Weight::Uniform || programs.bars.is_empty() || !filtration.is_simplicial() {
        return Ok(());
    }
    let measured = filtration.points.as_ref().filter(|points| points.measured);
    if let Some(edge) = filtration.negative_edge() {
        return Err(Error::data(format!("edge {edge} has the value {}, which is no length", filtration.value(edge)))
            .remedy("use --weight uniform, or give rips-build coordinates with --points"));
    }
    if programs.formulation.weight == Weight::Area && !measured.is_some_and(|points| points.is_euclidean()) {
        check_areas(programs)?;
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
