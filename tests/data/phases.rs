//! The periods of the reference signals, and the angles of a ring of uneven density.

use std::f64::consts::TAU;

use crate::Dataset;
use crate::common::{records, reference_data};

/// The mean periods of so many of the longest loops, descending.
fn mean_periods(file: &str, options: &str, loops: usize) -> Vec<f64> {
    let sandbox = Dataset::new(file, options).0;
    let mut means = Vec::new();
    for bar in sandbox.table(&format!("cycle-stats barcode --top {loops}")) {
        let turns = sandbox.table(&format!("cycle-stats barcode --turns {}", bar.text("bar")));
        means.push(turns.iter().map(|turn| turn.number("period")).sum::<f64>() / turns.len() as f64);
    }
    means.sort_by(|a, b| b.total_cmp(a));
    means
}

#[test]
#[ignore = "needs the reference data"]
fn the_turns_of_a_signal_give_its_periods() {
    let found = [
        mean_periods("generated/rossler.txt", "--delays 3", 1),
        mean_periods("generated/two-periods.txt", "--delays 4", 2),
    ];
    let errors: Vec<f64> =
        found.concat().iter().zip([58.6, 31.4, 18.1]).map(|(mean, period)| mean / period - 1.0).collect();
    assert!(errors.len() == 3 && errors.iter().all(|error| error.abs() < 0.03), "{found:?}");
}

#[test]
#[ignore = "needs the reference data"]
fn the_phase_of_an_uneven_ring_is_its_angle() {
    let file = "generated/uneven-ring.csv";
    let points = records(&std::fs::read_to_string(reference_data().join("data").join(file)).unwrap());
    for options in ["--columns x,y", "--columns x,y --landmarks 200"] {
        let rows = Dataset::new(file, options).0.table("cycle-stats barcode --phase longest");
        assert_eq!(rows.len(), points.len());
        let error = |sign: f64| {
            let gaps = || {
                rows.iter().zip(&points).map(|(row, point)| sign * TAU * row.number("phase") - point.number("angle"))
            };
            let shift = gaps().map(f64::sin).sum::<f64>().atan2(gaps().map(f64::cos).sum());
            let squares = gaps().map(|gap| (gap - shift) / TAU).map(|turns| (turns - turns.round()).powi(2));
            (squares.sum::<f64>() / rows.len() as f64).sqrt()
        };
        assert!(error(1.0).min(error(-1.0)) < 0.04, "{options}: {} {}", error(1.0), error(-1.0));
    }
}
