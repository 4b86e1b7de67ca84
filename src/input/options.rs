//! What a user may say about their data.

use std::num::NonZeroUsize;

use super::balls::{BallOptions, Radius, is_radius};
use super::format::Format;
use super::similarity::Similarity;
use crate::builders::{Limits, Rips};
use crate::complex::{Metric, Stage};
use crate::error::{Error, Result};
use crate::input::text::{Decimal, TextOptions};
use crate::words::name_of;
use crate::words::{Float, choices};

choices! {
    /// The choice between the halves of a matrix.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Symmetrize {
        /// The entry below the diagonal
        Lower = "lower",
        /// The entry above the diagonal
        Upper = "upper",
        /// The smaller of the two
        Min = "min",
        /// The greater of the two
        Max = "max",
        /// Their mean
        Mean = "mean",
    }
}

impl Symmetrize {
    pub(super) fn of(self, lower: f64, upper: f64) -> f64 {
        match self {
            Self::Lower => lower,
            Self::Upper => upper,
            Self::Min => lower.min(upper),
            Self::Max => lower.max(upper),
            Self::Mean => lower.midpoint(upper),
        }
    }
}

choices! {
    /// What the diagonal of a matrix means.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Diagonal {
        /// Each point is born at its diagonal entry
        Birth = "birth",
        /// Every point is born at 0
        Ignore = "ignore",
    }
}

choices! {
    /// What a missing entry of a matrix means.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Missing {
        /// No edge
        Inf = "inf",
    }
}

choices! {
    /// Whether the first row of a table is a header.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Header {
        /// If it has names
        #[default]
        Auto = "auto",
        /// It is, even if it has only numbers
        Yes = "yes",
        /// It is data
        No = "no",
    }
}

/// What `rips-build` and `alpha-build` may be told about their data.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct DataOptions {
    /// What the input is
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// The top dimension of homology (default: 1; 2 for a mesh)
    #[arg(long, value_name = "K")]
    pub dim: Option<usize>,
    /// Whether the command has no `--dim`, so that a listed filtration must set its own.
    #[arg(skip)]
    pub(crate) dim_from_list: bool,
    /// Keep only simplices of value at most T
    #[arg(long, value_name = "T", allow_negative_numbers = true, value_parser = number)]
    pub threshold: Option<f64>,

    /// Each point is a column, and each coordinate a row
    #[arg(long, help_heading = "Points")]
    pub transpose: bool,
    /// The distance between points (default: euclidean, or hamming for FASTA)
    #[arg(long, value_enum, help_heading = "Points")]
    pub metric: Option<Metric>,
    /// Coordinates wrap after these lengths: one for all, or one each, with inf or 0 for no wrap
    #[arg(long, value_name = "L,…", value_delimiter = ',', value_parser = period, help_heading = "Points")]
    pub period: Vec<f64>,
    /// Coordinates wrap in the cell with these sides: 9 numbers in space, or 4 in the plane
    #[arg(long = "box", value_name = "AX,AY,AZ,BX,…", value_delimiter = ',', value_parser = finite, allow_hyphen_values = true, conflicts_with_all = ["period", "periodic"], help_heading = "Points")]
    pub cell: Vec<f64>,
    /// Tile the cell first: N times along each side that wraps, or A, B and C times
    #[arg(long, value_name = "N|A,B,C", value_delimiter = ',', help_heading = "Points")]
    pub repeat: Vec<NonZeroUsize>,
    /// Keep N points, by farthest-point sampling from row 0; they keep their row numbers
    #[arg(long, value_name = "N", help_heading = "Points")]
    pub landmarks: Option<NonZeroUsize>,

    /// The frame or model to read, from 1 (default: the first)
    #[arg(long, value_name = "N", help_heading = "Atoms")]
    pub frame: Option<NonZeroUsize>,
    /// Keep only these elements, types or atom names; CA is the name, and Ca calcium
    #[arg(long, value_name = "NAME,…", value_delimiter = ',', help_heading = "Atoms")]
    pub atoms: Vec<String>,
    /// Coordinates wrap in the file's own cell
    #[arg(long, conflicts_with = "period", help_heading = "Atoms")]
    pub periodic: bool,

    /// Accept halves that differ, and choose between them
    #[arg(long, value_enum, value_name = "RULE", help_heading = "Matrices")]
    pub symmetrize: Option<Symmetrize>,
    /// Accept a diagonal that is not zero, and say what it means
    #[arg(long, value_enum, value_name = "MEANING", help_heading = "Matrices")]
    pub diagonal: Option<Diagonal>,
    /// Entries are correlations or strengths, and this turns them into distances; the diagonal is ignored
    #[arg(long, value_enum, value_name = "RULE", help_heading = "Matrices")]
    pub similarity: Option<Similarity>,
    /// What an empty or NA entry means
    #[arg(long, value_enum, value_name = "MEANING", help_heading = "Matrices")]
    pub missing: Option<Missing>,

    /// Whether the first row of a table of numbers is a header
    #[arg(long, value_enum, default_value_t, help_heading = "Text")]
    pub header: Header,
    /// Read only these columns, by name or by number from 1, as in x,y or 2-4
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = "Text")]
    pub columns: Vec<String>,
    /// Do not read the first N lines
    #[arg(long, value_name = "N", default_value_t, hide_default_value = true, help_heading = "Text")]
    pub skip_lines: usize,
    /// The decimal mark (default: the one that the file shows); the other may mark thousands
    #[arg(long, value_enum, value_name = "MARK", help_heading = "Text")]
    pub decimal: Option<Decimal>,
    /// The encoding of a file with no byte-order mark, such as shift_jis or windows-1251
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Text")]
    pub encoding: Option<String>,

    /// Given for an alpha complex, whose input is always read as points.
    #[arg(skip)]
    pub(crate) balls: Option<BallOptions>,
    #[arg(skip)]
    pub(crate) limits: Limits,
    #[arg(skip)]
    pub(crate) max_line: Option<usize>,
}

