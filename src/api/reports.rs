//! The measures of cycles or rings: of one run, of several together, or of several against each other.

use std::io::Write;

use super::batch::{BatchItem, Input};
use super::source::Source;
use crate::error::{Error, Result};
use crate::input::is_radius;
use crate::observer::{Ambient, Observer};
use crate::options::{Options, Value, number, options};
use crate::phase::Loop;
use crate::program::Selection;
use crate::rings::{RingSelection, Rings};
use crate::stats::census::{Census, Part, Per};
use crate::stats::compare::Comparison;
use crate::stats::measures::Report;
use crate::stats::phases::PhaseReport;
use crate::stats::rings::RingReport;
use crate::stats::run::{Entry, Run};
use crate::stats::scaffold::Outlines;
use crate::stats::shards::{ShardMark, ShardRoll};
use crate::stats::table::{self, Column, Pools, Printer, Style};
use crate::stream::{Kind, Origin, Stream};

options! {
    /// The options of [`Statistics`], which are those of `cycle-stats`. By default there is a row for each bar or ring.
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
        /// The radius of the ball whose centre free_volume has room for, such as 1.4 for water (default: 0)
        #[option(flag: "--probe", value_name: "R", rule: radius, conflicts: &["--summary", "--compare", "--per"])]
        pub probe: Option<f64>,
        /// A row for each edge, point or distinct ring, over all the files
        #[option(flag: "--per", conflicts: &["--summary", "--compare"])]
        pub per: Option<Per>,
        /// A row for each point, with its phase from 0 to 1 along this loop: the number of a bar, or longest
        #[option(flag: "--phase", value_name: "BAR", conflicts: &["--summary", "--compare", "--per", "--probe"])]
        pub phase: Option<Loop>,
        /// Where the points are moments of a signal: a row for each full turn round this loop, with its period
        #[option(flag: "--turns", value_name: "BAR", conflicts: &["--summary", "--compare", "--per", "--probe", "--phase"])]
        pub turns: Option<Loop>,
        /// With --phase or --turns: measure the loop in the complex at this value (default: a tenth of the way through its bar)
        #[option(flag: "--at", value_name: "T", rule: number)]
        pub at: Option<f64>,
        /// Which bars to measure, in each run; or which rings, by their lifespans
        pub selection: Selection,
        /// Which rings, by their numbers and sizes
        pub ring_selection: RingSelection,
    }
}

impl StatisticsOptions {
    fn check(&self) -> Result<()> {
        self.selection.check()?;
        self.check_declared()?;
        if self.phase.or(self.turns).is_none() {
            return if self.at.is_some() { Err(Error::usage("--at needs --phase or --turns")) } else { Ok(()) };
        }
        match self.selection.given().chain(self.ring_selection.given()).next() {
            Some(option) => Err(Error::usage(format!("{} cannot be used with --phase or --turns", option.spec.flag))
                .remedy("those name their own bar, by its number or as longest")),
            None => Ok(()),
        }
    }
}

fn radius(value: &Value) -> std::result::Result<Value, &'static str> {
    match value.as_number() {
        Some(radius) if is_radius(radius) => Ok(Value::Number(radius)),
        _ => Err("a radius is a finite number, 0 or more"),
    }
}

/// What `cycle-stats` reports on any number of barcodes, cycles or sets of rings, or batches of them.
pub struct Statistics {
    options: StatisticsOptions,
    /// Whether rows say which item they are of, as they do for a batch or for several files.
    shows_origins: bool,
    /// What the table's rows are made of: a row for each bar, for each bar of each pair, or pooled rows.
    reports: Vec<Report>,
    comparisons: Vec<Comparison>,
    pools: Pools,
    /// In place of those, if the rows are not of bars.
    census: Option<Census>,
    /// Whether a run has added rows of bars.
    has_bars: bool,
    /// What the first threshold means, if a run has one.
    remark: Option<String>,
}

