//! The measures of cycles: of one run, of several together, or of several against each other.

use std::io::Write;

use super::batch::{BatchItem, Input};
use super::source::Source;
use crate::error::{Error, Result};
use crate::observer::{Ambient, Observer};
use crate::options::{Options, options};
use crate::program::Selection;
use crate::stats::compare::Comparison;
use crate::stats::measures::Report;
use crate::stats::shards::{ShardMark, ShardRoll};
use crate::stats::table::{self, Column, Pools, Printer, Style};
use crate::stream::Stream;

options! {
    /// The options of [`Statistics`], which are those of `cycle-stats`. By default there is a row for each bar.
    pub struct StatisticsOptions {
        /// Means, shares and the counts of rings by size, for each program, solver and dimension, over all the files
        #[option(flag: "--summary")]
        pub summary: bool,
        /// Set runs on one filtration against each other, pair by pair
        #[option(flag: "--compare", conflicts: &["--summary"])]
        pub compare: bool,
        /// With --compare: a row for each bar of each pair
        #[option(flag: "--by-bar", requires: &["--compare"])]
        pub by_bar: bool,
        /// Which bars to measure, in each run
        pub selection: Selection,
    }
}

/// What `cycle-stats` reports on any number of barcodes or cycles, or batches of them.
pub struct Statistics {
    options: StatisticsOptions,
    /// Whether rows say which item they are of, as they do for a batch or for several files.
    shows_origins: bool,
    /// What the table's rows are made of: a row for each bar, for each bar of each pair, or pooled rows.
    reports: Vec<Report>,
    comparisons: Vec<Comparison>,
    pools: Pools,
    /// What the first threshold means, if a run has one.
    remark: Option<String>,
}

/// Is called when an item of a batch has been added to the statistics.
type AfterItem<'a> = &'a mut dyn FnMut(&mut Statistics) -> Result<()>;

impl Statistics {
    /// Measures each run, and each item of a batch. Where there are several, the rows say which they are of.
    pub fn new(runs: impl IntoIterator<Item = Source>, options: &StatisticsOptions) -> Result<Self> {
        Self::gather(Source::numbered(runs), options, &mut |_| Ok(()))
    }

    /// Measures the runs and writes the table, as `cycle-stats` does. As CSV or JSON, the rows of a batch's items are
    /// written as they come, and are not kept.
    pub fn write_as_read(
        runs: impl IntoIterator<Item = Source>,
        options: &StatisticsOptions,
        out: &mut dyn Write,
        style: Style,
    ) -> Result<()> {
        let mut printer = Printer::text(out, style);
        let mut print_part = |statistics: &mut Self| {
            if printer.takes_parts() && !statistics.is_pooled() {
                statistics.print(&mut printer)?;
                statistics.reports.clear();
                statistics.comparisons.clear();
            }
            Ok(())
        };
        Self::gather(Source::numbered(runs), options, &mut print_part)?.finish(printer).map(drop)
    }

    fn gather(runs: Vec<Source>, options: &StatisticsOptions, after_item: AfterItem) -> Result<Self> {
        options.selection.check()?;
        options.check_declared()?;
        let mut statistics = Self::empty(options);
        if options.compare {
            statistics.compare(runs, after_item)?;
        } else {
            statistics.measure(runs, after_item)?;
        }
        Ok(statistics)
    }

    fn empty(options: &StatisticsOptions) -> Self {
        let (reports, comparisons, pools) = Default::default();
        Self { options: options.clone(), shows_origins: false, reports, comparisons, pools, remark: None }
    }

    /// Measures each item by itself.
    fn measure(&mut self, runs: Vec<Source>, after_item: AfterItem) -> Result<()> {
        let (options, are_several) = (self.options.clone(), runs.len() > 1);
        let (input, batches) = Input::of_streams(runs)?;
        let has_others = input.is_batch();
        self.shows_origins = has_others;
        let measure = |item: BatchItem| {
            let (file, is_lone) = (item.source.name().to_owned(), item.is_lone());
            let (report, stream) = measured(item, &options, are_several, has_others)?;
            Ok((report, ShardMark::of(stream.run()?, &file), is_lone))
        };
        let mut shards = ShardRoll::default();
        input.for_each(measure, |(report, shard, is_lone)| {
            if let Some(shard) = shard {
                shards.enter(shard);
            }
            self.add(report);
            // The rows of single streams wait, so that a bad file among them leaves no half of a table.
            if is_lone { Ok(()) } else { after_item(self) }
        })?;
        if options.summary {
            shards.check()?;
            batches.check()?;
        }
        Ok(())
    }

