//! The smoothest integer class that belongs to a bar, by lattice reduction.
//!
//! A bar's class is defined only up to those of the loops that die no sooner, and the stored cocycle is the one that is zero
//! on all older cycles. On a torus with angles α and β, the first cycle to close may go 4 times round one way and 7 times round
//! the other. The younger bar's cocycle is then 7α − 4β, where the angle that is wanted is β. Energy tells them apart: α and
//! β are nearly orthogonal, so any mixture is rougher than its parts.
//!
//! Source: Lenstra, Lenstra and Lovász, *Factoring polynomials with rational coefficients* (1982), applied to circular
//! coordinates by Scoccola and others, *Toroidal coordinates* (2023).
//!
//! Invariant: the classes are a basis of the lattice, and each combines only cocycles of bars that die no sooner than the bar
//! at its own place. So two classes change places only if their bars die together.

use crate::complex::Rank;
use crate::exact::Rational;

/// Lovász's constant.
const DELTA: f64 = 0.99;

/// Room for the error of the inner products. Within it, a class stays as it is.
const SLACK: f64 = 1e-3;

/// Exact arithmetic would end long before so many steps. A basis that is cut short is still a basis.
const MOST_STEPS: usize = 10_000;

/// The factor of each cocycle.
type Class = Vec<Rational>;

/// The class for the bar at the place `own`. `classes` is a triangular basis of the integer classes, `gram` has the inner
/// products of the cocycles, and the `deaths` of their bars descend.
pub(super) fn smoothest_class(mut classes: Vec<Class>, gram: &[Vec<f64>], deaths: &[Rank], own: usize) -> Class {
    reduce(&mut classes, gram, deaths);
    // The bars that die with this one come last. They share out their classes in a way that depends on no energy, so that
    // they agree on it although each is measured in a complex of its own.
    let first = deaths.partition_point(|&death| death > deaths[own]);
    let mut shared = classes.split_off(first);
    shared.sort_by_cached_key(|class| Vec::from_iter(class.iter().rev().map(|factor| factor.to_f64().abs().to_bits())));
    let (_, matching) = best_matching(&shared, first, &mut Vec::new());
    shared.swap_remove(matching[own - first])
}

fn reduce(classes: &mut [Class], gram: &[Vec<f64>], deaths: &[Rank]) {
    let product = |a: &[f64], b: &[f64]| -> f64 {
        gram.iter().zip(a).map(|(row, a)| a * row.iter().zip(b).map(|(entry, b)| entry * b).sum::<f64>()).sum()
    };
    let share = |class: &[f64], axis: &[f64]| product(class, axis) / product(axis, axis);
    // The Gram–Schmidt vectors of the classes that are reduced so far.
    let mut axes: Vec<Vec<f64>> = Vec::new();
    for _ in 0..MOST_STEPS {
        let place = axes.len();
        let (earlier, [class, ..]) = classes.split_at_mut(place) else { return };
        for (other, axis) in earlier.iter().zip(&axes).rev() {
            let times = share(&rounded(class), axis);
            if times.abs() > 0.5 + SLACK {
                let times = Rational::from(times.round() as i64);
                class.iter_mut().zip(other).for_each(|(factor, other)| *factor = &*factor - &(&times * other));
            }
        }
        let (class, mut own_axis) = (rounded(class), rounded(class));
        for axis in &axes {
            let times = share(&class, axis);
            own_axis.iter_mut().zip(axis).for_each(|(factor, other)| *factor -= times * other);
        }
        if let Some(last) = axes.last()
            && deaths[place - 1] == deaths[place]
            && product(&own_axis, &own_axis) < (DELTA - share(&class, last).powi(2)) * product(last, last)
        {
            classes.swap(place - 1, place);
            axes.pop();
        } else {
            axes.push(own_axis);
        }
    }
}

fn rounded(class: &[Rational]) -> Vec<f64> {
    class.iter().map(Rational::to_f64).collect()
}

/// Gives a class to each bar from the place `first` on, so that the product of each bar's own factor in its class is greatest.
/// The classes are independent, so that product is not zero. The first bars have `taken` theirs; returns the product for the
/// others, and the whole matching.
fn best_matching(classes: &[Class], first: usize, taken: &mut Vec<usize>) -> (f64, Vec<usize>) {
    let mut best: Option<(f64, Vec<usize>)> = None;
    for (at, class) in classes.iter().enumerate() {
        if taken.contains(&at) {
            continue;
        }
        let factor = class[first + taken.len()].to_f64().abs();
        taken.push(at);
        let (rest, matching) = best_matching(classes, first, taken);
        taken.pop();
        if best.as_ref().is_none_or(|(most, _)| factor * rest > most * (1.0 + SLACK)) {
            best = Some((factor * rest, matching));
        }
    }
    best.unwrap_or_else(|| (1.0, taken.clone()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn quarters(classes: [[i128; 2]; 2]) -> Vec<Class> {
        classes.map(|class| class.map(|factor| Rational::ratio(factor, 4)).into()).into()
    }

    #[test]
    fn a_mixture_of_two_angles_is_parted() {
        // The cocycles are α and 7α − 4β, where α and β are orthogonal. The classes are α and β − 3α.
        let (classes, gram) = (quarters([[4, 0], [-5, -1]]), [vec![1.0, 7.0], vec![7.0, 49.0 + 16.0 * 2.0]]);
        assert_eq!(rounded(&smoothest_class(classes, &gram, &[9, 5], 1)), [1.75, -0.25]);
    }

    #[test]
    fn bars_that_die_together_get_an_angle_each() {
        // In terms of α and β, the cocycles are 2α + β and 3α + β.
        let (classes, gram) = (quarters([[4, 0], [0, 4]]), vec![vec![6.0, 8.0], vec![8.0, 11.0]]);
        let found = [0, 1].map(|own| rounded(&smoothest_class(classes.clone(), &gram, &[9, 9], own)));
        let angles = found.map(|class| [2.0 * class[0] + 3.0 * class[1], class[0] + class[1]].map(f64::abs));
        assert_eq!(angles, [[0.0, 1.0], [1.0, 0.0]]);
    }
}
