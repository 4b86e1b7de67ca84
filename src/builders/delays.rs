//! Delay embedding (Takens, 1981): from a signal x to the points `(x[i], x[i + lag], x[i + 2 lag], …)`.
//!
//! Point i starts at value i, so the number of a point is a moment of the signal.

use std::fmt;
use std::num::NonZeroUsize;

use rustfft::algorithm::Radix4;
use rustfft::num_complex::Complex;
use rustfft::{Fft, FftDirection};

use crate::error::{Error, Result};
use crate::options::{Item, ItemKind, Value};
use crate::words::{Float, counted};

/// The most coordinates that all points of an embedding may have together.
const MOST_COORDINATES: usize = 1_000_000_000;

/// How many lags the search for the default tries at first.
const FIRST_LAGS: usize = 64;

const NO_DELAYS: &str = "delays are N or N:LAG, in whole numbers from 1, such as 3 or 3:12";

/// How a signal becomes points, as `--delays` says.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delays {
    count: NonZeroUsize,
    lag: Option<NonZeroUsize>,
}

impl Delays {
    /// Each point is `count` values of the signal, `lag` apart. With no lag, it is the first at which the signal's
    /// autocorrelation is below 1/e.
    pub fn new(count: usize, lag: Option<usize>) -> Result<Self> {
        let positive = |number| NonZeroUsize::new(number).ok_or_else(|| Error::usage(NO_DELAYS));
        Ok(Self { count: positive(count)?, lag: lag.map(positive).transpose()? })
    }

    /// How many coordinates a point has.
    pub(crate) fn count(self) -> usize {
        self.count.get()
    }

    /// The lag, unless it is left to the signal.
    pub(crate) fn lag(self) -> Option<usize> {
        self.lag.map(NonZeroUsize::get)
    }

    /// How many steps lie between the first coordinate of a point and its last, as far as the lag is known. The signal
    /// has so many more values than there are points.
    pub(crate) fn span(self) -> usize {
        (self.count() - 1).saturating_mul(self.lag().unwrap_or(1))
    }

    /// The coordinates of the points of a finite signal, row after row, and these delays with the lag that was used.
    pub(crate) fn embed(self, signal: &[f64]) -> Result<(Vec<f64>, Self)> {
        self.require_length(signal.len(), "")?;
        if signal.iter().all(|&value| value == signal[0]) {
            let cause =
                format!("every value of the signal is {}, so all its points are in one place", Float(signal[0]));
            return Err(Error::data(cause).remedy("see whether this is the right file and column"));
        }
        let lag = self.lag().unwrap_or_else(|| decorrelation_lag(signal));
        let settled = Self::new(self.count(), Some(lag))?;
        settled.require_length(signal.len(), ", the first at which its autocorrelation is below 1/e")?;
        let points = signal.len() - settled.span();
        if points.saturating_mul(self.count()) > MOST_COORDINATES {
            let size = format!("{points} points of {} delays", self.count());
            return Err(Error::data(format!(
                "{size} have more than {MOST_COORDINATES} coordinates, which is the limit"
            ))
            .remedy("give fewer delays with a greater lag, or a shorter signal"));
        }
        let mut coordinates = Vec::with_capacity(points * self.count());
        for window in signal.windows(settled.span() + 1) {
            coordinates.extend(window.iter().step_by(lag));
        }
        Ok((coordinates, settled))
    }

    /// Fails unless a signal of this length gives two points. The `remark` says where the lag came from.
    fn require_length(self, length: usize, remark: &str) -> Result<()> {
        let (count, needed) = (self.count(), self.span().saturating_add(2));
        if length >= needed {
            return Ok(());
        }
        let at_lag = self.lag().map(|lag| format!(" at the lag {lag}{remark}")).unwrap_or_default();
        let (values, delays) = (counted(length, "value"), counted(count, "delay"));
        let cause =
            format!("the signal is too short for {delays}{at_lag}: it has {values}, and two points need {needed}");
        let remedy = match length.saturating_sub(2).checked_div(count - 1) {
            Some(most @ 1..) => {
                format!("give a longer signal, fewer delays, or a lag up to {most} as --delays {count}:LAG")
            }
            _ => "give a longer signal, or fewer delays".to_owned(),
        };
        Err(Error::data(cause).remedy(remedy))
    }
}

