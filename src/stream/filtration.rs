//! The sections of a filtration.

use std::io;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::container::{Sections, StreamError, Writer, ensure};
use super::{header, image};
use crate::complex::{
    Balls, ComplexKind, Filtration, GivenLengths, Lattice, Metric, NearestVertices, Offsets, Points, Rank, Simplex,
    Slab, Stage, Table, UnitCell,
};
use crate::words::name_of;

#[derive(Serialize, Deserialize)]
struct Head {
    hash: u64,
    vertex_count: u32,
    dim: u32,
    listed: bool,
    threshold: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct Geometry<'a> {
    columns: u32,
    measured: bool,
    metric: &'a str,
    period: Vec<f64>,
}

#[derive(Serialize, Deserialize)]
struct StoredBalls {
    roots: bool,
    radii: Vec<f64>,
}

pub(super) fn write(writer: &mut Writer, filtration: &Filtration) -> io::Result<()> {
    let Filtration { hash, vertex_count, dim, threshold, .. } = *filtration;
    let head = Head {
        hash,
        vertex_count: vertex_count as u32,
        dim: dim as u32,
        listed: !filtration.is_clique_complex(),
        threshold,
    };
    header::write(writer, "FILT", &head)?;
    header::write(writer, "HIST", &filtration.history)?;
    writer.section("VALS", 0, &filtration.values)?;
    if let Some(image) = filtration.image() {
        image::write(writer, image)?;
    }
    for table in filtration.tables() {
        writer.section("SIMP", table.dim, &table.words)?;
    }
    if let Some(lengths) = &filtration.lengths {
        writer.section("ELEN", 0, lengths.all())?;
    }
    if let Some(Points { columns, coordinates, metric, period, lattice, cell, measured, offsets, elements, types }) =
        &filtration.points
    {
        let metric = &name_of(metric);
        let geometry = Geometry { columns: *columns as u32, measured: *measured, metric, period: period.clone() };
        header::write(writer, "GEOM", &geometry)?;
        writer.section("CORD", 0, coordinates)?;
        if let Some(lattice) = lattice {
            writer.section("CELL", 0, lattice.basis().as_flattened())?;
        }
        if let Some(offsets) = offsets {
            writer.section("OFFS", 0, offsets.rows().as_flattened())?;
        }
        if let Some(UnitCell { sides: [a, b, c], wraps, origin }) = *cell {
            writer.section("unit", 0, [a, b, c, wraps.map(f64::from), origin].as_flattened())?;
        }
        if !elements.is_empty() {
            writer.section("atom", 0, elements)?;
        }
        if !types.is_empty() {
            writer.section("type", 0, types)?;
        }
    }
    if let Some(balls) = &filtration.balls {
        header::write(writer, "ball", &StoredBalls { roots: balls.values_are_roots, radii: balls.radii().to_vec() })?;
    }
    if let Some(kept) = &filtration.kept {
        writer.section("kept", 0, kept)?;
    }
    if let Some(nearest) = &filtration.nearest {
        writer.section("near", 0, &nearest.entries)?;
    }
    if filtration.defers_chains() {
        writer.section::<u8>("LAZY", 0, &[])?;
    }
    if let Some(labels) = &filtration.labels {
        header::write(writer, "LABL", labels)?;
    }
    Ok(())
}

