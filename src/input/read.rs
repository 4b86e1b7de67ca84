//! Finds out a file's format, and hands it to that format's reader.

use std::num::NonZeroUsize;

use super::data::Dataset;
use super::format::Format;
use super::held::Given;
use super::lists::market::Banner;
use super::lists::{listed, phat, sparse};
use super::options::DataOptions;
use super::parsed::Parsed;
use super::reader::{Purpose, Reader};
use super::scans::{off, ply};
use super::table::{Grid, arrays};
use super::text::{Sheet, Text};
use super::{atoms, fasta, foreign, headers};
use crate::builders::{Cloud, Content};
use crate::error::{Error, Kind, Result};
use crate::stream::is_stream;
use crate::words::name_of;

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

const POINTS_WITHOUT_ATOMS: &str = "--points without atoms";

impl Reader<'_> {
    /// Reads data of any format that the purpose allows.
    pub(crate) fn read(&self, data: Given) -> Result<Dataset> {
        let dataset = self.read_given(data)?;
        if self.options.delays.is_some() && dataset.delays.is_none() {
            self.refuse(Some("--delays"), &format!("--format {}", name_of(&dataset.format)))?;
        }
        Ok(dataset)
    }

    fn read_given(&self, data: Given) -> Result<Dataset> {
        match data {
            Given::Bytes(bytes) => self.read_file(bytes),
            Given::Frame(frame) => {
                self.admit_options(frame.format)?;
                let first = Some(NonZeroUsize::MIN);
                let cloud = frame.read(self.text_options(), |text| self.atoms(text, frame.format, first))?;
                self.interpret(Parsed::Atoms(Box::new(cloud), frame.format))
            }
            Given::Held(held) => {
                self.admit_options(held.format(self.options))?;
                self.held(held)
            }
        }
    }

    /// Reads the input of `--points`. `--format`, `--skip-lines` and `--delays` are about the other input.
    pub(crate) fn read_points(&self, data: Given) -> Result<Cloud> {
        let options = &DataOptions { format: Format::Auto, skip_lines: 0, delays: None, ..self.options.clone() };
        let reader = Reader { options, purpose: Purpose::Coordinates, ..*self };
        let Dataset { content: Content::Points(points), labels, radii, .. } = reader.read(data)? else {
            unreachable!("no other content is guessed for coordinates")
        };
        Ok(Cloud { points, labels, radii })
    }

    fn read_file(&self, bytes: &[u8]) -> Result<Dataset> {
        refuse_stream(bytes)?;
        if let Some(format) = self.binary_format(bytes) {
            return self.read_binary(bytes, format);
        }
        foreign::refuse_binary(bytes)?;
        match Text::decode_with(bytes, self.text_options()) {
            Err(error) if matches!(self.purpose, Purpose::Alpha(_) | Purpose::Coordinates) => Err(error),
            Err(error) if error.lacks_remedy() && error.kind() == Kind::Data => {
                Err(error.remedy("--format binary reads Ripser's 32-bit floats, and --format phat a boundary matrix"))
            }
            text => self.read_text(&text?),
        }
    }

    /// The format to read a file as, unless that is text.
    fn binary_format(&self, bytes: &[u8]) -> Option<Format> {
        use Format::*;
        match self.options.format {
            _ if bytes.is_empty() => None,
            format @ (Npy | Dipha | Binary) => Some(format),
            format if format.is_table() && headers::is_npy(bytes) => Some(Npy),
            Auto | Distance if !self.wants_only_coordinates() && headers::is_dipha(bytes) => Some(Dipha),
            Phat if phat::is_binary(bytes) => Some(Phat),
            Auto | PointCloud | Ply | Mesh if ply::is_binary(bytes) => Some(Ply),
            _ => None,
        }
    }

    fn read_binary(&self, bytes: &[u8], format: Format) -> Result<Dataset> {
        if self.options.skip_lines > 0 {
            self.refuse(Some("--skip-lines"), "a binary file")?;
        }
        let what = if self.wants_only_coordinates() { POINTS_WITHOUT_ATOMS } else { "a binary file" };
        self.refuse_unless_for_points(self.options.for_atoms(), what)?;
        match format {
            Format::Npy => {
                let (grid, is_vector) = arrays::npy(bytes)?;
                self.interpret(Parsed::Array(grid, is_vector))
            }
            Format::Dipha => {
                let grid = arrays::dipha(bytes)?;
                self.admit_format(format)?;
                Ok(Dataset { format, ..self.full_matrix(grid)? })
            }
            Format::Phat => self.phat(phat::binary_columns(bytes)?),
            Format::Ply => {
                self.admit_options(format)?;
                self.interpret(Parsed::Scan(ply::binary(bytes, self)?, format))
            }
            _ => Ok(Dataset { format, ..self.flat_triangle(arrays::floats(bytes)?, Format::LowerDistance)? }),
        }
    }

    /// The format of a text that is no table, unless `--columns` asks for one. Fails if it has no reader.
    fn recognise(&self, text: &Text) -> Result<Option<Format>> {
        if !self.options.columns.is_empty() {
            return Ok(None);
        }
        if ply::is_text(text) {
            return Ok(Some(Format::Ply));
        }
        let format = atoms::recognise(text);
        if format.is_none() {
            foreign::refuse_text(text)?;
        }
        Ok(format)
    }

    /// Fails if an option was given that the format cannot obey, unless `--points` can.
    fn admit_options(&self, format: Format) -> Result<()> {
        let for_atoms = if format.has_atoms() { None } else { self.options.for_atoms() };
        if self.wants_only_coordinates() {
            return self.refuse(for_atoms, POINTS_WITHOUT_ATOMS);
        }
        self.admit_format(format)?;
        if format.is_table() {
            return self.refuse_unless_for_points(for_atoms, "a table");
        }
        let what = format!("--format {}", name_of(&format));
        if self.given_points.is_none() {
            self.refuse(self.options.for_tables(), &what)?;
        }
        self.refuse_unless_for_points(for_atoms, &what)
    }

    fn read_text(&self, text: &Text) -> Result<Dataset> {
        let format = match self.options.format {
            Format::Auto if !self.wants_only_coordinates() && fasta::is_fasta(text) => Format::Fasta,
            Format::Auto => self.recognise(text)?.unwrap_or(Format::Auto),
            Format::Mesh if ply::is_text(text) => Format::Ply,
            Format::Mesh => foreign::refuse_text(text).map(|()| Format::Mesh)?,
            format => format,
        };
        let found = if format.has_atoms() || matches!(format, Format::Ply | Format::Fasta) {
            self.admit_options(format)?;
            match format {
                Format::Ply => self.interpret(Parsed::Scan(ply::text(text, self)?, format))?,
                Format::Fasta => self.fasta(text)?,
                _ => self.interpret(Parsed::Atoms(Box::new(self.atoms(text, format, self.options.frame)?), format))?,
            }
        } else {
            self.read_sheet(text, self.sheet(text)?)?
        };
        if let Some(encoding) = text.guessed_encoding
            && let Some(label) = found.labels.iter().flatten().find(|label| !label.is_ascii())
        {
            let guess = format!("the file is not UTF-8, and names such as {label:?} were read as {}", encoding.name());
            self.observer.warn(&format!("{guess}; --encoding names another code page"));
        }
        Ok(found)
    }

    pub(super) fn read_sheet(&self, text: &Text, sheet: Sheet) -> Result<Dataset> {
        let banner = Banner::of(&sheet)?;
        let may_be_list = !self.wants_only_coordinates();
        let array = banner.filter(|banner| banner.is_array && (self.options.columns.is_empty() || !may_be_list));
        let has_ends = || self.options.columns.is_empty() && sparse::has_ends(&sheet);
        let is_sparse = || banner.is_some_and(|banner| !banner.is_array) || sparse::is_sparse(&sheet) || has_ends();
        let format = match self.options.format {
            Format::Auto | Format::PointCloud if off::is_off(&sheet) => Format::Off,
            Format::Auto | Format::Sparse if array.is_some() => Format::Auto,
            Format::Auto if may_be_list && listed::is_filtration(&sheet) => Format::Filtration,
            Format::Auto if may_be_list && is_sparse() => Format::Sparse,
            Format::Auto if self.lists_lengths(text, &sheet) => Format::Sparse,
            Format::Auto if self.is_bare_off(&sheet) => Format::Off,
            format => format,
        };
        self.admit_options(format)?;
        match (format, array) {
            (Format::Off | Format::Mesh, _) => self.interpret(Parsed::Scan(off::read(&sheet)?, Format::Off)),
            (Format::Filtration, _) => self.filtration_table(text, sheet),
            (Format::Sparse, _) => self.sparse(text, sheet, banner),
            (Format::Phat, _) => self.phat(phat::text_columns(&sheet)?),
            (_, Some(banner)) => self.interpret(Parsed::Table(banner.array(&sheet)?)),
            _ => self.interpret(Parsed::Table(Grid::of_sheet(sheet, self)?)),
        }
    }
}
