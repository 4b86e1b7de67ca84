//! `cycle-cat`: any stream as text or as a boundary matrix, shards as one stream, and streams as a batch.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::{Batch, BatchItem, ExportFormat, ExportOptions, Input, Joining, load_whole};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::filter;
use crate::cli::flags::Flags;
use crate::cli::output::{Content, Output};
use crate::error::{Error, Result};

/// Write a stream as text or as a boundary matrix, merge the shards of a run, or join streams into a batch
#[derive(clap::Parser)]
#[command(name = "cycle-cat", version)]
#[command(after_help = "Examples:\n  cycle-cat shard-*.cycles -o all.cycles\n  cycle-cat all.cycles --to json\n  \
                        cycle-cat --batch part-*.cycles -o all.cycles\n  cycle-cat all.cycles --item 3 -o third.cycles\n  \
                        rips-build points.csv | cycle-cat --boundary 2 --to mtx")]
struct CycleCat {
    /// A stream of any kind or a batch, or all the shards of one run (default: standard input)
    files: Vec<PathBuf>,
    /// Say what each stream holds and how it was made
    #[arg(long, conflicts_with_all = ["boundary", "table"])]
    info: bool,
    /// Join the streams or batches into one batch
    #[arg(long)]
    batch: bool,
    /// Only this item of a batch, from 1
    #[arg(long, value_name = "N")]
    item: Option<NonZeroUsize>,
    #[command(flatten)]
    options: Flags<ExportOptions>,
    #[command(flatten)]
    common: Common,
}

impl CycleCat {
    fn write_info(&self, output: &Output, as_json: bool) -> Result<()> {
        let input = Input::of_streams(self.common.sources(&self.files, false)?)?.0;
        let input = input.only_item(self.item)?;
        output.write(|out| input.write_info(out, as_json))
    }

    fn export(&self, output: &Output, options: &ExportOptions) -> Result<Outcome> {
        let writes_stream = options.format()? == ExportFormat::Binary && options.boundary.is_none();
        // One item does not contain its batch.
        let sources = self.common.sources(&self.files, writes_stream && self.item.is_none())?;
        let name = sources[0].name().to_owned();
        let input = if self.batch { Input::Many(Batch::of_streams(sources)) } else { Input::merging(sources)? };
        let mut input = input.only_item(self.item)?;
        // A lone shard may be looked at, but is no whole stream.
        let joining = match &mut input {
            Input::One(_) => Joining::PLAIN,
            Input::Many(batch) => batch.admit_shard(&name, !writes_stream).and_then(|()| options.joining())?,
        };
        let load = |item: BatchItem| match joining {
            Joining::PLAIN => load_whole(item.source, !writes_stream),
            _ => item.source.read_stream(Ok),
        };
        filter::run(input, output, joining, load, |stream, out| stream.export(out, options))
    }

    /// The options, with the format that the name after `-o` asks for.
    fn named_options(&self) -> Result<ExportOptions> {
        let Some(path) = &self.common.output else { return Ok(self.options.clone()) };
        if !self.info {
            return self.options.for_file(path);
        }
        let named = [("json", Some(ExportFormat::Json)), ("txt", None)];
        let to = self.common.format(self.options.to.map(Some), &named)?.flatten();
        Ok(ExportOptions { to, ..self.options.clone() })
    }
}

impl Command for CycleCat {
    fn common(&self) -> &Common {
        &self.common
    }

    fn run(&self, _: &Console) -> Result<Outcome> {
        if self.info && self.options.to.is_some_and(|format| format != ExportFormat::Json) {
            return Err(Error::usage("--info goes only with --to json"));
        }
        let options = self.named_options()?;
        let format = options.format()?;
        let output = self.common.destination(Content::binary_if(format == ExportFormat::Binary && !self.info))?;
        if self.info {
            self.write_info(&output, format == ExportFormat::Json).map(|()| Outcome::Done)
        } else {
            self.export(&output, &options)
        }
    }
}

pub fn main() -> ExitCode {
    command::main::<CycleCat>()
}
