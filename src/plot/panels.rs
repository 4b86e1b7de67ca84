//! Points and chains in a frame of the figure.

use std::f64::consts::TAU;

use super::canvas::{Canvas, FAINT, Font, Frame, INK, Pixel};
use super::layout::{Layout, Spot};
use crate::complex::Chain;
use crate::plot::scene::{triangles, vertices};

/// A cycle with more points than this is drawn without their names.
pub(super) const MOST_NAMES: usize = 12;

/// A view of the points, scaled to a frame.
pub(super) struct Panel<'a> {
    pub frame: Frame,
    spots: &'a [Spot],
    centre: [f64; 2],
    /// Pixels for one unit of the data.
    zoom: f64,
    /// The layout, if the spots are its overview, in which edges may cross the walls of a box.
    pub walls: Option<&'a Layout<'a>>,
}

impl<'a> Panel<'a> {
    /// Makes the points of `focus` span this share of the frame.
    pub(super) fn new(frame: Frame, spots: &'a [Spot], focus: &[u32], share: f64) -> Self {
        let range = |axis: usize| {
            let along = focus.iter().map(|&v| spots[v as usize].at[axis]);
            along.fold((f64::MAX, f64::MIN), |(low, high), x| (x.min(low), x.max(high)))
        };
        let ranges = [range(0), range(1)];
        let span = ranges.iter().map(|(low, high)| high - low).fold(0.0, f64::max);
        let zoom = share * frame.size / if span > 0.0 { span } else { 1.0 };
        Self { frame, spots, centre: ranges.map(|(low, high)| low.midpoint(high)), zoom, walls: None }
    }

    pub(super) fn pixel(&self, vertex: u32) -> Pixel {
        let ([x, y], half) = (self.spots[vertex as usize].at, self.frame.size / 2.0);
        [
            self.frame.left + half + (x - self.centre[0]) * self.zoom,
            self.frame.top + half - (y - self.centre[1]) * self.zoom,
        ]
    }

    /// The short way from one vertex to another in pixels, if it crosses a wall.
    fn step(&self, from: u32, to: u32) -> Option<Pixel> {
        self.walls?.crossing(from, to).map(|[x, y]| [x * self.zoom, -y * self.zoom])
    }

    /// The points in the frame that are about as near its plane as those of `focus`.
    pub(super) fn points(&self, canvas: &mut Canvas, all: &[u32], focus: &[u32]) {
        let off = |vertex: u32| self.spots[vertex as usize].off;
        let reach = focus.iter().map(|&v| 1.2 * off(v)).fold(0.15 * self.frame.size / self.zoom, f64::max);
        let near = all.iter().filter(|&&v| off(v) <= reach).map(|&v| self.pixel(v));
        let seen: Vec<Pixel> = near.filter(|&pixel| self.frame.holds(pixel, 3.0)).collect();
        canvas.border(self.frame);
        let radius = (0.12 * self.frame.size / (seen.len() as f64).sqrt()).clamp(0.8, 1.9);
        canvas.dots(seen, radius, FAINT);
    }

