//! The formats that `--format` names.

/// What a file holds. On the command line, the aliases are the abbreviations that Ripser takes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Format {
    /// Guess, and say what was guessed
    #[default]
    Auto,
    /// A row of coordinates for each point
    #[value(aliases = ["point", "points"])]
    PointCloud,
    /// A full distance matrix
    #[value(alias = "dist")]
    Distance,
    /// The distances below the diagonal, by rows
    #[value(alias = "lower")]
    LowerDistance,
    /// The distances above the diagonal, by rows
    #[value(alias = "upper")]
    UpperDistance,
    /// A line `i j distance` for each edge
    Sparse,
    /// DIPHA's binary distance matrix
    Dipha,
    /// Ripser's binary lower triangle of 32-bit floats
    Binary,
    /// A NumPy array of points or distances
    Npy,
    /// The vertices of an OFF file, as a point cloud
    Off,
    /// The faces of an OFF or PLY file, as a complex with every value 0
    Mesh,
    /// Aligned sequences, under Hamming distance
    Fasta,
    /// A table with the columns dim, value and simplex
    Filtration,
    /// PHAT's boundary matrix of a simplicial complex, as text or binary
    Phat,
    /// Atoms in XYZ or extended XYZ
    #[value(alias = "extxyz")]
    Xyz,
    /// Atoms in the Protein Data Bank's columns
    Pdb,
    /// Atoms in mmCIF, or a crystal whose symmetry is applied to fill its cell
    #[value(alias = "mmcif")]
    Cif,
    /// Atoms in a LAMMPS dump
    Lammps,
    /// The vertices of a PLY file, text or binary, as a point cloud
    Ply,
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
