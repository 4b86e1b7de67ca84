//! What a user may say about their data.

use crate::build::{Limits, Rips};
use crate::complex::{Metric, Stage};
use crate::error::{Error, Result};
use crate::input::text::{Decimal, TextOptions};
use crate::words::Float;
use crate::words::name_of;

/// The aliases are the abbreviations that Ripser takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// Guess, and say what was guessed
    #[default]
    Auto,
    /// A row of coordinates for each point
    #[value(aliases = ["point", "points"])]
    PointCloud,
    /// A full distance matrix
    #[value(alias = "dist")]
    Distance,
    /// The distances below the diagonal, by rows
    #[value(alias = "lower")]
    LowerDistance,
    /// The distances above the diagonal, by rows
    #[value(alias = "upper")]
    UpperDistance,
    /// A line `i j distance` for each edge
    Sparse,
    /// DIPHA's binary distance matrix
    Dipha,
    /// Ripser's binary lower triangle of 32-bit floats
    Binary,
    /// A NumPy array of points or distances
    Npy,
    /// The vertices of an OFF file, as a point cloud
    Off,
    /// The faces of an OFF file, as a complex with every value 0
    Mesh,
    /// Aligned sequences, under Hamming distance
    Fasta,
    /// A table with the columns dim, value and simplex
    Filtration,
    /// PHAT's boundary matrix of a simplicial complex, as text or binary
    Phat,
}

impl Format {
    /// Whether this is a way to read a plain table of numbers, be it text or an array.
    pub(super) fn is_table(self) -> bool {
        matches!(self, Self::Auto | Self::PointCloud | Self::Distance | Self::LowerDistance | Self::UpperDistance)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Symmetrize {
    /// The entry below the diagonal
    Lower,
    /// The entry above the diagonal
    Upper,
    /// The smaller of the two
    Min,
    /// The greater of the two
    Max,
    /// Their mean
    Mean,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Diagonal {
    /// Each point is born at its diagonal entry
    Birth,
    /// Every point is born at 0
    Ignore,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Header {
    /// If it has names
    #[default]
    Auto,
    /// It is, even if it has only numbers
    Yes,
    /// It is data
    No,
}

#[derive(Clone, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct DataOptions {
    /// What the input is
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// The top dimension of homology (default: 1; 2 for a mesh)
    #[arg(long, value_name = "K")]
    pub dim: Option<usize>,
    /// Whether the command has no `--dim`, so that a listed filtration must set its own.
    #[arg(skip)]
    pub dim_from_list: bool,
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

    /// Accept halves that differ, and choose between them
    #[arg(long, value_enum, value_name = "RULE", help_heading = "Matrices")]
    pub symmetrize: Option<Symmetrize>,
    /// Accept a diagonal that is not zero, and say what it means
    #[arg(long, value_enum, value_name = "MEANING", help_heading = "Matrices")]
    pub diagonal: Option<Diagonal>,

    /// Whether the first row of a table of numbers is a header
    #[arg(long, value_enum, default_value_t, help_heading = "Text")]
    pub header: Header,
    /// Read only these columns, by name or by number from 1, as in x,y or 2-4
    #[arg(long, value_name = "LIST", value_delimiter = ',', help_heading = "Text")]
    pub columns: Vec<String>,
    /// The decimal mark (default: the one that the file shows); the other may mark thousands
    #[arg(long, value_enum, value_name = "MARK", help_heading = "Text")]
    pub decimal: Option<Decimal>,
    /// The encoding of a file with no byte-order mark, such as shift_jis or windows-1251
    #[arg(long, value_name = "NAME", value_parser = encoding, help_heading = "Text")]
    pub encoding: Option<&'static encoding_rs::Encoding>,

    #[arg(skip)]
    pub limits: Limits,
    #[arg(skip)]
    pub max_line: Option<usize>,
}

fn number(text: &str) -> std::result::Result<f64, &'static str> {
    text.trim().parse().ok().filter(|value: &f64| !value.is_nan()).ok_or("this is not a number, such as 1.5")
}

fn period(text: &str) -> std::result::Result<f64, &'static str> {
    match number(text)? {
        0.0 => Ok(f64::INFINITY),
        length if length > 0.0 => Ok(length),
        _ => Err("a period is not negative"),
    }
}

fn encoding(name: &str) -> std::result::Result<&'static encoding_rs::Encoding, &'static str> {
    encoding_rs::Encoding::for_label_no_replacement(name.as_bytes()).ok_or("this is no name of an encoding")
}

impl DataOptions {
    /// Fails if the options contradict each other, whatever the data.
    pub(crate) fn check(&self) -> Result<()> {
        match self.metric {
            Some(metric @ (Metric::Cosine | Metric::Hamming)) if !self.period.is_empty() => {
                Err(Error::usage(format!("--period has no meaning under --metric {}", name_of(&metric))))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn text(&self) -> TextOptions {
        TextOptions { encoding: self.encoding, decimal: self.decimal, max_line: self.max_line.unwrap_or(usize::MAX) }
    }

    /// The extent of the filtration, with `dim` as the default dimension.
    pub(crate) fn rips(&self, dim: usize) -> Rips {
        let threshold = self.threshold.filter(|&threshold| threshold < f64::INFINITY).map(|threshold| threshold + 0.0);
        Rips { dim: self.dim.unwrap_or(dim), threshold, limits: self.limits }
    }

    /// An option that was given and that only coordinates can obey.
    pub(super) fn for_points(&self) -> Option<&'static str> {
        let metric = self.metric.is_some_and(|metric| metric != Metric::Euclidean);
        metric.then_some("--metric").or((!self.period.is_empty()).then_some("--period"))
    }

    /// An option that was given and that only a matrix can obey.
    pub(super) fn for_matrices(&self) -> Option<&'static str> {
        self.symmetrize.map(|_| "--symmetrize").or(self.diagonal.map(|_| "--diagonal"))
    }

    /// The options that shaped a filtration which was read as `format`.
    pub(crate) fn stage(&self, format: Format, dim: usize, threshold: Option<f64>) -> Stage {
        let periods: Vec<String> = self.period.iter().map(|&period| Float(period).to_string()).collect();
        let given = [
            ("threshold", threshold.map(|threshold| Float(threshold).to_string())),
            ("transpose", self.transpose.then(|| true.to_string())),
            ("metric", self.metric.as_ref().map(name_of)),
            ("period", (!periods.is_empty()).then(|| periods.join(","))),
            ("symmetrize", self.symmetrize.as_ref().map(name_of)),
            ("diagonal", self.diagonal.as_ref().map(name_of)),
            ("columns", (!self.columns.is_empty()).then(|| self.columns.join(","))),
        ];
        let stage = Stage::new("rips-build").with("format", name_of(&format)).with("dim", dim);
        let given = given.into_iter().filter_map(|(option, value)| Some((option, value?)));
        given.fold(stage, |stage, (option, value)| stage.with(option, value))
    }
}
