//! Boundary matrices: mappable binary, Matrix Market, CSV and PHAT. See `formats/boundary.md`.

use std::io::{self, Write};
use std::ops::{ControlFlow, Range, RangeInclusive};

use bytemuck::cast_slice;

use crate::complex::{Complex, Filtration, Simplex};
use crate::error::{Error, Result};

const MAGIC: [u8; 8] = *b"\x89MCB\r\n\x1a\n";
/// The versions for simplices and for cubes, which have more vertices and entries.
const VERSIONS: [u32; 2] = [1, 2];

/// Simplices are counted only this far, so that too many are refused at once.
const MOST_COUNTED: usize = 100_000_000;

/// Whether these bytes are a matrix that [`Boundary::write_binary`] wrote.
pub(crate) fn is_boundary(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
}

/// The simplices of these dimensions in filtration order, unless they are more than `limit`.
fn list(complex: &Complex, dims: RangeInclusive<usize>, limit: usize) -> Result<Vec<Simplex>> {
    let top = complex.filtration.dim + 1;
    if *dims.end() > top {
        return Err(Error::data(format!("the filtration stops at simplices of dimension {top}"))
            .remedy(format!("build it with --dim {}", dims.end() - 1)));
    }
    // Rows are numbered in 32 signed bits.
    let (limit, mut count) = (limit.min(i32::MAX as usize), 0);
    let most = limit.max(MOST_COUNTED);
    let mut tally = |_| {
        count += 1;
        if count > most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let stopped = dims.clone().any(|dim| complex.each(dim, complex.last, &mut tally).is_some());
    if count > limit {
        let size = if stopped { format!("more than {most}") } else { count.to_string() };
        return Err(Error::data(format!("the matrix lists {size} simplices, past the limit of {limit}"))
            .remedy("raise --max-listed, or build the filtration with a --threshold"));
    }
    let mut simplices: Vec<Simplex> = dims.flat_map(|dim| complex.select(dim, complex.last, |_| true)).collect();
    simplices.sort();
    Ok(simplices)
}

/// A matrix of signs in compressed sparse columns, with the integer types of the binary format.
struct SignMatrix {
    /// Where each column starts in `indices` and `signs`, and where the last ends.
    starts: Vec<i64>,
    /// The row of each entry.
    indices: Vec<i32>,
    signs: Vec<i8>,
}

impl SignMatrix {
    /// The places of a column's entries in `indices` and `signs`.
    fn column(&self, column: usize) -> Range<usize> {
        self.starts[column] as usize..self.starts[column + 1] as usize
    }

    /// The row, column and sign of each entry, column by column.
    fn entries(&self) -> impl Iterator<Item = (usize, usize, i8)> {
        (0..self.starts.len() - 1).flat_map(move |column| {
            self.column(column).map(move |at| (self.indices[at] as usize, column, self.signs[at]))
        })
    }
}

/// ∂ on `columns`, with a row for each of `rows`, which ascend and hold all their facets.
fn matrix(complex: &Complex, rows: &[Simplex], columns: &[Simplex]) -> SignMatrix {
    let (mut starts, mut indices, mut signs, mut entries) = (vec![0], Vec::new(), Vec::new(), Vec::new());
    for &column in columns {
        entries.extend(complex.facets(column));
        entries.sort_unstable();
        for (facet, negative) in entries.drain(..) {
            indices.push(rows.partition_point(|&row| row < facet) as i32);
            signs.push(if negative { -1 } else { 1 });
        }
        starts.push(indices.len() as i64);
    }
    SignMatrix { starts, indices, signs }
}

/// ∂ from dimension `dim` to the one below, with rows and columns in filtration order.
pub(crate) struct Boundary<'a> {
    filtration: &'a Filtration,
    dim: usize,
    rows: Vec<Simplex>,
    columns: Vec<Simplex>,
    matrix: SignMatrix,
}

impl<'a> Boundary<'a> {
    /// `dim` is at least 1.
    pub(crate) fn of(filtration: &'a Filtration, dim: usize, limit: usize) -> Result<Self> {
        let complex = Complex::whole(filtration)?;
        let (columns, rows) = (list(&complex, dim..=dim, limit)?, list(&complex, dim - 1..=dim - 1, limit)?);
        Ok(Self { filtration, dim, matrix: matrix(&complex, &rows, &columns), rows, columns })
    }

    pub(crate) fn write_binary(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut checksum = crc32fast::Hasher::new();
        let mut put = |bytes: &[u8]| {
            checksum.update(bytes);
            out.write_all(bytes)
        };
        let version = VERSIONS[usize::from(!self.filtration.is_simplicial())];
        let sizes = [self.rows.len(), self.columns.len(), self.matrix.signs.len()].map(|size| size as u64);
        put(&[&MAGIC, cast_slice(&[version, self.dim as u32]), cast_slice(&sizes)].concat())?;
        put(&self.filtration.hash.to_le_bytes())?;
        put(cast_slice(&self.matrix.starts))?;
        let mut simplices = self.rows.iter().chain(&self.columns);
        simplices.clone().try_for_each(|&simplex| put(&self.filtration.value(simplex).to_le_bytes()))?;
        simplices.try_for_each(|simplex| put(cast_slice(&simplex.vertices())))?;
        put(cast_slice(&self.matrix.indices))?;
        put(cast_slice(&self.matrix.signs))?;
        out.write_all(&checksum.finalize().to_le_bytes())
    }

    pub(crate) fn write_matrix_market(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "%%MatrixMarket matrix coordinate integer general")?;
        writeln!(out, "% mincycle: the boundary in dimension {}, in filtration order", self.dim)?;
        writeln!(out, "{} {} {}", self.rows.len(), self.columns.len(), self.matrix.signs.len())?;
        self.matrix.entries().try_for_each(|(row, column, sign)| writeln!(out, "{} {} {sign}", row + 1, column + 1))
    }

    pub(crate) fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "row,column,coefficient,facet,simplex")?;
        self.matrix.entries().try_for_each(|(row, column, sign)| {
            writeln!(out, "{row},{column},{sign},{},{}", self.rows[row], self.columns[column])
        })
    }
}

/// PHAT's text: one square matrix of all simplices up to dimension `top`, without signs or values.
pub(crate) fn write_phat(out: &mut dyn Write, filtration: &Filtration, top: usize, limit: usize) -> Result<()> {
    let complex = Complex::whole(filtration)?;
    let simplices = list(&complex, 0..=top, limit)?;
    let matrix = matrix(&complex, &simplices, &simplices);
    for (column, simplex) in simplices.iter().enumerate() {
        write!(out, "{}", simplex.dim())?;
        matrix.indices[matrix.column(column)].iter().try_for_each(|row| write!(out, " {row}"))?;
        writeln!(out)?;
    }
    Ok(())
}
