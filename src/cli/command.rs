//! What every command has: the general flags, and the way from its arguments to its exit status.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;

use super::console::Console;
use super::output::{Content, Output};
use super::{fatal, input, manual, mapped, memory, signals};
use crate::api::{Input, Source, Style, disk, start_process_session};
use crate::error::{Error, Kind, Result};
use crate::options::{Item, Value, size};

/// The options of every command.
#[derive(clap::Args)]
#[command(about = None, long_about = None, next_help_heading = "General")]
pub(super) struct Common {
    /// Write to FILE, whole or not at all, in the format that its name says; gzipped if it ends in .gz
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Print no notes or progress, only warnings and errors
    #[arg(short, long)]
    quiet: bool,
    /// Give the reasons for guesses, and say now and then, in plain lines, where long work is
    #[arg(short, long, conflicts_with = "quiet")]
    verbose: bool,
    /// Threads to use (default: one for each core)
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Refuse gzipped input that expands to more than SIZE, such as 500M or 32G
    #[arg(long, value_name = "SIZE", default_value = "8G", value_parser = bytes)]
    pub max_decompressed: u64,
    /// Print the manual page, or completions for a shell
    #[arg(long, value_name = "WHAT", exclusive = true)]
    generate: Option<manual::Artifact>,
}

fn bytes(text: &str) -> std::result::Result<u64, String> {
    u64::read(&size(&Value::Text(text.to_owned()))?)
}

impl Common {
    /// A file, or standard input for `None` or `-`. It is read when the library asks for it. Fails if it is the output too.
    pub(super) fn source(&self, path: Option<&Path>) -> Result<Source> {
        self.stage_source(path, false)
    }

    /// The same, but if the output `is_later_stage` of a stream, and so contains it, `-o` may replace that stream.
    pub(super) fn stage_source(&self, path: Option<&Path>, is_later_stage: bool) -> Result<Source> {
        let (source, output) = (input::source(path)?, self.output.as_deref());
        let is_replaceable = |path: &Path| is_later_stage && !disk::is_device(path) && disk::holds_stream(path);
        if input::is_same_file(path, output) && !output.is_some_and(is_replaceable) {
            let error = Error::usage("this input is also the output, and would be lost");
            return Err(error.in_file(source.name()).remedy("write to another file"));
        }
        Ok(source.with_max_decompressed(self.max_decompressed))
    }

    /// The same, opened to see whether it is a batch.
    pub(super) fn input(&self, path: Option<&Path>, is_later_stage: bool) -> Result<Input> {
        Input::open(self.stage_source(path, is_later_stage)?)
    }

    /// The source for the value of a flag, which need not be given.
    pub(super) fn optional_source(&self, path: Option<&Path>) -> Result<Option<Source>> {
        path.map(|path| self.source(Some(path))).transpose()
    }

    /// The files, or standard input if there are none, each as from [`Self::stage_source`].
    pub(super) fn sources(&self, paths: &[PathBuf], is_later_stage: bool) -> Result<Vec<Source>> {
        if paths.is_empty() {
            return Ok(vec![self.stage_source(None, is_later_stage)?]);
        }
        input::require_one_standard_input(paths.iter().map(|path| Some(&**path)))?;
        paths.iter().map(|path| self.stage_source(Some(path), is_later_stage)).collect()
    }

    /// The format that `--to` gives, or else the `offered` one that the name after `-o` ends in. Fails if that name
    /// says a format that is not offered.
    pub(super) fn format<T: Copy>(&self, to: Option<T>, offered: &[(&str, T)]) -> Result<Option<T>> {
        match (to, &self.output) {
            (None, Some(path)) => disk::named_format(path, offered),
            _ => Ok(to),
        }
    }

    /// The style of a report: as for [`Self::format`], or else a table on a terminal, and CSV anywhere else.
    pub(super) fn report_style(&self, to: Option<Style>, output: &Output) -> Result<Style> {
        let named = [("csv", Style::Csv), ("json", Style::Json), ("txt", Style::Csv)];
        Ok(self.format(to, &named)?.unwrap_or(if output.is_terminal() { Style::Table } else { Style::Csv }))
    }

    /// Checks the destination, so that a wrong one fails before the work and not after.
    pub(super) fn destination(&self, content: Content) -> Result<Output> {
        Output::prepare(self.output.as_deref(), content)
    }
}

/// How a command that ran to its end did.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Outcome {
    Done = 0,
    /// `cycle-check` found a fault, or `--keep-going` left out an item.
    Rejected = 1,
    /// `--strict`, and some bar is not proved optimal.
    Unproved = 3,
}

impl Outcome {
    /// This outcome, unless writing failed. A closed pipe must not turn a failure into a success.
    pub(super) fn after<T>(self, written: Result<T>) -> Result<Self> {
        match written {
            Err(error) if error.kind() != Kind::ClosedPipe => Err(error),
            _ => Ok(self),
        }
    }
}

pub(super) trait Command: clap::Parser {
    fn common(&self) -> &Common;

    fn run(&self, console: &Console) -> Result<Outcome>;
}

/// Runs a command. This is the one place where errors become exit statuses.
pub(super) fn main<C: Command>() -> ExitCode {
    let command = match C::try_parse() {
        Ok(command) => command,
        Err(error) if error.use_stderr() => {
            Console::new(C::command().get_name(), true, false).say(error.to_string().trim_end());
            return ExitCode::from(2);
        }
        Err(help) => help.exit(),
    };
    let common = command.common();
    let definition = C::command();
    let console = Arc::new(Console::new(definition.get_name(), common.quiet, common.verbose));
    fatal::name_command(definition.get_name());
    mapped::guard();
    memory::guard();
    let result = match common.generate {
        Some(artifact) => manual::print(artifact, definition).map(|()| Outcome::Done),
        None => start_process_session(common.threads, console.clone()).and_then(|()| command.run(&console)),
    };
    console.end_phase();
    let status = match result {
        Ok(outcome) => ExitCode::from(outcome as u8),
        Err(error) if error.kind() == Kind::ClosedPipe => ExitCode::SUCCESS,
        Err(error) => {
            console.say(&format!("error: {error}"));
            ExitCode::from(if error.kind() == Kind::Usage { 2 } else { 1 })
        }
    };
    signals::obey_pending();
    status
}
