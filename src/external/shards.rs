//! Joins the shards of a run into what one run would have given.

use crate::error::{Error, Result};
use crate::program::{Programs, Shard, require_all_shards};
use crate::solve::{Cycle, Cycles};
use crate::stream::Stream;

/// The shards taken so far. Only one copy of the barcode is kept.
struct Merger {
    programs: Programs,
    /// `None` for shards that are not solved yet.
    cycles: Option<Vec<Cycle>>,
    /// Each shard with the name of its file.
    seen: Vec<(Shard, String)>,
}

/// Merges named streams, given in any order. They must be all the shards of one run.
pub(crate) fn merge(streams: impl Iterator<Item = Result<(String, Stream)>>) -> Result<Stream> {
    let mut merger: Option<Merger> = None;
    for stream in streams {
        let (name, stream) = stream?;
        let next = Merger::of(stream, &name).map_err(|error| error.in_file(&name))?;
        match &mut merger {
            Some(merger) => merger.absorb(next).map_err(|error| error.in_file(&name))?,
            None => merger = Some(next),
        }
    }
    merger.ok_or_else(|| Error::usage("there are no shards to merge"))?.finish()
}

impl Merger {
    fn of(stream: Stream, name: &str) -> Result<Self> {
        let no_shard = Error::data(format!("this is {} and no shard", stream.kind()))
            .remedy("several files must be the shards of one run, from lp-emit --shard I/N; --batch joins any others");
        let (programs, cycles) = match stream {
            Stream::Programs(programs) => (programs, None),
            Stream::Cycles(Cycles { programs, cycles }) => (programs, Some(cycles)),
            _ => return Err(no_shard),
        };
        Ok(Self { seen: vec![(programs.shard.ok_or(no_shard)?, name.to_owned())], programs, cycles })
    }

    fn absorb(&mut self, mut next: Self) -> Result<()> {
        let shard = next.seen[0].0;
        if let Some(difference) = self.difference(&next) {
            return Err(Error::data(format!(
                "shard {shard} is from another run than {}: {difference}",
                self.seen[0].1
            ))
            .remedy("make every shard from one barcode, with the same options"));
        }
        if let Some((_, other)) = self.seen.iter().find(|(seen, _)| *seen == shard) {
            return Err(shard.given_twice(other));
        }
        // The history is that of the first shard, so that the order of the files does not matter.
        if self.seen.iter().all(|(seen, _)| shard.index < seen.index) {
            std::mem::swap(&mut self.programs.barcode, &mut next.programs.barcode);
        }
        let bars = self.programs.barcode.bars.iter_mut().zip(next.programs.barcode.bars);
        bars.for_each(|(bar, other)| bar.take_missing(other));
        self.programs.bars.append(&mut next.programs.bars);
        self.programs.anchors.append(&mut next.programs.anchors);
        if let (Some(cycles), Some(more)) = (&mut self.cycles, &mut next.cycles) {
            cycles.append(more);
        }
        self.seen.append(&mut next.seen);
        Ok(())
    }

    /// Shards may differ in how they were solved, and in nothing else.
    fn difference(&self, other: &Self) -> Option<&'static str> {
        let (a, b) = (&self.programs, &other.programs);
        let (ours, theirs) = (&a.barcode.filtration, &b.barcode.filtration);
        let points = [ours, theirs].map(|filtration| {
            let points = filtration.points.as_ref();
            points.map(|points| {
                let cell = (&points.period, &points.lattice, points.offsets.as_ref().map(|offsets| offsets.rows()));
                (&*points.coordinates, points.metric, cell, points.measured)
            })
        });
        let axes = [ours, theirs].map(|filtration| filtration.image().map(|image| (&image.axes, image.superlevel)));
        let bars = [&a.barcode.bars, &b.barcode.bars];
        let tests = [
            (self.cycles.is_some() == other.cycles.is_some(), "one is solved and the other is not"),
            (
                (ours.hash, ours.dim) == (theirs.hash, theirs.dim),
                "their filtrations differ, in their cells, values or lengths",
            ),
            (points[0] == points[1] && ours.labels == theirs.labels, "their coordinates or labels differ"),
            (axes[0] == axes[1], "their images differ in spacing or sign"),
            (
                bars[0].len() == bars[1].len() && bars[0].iter().zip(bars[1]).all(|(a, b)| a.agrees_with(b)),
                "their initial cycles differ",
            ),
            (a.formulation == b.formulation, "their programs have different options"),
            (a.selected == b.selected && a.twin_cut == b.twin_cut, "they select different bars"),
            (self.seen[0].0.count == other.seen[0].0.count, "they divide the bars into different numbers of shards"),
        ];
        tests.into_iter().find(|(same, _)| !same).map(|(_, difference)| difference)
    }

    fn finish(self) -> Result<Stream> {
        let Self { mut programs, cycles, seen } = self;
        require_all_shards(&seen.iter().map(|(shard, _)| *shard).collect::<Vec<_>>())?;
        programs.bars.sort_unstable();
        programs.shard = None;
        if !programs.bars.is_sorted_by(|a, b| a < b) || !programs.has_its_bars(cycles.is_some()) {
            return Err(Error::data("the shards do not hold each selected bar once")
                .remedy("make every shard with the same version of mincycle"));
        }
        let Some(mut cycles) = cycles else { return Ok(Stream::Programs(programs)) };
        cycles.sort_unstable_by_key(|cycle| cycle.bar);
        Ok(Stream::Cycles(Cycles { programs, cycles }))
    }
}
