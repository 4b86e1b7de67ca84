//! The limits on what is read and built, as a user gives them.

use std::str::FromStr;
use std::sync::LazyLock;

use super::memory;
use crate::builders::Limits;
use crate::error::Result;
use crate::input::DataOptions;

/// The greatest limit on points or edges. Values and vertices are numbered in 32 bits, which bounds their sum.
const MOST: usize = i32::MAX as usize;

/// Asked for once, since that takes longer than a small filtration does.
pub(super) static MEMORY: LazyLock<usize> = LazyLock::new(memory::available);

/// The sizes past which a builder refuses its data.
#[derive(Clone, Debug, clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "Limits")]
#[non_exhaustive]
pub struct LimitOptions {
    /// Refuse more than N points
    #[arg(long, value_name = "N", default_value_t = Limits::default().points, value_parser = count)]
    pub max_points: usize,
    /// Refuse more than N edges, or simplices of a listed filtration (default: 2e8, or what memory holds)
    #[arg(long, value_name = "N", value_parser = count)]
    pub max_edges: Option<usize>,
    /// Refuse a --dim above K
    #[arg(long, value_name = "K", default_value_t = Limits::default().dim)]
    pub dim_limit: usize,
    /// Refuse a line of text longer than SIZE
    #[arg(long, value_name = "SIZE", default_value = "256M", value_parser = |text: &str| text.parse().map(|Size(bytes)| bytes))]
    pub max_line: u64,
}

impl Default for LimitOptions {
    fn default() -> Self {
        let Limits { points, dim, .. } = Limits::default();
        Self { max_points: points, max_edges: None, dim_limit: dim, max_line: 256 << 20 }
    }
}

impl LimitOptions {
    /// The options within these limits, unless they contradict each other.
    pub(crate) fn impose(&self, options: DataOptions) -> Result<DataOptions> {
        let edges = self.max_edges.unwrap_or_else(|| Limits::edges_within(*MEMORY));
        let limits = Limits { points: self.max_points.min(MOST), edges: edges.min(MOST), dim: self.dim_limit };
        let options = DataOptions { limits, max_line: Some(self.max_line as usize), ..options };
        options.check().map(|()| options)
    }
}

pub(super) fn count(text: &str) -> std::result::Result<usize, &'static str> {
    let count =
        text.parse().ok().filter(|count: &f64| *count >= 0.0).ok_or("this is not a count, such as 5000 or 1e9")?;
    Ok(count as usize)
}

/// A number of bytes, written with an optional K, M, G or T.
#[derive(Clone, Copy)]
pub(crate) struct Size(pub u64);

#[derive(Debug, thiserror::Error)]
#[error("a size is a number of bytes with an optional K, M, G or T, such as 500M")]
pub(crate) struct NotASize;

impl FromStr for Size {
    type Err = NotASize;

    fn from_str(text: &str) -> std::result::Result<Self, NotASize> {
        let text = text.to_ascii_uppercase();
        let text = text.trim_end_matches(['B', 'I']);
        let power = ['K', 'M', 'G', 'T'].iter().position(|&unit| text.ends_with(unit)).map_or(0, |at| at + 1);
        match text[..text.len() - power.min(1)].trim().parse::<f64>() {
            Ok(number) if number >= 0.0 => Ok(Self((number * 1024f64.powi(power as i32)) as u64)),
            _ => Err(NotASize),
        }
    }
}
