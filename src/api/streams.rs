//! The streams between the commands, and the text that the commands make of them.

use std::io::Write;
use std::path::Path;

use super::files::filtration_of_table;
use super::source::{Loaded, Source};
use crate::complex::{Filtration, SharedBytes};
use crate::error::{Error, Result};
use crate::export::describe;
use crate::observer::{Ambient, Observer};
use crate::persistence::Barcode;
use crate::program::Programs;
use crate::solve::Cycles;
use crate::stats::measures::Report;
use crate::stats::summary::pools;
use crate::stats::table::{self, Style};
use crate::stream::{Stream, is_stream};

impl Stream {
    /// Reads what a command wrote: a stream of any kind, or a filtration as CSV.
    ///
    /// ```
    /// use mincycle::{Source, Stream};
    ///
    /// let triangle = Source::bytes(b"0,0\n1,0\n0,1\n".to_vec());
    /// let mut bytes = Vec::new();
    /// Stream::from(mincycle::build_rips(triangle, &Default::default())?).write(&mut bytes)?;
    /// assert!(matches!(Stream::load(Source::bytes(bytes))?, Stream::Filtration(_)));
    /// # Ok::<(), mincycle::Error>(())
    /// ```
    pub fn load(source: Source) -> Result<Self> {
        source.read(|loaded| match loaded {
            Loaded::Bytes(bytes) => Self::of_file(&bytes, &Ambient),
            Loaded::Held(_) => Err(Error::usage("a stream is read from a file, or from its bytes")),
        })
    }

    pub(crate) fn of_file(shared: &SharedBytes, observer: &dyn Observer) -> Result<Self> {
        let bytes = (**shared).as_ref();
        match bytes.is_empty() || is_stream(bytes) {
            true => Self::read(shared),
            false => filtration_of_table(bytes, observer).map(Self::Filtration),
        }
    }

    /// Writes the stream to a file, as [`write_file`](crate::write_file) does.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        super::disk::write(path.as_ref(), |out| self.write(out))
    }

    /// Writes the table of the stream's kind, as `cycle-cat --to csv` does.
    pub fn write_csv(&self, out: &mut dyn Write) -> Result<()> {
        describe::write_csv(out, self, None)
    }

    /// Writes the report of `cycle-stats` on a barcode or cycles. The stream keeps the chains that this makes.
    pub fn write_stats(&mut self, out: &mut dyn Write, style: Style) -> Result<()> {
        table::write_bars(out, style, &[self.report()?])
    }

    /// The same for `cycle-stats --summary`.
    pub fn write_summary(&mut self, out: &mut dyn Write, style: Style) -> Result<()> {
        table::write_summary(out, style, &pools(&[self.report()?]))
    }

    pub(crate) fn report(&mut self) -> Result<Report> {
        let run = self.run_with_chains(|_| true)?;
        Report::new(run, &Vec::from_iter(run.entries()))
    }
}

macro_rules! streams_from {
    ($($kind:ident),*) => {$(
        impl From<$kind> for Stream {
            fn from(content: $kind) -> Self {
                Self::$kind(content)
            }
        }
    )*};
}

streams_from!(Filtration, Barcode, Programs, Cycles);
