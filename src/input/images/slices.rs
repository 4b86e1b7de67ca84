//! Volumes as text: the tables of their slices, one after another.

use crate::error::{Error, Result};
use crate::input::binary::items;
use crate::input::text::{Line, Sheet};
use crate::words::sides;

/// The numbers in a line of whole numbers, brackets and separators.
fn whole_numbers(text: &str) -> Option<Vec<usize>> {
    let words = text.split(|c: char| c.is_whitespace() || "()[],:=x×".contains(c)).filter(|word| !word.is_empty());
    words.take(4).map(|word| word.parse().ok()).collect()
}

/// Takes HomCloud's first line off a sheet, and gives the shape that it states. That line has the two or three sides,
/// the fastest first, and stands apart from the rows that fill them.
pub(super) fn take_header(sheet: &mut Sheet) -> Option<Vec<usize>> {
    let [header, rows @ ..] = &sheet.lines[..] else { return None };
    let mut shape = whole_numbers(header.text)?;
    let (&columns, others) = shape.split_first()?;
    let is_apart = rows.first()?.number > header.number + 1 || columns != shape.len();
    let fits = items(others) == rows.len() as u128 && rows.iter().all(|row| row.words().count() == columns);
    if !(matches!(shape.len(), 2 | 3) && is_apart && fits) {
        return None;
    }
    sheet.lines.remove(0);
    shape.reverse();
    Some(shape)
}

/// The shape of a volume that a comment states, as in `# Array shape: (3, 5, 5)`.
pub(super) fn shape_in_comment(sheet: &Sheet) -> Option<Vec<usize>> {
    let stated = |comment: &Line| whole_numbers(comment.text.to_ascii_lowercase().split_once("shape")?.1);
    sheet.comments.iter().filter_map(stated).find(|shape| shape.len() == 3)
}

/// The shape of a volume, if blank lines or comments part the `rows` into several blocks of one height.
pub(super) fn shape_of_blocks(rows: &[Line], columns: usize) -> Option<Vec<usize>> {
    let heights: Vec<usize> =
        rows.chunk_by(|above, below| below.number == above.number + 1).map(<[Line]>::len).collect();
    match heights[..] {
        [height, _, ..] if heights.iter().all(|&other| other == height) => Some(vec![heights.len(), height, columns]),
        _ => None,
    }
}

/// Fails on a table that may as well be the slices of a volume.
pub(super) fn refuse_blocks(rows: &[Line], columns: usize) -> Result<()> {
    match shape_of_blocks(rows, columns) {
        Some(shape) if shape[1] > 1 => Err(Error::data(format!(
            "the table has {} blocks of {}, which may be slices",
            shape[0],
            sides(&shape[1..])
        ))
        .remedy("give --format slices for a volume, or --format table for one picture")),
        _ => Ok(()),
    }
}
