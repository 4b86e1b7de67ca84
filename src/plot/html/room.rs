//! How much a page can hold and still be under about 10 MB, which a browser opens at once and a mail server accepts.

use crate::complex::{Chain, Filtration};
use crate::program::longest_first;
use crate::rings::Rings;
use crate::stats::run::{Entry, Run};

const PAGE_BYTES: usize = 9_500_000;

/// The numbers and captions of one bar.
const BAR_BYTES: usize = 290;

/// The number, the image and the edges of one atom of a ring.
const RING_ATOM_BYTES: usize = 24;

/// A page has so many bars even if it must draw their cycles in part.
pub(crate) const FEWEST_BARS: usize = 100;

/// A browser turns this many points smoothly.
pub(super) const MOST_POINTS: usize = 20_000;

/// The cubes of one chain, which a browser must turn.
pub(super) const MOST_CUBES: usize = 15_000;

/// The pixels of the whole of a volume, and those of all the slices about single cycles.
pub(super) const MOST_VOXELS: usize = 1 << 21;
pub(super) const MOST_DETAIL: usize = 1_000_000;

/// What is known once the longest bars have been measured.
pub(crate) enum Filling {
    /// The page holds this many.
    Holds(usize),
    /// All of them fit, and this many are worth measuring next.
    HasRoomFor(usize),
}

/// Fills a page with the `chosen` bars, which ascend and have their chains, from the longest. Chains that are put off
/// can be far larger than any page, so the caller makes them in a few rounds, each for as many bars as this suggests.
pub(crate) fn fill_page(run: Run, chosen: &[usize]) -> Filling {
    let barcode = run.barcode();
    let mut entries: Vec<Entry> = run.entries().filter(|entry| chosen.binary_search(&entry.id).is_ok()).collect();
    entries.sort_by(|a, b| longest_first(barcode, a.id, b.id, |id| run.cost_among_twins(id)));
    let (room, mut used) = (room_for_bars(&barcode.filtration), 0);
    for (count, entry) in entries.iter().enumerate() {
        used += BAR_BYTES + chain_bytes(&barcode.filtration, entry.chains(), MOST_CUBES);
        if used > room {
            return Filling::Holds(count.max(FEWEST_BARS));
        }
    }
    // Shorter bars have smaller cycles, so several times as many may fit as these suggest.
    Filling::HasRoomFor((8 * entries.len() * room / used.max(1)).min(room / BAR_BYTES + 1))
}

/// How many of these rings a page holds, even if they are the largest.
pub(crate) fn rings_on_a_page(rings: &Rings, chosen: &[usize]) -> usize {
    let mut room = room_for_bars(rings.base.filtration());
    let fits = |&&ring: &&usize| {
        room = room.saturating_sub(BAR_BYTES + RING_ATOM_BYTES * rings.vertices(ring).len());
        room > 0
    };
    chosen.iter().rev().take_while(fits).count()
}

/// The most cubes that an original may have, so that the page can hold all these chains.
pub(super) fn most_cubes<'a>(filtration: &Filtration, bars: impl Iterator<Item = [&'a Chain; 4]> + Clone) -> usize {
    let total = |most| bars.clone().map(|chains| chain_bytes(filtration, chains, most)).sum::<usize>();
    let mut most = MOST_CUBES;
    while most > 16 && !filtration.is_simplicial() && total(most) > room_for_bars(filtration) {
        most /= 2;
    }
    most
}

/// The most cubes of a result, where an original may have `most`.
pub(super) fn most_of_result(most: usize) -> usize {
    (4 * most).min(MOST_CUBES)
}

/// What the points or the image leave.
fn room_for_bars(filtration: &Filtration) -> usize {
    let backdrop = match filtration.image() {
        // Base64 takes four bytes for three pixels.
        Some(image) => image.ranks.len().min(MOST_VOXELS + MOST_DETAIL) * 4 / 3,
        None => {
            // A label may be stored as a name and a residue too.
            let labels = filtration.labels.iter().flatten().take(MOST_POINTS).map(|label| 3 * label.len() + 16);
            45 * filtration.vertex_count.min(MOST_POINTS) + labels.sum::<usize>()
        }
    };
    PAGE_BYTES - backdrop.min(PAGE_BYTES / 2)
}

/// About how many bytes the shapes of a bar take, as measured on pages of images, crystals and networks.
fn chain_bytes(filtration: &Filtration, [cycle, volume, original, original_volume]: [&Chain; 4], most: usize) -> usize {
    let has_true_places = filtration.image().is_some() || filtration.points.as_ref().is_some_and(|it| it.columns <= 3);
    // A corner of a loop may have a place in the loop's own plane, and any corner a periodic image.
    let (own_place, image) = (if has_true_places { 0 } else { 35 }, if filtration.wraps() { 8 } else { 0 });
    let side = |cycle: &Chain, volume: &Chain, most: usize| {
        let (cells, filling) = if filtration.is_simplicial() {
            (cycle.len(), volume.len())
        } else {
            // A volume is drawn as runs of squares, of which there are about a quarter as many as its loop has edges.
            (cycle.len().min(most), volume.len().min(cycle.len() / 4).min(most))
        };
        match cycle.last().map(|(cell, _)| cell.dim()) {
            Some(1) => (11 + own_place + image) * cells + (11 + (own_place + image) / 3) * filling,
            Some(2) => (16 + image) * cells,
            _ => 50 * cells,
        }
    };
    let is_unchanged = (cycle, volume) == (original, original_volume);
    side(cycle, volume, most_of_result(most)) + if is_unchanged { 0 } else { side(original, original_volume, most) }
}
