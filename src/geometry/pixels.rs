//! The measures of a cycle of an image that need coordinates. Only the cycle's own vertices are given any.

use super::periodic::PeriodicBox;
use super::polygon::Plane;
use super::{loops, unwrapping};
use crate::complex::{Chain, Image, Simplex};
use crate::exact::Rational;

/// The mean position of a cycle's ascending `vertices`, in pixels.
pub(super) fn centre(image: &Image, cycle: &Chain, vertices: &[u32], loops: usize) -> Vec<f64> {
    let (points, own) = (image.points(vertices), Vec::from_iter(0..vertices.len() as u32));
    // Only a cycle that may cross a wall needs its edges.
    let spokes = if points.period.is_empty() { Chain::default() } else { spokes(cycle, vertices) };
    unwrapping::centre(&points, &PeriodicBox::all(&points, 0..points.columns), &spokes, &own, loops)
}

/// The edges from the first corner of each cube to its others, between positions among the ascending `vertices`.
pub(super) fn spokes(chain: &Chain, vertices: &[u32]) -> Chain {
    let place = |vertex: u32| vertices.partition_point(|&other| other < vertex) as u32;
    let of_cube = |cube: Simplex| {
        let corners = cube.vertices();
        (1..corners.len()).map(move |at| (Simplex::new(0, &[corners[0], corners[at]].map(place)), Rational::ONE))
    };
    chain.keys().flat_map(of_cube).collect()
}

/// The area within a simple loop of a flat image, in the unit of its spacing.
pub(super) fn area(image: &Image, curve: &Chain) -> Option<f64> {
    if image.top() != 2 {
        return None;
    }
    let walk = loops::walks(curve).pop()?;
    let spacings = image.axes.iter().zip(image.sides()).filter(|&(_, side)| side > 1).map(|(axis, _)| axis.spacing);
    let pixels = Plane::of(&image.points(&walk))?.area(&Vec::from_iter(0..walk.len() as u32))?;
    Some(pixels * spacings.product::<f64>())
}

/// The position of each vertex of each walk.
pub(super) fn positions(image: &Image, walks: &[Vec<u32>]) -> Vec<Vec<Position>> {
    walks.iter().map(|walk| walk.iter().map(|&vertex| image.position(vertex).collect()).collect()).collect()
}

pub(crate) type Position = smallvec::SmallVec<[f64; 3]>;
