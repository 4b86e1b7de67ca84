//! What the commands that build a filtration write.

use super::output::{Content, Output};
use crate::complex::Filtration;
use crate::error::Result;
use crate::export::filtration::write_filtration;
use crate::stream::Stream;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Target {
    /// A stream for the next command
    Binary,
    /// A row for each simplex, or for a flag filtration each vertex and edge
    Csv,
}

impl Target {
    pub(super) fn content(self) -> Content {
        Content::binary_if(self == Self::Binary)
    }

    pub(super) fn write(self, filtration: Filtration, output: Output) -> Result<()> {
        match self {
            Self::Binary => output.write_stream(&Stream::Filtration(filtration)),
            Self::Csv => output.write(|out| Ok(write_filtration(out, &filtration)?)),
        }
    }
}
