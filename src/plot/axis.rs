//! The range of values that a chart spans.

use crate::stats::table::Rounded;

#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub low: f64,
    /// Where it ends, and where infinity is drawn.
    pub high: f64,
    /// No tick lies past this.
    last_tick: f64,
    pub reaches_infinity: bool,
}

impl Axis {
    /// Spans these births and deaths, and the threshold if some are infinite.
    pub(super) fn spanning(ends: impl Iterator<Item = f64>, threshold: Option<f64>) -> Self {
        let mut reaches_infinity = false;
        let widen = |(least, most): (f64, f64), end: f64| (end.min(least), end.max(most));
        let finite = ends.inspect(|end| reaches_infinity |= end.is_infinite()).filter(|end| end.is_finite());
        let range = finite.fold((f64::MAX, f64::MIN), widen);
        let (least, most) = match threshold {
            Some(threshold) if reaches_infinity => widen(range, threshold),
            _ => range,
        };
        // It starts at 0 unless that would leave half of it empty.
        let (low, most) = match () {
            _ if least > most => (0.0, 1.0),
            _ if least == most => (least.min(0.0), if most == 0.0 { 1.0 } else { most.max(0.0) }),
            _ if least >= 0.0 && least < most / 2.0 => (0.0, most),
            _ => (least - (most - least) / 20.0, most),
        };
        let room = (most - low) / 20.0;
        Self {
            low,
            high: most + if reaches_infinity { 3.0 * room } else { room },
            last_tick: most + room,
            reaches_infinity,
        }
    }

    /// Whether a value has a place on it.
    pub(super) fn holds(&self, value: f64) -> bool {
        value <= self.last_tick || value.is_infinite()
    }

    /// How far along it a value lies, from 0 to 1.
    pub(super) fn along(&self, value: f64) -> f64 {
        ((value - self.low) / (self.high - self.low)).min(1.0)
    }

    /// Round values, each with its distance along the axis and its text.
    pub(super) fn ticks(&self) -> Vec<(f64, String)> {
        let magnitude = self.low.abs().max(self.high.abs());
        let is_wordy = (self.high - self.low) < magnitude / 1000.0 || magnitude < 0.005;
        let rough = (self.high - self.low) / if is_wordy { 3.0 } else { 6.0 };
        let power = 10f64.powf(rough.log10().floor());
        let step = power * [1.0, 2.0, 5.0].into_iter().find(|factor| factor * power >= rough).unwrap_or(10.0);
        let values = (0..8).map(|at| ((self.low / step).ceil() + f64::from(at)) * step + 0.0);
        let tick = |value| (self.along(value), Rounded(value, 14).to_string());
        values.filter(|&value| value <= self.last_tick).map(tick).collect()
    }
}
