//! `lp-emit`: from a barcode to a program for each selected bar.

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Once;

use super::persist::read_filtration;
use crate::api::note_noise;
use crate::cli::{Command, Common, Console, Content, Outcome, Output};
use crate::error::{Error, Result};
use crate::external::import::{match_barcode, replace_cycles};
use crate::external::mps::Mps;
use crate::external::{each_listing, prepare_export};
use crate::observer::Observer;
use crate::persistence::{Barcode, persist};
use crate::program::{DEFAULT_MAX_LISTED, EmitOptions, Form, Lister, Loss, Programs, Shard, emit};
use crate::stream::{Stream, is_stream};

/// State a linear program for each bar of a barcode
#[derive(clap::Parser)]
#[command(name = "lp-emit", version)]
#[command(after_help = "Examples:\n  rips-build points.csv | persist | lp-emit --top 5 | lp-solve | cycle-stats\n  \
                        lp-emit points.barcode --mps models -o points.programs")]
struct LpEmit {
    /// A barcode, as a stream or with --filtration as CSV (default: standard input)
    file: Option<PathBuf>,
    #[command(flatten)]
    options: EmitOptions,
    /// Only part I of N, from 1; the parts take about equal work
    #[arg(long, value_name = "I/N", help_heading = "Selection")]
    shard: Option<Shard>,
    /// Also write each program to DIR/bar-ID.mps
    #[arg(long, value_name = "DIR", help_heading = "Export")]
    mps: Option<PathBuf>,
    /// How MPS files state edge loss, here and in lp-solve
    #[arg(long, value_enum, default_value_t, help_heading = "Export")]
    form: Form,
    /// What to write
    #[arg(long, value_enum, default_value_t = Target::Binary, help_heading = "Export")]
    to: Target,
    /// Multiply each file's costs by a power of two that brings them near 1
    #[arg(long, help_heading = "Export")]
    rescale: bool,
    /// Refuse to export a program of more than N simplices
    #[arg(long, value_name = "N", default_value_t = DEFAULT_MAX_LISTED, help_heading = "Export")]
    max_listed: usize,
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

impl LpEmit {
    fn check_usage(&self) -> Result<()> {
        self.options.formulation()?;
        let named = [&self.file, &self.filtration, &self.cycles].into_iter().flatten();
        if named.filter(|path| *path == Path::new("-")).count() + usize::from(self.file.is_none()) > 1 {
            return Err(Error::usage("only one input can be standard input").remedy("name files for the others"));
        }
        if self.options.stable.is_some() && self.cycles.is_some() {
            return Err(Error::usage("--cycles has no meaning under --stable, whose programs start from volumes")
                .remedy("drop one of them"));
        }
        if self.rescale && self.mps.is_none() && self.to != Target::Mps {
            return Err(Error::usage("--rescale applies to MPS files only").remedy("add --mps DIR or --to mps"));
        }
        Ok(())
    }

    /// The barcode, and the options narrowed to the bars that a CSV barcode lists.
    fn barcode(&self, console: &Console) -> Result<(Barcode, EmitOptions)> {
        let (input, mut options) = (self.common.read(self.file.as_deref())?, self.options.clone());
        let is_text = !input.bytes().is_empty() && !is_stream(input.bytes());
        let Some(path) = &self.filtration else {
            let hint = "data enters a pipeline through rips-build, alpha-build or cube-build, and persist; a CSV barcode needs --filtration FILE";
            let barcode = input.stream(Stream::into_barcode);
            return Ok((barcode.map_err(|error| if is_text { error.remedy(hint) } else { error })?, options));
        };
        let filtration = read_filtration(&self.common.read(Some(path))?, console)?;
        if !is_text {
            let barcode = input.stream(Stream::into_barcode)?;
            return match barcode.filtration.hash == filtration.hash {
                true => Ok((barcode, options)),
                false => Err(Error::data(format!("this is not the barcode of {}", path.display()))
                    .in_file(&input.name)
                    .remedy("drop --filtration: a stream holds its own")),
            };
        }
        let barcode = persist(filtration, console)?;
        let mut listed = input.parse(|bytes| match_barcode(bytes, &barcode))?;
        listed.retain(|&id| barcode.bars[id].dim() > 0);
        let all = barcode.bars.iter().filter(|bar| bar.dim() > 0).count();
        if listed.len() < all {
            console.note(&format!("{} lists {} of the {all} bars above dimension 0", input.name, listed.len()));
            match options.bars.iter().find(|id| listed.binary_search(id).is_err()) {
                Some(id) => return Err(Error::data(format!("bar {id} is not listed")).in_file(&input.name)),
                None if listed.is_empty() => options.top = Some(0),
                None if options.bars.is_empty() => options.bars = listed,
                None => {}
            }
        }
        Ok((barcode, options))
    }

    /// Writes the files that `--mps` and `--to mps` ask for.
    fn export(&self, programs: &mut Programs, output: &Output, console: &Console) -> Result<()> {
        let count = programs.bars.iter().filter(|&&id| programs.has_program(id)).count();
        if self.to == Target::Mps && count != 1 {
            return Err(Error::usage(format!("--to mps writes one program, but {count} are selected"))
                .remedy("choose one with --bar ID or --top 1, or use --mps DIR"));
        }
        let lister = Lister::new(programs, self.max_listed);
        prepare_export(programs, &lister, console)?;
        let warning = Once::new();
        each_listing(programs, &lister, console, |listing| {
            let mps = if self.rescale { Mps::new(listing).rescaled() } else { Mps::new(listing) };
            if !mps.is_well_scaled() {
                let message = "costs this far from 1 defeat solvers' tolerances, so answers may not be optimal";
                warning.call_once(|| console.warn(&format!("{message}; add --rescale")));
            }
            let path = self.mps.as_ref().map(|folder| folder.join(format!("bar-{}.mps", listing.program.id)));
            let file = path.map(|path| Output::prepare(Some(&path), Content::Text)).transpose()?;
            let mut outputs = file.iter().chain((self.to == Target::Mps).then_some(output));
            outputs.try_for_each(|output| output.write(|out| Ok(mps.write(out)?)))
        })
    }
}

impl Command for LpEmit {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, console: &Console) -> Result<Outcome> {
        self.check_usage()?;
        // Made first, since the output may lie in it.
        if let Some(folder) = &self.mps {
            let cannot = |error| Error::failure(error).in_file(format_args!("cannot make {}", folder.display()));
            std::fs::create_dir_all(folder).map_err(cannot)?;
        }
        let output = self.common.destination(Content::binary_if(self.to == Target::Binary))?;
        let (mut barcode, options) = self.barcode(console)?;
        if let Some(path) = &self.cycles {
            barcode = self.common.read(Some(path))?.parse(|bytes| replace_cycles(bytes, barcode))?;
            if options.loss == Loss::Triangle {
                console.warn("triangle loss does not start from cycles: --cycles affects only bars that never die");
            }
        }
        note_noise(&barcode, &options, console)?;
        let mut programs = emit(barcode, &options)?;
        programs.formulation.form = self.form;
        if let Some(shard) = self.shard {
            programs.keep_shard(shard);
        }
        if self.mps.is_some() || self.to == Target::Mps {
            self.export(&mut programs, &output, console)?;
        }
        if self.to == Target::Binary {
            output.write_stream(&Stream::Programs(programs))?;
        }
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    crate::cli::main::<LpEmit>()
}
