//! A filtration as CSV, as `formats/filtration-csv.md` specifies it.

use std::io::{self, Write};

use crate::builders::skeleton_dim;
use crate::complex::{Axis, EdgeLengths, Filtration, Image};
use crate::words::{Float, name_of};

/// A row for each stored simplex, or for each cube, in filtration order.
pub(crate) fn write_filtration(out: &mut dyn Write, filtration: &Filtration) -> io::Result<()> {
    match filtration.image() {
        Some(image) => write_grid(out, filtration, image),
        None => write_preface(out, filtration),
    }?;
    writeln!(out, "dim,value,simplex{}", if filtration.lengths.is_some() { ",length" } else { "" })?;
    let mut tables: Vec<_> = filtration.cells().map(Iterator::peekable).collect();
    for (rank, &value) in (0..).zip(filtration.values.iter()) {
        let value = Float(value).to_string();
        for table in &mut tables {
            while let Some(simplex) = table.next_if(|simplex| simplex.rank() == rank) {
                write!(out, "{},{value},{simplex}", simplex.dim())?;
                match &filtration.lengths {
                    Some(lengths) if simplex.dim() == 1 => writeln!(out, ",{}", Float(lengths.of(simplex)))?,
                    Some(_) => writeln!(out, ",")?,
                    None => writeln!(out)?,
                }
            }
        }
    }
    Ok(())
}

fn write_grid(out: &mut dyn Write, filtration: &Filtration, image: &Image) -> io::Result<()> {
    let list = |item: fn(&Axis) -> String| image.axes.iter().map(item).collect::<Vec<_>>().join("x");
    let (shape, spacing) = (list(|axis| axis.pixels.to_string()), list(|axis| Float(axis.spacing).to_string()));
    let (periodic, pixels) = (list(|axis| u8::from(axis.is_periodic).to_string()), name_of(&image.pixels));
    write!(out, "# mincycle cubical filtration dim={} shape={shape} spacing={spacing}", filtration.dim)?;
    write!(out, " periodic={periodic} pixels={pixels} superlevel={}", u8::from(image.superlevel))?;
    write!(out, " simplices={}", filtration.cell_counts().iter().sum::<usize>())?;
    end_preface(out, filtration.threshold)
}

fn end_preface(out: &mut dyn Write, threshold: Option<f64>) -> io::Result<()> {
    if let Some(threshold) = threshold {
        write!(out, " threshold={}", Float(threshold))?;
    }
    writeln!(out)
}

/// A listed filtration gets a first line only if its rows alone would be read as another.
fn write_preface(out: &mut dyn Write, filtration: &Filtration) -> io::Result<()> {
    let Filtration { dim, vertex_count, threshold, .. } = *filtration;
    let tables = filtration.tables();
    let top = tables.iter().rposition(|table| table.len() > 0);
    let last = tables[0].rows().map(|row| row[1] as usize + 1).max();
    let rows_tell_all = top.map(skeleton_dim) == Some(dim) && last == Some(vertex_count) && threshold.is_none();
    let needs_points = matches!(filtration.edge_lengths(), EdgeLengths::Distances(_)) || filtration.lacks_lengths();
    if rows_tell_all && !needs_points && filtration.lengths.is_none() && !filtration.is_clique_complex() {
        return Ok(());
    }
    let kind = filtration.kind_name();
    let simplices: usize = tables.iter().map(|table| table.len()).sum();
    write!(out, "# mincycle {kind} filtration dim={dim} points={vertex_count} simplices={simplices}")?;
    if needs_points {
        write!(out, " lengths=points")?;
    } else if filtration.lengths.is_some() {
        write!(out, " lengths=column")?;
    }
    end_preface(out, threshold)
}
