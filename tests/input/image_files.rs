//! The binary formats of images: agreement with Python's libraries, damage and limits.

use super::images::{enters, npy, rejects, typed_npy};
use super::*;

const FOAM: &[u8] = include_bytes!("../../examples/data/foam.png");

/// Zeros with some fields set, and then `data`.
fn with_header(length: usize, fields: &[(usize, &[u8])], data: &[u8]) -> Vec<u8> {
    let mut header = vec![0; length];
    fields.iter().for_each(|(at, field)| header[*at..][..field.len()].copy_from_slice(field));
    [&header, data].concat()
}

/// Big-endian bytes, times 2 plus 1, with a spacing of 0.5 × 3.
fn nifti(sides: [i16; 2], data: &[u8]) -> Vec<u8> {
    let dim = [2, sides[0], sides[1]].map(i16::to_be_bytes).concat();
    let (pixdim, scaling) =
        ([0.5, 3.0].map(f32::to_be_bytes).concat(), [352.0, 2.0, 1.0].map(f32::to_be_bytes).concat());
    let fields = [(2, &[1, 92][..]), (40, &dim), (71, &[2]), (80, &pixdim), (108, &scaling), (344, b"n+1")];
    with_header(352, &fields, data)
}

/// Mode 0, with IMOD's stamp and `flags` if there are any.
fn mrc(sides: [i32; 3], flags: &[u8], data: &[u8]) -> Vec<u8> {
    let stamp = if flags.is_empty() { vec![] } else { [b"IMOD", flags].concat() };
    with_header(1024, &[(0, &sides.map(i32::to_le_bytes).concat()), (152, &stamp), (208, b"MAP DD")], data)
}

fn dipha(sides: [u64; 2], values: &[f64]) -> Vec<u8> {
    let header = [8067171840, 1, sides[0] * sides[1], 2, sides[0], sides[1]].into_iter().map(u64::to_le_bytes);
    header.chain(values.iter().map(|value| value.to_le_bytes())).flatten().collect()
}

/// One strip of bytes.
fn tiff([rows, columns]: [u32; 2], compression: u32, data: &[u8]) -> Vec<u8> {
    let tags =
        [(256, columns), (257, rows), (258, 8), (259, compression), (262, 1), (273, 98), (279, data.len() as u32)];
    let entries = tags.map(|(tag, value): (u32, u32)| [tag | 4 << 16, 1, value].map(u32::to_le_bytes).concat());
    [&b"II*\0\x08\0\0\0\x07\0"[..], &entries.concat(), &[0; 4], data].concat()
}

/// A chunk of a PNG file, with its length and checksum.
fn chunk(name_and_data: &[u8]) -> Vec<u8> {
    let length = name_and_data.len() as u32 - 4;
    [&length.to_be_bytes(), name_and_data, &crc32fast::hash(name_and_data).to_be_bytes()].concat()
}

/// The example with another size in its header.
fn png([rows, columns]: [u32; 2]) -> Vec<u8> {
    let header = [b"IHDR", &columns.to_be_bytes(), &rows.to_be_bytes(), &FOAM[24..29]].concat();
    [&FOAM[..8], &chunk(&header), &FOAM[33..]].concat()
}

/// A file of each format with 2 × 3 pixels, and their values.
fn samples() -> [(Vec<u8>, [f64; 6]); 7] {
    let (bytes, in_order) = ([1, 2, 3, 4, 5, 255], [1.0, 2.0, 3.0, 4.0, 5.0, 255.0]);
    [
        (typed_npy("|u1", "2, 3", &bytes), in_order),
        (nifti([2, 3], &bytes), [3.0, 7.0, 11.0, 5.0, 9.0, 511.0]),
        (mrc([3, 2, 1], &[], &bytes), [1.0, 2.0, 3.0, 4.0, 5.0, -1.0]),
        (mrc([3, 2, 1], &[0], &bytes), in_order),
        (dipha([2, 3], &in_order), [1.0, 3.0, 5.0, 2.0, 4.0, 255.0]),
        (tiff([2, 3], 1, &bytes), in_order),
        (tiff([2, 3], 32773, &[1, 1, 2, 0, 3, 254, 9]), [1.0, 2.0, 3.0, 9.0, 9.0, 9.0]),
    ]
}