/// What is kept of an item once it is measured.
enum Measured {
    Bars(Report, Option<ShardMark>),
    Census(Part),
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
                if let Some(census) = &mut statistics.census {
                    census.forget_rows();
                }
            }
            Ok(())
        };
        Self::gather(Source::numbered(runs), options, &mut print_part)?.finish(printer).map(drop)
    }

    fn gather(runs: Vec<Source>, options: &StatisticsOptions, after_item: AfterItem) -> Result<Self> {
        options.check()?;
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
        let census = if options.phase.is_some() {
            Some(Census::Phases(Vec::new()))
        } else if options.turns.is_some() {
            Some(Census::Turns(Vec::new()))
        } else {
            options.per.map(|per| Census::new(Some(per), false))
        };
        Self {
            options: options.clone(),
            shows_origins: false,
            reports,
            comparisons,
            pools,
            census,
            has_bars: false,
            remark: None,
        }
    }

    /// Measures each item by itself.
    fn measure(&mut self, runs: Vec<Source>, after_item: AfterItem) -> Result<()> {
        let (options, are_several) = (self.options.clone(), runs.len() > 1);
        let (input, batches) = Input::of_streams(runs)?;
        let has_others = input.is_batch();
        self.shows_origins = has_others;
        let measure = |item: BatchItem| {
            let (place, is_lone) = (item.place(), item.is_lone());
            let name = if are_several { Some(place.file.clone()) } else { None };
            let subject = Subject { file: &place.file, name, origin: Some(item.origin), has_others };
            let measured = item.source.read_stream(|mut stream| stream.measure(&options, subject));
            Ok((measured.map_err(|error| place.blame(error))?, place, is_lone))
        };
        let mut shards = ShardRoll::default();
        input.for_each(measure, |(measured, place, is_lone)| {
            self.add(measured, &mut shards).map_err(|error| place.blame(error))?;
            // The rows of single streams wait, so that a bad file among them leaves no half of a table.
            if is_lone { Ok(()) } else { after_item(self) }
        })?;
        if options.summary {
            shards.check()?;
            batches.check()?;
        }
        Ok(())
    }

    fn add(&mut self, measured: Measured, shards: &mut ShardRoll) -> Result<()> {
        match measured {
            Measured::Bars(report, shard) => {
                if let Some(shard) = shard {
                    shards.enter(shard);
                }
                self.add_bars(report);
            }
            Measured::Census(part) => {
                self.census.get_or_insert_with(|| Census::new(None, self.options.summary)).add(part)
            }
        }
        if self.has_bars && self.census.is_some() {
            return Err(Error::data("some of the inputs have bars, and others rings").remedy("report on them apart"));
        }
        Ok(())
    }

    fn add_bars(&mut self, report: Report) {
        self.has_bars = true;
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
            let each = items.into_iter().map(|item| to_compare(item, &options));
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
        self.options.summary || self.options.per.is_some() || self.options.compare && !self.options.by_bar
    }

    fn print(&self, printer: &mut Printer) -> Result<()> {
        printer.shows_origins = self.shows_origins;
        if let Some(census) = &self.census {
            table::print_census(printer, census)
        } else if self.options.by_bar {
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

/// Reads an item of a comparison, and measures it.
fn to_compare(item: BatchItem, options: &StatisticsOptions) -> Result<(Report, Stream)> {
    let place = item.place();
    let read = item.source.read_stream(|mut stream| {
        if let Stream::Rings(_) = stream {
            return Err(Error::data("--compare sets the cycles of bars against each other, and these are rings")
                .remedy("--per ring says which rings the files share"));
        }
        let (run, entries) = stream.chosen(options, true)?;
        Ok((Report::new(run, &entries)?, stream))
    });
    let (report, stream) = read.map_err(|error| place.blame(error))?;
    Ok((Report { name: Some(place.file), origin: Some(item.origin), ..report }, stream))
}

/// Which run a stream is.
struct Subject<'a> {
    file: &'a str,
    /// What its rows call it, if there are several files.
    name: Option<String>,
    origin: Option<Origin>,
    /// A run that has others beside it need not have each bar or ring that is named.
    has_others: bool,
}

impl Stream {
    /// Writes the report of `cycle-stats` on a barcode, cycles or rings. The stream keeps the chains that this makes.
    pub fn write_stats(&mut self, out: &mut dyn Write, style: Style) -> Result<()> {
        self.write_report(out, style, &StatisticsOptions::default())
    }

    /// The same for `cycle-stats --summary`.
    pub fn write_summary(&mut self, out: &mut dyn Write, style: Style) -> Result<()> {
        self.write_report(out, style, &StatisticsOptions { summary: true, ..StatisticsOptions::default() })
    }

    fn write_report(&mut self, out: &mut dyn Write, style: Style, options: &StatisticsOptions) -> Result<()> {
        let mut statistics = Statistics::empty(options);
        let subject = Subject { file: "", name: None, origin: None, has_others: false };
        statistics.add(self.measure(options, subject)?, &mut ShardRoll::default())?;
        statistics.remark = None;
        statistics.write(out, style)
    }

    /// Takes what the table needs of the selected bars or rings.
    fn measure(&mut self, options: &StatisticsOptions, subject: Subject) -> Result<Measured> {
        let Subject { file, name, origin, has_others } = subject;
        if let Some(bar) = options.phase.or(options.turns) {
            return Ok(Measured::Census(Part::Phase(PhaseReport { origin, ..self.follow(bar, options)? })));
        }
        if let Self::Rings(rings) = self {
            if options.probe.is_some() {
                return Err(Error::usage("--probe measures voids, and these are rings").remedy("leave it out"));
            }
            let select = if has_others { Rings::select_present } else { Rings::select };
            let chosen = select(rings, &options.selection, &options.ring_selection)?;
            return Ok(Measured::Census(match options.per {
                Some(Per::Edge | Per::Point) => Part::Outlines(Outlines::of_rings(rings, &chosen)),
                per => Part::Rings(RingReport { name, origin, ..RingReport::new(rings, &chosen, per.is_none()) }),
            }));
        }
        if options.per == Some(Per::Ring) {
            return Err(self.is_not(Kind::Rings));
        }
        let (run, entries) = self.chosen(options, has_others)?;
        if options.per.is_some() {
            return Ok(Measured::Census(Part::Outlines(Outlines::of_cycles(run, &entries))));
        }
        let mut report = Report { name, origin, ..Report::new(run, &entries)? };
        if options.probe.is_some() && run.barcode().filtration.balls.is_none() {
            Ambient.warn("--probe has no effect: the stream is no alpha complex, or is too old to have radii");
        }
        if !options.summary {
            report.measure_holes(run, &entries, options.probe.unwrap_or(0.0))?;
        }
        Ok(Measured::Bars(report, ShardMark::of(run, file)))
    }

    /// The phase along a loop, or its turns.
    fn follow(&self, bar: Loop, options: &StatisticsOptions) -> Result<PhaseReport> {
        let mut report = PhaseReport::default();
        if options.turns.is_some() {
            report.turns = self.turns(bar, options.at)?;
        } else {
            report.phases = self.phase(bar, options.at)?.values;
            report.labels = self.filtration().labels.clone();
        }
        Ok(report)
    }

    /// The selected bars, with their chains.
    fn chosen(&mut self, options: &StatisticsOptions, has_others: bool) -> Result<(Run<'_>, Vec<Entry<'_>>)> {
        options.ring_selection.refuse()?;
        let select = if has_others { Self::select_present } else { Self::select };
        let chosen = select(self, &options.selection)?;
        let run = self.run_with_chains(|id| chosen.binary_search(&id).is_ok())?;
        Ok((run, chosen.iter().filter_map(|&id| run.entry(id)).collect()))
    }
}
