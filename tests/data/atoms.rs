//! Alpha complexes and stable cycles on the reference data.

use crate::common::{Record, Sandbox, close, records, reference_data};

pub fn path(file: &str) -> String {
    reference_data().join(file).display().to_string()
}

fn barcode(file: &str, options: &str) -> (Sandbox, Vec<Record>) {
    let sandbox = Sandbox::new();
    let bars = sandbox
        .table(&format!("alpha-build '{}' {options} | persist > barcode; cycle-cat barcode --to csv", path(file)));
    (sandbox, bars)
}

fn interval(bar: &Record) -> [f64; 3] {
    ["dim", "birth", "death"].map(|column| bar.number(column))
}

/// Asserts that the bars longer than `least` can be matched with those of a reference, to within `tolerance`.
fn assert_barcode(bars: &[Record], reference: &str, least: f64, tolerance: f64) {
    let stored =
        Sandbox::new().table(&format!("gzip -dc '{}'", path(&format!("data/atoms/{reference}.barcode.csv.gz"))));
    let [mut stored, found] = [&stored[..], bars].map(|bars| {
        let mut bars: Vec<_> = bars.iter().map(interval).filter(|bar| bar[0] > 0.0 && bar[2].is_finite()).collect();
        bars.sort_by(|a, b| a.partial_cmp(b).unwrap());
        bars
    });
    assert!(stored.len() > 100);
    // HomCloud's barcode of silica is over Z/2. Over Q, Z/3 and Z/251, torsion swaps the deaths of two loops.
    let swapped: Vec<_> =
        stored.iter_mut().filter(|bar| [3.60217861, 3.60308623].contains(&bar[2]) && reference == "silica").collect();
    if let Ok([one, other]) = <[_; 2]>::try_from(swapped) {
        std::mem::swap(&mut one[2], &mut other[2]);
    }
    // A bar near the limit may be on either side of it, and so may lack a partner.
    for (own, mut others) in [(&stored, found.clone()), (&found, stored.clone())] {
        for &[dim, birth, death] in own.iter().filter(|bar| bar[2] - bar[1] > least + 2.0 * tolerance) {
            let first = others.partition_point(|other| (other[0], other[1]) < (dim, birth - tolerance));
            let mut near =
                others[first..].iter_mut().take_while(|other| other[0] == dim && other[1] <= birth + tolerance);
            near.find(|other| (other[2] - death).abs() <= tolerance)
                .unwrap_or_else(|| panic!("H{dim} [{birth}, {death})"))[2] = f64::NAN;
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn periodic_barcodes_equal_the_stored_ones_and_every_bar_is_proved() {
    for (file, options, least, tolerance) in [
        ("silica.pdb.gz", "--radii Si=0.375,O=1.275", 1e-6, 1e-6),
        ("triclinic.extxyz", "--radius-column radius", 1e-6, 1e-6),
        ("IRMOF-1.cif", "", 0.05, 0.02),
    ] {
        let (sandbox, bars) = barcode(&format!("data/atoms/{file}"), &format!("--periodic {options}"));
        assert_barcode(&bars, file.split('.').next().unwrap(), least, tolerance);
        assert_eq!(bars.iter().filter(|bar| bar.text("death") == "inf").count(), 7);
        sandbox.ok("lp-emit barcode | lp-solve --strict --proofs -o shortest");
        sandbox.proved_but_for_branching("shortest", 5);
        for emit in ["--basis persistent", "--loss triangle --stable 0.1"] {
            sandbox.ok(&format!("lp-emit {emit} barcode | lp-solve --strict --proofs | cycle-check --proofs"));
        }
    }
}

/// Solves each filled cell of a file of optima, on the `barcode` of a sandbox.
pub fn assert_optima(sandbox: &Sandbox, bars: &[Record], file: &str, slack: f64, ties: &str) {
    let expected = records(&std::fs::read_to_string(path(file)).unwrap());
    let number = |row: &Record| {
        let is_it =
            |bar: &&Record| interval(bar).into_iter().zip(interval(row)).all(|(a, b)| a == b || (a - b).abs() < 1e-9);
        bars.iter().find(is_it).unwrap_or_else(|| panic!("no bar for {row:?}")).text("bar")
    };
    for (column, options) in [
        ("edge_uniform", "--basis persistent --weight uniform".to_owned()),
        ("edge_length", "--basis persistent --weight length".to_owned()),
        ("triangle_uniform", format!("--loss triangle --ties {ties}")),
        ("stable_edge_uniform", format!("--basis persistent --weight uniform --stable {slack}")),
        ("stable_triangle_uniform", format!("--loss triangle --stable {slack}")),
    ] {
        let filled: Vec<_> = expected.iter().filter(|row| !row.text(column).is_empty()).collect();
        // An image's lengths are its uniform weights, so they are not stored again.
        if filled.is_empty() && column == "edge_length" && file.contains("images") {
            continue;
        }
        let selection: String = filled.iter().map(|row| format!(" --bar {}", number(row))).collect();
        let solve = format!("lp-emit {options}{selection} barcode | lp-solve --proofs --strict");
        let report =
            sandbox.table(&format!("{solve} > cycles; cycle-check --proofs cycles >&2; cycle-stats cycles --to csv"));
        assert!(!filled.is_empty() && report.len() == filled.len(), "{file}, {column}");
        for row in filled {
            let found = report.iter().find(|found| found.text("bar") == number(row)).unwrap();
            assert!(
                close(found.number("cost"), row.number(column)),
                "{file}, {column}: wanted {row:?}, found {found:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs the reference data"]
fn every_filled_cell_of_the_optima_is_proved() {
    for (name, options, slack) in [("plane", "", 0.1), ("balls", "--radius-column radius", 0.05)] {
        let (sandbox, bars) = barcode(&format!("data/atoms/{name}.csv"), options);
        assert_optima(&sandbox, &bars, &format!("data/atoms/{name}.optima.csv"), slack, "ordered");
    }
}

#[test]
#[ignore = "needs the reference data"]
fn fused_hexagons_are_two_rings_and_a_tied_parent_stays_free() {
    let costs = |build: &str, file: &str, emit: &str| -> Vec<f64> {
        let solve = format!("{build} '{}' | persist | lp-emit --weight uniform {emit} | lp-solve --proofs", path(file));
        let rows = Sandbox::new()
            .table(&format!("{solve} > cycles; cycle-check --proofs cycles >&2; cycle-stats cycles --to csv"));
        rows.iter().map(|row| row.number("cost")).collect()
    };
    for build in ["alpha-build", "rips-build"] {
        assert_eq!(costs(build, "awkward/fused-hexagons.csv", "--stable 0.1"), [6.0, 6.0]);
        assert_eq!(costs(build, "awkward/fused-hexagons.csv", "").iter().sum::<f64>(), 16.0);
    }
    assert_eq!(costs("rips-build", "awkward/rooms.csv", "").last(), Some(&3.0));
}
