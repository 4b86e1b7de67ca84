//! From correlations and strengths to distances.

use crate::words::{Float, choices, name_of};

/// How far above 1 a correlation may be by rounding, even in 32-bit floats.
const ROUNDING: f64 = 1e-6;

choices! {
    /// The rule that turns a similarity s into a distance.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Similarity {
        /// 1 − s
        OneMinus = "one-minus",
        /// 1 − |s|
        OneMinusAbs = "one-minus-abs",
        /// 1 / s, where 0 is no edge
        Reciprocal = "reciprocal",
        /// −ln s, where 0 is no edge
        NegLog = "neg-log",
    }
}

impl Similarity {
    /// The entry that stands for no edge: it is weaker than any other.
    pub(super) fn no_edge(self) -> f64 {
        if matches!(self, Self::Reciprocal | Self::NegLog) { 0.0 } else { f64::NEG_INFINITY }
    }

    /// The least and the greatest entry that give a distance.
    fn range(self) -> (f64, f64) {
        match self {
            Self::OneMinus => (f64::NEG_INFINITY, 1.0),
            Self::OneMinusAbs => (-1.0, 1.0),
            Self::Reciprocal => (0.0, f64::INFINITY),
            Self::NegLog => (0.0, 1.0),
        }
    }

    #[inline]
    pub(super) fn admits(self, entry: f64) -> bool {
        let (low, high) = self.range();
        entry == self.no_edge() || (low * (1.0 + ROUNDING)..=high + ROUNDING).contains(&entry)
    }

    /// The cause and the remedy for an entry that is not admitted.
    pub(super) fn fault(self, entry: f64) -> (String, &'static str) {
        let (low, high) = self.range();
        let side = if entry < low { format!("below {low}") } else { format!("above {high}") };
        let remedy = if entry.abs() > 1.0 {
            "divide all by the greatest, or use reciprocal for strengths that are not negative"
        } else {
            "use one-minus or one-minus-abs for correlations"
        };
        (format!("the entry {} is {side}, which --similarity {} does not take", Float(entry), name_of(&self)), remedy)
    }

    #[inline]
    pub(super) fn distance(self, entry: f64) -> f64 {
        let distance = match self {
            _ if entry == self.no_edge() => f64::INFINITY,
            Self::OneMinus => 1.0 - entry,
            Self::OneMinusAbs => 1.0 - entry.abs(),
            Self::Reciprocal => entry.recip(),
            Self::NegLog => -entry.ln(),
        };
        distance.max(0.0)
    }
}
