//! What the readers of all formats share: the user's options, and the way to the user.

use super::data::{Cloud, Content, Dataset};
use super::format::Format;
use super::options::DataOptions;
use super::text::{Sheet, Text};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::{counted, name_of};

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub options: &'a DataOptions,
    pub observer: &'a dyn Observer,
    /// How many points `--points` has.
    pub given_points: Option<usize>,
}

impl Reader<'_> {
    pub(super) fn sheet<'t>(&self, text: &'t Text) -> Result<Sheet<'t>> {
        let sheet = Sheet::of(text)?.filled()?;
        if let lines @ [first, ..] = &sheet.doubtful_comments()[..] {
            let found = format!("line {first} looks like a row, but is skipped as a comment ({} in all)", lines.len());
            self.observer.warn(&format!("{found}; put a name that starts with #, % or // in double quotes"));
        }
        Ok(sheet)
    }

    /// Fails if there are more points than the limit, so that no memory is taken for them.
    pub(super) fn admit_points(&self, count: usize) -> Result<()> {
        self.options.limits.admit_count(count)
    }

    pub(super) fn point_cloud(&self, Cloud { points, labels, radii }: Cloud, format: Format) -> Result<Dataset> {
        let what = match format {
            Format::Xyz | Format::Pdb | Format::Cif | Format::Lammps => {
                format!("{} atoms", name_of(&format).to_uppercase())
            }
            _ => format!("a point cloud with {}", counted(points.columns, "coordinate")),
        };
        self.refuse(self.options.for_matrices(), if format.has_atoms() { &what } else { "a point cloud" })?;
        self.announce(what, points.len());
        Ok(Dataset { format, content: Content::Points(points), labels, radii })
    }

    /// Fails if points are wanted, and the format has none.
    pub(super) fn admit_format(&self, format: Format) -> Result<()> {
        let what = match format {
            _ if format.has_points() || self.options.balls.is_none() => return Ok(()),
            Format::Fasta => "sequences",
            Format::Filtration => "a filtration already",
            _ => "distances",
        };
        Err(Error::data(format!("the file holds {what}, and an alpha complex needs coordinates"))
            .remedy("give it to rips-build; if it is a table of points after all, use --format point-cloud"))
    }

    /// Fails if radii are asked for that `what` cannot give: by the names of atoms, or from a column.
    pub(super) fn admit_radii(&self, what: &str, has_atoms: bool, has_columns: bool) -> Result<()> {
        let (option, remedy) = match () {
            () if !has_atoms && !self.options.radii().is_empty() => {
                ("--radii", "put the radii in a column of a table, and name it with --radius-column")
            }
            () if has_columns || self.options.radius_column().is_none() => return Ok(()),
            () if has_atoms => ("--radius-column", "give each element its radius with --radii"),
            () => ("--radius-column", "save the points and their radii as CSV"),
        };
        Err(Error::usage(format!("{option} does not apply to {what}, which this is read as")).remedy(remedy))
    }

    /// Says what the input was taken for.
    pub(super) fn announce(&self, what: impl std::fmt::Display, count: usize) {
        self.observer.note(&format!("read {what}: {}", counted(count, "point")));
    }

    /// Fails if an option was given that `what` cannot obey, and would otherwise be ignored.
    pub(super) fn refuse(&self, option: Option<&str>, what: &str) -> Result<()> {
        option.map_or(Ok(()), |option| {
            Err(Error::usage(format!("{option} does not apply to {what}, which this is read as"))
                .remedy("leave it out, or say what the input is with --format"))
        })
    }

    /// As [`Self::refuse`], for input without coordinates. `--points` may supply some.
    pub(super) fn refuse_point_options(&self, what: &str) -> Result<()> {
        self.refuse(self.options.for_points().filter(|_| self.given_points.is_none()), what)
    }

    /// As [`Self::refuse`], for a list of simplices.
    pub(super) fn refuse_others(&self, what: &str) -> Result<()> {
        self.refuse(self.options.for_matrices(), what).and_then(|()| self.refuse_point_options(what))
    }
}
