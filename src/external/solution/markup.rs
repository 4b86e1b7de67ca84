//! Gurobi's JSON and CPLEX's XML.

use serde_json::Value;

use super::content::{Solution, Verdict, float};
use crate::error::{Error, Result};

pub(super) fn gurobi_json(text: &str) -> Result<Solution> {
    let root: Value = serde_json::from_str(text).map_err(|error| broken("JSON", error))?;
    // Before version 10, numbers were written as strings.
    let number = |value: &Value| value.as_f64().or_else(|| float(value.as_str()?).ok());
    let info = &root["SolutionInfo"];
    let code = number(&info["Status"]).ok_or_else(|| Error::data("the JSON has no SolutionInfo with a Status"))?;
    let verdict = match code as u32 {
        2 => Verdict::Optimal,
        3 | 4 => Verdict::Infeasible,
        7..=11 | 16 | 17 => Verdict::Stopped,
        13 | 15 => Verdict::Solved,
        _ => Verdict::Failed,
    };
    let (objective, bound) = (number(&info["ObjVal"]), number(&info["ObjBound"]));
    let mut solution = Solution { verdict, status: format!("status {code}"), objective, bound, ..Solution::default() };
    for variable in root["Vars"].as_array().into_iter().flatten() {
        let entry = variable["VarName"].as_str().zip(number(&variable["X"]));
        let (name, value) = entry.ok_or_else(|| Error::data("an entry of Vars lacks its VarName or its X"))?;
        solution.add_value(name, value);
    }
    for row in root["Constrs"].as_array().into_iter().flatten() {
        if let Some((name, dual)) = row["ConstrName"].as_str().zip(number(&row["Pi"])) {
            solution.add_dual(name, dual);
        }
    }
    Ok(solution)
}

/// Of a pool of solutions, the first is read: it is the incumbent.
pub(super) fn cplex(text: &str) -> Result<Solution> {
    let document = roxmltree::Document::parse(text).map_err(|error| broken("XML", error))?;
    let first = document.descendants().find(|node| node.has_tag_name("CPLEXSolution"));
    let mut solution = Solution::default();
    for node in first.ok_or_else(|| Error::data("the XML has no CPLEXSolution"))?.descendants() {
        let number = |attribute| node.attribute(attribute).map(float).transpose();
        let name = node.attribute("name").unwrap_or_default();
        match node.tag_name().name() {
            "header" => {
                solution.set_status(node.attribute("solutionStatusString").unwrap_or("unknown"));
                solution.objective = number("objectiveValue")?;
            }
            "variable" => solution.add_value(name, number("value")?.unwrap_or(0.0)),
            "constraint" => solution.add_dual(name, number("dual")?.unwrap_or(0.0)),
            _ => {}
        }
    }
    Ok(solution)
}

fn broken(language: &str, error: impl std::fmt::Display) -> Error {
    Error::data(format!("the {language} is cut short or damaged ({error})"))
}
