//! A box of an image's top cells, with a flow across their faces.
//!
//! Whatever leaves the box can go straight on to the edge of the image. No two such rays share a face, and no face
//! has less capacity than a wall along it. So all that is around the box is a sink, if each face of the box counts as a wall.

use crate::complex::{Chain, Cubes, Rank, Simplex, Weight};
use crate::exact::Rational;
use crate::persistence::{MorseRegions, OUTSIDE};
use crate::program::Program;

/// The cells from `low` up to `high` along each axis of the [`Cubes`].
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    low: [u32; 3],
    high: [u32; 3],
}

impl Bounds {
    pub(super) const EMPTY: Self = Self { low: [u32::MAX; 3], high: [0; 3] };

    /// The least box that also holds the region of a root.
    pub(super) fn with(mut self, grid: &Grid, root: u32) -> Self {
        for indexes in grid.basins.region(root, grid.horizon).map(|cell| grid.cubes.indexes(cell)) {
            self.low = [0, 1, 2].map(|axis| self.low[axis].min(indexes[axis]));
            self.high = [0, 1, 2].map(|axis| self.high[axis].max(indexes[axis] + 1));
        }
        self
    }

    /// Wider on each side by one cell, and one in `share` of its length, as far as the image goes.
    pub(super) fn widened(self, grid: &Grid, share: u32) -> Self {
        let margin = |axis: usize| 1 + (self.high[axis] - self.low[axis]) / share;
        let low = [0, 1, 2].map(|axis| self.low[axis].saturating_sub(margin(axis)));
        Self {
            low,
            high: [0, 1, 2].map(|axis| (self.high[axis] + margin(axis)).min(grid.cubes.sides[axis].max(2) - 1)),
        }
    }
}

/// A cut's problem on an image that does not wrap.
#[derive(Clone, Copy)]
pub(super) struct Grid<'a> {
    cubes: &'a Cubes,
    basins: &'a MorseRegions<'a>,
    /// The basins up to this one are outside.
    outside: u32,
    /// The facets up to this rank are walls, and the cells after that one are outside.
    horizon: Rank,
    death: Rank,
    /// By the axis that a wall is across, its weight times `scale`, which is a power of two.
    capacities: [i64; 3],
    pub scale: f64,
}

impl<'a> Grid<'a> {
    /// The cells after `last` are outside, and without that only what is around the image.
    pub(super) fn of(program: &Program<'a>, last: Option<Simplex>) -> Option<Self> {
        let (cubes, image) = (program.complex.cubes()?, program.complex.filtration.image()?);
        let basins = program.context.basins.as_ref()?;
        let weigh = |across: usize| {
            let along = (0..cubes.top()).filter(|&axis| axis != across);
            program.weights.kind.of_sides(along.map(|axis| image.axes[cubes.axes[axis]].spacing))
        };
        let weights = [0, 1, 2].map(|across| if across < cubes.top() { weigh(across) } else { 0.0 });
        // The flow across a face has 31 bits and a sign.
        let power = 30.0 - weights.into_iter().fold(0.0, f64::max).log2().ceil();
        let scale = if program.weights.kind == Weight::Uniform { 1.0 } else { power.exp2() };
        let (capacities, death) = (weights.map(|weight| (weight * scale) as i64), program.bar.death_rank());
        Some(Self {
            cubes,
            basins,
            outside: last.map_or(0, |last| basins.count_after(last)),
            horizon: program.horizon,
            death,
            capacities,
            scale,
        })
    }

    /// The root of the region of the cell at a vertex, which comes after the horizon.
    fn root(&self, vertex: u32) -> u32 {
        self.basins.root(self.basins.at(vertex), self.horizon, self.outside)
    }

    /// The roots of a death cell and of its parent.
    pub(super) fn with_parent(&self, death: Simplex) -> Option<[u32; 2]> {
        let own = Some(self.root(death.steps().0)).filter(|&own| own != OUTSIDE)?;
        Some([own, self.basins.root(self.basins.parent(own), self.horizon, self.outside)])
    }

    /// For each cell on a facet that comes after the horizon: its root, and the facet's sign in its boundary, up to one for all.
    pub(super) fn sides(self, facet: Simplex) -> Option<impl Iterator<Item = (u32, bool)>> {
        let (cubes, facet) = (self.cubes, self.cubes.find(facet)?);
        let (ends, is_odd) = (cubes.ends(facet, true), (0..3).find(|&axis| !facet.has_axis(axis))? == 1);
        let later = ends.into_iter().zip([is_odd, !is_odd]).filter(move |&(cell, _)| self.is_open(cell));
        Some(later.map(move |(cell, negative)| (self.root(cell), negative)))
    }

