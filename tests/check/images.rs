//! Images that are too large for the naive reference, and proofs whose flows and witnesses are straight runs.

use crate::answer::Answer;
use crate::common::Sandbox;
use crate::stream::{Proof, Run, Stream};

/// An image in Perseus's text, whose pixels are drawn from `values`.
fn noise(shape: &[usize], values: &[u8], seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let pixels = (0..shape.iter().product()).map(|_| usize::from(values[random.usize(..values.len())]));
    [shape.len()].into_iter().chain(shape.iter().copied()).chain(pixels).map(|number| format!("{number}\n")).collect()
}

const BUILD: &str = "cube-build --format perseus image";

#[test]
fn the_checker_and_the_pipeline_agree_on_noise() {
    let (sandbox, greys) = (Sandbox::new(), Vec::from_iter(0..100));
    for (seed, shape) in (0..).zip([&[23, 17][..], &[7, 6, 8], &[11, 1, 13]]) {
        for (values, threshold) in [(&[0, 0, 0, 1][..], 0), (&[0, 0, 1, 2, 3], 2), (&greys, 80)] {
            sandbox.write("image", noise(shape, values, seed));
            for build in ["--pixels vertices", "--pixels cells", "--pixels vertices --periodic=0"] {
                for (limit, emit) in [
                    (String::new(), "--basis persistent"),
                    (format!("--threshold {threshold}"), "--basis homologous"),
                    (String::new(), "--loss triangle --ties any --top 5"),
                ] {
                    let cycles = format!("{BUILD} {build} {limit} | persist | lp-emit {emit} | lp-solve --proofs");
                    sandbox.ok(&format!("{cycles} | cycle-check --proofs"));
                }
            }
        }
    }
}

#[test]
fn the_proofs_of_a_mask_grow_as_its_cycles_do() {
    let sandbox = Sandbox::new();
    for (shape, values) in [(&[128, 128][..], &[0, 0, 0, 1][..]), (&[9, 9, 90], &[0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1])]
    {
        sandbox.write("image", noise(shape, values, 1));
        for basis in ["shortest", "persistent"] {
            sandbox.ok(&format!(
                "{BUILD} --pixels vertices | persist | lp-emit --basis {basis} --dim {} > programs
                 lp-solve programs > plain; lp-solve --proofs --strict programs | tee proved | cycle-check --proofs",
                shape.len() - 1
            ));
            let [plain, proved] = ["plain", "proved"].map(|name| sandbox.read(name).len());
            assert!(proved < 2 * plain, "{shape:?}, {basis}: {proved} bytes, beside {plain}");
        }
    }
}

/// A picture of 25 × 25 pixels with a hole in every other row and column, and the first bar whose witness is a ray.
fn sieve() -> (Answer, usize) {
    let row = |y: usize| Vec::from_iter((0..25).map(|x| if x % 2 == 1 && y % 2 == 1 { "1" } else { "0" })).join(",");
    let sandbox = Sandbox::new();
    sandbox.write("sieve.csv", Vec::from_iter((0..25).map(row)).join("\n"));
    sandbox.ok("cube-build sieve.csv | persist | lp-emit --weight uniform | lp-solve --proofs > right");
    let stream = Stream::parse(&sandbox.read("right"));
    let has_ray = |proof: &Proof| proof.witness.as_ref().is_some_and(|witness| !witness.runs.is_empty());
    let bar = stream.proofs().into_iter().find(has_ray).unwrap().bar;
    (Answer { sandbox, stream }, bar)
}

fn rays(proof: &mut Proof) -> &mut Vec<Run> {
    &mut proof.witness.as_mut().unwrap().runs
}

#[test]
fn false_runs_are_rejected() {
    let (mut answer, bar) = sieve();
    answer.is_accepted();
    let right = answer.stream.clone();
    type Change = fn(&mut Proof);
    let changes: [(Change, &str); 8] = [
        (|proof| proof.runs[0].value *= 2, "fails on the column"),
        (|proof| proof.runs.push(proof.runs[0]), "has two runs on the cube"),
        (|proof| proof.runs.truncate(7), "gives the lower bound 7"),
        (|proof| proof.multipliers.push((proof.bar, "1".parse().unwrap())), "has runs, and other terms too"),
        (|proof| proof.runs = vec![Run { corner: 575, step: 1, count: 2, value: 1 }], "is no multiple of its witness"),
        (|proof| rays(proof)[0] = Run { corner: 0, step: 1, count: 25, value: 1 }, "zero on its own cycle"),
        (|proof| rays(proof).push(Run { corner: 2, step: 25, count: 1, value: 1 }), "its witness"),
        (|proof| proof.witness.as_mut().unwrap().is_by_search = true, "is by search, but has a dual too"),
    ];
    for (change, reason) in changes {
        answer.stream = right.clone();
        answer.forge(bar, change);
        let run = answer.sandbox.write("changed", answer.stream.to_bytes()).run("cycle-check --proofs changed");
        assert!(run.status == 1 && run.stdout.contains(reason), "wanted {reason:?}: {}", run.stdout);
    }
}

#[test]
fn a_run_must_not_end_in_a_filled_square() {
    let sandbox = Sandbox::new();
    sandbox.write("ring.csv", "0,0,0,0,0\n0,0,0,0,0\n0,0,1,0,0\n0,0,0,0,0\n0,0,0,0,0\n");
    sandbox.ok("cube-build ring.csv | persist | lp-emit --weight uniform | lp-solve --proofs > right");
    let mut answer = Answer { stream: Stream::parse(&sandbox.read("right")), sandbox };
    let from_the_edge = |proof: &mut Proof| proof.runs[0].count = 1;
    answer.forge(1, from_the_edge).is_rejected("it is not zero on the boundary of the simplex");
}

#[test]
fn a_run_that_leaves_the_image_is_refused() {
    let (mut answer, bar) = sieve();
    let fine = Run { corner: 0, step: 1, count: 25, value: 1 };
    for run in [
        Run { count: 26, ..fine },
        Run { count: 0, ..fine },
        Run { count: u32::MAX, ..fine },
        Run { step: 2, ..fine },
        Run { corner: 600, ..fine },
        Run { corner: 625, ..fine },
        Run { value: 0, ..fine },
    ] {
        answer.forge(bar, |proof| proof.runs = vec![run]);
        answer.sandbox.write("changed", answer.stream.to_bytes());
        answer.sandbox.fails("cycle-cat changed --table flows", 1, &["runs is out of range"]);
    }
}
