//! Rationals that live in machine integers and move to the heap on overflow.

use std::fmt;
use std::num::NonZeroI64;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};
use std::str::FromStr;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// An exact rational. Each value has one representation, so equality is structural.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Rational(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    /// Lowest terms, a positive denominator, and a numerator other than `i64::MIN`.
    Small(i64, NonZeroI64),
    /// Any value that `Small` cannot hold.
    Big(Box<BigRational>),
}

const UNIT: NonZeroI64 = NonZeroI64::new(1).unwrap();

impl Rational {
    pub(crate) const ZERO: Self = Self(Repr::Small(0, UNIT));
    pub(crate) const ONE: Self = Self(Repr::Small(1, UNIT));

    /// `numerator / denominator`, where the denominator is not zero.
    pub(crate) fn ratio(numerator: i128, denominator: i128) -> Self {
        let (numerator, denominator) = if denominator == 1 {
            (numerator, 1)
        } else if let (Ok(above), Ok(below @ 1..)) = (i64::try_from(numerator), i64::try_from(denominator)) {
            // In 64 bits the same is several times quicker.
            let divisor = above.unsigned_abs().gcd(&below.unsigned_abs()) as i64;
            ((above / divisor).into(), (below / divisor).into())
        } else {
            let divisor = numerator.gcd(&denominator) * denominator.signum();
            (numerator / divisor, denominator / divisor)
        };
        Self::small(numerator, denominator)
            .unwrap_or_else(|| Self(Repr::Big(Box::new(BigRational::new_raw(numerator.into(), denominator.into())))))
    }

    #[inline]
    fn small(numerator: i128, denominator: i128) -> Option<Self> {
        let numerator = i64::try_from(numerator).ok().filter(|&n| n != i64::MIN)?;
        let denominator = NonZeroI64::new(i64::try_from(denominator).ok()?)?;
        Some(Self(Repr::Small(numerator, denominator)))
    }

    /// The first convergent of `value`'s continued fraction that is within `tolerance` of it, if
    /// its denominator is small enough for that not to be chance.
    pub(crate) fn near(value: f64, tolerance: f64) -> Option<Self> {
        if value.is_nan() || value.abs() > 1e15 {
            return None;
        }
        let largest_denominator = (0.1 / tolerance).sqrt();
        let (mut previous, mut current) = ((1.0, 0.0), (value.floor(), 1.0));
        let mut rest = value - value.floor();
        while (value - current.0 / current.1).abs() > tolerance {
            let term = rest.recip().floor();
            rest = rest.recip() - term;
            let next = (term * current.0 + previous.0, term * current.1 + previous.1);
            (previous, current) = (current, next);
            if current.1 > largest_denominator {
                return None;
            }
        }
        Some(Self::ratio(current.0 as i128, current.1 as i128))
    }

