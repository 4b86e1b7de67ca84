//! The binary streams that pass between the commands, as `formats/streams.md` specifies them.
//!
//! Each kind holds the sections of the kind before it, and adds its own.

mod barcode;
mod batch;
mod chains;
mod container;
mod filtration;
mod header;
mod image;
mod programs;
mod proofs;
mod rings;

use std::io::Write;

pub use batch::Origin;
pub(crate) use batch::{BatchReader, BatchWriter, Entry, Part, Whole, is_batch};
pub(crate) use container::{Kind, VERSION, is_stream};
use container::{Sections, StreamError, Writer};

use crate::complex::{Filtration, SharedBytes};
use crate::error::{Error, Result};
use crate::persistence::Barcode;
use crate::program::Programs;
use crate::rings::{Base, Rings};
use crate::solve::Cycles;

#[cfg(target_endian = "big")]
compile_error!("streams are mapped in place, which needs a little-endian machine");

/// What a stage of the pipeline writes. Each kind holds the kinds before it.
#[derive(Clone)]
#[non_exhaustive]
pub enum Stream {
    /// From a builder.
    Filtration(Filtration),
    /// From `persist`.
    Barcode(Barcode),
    /// From `lp-emit`.
    Programs(Programs),
    /// From `lp-solve`.
    Cycles(Cycles),
    /// From `cycle-rings`. They hold a filtration, and perhaps its barcode.
    Rings(Rings),
}

impl Stream {
    /// Checks every checksum and every index. Bulk arrays stay in `bytes`.
    pub(crate) fn read(bytes: &SharedBytes) -> Result<Self> {
        let sections = Sections::read(bytes)?;
        let stream = Self::from_sections(&sections)?;
        sections.finish()?;
        Ok(stream)
    }

    fn from_sections(sections: &Sections) -> Result<Self> {
        let filtration = filtration::read(sections)?;
        if sections.kind == Kind::Filtration {
            return Ok(Self::Filtration(filtration));
        }
        if sections.kind == Kind::Rings {
            let base = if sections.has("BARS") {
                Base::Barcode(barcode::read(sections, filtration)?)
            } else {
                Base::Filtration(filtration)
            };
            return Ok(Self::Rings(rings::read(sections, base)?));
        }
        let barcode = barcode::read(sections, filtration)?;
        if sections.kind == Kind::Barcode {
            return Ok(Self::Barcode(barcode));
        }
        let programs = programs::read(sections, barcode)?;
        if sections.kind == Kind::Programs {
            return Ok(Self::Programs(programs));
        }
        let mut cycles = programs::read_results(sections, programs)?;
        proofs::read(sections, &mut cycles)?;
        Ok(Self::Cycles(cycles))
    }

    /// Writes the bytes that the commands read.
    pub fn write(&self, out: &mut dyn Write) -> Result<()> {
        let mut writer = Writer::start(out, self.kind() as u32)?;
        filtration::write(&mut writer, self.filtration())?;
        if let Some(barcode) = self.barcode() {
            barcode::write(&mut writer, barcode)?;
        }
        if let Some(programs) = self.programs() {
            programs::write(&mut writer, programs)?;
        }
        if let Self::Cycles(cycles) = self {
            programs::write_results(&mut writer, cycles)?;
            proofs::write(&mut writer, cycles)?;
        }
        if let Self::Rings(found) = self {
            rings::write(&mut writer, found)?;
        }
        Ok(writer.finish()?)
    }

    pub(crate) fn kind(&self) -> Kind {
        match self {
            Self::Filtration(_) => Kind::Filtration,
            Self::Barcode(_) => Kind::Barcode,
            Self::Programs(_) => Kind::Programs,
            Self::Cycles(_) => Kind::Cycles,
            Self::Rings(_) => Kind::Rings,
        }
    }

    /// The filtration, which every kind has.
    pub fn filtration(&self) -> &Filtration {
        match self {
            Self::Filtration(filtration) => filtration,
            Self::Barcode(barcode) => &barcode.filtration,
            Self::Programs(programs) | Self::Cycles(Cycles { programs, .. }) => &programs.barcode.filtration,
            Self::Rings(rings) => rings.base.filtration(),
        }
    }

