//! The pictures of `cycle-plot`.

mod axis;
mod canvas;
mod captions;
mod charts;
mod colours;
mod density;
mod diagram;
mod figure;
mod html;
mod image;
mod layout;
mod lettering;
mod mesh;
mod mesh_files;
mod panels;
mod projection;
mod pymol;
mod scene;
mod sketch;
mod viewpoint;
mod xyz;

use std::io::Write;

use crate::error::{Error, Result};
use crate::observer::Observer;
use crate::stream::Origin;
use crate::words::choices;
pub use colours::PHASE_COLOURS;
pub use figure::FigurePanel;
use figure::convert;
pub(crate) use html::{FEWEST_BARS, Filling, fill_page, rings_on_a_page};
pub use image::mask::Mask;
use image::mask_files;
pub use mesh::{ChainRole, Mesh, MeshChain};
pub(crate) use scene::Scene;

choices! {
    /// The format of a picture.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Medium {
        /// A figure: barcode, diagram, and each cycle before and after
        Svg = "svg",
        /// The same figure in pixels
        Png = "png",
        /// The same as one page, with its lines as lines and its text as text
        Pdf = "pdf",
        /// One page to explore in a browser
        Html = "html",
        /// An unstructured grid for ParaView
        Vtk = "vtk",
        /// Lines and faces for MeshLab or Blender
        Obj = "obj",
        /// Extended XYZ for OVITO or ASE, with a frame for each cycle
        Xyz = "xyz" | "extxyz",
        /// A script that draws the cycles in PyMOL
        Pml = "pml" | "pymol",
        /// A label mask of an image, for NumPy
        Npy = "npy",
        /// The same for ImageJ
        Tiff = "tiff" | "tif",
        /// The same as a NIfTI volume, which lies on its input in 3D Slicer or FSLeyes
        Nifti = "nifti" | "nii",
        /// The same as an MRC map, for ChimeraX or PyMOL
        Mrc = "mrc" | "ccp4" | "map",
    }
}

impl Medium {
    pub(crate) fn is_figure(self) -> bool {
        matches!(self, Self::Svg | Self::Png | Self::Pdf)
    }

    pub(crate) fn is_binary(self) -> bool {
        self.is_mask() || matches!(self, Self::Png | Self::Pdf)
    }

    pub(crate) fn is_mask(self) -> bool {
        matches!(self, Self::Npy | Self::Tiff | Self::Nifti | Self::Mrc)
    }

    /// Makes what it needs of a scene, or fails if it cannot show that.
    pub(crate) fn prepare(self, scene: &mut Scene, mask: Option<Mask>, observer: &dyn Observer) -> Result<()> {
        if matches!(self, Self::Vtk | Self::Obj | Self::Xyz | Self::Pml) {
            scene.layout.use_world_coordinates();
        }
        match mask {
            _ if self.is_mask() => scene.label_pixels(mask, observer),
            Some(_) => {
                Err(Error::usage("--mask applies only to a label mask").remedy("add --to npy, tiff, nifti or mrc"))
            }
            None => Ok(()),
        }
    }

    /// How many of `all` the bars or rings it shows when none are selected. A page holds as many of these as it has room for.
    pub(crate) fn usual_count(self, all: usize) -> usize {
        match self {
            _ if self.is_figure() => all.min(4),
            Self::Pml => all.min(10),
            _ => all,
        }
    }
}

/// A medium that can hold all the items of a batch, as frames.
#[derive(Clone, Copy)]
pub(crate) enum Film {
    Xyz,
    Pml,
}

impl Film {
    pub(crate) fn of(medium: Medium) -> Option<Self> {
        match medium {
            Medium::Xyz => Some(Self::Xyz),
            Medium::Pml => Some(Self::Pml),
            _ => None,
        }
    }

    /// What stands before the first frame, and after the last.
    pub(crate) fn ends(self) -> [&'static str; 2] {
        match self {
            Self::Xyz => ["", ""],
            Self::Pml => [pymol::OPENING, pymol::CLOSING],
        }
    }

    /// Writes the item of this `number`. Its medium must have prepared the scene.
    pub(crate) fn write_frame(self, out: &mut dyn Write, scene: &Scene, number: usize, origin: &Origin) -> Result<()> {
        match self {
            Self::Xyz => Ok(xyz::write_item(out, scene, number, origin)?),
            Self::Pml => pymol::write_calls(out, scene, Some(number)),
        }
    }
}

/// What the user chose of a picture's form.
pub(crate) struct Settings<'a> {
    pub title: Option<&'a str>,
    /// Those of a figure. With none it has all.
    pub panels: &'a [FigurePanel],
    /// The dots per inch of a PNG.
    pub dpi: Option<usize>,
}

/// The medium must have prepared the scene.
pub(crate) fn write(
    out: &mut dyn Write,
    medium: Medium,
    scene: &Scene,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<()> {
    let grid = || scene.layout.grid().expect("a mask is prepared only of an image");
    let svg = || figure::svg(scene, settings.panels, observer);
    match medium {
        Medium::Svg => Ok(out.write_all(svg().as_bytes())?),
        Medium::Png => convert::write_png(out, &svg(), settings.dpi, observer),
        Medium::Pdf => convert::write_pdf(out, &svg(), observer),
        Medium::Html => html::write(out, scene, settings.title),
        Medium::Vtk => Ok(mesh_files::write_vtk(out, scene)?),
        Medium::Obj => Ok(mesh_files::write_obj(out, scene)?),
        Medium::Xyz => Ok(xyz::write(out, scene)?),
        Medium::Pml => pymol::write(out, scene),
        Medium::Npy => Ok(mask_files::write_npy(out, grid(), &scene.labels)?),
        Medium::Tiff => Ok(mask_files::write_tiff(out, grid(), &scene.labels)?),
        Medium::Nifti => Ok(mask_files::write_nifti(out, grid(), &scene.labels)?),
        Medium::Mrc => mask_files::write_mrc(out, grid(), &scene.labels),
    }
}
