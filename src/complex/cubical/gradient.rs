//! A discrete Morse gradient of an image (Forman, 1998), made of its apparent pairs of zero length (Bauer, 2021).
//!
//! A cube is paired with its first cofacet if it has that cofacet's value and is its last facet. A cube with no partner
//! is *critical*, and only a few in a hundred are, whatever the ties. The invariant is that each such pair is a
//! persistence pair, so the critical cubes carry all bars of positive length. Each pair is found from its neighbours
//! alone, a row at a time.

use super::cube_key::Cube;
use super::cubes::Cubes;
use crate::complex::simplex::{ABSENT, Rank};

/// An *arrow* leads from a slot to one of the plane with an axis more or fewer. It is twice that axis, plus 1 if the
/// vertex stays. If not, a facet is one step forwards, and a cofacet one step back.
type Arrow = u8;
const UNPAIRED: Arrow = 7;

pub(crate) struct Gradient<'a> {
    pub cubes: &'a Cubes,
    /// By slot, the arrow to its partner.
    arrows: Vec<Arrow>,
}

/// The other cube of an apparent pair.
#[derive(Clone, Copy)]
pub(crate) enum Partner {
    Facet(Cube),
    Cofacet(Cube),
}

impl<'a> Gradient<'a> {
    pub(crate) fn of(cubes: &'a Cubes) -> Self {
        let (count, width, top) = (cubes.count(), cubes.sides[0] as usize, cubes.top());
        let mut choices = vec![0; cubes.ranks.len()];
        choices.chunks_mut(count).enumerate().for_each(|(plane, own)| choose(cubes, plane, own));
        let mut arrows = vec![0; choices.len()];
        for (plane, own) in arrows.chunks_mut(count).enumerate() {
            cubes.fill(own, |row, own, spare| {
                own.fill(UNPAIRED);
                for arrow in 0..2 * top as Arrow {
                    let (mine, its) = if plane >> (arrow / 2) & 1 == 1 { (0, 4) } else { (4, 0) };
                    let others = along(cubes, &choices, plane, row, arrow, spare);
                    for ((own, choice), other) in
                        own.iter_mut().zip(&choices[plane * count + row * width..]).zip(others)
                    {
                        *own = if (choice >> mine & 7 == arrow) & (other >> its & 7 == arrow) { arrow } else { *own };
                    }
                }
            });
        }
        Self { cubes, arrows }
    }

    /// The cubes of a dimension that are in no apparent pair, in order.
    pub(crate) fn critical(&self, dim: usize) -> Vec<Cube> {
        self.cubes.sorted(dim, |slot| self.arrows[slot] == UNPAIRED)
    }

    /// Follows the gradient path from each vertex, or from each top cell if `dual`, to a critical or absent one, and
    /// gives it the number that that one has in `basins`, which goes by the slots of their plane.
    pub(crate) fn follow_paths(&self, basins: &mut [u32], dual: bool) {
        const UNKNOWN: u32 = u32::MAX;
        let (cubes, count) = (self.cubes, self.cubes.count());
        let arrows = &self.arrows[if dual { self.arrows.len() - count } else { 0 }..][..count];
        basins
            .iter_mut()
            .zip(arrows)
            .for_each(|(basin, &arrow)| *basin = if arrow == UNPAIRED { *basin } else { UNKNOWN });
        let mut path = Vec::new();
        for mut at in 0..count as u32 {
            while basins[at as usize] == UNKNOWN {
                let (axis, stays) = (usize::from(arrows[at as usize] / 2), arrows[at as usize] % 2 == 1);
                path.push(at);
                at = cubes.next(at, at / cubes.strides[axis] % cubes.sides[axis], axis, stays != dual);
            }
            path.drain(..).for_each(|step| basins[step as usize] = basins[at as usize]);
        }
    }

    /// Whether a cube's partner is a cofacet, if it has one.
    #[inline]
    pub(crate) fn is_paired_upwards(&self, cube: Cube) -> Option<bool> {
        let arrow = self.arrows[self.cubes.slot(cube)];
        (arrow != UNPAIRED).then(|| !cube.has_axis(usize::from(arrow / 2)))
    }

    #[inline]
    pub(crate) fn partner(&self, cube: Cube) -> Option<Partner> {
        let (cubes, arrow) = (self.cubes, self.arrows[self.cubes.slot(cube)]);
        let (axis, stays) = (usize::from(arrow / 2), arrow % 2 == 1);
        Some(if self.is_paired_upwards(cube)? {
            Partner::Cofacet(cubes.cofacet(cube, cubes.indexes_of(cube), axis, stays)?.0)
        } else {
            Partner::Facet(cubes.facet(cube, axis, !stays)?.0)
        })
    }
}

