//! The coordinates of the page: the data turned, centred and scaled into the unit ball.

use crate::complex::lattice::{dot, plus};
use crate::plot::image::slice::Slice;
use crate::plot::layout::{Layout, Place};

/// Puts the widest view along the first two axes.
pub(super) struct Fit {
    axes: [Place; 3],
    centre: Place,
    pub radius: f64,
}

impl Fit {
    pub(super) fn of(layout: &Layout) -> Self {
        let own = layout.view.map(|axis| [0, 1, 2].map(|at| f64::from(at == axis)));
        let (axes, bounds) = layout.grid().map_or((own, Vec::new()), |grid| (grid.sight(0), grid.bounds()));
        let places =
            || layout.vertices.iter().map(|&vertex| layout.places[vertex as usize]).chain(bounds.iter().copied());
        let end =
            |axis: usize, pick: fn(f64, f64) -> f64| places().map(|place| place[axis]).reduce(pick).unwrap_or(0.0);
        let centre = [0, 1, 2].map(|axis| end(axis, f64::min).midpoint(end(axis, f64::max)));
        let reaches = places().map(|place| plus(place, -1.0, centre)).map(|[x, y, z]| x.hypot(y).hypot(z));
        Self { axes, centre, radius: reaches.fold(f64::MIN_POSITIVE, f64::max) }
    }

    /// A translation.
    pub(super) fn way(&self, way: Place) -> Place {
        self.axes.map(|axis| dot(axis, way) / self.radius)
    }

    pub(super) fn place(&self, place: Place) -> Place {
        self.way(plus(place, -1.0, self.centre))
    }

    /// The same in half the digits, which still tell far more pixels apart than a screen has.
    pub(super) fn short_place(&self, place: Place) -> [f32; 3] {
        self.place(place).map(|x| x as f32)
    }

    pub(super) fn slice(&self, slice: Slice) -> Slice {
        Slice { corners: slice.corners.map(|corner| self.place(corner)), ..slice }
    }
}
