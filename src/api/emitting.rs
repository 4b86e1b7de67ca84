//! From a barcode to its programs, with the bars or the initial cycles of another tool if there are any.

use super::source::{Loaded, Source};
use crate::complex::{Filtration, Weight};
use crate::error::{Error, Result};
use crate::external::import::{match_barcode, replace_cycles};
use crate::observer::{Ambient, Observer};
use crate::options::Options;
use crate::persistence::{Barcode, persist};
use crate::program::{EmitOptions, Loss, Programs, Selection, bars_with_cycles, count_noise};
use crate::stats::table::Rounded;
use crate::stream::Stream;
use crate::words::{Float, counted};

/// The tables from another tool that [`emit_with`] takes.
#[derive(Default)]
#[non_exhaustive]
pub struct Imports {
    /// A barcode as CSV. Each row must match a bar, and only those bars can be selected.
    pub barcode: Option<Source>,
    /// Initial cycles as CSV, as `lp-emit --cycles` reads them. With them, the default basis is the persistent one.
    pub cycles: Option<Source>,
}

impl EmitOptions {
    /// Fails if the options contradict each other, or the import of cycles, whatever the barcode.
    pub(crate) fn check(&self, imports_cycles: bool) -> Result<()> {
        self.formulation()?;
        if imports_cycles {
            self.clone().require_linear_program("--cycles")?;
        }
        if self.stable.is_some() && imports_cycles {
            return Err(Error::usage("--cycles has no meaning under --stable, whose programs start from volumes")
                .remedy("drop one of them"));
        }
        self.check_declared()
    }
}

/// Selects bars and states their programs, as `lp-emit` does.
pub fn emit(barcode: Barcode, options: &EmitOptions) -> Result<Programs> {
    emit_with(barcode, Imports::default(), options)
}

/// The same, with the bars or the initial cycles of another tool. Each row of either table is checked exactly.
pub fn emit_with(mut barcode: Barcode, imports: Imports, options: &EmitOptions) -> Result<Programs> {
    options.check(imports.cycles.is_some())?;
    let mut options = options.clone();
    if let Some(table) = imports.barcode {
        let name = table.name().to_owned();
        table.read_bytes(|bytes| narrow(&mut options.selection, match_barcode(bytes, &barcode)?, &barcode, &name))?;
    }
    if let Some(table) = imports.cycles {
        options.require_linear_program("--cycles")?;
        barcode = table.read_bytes(|bytes| replace_cycles(bytes, barcode))?;
        if options.loss == Loss::Triangle {
            Ambient.warn("triangle loss does not start from cycles: --cycles affects only bars that never die");
        }
    }
    if let Some(slack) = options.stable
        && let count @ 1.. = count_noise(&barcode, &options)?
    {
        let (bars, slack) = (counted(count, "bar"), Float(slack));
        Ambient.note(&format!("left out {bars} no longer than {slack}: noise at the scale of --stable"));
    }
    if options.formulation()?.weight != Weight::Uniform && barcode.filtration.has_only_zero_lengths() {
        Ambient.note("every edge has the value 0, so weights are uniform; for lengths give rips-build --points");
        options.weight = Some(Weight::Uniform);
    }
    note_hidden_holes(&barcode, &options.selection);
    let mut programs = crate::program::emit(barcode, &options)?;
    if let Some(shard) = options.shard {
        programs.keep_shard(shard);
    }
    Ok(programs)
}

/// Says so if a periodic box hides a hole that stands out, in a dimension that is wanted.
fn note_hidden_holes(barcode: &Barcode, selection: &Selection) {
    for hole in barcode.hidden_holes().iter().filter(|hole| selection.dim.is_none_or(|dim| dim == hole.dim)) {
        let what = if hole.dim == 1 { "pore" } else { "cavity" };
        let when = hole.death.map_or("after the threshold".to_owned(), |death| format!("at {}", Rounded(death, 6)));
        Ambient.note(&format!(
            "the largest {what}, which is filled {when}, has no bar: in a periodic box its cycle is the sum of all the \
             others; give alpha-build --repeat 2, and its copies have bars"
        ));
    }
}

/// Narrows a selection to the bars that are `listed`, in ascending order, in the table of this `name`.
fn narrow(selection: &mut Selection, mut listed: Vec<usize>, barcode: &Barcode, name: &str) -> Result<()> {
    let all = bars_with_cycles(barcode);
    listed.retain(|id| all.contains(id));
    if listed.len() >= all.len() {
        return Ok(());
    }
    Ambient.note(&format!("{name} lists {} of the {} bars above dimension 0", listed.len(), all.len()));
    if let Some(id) = selection.bars.iter().find(|id| listed.binary_search(id).is_err()) {
        return Err(Error::data(format!("bar {id} is not listed")));
    }
    if listed.is_empty() {
        selection.top = Some(0);
    } else if selection.bars.is_empty() {
        selection.bars = listed;
    }
    Ok(())
}

/// Reads the input of `lp-emit`. If that is a table, the barcode is computed from `filtration`, and the table comes
/// back for [`Imports::barcode`].
pub(crate) fn load_barcode(source: Source, filtration: Option<Source>) -> Result<(Barcode, Option<Source>)> {
    let name = source.name().to_owned();
    let loaded = source.read(Ok)?;
    let is_table = loaded.text().is_some();
    let barcode_of =
        |loaded: Loaded| loaded.into_stream().and_then(Stream::into_barcode).map_err(|error| error.in_file(&name));
    let Some(filtration) = filtration else {
        let hint = "data enters a pipeline through rips-build, alpha-build or cube-build, and persist; \
                    a CSV barcode needs --filtration FILE";
        return match barcode_of(loaded) {
            Ok(barcode) => Ok((barcode, None)),
            Err(error) if is_table => Err(error.remedy(hint)),
            Err(error) => Err(error),
        };
    };
    let filtration_name = filtration.name().to_owned();
    let filtration = Filtration::load(filtration)?;
    if is_table {
        return Ok((persist(filtration, &Ambient)?, Some(Source::ready(loaded).with_name(name))));
    }
    let barcode = barcode_of(loaded)?;
    if barcode.filtration.hash != filtration.hash {
        return Err(Error::data(format!("this is not the barcode of {filtration_name}"))
            .in_file(&name)
            .remedy("drop --filtration: a stream holds its own"));
    }
    Ok((barcode, None))
}