    /// The least integer that makes each of these integral.
    pub(crate) fn common_denominator<'a>(values: impl Iterator<Item = &'a Self>) -> Self {
        values
            .filter(|value| !value.is_integer())
            .fold(Self::ONE, |common, value| &common * &(value * &common).denominator())
    }

    #[inline]
    /// The greatest rational of which all these are whole multiples, by Euclid's algorithm.
    pub(crate) fn common_divisor<'a>(values: impl Iterator<Item = &'a Self>) -> Self {
        let mut divisor = Self::ZERO;
        for value in values {
            if divisor == Self::ONE && value.is_integer() {
                continue;
            }
            let mut other = value.negated_if(value.is_negative());
            while !other.is_zero() {
                let remainder = &divisor - &(&(&divisor / &other).floor() * &other);
                divisor = std::mem::replace(&mut other, remainder);
            }
        }
        divisor
    }

    pub(crate) fn is_zero(&self) -> bool {
        matches!(self.0, Repr::Small(0, _))
    }

    pub(crate) fn is_integer(&self) -> bool {
        match &self.0 {
            Repr::Small(_, denominator) => *denominator == UNIT,
            Repr::Big(big) => big.is_integer(),
        }
    }

    /// The value, if it is a machine integer.
    #[inline]
    pub(crate) fn to_integer(&self) -> Option<i64> {
        if let Repr::Small(numerator, UNIT) = self.0 { Some(numerator) } else { None }
    }

    pub(crate) fn denominator(&self) -> Self {
        match &self.0 {
            Repr::Small(_, denominator) => denominator.get().into(),
            Repr::Big(big) => BigRational::from_integer(big.denom().clone()).into(),
        }
    }

    /// Whether the value is -1, 0 or 1.
    pub(crate) fn is_unit(&self) -> bool {
        matches!(self.0, Repr::Small(-1..=1, UNIT))
    }

    pub(crate) fn is_negative(&self) -> bool {
        match &self.0 {
            Repr::Small(numerator, _) => *numerator < 0,
            Repr::Big(big) => big.is_negative(),
        }
    }

    /// `-self` if `negate`, otherwise `self`.
    #[inline]
    pub(crate) fn negated_if(&self, negate: bool) -> Self {
        match &self.0 {
            Repr::Small(numerator, denominator) => {
                Self(Repr::Small(if negate { -numerator } else { *numerator }, *denominator))
            }
            Repr::Big(big) => Self::negated_big_if(big, negate),
        }
    }

    #[cold]
    fn negated_big_if(big: &BigRational, negate: bool) -> Self {
        Self(Repr::Big(Box::new(if negate { -big } else { big.clone() })))
    }

    pub(crate) fn recip(&self) -> Self {
        &Self::ONE / self
    }

    pub(crate) fn floor(&self) -> Self {
        match &self.0 {
            Repr::Small(numerator, denominator) => numerator.div_euclid(denominator.get()).into(),
            Repr::Big(big) => big.floor().into(),
        }
    }

    pub(crate) fn to_f64(&self) -> f64 {
        match &self.0 {
            Repr::Small(numerator, denominator) => *numerator as f64 / denominator.get() as f64,
            Repr::Big(big) => big.to_f64().unwrap_or(f64::NAN),
        }
    }

    pub(crate) fn to_big(&self) -> BigRational {
        match &self.0 {
            Repr::Small(n, d) => BigRational::new_raw((*n).into(), d.get().into()),
            Repr::Big(big) => (**big).clone(),
        }
    }

    /// Applies an operation in `i128`, where no product of two small values overflows, or else
    /// in big rationals.
    #[inline(never)]
    fn combine(
        &self,
        other: &Self,
        small: fn([i128; 4]) -> (i128, i128),
        big: fn(BigRational, BigRational) -> BigRational,
    ) -> Self {
        if let (Repr::Small(a, b), Repr::Small(c, d)) = (&self.0, &other.0) {
            let (numerator, denominator) = small([*a, b.get(), *c, d.get()].map(i128::from));
            return Self::ratio(numerator, denominator);
        }
        big(self.to_big(), other.to_big()).into()
    }

    /// Applies `operation` if both values are machine integers and the result is one too.
    #[inline]
    fn as_integers(&self, other: &Self, operation: fn(i64, i64) -> Option<i64>) -> Option<Self> {
        match (&self.0, &other.0) {
            (Repr::Small(a, UNIT), Repr::Small(b, UNIT)) => Self::small(operation(*a, *b)?.into(), 1),
            _ => None,
        }
    }
}

impl Default for Rational {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i64> for Rational {
    fn from(value: i64) -> Self {
        Self::ratio(value.into(), 1)
    }
}

impl From<&BigInt> for Rational {
    #[inline]
    fn from(whole: &BigInt) -> Self {
        whole.to_i64().map_or_else(|| BigRational::from_integer(whole.clone()).into(), Self::from)
    }
}

impl From<BigRational> for Rational {
    fn from(big: BigRational) -> Self {
        let parts = big.numer().to_i128().zip(big.denom().to_i128());
        parts.and_then(|(n, d)| Self::small(n, d)).unwrap_or_else(|| Self(Repr::Big(Box::new(big))))
    }
}

impl Add for &Rational {
    type Output = Rational;

