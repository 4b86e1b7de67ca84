//! Tables that may be points, and may as well be something else. Each is refused, with the option for each reading.
//!
//! A few small whole numbers fit nearly any pattern by chance, so every rule asks more of those than of measurements.

use rustc_hash::{FxHashMap, FxHashSet};

use super::doubts::Table;
use super::entries::{ROUNDING, first_asymmetry, gap};
use super::headings::axes;
use super::signal::AS_SIGNAL;
use crate::builders::{Distances, Matrix, Triangle};
use crate::error::{Error, Result};
use crate::input::format::Format;
use crate::input::text::{key, quote};

const AS_POINTS: &str = "if each row is a point, use --format point-cloud";

/// The share of the greatest distance by which the rows of two points in one place may differ, as rounded ones do.
const AGREEMENT: f64 = 0.1;

const RULES: [fn(&Table) -> Option<Error>; 7] =
    [other_measures, part_of_a_matrix, edge_list, signal, points_in_columns, numbered_header, counter];

/// Fails if the rows are not surely points, with a coordinate in each column.
pub(super) fn require_points(table: &Table) -> Result<()> {
    RULES.iter().find_map(|rule| rule(table)).map_or(Ok(()), Err)
}

fn are_whole<'a>(values: impl IntoIterator<Item = &'a f64>) -> bool {
    values.into_iter().all(|value| value.fract() == 0.0)
}

/// An intensity or a time beside x and y is seldom meant as a coordinate.
fn other_measures(table: &Table) -> Option<Error> {
    let names = table.grid.column_names()?;
    let names = &names[..names.len().min(table.shape().1)];
    let axes = axes(names)?;
    let other = table.coordinates().find(|index| *index < names.len() && !axes.contains(index))?;
    if !table.options.columns.is_empty() {
        return None;
    }
    let list = |indexes: Vec<usize>| {
        let spell = |&index: &usize| match &names[index] {
            name if name.contains([',', '\'', '"']) => table.grid.column_number(index).to_string(),
            name => name.clone(),
        };
        let list = indexes.iter().map(spell).collect::<Vec<_>>().join(",");
        if list.chars().all(|c| c.is_alphanumeric() || ",._".contains(c)) { list } else { format!("'{list}'") }
    };
    let mut remedy = format!("choose the coordinates with --columns {}, or name more if they are", list(axes));
    if table.balls.is_some() && table.radius.is_none() && ["r", "radius", "radii"].contains(&&*key(&names[other])) {
        remedy += &format!("; for balls use --radius-column {}", list(vec![other]));
    }
    let cause = format!("beside x and y there are other numbers, such as {}", quote(&names[other]));
    Some(Error::data(format!("{cause}, which may or may not be coordinates")).remedy(remedy))
}

/// A matrix that has lost rows or columns is no longer square.
fn part_of_a_matrix(table: &Table) -> Option<Error> {
    let (count, width) = table.shape();
    let side = count.min(width);
    if !table.is_guess() || side < 3 || count == width {
        return None;
    }
    let corner: Vec<&[f64]> = table.rows[..side].iter().map(|row| &row[..side]).collect();
    let below = || (1..side).flat_map(|i| &corner[i][..i]);
    let is_mirrored =
        (0..side).all(|i| gap(corner[i][i], corner[0][0]) <= ROUNDING) && first_asymmetry(&corner, ROUNDING).is_none();
    let are_distances = corner[0][0] == 0.0 && below().all(|&entry| entry > 0.0);
    let may_be_chance = side < 5 && are_whole(below()) && !are_distances;
    // The corners of a simplex, as in (0, 1, 1), (1, 0, 1), (1, 1, 0), are mirrored too.
    if !is_mirrored || below().all(|&entry| entry == corner[1][0]) || may_be_chance {
        return None;
    }
    let cause = format!("the table begins like a symmetric matrix, but has {count} rows of {width} values");
    Some(Error::data(cause).remedy(format!("if it is a distance matrix, get the whole of it; {AS_POINTS}")))
}

