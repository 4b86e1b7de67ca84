//! Which bars of other runs are the same features as those of a reference.

use std::io::Write;

use super::batch::{BatchItem, Input};
use super::limits::LimitOptions;
use super::source::Source;
use crate::builders::Limits;
use crate::error::{Error, Result};
use crate::matching::{BarMatch, MatchMethod, Prevalence, Reference};
use crate::observer::Ambient;
use crate::options::{Heading, Options, count, options};
use crate::persistence::{Barcode, persist};
use crate::program::Selection;
use crate::rings::Base;
use crate::stats::table::{self, Column, Printer, Style};
use crate::stream::{Origin, Stream};

options! {
    /// The options of [`Matches`], which are those of `cycle-match`.
    pub struct MatchOptions {
        /// What the runs are compared in (default: union for the Rips filtrations of points, else rows)
        #[option(flag: "--method")]
        pub method: Option<MatchMethod>,
        /// A row for each bar of the reference: in how many runs it is matched, and its mean affinity
        #[option(flag: "--summary")]
        pub summary: bool,
        /// Which bars of the reference to look for
        pub selection: Selection,
        /// Refuse a joint filtration of more than N edges (default: 2e8, or what memory holds)
        #[option(flag: "--max-edges", value_name: "N", heading: Heading::Limits, rule: count)]
        pub max_edges: Option<usize>,
    }
}

impl MatchOptions {
    /// Fails if any of these options, or other runs, are given together with cycles to place.
    pub fn refuse_with_cycles(&self, has_others: bool) -> Result<()> {
        let unused = match self.given().next() {
            Some(option) => option.spec.flag,
            None if has_others => "a second run",
            None => return Ok(()),
        };
        Err(Error::usage(format!("{unused} has no meaning with --cycles, which places cycles in one stream or batch"))
            .remedy("leave it out"))
    }
}

/// What becomes of the bars of a reference in other runs, as `cycle-match` reports it.
///
/// ```
/// use mincycle::{Matches, Source, Stream};
///
/// let square = |side: f64| -> Result<Source, mincycle::Error> {
///     let corners = Source::array(vec![0.0, 0.0, side, 0.0, side, side, 0.0, side], &[4, 2]);
///     Ok(Stream::from(mincycle::build_rips(corners, &Default::default())?).into())
/// };
/// let matches = Matches::new(square(1.0)?, [square(1.0)?, square(9.0)?], &Default::default())?;
/// let only_loop = &matches.prevalences()[0];
/// assert_eq!((only_loop.runs, only_loop.matched, only_loop.mean()), (2, 1, Some(0.5)));
/// # Ok::<(), mincycle::Error>(())
/// ```
pub struct Matches {
    /// Empty for a summary.
    runs: Vec<(Origin, Vec<BarMatch>)>,
    prevalences: Vec<Prevalence>,
    is_summary: bool,
}

impl Matches {
    /// Looks for the reference's bars in each other run, and in each item of a batch. The reference is a barcode or cycles,
    /// and the others may be streams of any kind. A filtration gets its barcode here.
    pub fn new(reference: Source, others: impl IntoIterator<Item = Source>, options: &MatchOptions) -> Result<Self> {
        Self::gather(reference, Source::numbered(others), options, &mut |_| Ok(()))
    }

    /// Matches the runs and writes the table, as `cycle-match` does. As CSV or JSON, the rows of a batch's items are
    /// written as they come, and are not kept.
    pub fn write_as_read(
        reference: Source,
        others: impl IntoIterator<Item = Source>,
        options: &MatchOptions,
        out: &mut dyn Write,
        style: Style,
    ) -> Result<()> {
        let mut printer = Printer::text(out, style);
        let mut print_part = |matches: &mut Self| {
            if printer.takes_parts() && !matches.is_summary {
                table::print_bar_matches(&mut printer, &std::mem::take(&mut matches.runs))?;
            }
            Ok(())
        };
        Self::gather(reference, Source::numbered(others), options, &mut print_part)?.finish(printer).map(drop)
    }

    fn gather(
        reference: Source,
        others: Vec<Source>,
        options: &MatchOptions,
        after_item: &mut dyn FnMut(&mut Self) -> Result<()>,
    ) -> Result<Self> {
        options.selection.check()?;
        options.check_declared()?;
        let reference = reference.read_stream(|stream| reference_of(stream, options))?;
        let mut matches = Self { runs: Vec::new(), prevalences: reference.prevalences(), is_summary: options.summary };
        let match_item = |item: BatchItem| {
            let (place, is_lone) = (item.place(), item.is_lone());
            let found = item.source.read_stream(|stream| reference.match_with(barcode_of(stream)?, &Ambient));
            Ok((item.origin, found.map_err(|error| place.blame(error))?, is_lone))
        };
        let (input, batches) = Input::of_streams(others)?;
        input.for_each(match_item, |(origin, found, is_lone)| {
            matches.prevalences.iter_mut().zip(&found).for_each(|(prevalence, found)| prevalence.add(found));
            if !options.summary {
                matches.runs.push((origin, found));
            }
            // The rows of single streams wait, so that a bad file among them leaves no half of a table.
            if is_lone { Ok(()) } else { after_item(&mut matches) }
        })?;
        if options.summary {
            batches.check()?;
        }
        Ok(matches)
    }

    /// For each other run, what it was built from and what becomes of each bar there. A summary keeps none of this.
    pub fn runs(&self) -> &[(Origin, Vec<BarMatch>)] {
        &self.runs
    }

    /// For each bar of the reference, how it fares in all the runs.
    pub fn prevalences(&self) -> &[Prevalence] {
        &self.prevalences
    }

    fn finish(&self, mut printer: Printer) -> Result<Vec<Column>> {
        if self.is_summary {
            table::print_prevalences(&mut printer, &self.prevalences)?;
        } else {
            table::print_bar_matches(&mut printer, &self.runs)?;
        }
        printer.finish()
    }

    /// The table as arrays, with the columns that it has as CSV.
    pub fn columns(&self) -> Result<Vec<Column>> {
        self.finish(Printer::typed())
    }

    /// Writes the table.
    pub fn write(&self, out: &mut dyn Write, style: Style) -> Result<()> {
        self.finish(Printer::text(out, style)).map(drop)
    }
}

fn reference_of(stream: Stream, options: &MatchOptions) -> Result<Reference> {
    let stream = if let Stream::Filtration(_) = stream { Stream::Barcode(barcode_of(stream)?) } else { stream };
    let chosen = stream.select(&options.selection)?;
    let limits = LimitOptions { max_edges: options.max_edges, ..LimitOptions::default() }.resolve().built;
    // Each run has passed the limits on points and dimensions already.
    let limits = Limits { points: usize::MAX, dim: usize::MAX, ..limits };
    Reference::new(barcode_of(stream)?, chosen, options.method, limits)
}

/// The barcode that a stream holds, or else that of its filtration.
pub(super) fn barcode_of(stream: Stream) -> Result<Barcode> {
    match stream.into_base() {
        Base::Filtration(filtration) => persist(filtration, &Ambient),
        Base::Barcode(barcode) => Ok(barcode),
    }
}
