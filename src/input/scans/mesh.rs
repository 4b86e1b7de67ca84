//! What becomes of a scan's vertices and faces.

use crate::builders::{Cloud, Content, Faces};
use crate::error::{Error, Result};
use crate::input::data::Dataset;
use crate::input::format::Format;
use crate::input::reader::Reader;
use crate::words::{counted, name_of};

pub(in crate::input) struct Scan {
    pub coordinates: Vec<f64>,
    pub columns: usize,
    pub(super) face_count: usize,
    /// A fault in them matters only to a mesh.
    pub(super) faces: Result<Faces>,
}

impl Reader<'_> {
    pub(in crate::input) fn vertices(&self, scan: Scan) -> Result<Cloud> {
        self.admit_radii("a scan", false, false)?;
        self.arrange(Cloud::new(scan.coordinates, scan.columns, None))
    }

    /// A mesh if `--format` asks for that, or if it has faces and its vertices will get values, and otherwise a point cloud.
    pub(in crate::input) fn scan(&self, mut scan: Scan, format: Format) -> Result<Dataset> {
        let options = self.options;
        if options.format == Format::Mesh || self.wants_mesh() && scan.face_count > 0 {
            self.refuse(options.for_matrices(), "a mesh")?;
            if !options.repeat.is_empty() {
                self.refuse(Some("--repeat"), "a mesh")?;
            }
            let faces = std::mem::replace(&mut scan.faces, Ok(Faces::new()))?;
            return Ok(Content::Mesh(self.vertices(scan)?.points, faces).read_as(Format::Mesh, None));
        }
        if scan.face_count > 0 && options.format != Format::PointCloud && self.balls().is_none() {
            let (name, faces) = (name_of(&format).to_uppercase(), counted(scan.face_count, "face"));
            self.observer
                .note(&format!("only the vertices of the {name} file are read; --format mesh reads its {faces}"));
        }
        self.point_cloud(self.vertices(scan)?, format)
    }
}

pub(super) fn bad_face(vertices: usize) -> Error {
    Error::data(format!("a face is its number of corners, and then vertex numbers below {vertices}"))
}
