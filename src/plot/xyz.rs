//! Extended XYZ, for OVITO and ASE: a frame for each bar or ring, with the atoms of its cycle, or for each item of a batch.

use std::io::{self, Write};

use rustc_hash::FxHashSet;

use super::layout::Place;
use super::scene::{Scene, Shown, Subject};
use crate::complex::{Lattice, UnitCell};
use crate::geometry::Corner;
use crate::input::Element;
use crate::stream::Origin;
use crate::words::{Float, name_of};

pub(super) fn write(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let head = head(scene, "");
    for shown in scene.shown() {
        let atoms = atoms(scene, shown);
        writeln!(out, "{}\n{head} {}", atoms.len(), facts(shown))?;
        atoms.iter().try_for_each(|atom| writeln!(out, "{atom}"))?;
    }
    Ok(())
}

/// One frame for an item of a batch, with all its cycles. An atom is there once for each cycle that it is on.
pub(super) fn write_item(out: &mut dyn Write, scene: &Scene, number: usize, origin: &Origin) -> io::Result<()> {
    let cycles: Vec<_> = scene.shown().into_iter().map(|shown| (shown.id, atoms(scene, shown))).collect();
    let count: usize = cycles.iter().map(|(_, atoms)| atoms.len()).sum();
    let source = one_word(&origin.source).replace('\\', "_");
    write!(out, "{count}\n{} item={number} source=\"{source}\"", head(scene, &format!(":{}:I:1", scene.noun())))?;
    origin.numbers().try_for_each(|(name, number)| write!(out, " {name}={number}"))?;
    writeln!(out)?;
    cycles.iter().try_for_each(|(bar, atoms)| atoms.iter().try_for_each(|atom| writeln!(out, "{atom} {bar}")))
}

/// The keys that name the columns, with `more` of them at the end, and those of the cell.
fn head(scene: &Scene, more: &str) -> String {
    let filtration = scene.filtration;
    let label = if filtration.labels.is_some() { ":label:S:1" } else { "" };
    let cell = cell_keys(filtration.points.as_ref().and_then(|points| points.cell), &scene.layout.cell());
    format!("Properties=species:S:1:pos:R:3:vertex:I:1{label}{more} {cell}")
}

/// A line for each atom of a cycle.
fn atoms(scene: &Scene, shown: Shown) -> Vec<String> {
    let line = |corner @ Corner { vertex, .. }: Corner| {
        let [x, y, z] = scene.layout.place(corner).map(Float);
        let label = scene.label(vertex).map(|label| format!(" {}", one_word(label))).unwrap_or_default();
        format!("{} {x} {y} {z} {vertex}{label}", scene.element(vertex).map_or("X", Element::symbol))
    };
    let (cycle, mut seen) = (shown.sketches.cycle(), FxHashSet::default());
    if let Some(ring) = cycle.ring() {
        return ring.iter().copied().map(line).collect();
    }
    let vertices = shown.cycle.walks.iter().flatten().filter(|&vertex| seen.insert(vertex));
    vertices.map(|&vertex| line(cycle.corner(vertex))).collect()
}

/// The keys that describe the cell: the one that was `given`, if it has three sides, or else one with these
/// `translations`.
fn cell_keys(given: Option<UnitCell>, translations: &[Place]) -> String {
    let whole = given.filter(|cell| Lattice::new(&cell.sides).is_some());
    let Some(cell) = whole.or_else(|| completed(translations)) else { return r#"pbc="F F F""#.to_owned() };
    let spelt = |numbers: &[f64]| numbers.iter().map(|&x| Float(x + 0.0).to_string()).collect::<Vec<_>>().join(" ");
    let wraps = cell.wraps.map(|wraps| if wraps { "T" } else { "F" });
    let keys = format!(r#"Lattice="{}" pbc="{}""#, spelt(cell.sides.as_flattened()), wraps.join(" "));
    match given {
        Some(UnitCell { origin, .. }) if origin != [0.0; 3] => format!(r#"{keys} Origin="{}""#, spelt(&origin)),
        _ => keys,
    }
}

/// Readers want three independent sides, so unit vectors across the others stand for those that do not wrap.
fn completed(sides: &[Place]) -> Option<UnitCell> {
    let across = Lattice::new(sides)?.faces().into_iter().skip(sides.len()).map(|(normal, _)| normal);
    let all: Vec<Place> = sides.iter().copied().chain(across).collect();
    // A stream has its sides by length. Each goes with the axis that it is most along, as in most files.
    let fit = |order: &[usize; 3]| (0..3).map(|axis| all[order[axis]][axis].abs()).product::<f64>();
    let orders = [[0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
    let order = orders.into_iter().fold([0, 1, 2], |best, order| if fit(&order) > fit(&best) { order } else { best });
    let forward = |axis: usize| all[order[axis]].map(|x| x * all[order[axis]][axis].signum() + 0.0);
    Some(UnitCell { wraps: order.map(|at| at < sides.len()), ..UnitCell::of([0, 1, 2].map(forward)) })
}

fn facts(Shown { id, cycle, lifespan, subject, .. }: Shown) -> String {
    let ends =
        lifespan.map_or(String::new(), |(birth, death)| format!(" birth={} death={}", Float(birth), Float(death)));
    let edges = cycle.measures.cycle.count;
    match subject {
        Subject::Bar(row) => {
            let status = row.status.map(|status| format!(" status={}", name_of(&status))).unwrap_or_default();
            format!("bar={id} dim={}{ends} edges={edges}{status}", cycle.dim)
        }
        Subject::Ring { size, .. } => format!("ring={id} size={size}{ends} edges={edges}"),
    }
}

/// Columns are told apart by spaces, and some readers take only ASCII.
fn one_word(label: &str) -> String {
    let label = if label.is_empty() { "_" } else { label };
    label.chars().map(|c| if c.is_ascii_graphic() && c != '"' { c } else { '_' }).collect()
}
