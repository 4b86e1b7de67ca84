//! The bytes of a command's input: a file, which may be mapped, or a pipe.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Seek};
use std::os::fd::{AsFd, BorrowedFd};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::mapped;
use crate::api::{Inlet, Mapper, Source};
use crate::error::{Error, Result};

/// The source for a file, or for standard input if the path is `None` or `-`.
pub(super) fn source(path: Option<&Path>) -> Result<Source> {
    if path.is_none() && io::stdin().is_terminal() {
        return Err(Error::usage("there is no input").remedy("name a file or pipe one in; --help has an example"));
    }
    let path = if is_standard_input(path) { None } else { path.map(Path::to_owned) };
    let name = path.as_ref().map_or("standard input".to_owned(), |path| path.display().to_string());
    let (own_path, own_name) = (path.clone(), name.clone());
    let open = move || {
        let file = match own_path {
            Some(path) => File::open(path)?,
            None => File::from(io::stdin().as_fd().try_clone_to_owned()?),
        };
        Ok(inlet(file, own_name)?)
    };
    Ok(Source::opened_by(path.as_deref(), open).with_name(name))
}

pub(super) fn is_standard_input(path: Option<&Path>) -> bool {
    path.is_none_or(|path| path == Path::new("-"))
}

/// Fails if several of these inputs are standard input.
pub(super) fn require_one_standard_input<'a>(paths: impl IntoIterator<Item = Option<&'a Path>>) -> Result<()> {
    if paths.into_iter().filter(|&path| is_standard_input(path)).count() > 1 {
        return Err(Error::usage("only one input can be standard input").remedy("name files for the others"));
    }
    Ok(())
}

/// Whether the input and the output are one regular file, by any paths, links or redirections.
pub(super) fn is_same_file(input: Option<&Path>, output: Option<&Path>) -> bool {
    let identity = |path: Option<&Path>, standard: BorrowedFd| {
        let metadata = match path {
            Some(path) if path != Path::new("-") => fs::metadata(path).ok()?,
            _ => File::from(standard.try_clone_to_owned().ok()?).metadata().ok()?,
        };
        if metadata.is_file() { Some((metadata.dev(), metadata.ino())) } else { None }
    };
    identity(input, io::stdin().as_fd()).is_some_and(|input| Some(input) == identity(output, io::stdout().as_fd()))
}

/// A file that is read from its start can be mapped.
fn inlet(mut file: File, name: String) -> io::Result<Inlet> {
    let metadata = file.metadata()?;
    let is_whole = metadata.is_file() && metadata.len() > 0 && file.stream_position()? == 0;
    let mapper: Mapper = Box::new(move |file| Some(mapped::map(file, &name)?));
    Ok(Inlet::file(file, if is_whole { Some(mapper) } else { None }))
}
