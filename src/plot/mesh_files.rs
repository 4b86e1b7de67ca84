//! A mesh as a legacy VTK grid or a Wavefront OBJ file.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::mesh::{Mesh, MeshChain};
use super::scene::{Scene, Shown, Subject, Supply};
use crate::complex::lattice::{cross, dot, plus};
use crate::input::Element;
use crate::words::Float;

fn write_points(out: &mut dyn Write, mesh: &Mesh, prefix: &str) -> io::Result<()> {
    for point in &mesh.points {
        let [x, y, z] = point.map(Float);
        writeln!(out, "{prefix}{x} {y} {z}")?;
    }
    Ok(())
}

pub(super) fn write_obj(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let mesh = Mesh::of_surfaces(scene);
    writeln!(out, "# mincycle cycles")?;
    write_points(out, &mesh, "v ")?;
    if mesh.data_points > 0 {
        writeln!(out, "o points")?;
    }
    (1..=mesh.data_points).try_for_each(|point| writeln!(out, "p {point}"))?;
    for chain in &mesh.chains {
        writeln!(out, "o {}_{}_{}", scene.noun(), chain.bar, chain.role.name())?;
        for corners in chain.cells() {
            write!(out, "{}", if corners.len() == 2 { "l" } else { "f" })?;
            corners.iter().try_for_each(|corner| write!(out, " {}", corner + 1))?;
            writeln!(out)?;
        }
    }
    Ok(())
}

/// Orders the corners of each solid cell as VTK does, so that its volume is positive. Where that reverses a
/// tetrahedron, its coefficient is negated.
fn turn_solids_outward(mesh: &mut Mesh, has_cubes: bool) {
    let is_inside_out = |[apex, a, b, c]: [usize; 4]| {
        let [a, b, c] = [a, b, c].map(|corner| plus(mesh.points[corner], -1.0, mesh.points[apex]));
        dot(cross(a, b), c) < 0.0
    };
    for chain in &mut mesh.chains {
        for (corners, coefficient) in chain.corners.chunks_mut(chain.corners_per_cell).zip(&mut chain.coefficients) {
            match *corners {
                [a, b, c, d] if !has_cubes && is_inside_out([a, b, c, d]) => {
                    corners.swap(0, 1);
                    *coefficient = -*coefficient;
                }
                // A cube's corners ascend, and a hexahedron's go round its bottom and then round its top.
                [a, b, c, d, e, f, g, h] if is_inside_out([a, b, c, e]) => {
                    corners.copy_from_slice(&[e, f, h, g, a, b, d, c])
                }
                [a, b, c, d, e, f, g, h] => corners.copy_from_slice(&[a, b, d, c, e, f, h, g]),
                _ => {}
            }
        }
    }
}

pub(super) fn write_vtk(out: &mut dyn Write, scene: &Scene) -> io::Result<()> {
    let (mut mesh, has_cubes) = (Mesh::new(scene, 3), scene.layout.grid().is_some());
    turn_solids_outward(&mut mesh, has_cubes);
    let (points, all) = (mesh.data_points, mesh.points.len());
    let count = points + mesh.chains.iter().map(|chain| chain.cells().len()).sum::<usize>();
    writeln!(out, "# vtk DataFile Version 3.0\nmincycle cycles\nASCII\nDATASET UNSTRUCTURED_GRID")?;
    writeln!(out, "POINTS {all} double")?;
    write_points(out, &mesh, "")?;
    let corner_count = points + mesh.chains.iter().map(|chain| chain.corners.len()).sum::<usize>();
    writeln!(out, "CELLS {count} {}", count + corner_count)?;
    (0..points).try_for_each(|point| writeln!(out, "1 {point}"))?;
    for corners in mesh.chains.iter().flat_map(MeshChain::cells) {
        write!(out, "{}", corners.len())?;
        corners.iter().try_for_each(|corner| write!(out, " {corner}"))?;
        writeln!(out)?;
    }
    let rows: FxHashMap<usize, Shown> = scene.shown().into_iter().map(|shown| (shown.id, shown)).collect();
    // One value for the cell of each point, then one for each other cell, from its chain, its bar and its coefficient.
    let mut array = |header: String, of_point: i32, of_cell: &dyn Fn(&MeshChain, Shown, f64) -> f64| {
        writeln!(out, "{header}")?;
        (0..points).try_for_each(|_| writeln!(out, "{of_point}"))?;
        mesh.chains.iter().try_for_each(|chain| {
            let row = rows[&chain.bar];
            chain.coefficients.iter().try_for_each(|&size| writeln!(out, "{}", Float(of_cell(chain, row, size))))
        })
    };
    // VTK numbers its vertex, line, triangle, quad, tetrahedron and hexahedron 1, 3, 5, 9, 10 and 12.
    let types = if has_cubes { [(2, 3), (4, 9), (8, 12)] } else { [(2, 3), (3, 5), (4, 10)] };
    let type_of = |corners: usize| types.iter().find(|known| known.0 == corners).map_or(0, |known| known.1);
    array(format!("CELL_TYPES {count}"), 1, &|chain, _, _| type_of(chain.corners_per_cell).into())?;
    let are_rings = matches!(scene.supply, Supply::Rings(_));
    let head = format!("CELL_DATA {count}\nFIELD chains {}\n{}", 7 + usize::from(are_rings), scene.noun());
    array(format!("{head} 1 {count} int"), -1, &|chain, _, _| chain.bar as f64)?;
    if are_rings {
        array(format!("size 1 {count} int"), 0, &|_, row, _| match row.subject {
            Subject::Ring { size, .. } => size as f64,
            Subject::Bar(_) => 0.0,
        })?;
    }
    // The points have role 0, and the chains' roles count from 1.
    array(format!("role 1 {count} int"), 0, &|chain, _, _| f64::from(chain.role as u8 + 1))?;
    array(format!("dim 1 {count} int"), 0, &|_, row, _| row.cycle.dim as f64)?;
    array(format!("coefficient 1 {count} double"), 0, &|_, _, coefficient| coefficient.abs())?;
    array(format!("sign 1 {count} int"), 1, &|_, _, coefficient| if coefficient < 0.0 { -1.0 } else { 1.0 })?;
    array(format!("birth 1 {count} double"), 0, &|_, row, _| row.lifespan.map_or(0.0, |(birth, _)| birth))?;
    // Not every reader takes `inf`.
    array(format!("persistence 1 {count} double"), 0, &|_, row, _| {
        row.lifespan.map_or(0.0, |(birth, death)| if death.is_finite() { death - birth } else { -1.0 })
    })?;
    writeln!(out, "POINT_DATA {all}\nFIELD points 2\nvertex 1 {all} int")?;
    mesh.vertices.iter().try_for_each(|vertex| writeln!(out, "{vertex}"))?;
    writeln!(out, "element 1 {all} int")?;
    mesh.vertices.iter().try_for_each(|&vertex| writeln!(out, "{}", scene.element(vertex).map_or(0, Element::number)))
}
