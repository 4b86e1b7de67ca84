//! The input that may be points, once it is parsed. What it becomes depends on what it is read for.

use super::atoms::Atoms;
use super::data::Dataset;
use super::format::Format;
use super::reader::{Purpose, Reader};
use super::scans::Scan;
use super::table::Grid;
use crate::builders::{Cloud, Content};
use crate::error::Result;

pub(super) enum Parsed<'a> {
    /// A table of text.
    Table(Grid<'a>),
    /// An array, and whether it has only one axis.
    Array(Grid<'static>, bool),
    Scan(Scan, Format),
    Atoms(Box<Atoms>, Format),
}

impl Reader<'_> {
    /// For a builder, a table may be distances and a scan a mesh. For `--points` they can only be points.
    pub(super) fn interpret(&self, parsed: Parsed) -> Result<Dataset> {
        if !self.wants_only_coordinates() {
            return match parsed {
                Parsed::Table(grid) => self.table(grid),
                Parsed::Array(grid, is_vector) => self.array(grid, is_vector),
                Parsed::Scan(scan, format) => self.scan(scan, format),
                Parsed::Atoms(atoms, format) => self.point_cloud_with(atoms.cloud, format, &atoms.guests),
            };
        }
        let Cloud { points, labels, .. } = match parsed {
            Parsed::Table(grid) => self.cloud(grid)?,
            Parsed::Array(grid, _) => self.cloud(grid)?,
            Parsed::Scan(scan, _) => self.vertices(scan)?,
            Parsed::Atoms(atoms, _) => atoms.cloud,
        };
        points.check()?;
        Ok(Content::Points(points).read_as(Format::PointCloud, labels))
    }

    pub(super) fn wants_only_coordinates(&self) -> bool {
        matches!(self.purpose, Purpose::Coordinates)
    }
}
