//! Points and chains in a frame of the figure.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use rayon::prelude::*;

use super::canvas::{Canvas, FAINT, Font, Frame, INK, Pixel, path};
use super::colours::paled;
use super::layout::thinned;
use super::lettering::{Lettering, Patch};
use super::projection::{ProjectedPoint, Projection};
use super::scene::Scene;
use super::sketch::{Sketch, fan};
use crate::complex::lattice::{Vector, cross, dot, plus};
use crate::geometry::Corner;

/// A cycle with more points than this is drawn without their names.
pub(super) const MOST_NAMES: usize = 12;

/// More points than this would only fill a frame with grey, and the file with dots.
pub(super) const MOST_DOTS: usize = 10_000;

/// On a surface with more corners than this, their dots would hide its shape.
const MOST_STUDS: usize = 150;

/// The direction of the light: from above, to the left, and in front. The page's y runs down.
const LIGHT: Vector = [-0.36, -0.48, 0.8];

/// A view of the points, scaled to a frame.
#[derive(Clone, Copy)]
pub(super) struct Panel<'a> {
    pub frame: Frame,
    scene: &'a Scene<'a>,
    projection: &'a Projection<'a>,
    centre: [f64; 2],
    /// Pixels for one unit of the data.
    pub zoom: f64,
}

impl<'a> Panel<'a> {
    /// Makes the points of `focus` span this share of the frame.
    pub(super) fn new(
        frame: Frame,
        scene: &'a Scene,
        projection: &'a Projection,
        focus: impl Iterator<Item = ProjectedPoint>,
        share: f64,
    ) -> Self {
        let ranges = focus.map(|spot| spot.at).fold([(f64::MAX, f64::MIN); 2], |ranges, at| {
            [0, 1].map(|axis| (at[axis].min(ranges[axis].0), at[axis].max(ranges[axis].1)))
        });
        let span = ranges.iter().map(|(low, high)| high - low).fold(0.0, f64::max);
        let zoom = share * frame.size / if span > 0.0 { span } else { 1.0 };
        Self { frame, scene, projection, centre: ranges.map(|(low, high)| low.midpoint(high)), zoom }
    }

    /// The pixel of a corner, and its height above the page.
    fn raised(&self, corner: Corner) -> Vector {
        self.scaled(self.projection.spot(corner))
    }

    fn scaled(&self, spot: ProjectedPoint) -> Vector {
        let half = self.frame.size / 2.0;
        [
            self.frame.left + half + (spot.at[0] - self.centre[0]) * self.zoom,
            self.frame.top + half - (spot.at[1] - self.centre[1]) * self.zoom,
            spot.height * self.zoom,
        ]
    }

    pub(super) fn pixel(&self, corner: Corner) -> Pixel {
        flat(self.raised(corner))
    }

    pub(super) fn pixel_at(&self, place: Vector) -> Pixel {
        flat(self.scaled(self.projection.spot_at(place)))
    }

    /// The points in the frame that are about as near its plane as those of `focus`.
    pub(super) fn surroundings(&self, focus: &[Corner]) -> Vec<Corner> {
        let off = |corner: Corner| self.projection.spot(corner).off;
        let reach = focus.iter().map(|&corner| 1.2 * off(corner)).fold(0.15 * self.frame.size / self.zoom, f64::max);
        let all = self.scene.layout.vertices.par_iter().map(|&vertex| self.projection.image_of(vertex));
        let seen = all.filter(|&corner| off(corner) <= reach && self.frame.holds(self.pixel(corner), 3.0));
        thinned(&seen.collect::<Vec<_>>(), if focus.is_empty() { MOST_DOTS } else { MOST_DOTS / 4 })
    }

    /// Small, pale dots for the points that `--densest` or `--sample` has left out.
    pub(super) fn left_out(&self, canvas: &mut Canvas) {
        let all = self.scene.layout.left_out.iter().copied().map(Corner::home);
        let seen: Vec<Corner> = all.filter(|&corner| self.frame.holds(self.pixel(corner), 3.0)).collect();
        if seen.is_empty() {
            return;
        }
        let paleness = if self.scene.phase.is_some() { 0.55 } else { 0.72 };
        canvas.group(format_args!(r#"class="left-out""#), |canvas| {
            for (colour, pixels) in self.by_colour(&seen) {
                canvas.dots(pixels, 0.7, &paled(colour.unwrap_or(FAINT), paleness));
            }
        });
    }

