//! The one description of a program from which the methods and the schedule decide.

use super::indexes::Indexes;
use crate::program::{Basis, Coefficients, Loss, Program, Ties};

#[derive(Clone, Copy)]
pub(super) struct ProgramTraits {
    pub loss: Loss,
    pub basis: Basis,
    pub ties: Ties,
    pub coefficients: Coefficients,
    /// The dimension of the bar: 1 for a loop, and 2 for a void in space.
    pub bar_dim: usize,
    /// Whether the bar never dies.
    pub is_essential: bool,
    /// Whether the program's own row depends on other bars with the same interval.
    pub has_twins: bool,
    /// Whether the complex is a Rips or other flag complex, in which a cell may have a cofacet for nearly every vertex.
    pub is_clique_complex: bool,
    /// Whether the cells are an image's cubes, and whether some axis of that image wraps.
    pub is_cubical: bool,
    pub is_periodic_image: bool,
    /// Whether the bar is of codimension 1, and the top cells form a dual graph: at most two share a facet, and they can
    /// be oriented. That holds for an image or an alpha complex, with loops in the plane and voids in space.
    pub has_dual_graph: bool,
    /// Whether the columns are facets of the top cells, as are those of a loop's volume in space. Never in a flag complex.
    pub has_walls_as_columns: bool,
    /// Whether they are listed triangles or higher cells that bound nothing, as the faces of a mesh are.
    pub has_faces_as_columns: bool,
    /// The number of cells in the initial solution.
    pub start_size: usize,
}

impl ProgramTraits {
    pub(super) fn of(program: &Program, indexes: &Indexes) -> Self {
        let (formulation, filtration, bar) = (program.formulation, program.complex.filtration, program.bar);
        // A boundary program's columns end within a value, which the regions of the dual graph cannot express.
        let is_codimension_one = filtration.is_codimension_one(bar.dim()) && !program.is_boundary_program();
        Self {
            loss: formulation.loss,
            basis: formulation.basis,
            ties: formulation.ties,
            coefficients: formulation.coefficients,
            bar_dim: bar.dim(),
            is_essential: bar.death.is_none(),
            has_twins: program.has_twins(),
            is_clique_complex: filtration.is_clique_complex(),
            is_cubical: !filtration.is_simplicial(),
            is_periodic_image: filtration.cubes().is_some_and(|cubes| cubes.wraps.contains(&true)),
            has_dual_graph: is_codimension_one && indexes.has_dual_graph(),
            has_walls_as_columns: filtration.is_codimension_one(program.dim),
            has_faces_as_columns: program.dim > 1
                && filtration.tables().get(program.dim + 1).is_some_and(|above| above.len() == 0),
            start_size: program.start.len(),
        }
    }

    /// Whether the columns are edges, so that a solution is a circulation in a graph.
    pub(super) fn is_on_graph(&self) -> bool {
        self.loss == Loss::Edge && self.bar_dim == 1
    }

    /// Whether a solution is a cut in the dual graph, between regions that the dual merge tree has.
    pub(super) fn is_cut_in_network(&self) -> bool {
        self.is_cut() && !self.is_essential
    }

    /// Whether it is a cut in an image with a border. A void that never dies is one too, round a hole that absent voxels leave.
    pub(super) fn is_cut_in_grid(&self) -> bool {
        self.is_cut() && self.is_cubical && !self.is_periodic_image && (!self.is_essential || self.bar_dim == 2)
    }

    fn is_cut(&self) -> bool {
        self.has_dual_graph && self.loss == Loss::Edge && matches!(self.basis, Basis::Shortest | Basis::Persistent)
    }

    /// Whether a solution is a void of codimension 1 that never dies, and may add the others of its kind.
    pub(super) fn is_spanning_void(&self) -> bool {
        let is_essential_void = self.has_dual_graph && self.is_essential && self.bar_dim >= 2;
        is_essential_void && self.loss == Loss::Edge && self.basis != Basis::Homologous
    }

    /// Whether a solution is a volume of simplices.
    pub(super) fn is_simplicial_volume(&self) -> bool {
        self.loss == Loss::Triangle && !self.is_cubical
    }

    /// Whether a solution is a surface of squares that fills a loop among voxels.
    pub(super) fn is_surface_among_voxels(&self) -> bool {
        self.loss == Loss::Triangle && self.is_cubical && !self.has_dual_graph
    }
}
