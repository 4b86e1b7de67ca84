//! `rips-build`: from a user's data to a filtration.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::api::filtration_of;
use crate::build::Limits;
use crate::cli::{Command, Common, Console, Content, Outcome, Size, memory};
use crate::error::{Error, Result};
use crate::export::filtration::write_filtration;
use crate::input::{DataOptions, read_points};
use crate::observer::Observer;
use crate::stream::Stream;

const EXAMPLES: &str = "\
Examples:
  rips-build points.csv | persist | lp-emit | lp-solve | cycle-stats
  rips-build --format lower-distance --dim 2 --threshold 1.5 distances.txt -o filtration.bin
  rips-build protein.pdb --atoms CA -o filtration.bin
  rips-build crystal.cif --periodic --repeat 2 --threshold 3 -o filtration.bin
  rips-build alpha.csv --points points.csv | persist --to csv";

/// Build a filtration from points, atoms, distances, sequences or a list of simplices
#[derive(clap::Parser)]
#[command(name = "rips-build", version, after_help = EXAMPLES)]
struct RipsBuild {
    /// The data, plain or gzipped (default: standard input)
    file: Option<PathBuf>,
    /// Coordinates for the vertices: lengths and areas for a listed filtration, else only pictures
    #[arg(long, value_name = "FILE")]
    points: Option<PathBuf>,
    /// What to write
    #[arg(long, value_enum, default_value_t = Target::Binary)]
    to: Target,
    #[command(flatten)]
    options: DataOptions,
    #[command(flatten)]
    limits: LimitFlags,
    /// Ripser's other flags, known only to say what takes their place.
    #[arg(long, hide = true)]
    modulus: Option<String>,
    #[arg(long, hide = true)]
    ratio: Option<String>,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "Limits")]
struct LimitFlags {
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

/// A limit on points or edges. Values and vertices are numbered in 32 bits, which bounds their sum.
fn count(text: &str) -> std::result::Result<usize, &'static str> {
    let count =
        text.parse().ok().filter(|count: &f64| *count >= 0.0).ok_or("this is not a count, such as 5000 or 1e9")?;
    Ok((count as usize).min(i32::MAX as usize))
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// A stream for the next command
    Binary,
    /// A row for each simplex, or for a flag filtration each vertex and edge
    Csv,
}

impl RipsBuild {
    fn options(&self) -> Result<DataOptions> {
        let is_stdin = |path: &PathBuf| path == Path::new("-");
        if self.modulus.is_some() {
            return Err(Error::usage("there is no --modulus: homology is always over the rationals"));
        } else if self.ratio.is_some() {
            return Err(
                Error::usage("there is no --ratio").remedy("lp-emit selects bars with --min-persistence or --top")
            );
        } else if self.points.as_ref().is_some_and(is_stdin) && self.file.as_ref().is_none_or(is_stdin) {
            return Err(Error::usage("the data and --points cannot both be standard input"));
        }
        let LimitFlags { max_points, max_edges, dim_limit, max_line } = self.limits;
        let edges = max_edges.unwrap_or_else(|| Limits::edges_within(memory::available()));
        let limits = Limits { points: max_points, edges, dim: dim_limit };
        let options = DataOptions { limits, max_line: Some(max_line.0 as usize), ..self.options.clone() };
        options.check().map(|()| options)
    }
}

impl Command for RipsBuild {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        let options = self.options()?;
        let output = self.common.destination(Content::binary_if(self.to == Target::Binary))?;
        let points = |path| self.common.read(Some(path))?.parse(|bytes| read_points(bytes, &options, console));
        let points = self.points.as_deref().map(points).transpose()?;
        let input = self.common.read(self.file.as_deref())?;
        let filtration = input.parse(|bytes| filtration_of(bytes, &options, points, console))?;
        if self.to == Target::Csv && self.points.is_some() {
            console.warn("the table holds no coordinates; give --points again to the rips-build that reads it");
        }
        match self.to {
            Target::Binary => output.write_stream(&Stream::Filtration(filtration))?,
            Target::Csv => output.write(|out| Ok(write_filtration(out, &filtration)?))?,
        }
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    crate::cli::main::<RipsBuild>()
}
