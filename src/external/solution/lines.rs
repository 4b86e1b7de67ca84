//! The dialects with a line for each value: Gurobi's `.sol`, SCIP, CBC and GLPK.

use super::content::{Key, Line, Solution, Verdict, cut_short};
use crate::error::Result;

/// `name value` lines and `#` comments, as Gurobi writes them.
pub(super) fn pairs(lines: &[Line]) -> Result<Solution> {
    let mut solution = Solution::default();
    for line in lines {
        match line.words()[..] {
            ["#", "Objective", "value", "=", value] | ["=obj=", value] => solution.objective = Some(line.float(value)?),
            _ if line.text.starts_with('#') => {}
            [name, value] => solution.add_value(name, line.float(value)?),
            _ => return Err(line.unexpected("a solution from Gurobi, HiGHS, GLPK, CBC, SCIP or CPLEX")),
        }
    }
    Ok(solution)
}

/// `name value (obj:c)`. The `name value` lines of `display dualsolution` may follow.
pub(super) fn scip(lines: &[Line]) -> Result<Solution> {
    let mut solution = Solution::default();
    for line in lines {
        match line.words()[..] {
            ["solution", "status:", ref status @ ..] => solution.set_status(&status.join(" ")),
            ["objective", "value:", value] => solution.objective = Some(line.float(value)?),
            ["no", "solution", "available"] if solution.verdict == Verdict::Solved => {
                (solution.verdict, solution.status) = (Verdict::Failed, line.text.to_owned());
            }
            ["no", "solution", "available"] => {}
            [name, value, cost] if cost.ends_with(')') => solution.add_value(name, line.float(value)?),
            [name, value] => {
                // Which of the two this is shows when the name is looked up.
                solution.add_value(name.trim_end_matches('*'), line.float(value)?);
                solution.add_dual(name.trim_end_matches('*'), line.float(value)?);
            }
            _ => return Err(line.unexpected("a name, a value and (obj:c)")),
        }
    }
    Ok(solution)
}

/// A status line, then `index name value dual` for the columns, perhaps after the same for rows.
pub(super) fn cbc(lines: &[Line]) -> Result<Solution> {
    let mut solution = Solution::default();
    let (status, objective) = lines[0].text.split_once(" - objective value").ok_or_else(cut_short)?;
    solution.set_status(status);
    if status.trim().eq_ignore_ascii_case("integer infeasible") {
        solution.verdict = Verdict::InfeasibleOrStopped;
    }
    solution.objective = objective.trim().parse().ok();
    for line in &lines[1..] {
        match line.text.trim_start_matches('*').split_whitespace().collect::<Vec<_>>()[..] {
            [_, name, value, dual] => {
                solution.add_value(name, line.float(value)?);
                solution.add_dual(name, line.float(dual)?);
            }
            _ => return Err(line.unexpected("an index, a name, a value and a dual")),
        }
    }
    Ok(solution)
}

/// What `glpsol -w` writes, for the simplex method, the interior-point method or integers.
pub(super) fn glpk(lines: &[Line]) -> Result<Solution> {
    let (mut solution, mut method) = (Solution::default(), "");
    for line in lines {
        let count = |word: &str| word.parse::<usize>().map_err(|_| line.unexpected("a whole number"));
        let entry = |number: &str, value: &str| -> Result<_> {
            let (index, value) = (count(number)?.wrapping_sub(1), line.float(value)?);
            Ok(if value == 0.0 { None } else { Some((Key::Index(index), value)) })
        };
        match (method, &line.words()[..]) {
            (_, ["c", "Problem:", name]) => solution.problem = Some((*name).to_owned()),
            (_, ["c", "Status:", status @ ..]) => solution.status = status.join(" "),
            (_, ["c", ..]) | ("mip", ["i", _, _]) => {}
            ("", ["s", kind, rows, columns, statuses @ .., objective]) => {
                (method, solution.shape) = (kind, Some((count(rows)?, count(columns)?)));
                solution.objective = Some(line.float(objective)?);
                solution.verdict = match statuses {
                    ["f", "f"] | ["o"] => Verdict::Optimal,
                    ["f", ..] => Verdict::Solved,
                    ["n", ..] => Verdict::Infeasible,
                    // The solution is undefined or not yet feasible, as after --tmlim.
                    ["u" | "i", ..] => Verdict::Stopped,
                    _ => Verdict::Failed,
                };
            }
            ("bas", ["i", row, _, _, dual]) | ("ipt", ["i", row, _, dual]) => solution.duals.extend(entry(row, dual)?),
            ("bas", ["j", column, _, value, _]) | ("ipt", ["j", column, value, _]) | ("mip", ["j", column, value]) => {
                solution.values.extend(entry(column, value)?);
            }
            ("bas" | "ipt" | "mip", ["e", ..]) => return Ok(solution),
            _ => return Err(line.unexpected("a line of a GLPK solution")),
        }
    }
    Err(cut_short())
}
