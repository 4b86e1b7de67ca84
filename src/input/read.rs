//! Finds out a file's format, and hands it to that format's reader.

use super::data::{Cloud, Dataset};
use super::fasta;
use super::lists::{listed, phat, sparse};
use super::options::{DataOptions, Format};
use super::reader::Reader;
use super::scans::off;
use super::table::{Grid, arrays};
use super::text::{Sheet, Text};
use crate::error::{Error, Kind, Result};
use crate::observer::Observer;
use crate::stream::is_stream;
use crate::words::name_of;

/// Reads data of any format. `given_points` is the number of rows that `--points` has.
pub(crate) fn read_data(
    bytes: &[u8],
    options: &DataOptions,
    given_points: Option<usize>,
    observer: &dyn Observer,
) -> Result<Dataset> {
    Reader { options, observer, given_points }.read(bytes)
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

pub(crate) fn is_filtration_table(bytes: &[u8]) -> Result<bool> {
    let Ok(text) = Text::decode(bytes) else { return Ok(false) };
    Ok(listed::is_filtration(&Sheet::of(&text)?.filled()?))
}

impl Reader<'_> {
    fn read(&self, bytes: &[u8]) -> Result<Dataset> {
        use Format::*;
        let format = self.options.format;

        match format {
            _ if bytes.len() >= 8 && is_stream(bytes) => {
                Err(Error::data("this is a mincycle stream already").remedy("give it to persist, or to cycle-cat"))
            }
            _ if bytes.is_empty() => self.read_text(&Text::decode(bytes)?),
            _ if format == Npy || format.is_table() && arrays::is_npy(bytes) => self.npy(bytes),
            _ if format == Dipha || matches!(format, Auto | Distance) && arrays::is_dipha(bytes) => {
                Ok(Dataset { format: Dipha, ..self.full_matrix(arrays::dipha(bytes)?)? })
            }
            Binary => Ok(Dataset { format, ..self.flat_triangle(arrays::floats(bytes)?, LowerDistance)? }),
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

    fn read_text(&self, text: &Text) -> Result<Dataset> {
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
            Format::Off => self.point_cloud(self.off_cloud(&sheet)?, format)?,
            Format::Mesh => self.mesh(&sheet)?,
            Format::Fasta => self.fasta(&sheet)?,
            Format::Filtration => self.filtration_table(text, sheet)?,
            Format::Sparse => self.sparse(text, sheet)?,
            Format::Phat => self.phat(phat::text_columns(&sheet)?)?,
            _ => self.table(Grid::of_sheet(sheet, self)?)?,
        };
        let mut labels = found.labels.iter().flatten();
        if let Some(label) = labels.find(|label| text.guessed_code_page && !label.is_ascii()) {
            let guess = format!("the file is not UTF-8, and names such as {label:?} were read as Windows-1252");
            self.observer.warn(&format!("{guess}; --encoding names another code page"));
        }
        Ok(found)
    }
}
