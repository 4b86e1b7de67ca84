//! The barcode of an image, with only a few of its cubes sorted.
//!
//! | File | Gives |
//! |---|---|
//! | `gradient.rs` | The apparent pairs, which take up nearly all cubes and have no length |
//! | `mergers.rs` | The other pairs of dimension 0, and those of codimension 1 unless the image wraps, by union-find |
//! | `regions.rs` | The classes of codimension 1, from those pairs |
//! | This one | The classes of any other dimension, by annotations |

mod gradient;
mod mergers;
mod regions;

use gradient::Gradient;
use mergers::{Forest, Nodes};
pub(in crate::check) use regions::Regions;

use super::annotations::Annotations;
use super::matrix::{AnnotationId, AnnotationMatrix};
use super::pair::Pair;
use super::sweep::Homology;
use crate::check::complex::RankedCell;
use crate::check::edges::ABSENT;
use crate::check::grid::{Grid, Key, Place, enters_before};
use crate::check::stated::leave_if_stopped;

/// The bars of dimension 0, and up to dimension `top` the classes by annotations and those by regions.
pub(super) fn classes(grid: &Grid, top: usize) -> (Vec<Pair>, Vec<Homology<'_>>, Option<Regions<'_>>) {
    let gradient = Gradient::of(grid);
    let last = top.min(if grid.wraps() { grid.dim } else { grid.dim.saturating_sub(2) });
    let by_annotations = || {
        let (bars, mut killers) = components(grid, &gradient);
        (bars, (1..=last).map(|dim| annotate(grid, &gradient, dim, &mut killers)).collect())
    };
    let has_regions = !grid.wraps() && (2..=top + 1).contains(&grid.dim);
    let by_regions = || if has_regions { Some(Regions::of(grid, &gradient)) } else { None };
    let ((bars, homology), regions) = rayon::join(by_annotations, by_regions);
    (bars, homology, regions)
}

/// The bars of dimension 0, and in order the edges that join components and are in no apparent pair.
fn components(grid: &Grid, gradient: &Gradient) -> (Vec<Pair>, Vec<Key>) {
    let Forest { mergers, survivors, .. } = Forest::of(grid, gradient, Nodes::Vertices);
    let pair = |vertex: u32, death: Option<Key>| Pair {
        birth: RankedCell::cube(grid, grid.place_of_vertex(vertex)),
        death: death.map(|edge| RankedCell::cube(grid, grid.place_of_key(edge))),
    };
    let ended = mergers.iter().map(|merger| pair(merger.young, Some(merger.link)));
    let bars = ended.chain(survivors.into_iter().map(|vertex| pair(vertex, None)));
    let bars = bars.filter(|bar| bar.birth.rank != ABSENT && bar.has_length());
    (bars.collect(), mergers.iter().map(|merger| merger.link).collect())
}

/// Takes in the cubes of a dimension and of the next, rank by rank. `killers` are those of the first that end a class
/// and are in no apparent pair, in order, and become those of the second.
fn annotate<'a>(grid: &'a Grid, gradient: &Gradient, dim: usize, killers: &mut Vec<Key>) -> Homology<'a> {
    let creates = |place: Place| {
        gradient.way_up(place).is_some()
            || gradient.way_down(place).is_none() && killers.binary_search(&grid.key(place)).is_err()
    };
    let mut creators = grid.sorted(dim, creates).into_iter().peekable();
    let mut fillings = grid.sorted(dim + 1, |place| gradient.is_critical(place));
    let mut known = CubeClasses { grid, matrix: AnnotationMatrix::new(), slots: vec![0; grid.slot_count()] };
    fillings.retain(|&filling| {
        leave_if_stopped();
        while let Some(creator) = creators.next_if(|&creator| !enters_before(filling, creator)) {
            known.add(grid.place_of_key(creator), gradient);
        }
        let place = grid.place_of_key(filling);
        let boundary = known.boundary(place);
        known.matrix.fill(boundary, &RankedCell::cube(grid, place))
    });
    creators.for_each(|creator| known.add(grid.place_of_key(creator), gradient));
    *killers = fillings;
    Homology {
        classes: known.matrix,
        annotations: Annotations::Cubes { grid, slots: known.slots },
        numbers: Vec::new(),
    }
}

/// The annotations of the cubes so far.
struct CubeClasses<'a> {
    grid: &'a Grid,
    matrix: AnnotationMatrix,
    slots: Vec<u32>,
}

impl CubeClasses<'_> {
    /// A cube in an apparent pair is homologous to the rest of its partner's boundary, all of which comes before it.
    fn add(&mut self, place: Place, gradient: &Gradient) {
        let grid = self.grid;
        let id = match gradient.way_up(place).and_then(|way| Some((way, grid.next(place, way)?))) {
            Some((way, partner)) => self.boundary(partner).negated_if(!grid.is_negative(partner, way ^ 1)),
            None => self.matrix.create(RankedCell::cube(grid, place)),
        };
        self.slots[grid.slot(place)] = id.0;
    }

    /// The class of a cube's boundary, but for the facets that are not yet added.
    fn boundary(&mut self, place: Place) -> AnnotationId {
        let (grid, slots) = (self.grid, &self.slots);
        let term = |(way, facet)| AnnotationId(slots[grid.slot(facet)]).negated_if(grid.is_negative(place, way));
        self.matrix.sum(grid.facets(place).map(term))
    }
}
