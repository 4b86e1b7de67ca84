//! What the readers of all formats share: the user's options, and the way to the user.

use super::balls::{BallOptions, Radius};
use super::data::Dataset;
use super::format::Format;
use super::options::{DataOptions, encoding_named};
use super::text::{Sheet, Text, TextOptions};
use crate::builders::{Cloud, Limits};
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::{counted, name_of};

/// What the data is read for, which decides what a file may hold.
#[derive(Clone, Copy)]
pub(crate) enum Purpose<'a> {
    /// `rips-build`, which takes anything but an image.
    Rips,
    /// `alpha-build`, which takes only points, and gives them these radii.
    Alpha(&'a BallOptions),
    /// `--points`: only the coordinates of vertices that another input has.
    Coordinates,
    /// `--vertex-values`: one number for each of those vertices.
    VertexValues,
    /// `persist`, which takes the table of any filtration, that of an image too.
    Filtration,
    /// `--lengths`: the lengths of edges between the vertices that another input has.
    Lengths(Vertices),
}

/// What the reader of lengths knows of the vertices.
#[derive(Clone, Copy)]
pub(crate) struct Vertices {
    pub count: usize,
    /// The greatest of their labels, if those are all numbers. A number at the end of an edge is then a label too.
    pub greatest_label: Option<usize>,
}

/// The sizes past which an input is refused.
#[derive(Clone, Copy)]
pub(crate) struct ReadLimits {
    /// Those of the builder, which a reader applies before it takes memory.
    pub built: Limits,
    /// The bytes in a line of text.
    pub line: usize,
}

impl Default for ReadLimits {
    fn default() -> Self {
        Self { built: Limits::default(), line: usize::MAX }
    }
}

/// All that is settled before an input is read. Each format's file adds its own methods.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    pub options: &'a DataOptions,
    pub purpose: Purpose<'a>,
    pub limits: ReadLimits,
    /// How many points `--points` has.
    pub given_points: Option<usize>,
    /// Whether the data comes with lengths. Either of the two may be the one to obey an option for points or atoms.
    pub shares_options: bool,
    /// Whether the vertices will get values, so that only the simplices of the input matter.
    pub has_vertex_values: bool,
    pub observer: &'a dyn Observer,
}

impl<'a> Reader<'a> {
    /// A reader within the default limits, with no `--points`.
    pub(crate) fn new(options: &'a DataOptions, purpose: Purpose<'a>, observer: &'a dyn Observer) -> Self {
        Self {
            options,
            purpose,
            limits: ReadLimits::default(),
            given_points: None,
            shares_options: false,
            has_vertex_values: false,
            observer,
        }
    }

