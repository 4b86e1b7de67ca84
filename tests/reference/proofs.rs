//! Stored proofs against the literal programs: true ones hold, and no changed one proves too much.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use proptest::prelude::{Strategy, any, prop_oneof};

use crate::cases::{Case, Formulation, any_case, any_formulation, band, for_all, suspended};
use crate::images::any_image;
use crate::literal::Program;
use crate::meshes::rooms;
use crate::naive::Bar;
use crate::optima::assert_solutions;
use crate::product::Product;
use crate::stream::{Chain, Proof, Stream};

fn cases() -> impl Strategy<Value = Case> {
    prop_oneof![8 => any_case(), 1 => band(), 1 => band().prop_map(suspended)]
}

/// The number that the commands give the first bar above dimension 0. An edge list makes a bar of
/// each vertex number that it skips, which the naive complex lacks.
pub fn first_number(product: &Product) -> usize {
    product.stream("barcode").rows("BARS", 0, 5).len()
}

#[test]
fn every_bound_gets_a_proof_that_holds() {
    let seen = RefCell::new(BTreeSet::new());
    for_all(80, (cases(), any_formulation()), |(case, formulation)| {
        let (product, formulation) = (Product::new(&case), formulation.on(&case));
        let Some(last) = (first_number(&product)..).take(product.complex.loops().len()).last() else { return };
        // The whole run comes last, after the last bar alone, anchored twins and no time.
        for (emit, solve) in [(&*format!("--bar {last}"), ""), ("--mps models", ""), ("", "--time-limit 0"), ("", "")] {
            let pipeline = format!("lp-emit {formulation} {emit} barcode | lp-solve --proofs {solve}");
            let verdict = product.sandbox.ok(&format!("{pipeline} | tee cycles | cycle-check"));
            let stream = product.stream("cycles");
            let is_settled = |status: &str| ["optimal", "essential", "infeasible"].contains(&status);
            assert!(!solve.is_empty() || stream.outcomes().iter().all(|it| is_settled(&it.status)), "{pipeline}");
            let branches = verdict.contains("branching") && formulation.coefficients != "rational";
            assert!(branches || verdict.ends_with("taken on trust: nothing\n"), "{pipeline}: {verdict}");
            let is_exact = !verdict.contains("gap of") || verdict.split([';', '\n']).any(|it| it.ends_with("gap of 0"));
            assert!(is_exact || formulation.weight != "uniform", "{pipeline}: {verdict}");
            let carries = stream.proofs().iter().any(|proof| !proof.twins.is_empty());
            let traits = [
                (formulation.variant, true),
                (formulation.weight, true),
                ("carried", carries),
                ("branching", branches),
            ];
            seen.borrow_mut().extend(traits.into_iter().filter(|(_, holds)| *holds).map(|(name, _)| name));
        }
        assert_solutions(&case, &product.complex, formulation, &product.solutions("cycles"));
    });
    assert_eq!(seen.borrow().len(), 10, "{seen:?}");
}

/// Adds `change` to the chain at a simplex of the given dimension.
fn nudge(chain: &mut Chain, product: &Product, stream: &Stream, dim: usize, change: BigRational, random: &mut Rng) {
    let cell = random.choice(&product.complex.cells[dim]).unwrap();
    let rank = stream.array::<f64>("VALS", 0).partition_point(|&value| value < cell.value) as u32;
    let own = match random.choice(chain.iter()) {
        Some((row, _)) if random.bool() => Some(row.clone()),
        _ => None,
    };
    let mut terms: BTreeMap<_, _> = chain.drain(..).collect();
    *terms.entry(own.unwrap_or([&[rank], &cell.vertices[..]].concat())).or_default() += change;
    chain.extend(terms.into_iter().filter(|(_, value)| !value.is_zero()));
}

/// One random change to a proof, or to a cocycle or cycle that it may use.
fn spoil(proof: &mut Proof, stream: &mut Stream, product: &Product, formulation: Formulation, random: &mut Rng) {
    let (bars, first) = (&product.complex.bars[product.complex.loops()], first_number(product));
    let (dim, sign) = (bars[proof.bar - first].dim, BigRational::from_integer([1, -1][random.usize(..2)].into()));
    let step =
        BigRational::from_float((proof.scale * [0.01, 0.5, 1.0, 3.0][random.usize(..4)]).ceil()).unwrap() * &sign;
    match random.u8(..8) {
        0 => proof.scale *= [0.5, 0.9, 0.999_999, 2.0][random.usize(..4)],
        1..=5 if !proof.runs.is_empty() => {
            let at = random.usize(..proof.runs.len());
            let run = &mut proof.runs[at];
            match random.u8(..3) {
                0 => run.value += step.to_i64().unwrap(),
                1 => run.count = random.u32(1..=run.count),
                _ => run.value = 0,
            }
            proof.runs.retain(|run| run.value != 0);
        }
        1..=2 if !proof.flow.is_empty() => nudge(&mut proof.flow, product, stream, dim, step, random),
        1..=3 => nudge(&mut proof.dual, product, stream, dim - usize::from(!formulation.is_triangle()), step, random),
        4..=5 if formulation.variant != "ordered" => {
            let others = (first..first + bars.len()).filter(|other| bars[other - first].dim == dim).collect::<Vec<_>>();
            let mut multipliers: BTreeMap<_, _> = proof.multipliers.drain(..).collect();
            *multipliers.entry(if random.bool() { proof.bar } else { random.choice(others).unwrap() }).or_default() +=
                step;
            proof.multipliers.extend(multipliers.into_iter().filter(|(_, value)| !value.is_zero()));
        }
        6 => {
            let mut cocycles = stream.chains("COCY", dim);
            let own = proof.bar - first - bars.partition_point(|bar| bar.dim < dim);
            nudge(&mut cocycles[own], product, stream, dim, sign, random);
            stream.set_chains("COCY", dim, &cocycles);
        }
        _ => proof.dual.retain(|_| random.bool()),
    }
}

