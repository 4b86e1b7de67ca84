//! One column or one row of numbers: a signal, which `--delays` turns into points.

use super::entries::find;
use super::grid::Grid;
use super::outline::Outline;
use crate::builders::{Cloud, Delays};
use crate::error::{Error, Result};
use crate::input::data::Dataset;
use crate::input::format::Format;
use crate::input::reader::Reader;
use crate::words::{counted, name_of};

/// What to do with a table that may be a signal.
pub(super) const AS_SIGNAL: &str = "for a signal use --delays, such as --delays 3";

const FILL_GAP: &str = "a signal has a value for each moment, so fill the gap, or cut the signal there";

impl Reader<'_> {
    /// The points of a signal. A point has the name of its first value.
    pub(super) fn signal(&self, grid: Grid, delays: Delays) -> Result<Dataset> {
        if !matches!(self.options.format, Format::Auto | Format::Npy | Format::PointCloud) {
            self.refuse(Some("--delays"), &format!("--format {}", name_of(&self.options.format)))?;
        }
        self.refuse(self.options.for_matrices(), "a signal")?;
        self.admit_radii("a signal", false, false)?;
        let (values, names) = values_of(&grid)?;
        let (coordinates, settled) = delays.embed(&values)?;
        let count = values.len() - settled.span();
        self.admit_points(count)?;
        let labels = names.filter(|names| names.len() == values.len()).map(|names| names[..count].to_vec());
        let cloud = self.arrange(Cloud::new(coordinates, delays.count(), labels))?;
        let lag = settled.lag().expect("an embedding settles the lag");
        let reason = if delays.lag().is_none() { ", the first with an autocorrelation below 1/e" } else { "" };
        let (length, each) = (counted(values.len(), "value"), counted(delays.count(), "delay"));
        self.announce(format!("a signal of {length}, with {each} at the lag {lag}{reason}"), cloud.points.len());
        Ok(Dataset { delays: Some(settled), ..cloud.read_as(Format::PointCloud) })
    }
}

/// The values of the table's one row or one column, and their names.
fn values_of(grid: &Grid) -> Result<(Vec<f64>, Option<Vec<String>>)> {
    let rows = grid.rows();
    let outline = Outline::rectangle(&rows);
    match outline {
        Outline::Rectangle(width @ 2..) if rows.len() > 1 => return Err(several_columns(grid, rows.len(), width)),
        Outline::Rectangle(1) => {
            if let Some(at) = rows.iter().position(|row| row.is_empty()) {
                return Err(grid.error((at, 0), "the row has no value").remedy(FILL_GAP));
            }
        }
        _ => {}
    }
    outline.require(grid, &rows)?;
    match find(&rows, |_, _, value| !value.is_finite()) {
        Some(at) if rows[at.0][at.1].is_nan() => return Err(grid.missing(at).remedy(FILL_GAP)),
        Some(at) => return Err(grid.error(at, "a value of the signal is infinite").remedy("correct it")),
        None => {}
    }
    // This is how pandas and spreadsheets save a missing value of a single column.
    if let Some(line) = grid.first_empty_line() {
        let remedy = format!("{FILL_GAP}; if no value is missing, remove the line");
        return Err(Error::data("the line is empty, within the signal").at_line(line).remedy(remedy));
    }
    Ok((rows.concat(), if rows.len() == 1 { grid.column_names() } else { grid.row_names() }))
}

fn several_columns(grid: &Grid, count: usize, width: usize) -> Error {
    let cause = format!("--delays takes one column or one row of numbers, and the table has {count} rows of {width}");
    let (offered, last) = (grid.offered_columns(width), grid.column_number(width - 1));
    Error::data(cause).remedy(format!("choose among {offered} with --columns, as in --columns {last}"))
}

/// Whether a vector that is as long as the condensed distances among `side` points runs on as a signal does.
///
/// Two points differ about as much in their distances from the points before them as in those from the points after
/// them. In the vector the former stand near each other, and the latter about a row apart. A signal is far more alike
/// at the near places than at the others, and it does not jump where a row would end.
pub(super) fn runs_on_as_a_signal(vector: &[f64], side: usize) -> bool {
    /// Fewer points fit any pattern by chance.
    const FEWEST_POINTS: usize = 12;
    /// Points up to so far apart are compared, since a fast signal is alike only after a whole period.
    const LONGEST_STEP: usize = 12;
    const PAIRS: usize = 32;

    let start = |row: usize| row * (2 * side - row - 1) / 2;
    let distance = |a: usize, b: usize| vector[start(a.min(b)) + a.abs_diff(b) - 1];
    let shows_at = |step: usize| {
        let (mut pairs, mut lopsided, mut smooth) = (0, 0, 0);
        for point in (side / 4..=3 * side / 4 - step).step_by(side.div_ceil(2 * PAIRS)) {
            let mean_difference = |others: std::ops::Range<usize>| {
                let differences =
                    others.clone().map(|other| (distance(other, point) - distance(other, point + step)).abs());
                differences.sum::<f64>() / others.len() as f64
            };
            let (near, far) = (mean_difference(0..point), mean_difference(point + step + 1..side));
            let across_row_end = (vector[start(point)] - vector[start(point) - step]).abs();
            pairs += 1;
            lopsided += usize::from(far > 1.5 * near);
            smooth += usize::from(across_row_end <= 2.0 * near);
        }
        3 * lopsided >= 2 * pairs + 2 && 3 * smooth >= 2 * pairs
    };
    side >= FEWEST_POINTS && (1..=LONGEST_STEP.min(side / 6)).any(shows_at)
}
