//! Matches of bars between samples: against a table from plain reductions, and of a loop in clutter.

use crate::common::{Sandbox, close, records, reference_data};

#[test]
#[ignore = "needs the reference data"]
fn two_samples_match_as_plain_reductions_say() {
    let (sandbox, folder) = (Sandbox::new(), reference_data().join("data/generated"));
    for name in ["a", "b"] {
        sandbox.ok(&format!("rips-build '{}/sample-{name}.csv' | persist > {name}", folder.display()));
    }
    let expected = records(&std::fs::read_to_string(folder.join("sample.matches.csv")).unwrap());
    let found = sandbox.table("cycle-match a b");
    assert_eq!(found.len(), expected.len());
    for (row, expected) in found.iter().zip(&expected) {
        for (column, text) in &expected.0 {
            let agrees = text == row.text(column) || close(row.number(column), expected.number(column));
            assert!(agrees, "{column} of {row:?} is not {text}");
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn the_loop_in_clutter_comes_back_and_the_next_bars_do_not() {
    let sandbox = Sandbox::new();
    for name in ["real/cell-cycle.npy.gz", "generated/ring-in-clutter.csv.gz"] {
        let build = format!("rips-build '{}/data/{name}' --densest 0.5 --sample 1000", reference_data().display());
        sandbox.ok(&format!("{build} | persist > reference"));
        let mut bars =
            sandbox.table(&format!("{build} --resample 10 | persist | cycle-match reference --top 5 --summary"));
        bars.sort_by(|a, b| {
            (b.number("death") - b.number("birth")).total_cmp(&(a.number("death") - a.number("birth")))
        });
        assert!(bars.len() == 5 && bars[0].number("matched") >= 9.0, "{name}: {bars:?}");
        let prevalence = bars[0].number("prevalence");
        assert!(bars[1..].iter().all(|bar| prevalence > 1.5 * bar.number("prevalence")), "{name}: {bars:?}");
    }
}