pub(super) fn read(sections: &Sections) -> Result<Filtration, StreamError> {
    let Head { hash, vertex_count, dim, listed, threshold } = header::read(sections, "FILT")?;
    let (vertex_count, dim) = (vertex_count as usize, dim as usize);
    let is_image = sections.has("GRID");
    let in_range = dim < Simplex::MAX_DIM && vertex_count <= Simplex::vertex_limit(dim + 1);
    ensure(in_range || is_image, "FILT", "is out of range")?;
    ensure(!threshold.is_some_and(f64::is_nan), "FILT", "has a threshold that is not a number")?;
    let values: Slab<f64> = sections.array("VALS", 0)?;
    let finite = values.first().into_iter().chain(values.last()).all(|value| value.is_finite());
    let ascending = all_neighbours(&values, |a, b| a < b);
    ensure(finite && ascending && values.len() < Rank::MAX as usize, "VALS", "is not finite and ascending")?;
    let read_table = |dim| {
        let table = Table { dim, words: sections.array("SIMP", dim)? };
        ensure(is_sound(&table, values.len(), vertex_count), "SIMP", "is out of order or out of range").map(|()| table)
    };
    // Later stages size their arrays by the vertex count, so it must not be a bare claim.
    let ensure_backed = |is_backed| ensure(is_backed, "FILT", "counts vertices that are not there");
    let is_lazy = sections.has("LAZY");
    let kind = if is_image {
        let image = image::read(sections, values.len())?;
        ensure_backed(vertex_count == image.vertex_count() && dim <= image.axes.len() && is_lazy)?;
        ComplexKind::cubical(image)
    } else {
        let (vertices, edges) = (read_table(0)?, read_table(1)?);
        ensure_backed(vertex_count <= Filtration::VERTEX_SLACK + vertices.len())?;
        if listed {
            let tables = [Ok(vertices), Ok(edges)].into_iter().chain((2..dim + 2).map(read_table));
            ComplexKind::listed(tables.collect::<Result<_, _>>()?, is_lazy)
        } else {
            ComplexKind::flag(vertices, edges)
        }
    };
    let has = |tag| sections.has(tag) && !is_image;
    let points = if has("GEOM") { Some(read_points(sections, vertex_count)?) } else { None };
    let balls = if has("ball") { Some(read_balls(sections, points.as_ref(), listed)?) } else { None };
    let nearest = if has("near") { Some(read_nearest(sections, vertex_count)?) } else { None };
    let kept = if has("kept") { Some(read_kept(sections, vertex_count)?) } else { None };
    let labels: Option<Vec<&str>> = if has("LABL") { Some(header::read(sections, "LABL")?) } else { None };
    ensure(labels.as_ref().is_none_or(|labels| labels.len() == vertex_count), "LABL", "has the wrong length")?;
    let labels = labels.map(|labels| labels.into_iter().map(str::to_owned).collect());
    let history: Vec<(&str, Vec<(&str, &str)>)> = header::read(sections, "HIST")?;
    let stage = |(command, options): &(&str, Vec<(&str, &str)>)| {
        options.iter().fold(Stage::new(command), |stage, (option, value)| stage.with(option, value))
    };
    let history = history.iter().map(stage).collect();
    ensure(!is_lazy || listed && sections.payload("LAZY", 0)?.is_empty(), "LAZY", "is malformed")?;
    ensure(listed || !sections.has("OFFS"), "OFFS", "does not belong in such a stream")?;
    let mut filtration = Filtration {
        kind,
        vertex_count,
        dim,
        values,
        hash,
        threshold,
        points,
        lengths: None,
        balls,
        kept,
        nearest,
        labels,
        history,
    };
    if let Some(kept) = &filtration.kept {
        let are_kept = filtration.tables()[0].rows().all(|row| kept.binary_search(&row[1]).is_ok());
        ensure(are_kept, "kept", "lacks a vertex")?;
    }
    if has("ELEN") {
        filtration.lengths = Some(read_lengths(sections, &filtration.tables()[1])?);
    }
    Ok(filtration)
}

fn read_lengths(sections: &Sections, edges: &Table) -> Result<GivenLengths, StreamError> {
    let lengths: Slab<f64> = sections.array("ELEN", 0)?;
    ensure(lengths.len() == edges.len(), "ELEN", "has the wrong length")?;
    let are_lengths = lengths.iter().fold(true, |all, &length| all & GivenLengths::admits(length));
    ensure(are_lengths, "ELEN", "is out of range")?;
    Ok(GivenLengths::new(edges, lengths))
}

/// The cell that `rank, v0, v1, …` names, if such a filtration could have it.
#[inline]
pub(super) fn cell_of(row: &[u32], filtration: &Filtration, value_count: usize) -> Option<Simplex> {
    if !is_simplex(row, value_count, filtration.vertex_count) {
        return None;
    }
    match (filtration.image(), row) {
        (Some(image), _) => image.cube(row[0], &row[1..]),
        (None, &[rank, a, b]) => Some(Simplex::new(rank, &[a, b])),
        _ => Some(Simplex::new(row[0], &row[1..])),
    }
}

#[inline]
fn is_simplex(row: &[u32], value_count: usize, vertex_count: usize) -> bool {
    (row[0] as usize) < value_count
        && row[1..].is_sorted_by(|a, b| a < b)
        && (row[row.len() - 1] as usize) < vertex_count
}

/// Whether `holds` for each item and the next. It uses all threads, and no branch for each item.
fn all_neighbours<T: Sync>(items: &[T], holds: impl Fn(&T, &T) -> bool + Sync) -> bool {
    const PIECE: usize = 1 << 16;
    let pieces = items.par_chunks(PIECE).zip(items.get(1..).unwrap_or_default().par_chunks(PIECE));
    pieces.all(|(these, next)| these.iter().zip(next).fold(true, |all, (a, b)| all & holds(a, b)))
}

fn is_sound(table: &Table, value_count: usize, vertex_count: usize) -> bool {
    if !table.words.len().is_multiple_of(table.dim + 2) {
        return false;
    }
    if table.dim == 1 {
        // The same test at a fixed width, for the one table that can be large.
        let edges: &[[u32; 3]] = table.words.as_chunks().0;
        let in_range =
            |&[rank, a, b]: &[u32; 3]| ((rank as usize) < value_count) & (a < b) & ((b as usize) < vertex_count);
        let before = |&[r, a, b]: &[u32; 3], &[s, c, d]: &[u32; 3]| (r < s) | (r == s) & ((a < c) | (a == c) & (b < d));
        return edges.first().is_none_or(in_range) && all_neighbours(edges, |a, b| before(a, b) & in_range(b));
    }
    table.rows().all(|row| is_simplex(row, value_count, vertex_count)) && table.rows().is_sorted_by(|a, b| a < b)
}

