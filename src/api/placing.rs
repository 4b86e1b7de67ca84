//! Where cycles of one's own stand in a barcode.

use std::io::Write;

use super::batch::{BatchItem, Input};
use super::matching::barcode_of;
use super::source::Source;
use super::views::Coefficient;
use crate::error::Result;
use crate::external::given::{find_given, read_given};
use crate::matching::{PlacedCycle, place};
use crate::observer::{Ambient, Observer};
use crate::stats::table::{self, Column, Printer, Style};
use crate::stream::{Origin, Stream};
use crate::words::counted;

/// When each cycle of a table is born and dies, and which bars make it up, as `cycle-match --cycles` reports it.
///
/// ```
/// use mincycle::{PlacedCycles, Source, Stream};
///
/// let square = mincycle::build_rips(Source::bytes(b"0,0\n1,0\n1,1\n0,1\n".to_vec()), &Default::default())?;
/// let table = Source::bytes(b"cycle,vertices\nmine,0 1 2 3\n".to_vec());
/// let placed = PlacedCycles::new(Stream::from(square).into(), table)?;
/// let (_, cycles) = &placed.runs()[0];
/// assert_eq!((cycles[0].lifespan, cycles[0].bar), (Some((1.0, 2_f64.sqrt())), Some(4)));
/// # Ok::<(), mincycle::Error>(())
/// ```
pub struct PlacedCycles {
    runs: Vec<(Origin, Vec<PlacedCycle>)>,
    is_batch: bool,
}

impl PlacedCycles {
    /// Places the cycles in a stream of any kind, or in each item of a batch. The table has the columns `cycle` and
    /// `vertices`, or `cycle`, `coefficient` and `simplex`.
    pub fn new(stream: Source, table: Source) -> Result<Self> {
        let table_name = table.name().to_owned();
        let listed = table.read_bytes(read_given)?;
        let place_in = |item: BatchItem| {
            let (barcode, solved) = item.source.read_stream(|stream| match stream {
                Stream::Cycles(cycles) => Ok((cycles.programs.barcode, cycles.cycles)),
                other => Ok((barcode_of(other)?, Vec::new())),
            })?;
            let given = find_given(&listed, &barcode.filtration).map_err(|error| error.in_file(&table_name));
            let placed = place(&mut { barcode }, &solved, &given?)?;
            if let unknown @ 1.. = placed.iter().filter(|cycle| cycle.lifespan.is_none()).count() {
                Ambient.note(&format!(
                    "no birth is known for {} with an edge beyond the enclosing radius, where every cycle is a boundary",
                    counted(unknown, "cycle")
                ));
            }
            Ok((item.origin, placed))
        };
        let (input, mut runs) = (Input::open(stream)?, Vec::new());
        let is_batch = input.is_batch();
        input.for_each(place_in, |run| {
            runs.push(run);
            Ok(())
        })?;
        Ok(Self { runs, is_batch })
    }

    /// For the stream, or for each item of a batch, what it was built from and where each cycle stands in it.
    pub fn runs(&self) -> &[(Origin, Vec<PlacedCycle>)] {
        &self.runs
    }

    fn finish(&self, mut printer: Printer) -> Result<Vec<Column>> {
        printer.shows_origins = self.is_batch;
        table::print_placed_cycles(&mut printer, &self.runs)?;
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

impl PlacedCycle {
    /// The exact multiple of the cycle of each of its `bars`.
    pub fn coefficients(&self) -> Vec<Coefficient> {
        self.multiples.iter().cloned().map(Coefficient).collect()
    }
}
