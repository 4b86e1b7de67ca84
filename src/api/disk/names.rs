//! The format that the name of an output file asks for.

use std::path::Path;

use crate::error::{Error, Result};

/// The endings by which other programs open a file. Nothing else is written under them, unless it is asked for.
const FORMATS: [&str; 40] = [
    "bmp", "bz2", "csv", "eps", "gif", "h5", "hdf5", "htm", "html", "jpeg", "jpg", "json", "lp", "mat", "mps", "mrc",
    "mtx", "nii", "npy", "npz", "obj", "parquet", "pdb", "pdf", "ply", "pml", "png", "stl", "svg", "tif", "tiff",
    "tsv", "txt", "vtk", "webp", "xls", "xlsx", "xyz", "xz", "zip",
];

/// Which of the `offered` formats the file's name ends in, before any `.gz`. Fails if it names another.
pub(crate) fn named_format<T: Copy>(path: &Path, offered: &[(&str, T)]) -> Result<Option<T>> {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let Some((_, ending)) = name.trim_end_matches(".gz").rsplit_once('.') else { return Ok(None) };
    if let Some(&(_, format)) = offered.iter().find(|(name, _)| *name == ending) {
        return Ok(Some(format));
    }
    if !FORMATS.contains(&ending) {
        return Ok(None);
    }
    let cause = format!("the name asks for the format {}, which is not written here", ending.to_uppercase());
    let endings: String = offered.iter().map(|(name, _)| format!(".{name}, ")).collect();
    let remedy = if offered.is_empty() {
        "choose a name that ends otherwise, or the format with --to".to_owned()
    } else {
        format!("end it in {endings}or choose the format with --to")
    };
    Err(Error::usage(cause).in_file(path.display()).remedy(remedy))
}
