//! Any stream as text or as a boundary matrix, for other tools.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::Path;

use super::batch::{Batch, BatchItem, Input, Joining};
use super::disk::named_format;
use crate::error::{Error, Result};
use crate::export::boundary::{Boundary, write_phat};
use crate::export::describe::{self, Table};
use crate::export::diagrams;
use crate::options::{Options, options};
use crate::persistence::{Barcode, Needs};
use crate::stream::{Kind, Stream};
use crate::words::choices;

choices! {
    /// What [`Stream::export`] writes.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum ExportFormat {
        /// A stream, or with --boundary a matrix that can be mapped
        Binary = "binary",
        /// One table
        Csv = "csv",
        /// One object
        Json = "json",
        /// Matrix Market, with --boundary
        Mtx = "mtx",
        /// PHAT's matrix of all simplices, or of those up to dimension K
        Phat = "phat",
    }
}

choices! {
    /// What [`Barcode::write_diagram`] writes.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum DiagramFormat {
        /// The intervals as Ripser prints them
        Ripser = "ripser",
        /// A line `dim birth death` for each bar, as GUDHI reads them
        Gudhi = "gudhi",
    }
}

options! {
    /// The options of [`Stream::export`], which are those of `cycle-cat`.
    pub struct ExportOptions {
        /// Write the boundary matrix from dimension K to K - 1
        #[option(flag: "--boundary", value_name: "K", conflicts: &["--table"])]
        pub boundary: Option<NonZeroUsize>,
        /// The table for --to csv (default: that of the stream's kind)
        #[option(flag: "--table")]
        pub table: Option<Table>,
        /// What to write (default: what the name after -o ends in, else binary, or csv with --table)
        #[option(flag: "--to")]
        pub to: Option<ExportFormat>,
        /// Refuse a matrix with more than N rows or columns
        #[option(flag: "--max-listed", value_name: "N")]
        pub max_listed: usize = 20_000_000,
    }
}

impl ExportOptions {
    /// The same options, where they give no format with the one that the file's name ends in. Fails if that is a
    /// format that is not exported.
    pub fn for_file(&self, path: &Path) -> Result<Self> {
        let mut offered = vec![("csv", ExportFormat::Csv), ("json", ExportFormat::Json), ("mtx", ExportFormat::Mtx)];
        if self.table.is_some() {
            offered.push(("txt", ExportFormat::Csv));
        }
        let to = if self.to.is_some() { self.to } else { named_format(path, &offered)? };
        Ok(Self { to, ..self.clone() })
    }

    /// The format to write, unless the options contradict each other.
    pub(crate) fn format(&self) -> Result<ExportFormat> {
        self.check_declared()?;
        let format = self.to.unwrap_or(if self.table.is_some() { ExportFormat::Csv } else { ExportFormat::Binary });
        if self.table.is_some() && format != ExportFormat::Csv {
            return Err(Error::usage("--table goes only with --to csv"));
        }
        if format == ExportFormat::Json && self.boundary.is_some() {
            return Err(Error::usage("--boundary goes with --to binary, csv, mtx or phat"));
        }
        if format == ExportFormat::Mtx && self.boundary.is_none() {
            return Err(Error::usage("--to mtx needs --boundary K"));
        }
        Ok(format)
    }

    /// How the exports of a batch's items are joined, if they can be.
    pub(crate) fn joining(&self) -> Result<Joining> {
        match self.format()? {
            ExportFormat::Binary if self.boundary.is_none() => Ok(Joining::Streams),
            ExportFormat::Csv => Ok(Joining::Tables),
            ExportFormat::Json => Ok(Joining::Objects),
            _ => {
                Err(Error::usage("a file holds one matrix, and this is a batch").remedy("choose an item with --item N"))
            }
        }
    }
}

