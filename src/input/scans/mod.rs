//! Scans and meshes: vertices, and perhaps faces.

pub(super) mod off;