    /// The border, and dots for these points. They are faint, unless they show a phase.
    pub(super) fn backdrop(&self, canvas: &mut Canvas, points: &[Corner]) {
        canvas.border(self.frame);
        let mut radius = (0.12 * self.frame.size / (points.len() as f64).sqrt()).clamp(0.8, 1.9);
        let mut paleness = if points.len() > MOST_DOTS / 4 { 0.7 } else { 0.5 };
        if self.scene.phase.is_some() {
            (radius, paleness) = (1.4 * radius, 0.0);
        }
        for (colour, pixels) in self.by_colour(points) {
            let plain = || if points.len() > MOST_DOTS / 4 { paled(FAINT, 0.4) } else { FAINT.to_owned() };
            canvas.dots(pixels, radius, &colour.map_or_else(plain, |colour| paled(colour, paleness)));
        }
    }

    /// The pixels of some corners by the colour of their element or phase, the commonest first.
    fn by_colour(&self, corners: &[Corner]) -> Vec<(Option<&'static str>, Vec<Pixel>)> {
        let mut groups: BTreeMap<_, Vec<Pixel>> = BTreeMap::new();
        for &corner in corners {
            groups.entry(self.scene.colour(corner.vertex)).or_default().push(self.pixel(corner));
        }
        let mut groups = Vec::from_iter(groups);
        groups.sort_by_key(|(_, pixels)| std::cmp::Reverse(pixels.len()));
        groups
    }

