//! The dual activities `Aᵀy` of a program's columns, found around each facet that has a dual.

use std::cell::RefCell;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::scan::{LANES, Sides, next_block};
use crate::complex::{Simplex, SquaredLengths, Weight, signed};
use crate::effort::Work;
use crate::program::{Program, Row};
use crate::solve::duals::summed;

/// From this many facets with a dual for each vertex, it pays to mask the rows for a vector scan.
const CROWDED: usize = 16;

/// The work of naming and weighing a column.
const VISIT: Work = 30;

/// `y(v ∗ ridge)` for each vertex v, for one ridge (a facet of a facet).
#[derive(Default)]
struct Star {
    entries: Vec<(u32, f64)>,
    /// The same by vertex, if the entries are many; otherwise empty. If the rows are
    /// masked, it is NaN where the complex has no such simplex.
    row: Vec<f64>,
}

/// `Aᵀy`, as a cochain on the facets whose coboundary is taken, plus one on the columns.
pub(crate) struct Activities<'a> {
    program: &'a Program<'a>,
    /// Ascending.
    pub facets: Vec<(Simplex, f64)>,
    pub direct: FxHashMap<Simplex, f64>,
    /// `None` is the empty ridge.
    stars: FxHashMap<Option<Simplex>, Star>,
    /// The length of a row.
    stride: usize,
    /// Present where the weights are triangles' areas, most of which a scan can then rule out.
    squares: Option<&'a SquaredLengths>,
    is_masked: bool,
    /// For cubes, which have no apexes: the facets again, in place of the stars.
    by_facet: Option<FxHashMap<Simplex, f64>>,
}

fn ridge(facet: Simplex, opposite: usize) -> Option<Simplex> {
    (facet.dim() > 0).then(|| Simplex::new(0, &facet.vertices().without(opposite)))
}

impl<'a> Activities<'a> {
    pub(crate) fn new(program: &'a Program<'a>, duals: &[(Row, f64)]) -> Self {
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
        let facets = summed(facets);
        let mut stars: FxHashMap<_, Star> = FxHashMap::default();
        if !program.complex.filtration.is_simplicial() {
            let by_facet = Some(facets.iter().copied().collect());
            return Self { program, facets, direct, stars, stride: 0, squares: None, is_masked: false, by_facet };
        }
        for &(facet, y) in &facets {
            for (at, &vertex) in facet.vertices().iter().enumerate() {
                stars.entry(ridge(facet, at)).or_default().entries.push((vertex, signed(y, at % 2 == 1)));
            }
        }
        let vertex_count = program.complex.filtration.vertex_count;
        let stride = vertex_count.next_multiple_of(LANES);
        let has_areas =
            program.weights.kind == Weight::Area && program.dim == 2 && facets.len() > vertex_count / CROWDED;
        let edge_count = program.complex.edges_up_to(program.last_rank());
        let is_dense = vertex_count * vertex_count < CROWDED * edge_count;
        let squares = if has_areas && is_dense { program.complex.squared_lengths() } else { None };
        let is_masked = squares.is_none()
            && program.complex.filtration.is_clique_complex()
            && facets.len() > CROWDED * vertex_count;
        for (ridge, star) in stars.iter_mut().filter(|(_, star)| 16 * star.entries.len() > vertex_count) {
            star.row = vec![if is_masked { f64::NAN } else { 0.0 }; stride];
            if is_masked && let Some(ridge) = *ridge {
                program.complex.apexes(ridge, 0, 0..=program.last_rank(), |apex, _| {
                    star.row[apex as usize] = 0.0;
                    ControlFlow::<()>::Continue(())
                });
            }
            star.entries.iter().for_each(|&(vertex, y)| star.row[vertex as usize] = y);
        }
        Self { program, facets, direct, stars, stride, squares, is_masked, by_facet: None }
    }

    /// The dual activity of one column.
    pub(crate) fn of(&self, column: Simplex) -> f64 {
        let dual = |facet| self.facets.binary_search_by_key(&facet, |term| term.0).map_or(0.0, |at| self.facets[at].1);
        let boundary: f64 =
            self.program.complex.facets(column).map(|(facet, negative)| signed(dual(facet), negative)).sum();
        boundary + self.direct.get(&column).unwrap_or(&0.0)
    }

