//! The loop of `_atom_site`.

use super::syntax::{Block, Column};
use crate::complex::lattice::Vector;
use crate::error::Result;

pub(super) struct Sites<'b, 'a> {
    block: &'b Block<'a>,
    axes: [Column<'b, 'a>; 3],
    /// Whether the coordinates are in shares of the cell's sides.
    pub are_fractions: bool,
}

impl<'b, 'a> Sites<'b, 'a> {
    pub(super) fn of(block: &'b Block<'a>) -> Result<Option<Self>> {
        let axes = |kind: &str| {
            let [x, y, z] = ["x", "y", "z"].map(|axis| block.column(&[&format!("_atom_site_{kind}_{axis}")]));
            Some([x?, y?, z?])
        };
        let is_macromolecule = block.column(&["_atom_site_label_comp_id"]).is_some();
        let kinds = if is_macromolecule { ["cartn", "fract"] } else { ["fract", "cartn"] };
        let Some((kind, axes)) = kinds.into_iter().find_map(|kind| Some((kind, axes(kind)?))) else { return Ok(None) };
        let sites = Self { block, axes, are_fractions: kind == "fract" };
        axes.into_iter().try_for_each(|column| sites.admit(column))?;
        Ok(Some(sites))
    }

    pub(super) fn len(&self) -> usize {
        self.axes[0].len()
    }

    /// Whether they are those of mmCIF, which has residues and models.
    pub(super) fn are_of_macromolecule(&self) -> bool {
        !self.are_fractions && self.block.column(&["_atom_site_label_atom_id", "_atom_site_auth_atom_id"]).is_some()
    }

    /// The model of each row, in a macromolecule.
    pub(super) fn models(&self) -> Result<impl Fn(usize) -> &'a str + Sync + use<'b, 'a>> {
        self.text(&["pdbx_pdb_model_num"])
    }

    /// The line of the first site.
    pub(super) fn line(&self) -> usize {
        self.axes[0].at(0).line as usize
    }

    fn admit(&self, column: Column) -> Result<()> {
        if column.len() == self.len() {
            return Ok(());
        }
        Err(column.at(0).error("the columns of _atom_site have different lengths").remedy("put them in one loop"))
    }

    pub(super) fn position(&self, row: usize) -> Result<Vector> {
        let [x, y, z] = self.axes.map(|column| column.at(row).number());
        Ok([x?, y?, z?])
    }

    /// For a row, the first of these columns that has a value there, or nothing.
    pub(super) fn text(&self, names: &[&str]) -> Result<impl Fn(usize) -> &'a str + Sync + use<'b, 'a>> {
        let columns: Vec<Column> =
            names.iter().filter_map(|name| self.block.column(&[&format!("_atom_site_{name}")])).collect();
        columns.iter().try_for_each(|&column| self.admit(column))?;
        Ok(move |row| {
            columns.iter().map(|column| column.at(row).text).find(|text| !text.is_empty()).unwrap_or_default()
        })
    }
}
