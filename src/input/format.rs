//! The formats that `--format` names.

use crate::words::choices;

choices! {
    /// What a file holds. On the command line, the aliases are the abbreviations that Ripser takes.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Format {
        /// Guess, and say what was guessed
        #[default]
        Auto = "auto",
        /// A row of coordinates for each point
        PointCloud = "point-cloud" | "point" | "points",
        /// A full distance matrix
        Distance = "distance" | "dist",
        /// The distances below the diagonal, by rows
        LowerDistance = "lower-distance" | "lower",
        /// The distances above the diagonal, by rows
        UpperDistance = "upper-distance" | "upper",
        /// A line `i j distance` for each edge
        Sparse = "sparse",
        /// DIPHA's binary distance matrix
        Dipha = "dipha",
        /// Ripser's binary lower triangle of 32-bit floats
        Binary = "binary",
        /// A NumPy array of points or distances
        Npy = "npy",
        /// The vertices of an OFF file, as a point cloud
        Off = "off",
        /// The faces of an OFF or PLY file, as a complex with every value 0
        Mesh = "mesh",
        /// Aligned sequences, under Hamming distance
        Fasta = "fasta",
        /// A table with the columns dim, value and simplex
        Filtration = "filtration",
        /// PHAT's boundary matrix of a simplicial complex, as text or binary
        Phat = "phat",
        /// Atoms in XYZ or extended XYZ
        Xyz = "xyz" | "extxyz",
        /// Atoms in the Protein Data Bank's columns
        Pdb = "pdb",
        /// Atoms in mmCIF, or a crystal whose symmetry is applied to fill its cell
        Cif = "cif" | "mmcif",
        /// Atoms in a LAMMPS dump
        Lammps = "lammps",
        /// The vertices of a PLY file, text or binary, as a point cloud
        Ply = "ply",
    }
}

impl Format {
    /// Whether this is a way to read a plain table of numbers, be it text or an array.
    pub(super) fn is_table(self) -> bool {
        matches!(self, Self::Auto | Self::PointCloud | Self::Distance | Self::LowerDistance | Self::UpperDistance)
    }

    pub(super) fn has_atoms(self) -> bool {
        matches!(self, Self::Xyz | Self::Pdb | Self::Cif | Self::Lammps)
    }

    /// Whether a file that is read so may be a cloud of points.
    pub(crate) fn has_points(self) -> bool {
        self.has_atoms() || matches!(self, Self::Auto | Self::PointCloud | Self::Npy | Self::Off | Self::Ply)
    }
}
