//! The inside of a void, as a sum of tetrahedra with signs.
//!
//! The cones from any one point over the triangles of a closed surface add up to its inside: this is the divergence
//! theorem. A cone over a triangle that faces the apex counts negatively, and takes back what others had too much.

use rustc_hash::FxHashSet;

use super::periodic::{Corner, PeriodicBox};
use super::unwrapping::Unwrapping;
use crate::complex::lattice::{Vector, cross, dot, plus, vector_of};
use crate::complex::{Chain, Complex, Points, Simplex};

pub(super) struct Tetrahedron {
    pub apex: Vector,
    /// The ways from the apex to the other corners.
    pub edges: [Vector; 3],
    /// Its volume, times how often it counts.
    pub weight: f64,
}

impl Tetrahedron {
    /// Its weight is its volume, with the sign of its orientation.
    fn new(apex: Vector, base: [Vector; 3]) -> Self {
        let edges = base.map(|corner| plus(corner, -1.0, apex));
        Self { apex, edges, weight: dot(edges[0], cross(edges[1], edges[2])) / 6.0 }
    }
}

/// Where some points in space are, and the box in which they wrap.
#[derive(Clone, Copy)]
pub(super) struct Positions<'a> {
    pub points: &'a Points,
    pub periodic_box: Option<PeriodicBox<'a>>,
}

impl<'a> Positions<'a> {
    /// The points have at most three coordinates.
    pub(super) fn new(points: &'a Points) -> Self {
        Self { points, periodic_box: PeriodicBox::all(points, 0..points.columns).pop() }
    }

    fn of(&self, Corner { vertex, image }: Corner) -> Vector {
        let home = vector_of(self.points.row(vertex));
        match self.periodic_box {
            Some(periodic_box) if image != [0; 3] => {
                plus(home, 1.0, [0, 1, 2].map(|column| periodic_box.shift(image, column)))
            }
            _ => home,
        }
    }

    /// Where the edge from one vertex reaches another, which may be the same.
    pub(super) fn reached(&self, from: u32, to: u32) -> Vector {
        let image = self.periodic_box.map_or([0; 3], |periodic_box| periodic_box.crossed(from, to));
        self.of(Corner { vertex: to, image })
    }
}

pub(super) struct Solid(pub Vec<Tetrahedron>);

impl Solid {
    /// The inside of a 2-cycle, as cones from the mean of its corners. `None` if the cycle winds round the box.
    pub(super) fn within(surface: &Chain, positions: Positions) -> Option<Self> {
        let unwrapping = Unwrapping::new(positions.periodic_box, &[surface]);
        if unwrapping.cuts(surface) {
            return None;
        }
        let corners = |triangle: Simplex| {
            let vertices = triangle.vertices();
            [0, 1, 2].map(|at| positions.of(unwrapping.corner(vertices[at])))
        };
        let bases: Vec<[Vector; 3]> = surface.keys().map(corners).collect();
        let share = 1.0 / (3 * bases.len()) as f64;
        let apex = bases.as_flattened().iter().fold([0.0; 3], |mean, &corner| plus(mean, share, corner));
        let mut cones: Vec<Tetrahedron> = bases.into_iter().map(|base| Tetrahedron::new(apex, base)).collect();
        for (cone, (_, coefficient)) in cones.iter_mut().zip(surface) {
            cone.weight *= coefficient.to_f64();
        }
        let sign = cones.iter().map(|cone| cone.weight).sum::<f64>().signum();
        cones.iter_mut().for_each(|cone| cone.weight *= sign);
        Some(Self(cones))
    }

    /// Cells of a triangulation, each with how often it counts. In a periodic box they need not be in one piece.
    pub(super) fn of_cells(cells: impl Iterator<Item = (Simplex, f64)>, positions: Positions) -> Self {
        let tetrahedron = |(cell, times): (Simplex, f64)| {
            let vertices = cell.vertices();
            let [apex, base @ ..] = [0, 1, 2, 3].map(|at| positions.reached(vertices[0], vertices[at]));
            let placed = Tetrahedron::new(apex, base);
            Tetrahedron { weight: (times * placed.weight).abs(), ..placed }
        };
        Self(cells.map(tetrahedron).collect())
    }

    /// The cells of a triangulation that a flood from `seed` reaches without crossing a surface. `None` unless that
    /// surface is their boundary, and none of them enters after the seed.
    pub(super) fn flooded(surface: &Chain, seed: Simplex, complex: &Complex, positions: Positions) -> Option<Self> {
        let (mut cells, mut seen) = (vec![seed], FxHashSet::from_iter([seed]));
        let (mut walls, mut next) = (FxHashSet::default(), 0);
        while let Some(&cell) = cells.get(next) {
            next += 1;
            for (facet, _) in complex.facets(cell) {
                if surface.get(facet).is_some() {
                    if !walls.insert(facet) {
                        return None;
                    }
                    continue;
                }
                let mut sides = 0;
                complex.cofacets(facet, seed.rank(), |neighbour, _| {
                    sides += 1;
                    if seen.insert(neighbour) {
                        cells.push(neighbour);
                    }
                });
                if sides != 2 {
                    return None;
                }
            }
        }
        if walls.len() < surface.len() {
            return None;
        }
        Some(Self::of_cells(cells.into_iter().map(|cell| (cell, 1.0)), positions))
    }

    pub(super) fn volume(&self) -> f64 {
        self.0.iter().map(|part| part.weight).sum::<f64>().abs()
    }

    /// The sum of the parts' sizes over the volume: 1 if none counts negatively.
    pub(super) fn overlap(&self) -> f64 {
        self.0.iter().map(|part| part.weight.abs()).sum::<f64>() / self.volume()
    }
}
