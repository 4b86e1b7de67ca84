//! Formulas that are written once, and evaluated in floats or, where those are in doubt, exactly.

use std::ops::{Add, Mul, Sub};

use ethnum::I256;

/// A ball on the grid: three coordinates and a radius, all whole and at most 2⁵² in size.
pub(super) type Site = [f64; 4];

pub(super) trait Ring: Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {
    /// From a whole number of at most 53 bits.
    fn whole(value: f64) -> Self;
}

impl Ring for f64 {
    #[inline(always)]
    fn whole(value: f64) -> Self {
        value
    }
}

/// An integer modulo 2²⁵⁶. A result is exact if it is itself in range, whatever its terms were.
#[derive(Clone, Copy)]
pub(super) struct Wide(I256);

impl Wide {
    pub(super) fn rounded(self) -> f64 {
        let (high, low) = self.0.unsigned_abs().into_words();
        let limbs = [(high >> 64) as u64, high as u64, (low >> 64) as u64, low as u64];
        let size = limbs.into_iter().fold(0.0, |sum, limb| sum * 2f64.powi(64) + limb as f64);
        if self.0.is_negative() { -size } else { size }
    }
}

impl Ring for Wide {
    #[inline]
    fn whole(value: f64) -> Self {
        Self(I256::from(value as i64))
    }
}

macro_rules! wrapping {
    ($($name:ident $method:ident $wrapping:ident),*) => {$(
        impl $name for Wide {
            type Output = Self;

            #[inline]
            fn $method(self, other: Self) -> Self {
                Self(self.0.$wrapping(other.0))
            }
        }
    )*};
}
wrapping!(Add add wrapping_add, Sub sub wrapping_sub, Mul mul wrapping_mul);

#[inline(always)]
pub(super) fn gap<T: Ring>(from: &Site, to: &Site) -> [T; 3] {
    [T::whole(to[0] - from[0]), T::whole(to[1] - from[1]), T::whole(to[2] - from[2])]
}

/// The weight of `to` less that of `from`.
#[inline(always)]
pub(super) fn gain<T: Ring>(from: &Site, to: &Site) -> T {
    T::whole(to[3] - from[3]) * T::whole(to[3] + from[3])
}

/// The height of `to` on the paraboloid whose apex is `from`.
#[inline(always)]
pub(super) fn lift<T: Ring>(from: &Site, to: &Site) -> T {
    dot(gap::<T>(from, to), gap(from, to)) - gain(from, to)
}

/// What the rounding error of [`lift`] is relative to.
#[inline(always)]
pub(super) fn lift_size(from: &Site, to: &Site) -> f64 {
    dot::<f64>(gap(from, to), gap(from, to)) + gain::<f64>(from, to).abs()
}

#[inline(always)]
pub(super) fn dot<T: Ring>(a: [T; 3], b: [T; 3]) -> T {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

#[inline(always)]
pub(super) fn cross<T: Ring>(a: [T; 3], b: [T; 3]) -> [T; 3] {
    [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]]
}
