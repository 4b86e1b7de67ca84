//! Files that users bring by mistake, known by their magic numbers and refused by name.

use infer::MatcherType;

use super::advice::{self, EXPORT, PICTURE, UNPACK, VOLUME};
use crate::error::{Error, Result};

/// A header that is text is looked for among this many bytes.
const HEAD: usize = 1024;

/// The formats that `infer` does not know: where a file has which bytes, what it then is, and what to do.
const SIGNATURES: [(usize, &[u8], &str, &str); 20] = [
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
    (0, b"SIMPLE  =  ", "a FITS image", advice::FITS),
    (0, b"NRRD000", "an NRRD volume", VOLUME),
    (0, b"ObjectType = Image", "a MetaImage volume", VOLUME),
    (344, b"ni1\0", "the header of a NIfTI pair, without its voxels", VOLUME),
    (4, b"ni2\0", "the header of a NIfTI pair, without its voxels", VOLUME),
    (0, b"\x54\0\0\0CORD", "a DCD trajectory", advice::TRAJECTORY),
    (0, b"\0\0\x07\xcb", "an XTC trajectory", advice::TRAJECTORY),
    (12, b"GMX_trn_file", "a TRR trajectory", advice::TRAJECTORY),
    (0, b"- of Ulm", "an ASE trajectory", advice::ASE),
    (0, b"LASF\0", "a LAS scan", advice::LAS),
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
    let (what, remedy) = found.map(|&(_, _, what, remedy)| (what, remedy)).or_else(|| headed_format(bytes))?;
    Some((what.to_owned(), remedy))
}

/// The formats that open with text, and may go on in binary.
fn headed_format(bytes: &[u8]) -> Option<(&'static str, &'static str)> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(HEAD)]);
    let is_markup = head.trim_start_matches(['\u{feff}', ' ', '\r', '\n']).starts_with('<');
    let is_vtk =
        is_markup && head.contains("<VTKFile") || head.starts_with("# vtk DataFile") && head.contains("\nBINARY");
    if is_vtk && ["ImageData", "STRUCTURED_POINTS", "RectilinearGrid"].iter().any(|kind| head.contains(kind)) {
        Some(("a VTK image", advice::VTK_IMAGE))
    } else if is_vtk {
        Some(("a VTK file", advice::VTK_MESH))
    } else if is_markup && head.contains("<GIFTI") {
        Some(("a GIFTI surface", advice::GIFTI))
    } else if head.contains("\nFIELDS ") && head.contains("\nDATA binary") {
        Some(("a binary PCD file", advice::PCD))
    } else if is_netpbm(bytes) {
        Some(("a PBM, PGM or PPM image", PICTURE))
    } else if is_binary_stl(bytes) {
        Some(("an STL file", advice::MESHIO))
    } else {
        None
    }
}

/// Whether the header of a binary Netpbm image is followed by just as many bytes as it needs.
fn is_netpbm(bytes: &[u8]) -> bool {
    let [b'P', kind @ b'4'..=b'6', rest @ ..] = bytes else { return false };
    // A bitmap has no greatest value, and eight pixels in a byte.
    let (mut rest, mut numbers) = (rest, [1u128; 3]);
    for number in &mut numbers[..if *kind == b'4' { 2 } else { 3 }] {
        rest = rest.trim_ascii_start();
        while rest.starts_with(b"#") {
            rest = rest[memchr::memchr(b'\n', rest).unwrap_or(rest.len())..].trim_ascii_start();
        }
        let (digits, after) = rest.split_at(rest.iter().take(9).take_while(|byte| byte.is_ascii_digit()).count());
        (*number, rest) = (digits.iter().fold(0, |sum, digit| 10 * sum + u128::from(digit - b'0')), after);
    }
    let [width, height, greatest] = numbers;
    let row = match kind {
        b'4' => width.div_ceil(8),
        b'5' => width,
        _ => 3 * width,
    };
    let size = row * height * if greatest > 255 { 2 } else { 1 };
    size > 0 && rest.len() as u128 == 1 + size
}

/// It has no signature, but 80 bytes of any text, a count, and 50 bytes for each triangle.
fn is_binary_stl(bytes: &[u8]) -> bool {
    let Some((count, triangles)) = bytes.get(80..).and_then(<[u8]>::split_first_chunk) else { return false };
    !triangles.is_empty() && triangles.len() as u64 == 50 * u64::from(u32::from_le_bytes(*count))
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
        (_, "dcm") => ("a DICOM image".to_owned(), advice::DICOM),
        (_, ending @ ("bz2" | "xz" | "zst" | "lz4" | "7z" | "rar" | "tar")) => (format!("a .{ending} archive"), UNPACK),
        // An icon's signature is also the start of many an array of floats.
        (MatcherType::Image, ending) if ending != "ico" => {
            (format!("a {} image", kind.mime_type().trim_start_matches("image/").to_uppercase()), PICTURE)
        }
        _ => return None,
    };
    Some((what, remedy))
}
