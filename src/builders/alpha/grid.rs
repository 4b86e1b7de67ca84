//! Balls as sites on a fine grid of integers, on which the images of a point are exact translates.

use std::array::from_fn;

use rayon::prelude::*;

use super::delaunay::arrange;
use super::ring::Site;
use crate::complex::Points;
use crate::complex::lattice::{Vector, combine, dot, plus, vector_of};

/// Points are wrapped into the cell that starts this share of a side before the origin. Crystals have atoms on
/// the true walls, and rounding must not put two copies of one atom on opposite sides.
const LEAD: f64 = 1.234_567e-7;
/// In a box, points this many steps of the grid apart, about 1e-12 of its side, are one: wrapping rounds.
const SAME: f64 = 1024.0;
/// A shake moves a point by up to this many times its noise, along each side.
const SHAKE: f64 = 8.0;
/// The first images reach this many mean spacings beyond the cell, which is enough for most cells.
const FIRST_MARGIN: f64 = 2.5;

/// The point of which a site is an image.
#[derive(Clone, Copy)]
pub(super) struct SiteOrigin {
    pub row: u32,
    /// How many sides of the cell it is from the image inside the cell.
    pub shift: [i8; 3],
}

/// How far images reach beyond the cell along each side, as shares of that side.
pub(super) type Margins = [f64; 3];

#[derive(Clone)]
pub(super) struct SiteGrid {
    /// The length of a step, a power of two.
    pub unit: f64,
    /// How far a site may be from where its point was meant to be, in steps.
    pub noise: f64,
    /// The greatest radius, in steps.
    pub radius: f64,
    /// The sides along which points wrap, in steps, and the vectors that count them.
    sides: Vec<Vector>,
    duals: Vec<Vector>,
    /// By row, how many sides a point is from its image inside the cell. Empty if nothing wraps.
    wraps: Vec<[i32; 3]>,
    /// Those images, arranged, with no two in one place.
    pub inside: Vec<(Site, SiteOrigin)>,
}

impl SiteGrid {
    pub(super) fn new(points: &Points, radii: &[f64]) -> Self {
        let (sides, duals) = points.lattice.as_ref().map_or((&[][..], &[][..]), |cell| (cell.basis(), cell.duals()));
        let counts = |point: Vector| from_fn(|at| duals.get(at).map_or(0.0, |&dual| (dot(point, dual) + LEAD).floor()));
        let given = || points.coordinates.par_chunks(points.columns).map(vector_of);
        let wrapped: Vec<Vector> = given().map(|point| plus(point, -1.0, combine(sides, counts(point)))).collect();

        let bounds = |axis: usize| {
            wrapped
                .iter()
                .fold((f64::MAX, f64::MIN), |(low, high), point| (low.min(point[axis]), high.max(point[axis])))
        };
        // Moving the origin rounds nothing if it is on the points' side, and they are far from it.
        let origin = [0, 1, 2].map(bounds).map(|(low, high)| 0f64.clamp(low, high));
        let origin = if sides.is_empty() { origin } else { plus(origin, -1.0, combine(sides, shares(duals, origin))) };
        let beyond: f64 =
            sides.iter().zip(widest(sides, duals)).map(|(&side, most)| (2.0 + most) * dot(side, side).sqrt()).sum();
        let reach = wrapped.iter().flat_map(|&point| plus(point, -1.0, origin)).fold(0.0, |top, x| x.abs().max(top));
        let radius = radii.iter().copied().fold(0.0, f64::max);
        let unit = ((reach + beyond).max(radius).max(1e-140).log2().floor() - 51.0).exp2();

        let snap = |vector: Vector| vector.map(|x| (x / unit).round() + 0.0);
        let site = |(row, &point): (usize, &Vector)| {
            let ([x, y, z], radius) =
                (snap(plus(point, -1.0, origin)), radii.get(row).map_or(0.0, |r| (r / unit).round()));
            ([x, y, z, radius], SiteOrigin { row: row as u32, shift: [0; 3] })
        };
        let mut inside =
            distinct(wrapped.par_iter().enumerate().map(site).collect(), if sides.is_empty() { 1.0 } else { SAME });
        arrange(&mut inside);
        let farthest = points.coordinates.iter().fold(0.0, |top, x| x.abs().max(top));
        Self {
            unit,
            noise: 1.0 + farthest * f64::EPSILON / unit,
            radius: radius / unit,
            sides: sides.iter().copied().map(snap).collect(),
            duals: duals.iter().map(|dual| dual.map(|x| x * unit)).collect(),
            wraps: if sides.is_empty() {
                Vec::new()
            } else {
                given().map(|point| counts(point).map(|count| count as i32)).collect()
            },
            inside,
        }
    }

    /// The same grid with each point moved at random along the sides, a little further than its rounding may have.
    pub(super) fn shaken(&self, seed: u64) -> Self {
        let units: Vec<Vector> = self.sides.iter().map(|&side| side.map(|x| x / dot(side, side).sqrt())).collect();
        let shake = |&([x, y, z, radius], source): &(Site, SiteOrigin)| {
            let bits = xxhash_rust::xxh3::xxh3_64_with_seed(&source.row.to_le_bytes(), seed);
            let shares = from_fn(|at| f64::from((bits >> (16 * at)) as i16) / 32768.0 * SHAKE * self.noise);
            let [x, y, z] = plus([x, y, z], 1.0, combine(&units, shares).map(f64::round));
            ([x, y, z, radius], source)
        };
        Self { inside: self.inside.iter().map(shake).collect(), noise: 2.0 * SHAKE * self.noise, ..self.clone() }
    }