/// There are usually more points than coordinates.
fn points_in_columns(table: &Table) -> Option<Error> {
    let (count, width) = table.shape();
    if !table.is_guess() || !table.options.columns.is_empty() || width <= count {
        return None;
    }
    let is_doubtful = match table.grid.row_names() {
        Some(names) => count <= 3 && axes(&names).is_some_and(|axes| axes.len() == count),
        None => {
            let least = if are_whole(table.rows.iter().copied().flatten()) { (2 * count).max(8) } else { 4 };
            !table.grid.has_header() && width >= least && 2 * width >= 3 * count
        }
    };
    if !is_doubtful {
        return None;
    }
    let cause = format!("the table is {count} by {width}, so its points may be its rows or its columns");
    Some(Error::data(cause).remedy(format!("if each column is a point, use --transpose; {AS_POINTS}")))
}

/// One column or one row is a signal far more often than points on a line, which have no loop unless the line wraps.
/// NumPy also saves what SciPy's `pdist` returns as one column.
fn signal(table: &Table) -> Option<Error> {
    let (line, count, as_points) = match table.shape() {
        (count @ 3.., 1) => ("column", count, "for points on a line use --format point-cloud"),
        (1, count @ 4..) => {
            ("row", count, "for one point use --format point-cloud, and for points on a line add --transpose")
        }
        _ => return None,
    };
    let is_said = table.options.format == Format::PointCloud || table.options.wrapping().is_some();
    let values = table.grid.values();
    if is_said || table.is_for_vertices || table.radius.is_some() {
        return None;
    }
    // Three values are too few for a signal, but may be the sides of a triangle.
    if let [a, b, c] = *values
        && (are_whole(&*values) || 2.0 * a.max(b).max(c) > a + b + c)
    {
        return None;
    }
    let (mut cause, mut remedy) =
        (format!("the one {line} of {count} numbers may be a signal or points"), AS_SIGNAL.to_owned());
    if let Ok(side) = Triangle::side(count)
        && table.is_guess()
        && values.iter().all(|&value| value >= 0.0)
    {
        cause += &format!(", or the distances among {side} points");
        remedy +=
            "; for what pdist returns use --format upper-distance, and for Ripser's order --format lower-distance";
    }
    Some(Error::data(cause).remedy(format!("{remedy}; {as_points}")))
}

/// An edge list has two names, or two numbers of nodes, and then a distance.
fn edge_list(table: &Table) -> Option<Error> {
    let (count, width) = table.shape();
    if !table.is_bare_guess() || count < 3 || table.is_headed_as_axis(0) {
        return None;
    }
    let is_named = width == 1 && table.grid.leading_columns() == 2;
    if !(is_named || width == 3 && are_numbered_edges(table.rows)) {
        return None;
    }
    let remedy = format!("for edges use --format sparse, with --similarity if they have strengths; {AS_POINTS}");
    Some(Error::data("the rows may be points, or edges with a distance each").remedy(remedy))
}

/// Whether no pair comes twice, nodes are numbered with few gaps, and that is unlikely to be chance.
fn are_numbered_edges(rows: &[&[f64]]) -> bool {
    let (count, mut pairs, mut nodes) = (rows.len(), FxHashMap::default(), FxHashSet::default());
    for row in rows {
        let (from, to) = (row[0] as u32, row[1] as u32);
        let are_nodes = [from, to].map(f64::from) == row[..2] && (from != to || row[2] == 0.0);
        if !are_nodes || pairs.insert((from, to), row[2]).is_some() {
            return false;
        }
        nodes.extend([from, to]);
    }
    let span = nodes.iter().max().map_or(0, |&last| last as usize);
    if rows.iter().all(|row| row[2] == 0.0) || span > 2 * nodes.len() || nodes.len() > count + 1 {
        return false;
    }
    let ascending = pairs.keys().filter(|(from, to)| from <= to).count();
    let is_ordered = ascending.min(count - ascending) <= count / 10;
    let is_mirrored = pairs.iter().all(|(&(from, to), value)| pairs.get(&(to, from)) == Some(value));
    // Among so many pixels, some would lie on the diagonal.
    let is_dense = count >= 8 * nodes.len() && pairs.keys().all(|(from, to)| from != to);
    let has_no_gaps = span <= nodes.len();
    if are_whole(rows.iter().map(|row| &row[2])) {
        count >= 6 && has_no_gaps && (is_ordered || is_mirrored || is_dense)
    } else {
        has_no_gaps || is_ordered || is_mirrored || is_dense
    }
}

