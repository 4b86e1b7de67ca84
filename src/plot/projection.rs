//! Projections of a layout on the page: all of it, or the surroundings of one cycle.

use super::image::grid::Grid;
use super::layout::{Layout, Method, Place, Scaled, principal_directions};
use crate::complex::lattice::{dot, plus};
use crate::geometry::Corner;

/// A point as seen on a plane.
#[derive(Clone, Copy)]
pub(crate) struct ProjectedPoint {
    pub at: [f64; 2],
    /// How far the point is from the plane.
    pub off: f64,
    /// How much nearer to the eye it is than the middle of the view.
    pub height: f64,
}

enum Sight {
    /// The layout's places, along its own axes.
    Overview,
    /// The same from a centre, along three unit vectors.
    Turned(Place, [Place; 3]),
    /// Places of its own, by vertex.
    Rescaled(Vec<Scaled>),
}

pub(crate) struct Projection<'a> {
    layout: &'a Layout<'a>,
    sight: Sight,
    /// A solid is seen a little from the side, so that symmetric corners do not hide each other.
    is_solid: bool,
}

impl<'a> Projection<'a> {
    /// As the whole is best seen.
    pub(crate) fn overview(layout: &'a Layout<'a>) -> Self {
        Self { layout, sight: Sight::Overview, is_solid: false }
    }

    /// An image as its viewers show it. A volume is seen about along one of its axes.
    pub(crate) fn facing(layout: &'a Layout<'a>, grid: Grid, axis: usize) -> Self {
        Self { layout, sight: Sight::Turned([0.0; 3], grid.sight(axis)), is_solid: grid.is_volume() }
    }

    /// On the plane that fits `focus` best.
    pub(crate) fn close_up(layout: &'a Layout<'a>, focus: &[Corner], is_solid: bool) -> Self {
        let places: Vec<Place> = focus.iter().map(|&corner| layout.place(corner)).collect();
        let centre = places.iter().fold([0.0; 3], |sum, &place| plus(sum, 1.0 / places.len() as f64, place));
        let sight = match layout.method {
            _ if focus.is_empty() => Sight::Overview,
            Method::Plane => Sight::Turned(centre, layout.view.map(|axis| [0, 1, 2].map(|at| f64::from(at == axis)))),
            Method::Space => Sight::Turned(centre, principal_directions(&places, centre)),
            _ => Sight::Rescaled(layout.rescaled(focus)),
        };
        Self { layout, sight, is_solid: is_solid && layout.method != Method::Plane }
    }

    pub(crate) fn spot(&self, corner: Corner) -> ProjectedPoint {
        let Sight::Rescaled(all) = &self.sight else { return self.spot_at(self.layout.place(corner)) };
        let Scaled { place, radius } = all[corner.vertex as usize];
        self.tilted(place, (radius.powi(2) - place[0].hypot(place[1]).powi(2)).abs().sqrt())
    }

    /// The spot of one of the layout's places. A view with places of its own has none.
    pub(crate) fn spot_at(&self, place: Place) -> ProjectedPoint {
        let Sight::Turned(centre, axes) = self.sight else {
            return self.tilted(self.layout.view.map(|axis| place[axis]), 0.0);
        };
        let seen = axes.map(|axis| dot(axis, plus(place, -1.0, centre)));
        self.tilted(seen, seen[2].abs())
    }

    fn tilted(&self, [x, y, z]: Place, off: f64) -> ProjectedPoint {
        if !self.is_solid {
            return ProjectedPoint { at: [x, y], off, height: z };
        }
        ProjectedPoint {
            at: [0.94 * x + 0.34 * z, 0.12 * x + 0.94 * y - 0.32 * z],
            off,
            height: 0.88 * z + 0.34 * y - 0.32 * x,
        }
    }

    /// The image of a vertex that belongs in this view: in a close-up, the nearest.
    pub(crate) fn image_of(&self, vertex: u32) -> Corner {
        if let Sight::Turned(centre, _) = self.sight {
            self.layout.nearest(vertex, centre)
        } else {
            Corner::home(vertex)
        }
    }
}
