//! A filtration as CSV, as `formats/filtration-csv.md` specifies it.

use std::io::{self, Write};

use crate::build::skeleton_dim;
use crate::complex::{Filtration, Shape};
use crate::words::Float;

/// A row for each stored simplex, in filtration order.
pub(crate) fn write_filtration(out: &mut dyn Write, filtration: &Filtration) -> io::Result<()> {
    write_preface(out, filtration)?;
    writeln!(out, "dim,value,simplex")?;
    let mut tables: Vec<_> = filtration.tables.iter().map(|table| table.simplices().peekable()).collect();
    for (rank, &value) in (0..).zip(filtration.values.iter()) {
        let value = Float(value).to_string();
        for table in &mut tables {
            while let Some(simplex) = table.next_if(|simplex| simplex.rank() == rank) {
                writeln!(out, "{},{value},{simplex}", simplex.dim())?;
            }
        }
    }
    Ok(())
}

/// A listed filtration gets a first line only if its rows alone would be read as another.
fn write_preface(out: &mut dyn Write, filtration: &Filtration) -> io::Result<()> {
    let Filtration { shape, dim, vertex_count, threshold, ref tables, .. } = *filtration;
    let top = tables.iter().rposition(|table| table.len() > 0);
    let last = tables[0].rows().map(|row| row[1] as usize + 1).max();
    if shape == Shape::Listed && top.map(skeleton_dim) == Some(dim) && last == Some(vertex_count) && threshold.is_none()
    {
        return Ok(());
    }
    let kind = if shape == Shape::Flag { "flag" } else { "listed" };
    let simplices: usize = tables.iter().map(|table| table.len()).sum();
    write!(out, "# mincycle {kind} filtration dim={dim} points={vertex_count} simplices={simplices}")?;
    threshold.iter().try_for_each(|&threshold| write!(out, " threshold={}", Float(threshold)))?;
    writeln!(out)
}
