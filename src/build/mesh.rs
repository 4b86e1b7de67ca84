//! The simplices of a mesh. Every value is 0, so that each loop may run over the whole of it.

use super::listed::Entry;
use crate::complex::Points;
use crate::error::Result;

/// The corners of each polygon, in their order around it. None is empty.
pub(crate) type Faces = Vec<Vec<u32>>;

/// Every vertex, and the faces cut into triangles, with their edges.
pub(crate) fn mesh_entries(points: &Points, faces: &Faces) -> Result<Vec<Entry>> {
    let mut simplices: Vec<Vec<u32>> = (0..points.len() as u32).map(|v| vec![v]).collect();
    for corners in faces {
        simplices.extend(corners[1..].iter().map(|&v| vec![corners[0], v]));
        simplices.extend(corners[1..].windows(2).flat_map(|side| [side.to_vec(), vec![corners[0], side[0], side[1]]]));
    }
    for simplex in &mut simplices {
        simplex.sort_unstable();
        simplex.dedup();
    }
    simplices.sort_unstable();
    simplices.dedup();
    simplices.into_iter().map(|mut simplex| Entry::new(&mut simplex, 0.0, None)).collect()
}
