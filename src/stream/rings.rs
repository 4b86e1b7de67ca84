//! The sections that rings add to a filtration or a barcode.

use std::io;

use super::container::{Sections, StreamError, Tag, Writer, ensure};
use super::header;
use crate::complex::Slab;
use crate::rings::{Base, Lifespan, Link, Network, RingList, Rings, periodic_box};
use crate::words::name_of;

/// Stands for a birth, a death or a bar that a ring lacks.
const NONE: u32 = u32::MAX;

pub(super) fn write(writer: &mut Writer, rings: &Rings) -> io::Result<()> {
    let Rings { kind, max_size, network, list, lifespans, .. } = rings;
    header::write(writer, "RING", &(name_of(kind), *max_size as u64))?;
    let row = |&Link { from, to, offset: [i, j, k] }: &Link| [from as i32, to as i32, i, j, k];
    writer.section("BOND", 0, &Vec::from_iter(network.links.iter().map(row)))?;
    if let Some(lengths) = &network.lengths {
        writer.section("BLEN", 0, lengths)?;
    }
    let sizes = (0..list.len()).map(|ring| [list.steps_of(ring).len() as u32, list.sizes[ring]]);
    writer.section("SIZE", 0, &Vec::from_iter(sizes))?;
    writer.section("STEP", 0, &list.steps)?;
    if let Some(lifespans) = lifespans {
        let row = |Lifespan { birth, death, bar }| [birth, death.unwrap_or(NONE), bar.unwrap_or(NONE)];
        writer.section("LIFE", 0, &Vec::from_iter(lifespans.iter().map(|it| it.map_or([NONE; 3], row))))?;
    }
    Ok(())
}

pub(super) fn read(sections: &Sections, base: Base) -> Result<Rings, StreamError> {
    let (kind, max_size): (&str, u64) = header::read(sections, "RING")?;
    ensure(base.filtration().is_simplicial(), "RING", "does not belong in such a stream")?;
    let network = read_network(sections, &base)?;
    let list = read_list(sections, max_size)?;
    ensure(list.are_closed(&network.links), "STEP", "has a ring that does not close")?;
    let lifespans = if sections.has("LIFE") { Some(read_lifespans(sections, &base, list.len())?) } else { None };
    Ok(Rings { base, kind: header::choice(kind)?, max_size: max_size as usize, network, list, lifespans })
}

fn rows<const WIDTH: usize>(sections: &Sections, tag: Tag) -> Result<Slab<[u32; WIDTH]>, StreamError>
where
    [u32; WIDTH]: bytemuck::Pod,
{
    sections.array(tag, 0)
}

fn read_network(sections: &Sections, base: &Base) -> Result<Network, StreamError> {
    let filtration = base.filtration();
    let sides = periodic_box(filtration).map_or(0, |periodic_box| periodic_box.sides());
    let link = |&[from, to, i, j, k]: &[u32; 5]| Link { from, to, offset: [i, j, k].map(|count| count as i32) };
    let links: Vec<Link> = rows(sections, "BOND")?.iter().map(link).collect();
    let is_sound = |link: &Link| {
        let is_in_cell = !link.offset.contains(&i32::MIN) && link.offset[sides..].iter().all(|&count| count == 0);
        link.is_forward() && (link.to as usize) < filtration.vertex_count && is_in_cell
    };
    ensure(links.iter().all(is_sound) && links.is_sorted_by(|a, b| a < b), "BOND", "is out of order or out of range")?;
    if !sections.has("BLEN") {
        return Ok(Network { links, lengths: None });
    }
    let lengths = sections.array::<f64>("BLEN", 0)?.to_vec();
    ensure(lengths.len() == links.len(), "BLEN", "has the wrong length")?;
    ensure(lengths.iter().all(|&length| length >= 0.0), "BLEN", "is out of range")?;
    Ok(Network { links, lengths: Some(lengths) })
}

fn read_list(sections: &Sections, max_size: u64) -> Result<RingList, StreamError> {
    let steps: Slab<u32> = sections.array("STEP", 0)?;
    let (mut list, mut rest) = (RingList::default(), &*steps);
    for &[atoms, size] in rows(sections, "SIZE")?.iter() {
        ensure(size <= atoms && u64::from(size) <= max_size, "SIZE", "is out of range")?;
        let own = rest.split_off(..atoms as usize).ok_or(StreamError::Invalid("STEP", "has the wrong length"))?;
        list.push(size, own.iter().copied());
    }
    ensure(rest.is_empty(), "STEP", "has the wrong length")?;
    Ok(list)
}

fn read_lifespans(sections: &Sections, base: &Base, count: usize) -> Result<Vec<Option<Lifespan>>, StreamError> {
    let barcode = base.barcode().ok_or(StreamError::Invalid("LIFE", "does not belong in such a stream"))?;
    let rows = rows::<3>(sections, "LIFE")?;
    ensure(rows.len() == count, "LIFE", "has the wrong length")?;
    let lifespan = |&[birth, death, bar]: &[u32; 3]| {
        if [birth, death, bar] == [NONE; 3] {
            return Ok(None);
        }
        let dies_with_bar = match barcode.bars.get(bar as usize) {
            Some(own) => own.dim() == 1 && own.is_alive_at(birth) && own.death_rank() == death,
            None => bar == NONE && death == birth,
        };
        ensure((birth as usize) < barcode.filtration.values.len() && dies_with_bar, "LIFE", "is inconsistent")?;
        let known = |word: u32| if word == NONE { None } else { Some(word) };
        Ok(Some(Lifespan { birth, death: known(death), bar: known(bar) }))
    };
    rows.iter().map(lifespan).collect()
}
