//! Formats that are known but not read here. They are refused by name, so that none passes for a table.

use super::magic::{ATOMS, CLOUD, PICTURE};
use super::signature::ImageFormat;
use super::text::{Line, Text, finite_word};
use crate::error::{Error, Result};

pub(super) const IMAGE: &str = "images and volumes go to cube-build";
const SCAN: &str = "convert it to PLY or OFF, as `meshio convert` and MeshLab do";

/// A text format is known by this many lines.
const HEAD: usize = 40;

struct Foreign {
    what: &'static str,
    remedy: &'static str,
    /// Asked of the first lines, without their padding, and of the whole text.
    shows: fn(&[&str], &Text) -> bool,
}

const TEXT: [Foreign; 14] = [
    Foreign {
        what: "a directed graph for flagser",
        remedy: "to forget the directions, skip to its edges: --skip-lines 3 --format sparse --symmetrize min",
        shows: |head, _| {
            head.iter()
                .find(|line| !line.is_empty())
                .is_some_and(|line| line.trim_end_matches(':').eq_ignore_ascii_case("dim 0"))
        },
    },
    Foreign { what: "a cubical complex for Perseus", remedy: IMAGE, shows: |_, text| is_perseus_image(text) },
    Foreign {
        what: "a distance matrix for Perseus",
        remedy: "--skip-lines 2 passes over its size and its steps",
        shows: |head, text| match head {
            [size, steps, first, ..] if numbers(steps) == Some(4) => size.parse().is_ok_and(|size| {
                size > 2 && numbers(first) == Some(size) && text.lines().with_content().count() == size + 2
            }),
            _ => false,
        },
    },
    Foreign {
        what: "a GROMACS .gro file",
        remedy: ATOMS,
        shows: |head, text| {
            let has_columns = |line: Line| [24, 32, 40].iter().all(|&at| line.text.as_bytes().get(at) == Some(&b'.'));
            head.get(1).is_some_and(|count| count.parse::<usize>().is_ok())
                && text.lines().nth(2).is_some_and(|line| {
                    has_columns(line) && line.text.bytes().skip(5).take(10).any(|byte| byte.is_ascii_alphabetic())
                })
        },
    },
    Foreign {
        what: "a VASP POSCAR file",
        remedy: ATOMS,
        shows: |head, _| {
            head.iter().skip(1).take(4).map(|line| numbers(line)).eq([1, 3, 3, 3].map(Some))
                && head
                    .iter()
                    .skip(6)
                    .take(3)
                    .any(|line| ["direct", "cart"].iter().any(|word| line.to_ascii_lowercase().starts_with(word)))
        },
    },
    Foreign {
        what: "an MDL molfile or SDF",
        remedy: ATOMS,
        shows: |head, _| head.get(3).is_some_and(|line| line.ends_with(" V2000") || line.ends_with(" V3000")),
    },
    Foreign {
        what: "a Tinker XYZ file",
        remedy: "--skip-lines 1 --columns 3-5 reads its coordinates, or --skip-lines 2 if the second line is its box",
        shows: |head, _| is_tinker(head),
    },
    Foreign { what: "a MOL2 file", remedy: ATOMS, shows: |head, _| has(head, "@<TRIPOS>") },
    Foreign {
        what: "a LAMMPS data file, and no dump",
        remedy: ATOMS,
        shows: |head, _| head.iter().any(|line| line.ends_with("xlo xhi")),
    },
    Foreign {
        what: "a Wavefront OBJ file",
        remedy: SCAN,
        shows: |head, text| {
            let is_vertex = |line: &&&str| line.starts_with("v ");
            head.iter().filter(is_vertex).count() > 2
                && (head.iter().filter(is_vertex).any(|line| line.split_whitespace().count() == 7)
                    || text
                        .lines()
                        .any(|line| ["f ", "l ", "vn ", "vt "].iter().any(|word| line.text.starts_with(word))))
        },
    },
    Foreign { what: "an STL file", remedy: SCAN, shows: |head, _| has(head, "solid") && has(head, "facet normal") },
    Foreign { what: "a VTK file", remedy: SCAN, shows: |head, _| has(head, "# vtk DataFile") },
    Foreign { what: "a PCD file", remedy: CLOUD, shows: |head, _| has(head, "FIELDS ") && has(head, "DATA ") },
    Foreign {
        what: "a PGM image",
        remedy: PICTURE,
        shows: |head, text| {
            head.first() == Some(&"P2")
                && text.lines().with_content().nth(1).is_some_and(|line| numbers(line.text) == Some(2))
        },
    },
];

fn has(head: &[&str], start: &str) -> bool {
    head.iter().any(|line| line.starts_with(start))
}

/// A count and a title, perhaps a box, and then for each atom its number, name, coordinates, type and neighbours.
fn is_tinker(head: &[&str]) -> bool {
    let [title, rest @ ..] = head else { return false };
    let atoms = &rest[usize::from(rest.first().is_some_and(|line| numbers(line) == Some(6)))..];
    let is_atom = |(number, line): (usize, &&str)| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [first, name, x, y, z, kind, ..] if first.parse() == Ok(number) && kind.parse::<usize>().is_ok() => {
            finite_word(name).is_none() && [x, y, z].into_iter().all(|word| finite_word(word).is_some())
        }
        _ => false,
    };
    let count = title.split_whitespace().next().and_then(|word| word.parse::<usize>().ok());
    count.is_some_and(|count| count > 0 && !atoms.is_empty() && (1..=count).zip(atoms).all(is_atom))
}

/// How many words a line has, if all are numbers.
fn numbers(line: &str) -> Option<usize> {
    line.split_whitespace().try_fold(0, |count, word| finite_word(word).map(|_| count + 1))
}

/// One number on each line: the number of axes, the size of each, and just that many pixels. GUDHI
/// negates the size of a periodic axis.
pub(super) fn is_perseus_image(text: &Text) -> bool {
    let mut lines = text.lines().with_content().map(|line| line.text.trim());
    let Some(axes @ 2..=4) = lines.next().and_then(|line| line.parse().ok()) else { return false };
    let size = |line: &str| line.parse::<isize>().ok().map(isize::unsigned_abs).filter(|&size| size > 1);
    let pixels = (0..axes).try_fold(1, |pixels: usize, _: u8| pixels.checked_mul(size(lines.next()?)?));
    pixels.is_some() && pixels == lines.try_fold(0, |count, line| line.parse::<f64>().ok().map(|_| count + 1))
}

/// Fails on the image formats that only `cube-build` reads.
pub(super) fn refuse_binary(bytes: &[u8]) -> Result<()> {
    match ImageFormat::of_bytes(bytes) {
        Some(format) if !format.may_be_table() => Err(Error::data(format!("this is {}", format.noun())).remedy(IMAGE)),
        _ => Ok(()),
    }
}

pub(super) fn refuse_text(text: &Text) -> Result<()> {
    let head: Vec<&str> = text.lines().take(HEAD).map(|line| line.text.trim()).collect();
    let Some(Foreign { what, remedy, .. }) = TEXT.iter().find(|format| (format.shows)(&head, text)) else {
        return Ok(());
    };
    let remedy = format!("{remedy}; if it is a table after all, say so with --format or --columns");
    Err(Error::data(format!("this is {what}")).remedy(remedy))
}
