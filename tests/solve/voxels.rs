//! Images and volumes that are too large for the literal programs. Their stored proofs are the evidence.

use fastrand::Rng;

use crate::common::Sandbox;

const SIDE: usize = 20;

/// A sum of random waves, rounded to `steps` in a unit, as a grid of Perseus.
fn waves(steps: f64) -> String {
    let mut rng = Rng::with_seed(6);
    let waves: Vec<[f64; 4]> = (0..12).map(|_| [1.4, 1.4, 1.4, 7.0].map(|size| size * (rng.f64() - 0.5))).collect();
    let value = |at: usize| {
        let [x, y, z] = [1, SIDE, SIDE * SIDE].map(|stride| (at / stride % SIDE) as f64);
        let sum: f64 = waves.iter().map(|[a, b, c, phase]| (a * x + b * y + c * z + phase).sin()).sum();
        format!("{}\n", ((sum + 12.0) * steps).round())
    };
    format!("3\n{SIDE}\n{SIDE}\n{SIDE}\n{}", (0..SIDE.pow(3)).map(value).collect::<String>())
}

#[test]
fn large_surfaces_and_voids_are_proved() {
    for (steps, build, emit) in [
        (1e6, "--pixels vertices", "--loss triangle"),
        (2.0, "--pixels vertices --spacing 1,1.3,0.7", "--loss triangle --weight area"),
        (1.0, "--pixels cells", "--loss triangle --ties any"),
        (4.0, "--pixels vertices --periodic=0", "--loss triangle --stable 2"),
        (4.0, "--pixels vertices --threshold 60 --spacing 1,1.3,0.7", "--weight area"),
        (0.5, "--pixels cells --superlevel", ""),
    ] {
        let sandbox = Sandbox::new();
        let solve = format!("cube-build waves {build} | persist | lp-emit {emit} | lp-solve --strict --proofs");
        let verdict = sandbox.write("waves", waves(steps)).ok(&format!("{solve} | tee cycles | cycle-check --proofs"));
        assert!(verdict.ends_with("taken on trust: nothing\n"), "{solve}: {verdict}");
        let rows = sandbox.table("cycle-stats cycles --to csv");
        let is_large =
            |column: &str| rows.iter().any(|row| row.text(column).parse().is_ok_and(|size: usize| size > 50));
        assert!(is_large(if emit.contains("triangle") { "triangles" } else { "edges" }), "{solve}");
    }
}

#[test]
fn under_any_ties_each_twin_in_the_plane_takes_one_whole_region() {
    // Walls one pixel thick part nine rooms. A room holds every square that has a bright corner.
    let walls = [0, 10, 90, 240];
    let pixel = |row, column| if walls.contains(&row) || walls.contains(&column) { "0" } else { "1" };
    let rows = (0..=240).map(|row| (0..=240).map(|column| pixel(row, column)).collect::<Vec<_>>().join(",") + "\n");
    let sandbox = Sandbox::new();
    sandbox.write("rooms", rows.collect::<String>());
    let solve = "cube-build rooms | persist | lp-emit --loss triangle --ties any | lp-solve --strict --proofs";
    let verdict = sandbox.ok(&format!("{solve} | tee cycles | cycle-check --proofs"));
    assert!(verdict.ends_with("taken on trust: nothing\n"), "{verdict}");
    let rows = sandbox.table("cycle-stats cycles --to csv");
    let mut sizes: Vec<f64> = rows.iter().map(|row| row.number("triangles")).collect();
    sizes.sort_by(f64::total_cmp);
    assert_eq!(sizes, [100.0, 800.0, 800.0, 1500.0, 1500.0, 6400.0, 12000.0, 12000.0, 22500.0]);
}

