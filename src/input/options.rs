//! What a user may say about their data.

use std::num::NonZeroUsize;
use std::ops::{Deref, DerefMut};

use super::format::Format;
use super::similarity::Similarity;
use crate::builders::{Delays, FiltrationOptions};
use crate::complex::Metric;
use crate::error::{Error, Result};
use crate::input::text::Decimal;
use crate::options::{Heading, Need, Options, Value, number, options};
use crate::words::{choices, name_of};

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
    /// What a missing entry of a matrix, or a missing pixel, means.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Missing {
        /// No edge, or a pixel that never enters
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

// A stream's history lists the options in this order, and `--help` gathers them under their headings.
options! {
    /// How `rips-build` and `alpha-build` read their data. The fields of `filtration` can be reached directly, as in
    /// `options.threshold`.
    pub struct DataOptions {
        /// What the input is
        #[option(flag: "--format")]
        pub format: Format,
        /// Each point is a column, and each coordinate a row
        #[option(flag: "--transpose", heading: Heading::Points, needs: &[Need::Table])]
        pub transpose: bool,
        /// One column or row is a signal, and a point is N of its values, LAG apart (default: the first lag with an
        /// autocorrelation below 1/e)
        #[option(flag: "--delays", value_name: "N[:LAG]", heading: Heading::Points, needs: &[Need::Table])]
        pub delays: Option<Delays>,
        /// The distance between points (default: euclidean, or hamming for FASTA)
        #[option(flag: "--metric", heading: Heading::Points, needs: &[Need::Rips])]
        pub metric: Option<Metric>,
        /// Coordinates wrap after these lengths: one for all, or one each, with inf or 0 for no wrap
        #[option(flag: "--period", value_name: "L,…", heading: Heading::Points, needs: &[Need::Points], rule: period)]
        pub period: Vec<f64>,
        /// Accept halves that differ, and choose between them
        #[option(flag: "--symmetrize", value_name: "RULE", heading: Heading::Matrices, needs: MATRIX)]
        pub symmetrize: Option<Symmetrize>,
        /// Accept a diagonal that is not zero, and say what it means
        #[option(flag: "--diagonal", value_name: "MEANING", heading: Heading::Matrices, needs: MATRIX)]
        pub diagonal: Option<Diagonal>,
        /// Whether the first row of a table of numbers is a header
        #[option(flag: "--header", heading: Heading::Text, needs: &[Need::Text], recorded: false)]
        pub header: Header,
        /// Read only these columns, by name or by number from 1, as in x,y or 2-4
        #[option(flag: "--columns", value_name: "LIST", heading: Heading::Text, needs: &[Need::Table])]
        pub columns: Vec<String>,
        /// Do not read the first N lines
        #[option(flag: "--skip-lines", value_name: "N", heading: Heading::Text, needs: &[Need::Text])]
        pub skip_lines: usize,
        /// The decimal mark (default: the one that the file shows); the other may mark thousands
        #[option(flag: "--decimal", value_name: "MARK", heading: Heading::Text, needs: &[Need::Text], recorded: false)]
        pub decimal: Option<Decimal>,
        /// The encoding of a file with no byte-order mark, such as shift_jis or windows-1251
        #[option(
            flag: "--encoding", value_name: "NAME", heading: Heading::Text, needs: &[Need::Text], rule: encoding,
            recorded: false,
        )]
        pub encoding: Option<String>,
        /// Entries are correlations or strengths, and this turns them into distances; the diagonal is ignored
        #[option(flag: "--similarity", value_name: "RULE", heading: Heading::Matrices, needs: MATRIX)]
        pub similarity: Option<Similarity>,
        /// What an empty or NA entry means
        #[option(flag: "--missing", value_name: "MEANING", heading: Heading::Matrices, needs: MATRIX)]
        pub missing: Option<Missing>,
        /// The frame or model to read, from 1 (default: the first)
        #[option(flag: "--frame", value_name: "N", heading: Heading::Atoms, needs: &[Need::Atoms])]
        pub frame: Option<NonZeroUsize>,
        /// Keep only these elements, types or atom names; CA is the name, and Ca calcium
        #[option(flag: "--atoms", value_name: "NAME,…", heading: Heading::Atoms, needs: &[Need::Atoms])]
        pub atoms: Vec<String>,
        /// Keep only these chains of a macromolecule
        #[option(flag: "--chains", value_name: "A,B,…", heading: Heading::Atoms, needs: RESIDUES)]
        pub chains: Vec<String>,
        /// Leave out the residues with these names, such as waters and ligands, which fill pockets
        #[option(flag: "--drop-residues", value_name: "NAME,…", heading: Heading::Atoms, needs: RESIDUES)]
        pub drop_residues: Vec<String>,
        /// Coordinates wrap in the file's own cell, as they do unasked where the file declares it periodic
        #[option(
            flag: "--periodic", heading: Heading::Atoms, needs: &[Need::Atoms, Need::Points], conflicts: &["--period"],
        )]
        pub periodic: bool,
        /// Ignore the file's own cell, so that nothing wraps in it
        #[option(flag: "--no-periodic", heading: Heading::Atoms, conflicts: &["--periodic"])]
        pub no_periodic: bool,
        /// Coordinates wrap in the cell with these sides: 9 numbers in space, or 4 in the plane
        #[option(
            flag: "--box", value_name: "AX,AY,AZ,BX,…", heading: Heading::Points, needs: &[Need::Points], rule: side,
            conflicts: &["--period", "--periodic"],
        )]
        pub cell: Vec<f64>,
        /// Tile the cell first: N times along each side that wraps, A, B and C times, or as often as is needed
        #[option(
            flag: "--repeat", value_name: "N|A,B,C|auto", heading: Heading::Points, needs: &[Need::Points], rule: copies,
        )]
        pub repeat: Vec<NonZeroUsize>,
        /// The column or PLY property that has the values of the vertices, by name or by number from 1; without
        /// --vertex-values, a property of the mesh itself, or x, y or z
        #[option(flag: "--value-column", value_name: "NAME", heading: Heading::Vertices, needs: &[Need::Rips])]
        pub value_column: Option<String>,
        /// Negate the values of the vertices, so that high ones enter first; bars and --threshold are in the negated values
        #[option(flag: "--superlevel", heading: Heading::Vertices, needs: &[Need::Rips])]
        pub superlevel: bool,
        /// What the builder is told
        pub filtration: FiltrationOptions,
    }
}

