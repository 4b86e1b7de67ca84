//! The homological scaffold as a panel: each edge of the chosen loops once, as thick and as dark as its weight.
//!
//! The weights are those of `cycle-stats --per edge`.

use std::collections::BTreeMap;

use super::item::Item;
use super::units::scale_bar;
use crate::geometry::Corner;
use crate::plot::canvas::{Canvas, Font, INK};
use crate::plot::colours::{BARS, paled};
use crate::plot::lettering::{Lettering, Patch, centroid};
use crate::plot::panels::Panel;
use crate::plot::scene::Scene;
use crate::stats::table::Rounded;
use crate::words::counted;

/// This many of the heaviest points are marked and named.
const HUBS: usize = 8;

/// The widths of an edge of no weight and of the heaviest, in pixels.
const WIDTHS: [f64; 2] = [0.5, 5.0];

/// The weights of the edges of a scene's loops.
struct EdgeWeights {
    /// By ascending ends.
    weights: BTreeMap<[u32; 2], f64>,
    loops: usize,
    /// Whether they are sums of death − birth. If some loop never dies, they count the loops instead.
    are_persistence: bool,
}

impl EdgeWeights {
    fn of(scene: &Scene) -> Self {
        let mut loops = scene.shown();
        loops.retain(|shown| shown.cycle.dim == 1);
        let are_persistence = loops.iter().all(|shown| shown.lifespan.is_some_and(|(_, death)| death.is_finite()));
        let mut weights = BTreeMap::new();
        for row in scene.scaffold().rows() {
            if let [a, b] = row.vertices[..] {
                let weight = if are_persistence { row.persistence.unwrap_or(0.0) } else { row.frequency as f64 };
                weights.insert([a as u32, b as u32], weight);
            }
        }
        Self { weights, loops: loops.len(), are_persistence }
    }

    fn greatest(&self) -> f64 {
        self.weights.values().copied().fold(0.0, f64::max)
    }

    /// The points whose edges weigh most in all, the heaviest first.
    fn hubs(&self) -> Vec<u32> {
        let mut strengths: BTreeMap<u32, f64> = BTreeMap::new();
        for (ends, weight) in &self.weights {
            ends.iter().for_each(|&end| *strengths.entry(end).or_default() += weight);
        }
        let mut points: Vec<u32> = strengths.keys().copied().collect();
        points.sort_by(|a, b| strengths[b].total_cmp(&strengths[a]));
        points.truncate(HUBS);
        points
    }
}

/// Draws the scaffold of the loops among `items`, and the scale.
pub(super) fn draw(canvas: &mut Canvas, scene: &Scene, panel: &Panel, items: &[Item]) -> Lettering {
    let scaffold = EdgeWeights::of(scene);
    // In a periodic box, an edge is drawn wherever a loop has it.
    let mut edges: Vec<[Corner; 2]> = Vec::new();
    for item in items.iter().filter(|item| item.is_loop()) {
        let own = item.drawn()[0].at_home().edges();
        edges.extend(own.into_iter().map(|([a, b], _)| [a.min(b), a.max(b)]));
    }
    edges.sort_unstable();
    edges.dedup();
    let greatest = scaffold.greatest().max(f64::MIN_POSITIVE);
    let share = |[a, b]: [Corner; 2]| scaffold.weights[&[a.vertex.min(b.vertex), a.vertex.max(b.vertex)]] / greatest;
    let mut edges: Vec<(f64, [Corner; 2])> = edges.into_iter().map(|ends| (share(ends), ends)).collect();
    edges.sort_by(|a, b| a.0.total_cmp(&b.0));
    canvas.group(format_args!(r#"class="edges" stroke-linecap="round""#), |canvas| {
        for &(share, [a, b]) in &edges {
            let (colour, width) = (paled(BARS[0], 0.7 * (1.0 - share)), WIDTHS[0] + share * (WIDTHS[1] - WIDTHS[0]));
            canvas.line(panel.pixel(a), panel.pixel(b), &colour, width);
        }
    });
    let mut lettering = Lettering::in_colour(panel.frame);
    lettering.avoid(scale_bar(canvas, scene, panel));
    let corners = || edges.iter().rev().flat_map(|(_, ends)| *ends);
    let hubs = scaffold.hubs().into_iter().filter_map(|hub| corners().find(|corner| corner.vertex == hub));
    let (vertices, pixels): (Vec<_>, Vec<_>) = hubs.map(|corner| (corner.vertex, panel.pixel(corner))).unzip();
    canvas.dots(pixels.iter().copied(), 3.2, INK);
    lettering.avoid(pixels.iter().copied().map(Patch::point));
    let middle = centroid(&pixels);
    for (vertex, [x, y]) in vertices.into_iter().zip(pixels) {
        let name = Font::NOTE.cut(&scene.name(vertex).unwrap_or_else(|| vertex.to_string()), 120.0);
        lettering.write(canvas, ([x, y], [x - middle[0], y - middle[1]]), &name, Font { colour: INK, ..Font::NOTE });
    }
    lettering
}

/// What the widths of the edges mean.
pub(super) fn legend(scene: &Scene) -> String {
    let scaffold = EdgeWeights::of(scene);
    if scaffold.weights.is_empty() {
        return "The scaffold is empty, as there is no loop.".to_owned();
    }
    let weight = if scaffold.are_persistence { "the summed persistence" } else { "the number" };
    format!(
        "The scaffold has the {} of {}. The width of an edge shows {weight} of the loops through it, which is at most {}. \
         The points whose edges weigh most are named.",
        counted(scaffold.weights.len(), "edge"),
        counted(scaffold.loops, "loop"),
        Rounded(scaffold.greatest(), 3),
    )
}
