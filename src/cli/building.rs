//! What the commands that build a filtration read and write.

use std::path::PathBuf;

use super::command::{Common, Outcome};
use super::filter;
use super::output::{Content, Output};
use crate::api::{Batch, BatchOptions, BuildOptions, Filtration, Input, Joining, Source, Stream};
use crate::error::Result;
use crate::options::Options;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Target {
    /// A stream for the next command
    Binary,
    /// A row for each simplex, or for a flag filtration each vertex and edge
    Csv,
}

impl Target {
    pub(super) fn chosen(to: Option<Self>, common: &Common) -> Result<Self> {
        Ok(common.format(to, &[("csv", Self::Csv)])?.unwrap_or(Self::Binary))
    }

    pub(super) fn content(self) -> Content {
        Content::binary_if(self == Self::Binary)
    }

    /// Builds the filtration of each item, and writes it.
    pub(super) fn write(
        self,
        input: Input,
        output: &Output,
        build: impl Fn(Source) -> Result<Filtration> + Sync,
    ) -> Result<Outcome> {
        let joining = if self == Self::Binary { Joining::Streams } else { Joining::Tables };
        filter::run(
            input,
            output,
            joining,
            |item| build(item.source).map(Stream::from),
            |stream, out| match self {
                Self::Binary => stream.write(out),
                Self::Csv => stream.write_csv(out),
            },
        )
    }
}

/// A builder's data: a batch if there are several files or an option asks for one, and otherwise the one source.
pub(super) fn data(
    common: &Common,
    files: &[PathBuf],
    options: &BatchOptions,
    reading: &BuildOptions,
) -> Result<Input> {
    let mut sources = common.sources(files, false)?;
    if sources.len() == 1 && options.given().next().is_none() {
        return Ok(Input::One(sources.remove(0)));
    }
    Batch::of_data(sources, options, reading).map(Input::Many)
}