    /// Shades the triangles of a chain.
    pub(super) fn surface(&self, canvas: &mut Canvas, chain: &Chain, colour: &str, outline: f64) {
        let whole = triangles(chain).into_iter().filter(|&[a, b, c]| self.step(a, b).or(self.step(a, c)).is_none());
        let whole: Vec<_> = whole.map(|triangle| triangle.map(|v| self.pixel(v))).collect();
        if !whole.is_empty() {
            let style = format!(r#"fill="{colour}" fill-opacity="0.14" stroke="{colour}" stroke-opacity="{outline}""#);
            canvas.group(
                format_args!(r#"class="surface" {style} stroke-width="0.6" stroke-linejoin="round""#),
                |canvas| {
                    whole.into_iter().for_each(|corners| canvas.triangle(corners));
                },
            );
        }
    }

    /// Draws a cycle: edges as thick as their coefficients, or shaded triangles.
    pub(super) fn cycle(&self, canvas: &mut Canvas, cycle: &Chain, colour: &str, width: f64) {
        self.surface(canvas, cycle, colour, 0.8);
        canvas.group(format_args!(r#"class="edges" stroke-linecap="round""#), |canvas| {
            for (edge, coefficient) in cycle.iter().filter(|(simplex, _)| simplex.dim() == 1) {
                let (a, b) = (self.pixel(edge.ends().0), self.pixel(edge.ends().1));
                let width = width * coefficient.to_f64().abs().clamp(0.3, 2.0);
                let Some([x, y]) = self.step(edge.ends().0, edge.ends().1) else {
                    canvas.line(a, b, colour, width);
                    continue;
                };
                canvas.line(a, [a[0] + x / 2.0, a[1] + y / 2.0], colour, width);
                canvas.line(b, [b[0] - x / 2.0, b[1] - y / 2.0], colour, width);
            }
        });
    }

    /// Marks the points of a cycle, and names them if they are few.
    pub(super) fn corners(&self, canvas: &mut Canvas, cycle: &Chain, colour: &str, name: impl Fn(u32) -> String) {
        let corners = vertices(&[cycle]);
        let radius = if corners.len() > 50 { 1.4 } else { 2.4 };
        canvas.dots(corners.iter().map(|&v| self.pixel(v)), radius, colour);
        if corners.len() > MOST_NAMES {
            return;
        }
        let mut taken: Vec<Patch> = corners.iter().map(|&v| Patch { centre: self.pixel(v), half: [2.0; 2] }).collect();
        let font = Font { size: 10.0, colour: INK, ..Font::NOTE };
        for vertex in corners {
            self.place(canvas, (self.pixel(vertex), self.open_side(cycle, vertex)), &name(vertex), font, &mut taken);
        }
    }

    /// The direction from a vertex that halves the widest angle between its edges.
    fn open_side(&self, cycle: &Chain, vertex: u32) -> Pixel {
        let stars = cycle.keys().map(|simplex| simplex.vertices()).filter(|corners| corners.contains(&vertex));
        let neighbours = stars.flat_map(|corners| corners.to_vec()).filter(|&other| other != vertex);
        let [x, y] = self.pixel(vertex);
        let mut angles: Vec<f64> = neighbours.map(|v| (self.pixel(v)[1] - y).atan2(self.pixel(v)[0] - x)).collect();
        angles.sort_by(f64::total_cmp);
        angles.extend(angles.first().map(|first| first + TAU));
        let widest = angles.windows(2).max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
        let (sin, cos) = widest.map_or(0.0, |gap| gap[0].midpoint(gap[1])).sin_cos();
        [cos, sin]
    }

    /// Writes text beside a point, as near the given direction as there is room.
    pub(super) fn place(
        &self,
        canvas: &mut Canvas,
        (at, [dx, dy]): (Pixel, Pixel),
        text: &str,
        font: Font,
        taken: &mut Vec<Patch>,
    ) {
        let half = [font.width(text) / 2.0, font.size / 2.0];
        let candidate = |turn: i32| {
            let (sin, cos) = (dy.atan2(dx) + f64::from(turn) * TAU / 12.0).sin_cos();
            let reach = ((half[0] + 4.0) / cos.abs()).min((half[1] + 4.0) / sin.abs());
            let x = (at[0] + reach * cos).min(self.frame.right() - half[0] - 2.0).max(self.frame.left + half[0] + 2.0);
            let y = (at[1] + reach * sin).min(self.frame.bottom() - half[1] - 2.0).max(self.frame.top + half[1] + 2.0);
            Patch { centre: [x, y], half }
        };
        let candidates = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6].map(candidate);
        let crowding = |patch: &Patch| taken.iter().filter(|other| patch.overlaps(other)).count();
        let best = candidates.into_iter().min_by_key(crowding).expect("there are candidates");
        canvas.text([best.centre[0], best.centre[1] + 0.35 * font.size], font.anchored("middle"), text);
        taken.push(best);
    }
}

/// A rectangle that something occupies.
pub(super) struct Patch {
    pub centre: Pixel,
    pub half: [f64; 2],
}

impl Patch {
    fn overlaps(&self, other: &Self) -> bool {
        (0..2).all(|axis| (self.centre[axis] - other.centre[axis]).abs() < self.half[axis] + other.half[axis])
    }
}

pub(super) fn centroid(pixels: &[Pixel]) -> Pixel {
    [0, 1].map(|axis| pixels.iter().map(|pixel| pixel[axis]).sum::<f64>() / pixels.len() as f64)
}
