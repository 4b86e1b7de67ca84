//! The phase along a loop and its turns: against a dense least-squares solve, and on shapes whose angles are known.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use crate::cloud;
use crate::common::{Record, SQUARE, Sandbox};

fn phases(sandbox: &Sandbox, script: &str) -> Vec<Option<f64>> {
    let rows = sandbox.table(script);
    assert!(rows.iter().enumerate().all(|(at, row)| row.text("vertex") == at.to_string()));
    let phases: Vec<Option<f64>> = rows.iter().map(|row| row.text("phase").parse().ok()).collect();
    assert!(phases.iter().flatten().all(|phase| (0.0..1.0).contains(phase)));
    phases
}

/// The greatest difference in turns, with the first known phase in place, and in the better direction.
fn worst_error(found: &[Option<f64>], expected: &[Option<f64>]) -> f64 {
    assert!(found.iter().map(Option::is_some).eq(expected.iter().map(Option::is_some)), "{found:?} {expected:?}");
    let error = |sign: f64| {
        let gaps: Vec<f64> = found.iter().flatten().zip(expected.iter().flatten()).map(|(a, b)| a - sign * b).collect();
        gaps.iter().map(|gap| (gap - gaps[0] - (gap - gaps[0]).round()).abs()).fold(0.0, f64::max)
    };
    error(1.0).min(error(-1.0))
}

/// So many points evenly round the unit circle, about a centre on the x axis.
fn circle(count: usize, centre: f64) -> String {
    let angles = (0..count).map(|at| TAU * at as f64 / count as f64);
    angles.map(|angle| format!("{},{}\n", centre + angle.cos(), angle.sin())).collect()
}

fn even(count: usize) -> Vec<Option<f64>> {
    (0..count).map(|at| Some(at as f64 / count as f64)).collect()
}

fn signal(count: usize, mut value: impl FnMut(f64) -> f64) -> String {
    (0..count).map(|time| format!("{}\n", value(time as f64))).collect()
}

fn periods(sandbox: &Sandbox, script: &str) -> Vec<f64> {
    let turns = sandbox.table(script);
    assert!(turns.iter().all(|turn| turn.number("period") == turn.number("last") - turn.number("first")));
    assert!(turns.windows(2).all(|pair| pair[0].text("last") == pair[1].text("first")));
    turns.iter().map(|turn| turn.number("period")).collect()
}

type Edge = (usize, usize);

fn edge(row: &Record, column: &str) -> Edge {
    let (a, b) = row.text(column).split_once(' ').unwrap();
    (a.parse().unwrap(), b.parse().unwrap())
}

/// The minimiser of Σ (φ − δf)² / (deg u · deg v) that is 0 at `root`, on its component, by Gauss–Jordan elimination.
fn dense_solve(count: usize, edges: &[Edge], cocycle: &BTreeMap<Edge, f64>, root: usize) -> Vec<Option<f64>> {
    let mut is_reached = Vec::from_iter((0..count).map(|vertex| vertex == root));
    while let Some(&(a, b)) = edges.iter().find(|&&(a, b)| is_reached[a] != is_reached[b]) {
        (is_reached[a], is_reached[b]) = (true, true);
    }
    let degree = |vertex| edges.iter().filter(|&&(a, b)| a == vertex || b == vertex).count() as f64;
    let mut rows = vec![vec![0.0; count + 1]; count];
    for &(a, b) in edges {
        let (weight, value) = (1.0 / (degree(a) * degree(b)), cocycle.get(&(a, b)).copied().unwrap_or(0.0));
        for (own, other, value) in [(a, b, -value), (b, a, value)] {
            rows[own][own] += weight;
            rows[own][other] -= weight;
            rows[own][count] += weight * value;
        }
    }
    for fixed in (0..count).filter(|&vertex| vertex == root || !is_reached[vertex]) {
        rows[fixed] = (0..=count).map(|column| f64::from(column == fixed)).collect();
    }
    for pivot in 0..count {
        let unit: Vec<f64> = rows[pivot].iter().map(|entry| entry / rows[pivot][pivot]).collect();
        for row in &mut rows {
            let factor = row[pivot];
            row.iter_mut().zip(&unit).for_each(|(entry, other)| *entry -= factor * other);
        }
        rows[pivot] = unit;
    }
    (0..count).map(|vertex| if is_reached[vertex] { Some(rows[vertex][count]) } else { None }).collect()
}

