//! Finds out a file's format, and hands it to that format's reader.

use super::data::{Cloud, Dataset};
use super::format::Format;
use super::held::Given;
use super::lists::market::Banner;
use super::lists::{listed, phat, sparse};
use super::options::DataOptions;
use super::reader::Reader;
use super::scans::{off, ply};
use super::table::{Grid, arrays};
use super::text::{Sheet, Text};
use super::{atoms, fasta, foreign, headers};
use crate::error::{Error, Kind, Result};
use crate::observer::Observer;
use crate::stream::is_stream;
use crate::words::name_of;

/// Reads data of any format. `given_points` is the number of rows that `--points` has.
pub(crate) fn read_data(
    data: Given,
    options: &DataOptions,
    given_points: Option<usize>,
    observer: &dyn Observer,
) -> Result<Dataset> {
    let reader = Reader { options, observer, given_points };
    match data {
        Given::Bytes(bytes) => reader.read(bytes),
        Given::Held(held) => reader.admit_options(held.format(options)).and_then(|()| reader.held(held)),
    }
}

/// Reads coordinates alone: a table, an array, atoms or a scan. `--format` and `--skip-lines` are
/// not about this file.
pub(crate) fn read_points(data: Given, options: &DataOptions, observer: &dyn Observer) -> Result<Cloud> {
    let options = &DataOptions { skip_lines: 0, ..options.clone() };
    let reader = Reader { options, observer, given_points: None };
    let cloud = match data {
        Given::Bytes(bytes) => reader.coordinates(bytes),
        Given::Held(held) => reader.held_points(held),
    }?;
    cloud.points.check().map(|()| cloud)
}

pub(crate) fn is_filtration_table(bytes: &[u8]) -> Result<bool> {
    let Ok(text) = Text::decode(bytes) else { return Ok(false) };
    Ok(listed::is_filtration(&Sheet::of(&text)?.filled()?))
}

pub(super) fn refuse_stream(bytes: &[u8]) -> Result<()> {
    if bytes.len() >= 8 && is_stream(bytes) {
        return Err(Error::data("this is a mincycle stream already").remedy("give it to persist, or to cycle-cat"));
    }
    Ok(())
}

