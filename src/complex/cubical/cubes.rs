//! The cubes of an image, with their facets and cofacets by arithmetic.
//!
//! The grid is taken as a torus of three axes, with the last axis of the image first. Where an axis does not wrap, the
//! cubes across its ends are absent. A cube has a *slot* in the *plane* of its set of axes, at the corner from which
//! it runs forwards along each.

use rayon::prelude::*;

use super::cube_key::{Cube, bit};
use super::image::{Image, Pixels};
use crate::complex::simplex::{ABSENT, Rank, Simplex};

/// Slots that are worth a task.
pub(in crate::complex) const TASK: usize = 1 << 15;

/// The facets or cofacets of a cube, each with whether the lower of the two is negative in the other's boundary.
pub(crate) type Adjacent = std::iter::Take<std::array::IntoIter<(Cube, bool), 6>>;

pub(crate) struct Cubes {
    /// By axis, the number of vertices and the step to the next.
    pub(crate) sides: [u32; 3],
    pub(crate) strides: [u32; 3],
    pub(crate) wraps: [bool; 3],
    /// The planes, one after another.
    pub(crate) ranks: Vec<Rank>,
    /// By the steps of a cube, from its least corner to its slot.
    shifts: [u32; 64],
    /// For each of the three, the axis of the image. Those of one vertex are left out, or come last.
    pub(crate) axes: [usize; 3],
}

impl Cubes {
    pub(super) fn of(image: &Image) -> Self {
        let (mut sides, mut lengths, mut wraps, mut axes) = ([1; 3], [1; 3], [false; 3], [0; 3]);
        for (at, (axis, side)) in image.sides().enumerate().rev().filter(|(_, side)| *side > 1).enumerate() {
            (sides[at], axes[at]) = (side as u32, axis);
            (lengths[at], wraps[at]) = (image.axes[axis].pixels, image.axes[axis].is_periodic);
        }
        let (strides, count) = ([1, sides[0], sides[0] * sides[1]], image.vertex_count());
        let shift = |steps: usize| {
            let along = |axis: usize| match [false, true].map(|wraps| steps as u8 & bit(axis, wraps) != 0) {
                [false, false] => 0,
                [_, wraps] => ((count as u32) << axis) + u32::from(wraps) * (sides[axis] - 1) * strides[axis],
            };
            (0..3).map(along).sum()
        };
        let shifts = std::array::from_fn(shift);
        let mut cubes = Self { sides, strides, wraps, ranks: Vec::new(), shifts, axes };
        cubes.ranks = cubes.planes(image, lengths);
        cubes
    }

    /// Each plane follows from one with an axis fewer, or with an axis more if the pixels are cells.
    fn planes(&self, image: &Image, lengths: [usize; 3]) -> Vec<Rank> {
        let (count, width, are_cells) = (self.count(), self.sides[0] as usize, image.pixels == Pixels::Cells);
        let mut ranks = vec![0; count << self.top()];
        let mut planes: Vec<&mut [Rank]> = ranks.chunks_mut(count).collect();
        if are_cells {
            planes.reverse();
        }
        let pixels: &[Rank] = &image.ranks;
        self.fill(planes[0], |row, own, _: &mut Vec<()>| {
            let (y, z) = (row % self.sides[1] as usize, row / self.sides[1] as usize);
            let length = if y < lengths[1] && z < lengths[2] { lengths[0] } else { 0 };
            own[..length].copy_from_slice(&pixels[(z * lengths[1] + y) * length..][..length]);
            own[length..].fill(ABSENT);
        });
        for at in 1..planes.len() {
            let (axis, (done, rest)) = (at.ilog2() as usize, planes.split_at_mut(at));
            let from: &[Rank] = done[at - (1 << axis)];
            self.fill(rest[0], |row, own, spare| {
                let pairs = from[row * width..].iter().zip(self.beside(from, row, axis, !are_cells, spare));
                if are_cells {
                    own.iter_mut().zip(pairs).for_each(|(own, (a, b))| *own = *a.min(b));
                } else {
                    own.iter_mut().zip(pairs).for_each(|(own, (a, b))| *own = *a.max(b));
                }
                if are_cells || self.wraps[axis] {
                    return;
                }
                if axis == 0 {
                    own[width - 1] = ABSENT;
                } else if self.indexes((row * width) as u32)[axis] + 1 == self.sides[axis] {
                    own.fill(ABSENT);
                }
            });
        }
        ranks
    }

