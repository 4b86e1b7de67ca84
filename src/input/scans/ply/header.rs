//! The header of a PLY file: its encoding, and the properties of each element.

use crate::error::{Error, Result};
use crate::input::text::{Line, quote};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Encoding {
    Text,
    LittleEndian,
    BigEndian,
}

/// A type of number, with its size in bytes.
#[derive(Clone, Copy)]
pub(super) enum Scalar {
    Signed(usize),
    Unsigned(usize),
    Float(usize),
}

impl Scalar {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "char" | "int8" => Self::Signed(1),
            "uchar" | "uint8" => Self::Unsigned(1),
            "short" | "int16" => Self::Signed(2),
            "ushort" | "uint16" => Self::Unsigned(2),
            "int" | "int32" => Self::Signed(4),
            "uint" | "uint32" => Self::Unsigned(4),
            "int64" => Self::Signed(8),
            "uint64" => Self::Unsigned(8),
            "float" | "float32" => Self::Float(4),
            "double" | "float64" => Self::Float(8),
            _ => return None,
        })
    }

    pub(super) fn size(self) -> usize {
        let (Self::Signed(size) | Self::Unsigned(size) | Self::Float(size)) = self;
        size
    }
}

pub(super) struct Property {
    pub name: String,
    /// For a list, the type of its length.
    pub length: Option<Scalar>,
    pub item: Scalar,
}

pub(super) struct Element {
    pub name: String,
    pub count: usize,
    pub properties: Vec<Property>,
    pub line: usize,
}

impl Element {
    /// The place of the property with one of these names, which is a list or is not.
    pub(super) fn place(&self, names: &[&str], is_list: bool) -> Option<usize> {
        self.properties.iter().position(|own| names.contains(&own.name.as_str()) && own.length.is_some() == is_list)
    }

    pub(super) fn cut_short(&self) -> Error {
        let cause =
            format!("the header promises {} of the element {}, and the file ends before them", self.count, self.name);
        Error::data(cause).at_line(self.line).remedy("copy or make it again")
    }
}

pub(super) struct Header {
    pub encoding: Encoding,
    pub elements: Vec<Element>,
}

impl Header {
    /// Takes the lines up to `end_header`.
    pub(super) fn read<'a>(lines: &mut impl Iterator<Item = Line<'a>>) -> Result<Self> {
        if !lines.next().is_some_and(|line| line.text.trim().eq_ignore_ascii_case("ply")) {
            return Err(Error::data("a PLY file begins with the line ply").remedy("leave out --format"));
        }
        let (mut encoding, mut elements) = (None, Vec::new());
        for line in lines {
            let lower = line.text.to_ascii_lowercase();
            let unknown = || {
                line.error(format!("{} is no line of a PLY header", quote(line.text.trim())))
                    .remedy("correct it, or put the word comment before it")
            };
            let scalar = |name| Scalar::named(name).ok_or_else(unknown);
            let mut add = |name: &str, length, item| {
                let element: &mut Element = elements.last_mut().ok_or_else(unknown)?;
                element.properties.push(Property { name: name.to_owned(), length, item });
                Ok::<(), Error>(())
            };
            match lower.split_whitespace().collect::<Vec<_>>()[..] {
                ["comment" | "obj_info", ..] => {}
                ["format", "ascii", _] => encoding = Some(Encoding::Text),
                ["format", "binary_little_endian", _] => encoding = Some(Encoding::LittleEndian),
                ["format", "binary_big_endian", _] => encoding = Some(Encoding::BigEndian),
                ["property", "list", length, item, name] => add(name, Some(scalar(length)?), scalar(item)?)?,
                ["property", item, name] => add(name, None, scalar(item)?)?,
                ["element", name, count] => {
                    let count = count.parse().map_err(|_| unknown())?;
                    elements.push(Element { name: name.to_owned(), count, properties: Vec::new(), line: line.number });
                }
                ["end_header"] => {
                    let lacks = || line.error("the header has no format").remedy("add a line such as format ascii 1.0");
                    return Ok(Self { encoding: encoding.ok_or_else(lacks)?, elements });
                }
                _ => return Err(unknown()),
            }
        }
        Err(Error::data("the file is cut short before end_header").remedy("copy or make it again"))
    }
}