#[test]
fn the_phase_of_the_last_loop_to_die_is_that_of_a_dense_solve() {
    let sandbox = Sandbox::new();
    for seed in 0..12 {
        let builder = ["rips-build", "alpha-build"][seed as usize % 2];
        sandbox.write("points", cloud(seed, 45, 2 + seed as usize % 4 / 2).1);
        let bars = sandbox.table(&format!("{builder} points | persist -o bars; cycle-cat bars --to csv"));
        let loops = bars.iter().filter(|bar| bar.text("dim") == "1");
        let bar = loops.max_by(|a, b| a.number("death").total_cmp(&b.number("death"))).unwrap();
        let (id, birth, death) = (bar.text("bar"), bar.number("birth"), bar.number("death"));
        let terms = sandbox.table("cycle-cat bars --table cocycles");
        let terms = terms.iter().filter(|term| term.text("bar") == id);
        let cocycle = terms.map(|term| (edge(term, "simplex"), term.number("coefficient"))).collect();
        let simplices = sandbox.table("cycle-cat bars --table filtration");
        let late = birth + 0.9 * (death - birth);
        for (at, option) in [(birth + (death - birth) / 10.0, String::new()), (late, format!("--at {late}"))] {
            let edges = simplices.iter().filter(|row| row.text("dim") == "1" && row.number("value") <= at);
            let edges: Vec<Edge> = edges.map(|row| edge(row, "simplex")).collect();
            let expected = dense_solve(45, &edges, &cocycle, edge(bar, "birth_simplex").0);
            let found = phases(&sandbox, &format!("cycle-stats bars --phase {id} {option}"));
            assert!(worst_error(&found, &expected) < 1e-5, "seed {seed} at {at}");
        }
    }
}

#[test]
fn a_cocycle_with_halves_goes_once_round_the_complex_in_which_it_is_measured() {
    // A Möbius band, whose rim 0 2 4 1 3 is there from the start, and goes twice round its middle 0 1 2 3 4.
    let cells = [(0, 0, &[0][..]), (1, 0, &[0, 2]), (1, 1, &[0, 1]), (2, 1, &[0, 1, 2])];
    let rows = cells.into_iter().flat_map(|(dim, value, steps)| {
        (0..5).map(move |first| {
            let mut vertices: Vec<String> = steps.iter().map(|step| ((first + step) % 5).to_string()).collect();
            vertices.sort();
            format!("{dim},{value},{}\n", vertices.join(" "))
        })
    });
    let sandbox = Sandbox::new();
    sandbox.write("band.csv", "dim,value,simplex\n".to_owned() + &rows.collect::<String>());
    assert!(sandbox.ok("persist band.csv | tee bars | cycle-cat --table cocycles").contains("1/2"));
    let along_the_rim = [0.0, 0.6, 0.2, 0.8, 0.4].map(Some);
    assert!(worst_error(&phases(&sandbox, "cycle-stats bars --phase longest"), &along_the_rim) < 1e-6);
    assert_eq!(phases(&sandbox, "cycle-stats bars --phase longest --at 1"), even(5));
}

#[test]
fn the_two_loops_of_a_torus_give_its_two_periods() {
    let sandbox = Sandbox::new();
    sandbox.write("signal", signal(700, |time| (TAU * time / 29.0).sin() + 0.9 * (TAU * time / 17.9 + 1.0).sin()));
    // Under the threshold neither loop dies.
    for options in ["--landmarks 200", "--landmarks 300 --threshold 1"] {
        let bars = sandbox
            .table(&format!("rips-build signal --delays 4 {options} | persist | tee bars | cycle-stats --top 2"));
        let mean = |bar: &Record| {
            let periods = periods(&sandbox, &format!("cycle-stats bars --turns {}", bar.text("bar")));
            periods.iter().sum::<f64>() / periods.len() as f64
        };
        let means = [mean(&bars[0]), mean(&bars[1])];
        let errors = [means[0].max(means[1]) - 29.0, means[0].min(means[1]) - 17.9];
        assert!(errors.iter().all(|error| error.abs() < 0.4), "{options}: {means:?}");
    }
}

