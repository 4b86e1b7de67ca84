//! The pictures of `cycle-plot`.

mod canvas;
mod captions;
mod charts;
mod html;
mod layout;
mod mesh;
mod panels;
mod scene;
mod svg;

use std::io::Write;

use crate::error::Result;
pub(crate) use scene::Scene;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Medium {
    /// A figure: barcode, diagram, and each cycle before and after
    Svg,
    /// One page to explore in a browser
    Html,
    /// An unstructured grid for ParaView
    Vtk,
    /// Lines and faces for MeshLab or Blender
    Obj,
}

pub(crate) fn write(out: &mut dyn Write, medium: Medium, scene: &Scene) -> Result<()> {
    match medium {
        Medium::Svg => Ok(out.write_all(svg::figure(scene).as_bytes())?),
        Medium::Html => html::write(out, scene),
        Medium::Vtk => Ok(mesh::write_vtk(out, scene)?),
        Medium::Obj => Ok(mesh::write_obj(out, scene)?),
    }
}
