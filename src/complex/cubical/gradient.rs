//! The apparent pairs of an image: a cube and its first cofacet, if it has that one's value and is its last facet.
//!
//! They are pairs of the barcode, and take in all but a few cubes in a hundred, whatever the ties. Each is found from
//! its neighbours alone, a row at a time.

use super::cube_key::Cube;
use super::cubes::Cubes;
use crate::complex::simplex::{ABSENT, Rank};

/// A *way* leads from a slot to one of the plane with an axis more or fewer. It is twice that axis, plus 1 if the
/// vertex stays. If not, a facet is one step forwards, and a cofacet one step back.
type Way = u8;
const NO_WAY: Way = 7;

pub(crate) struct Gradient<'a> {
    pub cubes: &'a Cubes,
    /// By slot, the way to its partner.
    ways: Vec<Way>,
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
        let mut ways = vec![0; choices.len()];
        for (plane, own) in ways.chunks_mut(count).enumerate() {
            cubes.fill(own, |row, own, spare| {
                own.fill(NO_WAY);
                for way in 0..2 * top as Way {
                    let (mine, its) = if plane >> (way / 2) & 1 == 1 { (0, 4) } else { (4, 0) };
                    let others = along(cubes, &choices, plane, row, way, spare);
                    for ((own, choice), other) in
                        own.iter_mut().zip(&choices[plane * count + row * width..]).zip(others)
                    {
                        *own = if (choice >> mine & 7 == way) & (other >> its & 7 == way) { way } else { *own };
                    }
                }
            });
        }
        Self { cubes, ways }
    }

    /// The cubes of a dimension that are in no apparent pair, in order.
    pub(crate) fn critical(&self, dim: usize) -> Vec<Cube> {
        self.cubes.sorted(dim, |slot| self.ways[slot] == NO_WAY)
    }

    /// Each vertex, or each top cell if `rising`, slides across its partner until it is at a critical or absent one. This
    /// gives it the number that that one has in `basins`, which goes by the slots of their plane.
    pub(crate) fn slide(&self, basins: &mut [u32], rising: bool) {
        const UNKNOWN: u32 = u32::MAX;
        let (cubes, count) = (self.cubes, self.cubes.count());
        let ways = &self.ways[if rising { self.ways.len() - count } else { 0 }..][..count];
        basins.iter_mut().zip(ways).for_each(|(basin, &way)| *basin = if way == NO_WAY { *basin } else { UNKNOWN });
        let mut path = Vec::new();
        for mut at in 0..count as u32 {
            while basins[at as usize] == UNKNOWN {
                let (axis, stays) = (usize::from(ways[at as usize] / 2), ways[at as usize] % 2 == 1);
                path.push(at);
                at = cubes.next(at, at / cubes.strides[axis] % cubes.sides[axis], axis, stays != rising);
            }
            path.drain(..).for_each(|step| basins[step as usize] = basins[at as usize]);
        }
    }

    /// Whether a cube's partner is a cofacet, if it has one.
    #[inline]
    pub(crate) fn rises(&self, cube: Cube) -> Option<bool> {
        let way = self.ways[self.cubes.slot(cube)];
        (way != NO_WAY).then(|| !cube.has_axis(usize::from(way / 2)))
    }

    #[inline]
    pub(crate) fn partner(&self, cube: Cube) -> Option<Partner> {
        let (cubes, way) = (self.cubes, self.ways[self.cubes.slot(cube)]);
        let (axis, stays) = (usize::from(way / 2), way % 2 == 1);
        Some(match self.rises(cube)? {
            true => Partner::Cofacet(cubes.cofacet(cube, cubes.indexes_of(cube), axis, stays)?.0),
            false => Partner::Facet(cubes.facet(cube, axis, !stays)?.0),
        })
    }
}

/// The entries one way from those of a row of a plane.
#[inline]
fn along<'a, T: Copy>(
    cubes: &Cubes,
    all: &'a [T],
    plane: usize,
    row: usize,
    way: Way,
    spare: &'a mut Vec<T>,
) -> &'a [T] {
    let (axis, width) = (usize::from(way / 2), cubes.sides[0] as usize);
    let other = &all[(plane ^ 1 << axis) * cubes.count()..];
    if way % 2 == 1 {
        &other[row * width..][..width]
    } else {
        cubes.beside(other, row, axis, plane >> axis & 1 == 1, spare)
    }
}

/// For each slot of a plane, the way to its last facet plus 16 times that to its first cofacet, of those with its rank.
fn choose(cubes: &Cubes, plane: usize, choices: &mut [u8]) {
    let (width, axes) = (cubes.sides[0] as usize, 0..cubes.top() as Way);
    let has = |axis: &Way| plane >> axis & 1 == 1;
    // Among equal ranks the last of each list wins. This is the order of the corners, except where an axis wraps.
    let (own, others) = (axes.clone().filter(has), axes.filter(|axis| !has(axis)));
    let facets: Vec<Way> = own.clone().rev().map(|axis| 2 * axis + 1).chain(own.map(|axis| 2 * axis)).collect();
    let cofacets: Vec<Way> = others.clone().rev().map(|axis| 2 * axis + 1).chain(others.map(|axis| 2 * axis)).collect();
    cubes.fill(choices, |row, choices, spare: &mut Vec<Rank>| {
        let ranks = &cubes.ranks[plane * cubes.count() + row * width..][..width];
        choices.fill(NO_WAY << 4 | NO_WAY);
        for (ways, shift) in [(&facets, 0), (&cofacets, 4)] {
            for &way in ways {
                let others = along(cubes, &cubes.ranks, plane, row, way, spare);
                for ((choice, rank), other) in choices.iter_mut().zip(ranks).zip(others) {
                    let chosen = *choice & !(7 << shift) | way << shift;
                    *choice = if (rank == other) & (*rank != ABSENT) { chosen } else { *choice };
                }
            }
        }
        let first = (row * width) as u32;
        let is_seam =
            |axis: usize| cubes.wraps[axis] && [0, cubes.sides[axis] - 1].contains(&cubes.indexes(first)[axis]);
        let every = if is_seam(1) || is_seam(2) { 1 } else { width.max(2) - 1 };
        for at in (0..width).step_by(every).filter(|_| every == 1 || cubes.wraps[0]) {
            choices[at] = cubes.at(plane, first + at as u32).map_or(choices[at], |cube| choose_one(cubes, cube));
        }
    });
}

fn choose_one(cubes: &Cubes, cube: Cube) -> u8 {
    let tied =
        |found: Option<(Cube, bool)>, way| Some((found?.0, way)).filter(|(other, _)| other.rank() == cube.rank());
    let facet = |way: Way| tied(cubes.facet(cube, usize::from(way / 2), way.is_multiple_of(2)), way);
    let cofacet = |way: Way| tied(cubes.cofacet(cube, cubes.indexes_of(cube), usize::from(way / 2), way % 2 == 1), way);
    let [last, first] = [(0..6).filter_map(facet).max(), (0..6).filter_map(cofacet).min()];
    last.map_or(NO_WAY, |(_, way)| way) | first.map_or(NO_WAY, |(_, way)| way) << 4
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
