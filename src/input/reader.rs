//! What the readers of all formats share: the user's options, and the way to the user.

use super::data::{Cloud, Content, Dataset};
use super::options::{DataOptions, Format};
use super::text::{Sheet, Text};
use crate::complex::Points;
use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::words::counted;

#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    pub options: &'a DataOptions,
    pub observer: &'a dyn Observer,
    /// How many points `--points` has.
    pub given_points: Option<usize>,
}

impl Reader<'_> {
    pub(super) fn sheet<'t>(&self, text: &'t Text) -> Result<Sheet<'t>> {
        let sheet = Sheet::of(text)?.filled()?;
        if let lines @ [first, ..] = &sheet.doubtful_comments()[..] {
            let found = format!("line {first} looks like a row, but is skipped as a comment ({} in all)", lines.len());
            self.observer.warn(&format!("{found}; put a name that starts with #, % or // in double quotes"));
        }
        Ok(sheet)
    }

    pub(super) fn points(&self, coordinates: Vec<f64>, columns: usize) -> Result<Points> {
        let period = match self.options.period[..] {
            ref periods if periods.iter().all(|period| period.is_infinite()) => Vec::new(),
            [period] => vec![period; columns],
            ref periods if periods.len() == columns => periods.to_vec(),
            ref periods => {
                let cause = format!(
                    "--period has {} lengths, but the points have {}",
                    periods.len(),
                    counted(columns, "coordinate")
                );
                return Err(Error::data(cause).remedy("give one length for all, or one for each"));
            }
        };
        let metric = self.options.metric.unwrap_or_default();
        Ok(Points { columns, coordinates: coordinates.into(), metric, period, measured: true })
    }

    pub(super) fn point_cloud(&self, Cloud { points, labels }: Cloud, format: Format) -> Result<Dataset> {
        self.refuse(self.options.for_matrices(), "a point cloud")?;
        self.announce(format_args!("a point cloud with {}", counted(points.columns, "coordinate")), points.len());
        Ok(Content::Points(points).read_as(format, labels))
    }

    /// Says what the input was taken for.
    pub(super) fn announce(&self, what: impl std::fmt::Display, count: usize) {
        self.observer.note(&format!("read {what}: {}", counted(count, "point")));
    }

    /// Fails if an option was given that `what` cannot obey, and would otherwise be ignored.
    pub(super) fn refuse(&self, option: Option<&str>, what: &str) -> Result<()> {
        option.map_or(Ok(()), |option| {
            Err(Error::usage(format!("{option} does not apply to {what}, which this is read as"))
                .remedy("leave it out, or say what the input is with --format"))
        })
    }

    /// As [`Self::refuse`], for input without coordinates. `--points` may supply some.
    pub(super) fn refuse_point_options(&self, what: &str) -> Result<()> {
        self.refuse(self.options.for_points().filter(|_| self.given_points.is_none()), what)
    }

    /// As [`Self::refuse`], for a list of simplices.
    pub(super) fn refuse_others(&self, what: &str) -> Result<()> {
        self.refuse(self.options.for_matrices(), what).and_then(|()| self.refuse_point_options(what))
    }
}
