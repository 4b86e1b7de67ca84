//! The measures of cycles: of one run, of several together, or of several against each other.

use std::io::Write;

use super::source::Source;
use crate::error::{Error, Result};
use crate::observer::{Ambient, Observer};
use crate::options::{Options, options};
use crate::program::Selection;
use crate::stats::compare::{check_comparable, pairs};
use crate::stats::measures::Report;
use crate::stats::run::Run;
use crate::stats::shards::ShardRoll;
use crate::stats::summary::pools;
use crate::stats::table::{self, Column, Style};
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

/// What `cycle-stats` reports on any number of barcodes or cycles.
pub struct Statistics {
    options: StatisticsOptions,
    reports: Vec<Report>,
    /// Kept only for a comparison, which needs the cycles themselves.
    streams: Vec<Stream>,
}

impl Statistics {
    /// Measures each run. Where there are several, the rows have the names of their sources.
    pub fn new(runs: impl IntoIterator<Item = Source>, options: &StatisticsOptions) -> Result<Self> {
        options.selection.check()?;
        options.check_declared()?;
        let runs = Source::numbered(runs);
        let are_several = runs.len() > 1;
        if options.compare && !are_several {
            return Err(Error::usage("--compare needs two files or more").remedy("save each run with lp-solve -o FILE"));
        }
        let mut statistics = Self { options: options.clone(), reports: Vec::new(), streams: Vec::new() };
        let mut shards = ShardRoll::default();
        for run in runs {
            let file = run.name().to_owned();
            let (report, stream) = run.read_stream(|mut stream| Ok((stream.report(options, are_several)?, stream)))?;
            if options.summary {
                shards.enter(stream.run()?, &file);
            }
            let name = if are_several { Some(file) } else { None };
            statistics.reports.push(Report { name, ..report });
            if options.compare {
                statistics.streams.push(stream);
            }
        }
        shards.check()?;
        check_comparable(&statistics.runs()?, &statistics.reports)?;
        Ok(statistics)
    }

    fn runs(&self) -> Result<Vec<Run<'_>>> {
        self.streams.iter().map(Stream::run).collect()
    }

    /// The table as arrays, with the columns that it has as CSV.
    pub fn columns(&self) -> Result<Vec<Column>> {
        if self.options.compare {
            let columns = if self.options.by_bar { table::match_columns } else { table::pair_columns };
            Ok(columns(&pairs(&self.runs()?, &self.reports)))
        } else if self.options.summary {
            Ok(table::summary_columns(&pools(&self.reports)))
        } else {
            Ok(table::bar_columns(&self.reports))
        }
    }

    /// Writes the table.
    pub fn write(&self, out: &mut dyn Write, style: Style) -> Result<()> {
        if self.options.compare {
            let write = if self.options.by_bar { table::write_matches } else { table::write_pairs };
            return write(out, style, &pairs(&self.runs()?, &self.reports));
        }
        // A table for reading has this remark under it.
        if style != Style::Table
            && let Some(remark) = self.reports.iter().find_map(table::threshold_remark)
        {
            Ambient.note(&remark);
        }
        if self.options.summary {
            table::write_summary(out, style, &pools(&self.reports))
        } else {
            table::write_bars(out, style, &self.reports)
        }
    }
}

impl Stream {
    /// Writes the report of `cycle-stats` on a barcode or cycles. The stream keeps the chains that this makes.
    pub fn write_stats(&mut self, out: &mut dyn Write, style: Style) -> Result<()> {
        table::write_bars(out, style, &[self.report(&StatisticsOptions::default(), false)?])
    }

    /// The same for `cycle-stats --summary`.
    pub fn write_summary(&mut self, out: &mut dyn Write, style: Style) -> Result<()> {
        table::write_summary(out, style, &pools(&[self.report(&StatisticsOptions::default(), false)?]))
    }

    /// Measures the selected bars. A run that `has_others` beside it need not have each bar that is named.
    fn report(&mut self, options: &StatisticsOptions, has_others: bool) -> Result<Report> {
        let select = if has_others { Self::select_present } else { Self::select };
        let chosen = select(self, &options.selection)?;
        let run = self.run_with_chains(|id| chosen.binary_search(&id).is_ok())?;
        Report::new(run, &Vec::from_iter(chosen.iter().filter_map(|&id| run.entry(id))))
    }
}
