//! Where the pixels of an image are in space, and how they are shaded.

use smallvec::{SmallVec, smallvec};

use crate::complex::lattice::{Vector, combine, cross, plus};
use crate::complex::{ABSENT, Affine, Filtration, Image, Pixels};
use crate::geometry::Corner;

/// The share of the pixels that are blacker than black, and of those whiter than white. A few hot
/// pixels would otherwise leave the rest one grey.
const SATURATED: f64 = 0.002;

#[derive(Clone, Copy)]
pub(crate) struct Grid<'a> {
    pub image: &'a Image,
    values: &'a [f64],
    /// The values that are black and white.
    tones: [f64; 2],
    /// Whether x is the first axis, as in NIfTI. For all other viewers it is the last.
    pub starts_with_x: bool,
    /// If places are in the coordinates of the input's file, the origin and the step along each axis of the grid.
    in_world: Option<Affine>,
    /// The phase of each vertex, if pixels are coloured by that.
    pub phases: Option<&'a [Option<f64>]>,
}

impl<'a> Grid<'a> {
    pub(crate) fn of(filtration: &'a Filtration) -> Option<Self> {
        let (image, values) = (filtration.image()?, &filtration.values[..]);
        // An odd step, since rows often have an even length.
        let sample = image.ranks.iter().step_by((image.ranks.len() >> 16) | 1);
        let mut ranks: Vec<u32> = sample.copied().filter(|&rank| rank != ABSENT).collect();
        ranks.sort_unstable();
        let spare = (ranks.len() as f64 * SATURATED) as usize;
        let mut tones = match ranks[spare..ranks.len() - spare] {
            [least, .., most] if least < most => [least, most].map(|rank| values[rank as usize]),
            _ => [values.first(), values.last()].map(|value| value.copied().unwrap_or(0.0)),
        };
        if image.superlevel {
            tones.reverse();
        }
        let mut options = filtration.history.iter().take(1).flat_map(|stage| &stage.options);
        let starts_with_x =
            image.world.is_nifti() || options.any(|(option, value)| option == "format" && value == "nifti");
        Some(Self { image, values, tones, starts_with_x, in_world: None, phases: None })
    }

    /// The same with its places where the viewers of its file have them.
    pub(crate) fn in_world(self) -> Self {
        if self.starts_with_x && !self.image.world.is_nifti() {
            // The stream does not keep the header.
            return self;
        }
        let (Affine { origin, steps }, of_axes) = (self.image.affine(), self.image.world.steps_of_grid());
        let steps = [0, 1, 2].map(|axis| of_axes.get(axis).map_or([0.0; 3], |&step| steps[step]));
        Self { in_world: Some(Affine { origin, steps }), ..self }
    }

    pub(crate) fn axes(self) -> std::ops::Range<usize> {
        0..self.image.axes.len()
    }

    pub(crate) fn is_volume(self) -> bool {
        self.axes().len() == 3
    }

    /// The number of the pixel with these indexes, which may lie beyond a periodic axis.
    pub(crate) fn pixel(self, indexes: [i64; 3]) -> Option<usize> {
        self.image.axes.iter().zip(indexes).try_fold(0, |number, (axis, index)| {
            let index = if axis.is_periodic { index.rem_euclid(axis.pixels as i64) } else { index };
            (0..axis.pixels as i64).contains(&index).then(|| number * axis.pixels + index as usize)
        })
    }

    /// The phase of a pixel that is coloured by one. If pixels are cells, it is that of its first corner, if all its corners have one.
    pub(crate) fn phase(self, pixel: usize) -> Option<f64> {
        let phases = self.phases?;
        let (mut corners, mut rest, mut stride): (SmallVec<[usize; 8]>, _, _) = (smallvec![0], pixel, 1);
        let has_own_corners = self.image.pixels == Pixels::Cells;
        for (axis, side) in self.image.axes.iter().zip(self.image.sides()).rev() {
            let steps = (0..=usize::from(has_own_corners)).map(|step| (rest % axis.pixels + step) % side * stride);
            corners = steps.flat_map(|step| corners.iter().map(move |corner| corner + step)).collect();
            (rest, stride) = (rest / axis.pixels, stride * side);
        }
        if corners.iter().all(|&corner| phases[corner].is_some()) { phases[corners[0]] } else { None }
    }

