//! From a shortest basis to the linear programs that other solvers take.

use super::options::Basis;
use super::programs::Programs;
use crate::words::name_of;

impl Programs {
    /// Turns the programs of a shortest basis into those that `--basis persistent` would have given, history included.
    pub(crate) fn restate_as_persistent(&mut self) {
        let dropped = self.twins_cut_by_number().to_vec();
        self.reopen_twin_cut();
        self.selected.retain(|id| dropped.binary_search(id).is_err());
        self.bars.retain(|id| dropped.binary_search(id).is_err());
        (self.formulation.basis, self.twin_cut) = (Basis::Persistent, None);
        let options = self.barcode.filtration.history.iter_mut().flat_map(|stage| &mut stage.options);
        if let Some((_, basis)) = options.rev().find(|(name, _)| name == "basis") {
            *basis = name_of(&Basis::Persistent);
        }
    }
}