#[test]
fn each_format_is_known_by_its_content() {
    for (file, values) in samples() {
        enters(&file, "", &values, &["2 × 3 pixels"]);
        let sandbox = holding(&file);
        assert_eq!(sandbox.ok("gzip <data | cube-build --to csv"), sandbox.ok("cube-build data --to csv"));
        if !file.starts_with(b"\x93NUMPY") {
            refused(&file, "", &["cube-build"]);
            sandbox.fails("alpha-build data", 1, &["cube-build"]);
        }
    }
}

#[test]
fn the_files_spacing_is_used_unless_another_is_given() {
    let file = nifti([2, 2], &[9, 0, 0, 0]);
    enters(&file, "--distance-transform 5", &[-0.5, 3.0, 0.5, 9.25f64.sqrt()], &["spacing is 0.5 × 3"]);
    enters(&file, "--distance-transform 5 --spacing 1", &[-1.0, 1.0, 1.0, SQRT_2], &[]);
}

#[test]
fn a_file_that_is_cut_short_is_refused() {
    for file in samples().into_iter().map(|sample| sample.0).chain([FOAM.to_vec()]) {
        rejects(&file[..file.len() - if file == FOAM { 100 } else { 1 }], "", &["cut short"]);
        rejects(&file[..file.len() / 2], "", &[]);
    }
}

#[test]
fn a_palette_holds_whole_colours() {
    // The example's greys become indexes.
    let header = chunk(&[&FOAM[12..25], &[3], &FOAM[26..29]].concat());
    let greys: Vec<u8> = (0..=255).flat_map(|grey| [grey; 3]).collect();
    let with = |palette: &[u8]| [&FOAM[..8], &header, &chunk(&[b"PLTE", palette].concat()), &FOAM[33..]].concat();
    let bars = |file: &[u8]| holding(file).ok("cube-build data --channel 0 | persist --to csv");
    assert_eq!(bars(&with(&greys)), bars(FOAM));
    for length in [766, 767] {
        rejects(with(&greys[..length]), "", &["damaged", "palette"]);
    }
}

#[test]
fn an_mrc_header_shows_whether_its_bytes_have_signs() {
    let with_range = |least: f32, greatest: f32| {
        let mut file = mrc([2, 1, 1], &[], &[0, 255]);
        file[76..84].copy_from_slice(&[least, greatest].map(f32::to_le_bytes).concat());
        file
    };
    enters(with_range(0.0, 255.0), "", &[0.0, 255.0], &["from 0 to 255"]);
    enters(with_range(-1.0, 0.0), "", &[0.0, -1.0], &[]);
}

#[test]
fn an_mrc_file_needs_no_signature() {
    for order in [i32::to_le_bytes, i32::to_be_bytes] {
        let old =
            with_header(1024, &[(0, &[2, 1, 1].map(order).concat()), (64, &[1, 2, 3].map(order).concat())], &[4, 5]);
        enters(&old, "", &[4.0, 5.0], &["an MRC volume"]);
        refused(&old, "", &["an MRC volume", "cube-build"]);
    }
}

/// Rows of two pixels, each a grey and its opacity. Several are the frames of an animation.
fn translucent(frames: &[[u8; 4]]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = ::png::Encoder::new(&mut file, 2, 1);
    encoder.set_color(::png::ColorType::GrayscaleAlpha);
    if frames.len() > 1 {
        encoder.set_animated(frames.len() as u32, 0).unwrap();
    }
    let mut writer = encoder.write_header().unwrap();
    frames.iter().for_each(|frame| writer.write_image_data(frame).unwrap());
    writer.finish().unwrap();
    file
}