impl Reader<'_> {
    fn coordinates(&self, bytes: &[u8]) -> Result<Cloud> {
        let no_atoms = || self.refuse(self.options.for_atoms(), "--points without atoms");
        if headers::is_npy(bytes) {
            return no_atoms().and_then(|()| self.cloud(arrays::npy(bytes)?.0));
        } else if ply::is_binary(bytes) {
            return no_atoms().and_then(|()| self.vertices(ply::binary(bytes, self)?));
        }
        let text = Text::decode_with(bytes, self.options.text())?;
        let format = self.recognise(&text)?;
        if let Some(format) = format.filter(|format| format.has_atoms()) {
            return self.atoms(&text, format);
        }
        no_atoms()?;
        if format == Some(Format::Ply) {
            return self.vertices(ply::text(&text, self)?);
        }
        let sheet = self.sheet(&text)?;
        match Banner::of(&sheet)? {
            Some(banner) if banner.is_array => self.cloud(banner.array(&sheet)?),
            _ if off::is_off(&sheet) || self.is_bare_off(&sheet) => self.vertices(off::read(&sheet)?),
            _ => self.cloud(Grid::of_sheet(sheet, self)?),
        }
    }

    fn read(&self, bytes: &[u8]) -> Result<Dataset> {
        use Format::*;
        let format = self.options.format;
        let binary = |read: &dyn Fn() -> Result<Dataset>| {
            self.refuse((self.options.skip_lines > 0).then_some("--skip-lines"), "a binary file")?;
            self.refuse(self.options.for_atoms().filter(|_| self.given_points.is_none()), "a binary file")?;
            read()
        };
        refuse_stream(bytes)?;
        match format {
            _ if bytes.is_empty() => self.read_text(&Text::decode(bytes)?),
            _ if format == Npy || format.is_table() && headers::is_npy(bytes) => binary(&|| self.npy(bytes)),
            _ if format == Dipha || matches!(format, Auto | Distance) && headers::is_dipha(bytes) => {
                let matrix = || arrays::dipha(bytes).and_then(|grid| self.admit_format(Dipha).map(|()| grid));
                binary(&|| Ok(Dataset { format: Dipha, ..self.full_matrix(matrix()?)? }))
            }
            Binary => binary(&|| Ok(Dataset { format, ..self.flat_triangle(arrays::floats(bytes)?, LowerDistance)? })),
            Phat if phat::is_binary(bytes) => binary(&|| self.phat(phat::binary_columns(bytes)?)),
            Auto | PointCloud | Ply | Mesh if ply::is_binary(bytes) => binary(&|| {
                self.admit_options(Ply)?;
                self.scan(ply::binary(bytes, self)?, Ply)
            }),
            _ => {
                foreign::refuse_binary(bytes)?;
                match Text::decode_with(bytes, self.options.text()) {
                    Err(error) if self.options.balls.is_some() => Err(error),
                    Err(error) if error.lacks_remedy() && error.kind() == Kind::Data => Err(error
                        .remedy("--format binary reads Ripser's 32-bit floats, and --format phat a boundary matrix")),
                    text => self.read_text(&text?),
                }
            }
        }
    }

    /// The format of a text that is no table, unless `--columns` asks for one. Fails if it has no reader.
    fn recognise(&self, text: &Text) -> Result<Option<Format>> {
        if !self.options.columns.is_empty() {
            return Ok(None);
        }
        let format = ply::is_text(text).then_some(Format::Ply).or_else(|| atoms::recognise(text));
        format.map_or_else(|| foreign::refuse_text(text).map(|()| None), |format| Ok(Some(format)))
    }

    /// Fails if an option was given that the format cannot obey, unless `--points` can.
    fn admit_options(&self, format: Format) -> Result<()> {
        let for_tables = self.options.for_tables().filter(|_| !format.is_table());
        let for_atoms = self.options.for_atoms().filter(|_| !format.has_atoms());
        let what = if format.is_table() { "a table".to_owned() } else { format!("--format {}", name_of(&format)) };
        self.admit_format(format)?;
        self.refuse(for_tables.or(for_atoms).filter(|_| self.given_points.is_none()), &what)
    }

    fn read_text(&self, text: &Text) -> Result<Dataset> {
        let format = match self.options.format {
            Format::Auto if fasta::is_fasta(text) => Format::Fasta,
            Format::Auto => self.recognise(text)?.unwrap_or(Format::Auto),
            Format::Mesh if ply::is_text(text) => Format::Ply,
            format => format,
        };
        let found = match format {
            _ if format.has_atoms() => {
                self.admit_options(format).and_then(|()| self.point_cloud(self.atoms(text, format)?, format))
            }
            Format::Ply => self.admit_options(format).and_then(|()| self.scan(ply::text(text, self)?, format)),
            Format::Fasta => self.admit_options(format).and_then(|()| self.fasta(text)),
            _ => self.read_sheet(text, self.sheet(text)?),
        }?;
        if let Some(encoding) = text.guessed_encoding
            && let Some(label) = found.labels.iter().flatten().find(|label| !label.is_ascii())
        {
            let guess = format!("the file is not UTF-8, and names such as {label:?} were read as {}", encoding.name());
            self.observer.warn(&format!("{guess}; --encoding names another code page"));
        }
        Ok(found)
    }

    fn read_sheet(&self, text: &Text, sheet: Sheet) -> Result<Dataset> {
        let banner = Banner::of(&sheet)?;
        let array = banner.filter(|banner| banner.is_array && self.options.columns.is_empty());
        let format = match self.options.format {
            Format::Auto | Format::PointCloud if off::is_off(&sheet) => Format::Off,
            Format::Auto | Format::Sparse if array.is_some() => Format::Auto,
            Format::Auto if listed::is_filtration(&sheet) => Format::Filtration,
            Format::Auto if banner.is_some_and(|banner| !banner.is_array) || sparse::is_sparse(&sheet) => {
                Format::Sparse
            }
            Format::Auto if self.is_bare_off(&sheet) => Format::Off,
            format => format,
        };
        self.admit_options(format)?;
        match (format, array) {
            (Format::Off | Format::Mesh, _) => self.scan(off::read(&sheet)?, Format::Off),
            (Format::Filtration, _) => self.filtration_table(text, sheet),
            (Format::Sparse, _) => self.sparse(text, sheet, banner),
            (Format::Phat, _) => self.phat(phat::text_columns(&sheet)?),
            (_, Some(banner)) => self.table(banner.array(&sheet)?),
            _ => self.table(Grid::of_sheet(sheet, self)?),
        }
    }
}