    /// How bright a pixel was in the user's image, from 0 to 1, unless it never enters.
    pub(crate) fn brightness(self, pixel: usize) -> Option<f64> {
        let (value, [black, white]) = (self.values.get(self.image.ranks[pixel] as usize)?, self.tones);
        Some(if black == white {
            0.5
        } else {
            ((value / 2.0 - black / 2.0) / (white / 2.0 - black / 2.0)).clamp(0.0, 1.0)
        })
    }

    /// The values of the user's image that have the darkest grey, and white.
    pub(crate) fn darkest_and_whitest(self) -> [f64; 2] {
        self.tones.map(|tone| if self.image.superlevel { 0.0 - tone } else { tone })
    }

    /// Where a corner is along each axis, in pixels. Its `image` counts periods by axis.
    pub(crate) fn position(self, corner: Corner) -> Vector {
        let mut position = [0.0; 3];
        for (axis, at) in self.image.position(corner.vertex).enumerate() {
            position[axis] = at + corner.image[axis] as f64 * self.image.axes[axis].pixels as f64;
        }
        position
    }

    /// Which of x, y and z an axis runs along. The axes that an image lacks take those that are left.
    fn coordinate(self, axis: usize) -> usize {
        if self.starts_with_x || axis >= self.axes().len() { axis } else { self.axes().len() - 1 - axis }
    }

    /// The length of a pixel along an axis. A time series is drawn as a strip, a tenth as high as it is long.
    pub(crate) fn spacing(self, axis: usize) -> f64 {
        let first = self.image.axes[0];
        self.image.axes.get(axis).map_or(first.spacing * first.pixels as f64 / 10.0, |axis| axis.spacing)
    }

    /// The place in space of a position in pixels.
    pub(crate) fn place(self, position: Vector) -> Vector {
        let translation = self.translation(position);
        self.in_world.map_or(translation, |affine| plus(affine.origin, 1.0, translation))
    }

    /// How far in space so many pixels along each axis lead.
    fn translation(self, position: Vector) -> Vector {
        if let Some(affine) = self.in_world {
            return combine(&affine.steps, position);
        }
        let mut place = [0.0; 3];
        (0..3).for_each(|axis| place[self.coordinate(axis)] = position[axis] * self.spacing(axis));
        place
    }

    /// The axes that run down and across a picture. A volume is seen along `facing`.
    pub(crate) fn plane(self, facing: usize) -> [usize; 2] {
        match self.axes().len() {
            1 => [1, 0],
            2 => [0, 1],
            _ => [[1, 2], [0, 2], [0, 1]][facing],
        }
    }

    /// The directions of the right, the top and the eye. Row 0 is at the top.
    pub(crate) fn sight(self, facing: usize) -> [Vector; 3] {
        let [down, right] = self.plane(facing).map(|axis| [0, 1, 2].map(|at| f64::from(at == self.coordinate(axis))));
        let up = down.map(|x| -x);
        [right, up, cross(right, up)]
    }

    /// The corners of the box that the pixels fill. Each bit of a corner's number is its end of an axis.
    pub(crate) fn bounds(self) -> Vec<Vector> {
        let end = |corner: usize, axis: usize| match self.image.axes.get(axis) {
            None if axis == 2 => 0.0,
            found => (corner >> axis & 1) as f64 * found.map_or(1, |axis| axis.pixels) as f64 - 0.5,
        };
        (0..1 << self.axes().len().max(2)).map(|corner| self.place([0, 1, 2].map(|axis| end(corner, axis)))).collect()
    }

    /// The edges of a volume's box.
    pub(crate) fn outline(self) -> Vec<[Vector; 2]> {
        let (bounds, pairs) = (self.bounds(), (0..8).flat_map(|from: usize| [1, 2, 4].map(|bit| [from, from | bit])));
        pairs.filter(|[from, to]| from != to && self.is_volume()).map(|ends| ends.map(|end| bounds[end])).collect()
    }

    /// The translations under which the places wrap.
    pub(crate) fn cell(self) -> Vec<Vector> {
        let period =
            |axis: usize| [0, 1, 2].map(|at| if at == axis { self.image.axes[axis].pixels as f64 } else { 0.0 });
        self.axes()
            .filter(|&axis| self.image.axes[axis].is_periodic)
            .map(|axis| self.translation(period(axis)))
            .collect()
    }

    /// A vertex by its position, as in `(12, 40)`.
    pub(crate) fn name(self, vertex: u32) -> String {
        format!("({})", self.image.position(vertex).map(|at| at.to_string()).collect::<Vec<_>>().join(", "))
    }
}
