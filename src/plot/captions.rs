//! The words in a picture.

use super::density::Density;
use super::layout::Method;
use super::scene::Scene;
use super::sketch::Sketch;
use crate::complex::ABSENT;
use crate::geometry::Measures;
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

pub(super) fn interval(row: &Row) -> String {
    let [birth, death] = told_apart([row.birth, row.death]);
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
    let dim = row.dim();
    let describe = |dim: usize, count: usize, size: Option<f64>| {
        let (one, many) = match (dim, row.cycle.pixels.is_some()) {
            (1, _) => ("edge", "edges"),
            (2, true) => ("square", "squares"),
            (_, true) => ("cube", "cubes"),
            (2, _) => ("triangle", "triangles"),
            (3, _) => ("tetrahedron", "tetrahedra"),
            _ => ("simplex", "simplices"),
        };
        let measure = ["length", "area", "volume"][dim.min(3) - 1];
        let size = size.map_or(String::new(), |size| format!(", {measure} {}", Rounded(size, 3)));
        format!("{count} {}{size}", if count == 1 { one } else { many })
    };
    let volume = measures.volume.map(|volume| describe(dim + 1, volume.count, volume.area));
    [describe(dim, measures.cycle.count, measures.cycle.area)].into_iter().chain(volume).collect()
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
    let threshold = scene.run.barcode().filtration.threshold;
    let program = scene.run.formulation().map(|formulation| format!("Program: {}.", program_name(&formulation)));
    let threshold = threshold.map(|threshold| format!("A threshold of {} was set.", Rounded(threshold, 6)));
    let pieces = scene.layout.pieces;
    let pieces = (pieces > 1).then(|| format!("Its {pieces} unconnected pieces are set side by side."));
    let image = scene.layout.grid().map(|grid| grid.image);
    let negated = image.filter(|image| image.superlevel).map(|_| "Bars are in the negated values.".to_owned());
    let absent =
        image.filter(|image| image.ranks.contains(&ABSENT)).map(|_| "Pixels that never enter are beige.".to_owned());
    [program, threshold, layout, pieces, negated, absent].into_iter().flatten().collect()
}