    /// Visits, with ± its value of δy, each cofacet that exceeds `least` and has no facet of
    /// greater |y| than this one. It uses δy(v ∗ f) = y(f) − Σ (−1)^i y(v ∗ (f without vertex i)).
    /// Returns about the work that it took.
    pub(crate) fn around(&self, facet: Simplex, y: f64, least: f64, mut visit: impl FnMut(Simplex, f64)) -> Work {
        let program = self.program;
        let passes = |activity: f64, greatest: f64| (activity.abs() > least) & (greatest <= y.abs());
        if let Some(duals) = &self.by_facet {
            let mut work = 0;
            program.complex.cofacets(facet, program.last_rank(), |column, _| {
                let values = program
                    .complex
                    .facets(column)
                    .filter_map(|(own, negative)| Some(signed(*duals.get(&own)?, negative)));
                let (activity, greatest) = values.fold((0.0, 0.0), |(sum, top), y| (sum + y, y.abs().max(top)));
                work += 4 * VISIT;
                if passes(activity, greatest) {
                    visit(column, activity);
                }
            });
            return work;
        }
        let stars: SmallVec<[&Star; 4]> = (0..=facet.dim()).map(|at| &self.stars[&ridge(facet, at)]).collect();
        let measure = |rows: &[&[f64]], apex: usize| match *rows {
            [even, odd] => {
                let (even, odd) = (even[apex], odd[apex]);
                (y - even + odd, if even.abs() > odd.abs() { even.abs() } else { odd.abs() })
            }
            _ => {
                let values = rows.iter().enumerate().map(|(at, row)| signed(row[apex], at % 2 == 1));
                (y - values.clone().sum::<f64>(), values.fold(0.0, |top, y| y.abs().max(top)))
            }
        };
        let (mut work, vertices) = (0, facet.vertices());
        let mut scan = |rows: &[&[f64]], sides: Option<&Sides>| {
            let mut from = 0;
            while let Some((block, mut hits)) = next_block(rows, sides, from, y, least) {
                while hits != 0 {
                    let apex = block * LANES + hits.trailing_zeros() as usize;
                    let ranks = vertices.iter().map(|&v| program.complex.edge_rank(v, apex as u32));
                    let rank = ranks.fold(facet.rank(), u32::max);
                    if rank <= program.last_rank() {
                        visit(facet.cofacet(rank, apex as u32).0, measure(rows, apex).0);
                    }
                    work += VISIT;
                    hits &= hits - 1;
                }
                from = block + 1;
            }
            work + (rows.len() * self.stride / 4) as Work
        };
        if let Some(squares) = self.squares {
            let sides = Sides::of(squares, facet, program.complex.filtration.value(*program.range.end()));
            return self.with_rows(&stars, |rows| scan(rows, Some(&sides)));
        }
        if self.is_masked && stars.iter().all(|star| !star.row.is_empty()) {
            return self.with_rows(&stars, |rows| scan(rows, None));
        }
        let ranks = program.range.start().rank()..=program.last_rank();
        self.with_rows(&stars, |rows| {
            program.complex.apexes(facet, 0, ranks, |apex, rank| {
                let (activity, greatest) = measure(rows, apex as usize);
                work += 2 * rows.len() as Work;
                if passes(activity, greatest) {
                    visit(facet.cofacet(rank, apex).0, activity);
                    work += VISIT;
                }
                ControlFlow::<()>::Continue(())
            })
        });
        work
    }

    /// Lends `work` each star as a row. Small stars are spread over rows
    /// of zeros that each thread keeps.
    fn with_rows<T>(&self, stars: &[&Star], work: impl FnOnce(&[&[f64]]) -> T) -> T {
        thread_local!(static ZEROS: RefCell<Vec<f64>> = RefCell::default());
        let spread = |spare: &mut [f64], clear: bool| {
            for (star, row) in stars.iter().zip(spare.chunks_mut(self.stride)).filter(|(star, _)| star.row.is_empty()) {
                star.entries.iter().for_each(|&(vertex, y)| row[vertex as usize] = if clear { 0.0 } else { y });
            }
        };
        ZEROS.with_borrow_mut(|spare| {
            spare.resize(spare.len().max(stars.len() * self.stride), 0.0);
            spread(spare, false);
            let rows = stars.iter().zip(spare.chunks(self.stride));
            let rows: SmallVec<[_; 4]> =
                rows.map(|(star, row)| if star.row.is_empty() { row } else { &star.row }).collect();
            let result = work(&rows);
            drop(rows);
            spread(spare, true);
            result
        })
    }
}
