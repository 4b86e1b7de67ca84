//! The plain method: list every column, and let HiGHS's dual simplex method run.

use super::highs::Restricted;
use crate::complex::Simplex;
use crate::error::Result;
use crate::solve::effort::Work;
use crate::solve::search::Search;

/// The work of listing a column and handing it to HiGHS.
pub(in crate::solve) const LISTING: Work = 2_000;

/// No more columns than this are listed. HiGHS takes about a kilobyte for each.
const MOST_COLUMNS: usize = 1_000_000;

/// Columns listed between looks at the clock.
const BATCH: usize = 50_000;

/// The method between its turns.
pub(in crate::solve) enum Whole<'a> {
    /// The work granted so far, which is too little to list the program.
    Saving(Work),
    Listed(Box<Restricted<'a>>),
    /// The program is too large, or HiGHS has no more to give.
    Over,
}

impl<'a> Whole<'a> {
    /// Goes on for about this much work.
    pub(in crate::solve) fn run(&mut self, search: &mut Search<'a>, budget: Work) -> Result<()> {
        if !search.is_open() {
            return Ok(());
        }
        if let Self::Saving(saved) = self {
            *saved += budget;
            let affordable = usize::try_from(*saved / LISTING).unwrap_or(usize::MAX);
            match search.program.list_columns(affordable.min(MOST_COLUMNS)) {
                Some(columns) => *self = Self::among(search, &columns)?,
                None if affordable >= MOST_COLUMNS => *self = Self::Over,
                None => {}
            }
        }
        let Self::Listed(restricted) = self else { return Ok(()) };
        let (before, most) = (restricted.iterations, 1 + (budget / restricted.iteration_work()) as usize);
        if let Some(vertex) = restricted.solve_from_zero(search.deadline, most)? {
            search.offer_values(&vertex.values);
            search.offer_duals(&vertex.duals);
            *self = Self::Over;
        } else if restricted.iterations < before + most {
            *self = Self::Over;
        }
        Ok(())
    }

    /// The method on these columns alone.
    pub(in crate::solve) fn among(search: &Search<'a>, columns: &[Simplex]) -> Result<Self> {
        let mut restricted = Restricted::new(search.program, search.unit())?;
        for batch in columns.chunks(BATCH) {
            if search.deadline.has_passed() {
                return Ok(Self::Over);
            }
            restricted.add(batch.iter().copied())?;
        }
        Ok(Self::Listed(Box::new(restricted)))
    }
}
