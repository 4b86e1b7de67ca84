//! Matrix Market files: the banner, the line of sizes, and dense arrays.

use crate::error::Result;
use crate::input::table::Grid;
use crate::input::text::{Dialect, Sheet, quote, whole_number};

/// What `%%MatrixMarket matrix FORMAT FIELD SYMMETRY` says.
#[derive(Clone, Copy)]
pub(in crate::input) struct Banner {
    /// Whether all entries are there, column by column, and not as coordinates.
    pub is_array: bool,
    /// Whether the coordinates have no values.
    pub is_pattern: bool,
    is_symmetric: bool,
}

impl Banner {
    /// Fails for matrices that cannot be distances.
    pub(in crate::input) fn of(sheet: &Sheet) -> Result<Option<Self>> {
        let Some(line) = sheet.comments.first() else { return Ok(None) };
        let lower = line.text.to_ascii_lowercase();
        let words: Vec<&str> = lower.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let has = |word: &str| words.contains(&word);
        match words[..] {
            ["matrixmarket", "matrix", ..] if has("skew") || has("complex") || has("hermitian") => {
                let kind = if has("skew") { "skew-symmetric" } else { "complex" };
                Err(line.error(format!("a {kind} matrix holds no distances")).remedy("save its absolute values"))
            }
            ["matrixmarket", "matrix", format @ ("array" | "coordinate"), ..] => Ok(Some(Self {
                is_array: format == "array",
                is_pattern: has("pattern"),
                is_symmetric: has("symmetric"),
            })),
            _ => Ok(None),
        }
    }

    /// A symmetric array has only the entries on and below its diagonal.
    pub(in crate::input) fn array(self, sheet: &Sheet) -> Result<Grid<'static>> {
        let (line, body) = (sheet.lines[0], &sheet.lines[1..]);
        let mut values = Vec::new();
        for (line, word) in body.iter().flat_map(|line| line.words().map(move |word| (line, word))) {
            let value = Dialect::WORDS.parse(word).or_else(|| word.parse().ok().filter(|value: &f64| value.is_nan()));
            values.push(
                value.ok_or_else(|| line.error(format!("{} is not a number", quote(word))).remedy("correct it"))?,
            );
        }
        let entries = |rows: usize, columns: usize| {
            if !self.is_symmetric {
                rows.checked_mul(columns)
            } else if rows == columns {
                Some(rows.checked_mul(rows.checked_add(1)?)? / 2)
            } else {
                None
            }
        };
        let (rows, columns) = match line.words().map(whole_number).collect::<Vec<_>>()[..] {
            [Some(rows), Some(columns)] if !values.is_empty() && entries(rows, columns) == Some(values.len()) => {
                (rows, columns)
            }
            _ => {
                let cause =
                    format!("this line should give the rows and columns of the {} entries that follow", values.len());
                return Err(line.error(cause).remedy("copy or make the file again"));
            }
        };
        let place = |row: usize, column: usize| match (self.is_symmetric, row.max(column), row.min(column)) {
            (true, row, column) => column * rows + row - column * (column + 1) / 2,
            (false, ..) => column * rows + row,
        };
        Ok(Grid::of_array((0..rows * columns).map(|at| values[place(at / columns, at % columns)]).collect(), columns))
    }
}

/// Takes off the line `rows columns entries` above coordinates, and gives the number of points.
pub(super) fn take_size(sheet: &mut Sheet) -> Result<usize> {
    let line = sheet.lines.remove(0);
    match line.words().map(whole_number).collect::<Vec<_>>()[..] {
        [Some(rows), Some(columns), Some(entries)] if rows == columns && entries == sheet.lines.len() => Ok(rows),
        _ => Err(line
            .error(format!("this line should give a square size, and the {} entries that follow", sheet.lines.len()))),
    }
}
