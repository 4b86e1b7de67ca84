//! Users' files, read as filtrations: points, matrices, graphs, sequences and lists of simplices.

mod arrays;
mod cloud;
mod fasta;
mod grid;
mod layout;
mod listed;
mod matrix;
mod off;
mod options;
mod phat;
mod shape;
mod sparse;

pub(crate) use cloud::Cloud;
use grid::Grid;
pub(crate) use listed::skeleton_dim;
pub(crate) use options::DataOptions;
use options::{Diagonal, Format, Header, Symmetrize};

use super::text::{Sheet, Text};
use crate::complex::{Filtration, Shape};
use crate::error::{Error, Kind, Result};
use crate::observer::Observer;
use crate::stream::is_stream;
use crate::words::counted;
use crate::words::name_of;

/// Reads data of any format. `points` are coordinates for its vertices, from [`read_points`].
pub(crate) fn read_data(
    bytes: &[u8],
    options: &DataOptions,
    points: Option<Cloud>,
    observer: &dyn Observer,
) -> Result<Filtration> {
    let reader = Reader { options, observer, given_points: points.as_ref().map(|cloud| cloud.points.len()) };
    let (format, mut filtration) = reader.read(bytes)?;
    if filtration.tables[0].len() == 0 {
        return Err(Error::data("the filtration is empty: no point has a finite value within the threshold"));
    }
    if let Some(Cloud { mut points, labels }) = points {
        if points.len() != filtration.vertex_count {
            let (needed, found) = (filtration.vertex_count, points.len());
            let remedy = if points.columns == needed { "add --transpose" } else { "give a row for each" };
            return Err(Error::data(format!("there are {needed} vertices, but --points has {found}")).remedy(remedy));
        }
        let measures = |row: &[u32]| points.distance(row[1], row[2]) == filtration.values[row[0] as usize];
        points.measured = filtration.shape == Shape::Listed
            || format == Format::Filtration && filtration.tables[1].rows().all(measures);
        filtration.labels = filtration.labels.or(labels);
        filtration.points = Some(points);
    }
    filtration.history.push(options.stage(format, filtration.dim, filtration.threshold));
    Ok(filtration)
}

/// Reads coordinates alone, from a table, a NumPy array or an OFF file.
pub(crate) fn read_points(bytes: &[u8], options: &DataOptions, observer: &dyn Observer) -> Result<Cloud> {
    let reader = Reader { options, observer, given_points: None };
    let cloud = if arrays::is_npy(bytes) {
        reader.cloud(arrays::npy(bytes)?.0)?
    } else {
        let text = Text::decode_with(bytes, options.text())?;
        let sheet = reader.sheet(&text)?;
        if off::is_off(&sheet) { reader.off_cloud(&sheet)? } else { reader.cloud(Grid::of_sheet(sheet, &reader)?)? }
    };
    cloud.points.check().map(|()| cloud)
}

/// Reads a filtration as CSV, for a command that takes it in place of a stream. Any other text is
/// refused with a pointer to `rips-build`.
pub(crate) fn read_filtration_table(bytes: &[u8], observer: &dyn Observer) -> Result<Filtration> {
    let other = || Error::data("this is not a filtration").remedy("run rips-build on it first");
    let text = Text::decode(bytes).map_err(|_| other())?;
    if !listed::is_filtration(&Sheet::of(&text)?.filled()?) {
        return Err(other());
    }
    read_data(
        bytes,
        &DataOptions { format: Format::Filtration, dim_from_list: true, ..DataOptions::default() },
        None,
        observer,
    )
}

/// What the readers of all formats share.
#[derive(Clone, Copy)]
struct Reader<'a> {
    options: &'a DataOptions,
    observer: &'a dyn Observer,
    /// How many points `--points` has.
    given_points: Option<usize>,
}

/// A filtration, and the format that it was found in.
type Found = (Format, Filtration);

