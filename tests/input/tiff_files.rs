//! TIFF: how pixels are stored, and what the descriptions of ImageJ, OME, tifffile and others declare.

use super::images::{enters, rejects};
use super::*;

#[derive(Clone)]
enum Field {
    Wholes(Vec<u32>),
    Text(String),
    Ratio(u32, u32),
}
use Field::{Ratio, Text, Wholes};

const BITS: u16 = 258;
const DESCRIPTION: u16 = 270;

fn whole(tag: u16, value: u32) -> (u16, Field) {
    (tag, Wholes(vec![value]))
}

fn described(text: &str) -> (u16, Field) {
    (DESCRIPTION, Text(text.to_owned()))
}

/// So many pixels in the unit with this code.
fn resolution(pixels: u32, unit: u32) -> [(u16, Field); 3] {
    [(282, Ratio(pixels, 1)), (283, Ratio(pixels, 1)), whole(296, unit)]
}

#[derive(Clone)]
struct Page {
    tags: std::collections::BTreeMap<u16, Field>,
    chunks: Vec<Vec<u8>>,
}

/// One row of grey bytes in one strip, unless the `tags` say otherwise.
fn page(row: &[u8], tags: impl IntoIterator<Item = (u16, Field)>) -> Page {
    let usual = [whole(256, row.len() as u32), whole(257, 1), whole(BITS, 8), whole(262, 1)];
    Page { tags: usual.into_iter().chain(tags).collect(), chunks: vec![row.to_vec()] }
}

/// Pages of two pixels, with `tags` on the first. Page n has the values 10 n and 10 n + 1.
fn stack(count: u8, tags: impl IntoIterator<Item = (u16, Field)>) -> Vec<Page> {
    let mut pages: Vec<Page> = (0..count).map(|at| page(&[10 * at, 10 * at + 1], [])).collect();
    pages[0].tags.extend(tags);
    pages
}

fn values_of(pages: &[u8]) -> Vec<f64> {
    pages.iter().flat_map(|&at| [10 * at, 10 * at + 1]).map(f64::from).collect()
}

/// Each page is its pixels, the values of its tags, and its directory.
fn file(pages: &[Page]) -> Vec<u8> {
    let (mut bytes, mut link) = (b"II*\0\0\0\0\0".to_vec(), 4);
    let append = |bytes: &mut Vec<u8>, more: &[u8]| {
        bytes.extend(more);
        (bytes.len() - more.len()) as u32
    };
    for Page { mut tags, chunks } in pages.iter().cloned() {
        let [offsets, lengths] = if tags.contains_key(&322) { [324, 325] } else { [273, 279] };
        tags.insert(offsets, Wholes(chunks.iter().map(|chunk| append(&mut bytes, chunk)).collect()));
        tags.entry(lengths).or_insert(Wholes(chunks.iter().map(|chunk| chunk.len() as u32).collect()));
        let mut directory = (tags.len() as u16).to_le_bytes().to_vec();
        for (tag, field) in tags {
            let (kind, count, mut value) = match field {
                Wholes(all) => (4, all.len(), all.into_iter().flat_map(u32::to_le_bytes).collect()),
                Text(text) => (2, text.len() + 1, [text.as_bytes(), b"\0"].concat()),
                Ratio(above, below) => (5, 1, [above, below].map(u32::to_le_bytes).concat()),
            };
            if value.len() > 4 {
                value = append(&mut bytes, &value).to_le_bytes().to_vec();
            }
            value.resize(4, 0);
            directory.extend([u32::from(tag) | kind << 16, count as u32].map(u32::to_le_bytes).concat());
            directory.extend(value);
        }
        let place = append(&mut bytes, &directory);
        bytes[link..link + 4].copy_from_slice(&place.to_le_bytes());
        link = append(&mut bytes, &[0; 4]) as usize;
    }
    bytes
}

#[test]
fn tiles_are_read_in_planes_and_under_lzw() {
    let mut rng = fastrand::Rng::with_seed(1);
    for (rows, columns, tile, planes) in [(20_usize, 20_usize, 16, 3), (100, 70, 64, 1), (130, 129, 128, 1)] {
        let pixels: Vec<u8> = (0..planes * rows * columns).map(|_| rng.u8(..60)).collect();
        let mut chunks = Vec::new();
        for plane in pixels.chunks(rows * columns) {
            for (top, left) in
                (0..rows).step_by(tile).flat_map(|top| (0..columns).step_by(tile).map(move |left| (top, left)))
            {
                let places = (0..tile * tile).map(|at| (top + at / tile, left + at % tile));
                let data: Vec<u8> =
                    places.map(|(y, x)| if y < rows && x < columns { plane[y * columns + x] } else { 0 }).collect();
                chunks.push(
                    weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8).encode(&data).unwrap(),
                );
            }
        }
        let tags = [(256, columns), (257, rows), (259, 5), (277, planes), (284, 2), (322, tile), (323, tile)];
        let tiled = Page { chunks, ..page(&[], tags.map(|(tag, value)| whole(tag, value as u32))) };
        let last: Vec<f64> = pixels[(planes - 1) * rows * columns..].iter().map(|&value| value.into()).collect();
        enters(file(&[tiled]), &format!("--channel {} --dim 0", planes - 1), &last, &[]);
    }
}

