//! `rips-build`: from a user's data to a filtration.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::{BatchOptions, BuildOptions, Source, build_rips};
use crate::cli::building::{Target, data};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::flags::{FlagFilter, Flags};
use crate::cli::input::is_standard_input;
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::options::{Need, Options, Spec};

const EXAMPLES: &str = "\
Examples:
  rips-build points.csv | persist | lp-emit | lp-solve | cycle-stats
  rips-build --format lower-distance --dim 2 --threshold 1.5 distances.txt -o filtration.bin
  rips-build signal.txt --delays 3 --landmarks 300 | persist --to csv
  rips-build protein.pdb --atoms CA -o filtration.bin
  rips-build crystal.cif --periodic --repeat 2 --threshold 3 -o filtration.bin
  rips-build cells.npy --densest 0.5 --sample 1000 --resample 10 | persist --to csv
  rips-build clouds/*.csv | persist | lp-emit | lp-solve | cycle-stats --summary
  rips-build correlations.csv --similarity one-minus --lengths places.csv -o filtration.bin
  rips-build surface.ply --vertex-values curvature.txt --superlevel | persist --to csv
  rips-build alpha.csv --points points.csv | persist --to csv";

/// Build a filtration from points, atoms, distances, sequences or a list of simplices
#[derive(clap::Parser)]
#[command(name = "rips-build", version, after_help = EXAMPLES)]
struct RipsBuild {
    /// The data, plain or gzipped; several files make a batch (default: standard input)
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Coordinates for the vertices: lengths and areas for a listed filtration, else only pictures
    #[arg(long, value_name = "FILE", conflicts_with = "frames")]
    points: Option<PathBuf>,
    /// The lengths of the edges, apart from their values: points, a matrix or a list of edges, matched by label or row
    #[arg(long, value_name = "FILE", help_heading = "Lengths")]
    lengths: Option<PathBuf>,
    /// A value for each vertex of a mesh, graph or list, as text, .npy or PLY; a simplex enters at the greatest of its own
    #[arg(long, value_name = "FILE", help_heading = "Vertices")]
    vertex_values: Option<PathBuf>,
    /// What to write (default: csv if the name after -o says so, else binary)
    #[arg(long, value_enum)]
    to: Option<Target>,
    #[command(flatten)]
    options: Flags<BuildOptions, ForRips>,
    #[command(flatten)]
    batch: Flags<BatchOptions>,
    /// Ripser's other flags, known only to say what takes their place.
    #[arg(long, hide = true)]
    modulus: Option<String>,
    #[arg(long, hide = true)]
    ratio: Option<String>,
    #[command(flatten)]
    common: Common,
}

struct ForRips;

impl FlagFilter for ForRips {
    fn omits(spec: &Spec) -> bool {
        spec.needs.contains(&Need::Alpha)
    }
}

impl RipsBuild {
    fn check_usage(&self) -> Result<()> {
        if self.modulus.is_some() {
            return Err(Error::usage("there is no --modulus: homology is always over the rationals"));
        }
        if self.ratio.is_some() {
            let remedy = "lp-emit selects bars with --min-persistence or --top";
            return Err(Error::usage("there is no --ratio").remedy(remedy));
        }
        let is_piped = |path: &Option<PathBuf>| path.is_some() && is_standard_input(path.as_deref());
        let mut piped = self.companions().into_iter().filter(|(_, path)| is_piped(path)).map(|(flag, _)| flag);
        match (piped.next(), piped.next()) {
            (Some(one), Some(other)) => {
                return Err(Error::usage(format!("{one} and {other} cannot both be standard input")));
            }
            (Some(flag), None) => self.admit_standard_input(flag)?,
            (None, _) => {}
        }
        self.options.check_for_rips()
    }

    /// The flags that name other files of the data.
    fn companions(&self) -> [(&str, &Option<PathBuf>); 3] {
        [("--points", &self.points), ("--lengths", &self.lengths), ("--vertex-values", &self.vertex_values)]
    }

    /// Fails unless standard input is free for the file of this flag, and is read only once.
    fn admit_standard_input(&self, flag: &str) -> Result<()> {
        if self.files.is_empty() || self.files.iter().any(|file| is_standard_input(Some(file))) {
            return Err(Error::usage(format!("the data and {flag} cannot both be standard input")));
        } else if self.files.len() > 1 || self.batch.given().next().is_some() {
            return Err(Error::usage(format!(
                "{flag} is read for each file or sample, so it cannot be standard input"
            )));
        }
        Ok(())
    }

    /// The data, with the other files that belong to it.
    fn with_companions(&self, mut data: Source) -> Result<Source> {
        if let Some(points) = self.common.optional_source(self.points.as_deref())? {
            data = data.with_points(points);
        }
        if let Some(lengths) = self.common.optional_source(self.lengths.as_deref())? {
            data = data.with_lengths(lengths);
        }
        if let Some(values) = self.common.optional_source(self.vertex_values.as_deref())? {
            data = data.with_vertex_values(values);
        }
        Ok(data)
    }
}

impl Command for RipsBuild {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        self.check_usage()?;
        let to = Target::chosen(self.to, &self.common)?;
        let output = self.common.destination(to.content())?;
        let input = data(&self.common, &self.files, &self.batch, &self.options)?;
        // Under --keep-going, an output that is also one of these files must not pass for the fault of one item.
        for (_, path) in self.companions() {
            self.common.optional_source(path.as_deref())?;
        }
        let outcome = to.write(input, &output, |source| build_rips(self.with_companions(source)?, &self.options))?;
        if to == Target::Csv && self.points.is_some() {
            console.warn("the table holds no coordinates; give --points again to the rips-build that reads it");
        }
        Ok(outcome)
    }
}

pub fn main() -> ExitCode {
    command::main::<RipsBuild>()
}
