//! A script for PyMOL: the functions of `draw.pml`, and a call with the numbers of each cycle.
//!
//! No text of the user's goes into it, since PyMOL would run that.

use std::io::Write;

use serde_json::json;

use super::captions::{odd_coefficients, result_name};
use super::colours::{BARS, channels, of_element};
use super::scene::Scene;
use super::sketch::{PointList, fan};
use crate::error::Result;
use crate::geometry::Corner;

pub(super) fn write(out: &mut dyn Write, scene: &Scene) -> Result<()> {
    writeln!(out, "{}", include_str!("draw.pml"))?;
    for ((sketches, row), colour) in scene.bars().into_iter().zip(BARS.into_iter().cycle()) {
        let cycle = sketches.cycle();
        let point_list = PointList::new(&[], [cycle]);
        let atoms = point_list.corners.iter().map(|&corner| {
            let tint = channels(scene.element(corner.vertex).map_or(colour, of_element)).map(short);
            json!([scene.layout.place(corner), scene.layout.place(Corner::home(corner.vertex)), tint])
        });
        let edges: Vec<_> = cycle.edges().iter().map(|(ends, _)| ends.map(|end| point_list.number(end))).collect();
        // PyMOL lights only the front of a face, so those of a void must agree.
        let faces = if row.dim() == 2 { cycle.oriented().map(|(corners, _)| corners).collect() } else { cycle.faces() };
        let faces: Vec<_> =
            faces.iter().flat_map(|face| fan(face)).map(|face| face.map(|corner| point_list.number(corner))).collect();
        let arguments =
            json!([format!("bar_{}", row.id), channels(colour).map(short), Vec::from_iter(atoms), edges, faces]);
        let oddity = odd_coefficients(&row.after().cycle).map(|words| format!(", {words}")).unwrap_or_default();
        writeln!(
            out,
            "# H{} from {} to {}: {}{oddity}\ndraw_cycle(*{arguments})",
            row.dim(),
            row.birth,
            row.death,
            result_name(row)
        )?;
    }
    Ok(writeln!(out, "python end")?)
}

fn short(channel: f64) -> f64 {
    (100.0 * channel).round() / 100.0
}
