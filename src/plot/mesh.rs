//! Points and chains as a legacy VTK grid or a Wavefront OBJ file.

use std::io::{self, Write};

use super::scene::Scene;
use super::sketch::{PointList, Sketch};
use crate::geometry::Corner;
use crate::input::Element;
use crate::stats::measures::Row;
use crate::words::Float;

/// A chain's `role` in VTK is its position here, from 1; the points have role 0.
const ROLES: [&str; 4] = ["cycle", "volume", "original_cycle", "original_volume"];

/// One chain of one bar.
struct Part<'a> {
    row: &'a Row,
    role: usize,
    cells: Vec<MeshElement>,
}

struct MeshElement {
    /// Positions in the list of points, in the order that gives the chain's orientation.
    corners: Vec<usize>,
    /// Not negative, as the order of the corners holds the sign; 0 for a face of a higher simplex.
    weight: f64,
}

/// The points, and the chains that are not empty. A cell above dimension `top` is shown by its faces.
fn parts<'a>(scene: &'a Scene, top: usize) -> (PointList, Vec<Part<'a>>) {
    let mut shown = Vec::new();
    for (sketches, row) in scene.bars() {
        let chains = sketches.all().into_iter().enumerate().take(if scene.is_solved() { 4 } else { 2 });
        shown.extend(chains.filter(|(_, sketch)| !sketch.chain.is_empty()).map(|(role, sketch)| (row, role, sketch)));
    }
    let point_list = PointList::new(&scene.layout.vertices, shown.iter().map(|part| part.2));
    let points = |corners: &[Corner]| corners.iter().map(|&corner| point_list.number(corner)).collect::<Vec<_>>();
    let cells = |sketch: Sketch| -> Vec<MeshElement> {
        if sketch.chain.keys().any(|simplex| simplex.dim() > top) {
            return sketch.faces().iter().map(|face| MeshElement { corners: points(face), weight: 0.0 }).collect();
        }
        let cell = |(mut corners, weight): (Vec<Corner>, f64)| {
            // VTK wants the corners of a voxel with x running fastest.
            if corners.len() == 8 {
                let rising = |corner: &Corner| scene.layout.place(*corner).into_iter().rev();
                corners.sort_by(|a, b| rising(a).partial_cmp(rising(b)).expect("places are finite"));
            }
            MeshElement { corners: points(&corners), weight }
        };
        sketch.oriented().map(cell).collect()
    };
    let parts = shown.into_iter().map(|(row, role, sketch)| Part { row, role, cells: cells(sketch) }).collect();
    (point_list, parts)
}

fn write_points(out: &mut dyn Write, scene: &Scene, point_list: &PointList, prefix: &str) -> io::Result<()> {
    point_list.corners.iter().try_for_each(|&corner| {
        let [x, y, z] = scene.layout.place(corner).map(Float);
        writeln!(out, "{prefix}{x} {y} {z}")
    })
}

pub(super) fn write_obj(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let (point_list, parts) = parts(scene, 2);
    writeln!(out, "# mincycle cycles")?;
    write_points(out, scene, &point_list, "v ")?;
    if point_list.backdrop > 0 {
        writeln!(out, "o points")?;
    }
    (1..=scene.layout.vertices.len()).try_for_each(|point| writeln!(out, "p {point}"))?;
    for part in parts {
        writeln!(out, "o bar_{}_{}", part.row.id, ROLES[part.role])?;
        for MeshElement { corners, .. } in &part.cells {
            write!(out, "{}", if corners.len() == 2 { "l" } else { "f" })?;
            corners.iter().try_for_each(|corner| write!(out, " {}", corner + 1))?;
            writeln!(out)?;
        }
    }
    Ok(())
}

pub(super) fn write_vtk(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let (point_list, parts) = parts(scene, 3);
    let (points, all) = (point_list.backdrop, point_list.corners.len());
    let cells: Vec<(&Part, &MeshElement)> =
        parts.iter().flat_map(|part| part.cells.iter().map(move |cell| (part, cell))).collect();
    let count = points + cells.len();
    writeln!(
        out,
        "# vtk DataFile Version 3.0\nmincycle cycles\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {all} double"
    )?;
    write_points(out, scene, &point_list, "")?;
    writeln!(
        out,
        "CELLS {count} {}",
        count + points + cells.iter().map(|(_, cell)| cell.corners.len()).sum::<usize>()
    )?;
    (0..points).try_for_each(|point| writeln!(out, "1 {point}"))?;
    for (_, MeshElement { corners, .. }) in &cells {
        write!(out, "{}", corners.len())?;
        corners.iter().try_for_each(|corner| write!(out, " {corner}"))?;
        writeln!(out)?;
    }
    // One value for the cell of each point, then one for each other cell.
    let mut array = |header: String, of_point: i32, of_cell: &dyn Fn(&Part, &MeshElement) -> f64| {
        writeln!(out, "{header}")?;
        (0..points).try_for_each(|_| writeln!(out, "{of_point}"))?;
        cells.iter().try_for_each(|(part, cell)| writeln!(out, "{}", Float(of_cell(part, cell))))
    };
    // VTK numbers its vertex, line, triangle, quad, tetrahedron and voxel 1, 3, 5, 9, 10 and 11.
    let types = if scene.layout.grid().is_some() { [(2, 3), (4, 9), (8, 11)] } else { [(2, 3), (3, 5), (4, 10)] };
    let type_of =
        |cell: &MeshElement| types.iter().find(|known| known.0 == cell.corners.len()).map_or(0, |known| known.1);
    array(format!("CELL_TYPES {count}"), 1, &|_, cell| type_of(cell).into())?;
    array(format!("CELL_DATA {count}\nFIELD chains 6\nbar 1 {count} int"), -1, &|part, _| part.row.id as f64)?;
    array(format!("role 1 {count} int"), 0, &|part, _| (part.role + 1) as f64)?;
    array(format!("dim 1 {count} int"), 0, &|part, _| part.row.dim() as f64)?;
    array(format!("coefficient 1 {count} double"), 0, &|_, cell| cell.weight)?;
    array(format!("birth 1 {count} double"), 0, &|part, _| part.row.birth)?;
    // Not every reader takes `inf`.
    array(format!("persistence 1 {count} double"), 0, &|Part { row, .. }, _| {
        if row.death.is_finite() { row.death - row.birth } else { -1.0 }
    })?;
    writeln!(out, "POINT_DATA {all}\nFIELD points 2\nvertex 1 {all} int")?;
    point_list.corners.iter().try_for_each(|corner| writeln!(out, "{}", corner.vertex))?;
    writeln!(out, "element 1 {all} int")?;
    point_list
        .corners
        .iter()
        .try_for_each(|at| writeln!(out, "{}", scene.element(at.vertex).map_or(0, Element::number)))
}
