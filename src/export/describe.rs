//! Any stream as text: a summary, one of its tables as CSV, or JSON. See `formats/tables.md`.

use std::io::Write;

use serde_json::{Map, Value, json};

use super::proofs::{self, check_has_proofs};
use super::rings;
use super::tables::{self};
use crate::complex::{Chain, Filtration, Simplex, Stage};
use crate::error::{Error, Result};
use crate::export::filtration::write_filtration;
use crate::persistence::{Bar, Barcode};
use crate::program::{Formulation, Loss, Programs};
use crate::solve::{Cycle, Cycles, Proof, Witness};
use crate::stream::{Kind, Origin, Stream, VERSION};
use crate::words::{Float, Printable, choices, name_of};

choices! {
    /// The tables that streams hold.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Table {
        /// A row for each stored simplex
        Filtration = "filtration",
        /// A row for each bar
        Barcode = "barcode",
        /// The initial cycles, as lp-emit --cycles reads them
        Initial = "initial",
        /// The cocycles
        Cocycles = "cocycles",
        /// A row for each program
        Programs = "programs",
        /// The cycles from lp-solve
        Cycles = "cycles",
        /// The volumes that they bound, under triangle loss
        Volumes = "volumes",
        /// A row for each proof from lp-solve --proofs
        Proofs = "proofs",
        /// The proofs' duals
        Duals = "duals",
        /// The proofs' multiples of the cocycles
        Multipliers = "multipliers",
        /// The cycles of unselected twins that the proofs carry
        Twins = "twins",
        /// The flows that prove cuts
        Flows = "flows",
        /// The cocycles that prove a basis the shortest
        Witnesses = "witnesses",
        /// Those of them that are rays through an image
        Rays = "rays",
        /// The bonds of the rings from cycle-rings
        Rings = "rings",
    }
}

/// Writes `table`, or else the one that this kind of stream adds to the kind before it.
pub(crate) fn write_csv(out: &mut dyn Write, stream: &Stream, table: Option<Table>) -> Result<()> {
    let own =
        [Table::Filtration, Table::Barcode, Table::Programs, Table::Cycles, Table::Rings][stream.kind() as usize - 1];
    let barcode = || stream.barcode().ok_or_else(|| stream.is_not(Kind::Barcode));
    let mut write_of_bars = |barcode: &Barcode, chain: fn(&Bar) -> &Chain| {
        tables::write_chains(out, barcode, barcode.bars.iter().map(chain).enumerate())
    };
    Ok(match (table.unwrap_or(own), stream) {
        (Table::Initial, _) => write_of_bars(barcode()?, |bar| &bar.cycle),
        (Table::Cocycles, _) => write_of_bars(barcode()?, |bar| &bar.cocycle),
        (Table::Filtration, _) => write_filtration(out, stream.filtration()),
        (Table::Barcode, _) => tables::write_barcode(out, barcode()?),
        (Table::Programs, _) => write_programs(out, stream.programs().ok_or_else(|| stream.is_not(Kind::Programs))?),
        (Table::Cycles, Stream::Cycles(cycles)) => tables::write_cycles(out, cycles),
        (Table::Volumes, Stream::Cycles(cycles)) => {
            check_has_volumes(&cycles.programs)?;
            tables::write_volumes(out, cycles)
        }
        (Table::Proofs, Stream::Cycles(cycles)) => proofs::write_scales(out, check_has_proofs(cycles)?),
        (Table::Duals, Stream::Cycles(cycles)) => proofs::write_duals(out, check_has_proofs(cycles)?),
        (Table::Multipliers, Stream::Cycles(cycles)) => proofs::write_multipliers(out, check_has_proofs(cycles)?),
        (Table::Twins, Stream::Cycles(cycles)) => proofs::write_twins(out, check_has_proofs(cycles)?),
        (Table::Flows, Stream::Cycles(cycles)) => proofs::write_flows(out, check_has_proofs(cycles)?),
        (Table::Witnesses, Stream::Cycles(cycles)) => proofs::write_witnesses(out, check_has_proofs(cycles)?),
        (Table::Rays, Stream::Cycles(cycles)) => proofs::write_rays(out, check_has_proofs(cycles)?),
        (Table::Rings, Stream::Rings(found)) => rings::write_csv(out, found),
        (Table::Rings, _) => return Err(stream.is_not(Kind::Rings)),
        _ => return Err(stream.is_not(Kind::Cycles)),
    }?)
}

pub(crate) fn check_has_volumes(programs: &Programs) -> Result<()> {
    match programs.formulation.loss {
        Loss::Edge => Err(Error::data("edge loss has no volumes").remedy("run lp-emit with --loss triangle")),
        Loss::Triangle => Ok(()),
    }
}

fn choices(formulation: &Formulation) -> impl Iterator<Item = (&'static str, String)> {
    let always = [
        ("loss", name_of(&formulation.loss)),
        ("weight", name_of(&formulation.weight)),
        ("basis", name_of(&formulation.basis)),
        ("coefficients", name_of(&formulation.coefficients)),
        ("ties", name_of(&formulation.ties)),
        ("form", name_of(&formulation.form)),
    ];
    always.into_iter().chain(formulation.stable.map(|slack| ("stable", Float(slack).to_string())))
}