    /// Tints the faces that fill a loop. Lines between squares would hide the image.
    pub(super) fn filling(&self, canvas: &mut Canvas, volume: Sketch, colour: &str) {
        let style = if volume.has_cubes() {
            format!(r#"fill="{colour}" fill-opacity="0.3" shape-rendering="crispEdges""#)
        } else {
            format!(r#"fill="{colour}" fill-opacity="0.14" stroke="{colour}" stroke-opacity="0.35""#)
        };
        surface(canvas, &style, self.faces(volume), |canvas, face| {
            canvas.polygon(face.iter().copied().map(flat), None)
        });
    }

    /// The faces of a chain, the farthest first.
    fn faces(&self, sketch: Sketch) -> Vec<Vec<Vector>> {
        let raised = |face: Vec<Corner>| face.into_iter().map(|corner| self.raised(corner)).collect();
        let mut faces: Vec<Vec<Vector>> = sketch.faces().into_iter().map(raised).collect();
        let height = |face: &[Vector]| face.iter().map(|corner| corner[2]).sum::<f64>();
        faces.sort_by(|a, b| height(a).total_cmp(&height(b)));
        faces
    }

    /// Draws a cycle: edges as thick as their coefficients, or a lit surface.
    pub(super) fn cycle(&self, canvas: &mut Canvas, cycle: Sketch, colour: &str, width: f64) {
        let faces = self.faces(cycle);
        let outline = (12.0 / (faces.len() as f64).sqrt()).min(0.9);
        let style = format!(r#"fill-opacity="0.86" stroke="{colour}" stroke-opacity="{outline:.2}""#);
        surface(canvas, &style, faces, |canvas, face| {
            let normal = cross(plus(face[1], -1.0, face[0]), plus(face[2], -1.0, face[0]));
            let lit = (dot(normal, LIGHT) * normal[2].signum() / dot(normal, normal).sqrt()).max(0.0);
            canvas.polygon(face.iter().copied().map(flat), Some(&paled(colour, 0.15 + 0.7 * lit * lit)));
        });
        let (edges, width) = (cycle.edges(), if cycle.has_cubes() { 1.25 * width } else { width });
        // A white rim sets a loop off from any grey.
        if cycle.has_cubes() && !edges.is_empty() {
            let (rim, width) = (edges.iter().map(|(ends, _)| path(ends.map(|end| self.pixel(end)))), 1.55 * width);
            let style =
                format!(r##"stroke="#ffffff" stroke-opacity="0.85" stroke-width="{width:.1}" stroke-linecap="round""##);
            canvas.put(format_args!(r#"<path class="rim" d="{}" {style}/>"#, rim.collect::<String>()));
        }
        canvas.group(format_args!(r#"class="edges" stroke-linecap="round""#), |canvas| {
            for ([a, b], size) in edges {
                canvas.line(self.pixel(a), self.pixel(b), colour, width * size.clamp(0.3, 2.0));
            }
        });
    }

    /// Marks the points of a cycle that its surface does not hide.
    pub(super) fn corners(&self, canvas: &mut Canvas, cycle: Sketch, colour: &str) {
        let corners = cycle.corners();
        if cycle.has_cubes() && corners.len() > MOST_NAMES {
            return;
        }
        let faces = self.faces(cycle);
        if !faces.is_empty() && corners.len() > MOST_STUDS {
            return;
        }
        let is_seen = |&corner: &Corner| {
            corners.len() <= MOST_NAMES
                || !faces.iter().flat_map(|face| fan(face)).any(|face| hides(&face, self.raised(corner)))
        };
        let radius = match self.mean_edge(cycle) {
            // The edges of a loop must show between its dots.
            Some(length) => (0.15 * length).clamp(1.2, 2.4),
            None if corners.len() > 50 => 1.4,
            None => 2.4,
        };
        for (own, pixels) in self.by_colour(&corners.iter().copied().filter(is_seen).collect::<Vec<_>>()) {
            match own {
                Some(own) => canvas.balls(pixels, 1.5 * radius, own),
                None => canvas.dots(pixels, radius, colour),
            }
        }
    }

    /// The mean length of a loop's edges, in pixels.
    fn mean_edge(&self, cycle: Sketch) -> Option<f64> {
        let edges = cycle.edges();
        let lengths = edges.iter().map(|(ends, _)| ends.map(|end| self.pixel(end)));
        let total: f64 = lengths.map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1])).sum();
        if edges.is_empty() { None } else { Some(total / edges.len() as f64) }
    }

    /// Names the points of a cycle if they are few, and says whether each of them has its name.
    pub(super) fn names(
        &self,
        canvas: &mut Canvas,
        cycle: Sketch,
        lettering: &mut Lettering,
        name: impl Fn(u32) -> String,
    ) -> bool {
        let corners = cycle.corners();
        // The positions of pixels are too long for names.
        if corners.len() > MOST_NAMES || cycle.has_cubes() {
            return false;
        }
        lettering.avoid(corners.iter().map(|&corner| Patch::point(self.pixel(corner))));
        let (font, mut all_are_named) = (Font { size: 10.0, colour: INK, ..Font::NOTE }, true);
        for corner in corners {
            let side = (self.pixel(corner), self.open_side(cycle, corner));
            all_are_named &= lettering.write(canvas, side, &name(corner.vertex), font);
        }
        all_are_named
    }

    /// The direction from a corner that halves the widest angle between its edges.
    fn open_side(&self, cycle: Sketch, corner: Corner) -> Pixel {
        let stars = cycle.chain.keys().map(|simplex| cycle.simplex(simplex)).filter(|star| star.contains(&corner));
        let neighbours = stars.flatten().filter(|&other| other != corner).map(|other| self.pixel(other));
        let [x, y] = self.pixel(corner);
        let mut angles: Vec<f64> = neighbours.map(|other| (other[1] - y).atan2(other[0] - x)).collect();
        angles.sort_by(f64::total_cmp);
        angles.extend(angles.first().map(|first| first + TAU));
        let widest = angles.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        let (sin, cos) = widest.map_or(0.0, |gap| gap[0].midpoint(gap[1])).sin_cos();
        [cos, sin]
    }
}

fn flat([x, y, _]: Vector) -> Pixel {
    [x, y]
}

fn surface(canvas: &mut Canvas, style: &str, faces: Vec<Vec<Vector>>, draw: impl Fn(&mut Canvas, &[Vector])) {
    if !faces.is_empty() {
        canvas.group(format_args!(r#"class="surface" {style} stroke-width="0.6" stroke-linejoin="round""#), |canvas| {
            faces.iter().for_each(|face| draw(canvas, face));
        });
    }
}

/// Whether a point lies behind the inside of a triangle.
fn hides(face: &[Vector; 3], point: Vector) -> bool {
    let spokes = face.map(|corner| plus(corner, -1.0, point));
    let shares = [0, 1, 2].map(|at| cross(spokes[(at + 1) % 3], spokes[(at + 2) % 3])[2]);
    let sign = shares[0].signum();
    shares.iter().all(|share| sign * share > 0.0) && sign * dot(shares, spokes.map(|spoke| spoke[2])) > 0.0
}
