//! The simplices of a mesh. Every value is 0, so that each loop may run over the whole of it.

use super::listed::Entry;
use super::places::{first_in_place, typical_separation};
use crate::complex::Points;
use crate::complex::lattice::{Vector, cross, dot, plus};
use crate::error::Result;

/// A turn of less than this share of a face's area is no turn, but rounding.
const STRAIGHT: f64 = 1e-9;

/// Vertices within this share of the mesh's size are in one place. Most meshes are computed in 32-bit floats.
const SEAM: f64 = 1e-6;

/// The corners of each polygon, in their order around it. None is empty.
pub(crate) type Faces = Vec<Vec<u32>>;

/// Every vertex, and the faces cut into triangles, with their edges. Of the vertices in one place, as along a seam, the
/// first stands for all.
pub(crate) fn mesh_entries(points: &Points, faces: &Faces) -> Result<Vec<Entry>> {
    let mut simplices: Vec<Vec<u32>> = (0..points.len() as u32).map(|v| vec![v]).collect();
    for corners in faces {
        if corners.len() == 2 {
            simplices.push(corners.clone());
        }
        for [a, b, c] in triangles(points, corners) {
            simplices.extend([vec![a, b], vec![a, c], vec![b, c], vec![a, b, c]]);
        }
    }
    // A mesh whose vertices all coincide has no geometry, and only its numbers say what is joined.
    let size = typical_separation(points);
    let firsts = if size > 0.0 { first_in_place(points, SEAM * size) } else { (0..points.len() as u32).collect() };
    for simplex in &mut simplices {
        simplex.iter_mut().for_each(|vertex| *vertex = firsts[*vertex as usize]);
        simplex.sort_unstable();
        simplex.dedup();
    }
    simplices.sort_unstable();
    simplices.dedup();
    simplices.into_iter().map(|mut simplex| Entry::new(&mut simplex, 0.0, None)).collect()
}

fn fan(corners: &[u32]) -> impl Iterator<Item = [u32; 3]> {
    corners[1..].windows(2).map(|side| [corners[0], side[0], side[1]])
}

/// The fan from the first corner, if that stays within the face. Otherwise ears are cut off: corners
/// that turn the face's way, and whose triangle holds no other corner.
fn triangles(points: &Points, corners: &[u32]) -> Vec<[u32; 3]> {
    let area = |[a, b, c]: [u32; 3]| cross(points.gap(a, b), points.gap(a, c));
    let normal: Vector = fan(corners).fold([0.0; 3], |sum, triangle| plus(sum, 1.0, area(triangle)));
    let (turn, straight) = (|triangle| dot(area(triangle), normal), STRAIGHT * dot(normal, normal));
    let (mut rest, mut ears) = (corners.to_vec(), Vec::new());
    if fan(corners).any(|triangle| turn(triangle) < -straight) {
        let (mut at, mut misses) = (0, 0);
        while rest.len() > 3 && misses < rest.len() {
            let ear @ [a, b, c] = [0, 1, 2].map(|step| rest[(at + step) % rest.len()]);
            let is_inside = |v: &u32| {
                !ear.contains(v) && [[a, b, *v], [b, c, *v], [c, a, *v]].iter().all(|&side| turn(side) >= -straight)
            };
            if turn(ear) > straight && !rest.iter().any(is_inside) {
                rest.remove((at + 1) % rest.len());
                ears.push(ear);
                misses = 0;
            } else {
                misses += 1;
            }
            at = (at + 1) % rest.len();
        }
    }
    // What has no ear crosses itself or has no area, and any cut serves as well as another.
    ears.extend(fan(&rest));
    ears
}
