//! The sections that a barcode adds to its filtration.

use std::io;

use super::chains;
use super::container::{Sections, StreamError, Writer, ensure};
use super::filtration::cell_of;
use crate::complex::{Chain, Filtration, Slab};
use crate::persistence::{Bar, Barcode};

/// Fills the death simplex of a bar that has none.
const NEVER: u32 = u32::MAX;

/// The words of a bar's birth and of its death.
fn widths(filtration: &Filtration, dim: usize) -> [usize; 2] {
    [dim, dim + 1].map(|dim| 1 + filtration.corner_count(dim))
}

pub(super) fn write(writer: &mut Writer, barcode: &Barcode) -> io::Result<()> {
    for dim in 0..=barcode.filtration.dim {
        let bars = barcode.bars[barcode.of_dim(dim)].iter();
        let [born, dies] = widths(&barcode.filtration, dim);
        let mut words = Vec::with_capacity(bars.len() * (born + dies));
        for bar in bars.clone() {
            for simplex in [bar.birth].into_iter().chain(bar.death) {
                words.push(simplex.rank());
                simplex.vertices().iter().for_each(|&vertex| words.push(vertex));
            }
            words.extend(std::iter::repeat_n(NEVER, if bar.death.is_none() { dies } else { 0 }));
        }
        writer.section("BARS", dim, &words)?;
        if dim > 0 {
            chains::write(writer, "CYCL", dim, bars.clone().map(|bar| &bar.cycle))?;
            chains::write(writer, "COCY", dim, bars.clone().map(|bar| &bar.cocycle))?;
            chains::write(writer, "VOLU", dim, bars.map(|bar| &bar.volume))?;
        }
    }
    Ok(())
}

pub(super) fn read(sections: &Sections, filtration: Filtration) -> Result<Barcode, StreamError> {
    let width = |dim: usize| widths(&filtration, dim).iter().sum::<usize>();
    let count = |dim: usize| sections.payload("BARS", dim).map_or(0, |bytes| bytes.len() / (4 * width(dim)));
    let mut bars = Vec::with_capacity((0..=filtration.dim).map(count).sum());
    let value_count = filtration.values.len();
    let simplex =
        |row: &[u32]| cell_of(row, &filtration, value_count).ok_or(StreamError::Invalid("BARS", "is out of range"));
    for dim in 0..=filtration.dim {
        let words: Slab<u32> = sections.array("BARS", dim)?;
        let rows = words.chunks_exact(width(dim));
        ensure(rows.remainder().is_empty(), "BARS", "has the wrong length")?;
        let count = rows.len();
        let read = |tag, its_dim| match dim {
            0 => Ok(Vec::new().into_iter()),
            _ => chains::read(sections, (tag, dim), &filtration, its_dim, count).map(Vec::into_iter),
        };
        let mut lists = [read("CYCL", dim)?, read("COCY", dim)?, read("VOLU", dim + 1)?];
        let [born, _] = widths(&filtration, dim);
        for (birth, death) in rows.map(|row| row.split_at(born)) {
            let death = if death.iter().all(|&word| word == NEVER) { None } else { Some(simplex(death)?) };
            let [cycle, cocycle, volume]: [Chain; 3] = lists.each_mut().map(|list| list.next().unwrap_or_default());
            let bar = Bar { birth: simplex(birth)?, death, cycle, cocycle, volume };
            ensure(
                bar.birth.rank() < bar.death_rank() && (dim == 0 || fits_its_chains(&bar, filtration.defers_chains())),
                "BARS",
                "is inconsistent",
            )?;
            bars.push(bar);
        }
    }
    ensure(bars.is_sorted_by(|a, b| a.order() < b.order()), "BARS", "is out of order")?;
    Ok(Barcode { filtration, bars })
}

fn fits_its_chains(bar: &Bar, may_lack: bool) -> bool {
    let last = |chain: &Chain| chain.last().map(|(simplex, _)| *simplex);
    let fits = [
        (&bar.cycle, last(&bar.cycle).is_some_and(|simplex| simplex.rank() == bar.birth.rank())),
        (&bar.cocycle, bar.cocycle.keys().next() == Some(bar.birth)),
        (&bar.volume, last(&bar.volume) == bar.death),
    ];
    fits.into_iter().all(|(chain, fits)| fits || may_lack && chain.is_empty())
}
