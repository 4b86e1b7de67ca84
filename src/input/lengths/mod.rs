//! The file of `--lengths`, which the usual readers read, and whose points are then matched to the vertices.
//!
//! The options for reading describe the data. This file takes only those that the data cannot obey, and never one that
//! changes or drops an entry, such as `--similarity`.

mod matching;

pub(crate) use matching::Matching;

use super::data::Dataset;
use super::format::Format;
use super::held::Given;
use super::options::{DataOptions, Missing};
use super::reader::{Purpose, Reader, Vertices};
use super::text::whole_number;
use crate::complex::Filtration;
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::options::{Heading, Need, options};

options! {
    /// How the lengths of [`Source::with_lengths`](crate::Source::with_lengths) are read.
    pub struct LengthOptions {
        /// What the lengths are, where their shape does not tell
        // The history has the format that the lengths turned out to have.
        #[option(
            flag: "--lengths-format", value_name: "FORMAT", heading: Heading::Lengths, needs: &[Need::Rips],
            recorded: false,
        )]
        pub format: Format,
        /// Read only these columns of the lengths, by name or by number from 1, as in x,y,z
        #[option(flag: "--lengths-columns", value_name: "LIST", heading: Heading::Lengths, needs: &[Need::Rips])]
        pub columns: Vec<String>,
    }
}

/// The flags that a reader may advise, and that do not apply to the lengths.
const FOR_THE_DATA: [&str; 8] =
    ["--similarity", "--symmetrize", "--diagonal", "--missing", "--transpose", "--header", "--skip-lines", "--delays"];

/// Puts a reader's error in terms of the flags that apply to the lengths.
fn about_lengths(error: Error) -> Error {
    let error = error.reworded(with_own_flags);
    if FOR_THE_DATA.iter().any(|flag| error.reason().contains(flag)) {
        return error.remedy(
            "lengths are points, or a symmetric matrix or a list of edges with one length of 0 or more for each pair; \
             --lengths-format says which",
        );
    }
    error
}

fn with_own_flags(text: &str) -> String {
    text.replace("--format", "--lengths-format").replace("--columns", "--lengths-columns")
}

/// Says which file a reader's remarks are about, and drops the advice that does not apply to it.
struct AboutLengths<'a>(&'a dyn Observer);

impl AboutLengths<'_> {
    fn reworded(message: &str) -> String {
        let clauses = message.split("; ").filter(|clause| !FOR_THE_DATA.iter().any(|flag| clause.contains(flag)));
        format!("--lengths: {}", with_own_flags(&clauses.collect::<Vec<_>>().join("; ")))
    }
}

impl Observer for AboutLengths<'_> {
    fn note(&self, message: &str) {
        self.0.note(&Self::reworded(message));
    }

    fn explain(&self, message: &str) {
        self.0.explain(&Self::reworded(message));
    }

    fn warn(&self, message: &str) {
        self.0.warn(&Self::reworded(message));
    }
}

/// The greatest label of the points, if all are whole numbers that do not just count the rows.
fn greatest_label(filtration: &Filtration) -> Option<usize> {
    let labels = filtration.labels.as_ref()?;
    if matching::count_the_rows(labels) {
        return None;
    }
    labels.iter().try_fold(0, |greatest, label| Some(whole_number(label)?.max(greatest)))
}

impl Reader<'_> {
    /// Reads the lengths for a filtration that was built from data of `data_format`, with this reader's options.
    pub(crate) fn read_lengths(
        &self,
        lengths: Given,
        own: &LengthOptions,
        filtration: &Filtration,
        data_format: Format,
    ) -> Result<Dataset> {
        let options = &self.options_for_lengths(own, data_format, matches!(lengths, Given::Held(_)));
        let vertices = Vertices { count: filtration.vertex_count, greatest_label: greatest_label(filtration) };
        let reader = Reader {
            options,
            purpose: Purpose::Lengths(vertices),
            has_vertex_values: false,
            limits: self.limits,
            given_points: None,
            shares_options: self.given_points.is_some() || data_format.has_atoms(),
            observer: &AboutLengths(self.observer),
        };
        reader.read(lengths).map_err(about_lengths)
    }

    fn options_for_lengths(&self, own: &LengthOptions, data_format: Format, is_in_memory: bool) -> DataOptions {
        let data = self.options.clone();
        let mut options = DataOptions {
            format: own.format,
            columns: own.columns.clone(),
            // Only the edges of the filtration need a length, and each that lacks one is refused later, by name.
            missing: Some(Missing::Inf),
            atoms: data.atoms,
            chains: data.chains,
            drop_residues: data.drop_residues,
            ..DataOptions::default()
        };
        if !is_in_memory {
            (options.encoding, options.decimal) = (data.encoding, data.decimal);
        }
        if !data_format.has_atoms() {
            options.frame = data.frame;
        }
        let data_is_measured = data_format.has_points() || matches!(data_format, Format::Mesh | Format::Fasta);
        if !data_is_measured {
            (options.metric, options.period, options.cell) = (data.metric, data.period, data.cell);
            (options.periodic, options.no_periodic, options.repeat) = (data.periodic, data.no_periodic, data.repeat);
        }
        options
    }
}
