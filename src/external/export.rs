//! Programs for a solver that runs later, in any order.

use rayon::prelude::*;

use crate::error::Result;
use crate::observer::Observer;
use crate::program::{Context, Group, Lister, Listing, Programs, Turns};
use crate::solve::anchor_twins;

/// Refuses programs that are too large, and makes those of repeated intervals independent.
pub(crate) fn prepare_export(programs: &mut Programs, lister: &Lister, observer: &dyn Observer) -> Result<()> {
    programs.complete(false)?;
    lister.check_sizes(programs)?;
    let anchored = anchor_twins(programs, observer)?;
    if anchored > 0 {
        observer.note(&format!(
            "bars that share their interval ({anchored}) were solved here first, so that any answers to their \
             files form a basis; give lp-solve the programs from lp-emit --mps"
        ));
    }
    Ok(())
}

/// Visits the program of each wanted bar that has one, after [`prepare_export`].
pub(crate) fn each_listing(
    programs: &Programs,
    lister: &Lister,
    observer: &dyn Observer,
    visit: impl Fn(&Listing) -> Result<()> + Sync,
) -> Result<()> {
    let context = Context::new(programs)?;
    let mut groups = programs.groups();
    groups.retain(|group| programs.has_program(group.twins.start));
    observer.begin("files", groups.iter().map(|group| group.turns.len()).sum());
    let visit_group = |group: &Group| {
        let turns = Turns::new(&context, group)?;
        group.turns.iter().try_for_each(|&id| {
            visit(&lister.list(&turns.program(id)?)?)?;
            observer.advance(1);
            Ok(())
        })
    };
    groups.par_iter().with_max_len(1).find_map_first(|group| visit_group(group).err()).map_or(Ok(()), Err)
}