pub(crate) fn number(text: &str) -> std::result::Result<f64, &'static str> {
    text.trim().parse().ok().filter(|value: &f64| !value.is_nan()).ok_or("this is not a number, such as 1.5")
}

fn finite(text: &str) -> std::result::Result<f64, &'static str> {
    Some(number(text)?).filter(|value| value.is_finite()).ok_or("a side is finite; one of zeros does not wrap")
}

fn period(text: &str) -> std::result::Result<f64, &'static str> {
    match number(text)? {
        0.0 => Ok(f64::INFINITY),
        length if length > 0.0 => Ok(length),
        _ => Err("a period is not negative"),
    }
}

pub(super) fn encoding(name: &str) -> std::result::Result<String, &'static str> {
    encoding_named(name).map(|_| name.to_owned()).ok_or("this is no name of an encoding")
}

fn encoding_named(name: &str) -> Option<&'static encoding_rs::Encoding> {
    encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
}

pub(super) fn first_given<const N: usize>(options: [(bool, &'static str); N]) -> Option<&'static str> {
    options.into_iter().find_map(|(is_given, name)| is_given.then_some(name))
}

/// With commas between them, unless there are none.
pub(crate) fn listed(items: impl IntoIterator<Item: ToString>) -> Option<String> {
    items.into_iter().map(|item| item.to_string()).reduce(|all, item| format!("{all},{item}"))
}

impl DataOptions {
    /// Fails if the options contradict each other, whatever the data.
    pub(crate) fn check(&self) -> Result<()> {
        let cause = match (self.metric, self.wrapping()) {
            (Some(metric @ (Metric::Cosine | Metric::Hamming)), Some(option)) => {
                format!("{option} has no meaning under --metric {}", name_of(&metric))
            }
            _ if ![0, 4, 9].contains(&self.cell.len()) => {
                format!(
                    "--box has {} numbers, and needs 9 in space or 4 in the plane; for lengths alone use --period",
                    self.cell.len()
                )
            }
            _ if self.similarity.is_some() && self.diagonal == Some(Diagonal::Birth) => {
                "--similarity ignores the diagonal, so it does not go with --diagonal birth".to_owned()
            }
            _ => match self.unsound() {
                Some(cause) => cause.to_owned(),
                None => return Ok(()),
            },
        };
        Err(Error::usage(cause))
    }

    /// What the command line refuses as it parses, and a program may still have set.
    fn unsound(&self) -> Option<&'static str> {
        let cells =
            usize::from(!self.period.is_empty()) + usize::from(!self.cell.is_empty()) + usize::from(self.periodic);
        let is_bad = |radius: &Radius| matches!(radius, Radius::Named(_, radius) if !is_radius(*radius));
        first_given([
            (self.threshold.is_some_and(f64::is_nan), "the threshold must be a number"),
            (!self.period.iter().all(|&length| length > 0.0), "a period is above 0, or infinite for no wrap"),
            (!self.cell.iter().all(|x| x.is_finite()), "the sides of a cell are finite"),
            (cells > 1, "only one of --period, --box and --periodic can be given"),
            (self.encoding.as_deref().is_some_and(|name| encoding(name).is_err()), "--encoding names no encoding"),
            (self.radii().iter().any(is_bad), "a radius is finite, and 0 or more"),
            (!self.radii().is_empty() && self.radius_column().is_some(), "--radii does not go with --radius-column"),
        ])
    }

    /// Items that were given for the points of one cell, repeated for `count` points if the cell is tiled.
    pub(crate) fn tiled<T: Clone>(&self, items: Vec<T>, count: usize) -> Vec<T> {
        let is_tiled = !self.repeat.is_empty() && count.is_multiple_of(items.len());
        if is_tiled { items.iter().cycle().take(count).cloned().collect() } else { items }
    }

    pub(super) fn text(&self) -> TextOptions {
        let Self { decimal, skip_lines, .. } = *self;
        let encoding = self.encoding.as_deref().and_then(encoding_named);
        TextOptions { encoding, decimal, max_line: self.max_line.unwrap_or(usize::MAX), skip_lines }
    }

    /// The option that makes coordinates wrap.
    pub(super) fn wrapping(&self) -> Option<&'static str> {
        first_given([
            (!self.period.is_empty(), "--period"),
            (!self.cell.is_empty(), "--box"),
            (self.periodic, "--periodic"),
        ])
    }

    /// The entry of a matrix that is no edge.
    pub(super) fn no_edge(&self) -> f64 {
        self.similarity.map_or(f64::INFINITY, Similarity::no_edge)
    }

    /// What stands for a missing entry of a sparse matrix.
    pub(super) fn missing_entry(&self, is_diagonal: bool) -> f64 {
        if is_diagonal { 0.0 } else { self.no_edge() }
    }

    pub(super) fn ignores_diagonal(&self) -> bool {
        self.diagonal == Some(Diagonal::Ignore) || self.similarity.is_some()
    }

    pub(super) fn radii(&self) -> &[Radius] {
        self.balls.as_ref().map_or(&[], |balls| &balls.radii)
    }

    pub(super) fn radius_column(&self) -> Option<&str> {
        self.balls.as_ref()?.radius_column.as_deref()
    }

    /// The threshold, unless it keeps everything.
    pub(crate) fn cut(&self) -> Option<f64> {
        self.threshold.filter(|&threshold| threshold < f64::INFINITY).map(|threshold| threshold + 0.0)
    }

    /// The extent of the filtration, with `dim` as the default dimension.
    pub(crate) fn rips(&self, dim: usize) -> Rips {
        Rips { dim: self.dim.unwrap_or(dim), threshold: self.cut(), limits: self.limits }
    }

    /// An option that was given and that only coordinates can obey.
    pub(super) fn for_points(&self) -> Option<&'static str> {
        let metric = self.metric.is_some_and(|metric| metric != Metric::Euclidean);
        first_given([(metric, "--metric"), (!self.repeat.is_empty(), "--repeat")]).or(self.wrapping())
    }

    /// An option that was given and that only a matrix can obey.
    pub(super) fn for_matrices(&self) -> Option<&'static str> {
        first_given([
            (self.symmetrize.is_some(), "--symmetrize"),
            (self.diagonal.is_some(), "--diagonal"),
            (self.similarity.is_some(), "--similarity"),
            (self.missing.is_some(), "--missing"),
        ])
    }

    /// An option that was given and that only a Rips filtration can obey.
    pub(crate) fn for_distances(&self) -> Option<&'static str> {
        first_given([(self.metric.is_some(), "--metric"), (self.landmarks.is_some(), "--landmarks")])
            .or(self.for_matrices())
    }

    /// An option that was given and that only a file of atoms can obey.
    pub(super) fn for_atoms(&self) -> Option<&'static str> {
        first_given([
            (self.frame.is_some(), "--frame"),
            (!self.atoms.is_empty(), "--atoms"),
            (self.periodic, "--periodic"),
        ])
    }

    /// An option that was given and that only a table can obey.
    pub(super) fn for_tables(&self) -> Option<&'static str> {
        first_given([(self.transpose, "--transpose"), (!self.columns.is_empty(), "--columns")])
    }

    /// An option that was given and that only text can obey.
    pub(super) fn for_text(&self) -> Option<&'static str> {
        first_given([
            (self.header != Header::Auto, "--header"),
            (self.skip_lines > 0, "--skip-lines"),
            (self.decimal.is_some(), "--decimal"),
            (self.encoding.is_some(), "--encoding"),
        ])
    }

    /// The options that shaped a filtration which was read as `format`.
    pub(crate) fn stage(&self, command: &str, format: Format, dim: usize, threshold: Option<f64>) -> Stage {
        let given = [
            ("threshold", threshold.map(|threshold| Float(threshold).to_string())),
            ("transpose", self.transpose.then(|| true.to_string())),
            ("metric", self.metric.as_ref().map(name_of)),
            ("period", listed(self.period.iter().copied().map(Float))),
            ("symmetrize", self.symmetrize.as_ref().map(name_of)),
            ("diagonal", self.diagonal.as_ref().map(name_of)),
            ("columns", listed(&self.columns)),
            ("skip-lines", listed(NonZeroUsize::new(self.skip_lines))),
            ("similarity", self.similarity.as_ref().map(name_of)),
            ("missing", self.missing.as_ref().map(name_of)),
            ("frame", listed(self.frame)),
            ("atoms", listed(&self.atoms)),
            ("periodic", listed(self.periodic.then_some(true))),
            ("box", listed(self.cell.iter().copied().map(Float))),
            ("repeat", listed(&self.repeat)),
            ("landmarks", listed(self.landmarks)),
            ("radii", listed(self.radii())),
            ("radius-column", listed(self.radius_column())),
        ];
        Stage::new(command).with("format", name_of(&format)).with("dim", dim).with_given(given)
    }
}