/// The entries at the far ends of an arrow from a row of a plane.
#[inline]
fn along<'a, T: Copy>(
    cubes: &Cubes,
    all: &'a [T],
    plane: usize,
    row: usize,
    arrow: Arrow,
    spare: &'a mut Vec<T>,
) -> &'a [T] {
    let (axis, width) = (usize::from(arrow / 2), cubes.sides[0] as usize);
    let other = &all[(plane ^ 1 << axis) * cubes.count()..];
    if arrow % 2 == 1 {
        &other[row * width..][..width]
    } else {
        cubes.beside(other, row, axis, plane >> axis & 1 == 1, spare)
    }
}

/// For each slot of a plane, the arrow to its last facet plus 16 times that to its first cofacet, of those with its
/// rank.
fn choose(cubes: &Cubes, plane: usize, choices: &mut [u8]) {
    let (width, axes) = (cubes.sides[0] as usize, 0..cubes.top() as Arrow);
    let has = |axis: &Arrow| plane >> axis & 1 == 1;
    // Among equal ranks the last of each list wins. This is the order of the corners, except where an axis wraps.
    let (own, others) = (axes.clone().filter(has), axes.filter(|axis| !has(axis)));
    let facets: Vec<Arrow> = own.clone().rev().map(|axis| 2 * axis + 1).chain(own.map(|axis| 2 * axis)).collect();
    let cofacets: Vec<Arrow> =
        others.clone().rev().map(|axis| 2 * axis + 1).chain(others.map(|axis| 2 * axis)).collect();
    cubes.fill(choices, |row, choices, spare: &mut Vec<Rank>| {
        let ranks = &cubes.ranks[plane * cubes.count() + row * width..][..width];
        choices.fill(UNPAIRED << 4 | UNPAIRED);
        for (arrows, shift) in [(&facets, 0), (&cofacets, 4)] {
            for &arrow in arrows {
                let others = along(cubes, &cubes.ranks, plane, row, arrow, spare);
                for ((choice, rank), other) in choices.iter_mut().zip(ranks).zip(others) {
                    let chosen = *choice & !(7 << shift) | arrow << shift;
                    *choice = if (rank == other) & (*rank != ABSENT) { chosen } else { *choice };
                }
            }
        }
        let first = (row * width) as u32;
        let is_seam =
            |axis: usize| cubes.wraps[axis] && [0, cubes.sides[axis] - 1].contains(&cubes.indexes(first)[axis]);
        let every = if is_seam(1) || is_seam(2) { 1 } else { width.max(2) - 1 };
        if every > 1 && !cubes.wraps[0] {
            return;
        }
        for at in (0..width).step_by(every) {
            choices[at] = cubes.at(plane, first + at as u32).map_or(choices[at], |cube| choose_one(cubes, cube));
        }
    });
}

fn choose_one(cubes: &Cubes, cube: Cube) -> u8 {
    let tied =
        |found: Option<(Cube, bool)>, arrow| Some((found?.0, arrow)).filter(|(other, _)| other.rank() == cube.rank());
    let facet = |arrow: Arrow| tied(cubes.facet(cube, usize::from(arrow / 2), arrow.is_multiple_of(2)), arrow);
    let cofacet =
        |arrow: Arrow| tied(cubes.cofacet(cube, cubes.indexes_of(cube), usize::from(arrow / 2), arrow % 2 == 1), arrow);
    let [last, first] = [(0..6).filter_map(facet).max(), (0..6).filter_map(cofacet).min()];
    last.map_or(UNPAIRED, |(_, arrow)| arrow) | first.map_or(UNPAIRED, |(_, arrow)| arrow) << 4
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::complex::{Axis, Image, Pixels};

    #[test]
    fn rows_choose_as_single_cubes_do() {
        let mut rng = fastrand::Rng::with_seed(3);
        for case in 0..300 {
            let axis = |pixels| Axis { pixels, spacing: 1.0, is_periodic: pixels > 2 && case % 5 < 2 && pixels != 4 };
            let axes: Vec<Axis> = (0..=case % 3).map(|_| axis(rng.usize(1..7))).collect();
            let rank = |_| [0, 1, 1, 2, ABSENT][rng.usize(..5)];
            let ranks: Vec<Rank> = (0..axes.iter().map(|axis| axis.pixels).product()).map(rank).collect();
            let pixels = if case % 2 == 0 { Pixels::Cells } else { Pixels::Vertices };
            let cubes = Cubes::of(&Image::new(axes, pixels, false, ranks.into()).unwrap());
            for plane in 0..1 << cubes.top() {
                let mut choices = vec![0; cubes.count()];
                choose(&cubes, plane, &mut choices);
                for (vertex, choice) in (0..).zip(choices) {
                    assert_eq!(choice, cubes.at(plane, vertex).map_or(0x77, |cube| choose_one(&cubes, cube)), "{case}");
                }
            }
        }
    }
}