    /// The barcode, unless this is only a filtration or the rings of one.
    pub fn barcode(&self) -> Option<&Barcode> {
        match self {
            Self::Barcode(barcode) => Some(barcode),
            Self::Rings(rings) => rings.base.barcode(),
            _ => self.programs().map(|programs| &programs.barcode),
        }
    }

    pub(crate) fn barcode_mut(&mut self) -> Option<&mut Barcode> {
        match self {
            Self::Filtration(_) | Self::Rings(Rings { base: Base::Filtration(_), .. }) => None,
            Self::Barcode(barcode) | Self::Rings(Rings { base: Base::Barcode(barcode), .. }) => Some(barcode),
            Self::Programs(programs) | Self::Cycles(Cycles { programs, .. }) => Some(&mut programs.barcode),
        }
    }

    /// The barcode, or else the filtration, without any later results.
    pub(crate) fn into_base(self) -> Base {
        match self {
            Self::Filtration(filtration) => Base::Filtration(filtration),
            Self::Barcode(barcode) => Base::Barcode(barcode),
            Self::Programs(programs) | Self::Cycles(Cycles { programs, .. }) => Base::Barcode(programs.barcode),
            Self::Rings(rings) => rings.base,
        }
    }

    pub(crate) fn programs(&self) -> Option<&Programs> {
        match self {
            Self::Programs(programs) | Self::Cycles(Cycles { programs, .. }) => Some(programs),
            _ => None,
        }
    }

    /// The error for a command that needs a stream of the `wanted` kind and got this one.
    pub(crate) fn is_not(&self, wanted: Kind) -> Error {
        const MAKERS: [&str; 4] = ["rips-build, alpha-build or cube-build", "persist", "lp-emit", "lp-solve"];
        let (found, needed) = (self.kind() as usize, wanted as usize);
        let remedy = if wanted == Kind::Rings {
            "run cycle-rings first".to_owned()
        } else if found < needed {
            format!("run {} first", MAKERS[found..needed].join(" | "))
        } else {
            format!("this command reads {wanted}, which {} writes", MAKERS[needed - 1])
        };
        Error::data(format!("this is {}", self.kind())).remedy(remedy)
    }

    pub(crate) fn into_filtration(self) -> Result<Filtration> {
        if let Self::Filtration(filtration) = self { Ok(filtration) } else { Err(self.is_not(Kind::Filtration)) }
    }

    pub(crate) fn into_barcode(self) -> Result<Barcode> {
        if let Self::Barcode(barcode) = self { Ok(barcode) } else { Err(self.is_not(Kind::Barcode)) }
    }

    pub(crate) fn into_programs(self) -> Result<Programs> {
        if let Self::Programs(programs) = self { Ok(programs) } else { Err(self.is_not(Kind::Programs)) }
    }

    pub(crate) fn into_cycles(self) -> Result<Cycles> {
        if let Self::Cycles(cycles) = self { Ok(cycles) } else { Err(self.is_not(Kind::Cycles)) }
    }
}

impl From<StreamError> for Error {
    fn from(error: StreamError) -> Self {
        let remedy = match error {
            StreamError::Empty => "if this is a pipeline, see the message of the stage before",
            StreamError::Foreign => {
                "data enters a pipeline through rips-build, alpha-build or cube-build, and the stage before this one must not have --to csv"
            }
            StreamError::Newer(_) | StreamError::Unknown(_) => "upgrade mincycle",
            StreamError::Trailing(_) => {
                "to join shards, give cycle-cat their files; to join other streams, add --batch"
            }
            StreamError::Batch => "take one of its items with cycle-cat --item N",
            StreamError::CutBatch(_) => "see the message of the stage that wrote it, or run that again",
            StreamError::Cut(_) | StreamError::Damaged(_) | StreamError::Invalid(..) => {
                "run the stage that wrote it again"
            }
        };
        Self::data(error).remedy(remedy)
    }
}
