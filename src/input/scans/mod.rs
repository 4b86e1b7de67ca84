//! Scans and meshes: vertices, and perhaps faces.

mod mesh;
pub(super) mod off;
pub(super) mod ply;

pub(super) use mesh::Scan;
