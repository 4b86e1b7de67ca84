//! Duals in fixed point.

use num_integer::Integer;
use num_rational::BigRational;
use rustc_hash::FxHashMap;

use crate::exact::{Chain, Rational};
use crate::program::{Loss, Program, Row};
use crate::solve::duals::Duals;

/// Duals that are whole multiples of their rows' units.
pub(super) type IntegerDuals = Chain<Row>;

/// The binary digits of the greatest dual. Rounding then costs a column 1e-13 of that dual, and in
/// low dimensions there is room for a denominator of some hundreds.
const DIGITS: f64 = 43.0;

/// A cochain is made whole if that takes no greater number than this.
const MAX_STEPS: f64 = 256.0;

/// Duals below this keep every sum over a column's facets within the digits of a float.
pub(super) fn greatest_dual(program: &Program) -> f64 {
    (1_u64 << f64::MANTISSA_DIGITS) as f64 / program.facet_count() as f64
}

/// The unit of each row: 1 for a facet, and for a side row a multiple of its cochain that is about 1.
pub(super) struct Units {
    /// Each with the greatest value of that multiple.
    sides: FxHashMap<usize, (Rational, f64)>,
}

impl Units {
    pub(super) fn new(program: &Program, duals: &Duals) -> Self {
        let unit = |id: usize| {
            let values = || program.side(id).iter().map(|(_, value)| value);
            let greatest = values().fold(f64::MIN_POSITIVE, |top, value| value.to_f64().abs().max(top));
            let mut unit = Rational::common_denominator(values());
            // Under triangle loss the cochain joins the dual, and so has to be whole.
            if unit.to_f64() * greatest > MAX_STEPS && program.formulation.loss == Loss::Edge {
                unit = BigRational::from_integer(2.into()).pow(-greatest.log2().ceil().min(1024.0) as i32).into();
            }
            let size = unit.to_f64() * greatest;
            (id, (unit, size))
        };
        let ids = duals.iter().filter_map(|(row, _)| row.side());
        Self { sides: ids.map(unit).collect() }
    }

    fn side(&self, row: Row) -> Option<&(Rational, f64)> {
        self.sides.get(&row.side()?)
    }

    /// A dual in the units of its row.
    fn steps(&self, &(row, value): &(Row, f64)) -> f64 {
        self.side(row).map_or(value, |(unit, _)| value / unit.to_f64())
    }

    /// The power of two that gives the greatest dual its [`DIGITS`], unless all are zero or one is no number.
    pub(super) fn factor(&self, duals: &Duals) -> Option<f64> {
        let size = |dual: &(Row, f64)| self.steps(dual).abs() * self.side(dual.0).map_or(1.0, |(_, size)| *size);
        let greatest = duals.iter().map(size).max_by(f64::total_cmp).filter(|top| top.is_finite() && *top > 0.0)?;
        Some((DIGITS - greatest.log2().ceil()).min(1000.0).exp2())
    }

    /// The least factor that makes each dual whole to within `tolerance`, if there is a small one.
    pub(super) fn common_denominator(&self, duals: &Duals, tolerance: f64) -> Option<f64> {
        let widen = |common: i64, dual| {
            let denominator = Rational::near(self.steps(dual), tolerance)?.denominator().to_integer()?;
            Some(common.lcm(&denominator)).filter(|&common| common <= 1 << 20)
        };
        duals.iter().try_fold(1, widen).map(|common| common as f64)
    }

    /// The nearest whole duals to these times `factor`.
    pub(super) fn round(&self, duals: &Duals, factor: f64) -> IntegerDuals {
        let round = |dual: &(Row, f64)| {
            let steps = Rational::from((self.steps(dual) * factor).round() as i64);
            (dual.0, if let Some((unit, _)) = self.side(dual.0) { &steps * unit } else { steps })
        };
        duals.iter().map(round).collect()
    }

    /// The least multiple of `duals` that is whole, and which multiple that is, if a scan has room for it.
    pub(super) fn make_whole(&self, program: &Program, duals: &Chain<Row>) -> Option<(IntegerDuals, f64)> {
        let most = greatest_dual(program) / duals.iter().fold(1.0, |top, (_, value)| value.to_f64().abs().max(top));
        let mut multiple = Rational::ONE;
        for (row, value) in duals {
            let steps = self.side(*row).map_or_else(|| value.clone(), |(unit, _)| value / unit);
            multiple = &multiple * &(&steps * &multiple).denominator();
            if multiple.to_f64() > most {
                return None;
            }
        }
        Some((duals.scaled(&multiple), multiple.to_f64()))
    }
}
