//! NumPy's, DIPHA's and Ripser's arrays.

use super::common::SQUARE;
use super::*;

const CORNERS: [i8; 8] = [0, 0, 1, 0, 1, 1, 0, 1];
const MATRIX: [i8; 16] = [0, 1, 2, 1, 1, 0, 1, 2, 2, 1, 0, 1, 1, 2, 1, 0];

fn bytes<const N: usize>(values: &[i8], item: impl Fn(i8) -> [u8; N]) -> Vec<u8> {
    values.iter().flat_map(|&value| item(value)).collect()
}

fn doubles(values: &[i8]) -> Vec<u8> {
    bytes(values, |x| f64::from(x).to_le_bytes())
}

pub(super) fn npy(descr: &str, fortran: &str, shape: &str, data: &[u8]) -> Vec<u8> {
    let header = format!("{{'descr': '{descr}', 'fortran_order': {fortran}, 'shape': {shape}, }}\n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), data].concat()
}

fn dipha(kind: u64, count: u64, values: &[i8]) -> Vec<u8> {
    [[8067171840, kind, count].map(u64::to_le_bytes).concat(), doubles(values)].concat()
}

#[test]
fn numpy_arrays_of_every_type_and_order_are_read() {
    let expected = filtration(SQUARE, "");
    for (descr, data) in [
        ("<f8", doubles(&CORNERS)),
        (">f8", bytes(&CORNERS, |x| f64::from(x).to_be_bytes())),
        ("<f4", bytes(&CORNERS, |x| f32::from(x).to_le_bytes())),
        ("<f2", bytes(&CORNERS, |x| [0, 0x3c * x as u8])),
        ("<i8", bytes(&CORNERS, |x| i64::from(x - 1).to_le_bytes())),
        (">i2", bytes(&CORNERS, |x| i16::from(x - 1).to_be_bytes())),
        ("|u1", bytes(&CORNERS, |x| [127 + x as u8])),
        ("|b1", bytes(&CORNERS, |x| [x as u8])),
    ] {
        assert_eq!(filtration(npy(descr, "False", "(4, 2)", &data), ""), expected, "{descr}");
    }
    let by_columns = doubles(&[0, 1, 1, 0, 0, 0, 1, 1]);
    assert_eq!(filtration(npy("<f8", "True", "(4, 2)", &by_columns), "--format npy"), expected);
    assert_eq!(filtration(npy("<f8", "False", "(2, 4)", &by_columns), "--transpose"), expected);
}

#[test]
fn binary_matrices_are_read() {
    let (expected, half) = (filtration(M, ""), [1, 2, 1, 1, 2, 1]);
    assert_eq!(filtration(npy("<f8", "False", "(4, 4)", &doubles(&MATRIX)), ""), expected);
    assert_eq!(filtration(dipha(7, 4, &MATRIX), ""), expected);
    assert_eq!(filtration(dipha(7, 4, &MATRIX), "--format dipha"), expected);
    assert_eq!(filtration(bytes(&half, |x| f32::from(x).to_le_bytes()), "--format binary"), expected);
    let condensed = npy("<f8", "False", "(6,)", &doubles(&[1, 2, 3, 4, 5, 6]));
    assert_eq!(filtration(&condensed, ""), filtration("1,2,3\n4,5\n6\n", ""));
    says(&condensed, "--format point-cloud", &["1 coordinate: 6 points"]);
}

#[test]
fn damaged_arrays_are_refused() {
    let corners = doubles(&CORNERS);
    refused(npy("<f8", "False", "(4, 2)", &corners[1..]), "", &["cut short"]);
    refused(npy("<f8", "False", "(99999999999, 99999999999)", &corners), "", &["cut short"]);
    refused(npy("<f8", "False", "(3, 2)", &corners), "", &["past its end"]);
    refused(npy("<f8", "False", "(0, 2)", &[]), "", &["empty"]);
    refused(npy("<f8", "False", "(2, 2, 2)", &corners), "", &["3 axes"]);
    refused(npy("<f8", "False", "(8,)", &corners), "", &["--format point-cloud"]);
    refused(npy("<c8", "False", "(4, 2)", &corners), "", &["<c8", "astype"]);
    refused(npy("<f8", "False", "(1, 2)", &[0.0, f64::NAN].map(f64::to_le_bytes).concat()), "", &["row 1, column 2"]);
    refused(SQUARE, "--format npy", &["not a NumPy"]);
    refused(dipha(7, 1 << 40, &MATRIX), "", &["cut short"]);
    refused(dipha(1, 4, &MATRIX), "", &["type 1"]);
    refused([0; 7], "--format binary", &["7 bytes"]);
    refused([0; 8], "--format binary", &["no triangle has 2 values"]);
    refused(M_LOWER, "--format binary", &["not Ripser's binary format"]);
}