#[test]
fn the_twins_of_binary_noise_are_proved_in_turn_and_together() {
    let mut rng = Rng::with_seed(2);
    let noise: String = (0..SIDE.pow(3)).map(|_| if rng.bool() { "1\n" } else { "0\n" }).collect();
    let sandbox = Sandbox::new();
    sandbox.write("noise", format!("3\n{SIDE}\n{SIDE}\n{SIDE}\n{noise}"));
    for (build, emit) in [("", ""), ("--periodic=0,2 --spacing 1,1.3,0.7", ""), ("", "--weight uniform --top 400")] {
        sandbox.ok(&format!(
            "cube-build noise --pixels vertices {build} | persist | lp-emit --basis persistent {emit} -o programs"
        ));
        let verdict = sandbox.ok("lp-solve programs --strict --proofs | tee cycles | cycle-check --proofs");
        assert!(verdict.ends_with("taken on trust: nothing\n"), "{build} {emit}: {verdict}");
        // Without proofs another search gives the bounds, and no loop may have escaped it.
        let plain = sandbox.ok("lp-solve programs --strict --to csv");
        assert!(plain == sandbox.ok("lp-solve cycles --to csv"), "{build} {emit}");
        assert!(plain.contains('/'), "{build} {emit}: no loop holds its bar's class more than once");

        let solve = format!(
            "cube-build noise --pixels vertices {build} | persist | lp-emit {emit} | lp-solve --strict --proofs"
        );
        sandbox.ok(&format!("{solve} -o shortest"));
        // Only where some bars die later than the twins, as those that span the box do, can a bound need branching.
        sandbox.proved_but_for_branching("shortest", if build.is_empty() { 0 } else { 3 });
        assert!(!sandbox.ok("cycle-cat shortest --to csv").contains('/'), "{build} {emit}");
    }
}

/// A solid ring round the last axis, with noise of this size, as a grid of Perseus.
fn ring(noise: f64) -> String {
    let mut rng = Rng::with_seed(5);
    let value = |at: usize| {
        let [x, y, z] = [(at % 36) as f64 - 17.5, (at / 36 % 36) as f64 - 17.5, (at / 36 / 36) as f64 - 3.5];
        format!("{}\n", if (x.hypot(y) - 15.0).hypot(z) < 2.2 { 1.0 } else { 9.0 } + (noise * rng.f64()).floor())
    };
    format!("3\n36\n36\n8\n{}", (0..36 * 36 * 8).map(value).collect::<String>())
}

#[test]
fn the_disc_of_a_wide_ring_is_proved_by_a_flow() {
    for (noise, build, emit) in [
        (0.0, "", ""),
        (3.0, "--spacing 1,1.3,0.7 --dim 1", "--weight area"),
        (3.0, "--periodic=1", "--ties any"),
        (3.0, "", "--stable 1"),
    ] {
        let sandbox = Sandbox::new();
        sandbox.write("ring", ring(noise));
        let emit = format!("lp-emit --loss triangle --dim 1 --min-persistence 4 {emit}");
        let run = sandbox.run(&format!(
            "cube-build ring --pixels vertices {build} | persist | {emit} | lp-solve -v --strict --proofs -o cycles"
        ));
        assert!(run.status == 0 && run.stderr.contains("surface-flow proved 1 bar"), "{build} {emit}: {}", run.stderr);
        assert!(sandbox.ok("cycle-check --proofs cycles").ends_with("taken on trust: nothing\n"), "{build} {emit}");
    }
}

/// Near percolation a hole winds among many others, so few straight rays leave it. Few grey levels give twins, and holes that die later.
#[test]
fn loops_round_winding_holes_are_proved() {
    const WIDTH: usize = 200;
    let mut rng = Rng::with_seed(3);
    let noise: Vec<f64> = (0..(WIDTH + 4) * (WIDTH + 4)).map(|_| rng.f64()).collect();
    let mean =
        |x: usize, y: usize| (0..25).map(|at| noise[x + at % 5 + (y + at / 5) * (WIDTH + 4)]).sum::<f64>() / 25.0;
    for (steps, build) in [(40.0, ""), (12.0, "--spacing 1,1.7"), (2.0, "--pixels cells")] {
        let row = |y| (0..WIDTH).map(|x| (mean(x, y) * steps).floor()).collect();
        let sandbox = Sandbox::new();
        sandbox.write("blobs.csv", super::csv(&(0..WIDTH).map(row).collect()));
        sandbox.ok(&format!("cube-build blobs.csv {build} | persist | lp-emit --top 10 -o programs"));
        let verdict = sandbox.ok("lp-solve programs --strict --proofs | tee cycles | cycle-check --proofs");
        assert!(verdict.ends_with("taken on trust: nothing\n"), "{build}: {verdict}");
        assert!(sandbox.ok("lp-solve programs --to csv") == sandbox.ok("lp-solve cycles --to csv"), "{build}");
    }
}
