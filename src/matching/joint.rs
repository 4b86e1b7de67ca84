//! The joint filtration of two runs, which at every value contains both.

use rayon::prelude::*;

use super::inclusion::{Ground, Inclusion};
use crate::builders::{Cubical, Edge, Rips};
use crate::complex::{Filtration, Image, Rank};
use crate::error::Result;
use crate::observer::Observer;

/// Builds it as far as `extent` says.
pub(super) fn joint_filtration(
    runs: [&Filtration; 2],
    ground: Ground,
    inclusions: &[Inclusion; 2],
    extent: Rips,
    observer: &dyn Observer,
) -> Result<Filtration> {
    let with_remedy = |error: crate::error::Error| {
        error.remedy("match smaller samples, choose bars that die sooner with --death, or raise --max-edges")
    };
    match ground {
        Ground::Points(points) => extent.of_points(*points, observer).map_err(with_remedy),
        Ground::Graphs(count) => lesser_graph(runs, count, inclusions, extent).map_err(with_remedy),
        Ground::Images(images) => lesser_image(runs, images, extent),
    }
}

/// Each vertex and each edge has the lesser of its two values. An edge that a run lacks has only one.
fn lesser_graph(runs: [&Filtration; 2], count: usize, inclusions: &[Inclusion; 2], extent: Rips) -> Result<Filtration> {
    let (mut births, mut edges) = (vec![f64::INFINITY; count], Vec::new());
    for (run, inclusion) in runs.into_iter().zip(inclusions) {
        for row in run.tables()[0].rows() {
            let birth = &mut births[inclusion.vertex(row[1]) as usize];
            *birth = birth.min(run.values[row[0] as usize]);
        }
        let Some(last) = run.rank_at(extent.threshold.unwrap_or(f64::INFINITY)) else { continue };
        edges.par_extend(
            run.tables()[1]
                .words_up_to(last)
                .par_chunks_exact(3)
                .map(|row| Edge::new(run.values[row[0] as usize], inclusion.vertex(row[1]), inclusion.vertex(row[2]))),
        );
    }
    edges.par_sort_unstable_by_key(|edge| edge.by_ends());
    edges.dedup_by_key(|edge| edge.ends());
    extent.of_graph(&edges, births)
}

fn lesser_image(runs: [&Filtration; 2], images: [&Image; 2], extent: Rips) -> Result<Filtration> {
    let value = |run: usize, rank: Rank| runs[run].values.get(rank as usize).copied().unwrap_or(f64::INFINITY);
    let pixels = images[0].ranks.par_iter().zip(&images[1].ranks[..]);
    let values = pixels.map(|(&first, &second)| value(0, first).min(value(1, second))).collect();
    let [image, _] = images;
    let grid = Cubical {
        pixels: image.pixels,
        superlevel: image.superlevel,
        spacing: image.axes.iter().map(|axis| axis.spacing).collect(),
        periodic: image.axes.iter().map(|axis| axis.is_periodic).collect(),
        dim: Some(extent.dim),
        threshold: extent.threshold,
        world: image.world.clone(),
    };
    grid.of_image(&image.shape(), values)
}