/// A matrix has no coordinates, and so no alpha filtration.
const MATRIX: &[Need] = &[Need::Matrix, Need::Rips];

const RESIDUES: &[Need] = &[Need::Atoms, Need::Residues];

impl Deref for DataOptions {
    type Target = FiltrationOptions;

    fn deref(&self) -> &FiltrationOptions {
        &self.filtration
    }
}

impl DerefMut for DataOptions {
    fn deref_mut(&mut self) -> &mut FiltrationOptions {
        &mut self.filtration
    }
}

fn copies(value: &Value) -> std::result::Result<Value, &'static str> {
    match value {
        Value::Text(word) if word == "auto" => Ok(Value::Text(DataOptions::REPEAT_AUTO.to_string())),
        _ => Ok(value.clone()),
    }
}

fn side(value: &Value) -> std::result::Result<Value, &'static str> {
    match number(value)? {
        Value::Number(side) if side.is_infinite() => Err("a side is finite; one of zeros does not wrap"),
        side => Ok(side),
    }
}

fn period(value: &Value) -> std::result::Result<Value, &'static str> {
    match number(value)? {
        Value::Number(0.0) => Ok(Value::Number(f64::INFINITY)),
        Value::Number(..0.0) => Err("a period is not negative"),
        length => Ok(length),
    }
}

pub(super) fn encoding(value: &Value) -> std::result::Result<Value, &'static str> {
    match encoding_named(&value.to_string()) {
        Some(_) => Ok(value.clone()),
        None => Err("this is no name of an encoding"),
    }
}

pub(super) fn encoding_named(name: &str) -> Option<&'static encoding_rs::Encoding> {
    encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())
}

impl DataOptions {
    /// As the only item of `repeat`, this stands for `--repeat auto`: a small tiling that is large enough.
    pub const REPEAT_AUTO: NonZeroUsize = NonZeroUsize::MAX;

    pub(crate) fn repeats_as_needed(&self) -> bool {
        self.repeat == [Self::REPEAT_AUTO]
    }

    /// Fails if the options contradict each other, whatever the data, in a way that no declaration says.
    pub(crate) fn check(&self) -> Result<()> {
        if let Some(metric @ (Metric::Cosine | Metric::Hamming)) = self.metric
            && let Some(option) = self.wrapping()
        {
            return Err(Error::usage(format!("{option} has no meaning under --metric {}", name_of(&metric))));
        }
        if ![0, 4, 9].contains(&self.cell.len()) {
            let cause = format!("--box has {} numbers, and needs 9 in space or 4 in the plane", self.cell.len());
            return Err(Error::usage(cause).remedy("for lengths alone use --period"));
        }
        if self.repeat.len() > 1 && self.repeat.contains(&Self::REPEAT_AUTO) {
            return Err(Error::usage("--repeat auto chooses for all sides").remedy("give auto alone, or only numbers"));
        }
        if self.similarity.is_some() && self.diagonal == Some(Diagonal::Birth) {
            return Err(Error::usage("--similarity ignores the diagonal, so it does not go with --diagonal birth"));
        }
        self.filtration.check_subset()?;
        // A flag or a keyword of 0 has become infinite by now, but a field has not.
        if self.period.iter().any(|&length| length <= 0.0) {
            return Err(Error::usage("a period is above 0, or infinite for no wrap"));
        }
        Ok(())
    }

    /// Items that were given for the rows of the input, as those of its `count` points. They are repeated if a cell is
    /// tiled, and cut where the last values of a signal start no point.
    pub(crate) fn fitted<T: Clone>(&self, mut items: Vec<T>, count: usize) -> Vec<T> {
        if self.delays.is_some_and(|delays| items.len() == count + delays.span()) {
            items.truncate(count);
        }
        let is_tiled = !self.repeat.is_empty() && count.is_multiple_of(items.len());
        if is_tiled { items.iter().cycle().take(count).cloned().collect() } else { items }
    }

    /// The option that makes coordinates wrap.
    pub(crate) fn wrapping(&self) -> Option<&'static str> {
        if !self.period.is_empty() {
            Some("--period")
        } else if !self.cell.is_empty() {
            Some("--box")
        } else if self.periodic {
            Some("--periodic")
        } else {
            None
        }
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

    /// An option that was given and that only coordinates can obey. The default metric asks nothing of the input.
    pub(super) fn for_points(&self) -> Option<&'static str> {
        if self.metric.is_some_and(|metric| metric != Metric::Euclidean) {
            return Some("--metric");
        }
        self.first_needing(Need::Points)
    }

    /// An option that was given and that only a matrix can obey.
    pub(super) fn for_matrices(&self) -> Option<&'static str> {
        self.first_needing(Need::Matrix)
    }

    /// An option that was given and that only a file of atoms can obey.
    pub(super) fn for_atoms(&self) -> Option<&'static str> {
        self.first_needing(Need::Atoms)
    }

    /// An option that was given and that only a table can obey.
    pub(super) fn for_tables(&self) -> Option<&'static str> {
        self.first_needing(Need::Table)
    }
}
