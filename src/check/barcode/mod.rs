//! The checker's barcode, and the coordinates of any cycle's class.
//!
//! Each bar gets a cochain φ that is 1 on its birth simplex, 0 on earlier ones, and a cocycle until
//! its death. So at every value, the φ of the bars alive are a basis of the cohomology.

mod annotations;
mod cubes;
mod graph;
mod matrix;
mod pair;
mod sweep;

use rayon::prelude::*;

use annotations::Annotations;
pub(super) use cubes::Regions;
use matrix::AnnotationMatrix;
pub(super) use pair::Pair;
use sweep::Homology;

use crate::check::complex::{Chain, Complex, RankedCell};
use crate::check::edges::Edges;
use crate::check::number::{Vector, add};

/// Bit sets are quicker than lists while a graph has at least one in this many of all ordered pairs.
const BITS_SHARE: usize = 256;

/// The coordinates φ_i(x) of a cycle's class, for the bars i that are alive at its birth.
pub(super) type Class = Vector<usize>;

pub(super) struct Barcode<'a> {
    /// The bars of positive length, by number.
    pub bars: Vec<Pair>,
    /// By dimension, from 1.
    homology: Vec<Homology<'a>>,
    /// For the next dimension, if that is of codimension 1 in an image that does not wrap.
    pub regions: Option<Regions<'a>>,
}

impl<'a> Barcode<'a> {
    /// The barcode up to dimension `top`.
    pub(super) fn of(complex: &'a Complex, top: usize) -> Self {
        let (mut bars, mut homology, regions) = match &complex.grid {
            Some(grid) => cubes::classes(grid, top),
            None => {
                let (bars, joins) = components(complex);
                (bars, simplicial_classes(complex, top, joins), None)
            }
        };
        bars.extend(homology.iter().flat_map(|own| &own.classes.pairs).filter(|pair| pair.has_length()).cloned());
        bars.par_sort_unstable_by(|a, b| a.order().cmp(&b.order()));
        for Homology { classes, numbers, .. } in &mut homology {
            let number = |pair: &Pair| bars.partition_point(|bar| bar.order() < pair.order());
            *numbers = classes.pairs.iter().map(|pair| if pair.has_length() { number(pair) } else { 0 }).collect();
        }
        bars.extend(regions.iter().flat_map(Regions::pairs).cloned());
        Self { bars, homology, regions }
    }

    /// The class of a cycle of the complex at the rank `birth`.
    pub(super) fn class(&self, cycle: &Chain, birth: u32) -> Class {
        let mut class = Class::new();
        let Some(first) = cycle.keys().next() else { return class };
        let Some(Homology { classes, annotations, numbers }) = self.homology.get(usize::from(first.dim) - 1) else {
            let regions = self.regions.as_ref().expect("each dimension that has a bar has its classes");
            let before = self.bars.len() - regions.pairs().len();
            return regions.class(cycle, birth).into_iter().map(|(region, value)| (before + region, value)).collect();
        };
        let dead = classes.dead_at(birth);
        for (cell, coefficient) in cycle {
            classes.each_value(annotations.get(cell.vertices.iter().copied()), dead, |generator, value| {
                add(&mut class, numbers[generator as usize], coefficient.times(&value));
            });
        }
        class
    }
}

/// The classes from dimension 1 to `top`. `joins` are the places of the edges that join components.
fn simplicial_classes<'a>(complex: &'a Complex, top: usize, joins: Vec<usize>) -> Vec<Homology<'a>> {
    let (count, edges) = (complex.count, complex.edges());
    let is_dense = complex.flag && count.saturating_mul(count) <= BITS_SHARE * edges.len();
    let annotations = |dim: usize| match complex.places.get(dim - 1) {
        Some(places) => Annotations::listed(places),
        None => Annotations::new(count, dim + 1, is_dense),
    };
    let new = |dim| Homology { classes: AnnotationMatrix::new(), annotations: annotations(dim), numbers: vec![] };
    let mut homology: Vec<_> = (1..=top).map(new).collect();
    match &complex.edge_ranks {
        _ if top == 0 => {}
        _ if !complex.flag => fill_listed(complex, joins, &mut homology),
        Edges::Lists(lists) if !is_dense => sweep::sweep(graph::Lists::new(lists), edges, &joins, &mut homology),
        _ => sweep::sweep(graph::Bits::new(count), edges, &joins, &mut homology),
    }
    homology
}

/// The bars of dimension 0, by the elder rule, and the places of the edges that join components.
fn components(complex: &Complex) -> (Vec<Pair>, Vec<usize>) {
    let mut pairs: Vec<Pair> = complex.stored(0).map(|birth| Pair { birth, death: None }).collect();
    let mut age = vec![0; complex.count];
    (0..).zip(&pairs).for_each(|(place, pair)| age[pair.birth.vertices[0] as usize] = place);
    let (mut elder, mut joins): (Vec<usize>, _) = ((0..pairs.len()).collect(), Vec::new());
    for (place, edge) in complex.stored(1).enumerate() {
        if joins.len() + 1 == pairs.len() {
            break;
        }
        let [a, b] = [edge.vertices[0], edge.vertices[1]].map(|end| {
            let mut at = age[end as usize];
            while elder[at] != at {
                elder[at] = elder[elder[at]];
                at = elder[at];
            }
            at
        });
        if a != b {
            elder[a.max(b)] = a.min(b);
            pairs[a.max(b)].death = Some(edge);
            joins.push(place);
        }
    }
    pairs.retain(Pair::has_length);
    (pairs, joins)
}

/// In a listed filtration, each cell that kills nothing is a generator, and each boundary is
/// filled. `killers` are the places of the edges that kill.
fn fill_listed(complex: &Complex, mut killers: Vec<usize>, homology: &mut [Homology]) {
    for (dim, Homology { classes, annotations, .. }) in (1..).zip(homology) {
        for (_, cell) in complex.stored(dim).enumerate().filter(|(place, _)| killers.binary_search(place).is_err()) {
            annotations.set(&cell.vertices, classes.create(cell.clone()));
        }
        let mut kills = |cell: &RankedCell| {
            let boundary = classes
                .sum(cell.faces().map(|(face, negative)| annotations.get(face.into_iter()).negated_if(negative)));
            classes.fill(boundary, cell)
        };
        killers = complex.stored(dim + 1).enumerate().filter(|(_, cell)| kills(cell)).map(|(place, _)| place).collect();
    }
}
