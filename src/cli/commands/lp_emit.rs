//! `lp-emit`: from a barcode to a program for each selected bar.

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Arg;

use crate::api::{
    BatchItem, EmitOptions, Imports, Input, Joining, MpsFile, MpsOptions, Programs, Source, Stream, emit_with,
    load_barcode,
};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::filter;
use crate::cli::flags::Flags;
use crate::cli::input::require_one_standard_input;
use crate::cli::output::{Content, Output};
use crate::error::{Error, Result};

/// State a program for each bar of a barcode
#[derive(clap::Parser)]
#[command(name = "lp-emit", version, mut_args(mps_before_form))]
#[command(after_help = "Examples:\n  rips-build points.csv | persist | lp-emit --top 5 | lp-solve | cycle-stats\n  \
                        lp-emit points.barcode --mps models -o points.programs")]
struct LpEmit {
    /// A barcode, as a stream or with --filtration as CSV, or a batch of them (default: standard input)
    file: Option<PathBuf>,
    #[command(flatten)]
    options: Flags<EmitOptions>,
    /// Also write each linear program to DIR/bar-ID.mps, or for a batch to DIR/item-N/bar-ID.mps
    #[arg(long, value_name = "DIR", help_heading = "Export")]
    mps: Option<PathBuf>,
    /// What to write (default: mps if the name after -o says so, else binary)
    #[arg(long, value_enum, help_heading = "Export")]
    to: Option<Target>,
    #[command(flatten)]
    mps_options: Flags<MpsOptions>,
    /// The filtration, as a stream or CSV, of a barcode that is given as CSV
    #[arg(long, value_name = "FILE", help_heading = "Import")]
    filtration: Option<PathBuf>,
    /// Initial cycles from another tool, as CSV with the columns bar, coefficient and simplex
    #[arg(long, value_name = "FILE", help_heading = "Import")]
    cycles: Option<PathBuf>,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Target {
    /// A stream for the next command
    Binary,
    /// The program of the one selected bar
    Mps,
}

/// `--form` comes with the last of the library's flags, but the help explains it after `--mps`, which follows those.
fn mps_before_form(arg: Arg) -> Arg {
    let place = arg.get_display_order();
    match arg.get_id().as_str() {
        "form" => arg.display_order(place + 1),
        "mps" => arg.display_order(place - 1),
        _ => arg,
    }
}

impl LpEmit {
    /// The flags that are the library's options, with what the command's own flags imply for them.
    fn emit_options(&self, to: Target) -> Result<EmitOptions> {
        let mut options = EmitOptions::clone(&self.options);
        options.check(self.cycles.is_some())?;
        if self.mps.is_some() {
            options.require_linear_program("--mps")?;
        }
        if to == Target::Mps {
            options.require_linear_program("--to mps")?;
        }
        Ok(options)
    }

    fn check_usage(&self, to: Target) -> Result<()> {
        let others = [&self.filtration, &self.cycles].into_iter().flatten().map(|path| Some(path.as_path()));
        require_one_standard_input(others.chain([self.file.as_deref()]))?;
        if self.mps_options.rescale && self.mps.is_none() && to != Target::Mps {
            return Err(Error::usage("--rescale applies to MPS files only").remedy("add --mps DIR or --to mps"));
        }
        Ok(())
    }

    /// Fails if an option is about one run, and so cannot serve a batch.
    fn check_for_batch(&self, to: Target) -> Result<()> {
        let given = [
            ("--filtration", self.filtration.is_some()),
            ("--cycles", self.cycles.is_some()),
            ("--to mps", to == Target::Mps),
        ];
        match given.iter().find(|(_, is_given)| *is_given) {
            Some((flag, _)) => Err(Error::usage(format!("{flag} is about one barcode, and this is a batch"))
                .remedy("take one item with cycle-cat --item N")),
            None => Ok(()),
        }
    }

    fn programs(&self, source: Source, to: Target, options: &EmitOptions) -> Result<Programs> {
        let filtration =
            self.filtration.as_deref().map(|path| self.common.stage_source(Some(path), to == Target::Binary));
        let (barcode, table) = load_barcode(source, filtration.transpose()?)?;
        let cycles = self.common.optional_source(self.cycles.as_deref())?;
        emit_with(barcode, Imports { barcode: table, cycles }, options)
    }

    /// Writes the files that `--mps` and `--to mps` ask for.
    fn export(&self, programs: &mut Programs, folder: Option<&Path>, to: Target, output: &Output) -> Result<()> {
        let count = programs.mps_count();
        if to == Target::Mps && count != 1 {
            return Err(Error::usage(format!("--to mps writes one program, but {count} are selected"))
                .remedy("choose one with --bar ID or --top 1, or use --mps DIR"));
        }
        folder.map_or(Ok(()), MpsFile::make_folder)?;
        programs.each_mps(&self.mps_options, |file| {
            if let Some(folder) = folder {
                Output::prepare(Some(&folder.join(file.name())), Content::Text)?.write(|out| file.write(out))?;
            }
            if to == Target::Mps {
                output.write(|out| file.write(out))?;
            }
            Ok(())
        })
    }
}

impl Command for LpEmit {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, _: &Console) -> Result<Outcome> {
        let to = self.common.format(self.to, &[("mps", Target::Mps)])?.unwrap_or(Target::Binary);
        let mut options = self.emit_options(to)?;
        self.check_usage(to)?;
        // Made first, since the output may lie in it.
        if let Some(folder) = &self.mps {
            MpsFile::make_folder(folder)?;
        }
        let output = self.common.destination(Content::binary_if(to == Target::Binary))?;
        let mut input = self.common.input(self.file.as_deref(), to == Target::Binary)?;
        if let Input::Many(batch) = &mut input {
            self.check_for_batch(to)?;
            options = batch.keep_shard(&options)?;
        }
        let emit = |item: BatchItem| {
            let folder = self.mps.as_ref().map(|folder| MpsFile::folder_of(folder, item.number_in_batch()));
            let mut programs = self.programs(item.source, to, &options)?;
            if folder.is_some() || to == Target::Mps {
                self.export(&mut programs, folder.as_deref(), to, &output)?;
            }
            Ok(Stream::from(programs))
        };
        match to {
            Target::Binary => filter::run(input, &output, Joining::Streams, emit, |stream, out| stream.write(out)),
            Target::Mps => input.for_each(emit, |_| Ok(())).map(|_| Outcome::Done),
        }
    }
}

pub fn main() -> ExitCode {
    command::main::<LpEmit>()
}
