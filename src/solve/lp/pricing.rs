//! Finds the columns that a dual solution undervalues, without listing the columns.
//!
//! The dual of `min Σ w|x|, Ax = r` is `max y·r, |Aᵀy| ≤ w`. A column's *score* is its entry of
//! `Aᵀy`. For any y, dividing by the greatest `|score| / w` gives a feasible dual, so a bound.

use std::cell::RefCell;
use std::ops::ControlFlow;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::complex::{Simplex, Weight};
use crate::program::{Program, Row};

/// A value for each row of a program; those not listed are zero.
pub(crate) type Duals = Vec<(Row, f64)>;

/// What a score may exceed its weight by, as a share of the bound for each unit of the starting
/// solution. Flat simplices weigh nothing, so a purely relative test could never be passed. This
/// can overstate the bound by 1e-6 only if the optimum is a thousand times the start in size.
const TOLERANCE: f64 = 1e-9;

/// The rounding of a sum of a few duals, as a share of their size. No tolerance is less.
pub(in crate::solve) const ROUNDING: f64 = 1e-13;

pub(in crate::solve) struct Priced {
    /// A lower bound on the whole program.
    pub bound: f64,
    /// The greatest `|score| / w`, or 1 if that is more.
    pub worst: f64,
    /// Columns with their `|score| / w`.
    pub columns: Vec<(Simplex, f64)>,
}

impl Priced {
    /// The `count` most undervalued of the columns that pass `keep`.
    pub(in crate::solve) fn best_of(mut self, count: usize, keep: impl Fn(Simplex) -> bool) -> Vec<Simplex> {
        self.columns.retain(|&(column, _)| keep(column));
        self.columns.sort_by(|a, b| b.1.total_cmp(&a.1));
        self.columns.iter().take(count).map(|&(column, _)| column).collect()
    }
}

/// The lower bound on the whole program that these duals prove, however poor they are.
pub(crate) fn lower_bound(program: &Program, duals: &Duals) -> f64 {
    price(program, duals, 1).bound
}

/// y · r.
pub(in crate::solve) fn dual_objective(program: &Program, duals: &Duals) -> f64 {
    let sides = duals.iter().filter(|(row, _)| matches!(row, Row::Side(_)));
    sides.filter_map(|(row, value)| Some(value * program.right_side.get(*row)?.to_f64())).sum()
}

/// Finds the columns with `|score| > w`. Of those that share their facet of greatest |y|, only
/// the best `per_facet`, at least 1, are listed.
pub(in crate::solve) fn price(program: &Program, duals: &Duals, per_facet: usize) -> Priced {
    if !duals.iter().all(|(_, y)| y.is_finite()) {
        return Priced { bound: 0.0, worst: f64::INFINITY, columns: Vec::new() };
    }
    let scores = Scores::new(program, duals);
    let ratio = |simplex, score: f64| (score.abs() - scores.tolerance) / program.weights.of(simplex);
    let mut columns: Vec<(Simplex, f64)> =
        scores.direct.keys().map(|&simplex| (simplex, ratio(simplex, scores.of(simplex)))).collect();
    columns.retain(|&(_, ratio)| ratio > 1.0);
    // A column that scores more than its weight has a facet that brings its share of that.
    let least_weight = if program.weights.kind == Weight::Uniform { 1.0 } else { 0.0 };
    let least_score = least_weight + scores.tolerance;
    let may_lead = |(_, y): &&(Simplex, f64)| y.abs() * (program.dim + 1) as f64 > least_score;
    let found = scores.facets.par_iter().with_min_len(512).filter(may_lead).map(|&(facet, y)| {
        let mut found = Vec::new();
        scores.around(facet, y, least_score, |simplex, score| {
            let ratio = ratio(simplex, score);
            if ratio > 1.0 && program.offers(simplex) && !scores.direct.contains_key(&simplex) {
                found.push((simplex, ratio));
            }
        });
        if found.len() > per_facet {
            found.select_nth_unstable_by(per_facet, |a, b| b.1.total_cmp(&a.1));
            found = found[..per_facet].to_vec();
        }
        found
    });
    columns.par_extend(found.flatten_iter());
    columns.sort_unstable_by_key(|(simplex, _)| *simplex);
    columns.dedup_by_key(|(simplex, _)| *simplex);
    let worst = columns.iter().fold(1.0, |worst, (_, ratio)| ratio.max(worst));
    Priced { bound: (dual_objective(program, duals) / worst).max(0.0), worst, columns }
}

/// `y(v ∗ ridge)` for each vertex v, for one ridge (a facet of a facet).
#[derive(Default)]
struct Star {
    entries: Vec<(u32, f64)>,
    /// The same by vertex, if the entries are many; otherwise empty.
    row: Vec<f64>,
}

/// `Aᵀy`, as a cochain on the facets whose coboundary is taken, plus one on the columns.
pub(in crate::solve) struct Scores<'a> {
    program: &'a Program<'a>,
    facets: Vec<(Simplex, f64)>,
    direct: FxHashMap<Simplex, f64>,
    /// `None` is the empty ridge.
    stars: FxHashMap<Option<Simplex>, Star>,
    vertex_count: usize,
    tolerance: f64,
}