/// A flag gives `3` or `3:12`, and Python may also give `(3, 12)`.
impl Item for Delays {
    const KIND: ItemKind = ItemKind::Text;

    fn read(value: &Value) -> std::result::Result<Self, String> {
        let parts: Vec<String> = match value {
            Value::List(parts) => parts.iter().map(Value::to_string).collect(),
            value => value.to_string().split(':').map(str::to_owned).collect(),
        };
        let numbers: Option<Vec<NonZeroUsize>> = parts.iter().map(|part| part.trim().parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[count]) => Ok(Self { count, lag: None }),
            Some(&[count, lag]) => Ok(Self { count, lag: Some(lag) }),
            _ => Err(NO_DELAYS.to_owned()),
        }
    }

    fn spell(&self) -> String {
        self.to_string()
    }
}

impl fmt::Display for Delays {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.lag {
            Some(lag) => write!(f, "{}:{lag}", self.count),
            None => write!(f, "{}", self.count),
        }
    }
}

/// The first lag k at which Σ y(i) y(i + k) is below 1/e of Σ y(i)², where y is the signal less its mean. The signal is
/// not constant. These sums add up to a negative number over all k from 1, so there is such a lag.
fn decorrelation_lag(signal: &[f64]) -> usize {
    // Within [-1, 1], no sum overflows, and no square of a tiny signal vanishes.
    let scale = signal.iter().fold(0.0, |scale: f64, value| scale.max(value.abs()));
    let mut centred: Vec<f64> = signal.iter().map(|value| value / scale - signal[0] / scale).collect();
    let mean = centred.iter().sum::<f64>() / signal.len() as f64;
    centred.iter_mut().for_each(|value| *value -= mean);
    // Most signals have a short lag, so the search looks further only as it must.
    let mut lags = FIRST_LAGS;
    loop {
        let sums = lagged_sums(&centred, lags);
        match sums.iter().skip(1).position(|&sum| sum < sums[0] / std::f64::consts::E) {
            Some(before) => return before + 1,
            // Only rounding has kept this signal from being constant.
            None if lags >= signal.len() => return 1,
            None => lags = signal.len().next_power_of_two().min(4 * lags),
        }
    }
}

/// Σ y(i) y(i + k) times a positive constant, for each k below `lags`, which is a power of two.
///
/// Each block of that length is correlated with itself and the next block by the fast Fourier transform. So the time
/// grows as the signal's length times the logarithm of `lags`, and the memory only as `lags`.
fn lagged_sums(signal: &[f64], lags: usize) -> Vec<f64> {
    let fft = Radix4::new(2 * lags, FftDirection::Forward);
    let spectrum = |values: &[f64]| {
        let mut padded: Vec<Complex<f64>> = values.iter().map(Complex::from).collect();
        padded.resize(2 * lags, Complex::ZERO);
        fft.process(&mut padded);
        padded
    };
    let mut total = vec![Complex::ZERO; 2 * lags];
    for start in (0..signal.len()).step_by(lags) {
        let [block, with_next] =
            [lags, 2 * lags].map(|length| spectrum(&signal[start..signal.len().min(start + length)]));
        for (sum, (own, other)) in total.iter_mut().zip(block.iter().zip(&with_next)) {
            *sum += own * other.conj();
        }
    }
    // This is the conjugate of the correlation's spectrum, so that a forward transform inverts it.
    fft.process(&mut total);
    total[..lags].iter().map(|sum| sum.re).collect()
}
