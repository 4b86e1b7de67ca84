//! The full turns of a phase whose rows are moments in order.
//!
//! The phase is *unwrapped* by taking each step the shorter way round. A turn ends when the unwrapped phase first gains the
//! next whole number, so noise that steps back over that number and crosses it again ends no second turn.
//!
//! In a sparse complex, as of landmarks, consecutive moments may be far apart in the graph, and the phase may then jump by half
//! a turn. Which way it went is settled by a *guide*: the smoother phase of the same loop in a later complex. The two differ
//! by a real function that is small, so their difference needs no unwrapping, and its errors do not add up.

use std::f64::consts::TAU;

use crate::error::{Error, Result};

/// Rows are no moments if the circular autocorrelation of their phases, at a lag of 1, is below this. A signal's is near 1,
/// and that of n shuffled rows near 1 / √n.
const LEAST_COHERENCE: f64 = 0.3;

/// Across rows that have no phase, count is kept only if the usual pace would cover less than this share of a turn.
const LONGEST_GAP: f64 = 0.25;

/// A step of more than this share of a turn calls for a guide.
const LONGEST_STEP: f64 = 0.25;

/// A guide goes round the same way as the phase only if their differences, on the unit circle, have a mean of this length.
const LEAST_AGREEMENT: f64 = 0.5;

/// One full turn of a phase: an orbit of a signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Turn {
    /// The row at which it begins.
    pub first: usize,
    /// The row at which it is complete, and at which the next begins.
    pub last: usize,
}

impl Turn {
    /// The number of steps that it takes: `last - first`.
    pub fn period(&self) -> usize {
        self.last - self.first
    }
}

/// The shorter way from one phase to another, in turns.
pub(super) fn step(from: f64, to: f64) -> f64 {
    (to - from) - (to - from).round()
}

/// The phases must rise on the whole. `guide` is called only if they jump.
pub(super) fn of(phases: &[Option<f64>], guide: impl FnOnce() -> Result<Vec<Option<f64>>>) -> Result<Vec<Turn>> {
    let known: Vec<(usize, f64)> = phases.iter().enumerate().filter_map(|(row, &phase)| Some((row, phase?))).collect();
    let pairs = || known.iter().zip(known.iter().skip(1)).map(|(&from, &to)| (from, to));
    let steps = pairs().filter(|(from, to)| to.0 == from.0 + 1).map(|(from, to)| step(from.1, to.1));
    let steps: Vec<f64> = steps.collect();
    if steps.is_empty() {
        return Err(Error::data("no two consecutive rows have a phase, so its turns cannot be counted")
            .remedy("build the filtration from coordinates, or without landmarks; or give a greater --at"));
    }
    if coherence(known.iter().map(|&(_, phase)| phase), &steps) < LEAST_COHERENCE {
        return Err(Error::data("the rows are no moments in order: the phase jumps at random from each to the next")
            .remedy(
                "--turns needs a row for each moment of a signal; --phase gives the place of each point on the loop",
            ));
    }
    let pace = steps.iter().sum::<f64>() / steps.len() as f64;
    let jumps = pairs().any(|(from, to)| step(from.1, to.1).abs() > LONGEST_STEP);
    let guided = if jumps { unwrapped_along(phases, &guide()?) } else { None };

    // `laps` is the whole part of the unwrapped phase, counted from the start of the turn that is under way.
    let (mut turns, mut laps) = (Vec::new(), 0.0);
    let mut first = if known[0].1 == 0.0 { Some(known[0].0) } else { None };
    for ((before, from), (row, to)) in pairs() {
        let is_gap = row > before + 1;
        if is_gap && pace * (row - before) as f64 >= LONGEST_GAP {
            (first, laps) = (None, 0.0);
            continue;
        }
        let advance = match &guided {
            Some(unwrapped) => unwrapped[row] - unwrapped[before],
            None => step(from, to),
        };
        laps += (from + advance - to).round();
        if laps >= 1.0 {
            if let Some(first) = first {
                turns.push(Turn { first, last: row });
            }
            (first, laps) = (Some(row), 0.0);
        }
    }
    Ok(turns)
}

/// Unwraps each phase to the value that is nearest to the unwrapped guide, once that is shifted onto the phases. `None` if the
/// two do not agree. Each row that has a phase has one in the guide, and the entries of the other rows mean nothing.
fn unwrapped_along(phases: &[Option<f64>], guide: &[Option<f64>]) -> Option<Vec<f64>> {
    let differences = phases.iter().zip(guide).filter_map(|(&own, &other)| Some(own? - other?));
    let (sine, cosine) = mean_on_circle(differences);
    if sine.hypot(cosine) < LEAST_AGREEMENT {
        return None;
    }
    let (shift, mut along) = (sine.atan2(cosine) / TAU, 0.0);
    let unwrap = |(own, other): (&Option<f64>, &Option<f64>)| {
        along += other.map_or(0.0, |other| step(along, other + shift));
        along + own.map_or(0.0, |own| step(along, own))
    };
    Some(phases.iter().zip(guide).map(unwrap).collect())
}

/// The size of the autocorrelation, at a lag of 1, of the phases as points of the unit circle.
fn coherence(phases: impl Iterator<Item = f64>, steps: &[f64]) -> f64 {
    let (centre, lagged) = (mean_on_circle(phases), mean_on_circle(steps.iter().copied()));
    let bias = centre.0 * centre.0 + centre.1 * centre.1;
    lagged.0.hypot(lagged.1 - bias) / (1.0 - bias)
}

/// The mean sine and the mean cosine.
pub(super) fn mean_on_circle(phases: impl Iterator<Item = f64>) -> (f64, f64) {
    let arrows = phases.map(|phase| (TAU * phase).sin_cos());
    let [sine, cosine, count] =
        arrows.fold([0.0; 3], |sum, (sine, cosine)| [sum[0] + sine, sum[1] + cosine, sum[2] + 1.0]);
    (sine / count, cosine / count)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Twenty rows to a turn.
    fn steady(count: usize) -> Vec<Option<f64>> {
        (0..count).map(|row| Some((row % 20) as f64 / 20.0)).collect()
    }

    fn ends(phases: &[Option<f64>]) -> Vec<(usize, usize)> {
        of(phases, || Ok(steady(phases.len()))).unwrap().iter().map(|turn| (turn.first, turn.last)).collect()
    }

    #[test]
    fn stepping_back_over_a_whole_number_ends_no_turn() {
        let mut phases = steady(50);
        (phases[1], phases[21], phases[23]) = (Some(0.97), Some(0.98), Some(0.99));
        assert_eq!(ends(&phases), [(0, 20), (20, 40)]);
    }

    #[test]
    fn a_jump_of_over_half_a_turn_loses_no_turn() {
        let mut phases = steady(50);
        (phases[9], phases[10]) = (Some(0.2), Some(0.75));
        assert_eq!(ends(&phases), [(0, 20), (20, 40)]);
    }

    #[test]
    fn a_short_gap_is_bridged_and_a_long_one_loses_its_turns() {
        let mut phases = steady(130);
        phases[19..21].fill(None);
        phases[45..70].fill(None);
        assert_eq!(ends(&phases), [(0, 21), (21, 40), (80, 100), (100, 120)]);
    }

    #[test]
    fn shuffled_rows_are_refused_even_if_most_are_in_one_place() {
        let mut rng = fastrand::Rng::with_seed(1);
        let phases: Vec<_> = (0..500).map(|_| Some(rng.f64().powi(12))).collect();
        assert!(of(&phases, || unreachable!()).unwrap_err().to_string().contains("no moments"));
    }
}
