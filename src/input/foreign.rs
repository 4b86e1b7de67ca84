//! Formats that are known but not read here. They are refused by name, so that none passes for a table.

use super::advice;
use super::signature::ImageFormat;
use super::text::{Line, Text, finite_word};
use crate::error::{Error, Result};

pub(super) const IMAGE: &str = "images and volumes go to cube-build";

/// A text format is known by this many lines.
const HEAD: usize = 40;

struct Foreign {
    what: &'static str,
    remedy: &'static str,
    /// Asked of the first lines, without their padding, and of the whole text.
    shows: fn(&[&str], &Text) -> bool,
}

const TEXT: [Foreign; 18] = [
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
        remedy: advice::ASE,
        shows: |head, text| {
            let has_columns = |line: Line| [24, 32, 40].iter().all(|&at| line.text.as_bytes().get(at) == Some(&b'.'));
            head.get(1).is_some_and(|count| count.parse::<usize>().is_ok())
                && text.lines().nth(2).is_some_and(|line| {
                    has_columns(line) && line.text.bytes().skip(5).take(10).any(|byte| byte.is_ascii_alphabetic())
                })
        },
    },
    Foreign {
        what: "a VASP CHGCAR file",
        remedy: advice::CHGCAR,
        shows: |head, text| opens_as_poscar(head) && has_grid(text),
    },
    Foreign { what: "a VASP POSCAR file", remedy: advice::ASE, shows: |head, _| opens_as_poscar(head) },
    Foreign { what: "a Gaussian cube file", remedy: advice::CUBE, shows: |head, _| is_gaussian_cube(head) },
    Foreign {
        what: "a PTS scan, or other points under their count",
        remedy: "--skip-lines 1 passes over the count, and --columns 1-3 over any intensities and colours",
        shows: |head, text| match head {
            [count, first, second, ..] if numbers(first) > Some(1) && numbers(first) == numbers(second) => {
                count.parse().is_ok_and(|count: usize| text.lines().with_content().count() - 1 == count)
            }
            _ => false,
        },
    },
    Foreign {
        what: "an MDL molfile or SDF",
        remedy: advice::OPEN_BABEL,
        shows: |head, _| head.get(3).is_some_and(|line| line.ends_with(" V2000") || line.ends_with(" V3000")),
    },
    Foreign {
        what: "a Tinker XYZ file",
        remedy: "--skip-lines 1 --columns 3-5 reads its coordinates, or --skip-lines 2 if the second line is its box",
        shows: |head, _| is_tinker(head),
    },
    Foreign { what: "a MOL2 file", remedy: advice::OPEN_BABEL, shows: |head, _| has(head, "@<TRIPOS>") },
    Foreign {
        what: "a LAMMPS data file, and no dump",
        remedy: advice::LAMMPS_DATA,
        shows: |head, _| head.iter().any(|line| line.ends_with("xlo xhi")),
    },
    Foreign {
        what: "a Wavefront OBJ file",
        remedy: advice::MESHIO,
        shows: |head, text| {
            let is_vertex = |line: &&&str| line.starts_with("v ");
            head.iter().filter(is_vertex).count() > 2
                && (head.iter().filter(is_vertex).any(|line| line.split_whitespace().count() == 7)
                    || text
                        .lines()
                        .any(|line| ["f ", "l ", "vn ", "vt "].iter().any(|word| line.text.starts_with(word))))
        },
    },
    Foreign {
        what: "an STL file",
        remedy: advice::MESHIO,
        shows: |head, _| has(head, "solid") && has(head, "facet normal"),
    },
    Foreign { what: "a VTK image", remedy: advice::VTK_IMAGE, shows: |head, _| has(head, "DATASET STRUCTURED_POINTS") },
    Foreign { what: "a VTK file", remedy: advice::VTK_MESH, shows: |head, _| has(head, "# vtk DataFile") },
    Foreign { what: "a PCD file", remedy: advice::PCD, shows: |head, _| has(head, "FIELDS ") && has(head, "DATA ") },
    Foreign {
        what: "a PGM image",
        remedy: advice::PICTURE,
        shows: |head, text| {
            head.first() == Some(&"P2")
                && text.lines().with_content().nth(1).is_some_and(|line| numbers(line.text) == Some(2))
        },
    },
];

/// A scale, three sides and, after the counts of atoms, the kind of their coordinates.
fn opens_as_poscar(head: &[&str]) -> bool {
    let is_kind = |line: &&str| ["direct", "cart"].iter().any(|word| line.to_ascii_lowercase().starts_with(word));
    head.iter().skip(1).take(4).map(|line| numbers(line)).eq([1, 3, 3, 3].map(Some))
        && head.iter().skip(6).take(3).any(is_kind)
}

/// Whether a blank line is followed by the three sides of a grid, and then by a full line of its values.
fn has_grid(text: &Text) -> bool {
    let mut lines = text.lines().skip(8).skip_while(Line::is_filled).skip(1).map(|line| line.text);
    let is_size = |word: &str| word.parse::<usize>().is_ok_and(|size| size > 0);
    lines.next().is_some_and(|sides| numbers(sides) == Some(3) && sides.split_whitespace().all(is_size))
        && lines.next().and_then(numbers).is_some_and(|count| count > 3)
}

/// Two comments, the count of atoms and the origin, a count and a step for each axis, and an atom.
fn is_gaussian_cube(head: &[&str]) -> bool {
    let [first, _, origin, x, y, z, atom, ..] = *head else { return false };
    let opens_with_count = |line: &str| line.split_whitespace().next().is_some_and(|word| word.parse::<i32>().is_ok());
    !matches!(numbers(first), Some(4 | 5))
        && matches!([origin, x, y, z, atom].map(numbers), [Some(4 | 5), Some(4), Some(4), Some(4), Some(5)])
        && [origin, x, y, z, atom].into_iter().all(opens_with_count)
}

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
