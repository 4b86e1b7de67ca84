//! A cell list: places in a grid of boxes, so that those near a given one are found at once, across walls too.

use rustc_hash::FxHashMap;

use crate::complex::Lattice;
use crate::complex::lattice::{Vector, dot, plus};

pub(crate) struct Neighbours<T> {
    lattice: Option<Lattice>,
    /// How far a search goes.
    reach: f64,
    /// For each direction of the grid: its unit normal, the width of a box, and how many boxes make a period.
    slicings: [(Vector, f64, Option<i64>); 3],
    boxes: FxHashMap<[i64; 3], Vec<(Vector, T)>>,
}

impl<T> Neighbours<T> {
    /// The places wrap along these `sides`, if they are independent.
    pub(crate) fn new(sides: &[Vector], reach: f64) -> Self {
        let lattice = Lattice::new(sides);
        let axes = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|axis| (axis, f64::INFINITY));
        let slicings = lattice.as_ref().map_or(axes, Lattice::faces).map(|(normal, height)| {
            let count = (height / reach).floor().clamp(1.0, 1e15);
            if height.is_finite() { (normal, height / count, Some(count as i64)) } else { (normal, reach, None) }
        });
        Self { lattice, reach, slicings, boxes: FxHashMap::default() }
    }

    /// The box that is so many `steps` from that of a place.
    fn box_of(&self, place: Vector, steps: [i64; 3]) -> [i64; 3] {
        [0, 1, 2].map(|at| {
            let (normal, width, count) = self.slicings[at];
            let index = ((dot(place, normal) / width).floor() as i64).saturating_add(steps[at]);
            count.map_or(index, |count| index.rem_euclid(count))
        })
    }

    pub(crate) fn insert(&mut self, place: Vector, item: T) {
        self.boxes.entry(self.box_of(place, [0; 3])).or_default().push((place, item));
    }

    /// The items within reach of a place, with their distances. In a thin cell one may come several times.
    pub(crate) fn around(&self, place: Vector) -> impl Iterator<Item = (f64, &T)> {
        let steps = (0..27).map(|code| [code / 9 - 1, code / 3 % 3 - 1, code % 3 - 1]);
        let candidates = steps.filter_map(move |steps| self.boxes.get(&self.box_of(place, steps))).flatten();
        let measured = candidates.map(move |(other, item)| {
            let gap = plus(place, -1.0, *other);
            let gap = self.lattice.as_ref().map_or(gap, |lattice| lattice.shortest(gap));
            (dot(gap, gap).sqrt(), item)
        });
        measured.filter(|&(distance, _)| distance <= self.reach)
    }
}