#[test]
fn no_part_of_a_png_is_dropped_in_silence() {
    let (opaque, faded) = (translucent(&[[3, 255, 4, 255]]), translucent(&[[3, 0, 4, 255]]));
    enters(&opaque, "", &[3.0, 4.0], &[]);
    enters([&opaque[..], b"\n"].concat(), "", &[3.0, 4.0], &[]);
    rejects(opaque.repeat(2), "", &["several PNG files", "TIFF stack"]);
    rejects(translucent(&[[3, 255, 4, 255]; 2]), "", &["animated", "TIFF stack"]);
    rejects(&faded, "", &["opacity varies", "--channel 1", "--opacity ignore", "--opacity mask"]);
    enters(&faded, "--channel 1", &[0.0, 255.0], &[]);
    enters(&faded, "--opacity ignore", &[3.0, 4.0], &[]);
    enters(&faded, "--opacity mask", &[INF, 4.0], &[]);
}

#[test]
fn a_header_that_claims_too_much_takes_no_memory() {
    let claims = |side: u16| {
        let (square, data) = ([u32::from(side); 2], [0; 8]);
        [
            npy(&format!("{side}, {side}"), &[0.0]),
            nifti([side as i16; 2], &data),
            mrc([side.into(), side.into(), 1], &[], &data),
            dipha([side.into(); 2], &[0.0]),
            tiff(square, 1, &data),
            tiff(square, 8, &data),
            png(square),
        ]
    };
    // The values of the smaller would take 2 GB.
    for (side, phrase) in [(16_000, "cut short"), (30_000, "30000 × 30000 voxels")] {
        for file in claims(side) {
            holding(file).fails("ulimit -v 1500000; cube-build data --max-voxels 1e9 --threads 2", 1, &[phrase]);
        }
    }
}

#[test]
fn flags_set_the_limits() {
    rejects(FOAM, "--max-voxels 12287", &["96 × 128 voxels", "raise --max-voxels"]);
    rejects(FOAM, "--max-decompressed 12287", &["12288 bytes", "raise --max-decompressed"]);
    holding(FOAM).ok("cube-build data --max-voxels 12288 --max-decompressed 12288 -o out");
    rejects("1,2\n3,4\n", "--max-voxels 3", &["2 × 2 voxels"]);
    // The header is judged before the rest is expanded, which would pass the other limit.
    let volume = holding(nifti([100, 100], &[0; 10_000]));
    volume.fails("gzip <data | cube-build --max-voxels 99 --max-decompressed 5K", 1, &["--max-voxels"]);
}

#[test]
fn formats_that_are_not_read_are_named_with_a_way_on() {
    let dicom = with_header(132, &[(128, b"DICM")], &[]);
    rejects(b"\xff\xd8\xff\xe0\0\x10JFIF", "", &["JPEG", "convert it to PNG"]);
    rejects(dicom, "", &["DICOM", "SimpleITK"]);
    rejects("NRRD0004\ntype: float\n", "", &["NRRD", ".nii"]);
    rejects(tiff([2, 2], 50000, &[0]), "", &["Zstandard", "LZW"]);
    rejects(b"\x01\0\x02\xff", "", &["binary data", "PNG, TIFF"]);
    rejects([8067171840, 7, 0].map(u64::to_le_bytes).concat(), "", &["distance matrix", "rips-build"]);
}

#[test]
#[ignore = "needs NumPy, Pillow, tifffile, nibabel, mrcfile, GUDHI and SciPy"]
fn files_and_distances_are_those_of_pythons_libraries() {
    for (library, least) in [
        ("numpy", 120),
        ("pillow", 40),
        ("tifffile", 100),
        ("nibabel", 50),
        ("mrcfile", 25),
        ("gudhi", 2),
        ("scipy", 36),
    ] {
        let script = format!("python3 -B {}/tests/input/image_peers {library}", env!("CARGO_MANIFEST_DIR"));
        assert!(Sandbox::new().ok(&script).trim().parse::<usize>().unwrap() >= least, "{library}");
    }
}
