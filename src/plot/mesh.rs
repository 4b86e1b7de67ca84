//! Points and chains as a legacy VTK grid or a Wavefront OBJ file.

use std::io::{self, Write};

use crate::complex::Chain;
use crate::plot::scene::{Scene, triangles};
use crate::stats::measures::Row;
use crate::words::Float;

/// A chain's `role` in VTK is its position here, from 1; the points have role 0.
const ROLES: [&str; 4] = ["cycle", "volume", "original_cycle", "original_volume"];

/// One chain of one bar.
struct Part<'a> {
    row: &'a Row,
    role: usize,
    cells: Vec<Cell>,
}

struct Cell {
    /// Positions in the list of points, in the order that gives the chain's orientation.
    corners: Vec<usize>,
    /// Not negative, as the order of the corners holds the sign; 0 for a face of a higher simplex.
    weight: f64,
}

/// The chains that are not empty. A simplex above dimension `top` is shown by its triangles.
fn parts<'a>(scene: &'a Scene, top: usize) -> Vec<Part<'a>> {
    let point = |vertex: &u32| scene.layout.vertices.partition_point(|other| other < vertex);
    let cells = |chain: &Chain| -> Vec<Cell> {
        if chain.keys().any(|simplex| simplex.dim() > top) {
            return triangles(chain)
                .iter()
                .map(|face| Cell { corners: face.iter().map(point).collect(), weight: 0.0 })
                .collect();
        }
        let cells = chain.iter().map(|(simplex, coefficient)| {
            let mut corners: Vec<usize> = simplex.vertices().iter().map(point).collect();
            corners.swap(0, usize::from(coefficient.is_negative()));
            Cell { corners, weight: coefficient.to_f64().abs() }
        });
        cells.collect()
    };
    let mut parts = Vec::new();
    for (entry, row) in scene.bars() {
        let chains = [entry.cycle(), entry.volume(), &entry.bar.cycle, entry.original_volume()];
        let chains = chains.into_iter().enumerate().take(if scene.is_solved() { 4 } else { 2 });
        parts.extend(chains.filter(|(_, chain)| !chain.is_empty()).map(|(role, chain)| Part {
            row,
            role,
            cells: cells(chain),
        }));
    }
    parts
}

fn write_points(out: &mut dyn Write, scene: &Scene, prefix: &str) -> io::Result<()> {
    scene.layout.vertices.iter().try_for_each(|&vertex| {
        let [x, y, z] = scene.layout.places[vertex as usize].map(Float);
        writeln!(out, "{prefix}{x} {y} {z}")
    })
}

pub(super) fn write_obj(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    writeln!(out, "# mincycle cycles")?;
    write_points(out, scene, "v ")?;
    writeln!(out, "o points")?;
    (1..=scene.layout.vertices.len()).try_for_each(|point| writeln!(out, "p {point}"))?;
    for part in parts(scene, 2) {
        writeln!(out, "o bar_{}_{}", part.row.id, ROLES[part.role])?;
        for Cell { corners, .. } in &part.cells {
            write!(out, "{}", if corners.len() == 2 { "l" } else { "f" })?;
            corners.iter().try_for_each(|corner| write!(out, " {}", corner + 1))?;
            writeln!(out)?;
        }
    }
    Ok(())
}

pub(super) fn write_vtk(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let (parts, points) = (parts(scene, 3), scene.layout.vertices.len());
    let cells: Vec<(&Part, &Cell)> =
        parts.iter().flat_map(|part| part.cells.iter().map(move |cell| (part, cell))).collect();
    let count = points + cells.len();
    writeln!(
        out,
        "# vtk DataFile Version 3.0\nmincycle cycles\nASCII\nDATASET UNSTRUCTURED_GRID\nPOINTS {points} double"
    )?;
    write_points(out, scene, "")?;
    writeln!(
        out,
        "CELLS {count} {}",
        count + points + cells.iter().map(|(_, cell)| cell.corners.len()).sum::<usize>()
    )?;
    (0..points).try_for_each(|point| writeln!(out, "1 {point}"))?;
    for (_, Cell { corners, .. }) in &cells {
        write!(out, "{}", corners.len())?;
        corners.iter().try_for_each(|corner| write!(out, " {corner}"))?;
        writeln!(out)?;
    }
    // One value for the cell of each point, then one for each other cell.
    let mut array = |header: String, of_point: i32, of_cell: fn(&Part, &Cell) -> f64| {
        writeln!(out, "{header}")?;
        (0..points).try_for_each(|_| writeln!(out, "{of_point}"))?;
        cells.iter().try_for_each(|(part, cell)| writeln!(out, "{}", Float(of_cell(part, cell))))
    };
    // VTK numbers its vertex, line, triangle and tetrahedron 1, 3, 5 and 10.
    array(format!("CELL_TYPES {count}"), 1, |_, cell| [3.0, 5.0, 10.0][cell.corners.len() - 2])?;
    array(format!("CELL_DATA {count}\nFIELD chains 6\nbar 1 {count} int"), -1, |part, _| part.row.id as f64)?;
    array(format!("role 1 {count} int"), 0, |part, _| (part.role + 1) as f64)?;
    array(format!("dim 1 {count} int"), 0, |part, _| part.row.dim() as f64)?;
    array(format!("coefficient 1 {count} double"), 0, |_, cell| cell.weight)?;
    array(format!("birth 1 {count} double"), 0, |part, _| part.row.birth)?;
    // Not every reader takes `inf`.
    array(format!("persistence 1 {count} double"), 0, |Part { row, .. }, _| {
        if row.death.is_finite() { row.death - row.birth } else { -1.0 }
    })?;
    writeln!(out, "POINT_DATA {points}\nFIELD points 1\nvertex 1 {points} int")?;
    scene.layout.vertices.iter().try_for_each(|vertex| writeln!(out, "{vertex}"))
}