    /// Calls `write(row, its entries, room for a row)` for each row of a plane, on all threads.
    pub(super) fn fill<T: Send, S>(&self, plane: &mut [T], write: impl Fn(usize, &mut [T], &mut Vec<S>) + Sync) {
        let width = self.sides[0] as usize;
        let rows = plane.par_chunks_mut(width).enumerate().with_min_len(TASK / width + 1);
        rows.for_each_init(Vec::new, |spare, (row, own)| write(row, own, spare));
    }

    /// The entries of a plane one step along an axis from those of a row.
    #[inline]
    pub(super) fn beside<'a, T: Copy>(
        &self,
        plane: &'a [T],
        row: usize,
        axis: usize,
        forwards: bool,
        spare: &'a mut Vec<T>,
    ) -> &'a [T] {
        let width = self.sides[0] as usize;
        if axis > 0 {
            let first = (row * width) as u32;
            return &plane[self.next(first, self.indexes(first)[axis], axis, forwards) as usize..][..width];
        }
        let (head, tail) = plane[row * width..][..width].split_at(if forwards { 1 } else { width - 1 });
        spare.clear();
        spare.extend_from_slice(tail);
        spare.extend_from_slice(head);
        spare
    }

    /// The vertex of the torus that is one step from this one, which has that index along the axis.
    #[inline]
    pub(crate) fn next(&self, vertex: u32, index: u32, axis: usize, forwards: bool) -> u32 {
        if forwards {
            if index + 1 == self.sides[axis] {
                vertex - index * self.strides[axis]
            } else {
                vertex + self.strides[axis]
            }
        } else if index == 0 {
            vertex + self.length(axis, true)
        } else {
            vertex - self.strides[axis]
        }
    }

    #[inline]
    pub(crate) fn indexes(&self, vertex: u32) -> [u32; 3] {
        let row = vertex / self.sides[0];
        [vertex % self.sides[0], row % self.sides[1], row / self.sides[1]]
    }

    /// The axis along which a step of this size runs.
    #[inline]
    pub(super) fn axis_of(&self, length: u32) -> usize {
        usize::from(length >= self.strides[1]) + usize::from(length >= self.strides[2])
    }

    /// The size of a step.
    #[inline]
    fn length(&self, axis: usize, wraps: bool) -> u32 {
        self.strides[axis] * if wraps { self.sides[axis] - 1 } else { 1 }
    }

    /// The number of vertices, and so of slots in a plane.
    #[inline]
    pub(crate) fn count(&self) -> usize {
        (self.strides[2] * self.sides[2]) as usize
    }

    /// The greatest dimension of a cube.
    #[inline]
    pub(crate) fn top(&self) -> usize {
        self.sides.iter().filter(|&&side| side > 1).count()
    }

    #[inline]
    pub(crate) fn slot(&self, cube: Cube) -> usize {
        (cube.corner() + self.shifts[cube.steps() as usize]) as usize
    }

    /// Its slot within its plane.
    #[inline]
    pub(crate) fn vertex(&self, cube: Cube) -> u32 {
        (self.slot(cube) % self.count()) as u32
    }

    #[inline]
    fn ranked(&self, corner: u32, steps: u8) -> Option<Cube> {
        let rank = self.ranks[(corner + self.shifts[steps as usize]) as usize];
        (rank != ABSENT).then(|| Cube::new(rank, corner, steps))
    }

    /// The cube at a vertex of a plane, unless it is absent.
    #[inline]
    pub(crate) fn at(&self, plane: usize, vertex: u32) -> Option<Cube> {
        let (mut corner, mut steps) = (vertex, 0);
        for axis in (0..3).filter(|axis| plane >> axis & 1 == 1) {
            let wraps = self.wraps[axis] && self.indexes(vertex)[axis] + 1 == self.sides[axis];
            (corner, steps) = (corner - u32::from(wraps) * self.length(axis, true), steps | bit(axis, wraps));
        }
        self.ranked(corner, steps)
    }

    /// The top cell at a vertex, if there is one and it ever enters.
    pub(crate) fn top_cell(&self, vertex: u32) -> Option<Simplex> {
        self.at((1 << self.top()) - 1, vertex).map(|cube| self.simplex(cube))
    }

    /// The planes of the cubes of a dimension.
    pub(in crate::complex) fn planes_of(&self, dim: usize) -> impl Iterator<Item = usize> + Clone + use<> {
        (0..1_usize << self.top()).filter(move |plane| plane.count_ones() as usize == dim)
    }

    /// How many cubes of each dimension ever enter.
    pub(super) fn counts(&self) -> Vec<usize> {
        let of_plane = |plane: usize| {
            self.ranks[plane * self.count()..][..self.count()].iter().filter(|&&rank| rank != ABSENT).count()
        };
        (0..=self.top()).map(|dim| self.planes_of(dim).map(of_plane).sum()).collect()
    }

    /// The cubes of a dimension up to the rank `last`, by slot.
    pub(super) fn all(&self, dim: usize, last: Rank) -> impl Iterator<Item = Cube> + '_ {
        let of_plane = move |plane| (0..self.count() as u32).filter_map(move |vertex| self.at(plane, vertex));
        self.planes_of(dim).flat_map(of_plane).filter(move |cube| cube.rank() <= last)
    }

    /// The cubes of a dimension whose slots pass `keep`, in order.
    pub(in crate::complex) fn sorted(&self, dim: usize, keep: impl Fn(usize) -> bool + Sync) -> Vec<Cube> {
        let (count, keep) = (self.count(), &keep);
        let starts = self.planes_of(dim).flat_map(|plane| (0..count).step_by(TASK).map(move |start| (plane, start)));
        let kept = move |&(plane, start): &(usize, usize)| {
            let is_kept =
                move |vertex: &usize| keep(plane * count + vertex) && self.ranks[plane * count + vertex] != ABSENT;
            (start..count.min(start + TASK)).filter(is_kept)
        };
        // They are counted first, as they may be too many to hold twice.
        let tasks: Vec<(usize, usize)> = starts.collect();
        let counts: Vec<usize> = tasks.par_iter().map(|task| kept(task).count()).collect();
        let mut cubes = vec![Cube::default(); counts.iter().sum()];
        let mut rest = cubes.as_mut_slice();
        let parts: Vec<&mut [Cube]> = counts.iter().filter_map(|&count| rest.split_off_mut(..count)).collect();
        parts.into_par_iter().zip(&tasks).for_each(|(part, task)| {
            let found = kept(task).filter_map(|vertex| self.at(task.0, vertex as u32));
            part.iter_mut().zip(found).for_each(|(slot, cube)| *slot = cube);
        });
        cubes.par_sort_unstable();
        cubes
    }

    /// The facet that lacks an axis, at the end to which the cube runs or at the other, and whether it is negative.
    #[inline]
    pub(super) fn facet(&self, cube: Cube, axis: usize, forwards: bool) -> Option<(Cube, bool)> {
        let own = cube.steps() & (bit(axis, false) | bit(axis, true));
        if own == 0 {
            return None;
        }
        let (wraps, steps) = (own == bit(axis, true), cube.steps() ^ own);
        let is_upper = forwards != wraps;
        let corner = cube.corner() + if is_upper { self.length(axis, wraps) } else { 0 };
        Some((self.ranked(corner, steps)?, is_negative(steps, axis, is_upper)))
    }

    /// The cofacet that adds an axis, forwards or backwards, and whether this cube is negative in it.
    #[inline]
    pub(super) fn cofacet(&self, cube: Cube, indexes: [u32; 3], axis: usize, forwards: bool) -> Option<(Cube, bool)> {
        let (corner, steps) = (cube.corner(), cube.steps());
        let wraps = indexes[axis] == if forwards { self.sides[axis] - 1 } else { 0 };
        if cube.has_axis(axis) || wraps && !self.wraps[axis] {
            return None;
        }
        let is_upper = forwards == wraps;
        let corner = corner - if is_upper { self.length(axis, wraps) } else { 0 };
        Some((self.ranked(corner, steps | bit(axis, wraps))?, is_negative(steps, axis, is_upper)))
    }

    #[inline]
    pub(super) fn indexes_of(&self, cube: Cube) -> [u32; 3] {
        self.indexes(cube.corner())
    }

    #[inline]
    pub(crate) fn facets(&self, cube: Cube) -> Adjacent {
        gathered(|axis, forwards| self.facet(cube, axis, forwards))
    }

    #[inline]
    pub(crate) fn cofacets(&self, cube: Cube) -> Adjacent {
        let indexes = self.indexes_of(cube);
        gathered(|axis, forwards| self.cofacet(cube, indexes, axis, forwards))
    }

    /// Within their plane, the slots of the ends of an edge, or if `dual` of the top cells on a facet, present or not.
    #[inline]
    pub(crate) fn ends(&self, link: Cube, dual: bool) -> [u32; 2] {
        let own = self.vertex(link);
        let axis =
            (0..3).find(|&axis| link.has_axis(axis) != dual).expect("an edge has an axis, and a facet lacks one");
        [own, self.next(own, self.indexes(own)[axis], axis, !dual)]
    }

    /// The plane of the top cells, or of their facets across an axis.
    #[inline]
    pub(crate) fn ranks_across(&self, axis: Option<usize>) -> &[Rank] {
        &self.ranks[(((1 << self.top()) - 1) ^ axis.map_or(0, |axis| 1 << axis)) * self.count()..][..self.count()]
    }

    /// Calls `visit(axis, far end, rank)` for each edge at a vertex, up to the rank `last`.
    #[inline]
    pub(crate) fn each_edge(&self, vertex: u32, last: Rank, mut visit: impl FnMut(usize, u32, Rank)) {
        let indexes = self.indexes(vertex);
        for axis in (0..3).filter(|&axis| self.sides[axis] > 1) {
            let plane = &self.ranks[self.count() << axis..];
            let [ahead, behind] = [true, false].map(|forwards| self.next(vertex, indexes[axis], axis, forwards));
            for (far, rank) in [(behind, plane[behind as usize]), (ahead, plane[vertex as usize])] {
                if rank <= last {
                    visit(axis, far, rank);
                }
            }
        }
    }

    #[inline]
    pub(crate) fn simplex(&self, cube: Cube) -> Simplex {
        let (mut steps, mut dim) = ([0; 3], 0);
        for axis in (0..3).filter(|&axis| cube.has_axis(axis)) {
            (steps[dim], dim) = (self.length(axis, cube.steps() & bit(axis, true) != 0), dim + 1);
        }
        Simplex::cube(cube.rank(), cube.corner(), &steps[..dim])
    }

    /// A cube of the grid, at the rank that it has. `None` if it never enters.
    #[inline]
    pub(crate) fn find(&self, cube: Simplex) -> Option<Cube> {
        let (corner, lengths) = cube.steps();
        let step = |&length: &u32| {
            let axis = self.axis_of(length);
            bit(axis, length != self.strides[axis])
        };
        self.ranked(corner, lengths[..cube.dim()].iter().map(step).sum())
    }

    /// The same, if it is there at the rank that it claims.
    #[inline]
    pub(crate) fn confirm(&self, cube: Simplex) -> Option<Cube> {
        self.find(cube).filter(|own| own.rank() == cube.rank())
    }
}

/// The boundary is Σ (−1)^i (upper − lower), where i counts the axes from the image's first.
#[inline]
fn is_negative(steps: u8, axis: usize, is_upper: bool) -> bool {
    is_upper == ((steps & (bit(axis, true) - 1)).count_ones() % 2 == 1)
}

#[inline(always)]
fn gathered(find: impl Fn(usize, bool) -> Option<(Cube, bool)>) -> Adjacent {
    let (mut found, mut count) = ([(Cube::default(), false); 6], 0);
    for side in 0..6 {
        if let Some(next) = find(side / 2, side % 2 == 1) {
            (found[count], count) = (next, count + 1);
        }
    }
    found.into_iter().take(count)
}