    /// Whether a cell is in some region.
    fn is_open(&self, cell: u32) -> bool {
        self.cubes.ranks_across(None)[cell as usize] > self.horizon
    }
}

/// The bits of a cell's `kind`. The three lowest say whether its first face along each axis has a capacity.
pub(super) const IS_SINK: u8 = 8;
/// It is in a region, and it is not yet known in which.
pub(super) const IS_UNPLACED: u8 = 16;
/// It is on the source's side of the cut.
pub(super) const IS_CUT_OFF: u8 = 32;
/// It is a sink in the region of the other pole.
pub(super) const IS_POLE: u8 = 64;

/// A *way* is twice an axis, plus 1 if it leads forwards.
pub(super) type Way = usize;

pub(super) struct Window<'a> {
    grid: Grid<'a>,
    bounds: Bounds,
    /// The box with a ring of sinks around it: its cells along each axis, and the step to the next.
    pub sides: [usize; 3],
    pub strides: [usize; 3],
    pub kinds: Vec<u8>,
    /// Into each cell from the one before it along each axis.
    flows: Vec<[i32; 3]>,
}

impl<'a> Window<'a> {
    pub(super) fn new(grid: Grid<'a>, bounds: Bounds) -> Self {
        let (top, Bounds { low, high }) = (grid.cubes.top(), bounds);
        let sides = [0, 1, 2].map(|axis| (high[axis] - low[axis]) as usize + if axis < top { 2 } else { 0 });
        let (strides, count) = ([1, sides[0], sides[0] * sides[1]], sides.iter().product());
        let mut window =
            Self { grid, bounds, sides, strides, kinds: vec![IS_SINK | 7; count], flows: vec![[0; 3]; count] };
        for first in (low[2]..high[2]).flat_map(|z| (low[1]..high[1]).map(move |y| [low[0], y, z])) {
            let (start, vertex) = (window.cell(first), window.vertex(window.cell(first)) as usize);
            let row = &mut window.kinds[start..][..sides[0] - 2];
            for (kind, &rank) in row.iter_mut().zip(&grid.cubes.ranks_across(None)[vertex..]) {
                *kind = u8::from(rank > grid.death) * IS_SINK + u8::from(rank > grid.horizon) * IS_UNPLACED;
            }
            for axis in 0..top {
                let is_first = axis > 0 && first[axis] == low[axis];
                let faces = row.iter_mut().zip(&grid.cubes.ranks_across(Some(axis))[vertex..]);
                faces.for_each(|(kind, &rank)| *kind |= u8::from(is_first | (rank <= grid.horizon)) << axis);
            }
            row[0] |= 1;
        }
        window
    }

    pub(super) fn ways(&self) -> std::ops::Range<Way> {
        0..2 * self.grid.cubes.top()
    }

    #[inline]
    fn ring(&self, axis: usize) -> usize {
        usize::from(axis < 2 || self.grid.cubes.sides[2] > 1)
    }

    fn cell(&self, indexes: [u32; 3]) -> usize {
        (0..3)
            .map(|axis| ((indexes[axis] - self.bounds.low[axis]) as usize + self.ring(axis)) * self.strides[axis])
            .sum()
    }

    #[inline]
    pub(super) fn indexes(&self, cell: usize) -> [usize; 3] {
        let (cell, sides) = (cell as u32, self.sides.map(|side| side as u32));
        [cell % sides[0], cell / sides[0] % sides[1], cell / sides[0] / sides[1]].map(|index| index as usize)
    }

    /// The least corner of a cell that is not in the ring before the box.
    fn vertex(&self, cell: usize) -> u32 {
        let (indexes, strides) = (self.indexes(cell), self.grid.cubes.strides);
        (0..3).map(|axis| (self.bounds.low[axis] + (indexes[axis] - self.ring(axis)) as u32) * strides[axis]).sum()
    }