    /// The options for radii, if the data is read for an alpha complex.
    pub(super) fn balls(&self) -> Option<&'a BallOptions> {
        if let Purpose::Alpha(balls) = self.purpose { Some(balls) } else { None }
    }

    /// The vertices, if the input is read for the lengths between them.
    pub(super) fn lengths_for(&self) -> Option<Vertices> {
        if let Purpose::Lengths(vertices) = self.purpose { Some(vertices) } else { None }
    }

    /// An option that the user gave and that only a matrix can obey. None is ever about the lengths.
    pub(super) fn option_for_matrices(&self) -> Option<&'static str> {
        if self.lengths_for().is_some() { None } else { self.options.for_matrices() }
    }

    /// Whether the diagonal of a matrix is not read. That of lengths is no edge, and may hold anything.
    pub(super) fn ignores_diagonal(&self) -> bool {
        self.options.ignores_diagonal() || self.lengths_for().is_some()
    }

    pub(super) fn radii(&self) -> &'a [Radius] {
        self.balls().map_or(&[], |balls| &balls.radii)
    }

    pub(super) fn radius_column(&self) -> Option<&'a str> {
        self.balls()?.radius_column.as_deref()
    }

    /// Whether the faces of a scan are read too.
    pub(super) fn wants_mesh(&self) -> bool {
        self.options.format == Format::Mesh || self.has_vertex_values && self.options.format != Format::PointCloud
    }

    pub(super) fn text_options(&self) -> TextOptions {
        let DataOptions { decimal, skip_lines, .. } = *self.options;
        let encoding = self.options.encoding.as_deref().and_then(encoding_named);
        TextOptions { encoding, decimal, max_line: self.limits.line, skip_lines }
    }

    pub(super) fn sheet<'t>(&self, text: &'t Text) -> Result<Sheet<'t>> {
        Sheet::of(text)?.filled()?.with_marked_names()
    }

    /// Fails if there are more points than the limit, so that no memory is taken for them.
    pub(super) fn admit_points(&self, count: usize) -> Result<()> {
        self.limits.built.admit_count(count)
    }

    pub(super) fn point_cloud(&self, cloud: Cloud, format: Format) -> Result<Dataset> {
        self.point_cloud_with(cloud, format, "")
    }

    /// The same, where the line on what was read ends in a `remark`.
    pub(super) fn point_cloud_with(&self, cloud: Cloud, format: Format, remark: &str) -> Result<Dataset> {
        let what = match format {
            Format::Xyz | Format::Pdb | Format::Cif | Format::Lammps => {
                format!("{} atoms", name_of(&format).to_uppercase())
            }
            _ => format!("a point cloud with {}", counted(cloud.points.columns, "coordinate")),
        };
        self.refuse(self.option_for_matrices(), if format.has_atoms() { &what } else { "a point cloud" })?;
        self.announce_with(what, cloud.points.len(), remark);
        Ok(cloud.read_as(format))
    }

    /// Fails if points are wanted, and the format has none.
    pub(super) fn admit_format(&self, format: Format) -> Result<()> {
        let what = match format {
            _ if format.has_points() || self.balls().is_none() => return Ok(()),
            Format::Fasta => "sequences",
            Format::Filtration => "a filtration already",
            _ => "distances",
        };
        Err(Error::data(format!("the file holds {what}, and an alpha complex needs coordinates"))
            .remedy("give it to rips-build; if it is a table of points after all, use --format point-cloud"))
    }

    /// Fails if radii are asked for that `what` cannot give: by the names of atoms, or from a column.
    pub(super) fn admit_radii(&self, what: &str, has_atoms: bool, has_columns: bool) -> Result<()> {
        let (option, remedy) = if !has_atoms && !self.radii().is_empty() {
            ("--radii", "put the radii in a column of a table, and name it with --radius-column")
        } else if has_columns || self.radius_column().is_none() {
            return Ok(());
        } else if has_atoms {
            ("--radius-column", "give each element its radius with --radii")
        } else {
            ("--radius-column", "save the points and their radii as CSV")
        };
        Err(Error::usage(format!("{option} does not apply to {what}, which this is read as")).remedy(remedy))
    }

    /// Says what the input was taken for.
    pub(super) fn announce(&self, what: impl std::fmt::Display, count: usize) {
        self.announce_with(what, count, "");
    }

    fn announce_with(&self, what: impl std::fmt::Display, count: usize, remark: &str) {
        self.observer.note(&format!("read {what}: {}{remark}", counted(count, "point")));
    }

    /// Fails if an option was given that `what` cannot obey, and would otherwise be ignored.
    pub(super) fn refuse(&self, option: Option<&str>, what: &str) -> Result<()> {
        let Some(option) = option else { return Ok(()) };
        Err(Error::usage(format!("{option} does not apply to {what}, which this is read as"))
            .remedy("leave it out, or say what the input is with --format"))
    }

    /// As [`Self::refuse`], for an option that the file of `--points` or `--lengths` may be the one to obey.
    pub(super) fn refuse_unless_for_points(&self, option: Option<&str>, what: &str) -> Result<()> {
        if self.given_points.is_some() || self.shares_options { Ok(()) } else { self.refuse(option, what) }
    }

    /// As [`Self::refuse`], for input without coordinates.
    pub(super) fn refuse_point_options(&self, what: &str) -> Result<()> {
        self.refuse_unless_for_points(self.options.for_points(), what)
    }

    /// As [`Self::refuse`], for a list of simplices.
    pub(super) fn refuse_others(&self, what: &str) -> Result<()> {
        self.refuse(self.option_for_matrices(), what)?;
        self.refuse_point_options(what)
    }
}
