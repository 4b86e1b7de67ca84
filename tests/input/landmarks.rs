//! Farthest-point sampling, and the later stages on vertices whose numbers have gaps.

use super::*;

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| (x - y) * (x - y)).sum::<f64>().sqrt()
}

/// The definition: the ascending landmarks, and the covering radius.
fn farthest_points(points: &[Vec<f64>], count: usize) -> (Vec<usize>, f64) {
    let mut chosen = vec![0];
    loop {
        let gap = |at: usize| chosen.iter().map(|&own| distance(&points[at], &points[own])).fold(INF, f64::min);
        let others = (0..points.len()).rev().filter(|at| !chosen.contains(at));
        match others.max_by(|&a, &b| gap(a).total_cmp(&gap(b))) {
            Some(next) if chosen.len() < count => chosen.push(next),
            next => {
                let radius = next.map_or(0.0, gap);
                chosen.sort_unstable();
                return (chosen, radius);
            }
        }
    }
}

#[test]
fn landmarks_are_those_of_the_definition_and_keep_their_rows() {
    let lattice = random_points(2, 150, 2).into_iter().map(|point| point.iter().map(|x| (6.0 * x).floor()).collect());
    for points in [random_points(1, 150, 3), lattice.collect()] {
        let matrix: Vec<Vec<f64>> = points.iter().map(|a| points.iter().map(|b| distance(a, b)).collect()).collect();
        for count in [1, 9, 45, 200] {
            let ((chosen, radius), flags) = (farthest_points(&points, count), format!("--landmarks {count}"));
            let table = filtration(csv(&points), &flags);
            let vertices = records(&table).into_iter().filter(|row| row.text("dim") == "0");
            assert_eq!(vertices.map(|row| row.number("simplex") as usize).collect::<Vec<_>>(), chosen);
            assert_eq!(filtration(csv(&matrix), &flags), table);
            says(csv(&points), &flags, &[&format!("covering radius {radius}\n")]);
        }
    }
    holding("0 1 1\n").fails("rips-build data --format sparse --landmarks 1", 2, &["--landmarks"]);
}

#[test]
fn every_stage_treats_landmarks_as_it_treats_those_points_alone() {
    let points = random_points(3, 900, 3);
    let (chosen, _) = farthest_points(&points, 30);
    let sandbox = holding(csv(&points));
    sandbox.write("few", csv(&chosen.iter().map(|&at| points[at].clone()).collect::<Vec<_>>()));
    for emit in ["", "--loss triangle"] {
        let rest = format!(
            "--dim 2 | persist | lp-emit {emit} | lp-solve --time-limit 0 --proofs | lp-solve --strict --proofs"
        );
        sandbox.ok(&format!("rips-build data --landmarks 30 {rest} -o all; rips-build few {rest} -o alone"));
        sandbox.ok("cycle-check --proofs all; cycle-plot all -o a.svg; cycle-cat all --info | grep covering-radius");
        let [all, alone] = ["all", "alone"].map(|name| sandbox.table(&format!("cycle-cat {name} --to csv")));
        assert!(!all.is_empty() && all.len() == alone.len());
        for (all, alone) in all.iter().zip(&alone) {
            let renamed: Vec<String> =
                alone.text("simplex").split(' ').map(|v| chosen[v.parse::<usize>().unwrap()].to_string()).collect();
            assert_eq!(
                (all.text("simplex"), all.text("coefficient")),
                (&*renamed.join(" "), alone.text("coefficient"))
            );
        }
    }
}