#[test]
fn each_turn_of_a_train_of_noisy_pulses_is_one_beat() {
    let (sandbox, mut rng) = (Sandbox::new(), fastrand::Rng::with_seed(1));
    let beats = [25.0, 65.0, 112.0, 150.0, 201.0, 243.0];
    let pulses = |time: f64| beats.iter().map(|beat| (-(time - beat).powi(2) / 18.0).exp()).sum::<f64>();
    sandbox.write("signal", signal(280, |time| pulses(time) + 0.06 * rng.f64()));
    let found = periods(&sandbox, "rips-build signal --delays 3 | persist | cycle-stats --turns longest");
    assert_eq!(found.len(), 5);
    assert!(found.iter().zip(beats.windows(2)).all(|(period, pair)| (pair[1] - pair[0] - period).abs() <= 1.0));
}

#[test]
fn time_runs_forward_whichever_way_the_points_go_round() {
    let sandbox = Sandbox::new();
    sandbox.write("forth", circle(12, 0.0).repeat(3)).ok("tac forth > back");
    for file in ["forth", "back"] {
        sandbox.ok(&format!("rips-build {file} | persist -o bars"));
        assert_eq!(sandbox.ok("cycle-stats bars --turns longest"), "first,last,period\n0,12,12\n12,24,12\n");
        assert_eq!(phases(&sandbox, "cycle-stats bars --phase longest")[3], Some(0.25));
    }
    assert!(sandbox.ok("cycle-stats bars --turns longest --to table").ends_with("a mean period of 12\n"));
}

#[test]
fn points_between_landmarks_get_a_phase_and_those_of_another_component_none() {
    let sandbox = Sandbox::new();
    sandbox.write("points", circle(200, 0.0) + &circle(20, 9.0));
    let script = "rips-build points --landmarks 80 | persist | cycle-stats --phase longest";
    let expected = [even(200), vec![None; 20]].concat();
    assert!(worst_error(&phases(&sandbox, script), &expected) < 0.04);
    assert!(sandbox.run(script).stderr.contains("no phase for 20 points apart from the loop"));

    let gap = |a: usize, b: usize| (a - b).min(120 + b - a).to_string();
    let rows = (1..120).map(|a| (0..a).map(|b| gap(a, b)).collect::<Vec<_>>().join(",") + "\n");
    sandbox.write("matrix", rows.collect::<String>());
    for choice in ["--landmarks 60", "--sample 90", "--sample 90 --landmarks 60"] {
        let found = phases(&sandbox, &format!("rips-build matrix {choice} | persist | cycle-stats --phase longest"));
        assert!(worst_error(&found, &even(120)) < 0.05, "{choice}: {found:?}");
    }
}

#[test]
fn the_loops_of_a_periodic_box_go_along_its_sides() {
    let (sandbox, (points, text)) = (Sandbox::new(), cloud(5, 150, 2));
    let bars = sandbox
        .write("points", text)
        .table("alpha-build points --period 1 | persist | tee bars | cycle-stats --top 2 --dim 1");
    let axis_of = |bar: &Record| {
        let found = phases(&sandbox, &format!("cycle-stats bars --phase {} --at 1", bar.text("bar")));
        (0..2).find(|&axis| worst_error(&found, &Vec::from_iter(points.iter().map(|point| Some(point[axis])))) < 0.2)
    };
    assert!(matches!([axis_of(&bars[0]), axis_of(&bars[1])], [Some(0), Some(1)] | [Some(1), Some(0)]));
}