    pub(super) fn wraps(&self) -> bool {
        !self.sides.is_empty()
    }

    /// The offset, between the points as they were given, of the edge from a site inside the cell to another.
    pub(super) fn offset(&self, from: SiteOrigin, to: SiteOrigin) -> [i32; 3] {
        let wraps = |source: SiteOrigin| self.wraps.get(source.row as usize).copied().unwrap_or_default();
        from_fn(|at| i32::from(to.shift[at]) - wraps(to)[at] + wraps(from)[at])
    }

    /// Margins that hold every neighbour of any point.
    pub(super) fn widest_margins(&self) -> Margins {
        widest(&self.sides, &self.duals)
    }

    pub(super) fn first_margins(&self) -> Margins {
        let volume: f64 = self.duals.iter().map(|&dual| dot(dual, dual).sqrt().recip()).product();
        let width = FIRST_MARGIN * (volume / self.inside.len() as f64).powf(1.0 / self.sides.len() as f64);
        from_fn(|at| {
            self.duals.get(at).map_or(0.0, |&dual| (width * dot(dual, dual).sqrt()).min(self.widest_margins()[at]))
        })
    }

    /// The margins that hold every ball which could reach into a sphere of this centre and squared radius.
    pub(super) fn margins_for(&self, centre: Vector, value: f64) -> Margins {
        let reach = (value + self.radius * self.radius).max(0.0).sqrt() * (1.0 + 1e-9);
        let margin = |&dual: &Vector| (dot(centre, dual) - 0.5).abs() - 0.5 + reach * dot(dual, dual).sqrt() + LEAD;
        from_fn(|at| self.duals.get(at).map_or(0.0, margin))
    }

    /// An image of the first point along each side. With them the sites span all that their images do.
    pub(super) fn landmarks(&self) -> impl Iterator<Item = (Site, SiteOrigin)> + '_ {
        (0..self.sides.len()).map(|side| self.image(self.inside[0], from_fn(|at| i8::from(at == side))))
    }

    fn image(&self, ([x, y, z, radius], source): (Site, SiteOrigin), shift: [i8; 3]) -> (Site, SiteOrigin) {
        let [x, y, z] = plus([x, y, z], 1.0, combine(&self.sides, shift.map(f64::from)));
        ([x, y, z, radius], SiteOrigin { shift, ..source })
    }

    /// The images within `margins` and not within `known`, arranged.
    pub(super) fn images(&self, known: Margins, margins: Margins) -> Vec<(Site, SiteOrigin)> {
        let of_point = |&point: &(Site, SiteOrigin)| {
            let shares = shares(&self.duals, vector_of(&point.0[..3]));
            let shifts = |margins: Margins| -> [_; 3] {
                from_fn(|at| match margins[at] {
                    0.0 => 0..=0,
                    margin => (-margin - shares[at]).ceil().min(0.0) as i8..=(1.0 + margin - shares[at]).floor() as i8,
                })
            };
            let ([first, second, third], known) = (shifts(margins), shifts(known));
            let pairs = first.flat_map(move |i| second.clone().map(move |j| (i, j)));
            let all = pairs.flat_map(move |(i, j)| third.clone().map(move |k| [i, j, k]));
            all.filter(move |shift| (0..3).any(|at| !known[at].contains(&shift[at])))
                .map(move |shift| self.image(point, shift))
        };
        let mut images: Vec<_> = self.inside.par_iter().flat_map_iter(of_point).collect();
        arrange(&mut images);
        images
    }
}

fn shares(duals: &[Vector], point: Vector) -> Vector {
    from_fn(|at| duals.get(at).map_or(0.0, |&dual| dot(point, dual)))
}

/// A ball's own images confine its power cell to |x · side| ≤ |side|² / 2 for each side, so a neighbour is at
/// most twice that far.
fn widest(sides: &[Vector], duals: &[Vector]) -> Margins {
    let along =
        |own: Vector| sides.iter().zip(duals).map(|(&side, &dual)| dot(own, dual).abs() * dot(side, side)).sum::<f64>();
    from_fn(|at| duals.get(at).map_or(0.0, |&own| 1.001 * along(own)))
}

/// Of the sites that share a cube of this side, keeps the greatest ball, and of those the first.
fn distinct(mut sites: Vec<(Site, SiteOrigin)>, side: f64) -> Vec<(Site, SiteOrigin)> {
    let cube = |site: &Site| {
        [0, 1, 2].map(|axis| (site[axis] as i64 + (0.382 * side) as i64) >> (side as u32).trailing_zeros())
    };
    sites.par_sort_unstable_by_key(|(site, source)| (cube(site), -site[3] as i64, source.row));
    sites.dedup_by_key(|(site, _)| cube(site));
    sites
}
