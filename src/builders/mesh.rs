//! The simplices of a mesh. Every value is 0, so that each loop may run over the whole of it.

use rayon::prelude::*;

use super::places::{first_in_place, typical_separation};
use super::rips::Rips;
use crate::complex::lattice::{Vector, cross, dot, plus};
use crate::complex::{ComplexKind, Filtration, Points, Table};
use crate::error::Result;
use crate::observer::Observer;
use crate::words::Float;

/// A turn of less than this share of a face's area is no turn, but rounding.
const STRAIGHT: f64 = 1e-9;

/// Vertices within this share of the mesh's size are in one place. Most meshes are computed in 32-bit floats.
const SEAM: f64 = 1e-6;

/// The corners of each polygon, in their order around it. None is empty.
pub(crate) type Faces = Vec<Vec<u32>>;

/// The vertices, edges and triangles of a mesh. Each is there once and has ascending vertices, and each list is sorted.
pub(super) struct MeshSimplices {
    vertices: Vec<[u32; 1]>,
    edges: Vec<[u32; 2]>,
    triangles: Vec<[u32; 3]>,
}

impl MeshSimplices {
    /// Every vertex, and the faces cut into triangles, with their edges. Of the vertices in one place, as along a seam,
    /// the first stands for all.
    pub(super) fn of(points: &Points, faces: &Faces) -> Self {
        let firsts = first_vertices(points);
        let (mut edges, mut kept) = (Vec::with_capacity(3 * faces.len()), Vec::with_capacity(faces.len()));
        let mut add = |corners: [u32; 3]| {
            let mut corners = corners.map(|corner| firsts[corner as usize]);
            corners.sort_unstable();
            let [a, b, c] = corners;
            edges.extend([[a, b], [a, c], [b, c]].into_iter().filter(|[from, to]| from != to));
            if a < b && b < c {
                kept.push(corners);
            }
        };
        for corners in faces {
            match corners[..] {
                [a, b] => add([a, b, b]),
                [a, b, c] => add([a, b, c]),
                _ => triangles(points, corners).into_iter().for_each(&mut add),
            }
        }
        edges.par_sort_unstable_by_key(|&[a, b]| u64::from(a) << 32 | u64::from(b));
        edges.dedup();
        kept.par_sort_unstable_by_key(|&[a, b, c]| (u64::from(a) << 32 | u64::from(b), c));
        kept.dedup();
        let vertices =
            (0..).zip(&firsts).filter(|(vertex, first)| vertex == *first).map(|(vertex, _)| [vertex]).collect();
        Self { vertices, edges, triangles: kept }
    }

    /// How many vertices are kept.
    pub(super) fn vertices(&self) -> usize {
        self.vertices.len()
    }

    /// The greatest dimension of a simplex.
    pub(super) fn top(&self) -> usize {
        usize::from(!self.edges.is_empty()) + usize::from(!self.triangles.is_empty())
    }

    /// The filtration in which all these enter at 0, on the vertices below `count`.
    pub(super) fn into_filtration(self, count: usize, extent: &Rips) -> Result<Filtration> {
        let Rips { dim, threshold, limits } = *extent;
        limits.admit_points(count, dim)?;
        let enters = threshold.is_none_or(|threshold| threshold >= 0.0);
        let all = [self.vertices.as_flattened(), self.edges.as_flattened(), self.triangles.as_flattened()];
        let table = |dim: usize| {
            let corners = if enters && dim < all.len() { all[dim] } else { &[] };
            let mut words = vec![0; corners.len() / (dim + 1) * (dim + 2)];
            for (row, simplex) in words.chunks_exact_mut(dim + 2).zip(corners.chunks_exact(dim + 1)) {
                row[1..].copy_from_slice(simplex);
            }
            Table { dim, words: words.into() }
        };
        let tables: Vec<Table> = (0..dim + 2).map(table).collect();
        limits.admit_simplices(tables.iter().map(Table::len).sum())?;
        let values = if enters { vec![0.0] } else { Vec::new() };
        Ok(Filtration { threshold, ..Filtration::new(ComplexKind::listed(tables, false), count, dim, values) })
    }
}

/// For each vertex, the first that is in its place.
fn first_vertices(points: &Points) -> Vec<u32> {
    // A mesh whose vertices all coincide has no geometry, and only its numbers say what is joined.
    let size = typical_separation(points);
    if size > 0.0 { first_in_place(points, SEAM * size) } else { (0..points.len() as u32).collect() }
}

/// Warns if vertices of a mesh that are in one place, and so have become one, were given values that differ.
pub(crate) fn warn_of_unlike_seams(mesh: &Filtration, values: &[f64], observer: &dyn Observer) {
    let Some(points) = &mesh.points else { return };
    if mesh.tables()[0].len() == mesh.vertex_count {
        return;
    }
    let finite = values.iter().filter(|value| value.is_finite());
    let rounding = SEAM * finite.fold(0.0, |size: f64, value| size.max(value.abs()));
    let firsts = first_vertices(points);
    let mut unlike =
        (0..values.len()).filter(|&vertex| (values[vertex] - values[firsts[vertex] as usize]).abs() > rounding);
    if let Some(vertex) = unlike.next() {
        let (first, more) = (firsts[vertex], unlike.count());
        let (kept, lost) = (Float(values[first as usize]), Float(values[vertex]));
        let others = if more > 0 { format!(", and {more} more differ so") } else { String::new() };
        let found =
            format!("vertices {first} and {vertex} are in one place but have the values {kept} and {lost}{others}");
        observer.warn(&format!("{found}; the first in each place stands for all, with its value"));
    }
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