#[test]
fn the_pixels_of_an_image_have_phases_and_no_turns() {
    let sandbox = Sandbox::new();
    sandbox.write("frame", "1,1,1\n1,7,1\n1,1,1\n").ok("cube-build frame | persist -o bars");
    let expected = [0, 1, 2, 7, -1, 3, 6, 5, 4].map(|step| if step < 0 { None } else { Some(f64::from(step) / 8.0) });
    assert!(worst_error(&phases(&sandbox, "cycle-stats bars --phase longest"), &expected) < 1e-6);
    sandbox.fails("cycle-stats bars --turns longest", 1, &["pixels", "--phase"]);

    // The second row is a loop round the periodic axis.
    sandbox.write("strip", "5,5,5,5\n1,1,1,1\n5,5,5,5\n");
    let found = phases(&sandbox, "cube-build strip --periodic=1 | persist | cycle-stats --phase longest");
    assert_eq!(found, [vec![None; 4], even(4), vec![None; 4]].concat());
}

#[test]
fn every_later_stream_every_style_and_a_batch_give_the_phase() {
    let sandbox = Sandbox::new();
    sandbox.write("named", "name,x,y\n=a,0,0\nb,1,0\nc,1,1\nd,0,1\n").write("plain", circle(5, 0.0));
    for builder in ["rips-build", "alpha-build"] {
        for later in ["", "| lp-emit", "| lp-emit | lp-solve", "| cycle-rings --at 1"] {
            let table = sandbox.ok(&format!("{builder} named | persist {later} | cycle-stats --phase 4"));
            assert_eq!(table, "vertex,phase,label\n0,0,'=a\n1,0.25,b\n2,0.5,c\n3,0.75,d\n");
        }
    }
    let json = sandbox.ok("rips-build named | persist | cycle-stats --phase 4 --to json");
    assert!(json.contains(r#"{"vertex":1,"phase":0.25,"label":"b"}"#), "{json}");
    let rows = sandbox.table("rips-build named plain | persist | cycle-stats --phase longest");
    let last = ["vertex", "phase", "label", "source"].map(|column| rows[8].text(column));
    assert_eq!((rows.len(), last), (9, ["4", "0.8", "", "plain"]));
}

#[test]
fn threads_change_no_digit() {
    let sandbox = Sandbox::new();
    // Enough edges for the products to be shared among threads.
    sandbox.write("points", circle(450, 0.0)).ok("rips-build points --threshold 1.4 | persist -o bars");
    let [one, three] = [1, 3].map(|threads| format!("cycle-stats bars --phase longest --at 1.4 --threads {threads}"));
    sandbox.same(&one, &three);
}

#[test]
fn mistakes_get_their_cause_and_remedy() {
    let sandbox = Sandbox::new();
    sandbox.write("square", SQUARE).write("line", "0,0\n1,0\n2,0\n3,1\n").write("cloud", cloud(1, 150, 2).1);
    sandbox.ok("rips-build square | tee filtration | persist -o bars");
    sandbox.fails("cycle-stats bars --phase 0", 1, &["bars:", "dimension 0", "the longest loop is bar 4"]);
    sandbox.fails("cycle-stats bars --turns 5", 1, &["does not exist", "the longest loop is bar 4"]);
    for at in ["0.9", "1.4142135623730951", "-1", "inf"] {
        sandbox.fails(&format!("cycle-stats bars --phase 4 --at {at}"), 1, &["not alive", "from 1 up to"]);
    }
    sandbox.fails("cycle-stats filtration --phase 4", 1, &["run persist first"]);
    sandbox.fails("rips-build line | persist | cycle-stats --phase longest", 1, &["no loop"]);
    sandbox.fails("alpha-build cloud | persist | cycle-stats --turns longest", 1, &["no moments", "--phase"]);
    for options in ["--at 1", "--phase first", "--phase 4 --turns 4", "--phase 4 --summary", "--turns 4 --top 1"] {
        sandbox.fails(&format!("cycle-stats bars {options}"), 2, &["--"]);
    }
    let short = sandbox.run("cycle-stats bars --turns 4");
    assert!(short.stdout == "first,last,period\n" && short.stderr.contains("no full turn"), "{}", short.stderr);
}
