//! Reading and saving the streams that pass between the commands.

use std::path::Path;

use super::building::filtration_of_table;
use super::source::{Loaded, Source};
use crate::complex::Filtration;
use crate::error::Result;
use crate::persistence::Barcode;
use crate::program::Programs;
use crate::rings::Rings;
use crate::solve::Cycles;
use crate::stream::{Kind, Stream};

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
        source.read(stream_or_table)
    }

    /// Reads a stream of programs or of cycles, which are what a solver takes.
    pub(crate) fn load_programs(source: Source) -> Result<Self> {
        source.read_stream(|stream| match stream.programs() {
            Some(_) => Ok(stream),
            None => Err(stream.is_not(Kind::Programs)),
        })
    }

    /// Writes the stream to a file, as [`write_file`](crate::write_file) does. A name that says another format, such
    /// as `x.csv`, is refused.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        Self::check_file_name(path.as_ref())?;
        super::disk::write(path.as_ref(), |out| self.write(out))
    }

    /// Fails if the name says a format that no stream or batch has.
    pub fn check_file_name(path: &Path) -> Result<()> {
        let remedy = "a stream is saved under any other name, and exported as CSV or JSON";
        super::disk::named_format::<()>(path, &[]).map(drop).map_err(|error| error.remedy(remedy))
    }
}

fn stream_or_table(loaded: Loaded) -> Result<Stream> {
    match loaded.text() {
        Some(table) => filtration_of_table(table).map(Stream::Filtration),
        None => loaded.into_stream(),
    }
}

impl Filtration {
    /// Reads what a builder wrote, as a stream or as CSV. Any other kind of stream is refused.
    pub fn load(source: Source) -> Result<Self> {
        source.read(|loaded| stream_or_table(loaded)?.into_filtration())
    }
}

impl Barcode {
    /// Reads what `persist` wrote. Any other kind of stream is refused.
    pub fn load(source: Source) -> Result<Self> {
        source.read_stream(Stream::into_barcode)
    }
}

impl Programs {
    /// Reads what `lp-emit` wrote. Any other kind of stream is refused.
    pub fn load(source: Source) -> Result<Self> {
        source.read_stream(Stream::into_programs)
    }
}

impl Cycles {
    /// Reads what `lp-solve` wrote. Any other kind of stream is refused.
    pub fn load(source: Source) -> Result<Self> {
        source.read_stream(Stream::into_cycles)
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

streams_from!(Filtration, Barcode, Programs, Cycles, Rings);
