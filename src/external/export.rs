//! Programs for a solver that runs later, in any order.

use rayon::prelude::*;

use crate::error::Result;
use crate::observer::Observer;
use crate::program::{Context, Group, Lister, Listing, Programs, Turns};

/// Visits the program of each wanted bar that has one. Bars that share an interval must have their anchors.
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
    // The first error in the order of the bars, so that the message does not depend on the threads.
    match groups.par_iter().with_max_len(1).find_map_first(|group| visit_group(group).err()) {
        Some(error) => Err(error),
        None => Ok(()),
    }
}
