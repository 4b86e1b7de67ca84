//! `cycle-cat`: any stream as text or as a boundary matrix, and shards as one stream.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use crate::cli::{Command, Common, Console, Content, Outcome, Output};
use crate::error::{Error, Result};
use crate::export::boundary::{self, Boundary};
use crate::export::describe::{self, Table};
use crate::external::merge;
use crate::observer::Observer;
use crate::persistence::Needs;
use crate::stream::Stream;

/// Write a stream as text or as a boundary matrix, or merge the shards of a run
#[derive(clap::Parser)]
#[command(name = "cycle-cat", version)]
#[command(after_help = "Examples:\n  cycle-cat shard-*.cycles -o all.cycles\n  cycle-cat all.cycles --to json\n  \
                        rips-build points.csv | cycle-cat --boundary 2 --to mtx")]
struct CycleCat {
    /// A stream of any kind, or all the shards of one run (default: standard input)
    files: Vec<PathBuf>,
    /// Say what each stream holds and how it was made
    #[arg(long, conflicts_with_all = ["boundary", "table"])]
    info: bool,
    /// Write the boundary matrix from dimension K to K - 1
    #[arg(long, value_name = "K", conflicts_with = "table")]
    boundary: Option<NonZeroUsize>,
    /// The table for --to csv (default: that of the stream's kind)
    #[arg(long, value_enum)]
    table: Option<Table>,
    /// What to write (default: binary, or csv with --table)
    #[arg(long, value_enum)]
    to: Option<Target>,
    /// Refuse a matrix with more than N rows or columns
    #[arg(long, value_name = "N", default_value_t = 20_000_000)]
    max_listed: usize,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// A stream, or with --boundary a matrix that can be mapped
    Binary,
    /// One table
    Csv,
    /// One object
    Json,
    /// Matrix Market, with --boundary
    Mtx,
    /// PHAT's matrix of all simplices, or of those up to dimension K
    Phat,
}

impl CycleCat {
    fn target(&self) -> Result<Target> {
        let to = self.to.unwrap_or(if self.table.is_some() { Target::Csv } else { Target::Binary });
        let fault = match to {
            _ if self.info && self.to.is_some_and(|to| to != Target::Json) => "--info goes only with --to json",
            _ if self.table.is_some() && to != Target::Csv => "--table goes only with --to csv",
            Target::Json if self.boundary.is_some() => "--boundary goes with --to binary, csv, mtx or phat",
            Target::Mtx if self.boundary.is_none() => "--to mtx needs --boundary K",
            _ => return Ok(to),
        };
        Err(Error::usage(fault))
    }

    fn streams(&self) -> impl Iterator<Item = Result<(String, Stream)>> {
        let paths = self.files.iter().map(|path| Some(path.as_path())).chain(self.files.is_empty().then_some(None));
        paths.map(|path: Option<&Path>| {
            let input = self.common.read(path)?;
            if boundary::is_boundary(input.bytes()) {
                let remedy = "export another format from the filtration itself";
                return Err(Error::data("this is a boundary matrix, not a stream").in_file(&input.name).remedy(remedy));
            }
            Ok((input.name.clone(), input.stream(Ok)?))
        })
    }

    /// The one stream, or the shards merged. A lone shard may be looked at, but is no whole stream.
    fn whole(&self, to: Target, console: &Console) -> Result<(String, Stream)> {
        let mut streams = self.streams();
        let (name, first) = streams.next().expect("there is a file or standard input")?;
        let writes_stream = to == Target::Binary && self.boundary.is_none();
        match first.programs().and_then(|programs| programs.shard) {
            None if self.files.len() < 2 => {}
            Some(shard) if self.files.len() < 2 && shard.count > 1 && !writes_stream => {
                console.warn(&format!("{name} is only shard {shard} of its run"));
            }
            _ => return Ok((name.clone(), merge([Ok((name, first))].into_iter().chain(streams))?)),
        }
        Ok((name, first))
    }

    fn write(&self, output: &Output, to: Target, (name, mut stream): (String, Stream)) -> Result<()> {
        let is_json = to == Target::Json;
        let needs = Needs {
            cycle: is_json || self.table == Some(Table::Initial),
            cocycle: is_json || self.table == Some(Table::Cocycles),
        };
        if let Some(barcode) = stream.barcode_mut() {
            barcode.complete(|_| needs).map_err(|error| error.in_file(&name))?;
        }
        let (filtration, dim) = (stream.filtration(), self.boundary.map(NonZeroUsize::get));
        let matrix = dim.filter(|_| to != Target::Phat).map(|dim| Boundary::of(filtration, dim, self.max_listed));
        let matrix = matrix.transpose().map_err(|error| error.in_file(&name))?;
        output.write(|out| {
            let written = match (to, &matrix) {
                (Target::Csv, Some(matrix)) => matrix.write_csv(out).map_err(Error::from),
                (Target::Mtx, Some(matrix)) => matrix.write_matrix_market(out).map_err(Error::from),
                (_, Some(matrix)) => matrix.write_binary(out).map_err(Error::from),
                (Target::Phat, _) => {
                    boundary::write_phat(out, filtration, dim.unwrap_or(filtration.dim + 1), self.max_listed)
                }
                (Target::Csv, _) => describe::write_csv(out, &stream, self.table),
                (Target::Json, _) => describe::write_json(out, &stream),
                _ => stream.write(out),
            };
            written.map_err(|error| if error.kind() == crate::error::Kind::Data { error.in_file(&name) } else { error })
        })
    }
}

impl Command for CycleCat {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        let to = self.target()?;
        let output = self.common.destination(Content::binary_if(to == Target::Binary && !self.info))?;
        if self.info {
            let mut text = Vec::new();
            for stream in self.streams() {
                let (name, stream) = stream?;
                text.extend((!text.is_empty() && to != Target::Json).then_some(b'\n'));
                describe::write_info(&mut text, &name, &stream, to == Target::Json)?;
            }
            output.write(|out| Ok(out.write_all(&text)?))?;
        } else {
            self.write(&output, to, self.whole(to, console)?)?;
        }
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    crate::cli::main::<CycleCat>()
}
