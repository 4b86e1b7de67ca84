//! Files that users bring by mistake, known by their magic numbers and refused by name.

use infer::MatcherType;

use crate::error::{Error, Result};

pub(super) const PICTURE: &str = "convert it to PNG or TIFF for cube-build, as ImageJ and ImageMagick do";
pub(super) const ATOMS: &str = "convert it to XYZ or PDB, as `ase convert` and `obabel` do";
pub(super) const CLOUD: &str = "convert it to PLY or CSV, as CloudCompare does";
const VOLUME: &str = "convert it to one .nii file for cube-build, as 3D Slicer and SimpleITK do";
const EXPORT: &str = "save the table as CSV or .npy";
const UNPACK: &str = "unpack it first; only gzip is read directly";

/// The formats that `infer` does not know: where a file has which bytes, what it then is, and what to do.
const SIGNATURES: [(usize, &[u8], &str, &str); 19] = [
    (0, b"MATLAB 5.0 MAT", "a MATLAB .mat file", "save the matrix with writematrix"),
    (0, b"MATLAB 7.3 MAT", "a MATLAB .mat file", "save the matrix with writematrix"),
    (0, b"\x89HDF", "an HDF5 file", EXPORT),
    (0, b"PAR1\x15", "a Parquet file", EXPORT),
    (0, b"X\n\0\0\0", "an R data file", "save the table with write.csv"),
    (0, b"RDX3\n", "an R data file", "save the table with write.csv"),
    (0, b"\x80\x04\x95", "a Python pickle", EXPORT),
    (0, b"\x80\x05\x95", "a Python pickle", EXPORT),
    (0, b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
    (0, b"\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"),
    (0, b"SIMPLE  =  ", "a FITS image", PICTURE),
    (0, b"NRRD000", "an NRRD volume", VOLUME),
    (0, b"ObjectType = Image", "a MetaImage volume", VOLUME),
    (344, b"ni1\0", "the header of a NIfTI pair, without its voxels", VOLUME),
    (4, b"ni2\0", "the header of a NIfTI pair, without its voxels", VOLUME),
    (0, b"\x54\0\0\0CORD", "a DCD trajectory", ATOMS),
    (0, b"\0\0\x07\xcb", "an XTC trajectory", ATOMS),
    (0, b"- of Ulm", "an ASE trajectory", ATOMS),
    (0, b"LASF\0", "a LAS scan", CLOUD),
];

/// Fails if the bytes are of a known format that is no text.
pub(super) fn refuse_known(bytes: &[u8]) -> Result<()> {
    match scientific_format(bytes).or_else(|| general_format(bytes)) {
        Some((what, remedy)) => Err(Error::data(format!("this is {what}")).remedy(remedy)),
        None => Ok(()),
    }
}

fn scientific_format(bytes: &[u8]) -> Option<(String, &'static str)> {
    let found = SIGNATURES.iter().find(|(at, magic, ..)| bytes.get(*at..).is_some_and(|rest| rest.starts_with(magic)));
    found.map(|&(_, _, what, remedy)| (what.to_owned(), remedy))
}

fn general_format(bytes: &[u8]) -> Option<(String, &'static str)> {
    let kind = infer::get(bytes)?;
    // Some signatures are letters: a table headed `BMI` begins as a bitmap does. Text has no zero byte.
    if !bytes.contains(&0) {
        return None;
    }
    let (what, remedy) = match (kind.matcher_type(), kind.extension()) {
        (_, "zip" | "xlsx" | "ods") => ("a zip archive, such as an .xlsx workbook or an .npz file".to_owned(), EXPORT),
        // The old formats of Microsoft Office share one signature.
        (_, "xls" | "doc" | "msi") => ("an .xls workbook".to_owned(), EXPORT),
        (_, "dcm") => ("a DICOM image".to_owned(), "convert its series to NIfTI for cube-build, as dcm2niix does"),
        (_, ending @ ("bz2" | "xz" | "zst" | "lz4" | "7z" | "rar" | "tar")) => (format!("a .{ending} archive"), UNPACK),
        // An icon's signature is also the start of many an array of floats.
        (MatcherType::Image, ending) if ending != "ico" => {
            (format!("a {} image", kind.mime_type().trim_start_matches("image/").to_uppercase()), PICTURE)
        }
        _ => return None,
    };
    Some((what, remedy))
}
