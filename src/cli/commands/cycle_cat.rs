//! `cycle-cat`: any stream as text or as a boundary matrix, and shards as one stream.

use std::path::PathBuf;
use std::process::ExitCode;

use crate::api::{ExportFormat, ExportOptions, load_or_merge};
use crate::cli::command::{self, Command, Common, Outcome};
use crate::cli::console::Console;
use crate::cli::flags::Flags;
use crate::cli::output::{Content, Output};
use crate::error::{Error, Result};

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
    #[command(flatten)]
    options: Flags<ExportOptions>,
    #[command(flatten)]
    common: Common,
}

impl CycleCat {
    /// Nothing is written unless every stream can be read.
    fn write_info(&self, output: &Output, as_json: bool) -> Result<()> {
        let mut text = Vec::new();
        for source in self.common.sources(&self.files, false)? {
            if !text.is_empty() && !as_json {
                text.push(b'\n');
            }
            let name = source.name().to_owned();
            source.read_stream(|stream| stream.write_info(&mut text, &name, as_json))?;
        }
        output.write(|out| Ok(out.write_all(&text)?))
    }

    fn export(&self, output: &Output, options: &ExportOptions) -> Result<()> {
        let writes_stream = options.format()? == ExportFormat::Binary && options.boundary.is_none();
        let sources = self.common.sources(&self.files, writes_stream)?;
        let name = sources[0].name().to_owned();
        // A lone shard may be looked at, but is no whole stream.
        let mut stream = load_or_merge(sources, !writes_stream)?;
        output.write_from(&name, |out| stream.export(out, options))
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
            self.write_info(&output, format == ExportFormat::Json)?;
        } else {
            self.export(&output, &options)?;
        }
        Ok(Outcome::Done)
    }
}

pub fn main() -> ExitCode {
    command::main::<CycleCat>()
}
