//! A script for PyMOL: the functions of `draw.pml`, and a call with the numbers of each cycle.
//!
//! No text of the user's goes into it, since PyMOL would run that.

use std::io::Write;

use serde_json::json;

use super::captions::{odd_coefficients, result_name};
use super::colours::{BARS, channels, of_element};
use super::scene::{Scene, Subject};
use super::sketch::{PointList, fan};
use crate::error::Result;
use crate::geometry::Corner;

pub(super) const OPENING: &str = concat!(include_str!("draw.pml"), "\n");
pub(super) const CLOSING: &str = "python end\n";

pub(super) fn write(out: &mut dyn Write, scene: &Scene) -> Result<()> {
    out.write_all(OPENING.as_bytes())?;
    write_calls(out, scene, None)?;
    Ok(out.write_all(CLOSING.as_bytes())?)
}

/// An item of a batch is drawn in a `state`. Bars are numbered anew in each item, so its objects are named by rank.
pub(super) fn write_calls(out: &mut dyn Write, scene: &Scene, state: Option<usize>) -> Result<()> {
    for ((shown, colour), rank) in scene.shown().into_iter().zip(BARS.into_iter().cycle()).zip(1..) {
        let cycle = shown.sketches.cycle();
        let point_list = PointList::new(&[], [cycle]);
        let atoms = point_list.corners.iter().map(|&corner| {
            let tint = channels(scene.element(corner.vertex).map_or(colour, of_element)).map(short);
            json!([scene.layout.place(corner), scene.layout.place(Corner::home(corner.vertex)), tint])
        });
        let edges: Vec<_> = cycle.edges().iter().map(|(ends, _)| ends.map(|end| point_list.number(end))).collect();
        // PyMOL lights only the front of a face, so those of a void must agree.
        let faces =
            if shown.cycle.dim == 2 { cycle.oriented().map(|(corners, _)| corners).collect() } else { cycle.faces() };
        let faces: Vec<_> =
            faces.iter().flat_map(|face| fan(face)).map(|face| face.map(|corner| point_list.number(corner))).collect();
        let (name, in_state) = match state {
            Some(state) => (format!("cycle_{rank}"), format!(", state={state}")),
            None => (format!("{}_{}", scene.noun(), shown.id), String::new()),
        };
        let arguments = json!([name, channels(colour).map(short), Vec::from_iter(atoms), edges, faces]);
        writeln!(out, "# {}\ndraw_cycle(*{arguments}{in_state})", comment(shown.subject))?;
    }
    Ok(())
}

fn comment(subject: Subject) -> String {
    match subject {
        Subject::Bar(row) => {
            let oddity = odd_coefficients(&row.after().cycle).map(|words| format!(", {words}")).unwrap_or_default();
            format!("H{} from {} to {}: {}{oddity}", row.dim(), row.birth, row.death, result_name(row))
        }
        Subject::Ring { size, .. } => format!("A ring of size {size}"),
    }
}

fn short(channel: f64) -> f64 {
    (100.0 * channel).round() / 100.0
}
