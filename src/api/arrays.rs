//! Tables and pictures as arrays, where the commands write text.

use crate::error::{Error, Result};
use crate::persistence::Barcode;
use crate::plot::{Mesh, Scene};
use crate::rings::RingSelection;
use crate::stats::table::{self, Column};
use crate::stream::Stream;

impl Barcode {
    /// The table of `persist --to csv`, with a row for each bar.
    pub fn columns(&self) -> Vec<Column> {
        table::barcode_columns(self)
    }
}

impl Stream {
    /// The points, and the chains of the bars or the rings with these numbers, as `cycle-plot --to obj` places them. The stream
    /// keeps the chains that this makes.
    pub fn mesh(&mut self, bars: &[usize]) -> Result<Mesh> {
        Ok(Mesh::of_surfaces(&self.scene_of(bars)?))
    }

    /// The same, but the data also has the points that are no vertices, such as those between landmarks.
    pub fn mesh_of_all_points(&mut self, bars: &[usize]) -> Result<Mesh> {
        let mut scene = self.scene_of(bars)?;
        scene.layout.show_all_points();
        Ok(Mesh::of_surfaces(&scene))
    }

    fn scene_of(&mut self, bars: &[usize]) -> Result<Scene<'_>> {
        if let Self::Rings(rings) = self {
            let named = RingSelection { rings: bars.to_vec(), ..RingSelection::default() };
            let chosen = if bars.is_empty() { Vec::new() } else { rings.select(&Default::default(), &named)? };
            return Ok(Scene::of_rings(rings, &chosen));
        }
        let known: Vec<usize> = self.run()?.entries().map(|entry| entry.id).collect();
        if let Some(bar) = bars.iter().find(|bar| known.binary_search(bar).is_err()) {
            return Err(Error::data(format!("bar {bar} has no cycle here")).remedy("cycle-stats lists those that have"));
        }
        let chosen: rustc_hash::FxHashSet<usize> = bars.iter().copied().collect();
        let is_chosen = |bar| chosen.contains(&bar);
        let mut scene = Scene::new(self.run_with_chains(is_chosen)?, is_chosen)?;
        scene.layout.use_world_coordinates();
        Ok(scene)
    }
}
