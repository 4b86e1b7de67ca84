//! `--basis shortest` against a naive enumeration of the candidates, and the greedy choice among them.

use std::cell::RefCell;
use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::{ToPrimitive, Zero};
use proptest::prelude::{Strategy, prop_oneof};
use proptest::sample::select;

use crate::candidates::{Cycle, Group, elementary_cycles};
use crate::cases::{Case, WEIGHTS, any_case, band, flag, for_all, grid, suspended};
use crate::images::{any_image, porous_volume};
use crate::literal::weigh;
use crate::masks::{image_mask, mesh_mask, noisy_mask, random_complex, torsion, two_loops};
use crate::meshes::{alpha, any_mesh};
use crate::naive::Vector;
use crate::optima::same;
use crate::product::{Product, Solution};
use crate::proofs::first_number;

/// From this many twins up, the solver takes them all at once.
const MANY: usize = 8;

/// How often each kind of group was compared.
#[derive(Debug, Default)]
pub struct Tally(RefCell<BTreeMap<&'static str, usize>>);

impl Tally {
    fn note(&self, kind: &'static str, holds: bool) {
        *self.0.borrow_mut().entry(kind).or_default() += usize::from(holds);
    }

    /// Asserts that each of these kinds came up, and that few groups were too large to enumerate.
    pub fn assert_covers(&self, kinds: &[&str]) {
        let counts = self.0.borrow();
        println!("{counts:?}");
        assert!(kinds.iter().all(|kind| counts[kind] > 0), "{counts:?}");
        assert!(5 * counts["too large"] <= counts["compared"], "{counts:?}");
    }
}

fn weight_for(case: &Case, weight: &'static str) -> &'static str {
    if weight == "area" && !case.has_areas { "length" } else { weight }
}

/// The weights of the cells of a dimension in the complex at `value`.
fn weights(case: &Case, product: &Product, weight: &str, dim: usize, value: f64) -> Vec<f64> {
    let complex = &product.complex;
    let cells = &complex.cells[dim][..complex.count(dim, value)];
    cells.iter().map(|cell| weigh(case, complex, weight, &cell.vertices)).collect()
}

/// Whether the bars of a dimension get the shortest basis.
fn is_shortest(case: &Case, dim: usize) -> bool {
    let is_flag = case.builder.starts_with("rips-build") && !case.builder.contains("filtration");
    dim == 1 || !is_flag && dim + 1 == case.grid.as_ref().map_or(case.top + 1, Vec::len)
}

/// Solves a case with proofs, and holds each group of twins against the greedy choice.
pub fn assert_shortest(case: &Case, weight: &'static str, slack: Option<f64>, tally: &Tally) {
    let (product, weight) = (Product::new(case), weight_for(case, weight));
    let options = format!("--weight {weight} {}", slack.map(|slack| format!("--stable {slack}")).unwrap_or_default());
    let persistent = product.solve(format!("--basis persistent {options}"));
    let plain = product.solve(format!("--basis shortest {options}"));
    let verdict = product
        .sandbox
        .ok(&format!("lp-emit --basis shortest {options} barcode | lp-solve --proofs | tee cycles | cycle-check"));
    assert!(!verdict.contains("no stored proof"), "{options}: {verdict}");
    tally.note("branching", verdict.contains("branching"));
    let (complex, solutions) = (&product.complex, product.solutions("cycles"));
    assert!(
        plain.iter().map(|it| &it.cycle).eq(solutions.iter().map(|it| &it.cycle)),
        "{options}: proofs change a cycle"
    );
    let kept = complex.loops().filter(|&id| complex.bars[id].death > complex.bars[id].birth + slack.unwrap_or(0.0));
    let results: Vec<(usize, (&Solution, &Solution))> = kept.zip(solutions.iter().zip(&persistent)).collect();
    assert_eq!(results.len(), solutions.len());
    let stable_slack = |id: usize| complex.bars[id].tau.and(slack);
    let interval = |id: usize| (complex.bars[id].dim, complex.bars[id].birth, complex.bars[id].death);
    for twins in results.chunk_by(|a, b| interval(a.0) == interval(b.0) && stable_slack(a.0).is_none()) {
        let ids: Vec<usize> = twins.iter().map(|(id, _)| *id).collect();
        let (dim, birth, death) = interval(ids[0]);
        let about = format!("H{dim} [{birth}, {death}) under {options}");
        if !is_shortest(case, dim) {
            assert!(twins.iter().all(|(_, (own, other))| own.cycle == other.cycle), "{about}: not as under persistent");
            tally.note("other voids", true);
            continue;
        }
        let group = match stable_slack(ids[0]) {
            Some(slack) => Group::of_stable_bar(complex, ids[0], slack),
            None => Group::of_twins(complex, &ids),
        };
        let cycles: Vec<&Vector> = twins.iter().map(|(_, (own, _))| &own.cycle).collect();
        assert!(group.has_basis(complex, &cycles), "{about}: no basis of candidates");
        let weights = weights(case, &product, weight, dim, group.horizon);
        let mut costs = Vec::new();
        for (_, (Solution { outcome, cycle, .. }, _)) in twins {
            let cost: f64 = cycle.iter().zip(&weights).map(|(x, weight)| weight * x.to_f64().unwrap().abs()).sum();
            assert!(outcome.status == "optimal" && same(outcome.cost.unwrap(), cost), "{about}: {outcome:?} at {cost}");
            costs.push(cost);
        }
        costs.sort_by(f64::total_cmp);
        let choices = group.greedy(complex, &weights, costs[costs.len() - 1]);
        tally.note("too large", choices.is_none());

        let Some(choices) = choices else { continue };
        let agree = choices.len() == costs.len() && choices.iter().zip(&costs).all(|(a, b)| same(a.cost, *b));
        assert!(agree, "{about}: the costs are {costs:?}, but the greedy choice is {choices:?}");

        let outlives = |id: usize| complex.bars[id].dim == dim && interval(id).1 <= birth && interval(id).2 > death;
        let papers_cost: f64 = twins.iter().map(|(_, (_, other))| other.outcome.cost.unwrap()).sum();
        tally.note("compared", true);
        tally.note("a few loops", dim == 1 && (2..MANY).contains(&ids.len()));
        tally.note("many loops", dim == 1 && ids.len() >= MANY);
        tally.note("a few voids", dim > 1 && (2..MANY).contains(&ids.len()));
        tally.note("many voids", dim > 1 && ids.len() >= MANY);
        tally.note("many beside a later death", ids.len() >= MANY && complex.loops().any(outlives));
        tally.note("essential", death.is_infinite());
        tally.note("a sum", choices.iter().any(|choice| choice.is_sum));
        tally.note("the paper's is cheaper", papers_cost < costs.iter().sum::<f64>() - 1e-6);
        tally.note("the paper's is dearer", papers_cost > costs.iter().sum::<f64>() + 1e-6);
    }
}

pub fn assert_all_shortest(count: u32, cases: impl Strategy<Value = Case>, kinds: &[&str]) {
    let tally = Tally::default();
    for_all(count, (cases, select(&WEIGHTS[..])), |(case, weight)| assert_shortest(&case, weight, None, &tally));
    tally.assert_covers(kinds);
}

#[test]
fn rips_complexes_and_random_listed_ones() {
    let cases = prop_oneof![12 => any_case(), 5 => band(), 1 => band().prop_map(suspended)];
    assert_all_shortest(70, cases, &["a few loops", "a few voids", "other voids"]);
}

#[test]
fn random_graphs_and_triangulated_masks() {
    let cases = prop_oneof![2 => random_complex(1), 1 => mesh_mask(&[5, 4], false), 1 => mesh_mask(&[4, 4], true)];
    let kinds = ["a few loops", "many loops", "many beside a later death", "essential", "the paper's is dearer"];
    assert_all_shortest(80, cases, &kinds);
}

#[test]
fn torsion_and_sums_of_loops() {
    let cases = prop_oneof![3 => torsion(), 1 => two_loops()];
    assert_all_shortest(80, cases, &["a sum", "many loops", "the paper's is cheaper", "the paper's is dearer"]);
}

#[test]
fn voids_of_meshes_and_alpha_complexes() {
    let cases = prop_oneof![random_complex(2), mesh_mask(&[3, 3, 2], false), alpha(2), any_mesh()];
    assert_all_shortest(60, cases, &["a few voids", "many voids"]);
}

#[test]
fn pictures_and_volumes() {
    let cases = prop_oneof![
    4 => any_image(),
    1 => porous_volume(),
    2 => image_mask(&[&[9, 9], &[8, 7], &[8, 8]], false),
    2 => image_mask(&[&[7, 7], &[6, 7], &[6, 8]], true),
    2 => image_mask(&[&[3, 3, 5], &[4, 4, 3], &[4, 4, 4]], false),
    ];
    assert_all_shortest(40, cases, &["a few loops", "many loops", "many beside a later death"]);
}

#[test]
fn cavities_among_voxels() {
    assert_all_shortest(4, noisy_mask(&[&[3, 7, 7]], true, &[0.01, 0.02]), &["many voids"]);
}

#[test]
fn stable_cycles() {
    let tally = Tally::default();
    let cases = prop_oneof![any_case(), any_mesh(), any_image(), band(), torsion(), random_complex(1), two_loops()];
    for_all(80, (cases, select(&WEIGHTS[..]), select(&[0.0, 0.3, 1.0][..])), |(case, weight, slack)| {
        assert_shortest(&case, weight, Some(slack), &tally);
    });
    tally.assert_covers(&["essential", "a few loops", "the paper's is cheaper"]);
}

/// Each loop is counted twice, and its proof is left to the checker's search, which must name the lightest loop that the
/// witness sees.
#[test]
fn the_checkers_search_finds_the_lightest_loop() {
    let named = std::cell::Cell::new(0);
    let pictures = image_mask(&[&[9, 9], &[8, 8]], false);
    let cases =
        prop_oneof![flag(1, false), flag(1, true), grid(1), random_complex(1), torsion(), two_loops(), pictures];
    for_all(60, (cases, select(&["uniform", "length"][..])), |(case, weight)| {
        let product = Product::new(&case);
        product.sandbox.ok(&format!("lp-emit --basis shortest --weight {weight} barcode | lp-solve --proofs > cycles"));
        let (mut stream, complex, first) = (product.stream("cycles"), &product.complex, first_number(&product));
        let (mut proofs, mut outcomes, mut cycles) = (stream.proofs(), stream.outcomes(), stream.chains("OCYC", 1));
        if proofs.is_empty() {
            return;
        }
        cycles.iter_mut().flatten().for_each(|(_, value)| *value *= BigRational::from_integer(2.into()));
        for (proof, outcome) in proofs.iter_mut().zip(&mut outcomes) {
            (proof.scale, proof.dual, proof.multipliers, proof.flow) = (1.0, Vec::new(), Vec::new(), Vec::new());
            proof.runs.clear();
            proof.witness.as_mut().unwrap().is_by_search = true;
            outcome.cost = outcome.cost.map(|cost| 2.0 * cost);
            (outcome.status, outcome.lower_bound) = ("optimal".into(), outcome.cost);
        }
        stream.set_chains("OCYC", 1, &cycles);
        stream.set_outcomes(&outcomes);
        stream.set_proofs(&proofs);
        let verdict = product.sandbox.write("forged", stream.to_bytes()).run("cycle-check forged").stdout;
        let cocycles = product.vectors(&stream, "COCY", 0);
        for (proof, outcome) in proofs.iter().zip(&outcomes).filter(|(_, outcome)| outcome.cost > Some(0.0)) {
            let birth = complex.bars[complex.loops()][proof.bar - first].birth;
            let weights = weights(&case, &product, weight, 1, birth);
            let Some(loops) = elementary_cycles(complex, 1, &weights, outcome.cost.unwrap() / 2.0) else { continue };
            let psi = |edge: usize| -> BigRational {
                let multipliers = &proof.witness.as_ref().unwrap().multipliers;
                multipliers.iter().map(|(bar, multiplier)| multiplier * &cocycles[bar - first][edge]).sum()
            };
            let is_seen = |cycle: &Cycle| {
                let terms = cycle.iter().map(|(&edge, &sign)| psi(edge) * BigRational::from_integer(sign.into()));
                !terms.sum::<BigRational>().is_zero()
            };
            let seen = loops.iter().filter(|(_, cycle)| is_seen(cycle));
            let lightest = seen.map(|(cost, _)| *cost).fold(f64::INFINITY, f64::min);
            let opening = format!("bar {}: its witness is not zero on a loop that weighs ", proof.bar);
            let line = verdict.lines().find_map(|line| line.strip_prefix(&opening)).expect(&verdict);
            assert!(same(line.split(',').next().unwrap().parse().unwrap(), lightest), "{lightest}: {opening}{line}");
            named.set(named.get() + 1);
        }
    });
    assert!(named.get() > 100, "{named:?}");
}