fn write_programs(out: &mut dyn Write, programs: &Programs) -> std::io::Result<()> {
    let (names, words): (Vec<_>, Vec<_>) = choices(&programs.formulation).unzip();
    writeln!(out, "bar,dim,birth,death,{}", names.join(","))?;
    programs.bars.iter().try_for_each(|&id| {
        let bar = &programs.barcode.bars[id];
        let (birth, death) = programs.barcode.lifespan(bar);
        writeln!(out, "{id},{},{},{},{}", bar.dim(), Float(birth), Float(death), words.join(","))
    })
}

/// What `--info` says, and what the JSON opens with.
fn summary(stream: &Stream) -> Map<String, Value> {
    let filtration = stream.filtration();
    let mut facts = vec![
        ("kind", json!(["filtration", "barcode", "programs", "cycles", "rings"][stream.kind() as usize - 1])),
        ("version", json!(VERSION)),
        ("hash", json!(format!("{:016x}", filtration.hash))),
        ("shape", json!(filtration.kind_name())),
        ("dim", json!(filtration.dim)),
        ("threshold", json!(filtration.threshold)),
        ("point_count", json!(filtration.vertex_count)),
        ("coordinate_count", json!(filtration.points.as_ref().map_or(0, |points| points.columns))),
        ("simplex_counts", filtration.cell_counts().into()),
    ];
    if let Some(lengths) = &filtration.lengths {
        facts.push(("length_count", json!(lengths.all().len())));
    }
    if let Some(image) = filtration.image() {
        facts.extend([
            ("image_shape", image.shape().into()),
            ("spacing", image.axes.iter().map(|axis| axis.spacing).collect()),
            ("periodic", image.axes.iter().map(|axis| axis.is_periodic).collect()),
            ("pixels", name_of(&image.pixels).into()),
            ("superlevel", image.superlevel.into()),
        ]);
    }
    if let Some(Barcode { bars, .. }) = stream.barcode() {
        let count = |dim| bars.iter().filter(|bar| bar.dim() == dim).count();
        facts.push(("bar_counts", (0..=filtration.dim).map(count).collect()));
    }
    if let Some(programs) = stream.programs() {
        facts.extend(choices(&programs.formulation).map(|(name, word)| (name, word.into())));
        facts.push(("shard", json!(programs.shard.map(|shard| shard.to_string()))));
        facts.push(("program_count", json!(programs.bars.len())));
        if let Some(cut) = programs.twin_cut {
            facts.push(("twins_solved", json!(programs.contending_twins().len())));
            facts.push(("twins_kept", json!(cut.keep)));
        }
    }
    if let Stream::Cycles(Cycles { cycles, .. }) = stream {
        let mut counts = std::collections::BTreeMap::new();
        cycles.iter().for_each(|cycle| *counts.entry(name_of(&cycle.status)).or_insert(0_usize) += 1);
        facts.push(("status_counts", json!(counts)));
    }
    if let Stream::Rings(found) = stream {
        facts.extend(rings::facts(found));
    }
    let command = |stage: &Stage| {
        stage.options.iter().fold(stage.command.clone(), |line, (name, value)| format!("{line} --{name} {value}"))
    };
    facts.push(("history", filtration.history.iter().map(command).collect()));
    if let Stream::Cycles(cycles) = stream
        && cycles.proofs().next().is_some()
    {
        facts.push(("proof_count", json!(cycles.proofs().count())));
    }
    facts.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}

pub(crate) fn origin_as_json(origin: &Origin) -> Map<String, Value> {
    let values = [json!(origin.source), json!(origin.frame), json!(origin.sample)];
    Origin::COLUMNS.map(str::to_owned).into_iter().zip(values).collect()
}

/// The summary as `name: value` lines, or as one line of JSON. An `item` of a batch has its number and origin.
pub(crate) fn write_info(
    out: &mut dyn Write,
    file: &str,
    item: Option<(usize, &Origin)>,
    stream: &Stream,
    as_json: bool,
) -> Result<()> {
    fn plain(value: &Value) -> String {
        match value {
            Value::Null => "none".to_owned(),
            Value::String(text) => Printable(text).to_string(),
            Value::Array(items) => {
                let separator = if items.iter().all(Value::is_string) { " | " } else { " " };
                items.iter().map(plain).collect::<Vec<_>>().join(separator)
            }
            Value::Object(map) => {
                map.iter().map(|(name, count)| format!("{count} {name}")).collect::<Vec<_>>().join(", ")
            }
            other => other.to_string(),
        }
    }
    let mut facts = Map::from_iter([("file".to_owned(), json!(file))]);
    if let Some((number, origin)) = item {
        facts.insert("item".to_owned(), json!(number));
        facts.extend(origin_as_json(origin));
    }
    facts.extend(summary(stream));
    if as_json {
        return Ok(writeln!(out, "{}", Value::Object(facts))?);
    }
    Ok(facts.iter().try_for_each(|(name, value)| writeln!(out, "{name}: {}", plain(value)))?)
}