fn ridge(facet: Simplex, opposite: usize) -> Option<Simplex> {
    (facet.dim() > 0).then(|| Simplex::new(0, &facet.vertices().without(opposite)))
}

fn signed(value: f64, negative: bool) -> f64 {
    if negative { -value } else { value }
}

impl<'a> Scores<'a> {
    pub(in crate::solve) fn new(program: &'a Program<'a>, duals: &Duals) -> Self {
        let (mut facets, mut direct) = (Vec::new(), FxHashMap::default());
        for &(row, value) in duals.iter().filter(|(_, value)| *value != 0.0) {
            match row {
                Row::Facet(facet) => facets.push((facet, value)),
                Row::Side(id) => {
                    for (simplex, coefficient) in program.side(id) {
                        let share = value * coefficient.to_f64();
                        if simplex.dim() == program.dim {
                            *direct.entry(*simplex).or_default() += share;
                        } else {
                            facets.push((*simplex, share));
                        }
                    }
                }
            }
        }
        facets.sort_by_key(|(facet, _)| *facet);
        let facets: Vec<(Simplex, f64)> =
            facets.chunk_by(|a, b| a.0 == b.0).map(|same| (same[0].0, same.iter().map(|term| term.1).sum())).collect();
        let mut stars: FxHashMap<_, Star> = FxHashMap::default();
        for &(facet, y) in &facets {
            for (at, &vertex) in facet.vertices().iter().enumerate() {
                stars.entry(ridge(facet, at)).or_default().entries.push((vertex, signed(y, at % 2 == 1)));
            }
        }
        let tolerance = dual_objective(program, duals).abs() * ROUNDING.max(TOLERANCE / program.start.norm());
        let vertex_count = program.complex.filtration.vertex_count;
        for star in stars.values_mut().filter(|star| 16 * star.entries.len() > vertex_count) {
            star.row = vec![0.0; vertex_count];
            star.entries.iter().for_each(|&(vertex, y)| star.row[vertex as usize] = y);
        }
        Self { program, facets, direct, stars, vertex_count, tolerance }
    }

    /// The score of one column.
    pub(in crate::solve) fn of(&self, column: Simplex) -> f64 {
        let dual = |facet| self.facets.binary_search_by_key(&facet, |term| term.0).map_or(0.0, |at| self.facets[at].1);
        let boundary: f64 =
            self.program.complex.facets(column).map(|(facet, negative)| signed(dual(facet), negative)).sum();
        boundary + self.direct.get(&column).unwrap_or(&0.0)
    }

    /// Visits, with ± its value of δy, each cofacet that exceeds `least` and has no facet of
    /// greater |y| than this one. It uses δy(v ∗ f) = y(f) − Σ (−1)^i y(v ∗ (f without vertex i)).
    fn around(&self, facet: Simplex, y: f64, least: f64, mut visit: impl FnMut(Simplex, f64)) {
        let program = self.program;
        let ranks = program.range.start().rank()..=program.range.end().rank();
        let mut consider = |apex, rank, score: f64, greatest: f64| {
            if (score.abs() > least) & (greatest <= y.abs()) {
                visit(facet.cofacet(rank, apex).0, score);
            }
            ControlFlow::<()>::Continue(())
        };
        self.with_rows(facet, |rows| match *rows {
            [even, odd] => program.complex.apexes(facet, 0, ranks, |apex, rank| {
                let (even, odd) = (even[apex as usize], odd[apex as usize]);
                consider(apex, rank, y - even + odd, if even.abs() > odd.abs() { even.abs() } else { odd.abs() })
            }),
            _ => program.complex.apexes(facet, 0, ranks, |apex, rank| {
                let values = rows.iter().enumerate().map(|(at, row)| signed(row[apex as usize], at % 2 == 1));
                consider(apex, rank, y - values.clone().sum::<f64>(), values.fold(0.0, |top, y| y.abs().max(top)))
            }),
        });
    }

    /// Lends `work` the star of each ridge of `facet` as a row. Small stars are spread over rows
    /// of zeros that each thread keeps.
    fn with_rows<T>(&self, facet: Simplex, work: impl FnOnce(&[&[f64]]) -> T) -> T {
        thread_local!(static ZEROS: RefCell<Vec<f64>> = RefCell::default());
        let stars: SmallVec<[&Star; 4]> = (0..=facet.dim()).map(|at| &self.stars[&ridge(facet, at)]).collect();
        let spread = |spare: &mut [f64], clear: bool| {
            for (star, row) in
                stars.iter().zip(spare.chunks_mut(self.vertex_count)).filter(|(star, _)| star.row.is_empty())
            {
                star.entries.iter().for_each(|&(vertex, y)| row[vertex as usize] = if clear { 0.0 } else { y });
            }
        };
        ZEROS.with_borrow_mut(|spare| {
            spare.resize(spare.len().max(stars.len() * self.vertex_count), 0.0);
            spread(spare, false);
            let rows = stars.iter().zip(spare.chunks(self.vertex_count));
            let rows: SmallVec<[_; 4]> =
                rows.map(|(star, row)| if star.row.is_empty() { row } else { &star.row }).collect();
            let result = work(&rows);
            drop(rows);
            spread(spare, true);
            result
        })
    }
}
