//! Data that is hard on floats: flat triangles, extreme units, and many ties.

mod common;

use common::{Sandbox, close};

const AREA: &str = "persist | lp-emit --loss triangle --weight area";

#[test]
fn areas_are_proved_on_rounded_points_with_many_flat_triangles() {
    let mut rng = fastrand::Rng::with_seed(7);
    let point = |_| {
        let (angle, radius) = (rng.f64() * std::f64::consts::TAU, 0.85 + 0.3 * rng.f64());
        format!("{:.1},{:.1}\n", radius * angle.cos(), radius * angle.sin())
    };
    let sandbox = Sandbox::new();
    sandbox.write("ring", (0..120).map(point).collect::<String>());
    sandbox.ok(&format!("rips-build ring | {AREA} --top 1 | lp-solve --strict | tee cycles | cycle-check"));
    // The volume is a plane polygon with corners on the grid, so it has a whole number of half cells.
    let halves = sandbox.table("cycle-stats cycles")[0].number("cost") / 0.005;
    assert!(halves > 100.0 && close(halves, halves.round()), "{halves}");
}

#[test]
fn areas_keep_their_digits_in_extreme_units() {
    for side in [1e-100, 1e100] {
        let sandbox = Sandbox::new();
        sandbox.write("square", format!("0,0\n{side:e},0\n{side:e},{side:e}\n0,{side:e}\n"));
        sandbox.ok(&format!("rips-build square | {AREA} | lp-solve --strict | tee cycles | cycle-check"));
        assert!(close(sandbox.table("cycle-stats cycles")[0].number("cost"), side * side));
    }
}

#[test]
fn optimal_cycles_fed_back_never_get_dearer_despite_ties() {
    let mut compared = 0;
    for seed in 0..12 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let row = |length| (0..length).map(|_| format!("{} ", rng.u8(1..=5))).collect::<String>() + "\n";
        let sandbox = Sandbox::new();
        sandbox.write("matrix", (1..22).map(row).collect::<String>());
        sandbox.ok("rips-build matrix | persist -o bars; lp-emit bars --basis persistent | lp-solve --to csv -o first");
        let before = sandbox.table("lp-emit bars --basis persistent | lp-solve | cycle-stats");
        let after = sandbox.table("lp-emit bars --cycles first | lp-solve | cycle-stats");
        for (before, after) in before.iter().zip(&after) {
            assert!(close(after.number("original_length"), before.number("cost")), "{before:?} {after:?}");
            assert!(after.number("cost") <= before.number("cost") + 1e-9, "{before:?} {after:?}");
            compared += 1;
        }
    }
    assert!(compared > 50);
}

#[test]
fn huge_duals_that_cancel_prove_no_detour_optimal() {
    let sandbox = Sandbox::new();
    sandbox.write("house", "0,0\n2,0\n2,2\n0,2\n1,-0.5\n");
    sandbox.ok("rips-build house | persist | lp-emit --mps case -o programs");
    let mps = String::from_utf8(sandbox.read("case/bar-5.mps")).unwrap();
    // In GLPK's form: the loop through the fifth point, which is longer than the square's 8.
    let (name, cost) = (mps.split_whitespace().nth(1).unwrap(), 6.0 + 5f64.sqrt());
    let rows: String = (1..=5).map(|row| format!("i {row} s 0 1e15\n")).collect();
    let column = |at| format!("j {at} b {} 0\n", u8::from([1, 4, 8, 9, 11, 13].contains(&at)));
    let columns: String = (1..=13).map(column).collect();
    let solution = format!("c Problem:    {name}\ns bas 6 13 f f {cost}\n{rows}i 6 s 1 9\n{columns}e o f\n");
    let report = sandbox.write("case/bar-5.sol", solution).table("lp-solve programs --solutions case | cycle-stats");
    assert!(close(report[0].number("cost"), cost));
    assert!(report[0].text("status") == "feasible" && report[0].number("lower_bound") <= 8.0, "{report:?}");
}
