//! Which method proves which program, as `--verbose` tells and as docs/algorithms.md says.

use std::collections::BTreeMap;

use super::*;

/// By method, how many bars it proved. Those must be all the optimal bars, and the shares of the work must be all of it.
fn proved_by(sandbox: &Sandbox, programs: &str) -> BTreeMap<String, usize> {
    let run = sandbox.run(&format!("{programs} | lp-solve --verbose --strict --proofs -o cycles"));
    assert_eq!(run.status, 0, "{}", run.stderr);
    sandbox.ok("cycle-check --proofs cycles");
    let (mut proved, mut shares) = (BTreeMap::new(), 0.0);
    for line in run.stderr.lines() {
        if let ["lp-solve:", method, "proved", bars, _, "and", "did", share, ..] =
            line.split(' ').collect::<Vec<_>>()[..]
        {
            proved.insert(method.to_owned(), bars.parse::<usize>().unwrap());
            shares += share.trim_end_matches('%').parse::<f64>().unwrap();
        }
    }
    assert_eq!(proved.values().sum::<usize>(), count(&checked(sandbox, "cycles"), "optimal"), "{}", run.stderr);
    assert!((shares - 100.0).abs() <= proved.len() as f64 / 2.0, "{}", run.stderr);
    proved
}

#[test]
fn each_kind_of_program_is_proved_by_its_method() {
    let (sandbox, mut rng) = (barcodes(), Rng::with_seed(4));
    let mut table = |rows, columns| csv(&(0..rows).map(|_| (0..columns).map(|_| rng.f64()).collect()).collect());
    sandbox.write("plane.csv", table(80, 2)).write("space.csv", table(200, 3)).write("image.csv", table(12, 14));
    let corners = "OFF\n6 8 0\n1 0 0\n0 1 0\n-1 0 0\n0 -1 0\n0 0 1\n0 0 -1\n";
    let faces = (0..8).map(|face| format!("3 {} {} {}\n", face % 4, (face + 1) % 4, 4 + face / 4));
    sandbox.write("octahedron.off", corners.to_owned() + &faces.collect::<String>()).write("values", "0 1 0 2 5 4");
    for (programs, method) in [
        ("lp-emit ring", "shortest-cycle"),
        ("lp-emit ring --loss triangle --bar 200", "column-generation"),
        ("alpha-build plane.csv | persist | lp-emit", "min-cut"),
        ("alpha-build plane.csv | persist | lp-emit --loss triangle", "region-volume"),
        ("alpha-build plane.csv | persist | lp-emit --loss triangle --ties any", "cheapest-region"),
        ("alpha-build space.csv | persist | lp-emit --loss triangle --dim 1 --top 20", "local-simplex"),
        ("alpha-build space.csv --period 1 | persist | lp-emit --dim 2 --top 3", "spanning-void"),
        ("rips-build octahedron.off --format mesh | persist | lp-emit", "forced-surface"),
        ("rips-build octahedron.off --vertex-values values | persist | lp-emit --loss triangle", "forced-surface"),
        ("cube-build image.csv | persist | lp-emit", "grid-min-cut"),
        ("cube-build image.csv --periodic | persist | lp-emit", "min-cut"),
    ] {
        let proved = proved_by(&sandbox, programs);
        let most = proved.iter().max_by_key(|(_, bars)| **bars).unwrap().0;
        assert_eq!(most, method, "{programs}: {proved:?}");
    }
}

#[test]
fn bars_that_were_proved_before_need_no_method() {
    let log = barcodes().run("lp-emit grid | lp-solve | lp-solve --verbose -o cycles").stderr;
    assert!(log.contains("12 bars needed no method") && !log.contains("of the work"), "{log}");
}
