//! The smallest sphere that is orthogonal to some balls, to about 14 digits however flat their simplex is.
//!
//! Its centre is a quotient of polynomials. Where one of those cancels in floats, it is computed exactly.

use super::ring::{Ring, Site, Wide, cross, dot, gap, lift, lift_size};

/// A polynomial is trusted in floats while its square is this share of its terms' squares.
const SOUND: f64 = 1e-3;

#[derive(Clone, Copy)]
pub(super) struct Sphere {
    /// From the first ball's centre.
    pub centre: [f64; 3],
    /// The square of the radius, which may be negative.
    pub value: f64,
    /// For a tetrahedron, a bit for each corner that is inside the smallest sphere of the other three.
    pub attached: u8,
}

fn square(vector: [f64; 3]) -> f64 {
    dot(vector, vector)
}

impl Sphere {
    /// Of two to four affinely independent balls.
    #[inline]
    pub(super) fn of(balls: &[&Site]) -> Self {
        let (centre, attached) = match *balls {
            [a, b] => (gap::<f64>(a, b).map(|x| x * (lift::<f64>(a, b) / (2.0 * square(gap(a, b))))), 0),
            [a, b, c] => (centre_of_triangle(a, b, c), 0),
            _ => centre_of_tetrahedron([balls[0], balls[1], balls[2], balls[3]]),
        };
        Self { centre, value: square(centre) - balls[0][3] * balls[0][3], attached }
    }
}

#[inline]
fn normal(a: &Site, b: &Site, c: &Site) -> [f64; 3] {
    let estimate = cross(gap(a, b), gap(a, c));
    if square(estimate) > SOUND * square(gap(a, b)) * square(gap(a, c)) {
        estimate
    } else {
        cross::<Wide>(gap(a, b), gap(a, c)).map(Wide::rounded)
    }
}

#[inline]
fn centre_of_triangle(a: &Site, b: &Site, c: &Site) -> [f64; 3] {
    fn chord<T: Ring>(a: &Site, b: &Site, c: &Site) -> [T; 3] {
        let (to_b, to_c, at_b, at_c) = (gap::<T>(a, b), gap::<T>(a, c), lift::<T>(a, b), lift::<T>(a, c));
        [0, 1, 2].map(|axis| at_b * to_c[axis] - at_c * to_b[axis])
    }
    let terms = lift_size(a, b).powi(2) * square(gap(a, c)) + lift_size(a, c).powi(2) * square(gap(a, b));
    let estimate = Some(chord(a, b, c)).filter(|&chord| square(chord) > SOUND * terms);
    let (chord, normal) = (estimate.unwrap_or_else(|| chord::<Wide>(a, b, c).map(Wide::rounded)), normal(a, b, c));
    let factor = 0.5 / square(normal);
    cross(chord, normal).map(|x| x * factor)
}

#[inline]
fn centre_of_tetrahedron([a, b, c, d]: [&Site; 4]) -> ([f64; 3], u8) {
    fn quotient<T: Ring>(a: &Site, others: [&Site; 3]) -> ([T; 3], T) {
        let ([b, c, d], lifts) = (others.map(|other| gap::<T>(a, other)), others.map(|other| lift::<T>(a, other)));
        let normals = [cross(c, d), cross(d, b), cross(b, c)];
        ([0, 1, 2].map(|axis| dot(lifts, normals.map(|normal| normal[axis]))), dot(b, normals[0]))
    }
    let (mut above, mut volume) = quotient::<f64>(a, [b, c, d]);
    let sides = [b, c, d].map(|other| square(gap(a, other)));
    let lifts = [b, c, d].map(|other| lift_size(a, other).powi(2));
    let terms = dot(lifts, [sides[1] * sides[2], sides[0] * sides[2], sides[0] * sides[1]]);
    if volume * volume <= SOUND * sides.iter().product::<f64>() || square(above) <= SOUND * terms {
        let exact = quotient::<Wide>(a, [b, c, d]);
        (above, volume) = (exact.0.map(Wide::rounded), exact.1.rounded());
    }
    let centre = above.map(|x| x * (0.5 / volume));
    // A corner is inside the sphere of its facet just if that facet parts it from the centre.
    let from_b = [0, 1, 2].map(|axis| centre[axis] - (b[axis] - a[axis]));
    let shares = [
        dot(from_b, normal(b, d, c)),
        dot(centre, normal(a, c, d)),
        dot(centre, normal(a, d, b)),
        dot(centre, normal(a, b, c)),
    ];
    (centre, shares.into_iter().rev().fold(0, |bits, share| bits << 1 | u8::from(share * volume < 0.0)))
}
