//! The words in a picture.

use super::density::Density;
use super::layout::Method;
use super::scene::{Scene, Supply};
use super::sketch::Sketch;
use crate::complex::ABSENT;
use crate::geometry::{CoefficientClass, Measures, Size, SpatialCycle};
use crate::solve::Status;
use crate::stats::measures::Row;
use crate::stats::table::{Rounded, program_name};
use crate::words::{counted, name_of};

/// `H₁`, `H₂` and so on.
pub(super) fn homology(dim: usize) -> String {
    let subscript = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    ['H'].into_iter().chain(dim.to_string().chars().filter_map(subscript)).collect()
}

/// Two values, with enough digits to tell them apart.
fn told_apart(values: [f64; 2]) -> [String; 2] {
    let texts = |digits| values.map(|value| Rounded(value, digits).to_string().replace("inf", "∞"));
    (3..17).map(texts).find(|[a, b]| a != b).unwrap_or_else(|| texts(17))
}

pub(super) fn interval((birth, death): (f64, f64)) -> String {
    let [birth, death] =
        if birth == death { [birth, death].map(|it| Rounded(it, 3).to_string()) } else { told_apart([birth, death]) };
    format!("[{birth}, {death})")
}

/// What the result may be called: optimal only if that is proved.
pub(super) fn result_name(row: &Row) -> String {
    match row.status {
        None | Some(Status::Essential) => "initial".to_owned(),
        Some(Status::Optimal) if row.cycle_death != row.death => "optimal, outlives its bar".to_owned(),
        Some(Status::Optimal) => "optimal".to_owned(),
        Some(status) => format!("best known ({})", name_of(&status)),
    }
}

/// What a ring of this size is called, and the facts about it. `bar` is the one that it dies with.
pub(super) fn ring(cycle: &SpatialCycle, size: usize, bar: Option<usize>) -> (String, Vec<String>) {
    let mut facts = sizes_of(cycle, &cycle.measures);
    facts.extend(bar.map(|bar| format!("dies with bar {bar}")));
    (format!("size {size}"), facts)
}

/// When a stable cycle is born, if that is after its bar.
pub(super) fn lateness(row: &Row) -> Option<String> {
    (row.cycle_birth != row.birth).then(|| format!("born at {}", told_apart([row.birth, row.cycle_birth])[1]))
}

/// Where a cycle of an image is, in pixels.
pub(super) fn centre(row: &Row) -> Option<String> {
    let coordinates: Vec<String> = row.cycle.centre.as_ref()?.iter().map(|at| format!("{at:.1}")).collect();
    Some(format!("centre ({})", coordinates.join(", ")))
}

/// What a reader must know of how a cycle is drawn.
pub(super) fn caveats(cycle: Sketch) -> impl Iterator<Item = String> {
    let all = [(cycle.is_cut(), "winds round the box"), (cycle.is_sampled(), "too large, and drawn in part")];
    all.into_iter().filter(|&(holds, _)| holds).map(|(_, words)| words.to_owned())
}

/// The size of a cycle in words, and then of its volume if it has one.
pub(super) fn sizes(row: &Row, measures: &Measures) -> Vec<String> {
    sizes_of(&row.cycle, measures)
}

/// The same for any cycle in space. The `measures` are its own, or those of the cycle that it was found from.
pub(super) fn sizes_of(cycle: &SpatialCycle, measures: &Measures) -> Vec<String> {
    let are_cubes = cycle.pixels.is_some();
    let mut lines = size_lines(cycle.dim, are_cubes, &measures.cycle);
    if let Some(volume) = &measures.volume {
        lines.extend(size_lines(cycle.dim + 1, are_cubes, volume));
    }
    lines
}

/// The size of one chain. Where a coefficient is not ±1, the measure that the programs minimise is not that of the cells
/// which a reader sees, and so it is called weighted.
fn size_lines(dim: usize, are_cubes: bool, size: &Size) -> Vec<String> {
    let (one, many) = match (dim, are_cubes) {
        (1, _) => ("edge", "edges"),
        (2, true) => ("square", "squares"),
        (_, true) => ("cube", "cubes"),
        (2, _) => ("triangle", "triangles"),
        (3, _) => ("tetrahedron", "tetrahedra"),
        _ => ("simplex", "simplices"),
    };
    let cells = format!("{} {}", size.count, if size.count == 1 { one } else { many });
    let measure = ["length", "area", "volume"][dim.min(3) - 1];
    let measuring = |value: Option<f64>| match value {
        Some(value) => format!("{cells}, {measure} {}", Rounded(value, 3)),
        None => cells.clone(),
    };
    let Some(oddity) = odd_coefficients(size) else { return vec![measuring(size.area)] };
    let mut lines = vec![measuring(if dim == 1 { size.support_length } else { None }), oddity.to_owned()];
    lines.extend(size.area.map(|weighted| format!("weighted {measure} {}", Rounded(weighted, 3))));
    lines
}

/// Says so if a chain has a coefficient that is not ±1.
pub(super) fn odd_coefficients(size: &Size) -> Option<&'static str> {
    match size.class {
        CoefficientClass::Unit => None,
        CoefficientClass::Integer => Some("coefficients not ±1 (multiples)"),
        CoefficientClass::Fractional => Some("coefficients not ±1 (fractions)"),
    }
}

/// How many bars a density stands for.
pub(super) fn population(density: &Density) -> String {
    let beyond = if density.beyond > 0 { format!(", {} beyond the axes", density.beyond) } else { String::new() };
    format!("{}{beyond}", counted(density.bars, "bar"))
}

/// What a reader must know of how the picture was made.
pub(super) fn remarks(scene: &Scene) -> Vec<String> {
    let layout = match scene.layout.method {
        Method::Plane | Method::Space => None,
        Method::Projected(columns) => Some(format!("The {columns} coordinates are projected on principal axes.")),
        Method::Scaled => Some("The data has no coordinates: points are placed by multidimensional scaling.".into()),
    };
    // A threshold cuts only lifespans short, and rings may have none.
    let has_lifespans = !matches!(scene.supply, Supply::Rings(rings) if !rings.has_lifespans());
    let threshold = if has_lifespans { scene.filtration.threshold } else { None };
    let program = scene.formulation().map(|formulation| format!("Program: {}.", program_name(&formulation)));
    let threshold = threshold.map(|threshold| format!("A threshold of {} was set.", Rounded(threshold, 6)));
    let pieces = scene.layout.pieces;
    let pieces = (pieces > 1).then(|| format!("Its {pieces} unconnected pieces are set side by side."));
    let image = scene.layout.grid().map(|grid| grid.image);
    let negated = image.filter(|image| image.superlevel).map(|_| "Bars are in the negated values.".to_owned());
    let absent =
        image.filter(|image| image.ranks.contains(&ABSENT)).map(|_| "Pixels that never enter are beige.".to_owned());
    let phase = scene.phase.map(|phase| {
        let grey = if phase.values.contains(&None) { " Grey has none." } else { "" };
        format!("Colours show the phase along bar {}, measured at {}.{grey}", phase.bar, Rounded(phase.at, 4))
    });
    let subset = scene.filtration.kept.as_ref().map(|kept| {
        let others = if scene.layout.left_out.is_empty() { "" } else { " Small, pale dots are not in the complex." };
        format!("{} of {} points were kept.{others}", kept.len(), scene.filtration.vertex_count)
    });
    [program, threshold, subset, layout, pieces, negated, absent, phase].into_iter().flatten().collect()
}