impl Stream {
    /// Writes what `cycle-cat` does. The stream keeps the chains that this makes.
    pub fn export(&mut self, out: &mut dyn Write, options: &ExportOptions) -> Result<()> {
        let format = options.format()?;
        let needs = Needs {
            cycle: format == ExportFormat::Json || options.table == Some(Table::Initial),
            cocycle: format == ExportFormat::Json || options.table == Some(Table::Cocycles),
        };
        if let Some(barcode) = self.barcode_mut() {
            barcode.complete(|_| needs)?;
        }
        let (filtration, dim) = (self.filtration(), options.boundary.map(NonZeroUsize::get));
        let matrix = |dim| Boundary::of(filtration, dim, options.max_listed);
        match (format, dim) {
            (ExportFormat::Phat, _) => {
                write_phat(out, filtration, dim.unwrap_or(filtration.dim + 1), options.max_listed)
            }
            (ExportFormat::Csv, Some(dim)) => Ok(matrix(dim)?.write_csv(out)?),
            (ExportFormat::Mtx, Some(dim)) => Ok(matrix(dim)?.write_matrix_market(out)?),
            (_, Some(dim)) => Ok(matrix(dim)?.write_binary(out)?),
            (ExportFormat::Csv, None) => describe::write_csv(out, self, options.table),
            (ExportFormat::Json, None) => describe::write_json(out, self),
            (_, None) => self.write(out),
        }
    }

    /// Writes the table of the stream's kind, as `cycle-cat --to csv` does.
    pub fn write_csv(&self, out: &mut dyn Write) -> Result<()> {
        describe::write_csv(out, self, None)
    }

    /// Writes the volumes of cycles under triangle loss, as `lp-solve --to volumes` does.
    pub fn write_volumes(&self, out: &mut dyn Write) -> Result<()> {
        describe::write_csv(out, self, Some(Table::Volumes))
    }

    /// Fails unless the stream has programs whose solutions will have volumes.
    pub(crate) fn check_has_volumes(&self) -> Result<()> {
        describe::check_has_volumes(self.programs().ok_or_else(|| self.is_not(Kind::Programs))?)
    }

    /// Says what the stream holds and how it was made, as `cycle-cat --info` does for the file of this `name`: in a
    /// line for each fact, or in one line of JSON.
    pub fn write_info(&self, out: &mut dyn Write, name: &str, as_json: bool) -> Result<()> {
        describe::write_info(out, name, None, self, as_json)
    }
}

impl Batch {
    /// Writes what `cycle-cat` does: the batch itself, one table for all its items, or an array of JSON.
    pub fn export(self, out: &mut dyn Write, options: &ExportOptions) -> Result<()> {
        let write = |item: BatchItem, out: &mut dyn Write| item.source.read_stream(Ok)?.export(out, options);
        self.write_joined(out, options.joining()?, &write).map(drop)
    }
}

impl Input {
    /// As [`Stream::write_info`], for the one stream or for each item. Nothing is written unless all single streams can
    /// be read.
    pub fn write_info(self, out: &mut dyn Write, as_json: bool) -> Result<()> {
        let describe = |item: BatchItem| {
            let (name, number, mut text) = (item.source.name().to_owned(), item.number_in_batch(), Vec::new());
            let place = number.map(|number| (number, &item.origin));
            item.source.read_stream(|stream| describe::write_info(&mut text, &name, place, &stream, as_json))?;
            Ok((text, number.is_some()))
        };
        let (mut waiting, mut is_first) = (Vec::new(), true);
        self.for_each(describe, |(text, is_in_batch)| {
            if !std::mem::take(&mut is_first) && !as_json {
                waiting.push(b'\n');
            }
            waiting.extend(text);
            if is_in_batch {
                out.write_all(&std::mem::take(&mut waiting))?;
            }
            Ok(())
        })?;
        Ok(out.write_all(&waiting)?)
    }
}

impl Barcode {
    /// Writes the intervals as another tool has them, as `persist --to ripser` and `--to gudhi` do.
    pub fn write_diagram(&self, out: &mut dyn Write, format: DiagramFormat) -> Result<()> {
        match format {
            DiagramFormat::Ripser => Ok(diagrams::write_ripser(out, self)?),
            DiagramFormat::Gudhi => Ok(diagrams::write_gudhi(out, self)?),
        }
    }
}
