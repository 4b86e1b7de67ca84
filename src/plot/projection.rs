//! Projections of a layout on the page: all of it, or the surroundings of one cycle.

use super::image::grid::Grid;
use super::layout::{Layout, Method, Place, Scaled, principal_directions};
use super::sketch::Sketch;
use super::viewpoint::{FACE_ON, Turn, plainest};
use crate::complex::lattice::{dot, plus};
use crate::geometry::Corner;

/// A solid is seen a little from the side, so that symmetric corners do not hide each other.
const ASIDE: Turn = [[0.94, 0.0, 0.34], [0.12, 0.94, -0.32], [-0.32, 0.34, 0.88]];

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
    /// How the eye has moved from the plane's normal.
    turn: Turn,
}

impl<'a> Projection<'a> {
    /// As the whole is best seen.
    pub(crate) fn overview(layout: &'a Layout<'a>) -> Self {
        Self { layout, sight: Sight::Overview, turn: FACE_ON }
    }

    /// An image as its viewers show it. A volume is seen about along one of its axes.
    pub(crate) fn facing(layout: &'a Layout<'a>, grid: Grid, axis: usize) -> Self {
        let turn = if grid.is_volume() { ASIDE } else { FACE_ON };
        Self { layout, sight: Sight::Turned([0.0; 3], grid.sight(axis)), turn }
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
        Self { layout, sight, turn: if is_solid && layout.method != Method::Plane { ASIDE } else { FACE_ON } }
    }

    /// The same, with the eye moved if a loop would cross itself, and how many crossings are left.
    pub(super) fn opening(self, cycle: Sketch) -> (Self, usize) {
        if self.layout.method == Method::Plane {
            return (self, 0);
        }
        let (usual, flat) = (self.turn, Self { turn: FACE_ON, ..self });
        let place = |corner| {
            let ProjectedPoint { at: [x, y], height, .. } = flat.spot(corner);
            [x, y, height]
        };
        let edges: Vec<_> = cycle.edges().into_iter().map(|(ends, _)| ends.map(place)).collect();
        let (turn, crossings) = plainest(&edges, usual);
        (Self { turn, ..flat }, crossings)
    }

    /// Whether some corners lie about as near the plane as the `own` corners of the cycle that it was fitted to.
    pub(super) fn shows(&self, corners: &[Corner], own: &[Corner]) -> bool {
        let leeway = |spot: ProjectedPoint| (1.5 * spot.off).max(spot.at[0].hypot(spot.at[1]));
        let most = own.iter().map(|&corner| leeway(self.spot(corner))).fold(0.0, f64::max);
        corners.iter().all(|&corner| self.spot(corner).off <= most)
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

    fn tilted(&self, place: Place, off: f64) -> ProjectedPoint {
        let [x, y, height] = self.turn.map(|axis| dot(axis, place));
        ProjectedPoint { at: [x, y], off, height }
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
