//! Lower-star filtrations of meshes, lists and graphs, against the definition: their barcodes, optima and proofs.

use std::cell::RefCell;
use std::collections::BTreeSet;

use fastrand::Rng;
use proptest::prelude::*;

use crate::cases::{Case, any_formulation, for_all, spell, subsets};
use crate::meshes::simplices_of_grid;
use crate::naive::Simplex;
use crate::optima::assert_solutions;
use crate::pairs::assert_chains;
use crate::product::Product;
use crate::shortest::assert_all_shortest;

/// Points in distinct places, with few distinct heights.
fn scattered(count: usize, random: &mut Rng) -> Vec<[i8; 3]> {
    let (mut places, levels): (Vec<i8>, _) = ((0..25).collect(), random.i8(2..=7));
    random.shuffle(&mut places);
    places[..count].iter().map(|place| [place % 5, place / 5, random.i8(0..levels) - 2]).collect()
}

/// The case in which `cells` enter by the heights of their points, perhaps from above and perhaps only up to a threshold.
fn by_height(cells: &[Vec<u32>], points: Vec<[i8; 3]>, case: Case, random: &mut Rng) -> Case {
    let (sign, direction) = if random.bool() { (-1, "--superlevel") } else { (1, "") };
    let heights: Vec<i8> = points.iter().map(|point| sign * point[2]).collect();
    let threshold = if random.u8(..4) == 0 { heights[0].max(heights[1]) } else { i8::MAX };
    let entry = |cell: &Vec<u32>| cell.iter().map(|&vertex| heights[vertex as usize]).max().unwrap();
    let kept = cells.iter().filter(|cell| entry(cell) <= threshold);
    let simplices = kept.map(|cell| Simplex { value: entry(cell).into(), vertices: cell.clone() }).collect();
    let builder = format!("{} {direction} --threshold={threshold}", case.builder);
    Case { simplices, builder, points: Some(points), has_areas: true, ..case }
}

/// A sheet, a torus, or triangles at random, as a PLY file with the heights in a property.
fn mesh(top: usize) -> impl Strategy<Value = Case> {
    (any::<u64>(), 0..3).prop_map(move |(seed, shape)| {
        let random = &mut Rng::with_seed(seed);
        let (count, mut faces) = match shape {
            0 => (20, simplices_of_grid(&[5, 4], false)),
            1 => (12, simplices_of_grid(&[4, 3], true)),
            _ => (7, subsets(7, 3)),
        };
        faces.retain(|face| face.len() == 3 && (shape < 2 || random.bool()));
        let edges =
            faces.iter().flat_map(|face| [[0, 1], [0, 2], [1, 2]].map(|ends| ends.map(|end| face[end]).to_vec()));
        let cells: BTreeSet<Vec<u32>> =
            (0..count as u32).map(|vertex| vec![vertex]).chain(edges).chain(faces.clone()).collect();
        let points = scattered(count, random);
        let mut text = format!("ply\nformat ascii 1.0\nelement vertex {count}\n");
        text.extend(["x", "y", "z", "height"].map(|name| format!("property float {name}\n")));
        text += &format!("element face {}\nproperty list uchar int vertex_indices\nend_header\n", faces.len());
        text.extend(points.iter().map(|[x, y, z]| format!("{x} {y} {z} {z}\n")));
        for mut face in faces {
            random.shuffle(&mut face);
            text += &format!("3 {}\n", spell(&face));
        }
        let case = Case { text, builder: "rips-build --value-column height".into(), ..Case::listed(Vec::new(), top) };
        by_height(&Vec::from_iter(cells), points, case, random)
    })
}

/// The tetrahedra of a block, in a list whose own values are to be forgotten.
fn list() -> impl Strategy<Value = Case> {
    any::<u64>().prop_map(|seed| {
        let (random, mut cells) = (&mut Rng::with_seed(seed), simplices_of_grid(&[3, 2, 2], false));
        cells.retain(|cell| cell.len() < 4 || random.u8(..5) > 0);
        let own = |cell: &Vec<u32>| Simplex {
            value: cell.iter().map(|&vertex| f64::from(vertex % 3)).sum(),
            vertices: cell.clone(),
        };
        let mut case = Case::listed(cells.iter().map(own).collect(), 2);
        case.builder += " --value-column z";
        by_height(&cells, scattered(12, random), case, random)
    })
}

/// A random graph with its cliques, whose own weights give way to the distances of its points.
fn graph(top: usize) -> impl Strategy<Value = Case> {
    any::<u64>().prop_map(move |seed| {
        let (random, mut cells) = (&mut Rng::with_seed(seed), subsets(8, top + 2));
        let edges: Vec<Vec<u32>> = cells.iter().filter(|cell| cell.len() == 2 && random.u8(..9) < 5).cloned().collect();
        cells.retain(|cell| cell.iter().all(|&a| cell.iter().all(|&b| a >= b || edges.contains(&vec![a, b]))));
        let text = edges.iter().map(|edge| format!("{} {}\n", spell(edge), random.u8(1..4))).collect();
        let builder = "rips-build --format sparse --value-column z".into();
        let case = Case { text, builder, ..Case::listed(Vec::new(), top) };
        by_height(&cells, scattered(8, random), case, random)
    })
}

#[test]
fn barcodes_optima_and_proofs_are_those_of_the_definition() {
    let seen = RefCell::new(BTreeSet::new());
    let cases = prop_oneof![mesh(1), mesh(2), list(), graph(1), graph(2)];
    for_all(30, (cases, any_formulation()), |(case, formulation)| {
        let product = Product::new(&case);
        let bars = &product.complex.bars[product.complex.loops()];
        assert_chains(&product, product.completed_chains());
        product.sandbox.ok(&format!("lp-emit {formulation} barcode | lp-solve --proofs -o cycles"));
        if formulation.coefficients == "rational" {
            product.sandbox.ok("cycle-check --proofs cycles");
        }
        assert_solutions(&case, &product.complex, formulation, &product.solutions("cycles"));
        seen.borrow_mut().extend(bars.iter().map(|bar| (bar.dim, bar.tau.is_some())));
    });
    assert!([(1, false), (1, true), (2, false)].iter().all(|kind| seen.borrow().contains(kind)), "{seen:?}");
}

#[test]
fn the_loops_are_a_shortest_basis() {
    assert_all_shortest(16, prop_oneof![mesh(1), graph(1)], &["essential", "a few loops"]);
}