    fn add(&mut self, report: Report) {
        if self.remark.is_none() {
            self.remark = table::threshold_remark(&report);
        }
        if self.options.summary {
            self.pools.add_to_summary(&report);
        } else {
            self.reports.push(report);
        }
    }

    /// Sets the runs against each other, or the first items of batches, then their second items, and so on.
    fn compare(&mut self, runs: Vec<Source>, after_item: AfterItem) -> Result<()> {
        if runs.len() < 2 {
            return Err(Error::usage("--compare needs two files or more").remedy("save each run with lp-solve -o FILE"));
        }
        let (options, names) = (self.options.clone(), Vec::from_iter(runs.iter().map(|run| run.name().to_owned())));
        let inputs: Vec<Input> = runs.into_iter().map(Input::open).collect::<Result<_>>()?;
        let has_batch = inputs.iter().any(Input::is_batch);
        self.shows_origins = has_batch;
        let compare = |items: Vec<BatchItem>| {
            let each = items.into_iter().map(|item| measured(item, &options, true, true));
            let (reports, streams): (Vec<Report>, Vec<Stream>) = each.collect::<Result<_>>()?;
            Comparison::new(&streams.iter().map(Stream::run).collect::<Result<Vec<_>>>()?, reports)
        };
        Input::for_each_abreast(inputs, &names, compare, |comparison| {
            if options.by_bar {
                self.comparisons.push(comparison);
            } else {
                self.pools.add_to_pairs(&comparison);
            }
            after_item(self)
        })
    }

    /// Whether a row may change with each run that is added.
    fn is_pooled(&self) -> bool {
        self.options.summary || self.options.compare && !self.options.by_bar
    }

    fn print(&self, printer: &mut Printer) -> Result<()> {
        printer.shows_origins = self.shows_origins;
        if self.options.by_bar {
            table::print_matches(printer, &self.comparisons)
        } else if self.options.compare {
            self.pools.print_pairs(printer)
        } else if self.options.summary {
            self.pools.print_summary(printer)
        } else {
            table::print_bars(printer, &self.reports)
        }
    }

    /// Prints the rows that it holds, and ends the table.
    fn finish(&self, mut printer: Printer) -> Result<Vec<Column>> {
        // A table for reading has this remark under it.
        if let (Some(remark), Some(Style::Csv | Style::Json)) = (&self.remark, printer.style()) {
            Ambient.note(remark);
        }
        self.print(&mut printer)?;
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

/// Reads an item, and measures it. Its report has the name of its file if there `are_several` of those.
fn measured(
    item: BatchItem,
    options: &StatisticsOptions,
    are_several: bool,
    has_others: bool,
) -> Result<(Report, Stream)> {
    let (place, file) = (item.place(), item.source.name().to_owned());
    let read = item.source.read_stream(|mut stream| Ok((stream.report(options, has_others)?, stream)));
    let (report, stream) = read.map_err(|error| place.blame(error))?;
    let name = if are_several { Some(file) } else { None };
    Ok((Report { name, origin: Some(item.origin), ..report }, stream))
}

impl Stream {
    /// Writes the report of `cycle-stats` on a barcode or cycles. The stream keeps the chains that this makes.
    pub fn write_stats(&mut self, out: &mut dyn Write, style: Style) -> Result<()> {
        self.write_report(out, style, &StatisticsOptions::default())
    }

    /// The same for `cycle-stats --summary`.
    pub fn write_summary(&mut self, out: &mut dyn Write, style: Style) -> Result<()> {
        self.write_report(out, style, &StatisticsOptions { summary: true, ..StatisticsOptions::default() })
    }

    fn write_report(&mut self, out: &mut dyn Write, style: Style, options: &StatisticsOptions) -> Result<()> {
        let mut statistics = Statistics::empty(options);
        statistics.add(self.report(options, false)?);
        statistics.remark = None;
        statistics.write(out, style)
    }

    /// Measures the selected bars. A run that `has_others` beside it need not have each bar that is named.
    fn report(&mut self, options: &StatisticsOptions, has_others: bool) -> Result<Report> {
        let select = if has_others { Self::select_present } else { Self::select };
        let chosen = select(self, &options.selection)?;
        let run = self.run_with_chains(|id| chosen.binary_search(&id).is_ok())?;
        Report::new(run, &Vec::from_iter(chosen.iter().filter_map(|&id| run.entry(id))))
    }
}
