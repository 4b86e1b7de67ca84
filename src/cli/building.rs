//! What the commands that build a filtration share: their limits, and what they write.

use super::input::Size;
use super::memory;
use super::output::{Content, Output};
use crate::build::Limits;
use crate::complex::Filtration;
use crate::error::Result;
use crate::export::filtration::write_filtration;
use crate::input::DataOptions;
use crate::stream::Stream;

#[derive(clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "Limits")]
pub(super) struct LimitFlags {
    /// Refuse more than N points
    #[arg(long, value_name = "N", default_value_t = Limits::default().points, value_parser = count)]
    max_points: usize,
    /// Refuse more than N edges, or simplices of a listed filtration (default: 2e8, or what memory holds)
    #[arg(long, value_name = "N", value_parser = count)]
    max_edges: Option<usize>,
    /// Refuse a --dim above K
    #[arg(long, value_name = "K", default_value_t = Limits::default().dim)]
    dim_limit: usize,
    /// Refuse a line of text longer than SIZE
    #[arg(long, value_name = "SIZE", default_value = "256M")]
    max_line: Size,
}

impl LimitFlags {
    /// The options within these limits, unless they contradict each other.
    pub(super) fn impose(&self, options: DataOptions) -> Result<DataOptions> {
        let edges = self.max_edges.unwrap_or_else(|| Limits::edges_within(memory::available()));
        let limits = Limits { points: self.max_points, edges, dim: self.dim_limit };
        let options = DataOptions { limits, max_line: Some(self.max_line.0 as usize), ..options };
        options.check().map(|()| options)
    }
}

/// A limit on points or edges. Values and vertices are numbered in 32 bits, which bounds their sum.
fn count(text: &str) -> std::result::Result<usize, &'static str> {
    let count =
        text.parse().ok().filter(|count: &f64| *count >= 0.0).ok_or("this is not a count, such as 5000 or 1e9")?;
    Ok((count as usize).min(i32::MAX as usize))
}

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