    /// Gives the cells of a region that lies in the box, and marks them as cut off.
    pub(super) fn cut_off(&mut self, root: u32) -> Vec<usize> {
        let (mut cells, mut next) = (vec![self.cell(self.grid.cubes.indexes(self.grid.basins.corner(root)))], 0);
        self.kinds[cells[0]] = self.kinds[cells[0]] & 7 | IS_CUT_OFF;
        while let Some(&cell) = cells.get(next) {
            for way in self.ways() {
                let other = self.next(cell, way);
                if self.kinds[other] & IS_CUT_OFF == 0 && self.room(cell, way) == i64::MAX {
                    self.kinds[other] = self.kinds[other] & 7 | IS_CUT_OFF;
                    cells.push(other);
                }
            }
            next += 1;
        }
        cells
    }

    /// The root of the region of a cell of the box, which comes after the horizon.
    pub(super) fn root(&self, cell: usize) -> u32 {
        self.grid.root(self.vertex(cell))
    }

    #[inline]
    pub(super) fn next(&self, cell: usize, way: Way) -> usize {
        if way % 2 == 1 { cell + self.strides[way / 2] } else { cell - self.strides[way / 2] }
    }

    /// The cell that starts with the face on this way from another.
    #[inline]
    fn face(&self, cell: usize, way: Way) -> usize {
        cell + way % 2 * self.strides[way / 2]
    }

    /// How much more may go this way.
    #[inline]
    pub(super) fn room(&self, cell: usize, way: Way) -> i64 {
        let (face, axis) = (self.face(cell, way), way / 2);
        let flow = i64::from(self.flows[face][axis]);
        match self.kinds[face] >> axis & 1 {
            0 => i64::MAX,
            _ => self.grid.capacities[axis] - if way % 2 == 1 { flow } else { -flow },
        }
    }

    #[inline]
    pub(super) fn send(&mut self, cell: usize, way: Way, amount: i64) {
        let (face, axis) = (self.face(cell, way), way / 2);
        if self.kinds[face] >> axis & 1 == 1 {
            let flow = &mut self.flows[face][axis];
            *flow = (i64::from(*flow) + if way % 2 == 1 { amount } else { -amount }) as i32;
        }
    }

    pub(super) fn reverse(&mut self) {
        self.flows.as_flattened_mut().iter_mut().for_each(|flow| *flow = -*flow);
    }

    /// Whether the face on this way is a wall, and not only taken for one.
    pub(super) fn is_wall(&self, cell: usize, way: Way) -> bool {
        self.grid.cubes.ranks_across(Some(way / 2))[self.vertex(self.face(cell, way)) as usize] <= self.grid.horizon
    }

    /// The term of a chain that crosses forwards the face with this least corner, unless that is no wall.
    fn term(&self, vertex: u32, axis: usize, amount: i64) -> Option<(Simplex, Rational)> {
        let cubes = self.grid.cubes;
        let wall =
            cubes.at(((1 << cubes.top()) - 1) ^ 1 << axis, vertex).filter(|face| face.rank() <= self.grid.horizon)?;
        Some((cubes.simplex(wall), Rational::from(amount).negated_if((cubes.top() - axis).is_multiple_of(2))))
    }

    /// The sum of these faces, each as it is in the boundary of its cell.
    pub(super) fn boundary(&self, faces: impl Iterator<Item = (usize, Way)>) -> Chain {
        faces
            .filter_map(|(cell, way)| self.term(self.vertex(self.face(cell, way)), way / 2, [-1, 1][way % 2]))
            .collect()
    }

    /// The flow through the walls. What leaves the box goes straight on, until it is outside.
    pub(super) fn flow(&self) -> Chain {
        let (mut terms, grid, cubes) = (Vec::new(), self.grid, self.grid.cubes);
        for (face, flows) in self.flows.iter().enumerate().filter(|(_, flows)| **flows != [0; 3]) {
            for axis in (0..3).filter(|&axis| flows[axis] != 0) {
                let (vertex, index, stride) = (self.vertex(face), self.indexes(face)[axis], cubes.strides[axis]);
                let is_inside = |&cell: &u32| !grid.is_open(cell) || grid.root(cell) != OUTSIDE;
                let behind =
                    (1..=if index == 1 { self.bounds.low[axis] } else { 0 }).map(|steps| vertex - steps * stride);
                let ahead = (vertex..)
                    .step_by(stride as usize)
                    .take_while(|cell| index + 1 == self.sides[axis] && is_inside(cell));
                let corners = behind.take_while(is_inside).chain([vertex]).chain(ahead.map(|cell| cell + stride));
                terms.extend(corners.filter_map(|corner| self.term(corner, axis, flows[axis].into())));
            }
        }
        terms.into_iter().collect()
    }
}