/// One object: the summary, then arrays with a line for each item. An infinite death is `null`.
pub(crate) fn write_json(out: &mut dyn Write, stream: &Stream) -> Result<()> {
    let head = Value::Object(summary(stream)).to_string();
    write!(out, "{}", &head[..head.len() - 1])?;
    let filtration = stream.filtration();
    if let Some(points) = &filtration.points {
        write_array(out, "points", points.coordinates.chunks(points.columns).map(|row| json!(row)))?;
        if let Some(lattice) = &points.lattice {
            write_array(out, "cell", lattice.basis().iter().map(|vector| json!(vector[..points.columns])))?;
        }
        if let Some(offsets) = &points.offsets {
            write_array(out, "offsets", offsets.rows().iter().map(|row| json!(row)))?;
        }
    }
    if let Some(labels) = &filtration.labels {
        write_array(out, "labels", labels.iter().map(|label| json!(label)))?;
    }
    match stream.barcode() {
        None => write_array(out, "simplices", simplices(filtration))?,
        Some(barcode) => write_array(out, "bars", (0..barcode.bars.len()).map(|id| bar(barcode, id)))?,
    }
    if let Some(programs) = stream.programs() {
        write!(out, ",\n\"programs\":{}", json!(programs.bars))?;
    }
    if let Stream::Cycles(Cycles { programs, cycles }) = stream {
        write_array(out, "cycles", cycles.iter().map(|cycle| result(programs, cycle)))?;
    }
    if let Stream::Rings(found) = stream {
        write_array(out, "rings", (0..found.len()).map(|ring| rings::object(found, ring)))?;
    }
    Ok(writeln!(out, "}}")?)
}

fn write_array(out: &mut dyn Write, name: &str, items: impl Iterator<Item = Value>) -> Result<()> {
    write!(out, ",\n\"{name}\":[")?;
    for (at, item) in items.enumerate() {
        write!(out, "{}\n{item}", if at == 0 { "" } else { "," })?;
    }
    Ok(write!(out, "]")?)
}

fn vertices(simplex: Simplex) -> Value {
    json!(*simplex.vertices())
}

fn simplices(filtration: &Filtration) -> impl Iterator<Item = Value> + '_ {
    filtration.cells().flatten().map(|simplex| {
        let mut object =
            json!({"dim": simplex.dim(), "value": filtration.value(simplex), "simplex": vertices(simplex)});
        if let Some(lengths) = &filtration.lengths
            && simplex.dim() == 1
        {
            object["length"] = json!(lengths.of(simplex));
        }
        object
    })
}

fn terms(chain: &Chain) -> Value {
    chain.iter().map(|(simplex, c)| json!({"coefficient": c.to_string(), "simplex": vertices(*simplex)})).collect()
}

fn bar(barcode: &Barcode, id: usize) -> Value {
    let bar = &barcode.bars[id];
    let (birth, death) = barcode.lifespan(bar);
    json!({
        "bar": id, "dim": bar.dim(), "birth": birth, "death": death,
        "birth_simplex": vertices(bar.birth), "death_simplex": bar.death.map(vertices),
        "cycle": terms(&bar.cycle), "cocycle": terms(&bar.cocycle),
    })
}

fn result(programs: &Programs, cycle: &Cycle) -> Value {
    let bar = &programs.barcode.bars[cycle.bar];
    let (birth, death) = programs.barcode.lifespan(bar);
    let mut result = json!({
        "bar": cycle.bar, "dim": bar.dim(), "birth": birth, "death": death,
        "status": name_of(&cycle.status), "cost": cycle.cost, "lower_bound": cycle.lower_bound,
        "cycle_death": cycle.death, "cycle": terms(&cycle.chain), "volume": terms(&cycle.volume),
    });
    if let Some(proof @ Proof { scale, dual, multipliers, twins, witness, .. }) = &cycle.proof {
        let multiples = |multipliers: &crate::exact::Chain<usize>| -> Value {
            multipliers.iter().map(|(bar, value)| json!({"cocycle": bar, "multiplier": value.to_string()})).collect()
        };
        let twins = twins.iter().map(|(twin, cycle)| json!({"twin": twin, "cycle": terms(cycle)}));
        result["proof"] = json!({
            "scale": scale, "dual": terms(dual),
            "multipliers": multiples(multipliers), "twins": twins.collect::<Value>(), });
        let flow = proofs::flow(programs, cycle.bar, proof);
        if !flow.is_empty() {
            result["proof"]["flow"] = terms(&flow);
        }
        if let Some(Witness { turn, multipliers, runs, is_by_search }) = witness {
            result["proof"]["witness"] =
                json!({"turn": turn, "by_search": is_by_search, "multipliers": multiples(multipliers)});
            if !runs.is_empty() {
                result["proof"]["witness"]["rays"] = terms(&proofs::spelled_out(programs, cycle.bar, runs));
            }
        }
    }
    result
}