    #[inline]
    fn add(self, other: Self) -> Rational {
        self.as_integers(other, i64::checked_add)
            .unwrap_or_else(|| self.combine(other, |[a, b, c, d]| (a * d + c * b, b * d), |x, y| x + y))
    }
}

impl Sub for &Rational {
    type Output = Rational;

    #[inline]
    fn sub(self, other: Self) -> Rational {
        self + &-other
    }
}

impl Mul for &Rational {
    type Output = Rational;

    #[inline]
    fn mul(self, other: Self) -> Rational {
        self.as_integers(other, i64::checked_mul)
            .unwrap_or_else(|| self.combine(other, |[a, b, c, d]| (a * c, b * d), |x, y| x * y))
    }
}

impl Div for &Rational {
    type Output = Rational;

    fn div(self, other: Self) -> Rational {
        assert!(!other.is_zero(), "division of a rational by zero");
        if other.is_unit() {
            return self * other;
        }
        self.combine(other, |[a, b, c, d]| (a * d, b * c), |x, y| x / y)
    }
}

impl Neg for &Rational {
    type Output = Rational;

    #[inline]
    fn neg(self) -> Rational {
        self.negated_if(true)
    }
}

impl AddAssign<&Rational> for Rational {
    #[inline]
    fn add_assign(&mut self, other: &Self) {
        *self = &*self + other;
    }
}

impl fmt::Display for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Small(numerator, UNIT) => write!(f, "{numerator}"),
            Repr::Small(numerator, denominator) => write!(f, "{numerator}/{denominator}"),
            Repr::Big(big) => write!(f, "{big}"),
        }
    }
}

impl fmt::Debug for Rational {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[derive(Debug, thiserror::Error)]
#[error("not an integer or a fraction such as -1/2")]
pub(crate) struct NotRational;

impl FromStr for Rational {
    type Err = NotRational;

    fn from_str(text: &str) -> Result<Self, NotRational> {
        if let Ok(integer) = text.parse::<i64>() {
            return Ok(integer.into());
        }
        let (numerator, denominator) = text.split_once('/').unwrap_or((text, "1"));
        match (numerator.parse::<BigInt>(), denominator.parse::<BigInt>()) {
            (Ok(n), Ok(d)) if !d.is_zero() => Ok(BigRational::new(n, d).into()),
            _ => Err(NotRational),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(rng: &mut fastrand::Rng) -> Rational {
        let mut part = || match rng.u8(..4) {
            0 => 1,
            1 => i128::from(rng.i64(-9..9)),
            2 => i128::from(i64::MIN) + i128::from(rng.i8(-2..3)),
            _ => i128::from(rng.i64(..)),
        };
        let (numerator, denominator) = (part(), part());
        Rational::ratio(numerator, if denominator == 0 { 1 } else { denominator })
    }

    #[test]
    fn arithmetic_agrees_with_big_rationals_across_overflow() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let (x, y) = (sample(&mut rng), sample(&mut rng));
            assert_eq!(&x + &y, (x.to_big() + y.to_big()).into());
            assert_eq!(&x - &y, (x.to_big() - y.to_big()).into());
            assert_eq!(&x * &y, (x.to_big() * y.to_big()).into());
            assert_eq!(x.floor(), x.to_big().floor().into());
            assert_eq!(x.to_string().parse::<Rational>().unwrap(), x);
            if !y.is_zero() {
                assert_eq!(&(&x / &y) * &y, x);
            }
        }
    }

    #[test]
    fn floats_round_to_simple_fractions_or_not_at_all() {
        assert_eq!(Rational::near(-0.333_333_33, 1e-7), Some(Rational::ratio(-1, 3)));
        assert_eq!(Rational::near(1.0 - 1e-12, 1e-7), Some(Rational::ONE));
        assert_eq!(Rational::near(-1e-12, 1e-7), Some(Rational::ZERO));
        assert_eq!(Rational::near(2f64.sqrt(), 1e-9), None);
        assert_eq!(Rational::near(f64::NAN, 1e-9), None);
    }
}
