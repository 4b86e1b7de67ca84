//! A bar's cocycle, and the phase that it gives each point.

use super::views::{Term, terms};
use crate::error::{Error, Result};
use crate::observer::Ambient;
use crate::persistence::Barcode;
use crate::phase::{Loop, Phase, Turn};
use crate::stream::{Kind, Stream};

impl Barcode {
    /// The stored cocycle of a bar above dimension 0, in filtration order. It is 1 on the bar's birth cell and 0 on all
    /// earlier cells, and it is a cocycle at every value before the bar's death.
    pub fn cocycle(&self, bar: usize) -> Result<Vec<Term>> {
        match self.bars.get(bar).map(|bar| bar.dim()) {
            None => Err(Error::data(format!("bar {bar} does not exist"))),
            Some(0) => Err(Error::data(format!("bar {bar} has dimension 0, and so no stored cocycle"))),
            Some(_) => Ok(terms(&self.cocycles(&[bar])?[0])),
        }
    }

    /// The phase of each point along a loop, as `cycle-stats --phase` gives it. The loop is the number of a bar, or
    /// [`Loop::Longest`]. It is measured in the complex `at` a value, by default a tenth of the way through its life.
    ///
    /// ```
    /// use mincycle::{Data, Loop, Metric};
    ///
    /// let coordinates = &[0.0, 0.0, 1.0, 0.0, 1.0, 1.0, 0.0, 1.0];
    /// let square = Data::Points { coordinates, columns: 2, metric: Metric::Euclidean };
    /// let barcode = mincycle::persist(mincycle::rips(square, &Default::default())?, &Default::default())?;
    /// assert_eq!(barcode.phase(Loop::Longest, None)?.values, [0.0, 0.25, 0.5, 0.75].map(Some));
    /// # Ok::<(), mincycle::Error>(())
    /// ```
    pub fn phase(&self, bar: impl Into<Loop>, at: Option<f64>) -> Result<Phase> {
        Phase::new(self, bar.into(), at, &Ambient)
    }

    /// The full turns of that phase, where the points are moments in order, as `cycle-stats --turns` gives them. Fails if
    /// the phase of a point has nothing to do with that of the one before it.
    pub fn turns(&self, bar: impl Into<Loop>, at: Option<f64>) -> Result<Vec<Turn>> {
        self.phase(bar, at)?.turns(self, &Ambient)
    }
}

impl Stream {
    /// [`Barcode::phase`] of the barcode that the stream holds.
    pub fn phase(&self, bar: impl Into<Loop>, at: Option<f64>) -> Result<Phase> {
        self.barcode_for_phase()?.phase(bar, at)
    }

    /// [`Barcode::turns`] of the same.
    pub fn turns(&self, bar: impl Into<Loop>, at: Option<f64>) -> Result<Vec<Turn>> {
        self.barcode_for_phase()?.turns(bar, at)
    }

    fn barcode_for_phase(&self) -> Result<&Barcode> {
        match (self.barcode(), self) {
            (Some(barcode), _) => Ok(barcode),
            (None, Self::Rings(_)) => {
                Err(Error::data("these rings have no barcode, and so no phase")
                    .remedy("run persist before cycle-rings"))
            }
            (None, _) => Err(self.is_not(Kind::Barcode)),
        }
    }
}
