//! Which cell the points wrap in, by the options and by their file, and how often it is tiled.

use super::options::DataOptions;
use super::reader::{Purpose, Reader};
use crate::builders::{Cloud, copies_for_rips, cutoff, describe_copies, tile, wrap};
use crate::complex::{Metric, Points, UnitCell};
use crate::error::{Error, Result};
use crate::words::{counted, name_of};

/// The cell in a file of atoms.
#[derive(Clone, Copy)]
pub(super) struct FileCell {
    pub cell: UnitCell,
    /// Whether the file says that its atoms repeat in this cell. The cell of a macromolecule says only which crystal it
    /// was measured in.
    pub is_declared: bool,
}

impl FileCell {
    pub(super) fn declared(cell: UnitCell) -> Self {
        Self { cell, is_declared: true }
    }

    pub(super) fn on_request(cell: UnitCell) -> Self {
        Self { cell, is_declared: false }
    }
}

/// What the points are to do in a cell.
#[derive(Clone, Copy)]
pub(super) struct CellUse {
    pub cell: UnitCell,
    /// False if the cell is only tiled, into a finite block.
    pub wraps: bool,
}

impl Reader<'_> {
    /// A cloud whose file has no cell, measured, tiled and wrapped as the options say.
    pub(super) fn arrange(&self, mut cloud: Cloud) -> Result<Cloud> {
        let columns = cloud.points.columns;
        if self.options.repeat.is_empty() && self.options.cell.is_empty() && !self.options.periodic {
            // Periods need no cell, and so serve any number of coordinates.
            cloud.points.metric = self.options.metric.unwrap_or_default();
            cloud.points.period = self.period(columns)?;
            return Ok(cloud);
        }
        self.arrange_in(cloud, self.cell_use(columns, None)?)
    }

    /// The same in a cell that is settled.
    pub(super) fn arrange_in(&self, mut cloud: Cloud, cell_use: Option<CellUse>) -> Result<Cloud> {
        cloud.points.metric = self.options.metric.unwrap_or_default();
        let Some(CellUse { mut cell, wraps }) = cell_use else { return Ok(cloud) };
        if let Some(times) = self.copies(&cell, cloud.points.columns, wraps)? {
            cloud = tile(&cloud, &cell, times, &self.limits.built)?;
            cell = cell.repeated(times);
        }
        if wraps {
            wrap(&mut cloud.points, cell)?;
        }
        Ok(cloud)
    }

    /// `--period` for each column, or nothing if no column wraps.
    fn period(&self, columns: usize) -> Result<Vec<f64>> {
        match self.options.period[..] {
            ref periods if periods.iter().all(|period| period.is_infinite()) => Ok(Vec::new()),
            [period] => Ok(vec![period; columns]),
            ref periods if periods.len() == columns => Ok(periods.to_vec()),
            ref periods => {
                let cause = format!(
                    "--period has {} lengths, but the points have {}",
                    periods.len(),
                    counted(columns, "coordinate")
                );
                Err(Error::data(cause).remedy("give one length for all, or one for each"))
            }
        }
    }

    /// The cell of `--box` or `--period`, or else the file's `own` if anything is to be done in it.
    pub(super) fn cell_use(&self, columns: usize, own: Option<FileCell>) -> Result<Option<CellUse>> {
        let (options, period) = (self.options, self.period(columns)?);
        if !options.cell.is_empty() {
            if options.cell.len() != columns * columns {
                let (numbers, coordinates) = (options.cell.len(), counted(columns, "coordinate"));
                return Err(Error::data(format!("--box has {numbers} numbers, but the points have {coordinates}"))
                    .remedy("give 9 in space, or 4 in the plane"));
            }
            return Ok(Some(CellUse { cell: UnitCell::of_rows(&options.cell, columns), wraps: true }));
        }
        if !period.is_empty() {
            if columns > 3 {
                return Err(Error::data(format!("--repeat tiles up to 3 coordinates, and the points have {columns}"))
                    .remedy("choose some with --columns"));
            }
            return Ok(Some(CellUse { cell: UnitCell::of_periods(&period), wraps: true }));
        }
        match own.filter(|own| own.cell.sides != [[0.0; 3]; 3]) {
            Some(own) => self.use_of_own(own),
            None if options.periodic || !options.repeat.is_empty() => {
                let option = if options.periodic { "--periodic" } else { "--repeat" };
                Err(Error::data(format!("{option} needs a cell, and the file has none"))
                    .remedy("give one with --box or --period instead"))
            }
            None => Ok(None),
        }
    }

    fn use_of_own(&self, FileCell { mut cell, is_declared }: FileCell) -> Result<Option<CellUse>> {
        let (options, sides) = (self.options, cell.wrapping().count());
        let is_left_to_file = !options.no_periodic && options.wrapping().is_none();
        let wraps = options.periodic || is_left_to_file && is_declared && sides > 0;
        if wraps && let Some(metric @ (Metric::Cosine | Metric::Hamming)) = options.metric {
            return Err(Error::usage(format!("--metric {} has no meaning in the file's cell", name_of(&metric)))
                .remedy("add --no-periodic"));
        }
        if wraps && sides == 0 {
            self.observer.warn("the file says that its cell is not periodic; --periodic wraps in it all the same");
        } else if wraps && (is_left_to_file || cell.wraps.contains(&false)) {
            self.observer.note(&format!("as the file says, its cell wraps along {}", counted(sides, "side")));
        } else if is_left_to_file && sides > 0 {
            self.observer.note("the file has a periodic cell, in which nothing wraps without --periodic");
        }
        if !wraps && options.repeat.is_empty() {
            return Ok(None);
        }
        if sides == 0 {
            cell.wraps = UnitCell::of(cell.sides).wraps;
        }
        Ok(Some(CellUse { cell, wraps }))
    }

    /// How often `--repeat` tiles each side, unless it is not given or is left to the builder of alpha complexes.
    fn copies(&self, cell: &UnitCell, columns: usize, wraps: bool) -> Result<Option<[usize; 3]>> {
        let times = match self.options.repeat[..] {
            [] => return Ok(None),
            [DataOptions::REPEAT_AUTO] => return self.enough_copies(cell, columns, wraps),
            [all] => cell.wraps.map(|wraps| if wraps { all.get() } else { 1 }),
            ref each if each.len() == columns => [0, 1, 2].map(|at| each.get(at).map_or(1, |times| times.get())),
            ref each => {
                return Err(Error::data(format!("--repeat has {} counts for a cell of {columns} sides", each.len()))
                    .remedy("give one for all, or one for each"));
            }
        };
        if let Some(at) = (0..3).find(|&at| times[at] > 1 && cell.sides[at] == [0.0; 3]) {
            return Err(Error::data(format!("the cell has no side {} to repeat along", at + 1)).remedy("give 1 for it"));
        }
        Ok(Some(times))
    }

    fn enough_copies(&self, cell: &UnitCell, columns: usize, wraps: bool) -> Result<Option<[usize; 3]>> {
        if !wraps || cell.wrapping().next().is_none() {
            return Err(Error::usage("--repeat auto needs a cell that wraps, and here none does")
                .remedy("add --periodic, or give the number of copies"));
        }
        match (self.purpose, cutoff(self.options.threshold)?) {
            (Purpose::Alpha(_), _) => Ok(None),
            (Purpose::Rips, Some(threshold)) => {
                let times = copies_for_rips(cell, threshold, &self.limits.built)?;
                self.observer.note(&format!("--repeat auto makes {}", describe_copies(times, columns)));
                Ok(Some(times))
            }
            (Purpose::Rips, None) => Err(Error::usage("no tiling is large enough for edges of any length")
                .remedy("give --repeat auto a --threshold, or give the number of copies")),
            _ => Err(Error::usage("--repeat auto does not apply to --points").remedy("give the number of copies")),
        }
    }
}

/// Makes points wrap in the cell with these sides, one after another, if there are any.
pub(crate) fn wrap_in_box(points: &mut Points, sides: &[f64]) -> Result<()> {
    let columns = points.columns;
    if sides.is_empty() {
        return Ok(());
    } else if columns > 3 || sides.len() != columns * columns || sides.iter().any(|x| !x.is_finite()) {
        return Err(Error::usage("a cell is 9 finite numbers in space, or 4 in the plane"));
    }
    wrap(points, UnitCell::of_rows(sides, columns))
}