/// pandas numbers unnamed columns from 0. Over whole numbers that row may also be a point, unless it is far from all.
fn numbered_header(table: &Table) -> Option<Error> {
    let (count, width) = table.shape();
    if !table.may_open_with_header() || table.rows[1][0] == width as f64 {
        return None;
    }
    let is_apart = |column: usize| table.rows[1..].iter().all(|row| (row[column] - column as f64).abs() > 2.0);
    if width < 5 && (count < 8 || !(0..width).all(is_apart)) {
        return None;
    }
    let error = table.grid.error((0, 0), "the first row counts the columns, and may be a header or a point");
    Some(error.remedy("say which with --header yes or --header no"))
}

/// A column that rises by 1 in each row is seldom a measurement.
fn counter(table: &Table) -> Option<Error> {
    let (rows, (count, width)) = (table.rows, table.shape());
    if width < 2 || count < 5 || !table.options.columns.is_empty() || table.options.format == Format::PointCloud {
        return None;
    }
    let steps = |column: usize| rows.windows(2).map(move |pair| pair[1][column] - pair[0][column]);
    let counts = |&column: &usize| rows[0][column].fract() == 0.0 && steps(column).all(|step| step == 1.0);
    let column = table.coordinates().filter(counts).find(|&column| !table.is_headed_as_axis(column))?;
    let others: Vec<usize> = table.coordinates().filter(|&other| other != column).collect();
    // Whole points along a line or a curve, as (i, i²), have such a column by right.
    let turns = |&other: &usize| steps(other).any(|step| step < 0.0) && steps(other).any(|step| step > 0.0);
    let is_doubtful = if are_whole(rows.iter().copied().flatten()) {
        count >= 10 && others.len() > 1 && others.iter().all(turns)
    } else {
        others.len() > 1 || count >= 10 && others.iter().any(turns)
    };
    if !is_doubtful {
        return None;
    }
    let numbers: Vec<usize> = others.iter().map(|&other| table.grid.column_number(other)).collect();
    let spell = |run: &[usize]| match run {
        [first, .., last] => format!("{first}-{last}"),
        _ => run[0].to_string(),
    };
    let list = numbers.chunk_by(|a, b| a + 1 == *b).map(spell).collect::<Vec<_>>().join(",");
    let cause = format!("{} counts the rows, and may be an index or a coordinate", table.grid.column_title(column));
    Some(Error::data(cause).remedy(format!("leave it out with --columns {list}, or keep it with --format point-cloud")))
}

/// Fails if zeros stand for missing edges, as in an adjacency matrix. Two points at the distance 0 are in one place,
/// and so equally far from any third.
pub(super) fn require_zeros_are_distances(matrix: &Matrix) -> Result<()> {
    let triangle = matrix.triangle();
    let (mut first, mut second) = (Vec::new(), Vec::new());
    for (a, (block, part)) in matrix.rows.iter().enumerate() {
        if !matrix.blocks[*block][part.clone()].contains(&0.0) {
            continue;
        }
        let row = triangle.row(a, 0, &mut first);
        let Some(b) = row.iter().position(|&distance| distance == 0.0) else { continue };
        let other = triangle.row(b, 0, &mut second);
        let reach = row.iter().chain(other).copied().filter(|distance| distance.is_finite()).fold(0.0, f64::max);
        let differs = |&c: &usize| {
            let difference = (row[c] - other[c]).abs();
            c != a && c != b && difference.is_finite() && difference > AGREEMENT * reach
        };
        if let Some(c) = (0..row.len()).find(differs) {
            let cause = format!(
                "the entry for points {a} and {b} is 0, but they differ in those for point {c}, as in an adjacency matrix"
            );
            let remedy = "if 0 means no edge, use --similarity reciprocal; if it is a distance, use --format distance";
            return Err(Error::data(cause).remedy(remedy));
        }
    }
    Ok(())
}
