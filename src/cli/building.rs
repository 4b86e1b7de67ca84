//! What the commands that build a filtration write.

use super::command::Common;
use super::output::{Content, Output};
use crate::api::{Filtration, Stream};
use crate::error::Result;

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

    pub(super) fn write(self, filtration: Filtration, output: Output) -> Result<()> {
        let stream = Stream::from(filtration);
        match self {
            Self::Binary => output.write_stream(&stream),
            Self::Csv => output.write(|out| stream.write_csv(out)),
        }
    }
}
