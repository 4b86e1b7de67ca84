//! The exact tests on which a triangulation rests. A cell has `N` corners, and lies in the first `N - 1` axes.
//!
//! Floats decide unless the result is within their error. It is then small enough for [`Wide`].

use std::array::from_fn;

use super::ring::{Ring, Site, Wide, cross, dot, gap, lift, lift_size};

/// The determinants have at most 24 terms, and each term passes fewer than 20 roundings of 2⁻⁵³.
const DOUBT: f64 = 6e-14;

#[inline(always)]
fn volume<T: Ring, const N: usize>(corners: [&Site; N]) -> T {
    let side = |at: usize| gap::<T>(corners[0], corners[at]);
    match N {
        2 => side(1)[0],
        3 => cross(side(1), side(2))[2],
        _ => dot(side(1), cross(side(2), side(3))),
    }
}

/// The product, over the axes, of how far the corners get from `origin`.
#[inline(always)]
fn spread<const N: usize>(origin: &Site, corners: [&Site; N]) -> f64 {
    let mut product = 1.0;
    for axis in 0..N - 1 {
        product *= greatest(corners, |corner| (corner[axis] - origin[axis]).abs());
    }
    product
}

/// Unlike a fold with `f64::max`, this is inlined, and is one instruction for each number.
#[inline(always)]
fn greatest<const N: usize>(corners: [&Site; N], size: impl Fn(&Site) -> f64) -> f64 {
    let mut top = 0.0;
    for corner in corners {
        top = if size(corner) > top { size(corner) } else { top };
    }
    top
}

/// A number with the sign of the cell's volume.
#[inline(always)]
pub(super) fn orientation<const N: usize>(corners: [&Site; N]) -> f64 {
    let estimate: f64 = volume(corners);
    if estimate.abs() >= DOUBT * spread(corners[0], corners) { estimate } else { exact_volume(corners) }
}

#[inline(never)]
fn exact_volume<const N: usize>(corners: [&Site; N]) -> f64 {
    volume::<Wide, N>(corners).rounded()
}

/// The cell's volume, times the height of its lifted plane above the lifted `site`.
#[inline(always)]
fn headroom<T: Ring, const N: usize>(corners: [&Site; N], site: &Site) -> T {
    let (side, height) = (|at: usize| gap::<T>(site, corners[at]), |at: usize| lift::<T>(site, corners[at]));
    let area = |i: usize, j: usize| side(i)[0] * side(j)[1] - side(i)[1] * side(j)[0];
    match N {
        2 => side(1)[0] * height(0) - side(0)[0] * height(1),
        3 => area(1, 2) * height(0) - area(0, 2) * height(1) + area(0, 1) * height(2),
        _ => {
            let [ab, ac, ad, bc, bd, cd] = [area(0, 1), area(0, 2), area(0, 3), area(1, 2), area(1, 3), area(2, 3)];
            let [a, b, c, d] = [side(0)[2], side(1)[2], side(2)[2], side(3)[2]];
            ((b * cd - c * bd + d * bc) * height(0) - (a * cd - c * ad + d * ac) * height(1))
                + ((a * bd - b * ad + d * ab) * height(2) - (a * bc - b * ac + c * ab) * height(3))
        }
    }
}

/// Whether `site` is inside the sphere of a positively oriented cell, in the sense of power.
#[inline(always)]
pub(super) fn conflicts<const N: usize>(corners: [&Site; N], site: &Site) -> bool {
    let estimate: f64 = headroom(corners, site);
    let doubt = DOUBT * spread(site, corners) * greatest(corners, |corner| lift_size(site, corner));
    if estimate.abs() > doubt { estimate > 0.0 } else { conflicts_exactly(corners, site) }
}

/// A tie is broken as if each site were lifted a little, and infinitely more than any before it in the order
/// of the coordinates. A translation keeps that order, so all images of a crystal's cell are cut alike.
#[inline(never)]
fn conflicts_exactly<const N: usize>(corners: [&Site; N], site: &Site) -> bool {
    let headroom = headroom::<Wide, N>(corners, site).rounded();
    if headroom != 0.0 {
        return headroom > 0.0;
    }
    let mut order: [usize; N] = from_fn(|at| at);
    order.sort_unstable_by(|&i, &j| corners[j].partial_cmp(corners[i]).expect("sites are finite"));
    let later = order.into_iter().take_while(|&at| corners[at] > site);
    let mut shares = later.map(|at| orientation::<N>(from_fn(|i| if i == at { site } else { corners[i] })));
    shares.find(|&share| share != 0.0).is_some_and(|share| share > 0.0)
}

/// Whether `other` is inside the smallest sphere of the edge from `origin` to `end`.
#[inline]
pub(super) fn attaches(origin: &Site, end: &Site, other: &Site) -> bool {
    fn power<T: Ring>(origin: &Site, end: &Site, other: &Site) -> T {
        let (along, across) = (gap::<T>(origin, end), gap::<T>(origin, other));
        lift::<T>(origin, other) * dot(along, along) - lift::<T>(origin, end) * dot(along, across)
    }
    let (estimate, own, its) = (power::<f64>(origin, end, other), lift_size(origin, end), lift_size(origin, other));
    if estimate.abs() > DOUBT * own * (own + its) {
        estimate < 0.0
    } else {
        power::<Wide>(origin, end, other).rounded() < 0.0
    }
}

/// As many affinely independent sites as there can be, and the axes in an order whose first ones show them so.
pub(super) fn frame(sites: &[Site]) -> (Vec<u32>, [usize; 3]) {
    let side = |at: u32| gap::<Wide>(&sites[0], &sites[at as usize]);
    let axis_of = |vector: [Wide; 3]| (0..3).rev().find(|&axis| vector[axis].rounded() != 0.0);
    let all = || 1..sites.len() as u32;
    let Some((b, along)) = all().find_map(|b| Some((b, axis_of(side(b))?))) else { return (vec![0], [0, 1, 2]) };
    let Some((c, across)) = all().find_map(|c| Some((c, axis_of(cross(side(b), side(c)))?))) else {
        return (vec![0, b], [along, (along + 1) % 3, (along + 2) % 3]);
    };
    match all().find(|&d| orientation([0, b, c, d].map(|at| &sites[at as usize])) != 0.0) {
        Some(d) => (vec![0, b, c, d], [0, 1, 2]),
        None => (vec![0, b, c], [(across + 1) % 3, (across + 2) % 3, across]),
    }
}