impl Reader<'_> {
    fn read(&self, bytes: &[u8]) -> Result<Found> {
        use Format::*;
        let format = self.options.format;

        match format {
            _ if bytes.len() >= 8 && is_stream(bytes) => {
                Err(Error::data("this is a mincycle stream already").remedy("give it to persist, or to cycle-cat"))
            }
            _ if bytes.is_empty() => self.read_text(&Text::decode(bytes)?),
            _ if format == Npy || format.is_table() && arrays::is_npy(bytes) => self.npy(bytes),
            _ if format == Dipha || matches!(format, Auto | Distance) && arrays::is_dipha(bytes) => {
                Ok((Dipha, self.full_matrix(arrays::dipha(bytes)?)?.1))
            }
            Binary => Ok((Binary, self.flat_triangle(arrays::floats(bytes)?, LowerDistance)?.1)),
            Phat if phat::is_binary(bytes) => self.phat(phat::binary_columns(bytes)?),
            _ => {
                match Text::decode_with(bytes, self.options.text()) {
                    Err(error) if error.lacks_remedy() && error.kind() == Kind::Data => Err(error
                        .remedy("--format binary reads Ripser's 32-bit floats, and --format phat a boundary matrix")),
                    text => self.read_text(&text?),
                }
            }
        }
    }

    fn sheet<'t>(&self, text: &'t Text) -> Result<Sheet<'t>> {
        let sheet = Sheet::of(text)?.filled()?;
        if let lines @ [first, ..] = &sheet.doubtful_comments()[..] {
            let found = format!("line {first} looks like a row, but is skipped as a comment ({} in all)", lines.len());
            self.observer.warn(&format!("{found}; put a name that starts with #, % or // in double quotes"));
        }
        Ok(sheet)
    }

    fn read_text(&self, text: &Text) -> Result<Found> {
        let sheet = self.sheet(text)?;
        let format = match self.options.format {
            Format::Auto | Format::PointCloud if off::is_off(&sheet) => Format::Off,
            Format::Auto if fasta::is_fasta(&sheet) => Format::Fasta,
            Format::Auto if listed::is_filtration(&sheet) => Format::Filtration,
            Format::Auto if sparse::is_sparse(&sheet) => Format::Sparse,
            format => format,
        };
        if !format.is_table() && self.given_points.is_none() {
            let option = self.options.transpose.then_some("--transpose");
            self.refuse(
                option.or((!self.options.columns.is_empty()).then_some("--columns")),
                &format!("--format {}", name_of(&format)),
            )?;
        }
        let found = match format {
            Format::Off => (format, self.point_cloud(self.off_cloud(&sheet)?)?.1),
            Format::Mesh => self.mesh(&sheet)?,
            Format::Fasta => self.fasta(&sheet)?,
            Format::Filtration => self.filtration_table(text, sheet)?,
            Format::Sparse => self.sparse(text, sheet)?,
            Format::Phat => self.phat(phat::text_columns(&sheet)?)?,
            _ => self.table(Grid::of_sheet(sheet, self)?)?,
        };
        let mut labels = found.1.labels.iter().flatten();
        if let Some(label) = labels.find(|label| text.guessed_code_page && !label.is_ascii()) {
            let guess = format!("the file is not UTF-8, and names such as {label:?} were read as Windows-1252");
            self.observer.warn(&format!("{guess}; --encoding names another code page"));
        }
        Ok(found)
    }

    /// Says what the input was taken for.
    fn announce(&self, what: impl std::fmt::Display, count: usize) {
        self.observer.note(&format!("read {what}: {}", counted(count, "point")));
    }

    /// Fails if an option was given that `what` cannot obey, and would otherwise be ignored.
    fn refuse(&self, option: Option<&str>, what: &str) -> Result<()> {
        option.map_or(Ok(()), |option| {
            Err(Error::usage(format!("{option} does not apply to {what}, which this is read as"))
                .remedy("leave it out, or say what the input is with --format"))
        })
    }

    /// As [`Self::refuse`], for input without coordinates. `--points` may supply some.
    fn refuse_point_options(&self, what: &str) -> Result<()> {
        self.refuse(self.options.for_points().filter(|_| self.given_points.is_none()), what)
    }
}