fn read_points(sections: &Sections, vertex_count: usize) -> Result<Points, StreamError> {
    let Geometry { columns, measured, metric, period } = header::read(sections, "GEOM")?;
    let (columns, coordinates): (usize, Slab<f64>) = (columns as usize, sections.array("CORD", 0)?);
    let periodic = period.len() == columns && period.iter().all(|&period| period > 0.0);
    ensure(columns > 0 && (period.is_empty() || periodic), "GEOM", "is out of range")?;
    ensure(coordinates.len() == columns * vertex_count, "CORD", "has the wrong length")?;
    ensure(coordinates.iter().all(|x| x.is_finite()), "CORD", "is not finite")?;
    let elements = if sections.has("atom") { sections.payload("atom", 0)?.to_vec() } else { Vec::new() };
    ensure(!sections.has("atom") || elements.len() == vertex_count, "atom", "has the wrong length")?;
    let types = if sections.has("type") { sections.array("type", 0)?.to_vec() } else { Vec::new() };
    ensure(!sections.has("type") || types.len() == vertex_count, "type", "has the wrong length")?;
    let metric = header::choice(metric)?;
    let mut points = Points {
        columns,
        coordinates,
        metric,
        period,
        lattice: None,
        cell: None,
        measured,
        offsets: None,
        elements,
        types,
    };
    if sections.has("CELL") {
        points.lattice = Some(read_lattice(sections, &points)?);
        if sections.has("OFFS") {
            points.offsets = Offsets::new(sections.array("OFFS", 0)?, vertex_count);
            ensure(points.offsets.is_some(), "OFFS", "is out of order or out of range")?;
        }
    }
    if sections.has("unit") {
        points.cell = Some(read_unit_cell(sections, columns)?);
    }
    Ok(points)
}

fn read_balls(sections: &Sections, points: Option<&Points>, is_listed: bool) -> Result<Balls, StreamError> {
    let Some(points) = points.filter(|points| is_listed && points.columns <= 3 && points.is_euclidean()) else {
        return Err(StreamError::Invalid("ball", "does not belong in such a stream"));
    };
    let StoredBalls { roots, radii } = header::read(sections, "ball")?;
    ensure(radii.is_empty() || radii.len() == points.len(), "ball", "has the wrong length")?;
    ensure(radii.iter().all(|radius| (0.0..f64::INFINITY).contains(radius)), "ball", "is out of range")?;
    Ok(Balls::new(radii, roots))
}

fn read_nearest(sections: &Sections, vertex_count: usize) -> Result<NearestVertices, StreamError> {
    let entries: Slab<u32> = sections.array("near", 0)?;
    ensure(entries.len() == vertex_count * NearestVertices::COUNT, "near", "has the wrong length")?;
    let is_in_range = |&entry: &u32| (entry as usize) < vertex_count || entry == NearestVertices::VACANT;
    ensure(entries.iter().all(is_in_range), "near", "is out of range")?;
    Ok(NearestVertices { entries })
}

fn read_kept(sections: &Sections, vertex_count: usize) -> Result<Slab<u32>, StreamError> {
    let kept: Slab<u32> = sections.array("kept", 0)?;
    let is_in_range = kept.last().is_some_and(|&last| (last as usize) < vertex_count);
    ensure(is_in_range && kept.is_sorted_by(|a, b| a < b), "kept", "is out of order or out of range")?;
    Ok(kept)
}

fn read_unit_cell(sections: &Sections, columns: usize) -> Result<UnitCell, StreamError> {
    let numbers: Slab<f64> = sections.array("unit", 0)?;
    let (&[a, b, c, wraps, origin], []) = numbers.as_chunks::<3>() else {
        return Err(StreamError::Invalid("unit", "has the wrong length"));
    };
    let are_flags = wraps.iter().all(|flag| [0.0, 1.0].contains(flag));
    ensure(columns <= 3 && are_flags && numbers.iter().all(|x| x.is_finite()), "unit", "is out of range")?;
    Ok(UnitCell { sides: [a, b, c], wraps: wraps.map(|flag| flag == 1.0), origin })
}

fn read_lattice(sections: &Sections, points: &Points) -> Result<Lattice, StreamError> {
    let numbers: Slab<f64> = sections.array("CELL", 0)?;
    let (basis, rest) = numbers.as_chunks::<3>();
    let fits = points.columns <= 3 && basis.iter().all(|vector| vector[points.columns..].iter().all(|&x| x == 0.0));
    let is_alone = points.metric == Metric::Euclidean && points.period.is_empty();
    let lattice = Lattice::new(basis).filter(|lattice| lattice.basis() == basis && rest.is_empty() && fits && is_alone);
    lattice.ok_or(StreamError::Invalid("CELL", "is no reduced basis for these points"))
}
