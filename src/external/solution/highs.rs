//! HiGHS's raw and sparse styles.

use super::content::{Line, Solution, Verdict, cut_short};
use crate::error::Result;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Primal,
    Dual,
}

pub(super) fn read(lines: &[Line]) -> Result<Solution> {
    let (mut solution, mut lines) = (Solution::default(), lines.iter());
    let inline = lines.next().and_then(|line| line.text.split_once(':')).map(|(_, status)| status);
    solution.set_status(inline.or_else(|| Some(lines.next()?.text)).ok_or_else(cut_short)?);
    let mut section = Section::Primal;
    while let Some(line) = lines.next() {
        match line.words()[..] {
            ["#", "Dual", ..] => section = Section::Dual,
            ["#", "Basis"] => return Ok(solution),
            ["None"] if section == Section::Primal => {
                solution.verdict = if solution.verdict == Verdict::Solved { Verdict::Failed } else { solution.verdict };
                return Ok(solution);
            }
            ["Objective", value] => solution.objective = value.parse().ok(),
            ["Objective_bound", value] => solution.bound = value.parse().ok(),
            ["#", kind @ ("Columns" | "Rows"), count, ..] => {
                let count: isize = count.parse().map_err(|_| line.unexpected("a count"))?;
                for _ in 0..count.unsigned_abs() {
                    let line = lines.next().ok_or_else(cut_short)?;
                    let [name, value, ..] = line.words()[..] else { return Err(line.unexpected("a name and a value")) };
                    match (section, kind) {
                        (Section::Primal, "Columns") => solution.add_value(name, line.float(value)?),
                        (Section::Dual, "Rows") => solution.add_dual(name, line.float(value)?),
                        _ => {}
                    }
                }
                // A negative count marks the sparse style, which ends here.
                if count < 0 {
                    return Ok(solution);
                }
            }
            _ => {}
        }
    }
    Err(cut_short())
}
