//! How to convert each format that is refused by name. `IN` stands for the user's file.

pub(super) const EXPORT: &str = "save the table as CSV or .npy";
pub(super) const UNPACK: &str = "unpack it first; only gzip is read directly";

pub(super) const ASE: &str = "convert it to XYZ: ase convert IN out.xyz";
pub(super) const LAMMPS_DATA: &str = "convert it to XYZ: ase convert -i lammps-data IN out.xyz";
pub(super) const OPEN_BABEL: &str = "convert it to XYZ: obabel IN -O out.xyz";
pub(super) const TRAJECTORY: &str =
    "convert it to PDB with MDTraj, given a structure that names its atoms: mdconvert IN -t structure.pdb -o out.pdb";
pub(super) const CUBE: &str = "for its atoms: ase convert IN out.xyz; for its grid, which goes to cube-build: \
    python -c \"import numpy, ase.io.cube as c; numpy.save('out.npy', c.read_cube_data('IN')[0])\"";
pub(super) const CHGCAR: &str = "convert its grid for cube-build: python -c \"import numpy, ase.calculators.vasp as v; \
    numpy.save('out.npy', v.VaspChargeDensity('IN').chg[-1])\"";

pub(super) const MESHIO: &str = "convert it to PLY: meshio convert IN out.ply";
pub(super) const VTK_MESH: &str =
    "convert it to PLY: python -c \"import pyvista; pyvista.read('IN').extract_surface().save('out.ply')\"";
pub(super) const GIFTI: &str = "convert it to PLY: python -c \"import meshio, nibabel; \
    p, t = nibabel.load('IN').agg_data(('pointset', 'triangle')); \
    meshio.write_points_cells('out.ply', p, [('triangle', t)])\"";
pub(super) const PCD: &str =
    "read its text form with --skip-lines 11 --columns 1-3, or convert it to PLY, as CloudCompare does";
pub(super) const LAS: &str =
    "convert it: python -c \"import laspy, numpy; numpy.save('out.npy', laspy.read('IN').xyz)\"";

pub(super) const PICTURE: &str =
    "convert it to PNG for cube-build: python -c \"from PIL import Image; Image.open('IN').save('out.png')\"";
pub(super) const FITS: &str = "convert it for cube-build: \
    python -c \"import numpy, astropy.io.fits as f; numpy.save('out.npy', f.getdata('IN'))\"";
pub(super) const VOLUME: &str = "convert it to one .nii file for cube-build: \
    python -c \"import SimpleITK as s; s.WriteImage(s.ReadImage('IN'), 'out.nii')\"";
pub(super) const DICOM: &str = "convert the folder of its series to NIfTI for cube-build: python -c \"import SimpleITK \
    as s; s.WriteImage(s.ReadImage(s.ImageSeriesReader.GetGDCMSeriesFileNames('FOLDER')), 'out.nii')\"";
pub(super) const VTK_IMAGE: &str = "convert it for cube-build: python -c \"import numpy, pyvista; \
    g = pyvista.read('IN'); a = g[g.array_names[0]]; \
    numpy.save('out.npy', a.reshape([max(n - (len(a) < g.n_points), 1) for n in g.dimensions[::-1]]))\"";
