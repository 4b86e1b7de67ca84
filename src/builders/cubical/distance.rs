//! The signed Euclidean distance transform: in SciPy's terms `edt(~m) - edt(m)`, with `m = image > level`.
//!
//! A squared distance is a sum over the axes, so it is found one axis at a time. Along a line,
//!
//! ```text
//! new(i) = min over j of old(j) + ((i - j) · step)²
//! ```
//!
//! is the lower envelope of parabolas, which takes linear time (Felzenszwalb and Huttenlocher). One
//! array serves both sides: a pixel holds its squared distance to the other side, negated inside.

use rayon::prelude::*;

use crate::error::{Error, Result};
use crate::words::Float;

/// Lines that one task takes. They are neighbours in memory, so gathering them reads whole cache lines.
const LINES: usize = 16;

/// Each pixel's distance to the nearest on the other side of `level`, negative for those above it.
pub(crate) fn signed_distances(
    values: &[f64],
    shape: &[usize],
    level: f64,
    spacing: &[f64],
    periodic: &[bool],
) -> Result<Vec<f64>> {
    let inside = values.par_iter().filter(|&&value| value > level).count();
    if inside == 0 || inside == values.len() {
        let (least, most) = values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |(a, b), &x| (a.min(x), b.max(x)));
        let (which, level) = (if inside == 0 { "no" } else { "every" }, Float(level));
        return Err(Error::data(format!("{which} pixel is above {level}, so there is no boundary to measure from"))
            .remedy(format!(
                "the values run from {} to {}; put --distance-transform between",
                Float(least),
                Float(most)
            )));
    }
    let mut squares: Vec<f64> =
        values.par_iter().map(|&value| if value > level { f64::NEG_INFINITY } else { f64::INFINITY }).collect();
    let mut next = vec![0.0; values.len()];
    for axis in 0..shape.len() {
        Line { length: shape[axis], step: spacing[axis], wraps: periodic[axis] }.sweep(&squares, &mut next);
        std::mem::swap(&mut squares, &mut next);
    }
    squares.par_iter_mut().for_each(|square| *square = square.abs().sqrt().copysign(*square));
    Ok(squares)
}

#[derive(Clone, Copy)]
struct Line {
    length: usize,
    step: f64,
    wraps: bool,
}

/// A parabola of the envelope, which is the lowest from `start` on.
struct Parabola {
    apex: f64,
    height: f64,
    start: f64,
}

impl Line {
    /// Transforms along the first axis of `old`, which becomes the last of `new`. After a sweep for
    /// each axis they are in their order again.
    fn sweep(self, old: &[f64], new: &mut [f64]) {
        let stride = old.len() / self.length;
        let tasks = new.par_chunks_mut(LINES * self.length).enumerate();
        tasks.for_each_init(Vec::new, |envelope, (task, lines)| {
            let count = lines.len() / self.length;
            for at in 0..self.length {
                let run = &old[at * stride + task * LINES..][..count];
                run.iter().enumerate().for_each(|(line, &square)| lines[line * self.length + at] = square);
            }
            for line in lines.chunks_mut(self.length) {
                [1.0, -1.0].into_iter().for_each(|side| self.lower(line, side, envelope));
            }
        });
    }

    /// Gives the pixels that have the sign of `side` their least squares along the line.
    fn lower(self, line: &mut [f64], side: f64, envelope: &mut Vec<Parabola>) {
        let length = self.length as isize;
        let margin = if self.wraps { length / 2 } else { 0 };
        envelope.clear();
        for at in -margin..length + margin {
            let pixel = at
                + if at < 0 {
                    length
                } else if at < length {
                    0
                } else {
                    -length
                };
            let (apex, height) = (at as f64, (side * line[pixel as usize]).max(0.0));
            if height == f64::INFINITY {
                continue;
            }
            let mut start = f64::NEG_INFINITY;
            while let Some(last) = envelope.last() {
                let lean = (height - last.height) / (2.0 * self.step * self.step * (apex - last.apex));
                start = apex.midpoint(last.apex) + lean;
                if start > last.start {
                    break;
                }
                envelope.pop();
            }
            envelope.push(Parabola { apex, height, start });
        }
        let mut rest = &envelope[..];
        for (at, square) in line.iter_mut().enumerate().filter(|(_, square)| side * **square > 0.0) {
            while rest.get(1).is_some_and(|next| next.start < at as f64) {
                rest = &rest[1..];
            }
            let Some(lowest) = rest.first() else { return };
            let gap = (at as f64 - lowest.apex) * self.step;
            *square = side * (lowest.height + gap * gap);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_distance_is_the_least_to_a_pixel_of_the_other_side() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..300 {
            let shape: Vec<usize> = (0..random.usize(1..4)).map(|_| random.usize(2..8)).collect();
            let spacing: Vec<f64> = shape.iter().map(|_| [1.0, 0.5, 3.0][random.usize(..3)]).collect();
            let periodic: Vec<bool> = shape.iter().map(|_| random.bool()).collect();
            let values: Vec<f64> = (0..shape.iter().product()).map(|_| random.f64()).collect();
            let level = values[0].midpoint(values[1]);
            let distance = |mut a: usize, mut b: usize| {
                let square = |axis: usize| {
                    let gap = (a % shape[axis]).abs_diff(b % shape[axis]);
                    (a, b) = (a / shape[axis], b / shape[axis]);
                    (if periodic[axis] { gap.min(shape[axis] - gap) } else { gap } as f64 * spacing[axis]).powi(2)
                };
                (0..shape.len()).rev().map(square).sum::<f64>().sqrt()
            };
            let found = signed_distances(&values, &shape, level, &spacing, &periodic).unwrap();
            for (pixel, &value) in values.iter().enumerate() {
                let others = (0..values.len()).filter(|&other| (values[other] > level) != (value > level));
                let least = others.map(|other| distance(pixel, other)).fold(f64::INFINITY, f64::min);
                assert_eq!(found[pixel], if value > level { -least } else { least }, "{shape:?} {periodic:?}");
            }
        }
    }
}