/// Each changed proof comes with a bound just above the optimum. It must be refused, and if that is
/// only for falling short, the bound that the checker found must not be above the optimum either.
#[test]
fn no_changed_proof_gives_a_bound_above_the_optimum() {
    let reasons = RefCell::new(BTreeMap::<&str, usize>::new());
    for_all(
        60,
        (prop_oneof![3 => cases(), 1 => rooms(&[4, 3], false), 2 => any_image()], any_formulation(), any::<u64>()),
        |(case, formulation, seed)| {
            let (product, formulation) =
                (Product::new(&case), Formulation { coefficients: "rational", ..formulation.on(&case) });
            product.sandbox.ok(&format!("lp-emit {formulation} barcode | lp-solve --proofs --strict > cycles"));
            let (right, mut random, complex) = (product.stream("cycles"), Rng::with_seed(seed), &product.complex);
            let Some(proof) = random.choice(right.proofs()) else { return };
            let (first, solutions) = (complex.loops().start, product.solutions("cycles"));
            let place = proof.bar - first_number(&product);
            let current = |(id, bar): (usize, &Bar)| {
                if (first..first + place).contains(&id) {
                    solutions[id - first].cycle.clone()
                } else {
                    bar.cycle.clone()
                }
            };
            let cycles: Vec<_> = complex.bars.iter().enumerate().map(current).collect();
            let program = Program::new(&case, complex, formulation, &cycles, first + place);
            let optimum = program.optimum("rational").unwrap();
            let mut outcomes = right.outcomes();
            let outcome = &mut outcomes[place];
            outcome.lower_bound = outcome.cost.map(|cost| cost * (1.0 + 5e-7));
            if optimum <= 1e-9 {
                return;
            }
            for _ in 0..20 {
                let (mut stream, mut proof) = (right.clone(), proof.clone());
                (0..random.u8(1..4)).for_each(|_| spoil(&mut proof, &mut stream, &product, formulation, &mut random));
                stream.set_outcomes(&outcomes);
                stream.set_proofs(std::slice::from_ref(&proof));
                let run = product.sandbox.write("forged", stream.to_bytes()).run("cycle-check forged");
                assert_eq!(run.status, 1, "{formulation}: {proof:?}");
                if let Some((_, rest)) = run.stdout.split_once("gives the lower bound ") {
                    let bound: f64 = rest.split(',').next().unwrap().parse().unwrap();
                    assert!(bound <= optimum * (1.0 + 1e-9), "{formulation}: {bound} is above {optimum}: {proof:?}");
                    assert!(is_feasible(&proof, &stream, &product, formulation, &program), "{formulation}: {proof:?}");
                }
                let known = ["gives the lower bound", "fails on the column", "is false", "is not zero on the cycle"];
                let reason = known.into_iter().find(|reason| run.stdout.contains(reason));
                *reasons.borrow_mut().entry(reason.unwrap_or("other")).or_default() += 1;
            }
        },
    );
    assert!(reasons.borrow().len() == 5 && reasons.borrow()["gives the lower bound"] > 50, "{reasons:?}");
}

/// Whether no column scores above its weight, with every column listed.
fn is_feasible(proof: &Proof, stream: &Stream, product: &Product, formulation: Formulation, program: &Program) -> bool {
    let (complex, first) = (&product.complex, first_number(product));
    let bar = &complex.bars[complex.loops()][proof.bar - first];
    let dim = bar.dim + usize::from(formulation.is_triangle());
    let (mut below, mut direct) = (complex.zero(dim - 1), complex.zero(dim));
    proof.dual.iter().for_each(|(row, value)| below[complex.position(&row[1..])] += value);
    proof.flow.iter().for_each(|(row, value)| direct[complex.position(&row[1..])] += value);
    if !proof.runs.is_empty() {
        for row in product.sandbox.table("cycle-cat forged --table flows") {
            let corners: Vec<u32> = row.text("simplex").split(' ').map(|corner| corner.parse().unwrap()).collect();
            direct[complex.position(&corners)] += row.text("coefficient").parse::<BigRational>().unwrap();
        }
    }
    let cocycles = product.vectors(stream, "COCY", 0);
    for (other, multiplier) in &proof.multipliers {
        let sum = if formulation.is_triangle() { &mut below } else { &mut direct };
        let terms = &cocycles[other - first][..complex.count(bar.dim, bar.birth)];
        sum.iter_mut().zip(terms).for_each(|(sum, value)| *sum += multiplier * value);
    }
    let end = match formulation.variant {
        "ordered" => bar.tau.unwrap(),
        "any" => complex.count(dim, bar.death),
        _ => complex.count(dim, bar.birth),
    };
    (0..end).all(|at| {
        let terms = complex.boundaries[dim][at].iter().zip(&below).filter(|(sign, _)| !sign.is_zero());
        let score = terms.map(|(sign, value)| sign * value).sum::<BigRational>() + &direct[at];
        // The weights here come by other steps, and so may differ in their last digits.
        score.to_f64().unwrap().abs() / proof.scale <= program.weights[at] + 1e-7 * (1.0 + program.weights[at])
    })
}