#[test]
fn samples_may_be_packed_reversed_or_differences() {
    let two = |bits| [whole(256, 2), whole(BITS, bits)];
    enters(file(&[page(&[0xab, 0xc0, 0x01], two(12))]), "", &[2748.0, 1.0], &[]);
    enters(file(&[page(&[0x01], two(1).into_iter().chain([whole(266, 2)]))]), "", &[1.0, 0.0], &[]);
    enters(file(&[page(&[255, 0, 2, 0], two(16).into_iter().chain([whole(317, 2)]))]), "", &[255.0, 257.0], &[]);
    // The bytes of 1.0 and 2.0, the highest of each first, and each less the one before.
    let floats = two(32).into_iter().chain([whole(317, 3), whole(339, 3)]);
    enters(file(&[page(&[0x3f, 1, 0x40, 0x80, 0, 0, 0, 0], floats)]), "", &[1.0, 2.0], &[]);
}

fn ome(images: &[(&str, String)]) -> (u16, Field) {
    let image = |(sizes, data): &(&str, String)| {
        format!(
            r#"<Image><Pixels DimensionOrder="XYCZT" SizeX="2" SizeY="1" SizeT="1" {sizes}>{data}</Pixels></Image>"#
        )
    };
    described(&format!(r#"<OME UUID="here">{}</OME>"#, images.iter().map(image).collect::<String>()))
}

#[test]
fn planes_are_on_the_pages_that_the_description_gives_them() {
    let data = |page: u8| format!(r#"<TiffData IFD="{page}" FirstC="{}" FirstZ="{}"/>"#, page / 3, page % 3);
    let sizes = r#"SizeC="2" SizeZ="3""#;
    enters(file(&stack(6, [ome(&[(sizes, (0..6).map(data).collect())])])), "--channel 0", &values_of(&[0, 1, 2]), &[]);
    enters(file(&stack(6, [ome(&[(sizes, "<TiffData/>".into())])])), "--channel 0", &values_of(&[0, 2, 4]), &[]);
    rejects(file(&stack(6, [ome(&[(sizes, (0..5).map(data).collect())])])), "--channel 0", &["some planes no page"]);
    let imagej = |order| file(&stack(6, [described(&format!("ImageJ=1\nimages=6\nchannels=2\nslices=3\n{order}"))]));
    enters(imagej(""), "--channel 1", &values_of(&[1, 3, 5]), &[]);
    enters(imagej("order=zct"), "--channel 1", &values_of(&[3, 4, 5]), &[]);
    rejects(imagej("order=any"), "", &["order", "--raw-pages"]);
    enters(imagej("order=any"), "--raw-pages", &values_of(&[0, 1, 2, 3, 4, 5]), &[]);
    let shaped = file(&stack(2, [described(r#"{"shape": [2, 1, 2], "axes": "CYX"}"#)]));
    rejects(&shaped, "", &["2 channels", "--channel"]);
    enters(&shaped, "--channel 1", &values_of(&[1]), &[]);
}

#[test]
fn a_part_of_a_set_of_files_is_refused() {
    let data = |slice, file| format!(r#"<TiffData IFD="0" FirstZ="{slice}"><UUID>{file}</UUID></TiffData>"#);
    let part = file(&stack(1, [ome(&[(r#"SizeC="1" SizeZ="2""#, data(0, "here") + &data(1, "there"))])]));
    rejects(&part, "", &["several files"]);
    enters(&part, "--raw-pages", &values_of(&[0]), &[]);
    // Each position of a microscope's stage may have a file to itself.
    let positions = ["there", "here"].map(|file| (r#"SizeC="1" SizeZ="1""#, data(0, file)));
    enters(file(&stack(1, [ome(&positions)])), "", &values_of(&[0]), &[]);
    rejects(file(&stack(1, [described("ImageJ=1\nimages=3\nslices=3")])), "", &["promises 3 pages"]);
}

#[test]
fn of_several_images_one_must_be_chosen() {
    let shape = described(r#"{"shape": [2, 1, 2]}"#);
    let mut arrays = stack(4, [shape.clone()]);
    arrays[2].tags.extend([shape]);
    let images = [0, 2].map(|page| (r#"SizeC="1" SizeZ="2""#, format!(r#"<TiffData IFD="{page}" PlaneCount="2"/>"#)));
    for pages in [arrays, stack(4, [ome(&images)])] {
        rejects(file(&pages), "", &["2 images", "--series", "--raw-pages"]);
        rejects(file(&pages), "--series 2", &["from 0 to 1"]);
        enters(file(&pages), "--series 1", &values_of(&[2, 3]), &[]);
        enters(file(&pages), "--raw-pages", &values_of(&[0, 1, 2, 3]), &[]);
    }
    rejects(
        file(&stack(3, [described("ImageJ=1\nimages=2\nslices=2")])),
        "",
        &["promises 2 pages, and the file has 3"],
    );
    rejects(file(&stack(2, [described("frameNumbers = 1")])), "", &["ScanImage", "--raw-pages"]);
}

#[test]
fn a_thumbnail_is_not_the_image() {
    let (thumbnail, full) = (page(&[7], [whole(254, 1)]), page(&[1, 2, 3], []));
    enters(file(&[thumbnail.clone(), full.clone()]), "", &[1.0, 2.0, 3.0], &[]);
    rejects(file(&[page(&[7], []), full.clone()]), "", &["2 images, of 1 × 1, 1 × 3"]);
    enters(file(std::slice::from_ref(&thumbnail)), "", &[7.0], &[]);
    // The file starts at its second directory, below which the first lies.
    let mut parent = thumbnail;
    parent.tags.extend([whole(330, 11)]);
    let (link, mut bytes) = (file(std::slice::from_ref(&full)).len() - 4, file(&[full, parent]));
    bytes.copy_within(link..link + 4, 4);
    enters(bytes, "", &[1.0, 2.0, 3.0], &[]);
}

#[test]
fn the_planes_of_metamorph_follow_the_first() {
    let planes = page(&[0, 1, 10, 11, 20, 21], [whole(256, 2), whole(279, 2), (33629, Wholes(vec![0; 3]))]);
    enters(file(&[planes]), "", &values_of(&[0, 1, 2]), &[]);
}

#[test]
fn the_calibration_is_imagejs() {
    let cube = |text: &str, tags: [(u16, Field); 3]| {
        let tags =
            tags.into_iter().chain([whole(256, 2), whole(257, 2), described(&format!("ImageJ=1\nslices=2\n{text}"))]);
        file(&vec![page(&[0; 4], tags); 2])
    };
    for (text, tags, said) in [
        ("unit=pixel\nspacing=4", resolution(1, 1), "spacing is 4 × 1 × 1;"),
        ("spacing=1.0", resolution(4, 1), "spacing is 1 × 0.25 × 0.25;"),
        ("unit=um\nspacing=2", resolution(40_000, 3), "spacing is 2 × 0.25 × 0.25 µm"),
        ("", resolution(40_000, 3), "only ? × 0.000025 × 0.000025 cm"),
    ] {
        enters(cube(text, tags), "", &[0.0; 8], &[said]);
    }
    rejects(cube("", resolution(40_000, 3)), "--distance-transform 0", &["only ? ×", "--spacing"]);

    let signed = |function| {
        let text = format!("ImageJ=1\ncf={function}\nc0=-32768.0\nc1=1.0\nvunit=Gray Value");
        file(&[page(
            &[31768, 33768].map(u16::to_le_bytes).concat(),
            [whole(256, 2), whole(BITS, 16), described(&text)],
        )])
    };
    enters(signed(0), "", &[-1000.0, 1000.0], &[]);
    enters(signed(0), "--raw-pages", &[31768.0, 33768.0], &[]);
    rejects(signed(7), "", &["no polynomial", "32 bits"]);
}

#[test]
fn pixels_with_no_data_never_enter() {
    for (mark, stored) in [("-9999", -9999.0), ("nan", f32::NAN), ("-3.40282e+38", f32::MIN), ("0.1", 0.1)] {
        let tags = [whole(256, 2), whole(BITS, 32), whole(339, 3), (42113, Text(mark.to_owned()))];
        let heights = file(&[page(&[5.0, stored].map(f32::to_le_bytes).concat(), tags)]);
        enters(&heights, "", &[5.0, INF], &[]);
        enters(&heights, "--superlevel", &[-5.0, INF], &[]);
    }
    let mask = page(&[0b1010_0000], [whole(254, 4), whole(256, 3), whole(BITS, 1), whole(262, 4)]);
    enters(file(&[page(&[1, 2, 3], []), mask]), "", &[1.0, INF, 3.0], &[]);
}
