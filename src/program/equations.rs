//! One bar's program: its columns, its equations, and the exact test of a solution.
//!
//! | Program | Columns | ∂ = 0 on | Side rows |
//! |---|---|---|---|
//! | Edge | n-simplices of K_b | every facet | φ_j, and φ_i of each bar that may not be added |
//! | Triangle | (n+1)-simplices from value b to τ | facets after σ | the coefficient on τ |
//! | Triangle, any ties | (n+1)-simplices of K_d | facets outside K_b | φ_j ∘ ∂ |
//! | Stable edge | n-simplices of K_(b+EPS) | every facet | φ_j, and φ_i of each bar that dies after τ |
//! | Stable triangle | (n+1)-simplices outside K_(b+EPS), up to τ | facets outside K_(b+EPS) | the coefficient on τ |
//! | Boundary | the free facets of a volume | every facet | φ_j, and φ_i of each bar that dies after τ |
//!
//! The right-hand side is whatever the starting solution gives. No user asks for the boundary program:
//! its solutions are the boundaries of a bar's volumes, and the solver takes a bound from it.

use std::borrow::Cow;
use std::ops::{ControlFlow, Range, RangeInclusive};

use super::dual_basis::Combination;
use super::{Basis, Coefficients, Context, Form, Formulation, Group, Loss, Ties, Turns};
use crate::complex::{Chain, Complex, Rank, Simplex, Weight, Weights};
use crate::error::{Error, Result};
use crate::exact::{self, Rational};
use crate::persistence::Bar;

/// An equation of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Row {
    /// The boundary is zero on this simplex.
    Facet(Simplex),
    /// The cochain of this bar takes a given value.
    Side(usize),
}

impl Row {
    /// The bar of a side row.
    pub(crate) fn side(self) -> Option<usize> {
        if let Self::Side(bar) = self { Some(bar) } else { None }
    }
}

/// Why a chain is no solution.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Violation {
    #[error("it uses the simplex {0}, which the program does not offer")]
    Outside(Simplex),
    #[error("its boundary is not zero on {0}")]
    Boundary(Simplex),
    #[error("it has the wrong share of the class of bar {0}")]
    Class(usize),
}

const BOUNDARY: Formulation = Formulation {
    loss: Loss::Edge,
    weight: Weight::Uniform,
    basis: Basis::Persistent,
    coefficients: Coefficients::Rational,
    ties: Ties::Ordered,
    form: Form::Compact,
    stable: None,
};

/// Minimise Σ w|x| over the columns, subject to the rows.
pub(crate) struct Program<'a> {
    pub context: &'a Context<'a>,
    pub complex: &'a Complex<'a>,
    pub formulation: Formulation,
    pub weights: Weights<'a>,
    pub id: usize,
    pub bar: &'a Bar,
    /// The greatest rank at which the cycle may be born.
    pub horizon: Rank,
    /// The dimension of the columns.
    pub dim: usize,
    /// The columns are all simplices of that dimension in this range.
    pub range: RangeInclusive<Simplex>,
    /// The initial solution, over Q.
    pub start: Cow<'a, Chain>,
    pub right_side: exact::Chain<Row>,
    /// Facets after this one have a row; `None` if all do.
    last_free_facet: Option<Simplex>,
    turns: &'a Turns<'a>,
    /// The twins whose share is fixed, this bar first. Only a boundary program has none.
    pinned: Range<usize>,
}

impl Turns<'_> {
    /// The program of bar `id`, given the solutions accepted so far.
    pub(crate) fn program(&self, id: usize) -> Result<Program<'_>> {
        Program::new(self, id)
    }
}

impl<'a> Program<'a> {
    fn new(turns: &'a Turns<'a>, id: usize) -> Result<Self> {
        let context = turns.context;
        let (formulation, bar, horizon) =
            (context.programs.formulation_of(id), context.bar(id), context.programs.horizon(id));
        let (dim, range) = context.programs.column_range(id);
        let last_free_facet = match (formulation.loss, formulation.ties) {
            (Loss::Edge, _) => None,
            (Loss::Triangle, Ties::Ordered) if formulation.stable.is_none() => Some(bar.birth),
            (Loss::Triangle, _) => Some(Simplex::last_of(horizon)),
        };
        let mut program = Self {
            context,
            complex: &context.complex,
            formulation,
            weights: context.weights(),
            id,
            bar,
            horizon,
            dim,
            range,
            start: Cow::Borrowed(&turns.starts[id - turns.twins.start]),
            right_side: exact::Chain::default(),
            last_free_facet,
            turns,
            pinned: id..if turns.anchored { turns.twins.end } else { id + 1 },
        };
        let image = program.apply(&program.start);
        let kept = |row: &Row| match row {
            Row::Facet(_) => false,
            Row::Side(other) => *other == id || formulation.basis == Basis::Homologous,
        };
        program.right_side = image.iter().filter(|(row, _)| kept(row)).cloned().collect();
        let verdict = match program.start.keys().find(|&simplex| !program.offers(simplex)) {
            Some(simplex) => Err(Violation::Outside(simplex)),
            None if program.right_side.is_empty() => Err(Violation::Class(id)),
            None => program.compare(&image),
        };
        match verdict {
            Ok(()) if formulation.basis == Basis::Shortest => Ok(program.at_least_whole_value()),
            Ok(()) => Ok(program),
            Err(why) => Err(Error::data(format!("bar {id}: its initial cycle does not represent it: {why}"))),
        }
    }

    /// The program whose own row asks for the least value that it can have on a whole cycle, as far as its entries show.
    fn at_least_whole_value(self) -> Self {
        let least = Rational::common_divisor(self.side(self.id).iter().map(|(_, entry)| entry));
        match self.right_side.get(Row::Side(self.id)) {
            Some(value) if *value != least => self.scaled(&(&least / value)),
            _ => self,
        }
    }

    /// The program whose solutions are this multiple of these.
    pub(crate) fn scaled(&self, factor: &Rational) -> Self {
        let (start, right_side) = (Cow::Owned(self.start.scaled(factor)), self.right_side.scaled(factor));
        Self { start, right_side, range: self.range.clone(), pinned: self.pinned.clone(), ..*self }
    }

    /// What is reported for a solution. In a shortest basis that is its least whole multiple.
    pub(crate) fn result_of(&self, solution: Chain) -> Chain {
        if self.formulation.basis == Basis::Shortest { solution.primitive() } else { solution }
    }

    /// Tests exactly that a chain may be reported: it is a solution over Q, or in a shortest basis a multiple of one.
    pub(crate) fn check_result(&self, chain: &Chain) -> std::result::Result<(), Violation> {
        // The start was tested when the program was stated.
        if *chain == *self.start || self.formulation.basis == Basis::Shortest && self.multiple_of(chain).is_some() {
            Ok(())
        } else {
            self.check(chain)
        }
    }

    /// The boundary program of this bar, which dies. `start` is the boundary of a volume with 1 on τ.
    /// `None` if it is no solution, as in a barcode that has been tampered with.
    pub(crate) fn boundary_program<'b>(&self, start: Chain, weights: Weights<'b>) -> Option<Program<'b>>
    where
        'a: 'b,
    {
        let share = start.pair(self.bar.cocycle.up_to(self.last_of_boundary()));
        let program = Program {
            formulation: BOUNDARY,
            weights,
            dim: self.bar.dim(),
            range: Simplex::first_of(0)..=self.last_of_boundary(),
            start: Cow::Owned(start),
            right_side: [(Row::Side(self.id), share)].into_iter().collect(),
            last_free_facet: None,
            pinned: 0..0,
            ..*self
        };
        if program.right_side.is_empty() || program.check(&program.start).is_err() {
            return None;
        }
        Some(program)
    }

    pub(crate) fn is_boundary_program(&self) -> bool {
        self.pinned.is_empty()
    }

    /// Whether the bar takes turns with others of the same interval.
    pub(crate) fn has_twins(&self) -> bool {
        self.turns.twins.len() > 1 || self.turns.has_witness
    }

    /// The greatest rank of a column.
    #[inline]
    pub(crate) fn last_rank(&self) -> Rank {
        self.range.end().rank()
    }

    /// The boundary of a volume with 1 on τ may use the simplices up to this one.
    pub(crate) fn last_of_boundary(&self) -> Simplex {
        if self.formulation.stable.is_some() { Simplex::last_of(self.horizon) } else { self.bar.birth }
    }

    /// How many facets a column has.
    pub(crate) fn facet_count(&self) -> usize {
        self.complex.filtration.facet_count(self.dim)
    }

    /// Whether a facet of the columns has a row.
    pub(crate) fn has_row(&self, facet: Simplex) -> bool {
        Some(facet) > self.last_free_facet
    }

    /// The multiple of a chain that is a solution, if one is.
    pub(crate) fn multiple_of(&self, chain: &Chain) -> Option<Chain> {
        if !chain.keys().all(|simplex| self.offers(simplex) && self.complex.contains(simplex)) {
            return None;
        }
        let (image, own) = (self.apply(chain), Row::Side(self.id));
        let factor = self.right_side.get(own)? / image.get(own)?;
        (image.scaled(&factor) == self.right_side).then(|| chain.scaled(&factor))
    }

    /// Whether a simplex of the complex is a column.
    pub(crate) fn offers(&self, simplex: Simplex) -> bool {
        simplex.dim() == self.dim && self.range.contains(&simplex)
    }

    /// All the columns in filtration order, unless there are more than `limit`.
    pub(crate) fn list_columns(&self, limit: usize) -> Option<Vec<Simplex>> {
        let mut columns = Vec::new();
        let too_many = self.complex.each(self.dim, self.last_rank(), |simplex| {
            if self.offers(simplex) {
                columns.push(simplex);
            }
            if columns.len() > limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        if too_many.is_some() {
            return None;
        }
        columns.sort_unstable();
        Some(columns)
    }

    /// Whether edge loss may add the cycle of `other`, a bar that is alive at this one's horizon.
    pub(crate) fn may_add(&self, other: usize) -> bool {
        let bar = self.context.bar(other);
        if self.is_boundary_program() || self.formulation.stable.is_some() {
            return other != self.id && bar.death.is_some() && bar.death < self.bar.death;
        }
        let dies_in_time = bar.death_rank() <= self.bar.death_rank();
        !self.pinned.contains(&other)
            && match self.formulation.basis {
                Basis::Auto | Basis::Shortest | Basis::Persistent => dies_in_time,
                Basis::Filtered => dies_in_time || bar.birth.rank() < self.bar.birth.rank(),
                Basis::Homologous => false,
            }
    }

    /// The cycle that edge loss currently has for a bar: for a twin, perhaps its solution.
    pub(crate) fn current_cycle(&self, other: usize) -> &'a Chain {
        let twins = &self.turns.twins;
        if twins.contains(&other) { &self.turns.starts[other - twins.start] } else { &self.context.bar(other).cycle }
    }

    /// Cycles that span what the program may add of the classes of these bars, which are alive at its birth.
    pub(crate) fn addable_cycles(&self, bars: &[usize]) -> Vec<Chain> {
        if !self.turns.has_witness {
            return bars.iter().filter(|&&bar| self.may_add(bar)).map(|&bar| self.current_cycle(bar).clone()).collect();
        }
        // Any combination may be added on which the witness is zero.
        let with_value = |&bar: &usize| (&self.context.bar(bar).cycle, self.own_row_on(&self.context.bar(bar).cycle));
        let mut cycles: Vec<(&Chain, Rational)> = bars.iter().map(with_value).collect();
        let Some(at) = cycles.iter().position(|(_, value)| !value.is_zero()) else { return Vec::new() };
        let (pivot, on_pivot) = cycles.remove(at);
        cycles.into_iter().map(|(cycle, value)| cycle.plus(&-&(&value / &on_pivot), pivot)).collect()
    }

    /// The twins whose solutions this program may add.
    pub(crate) fn earlier_twins(&self) -> Range<usize> {
        self.turns.twins.start..self.id
    }

    /// If the bar is an anchored twin, the turns as they stood before it was solved.
    pub(crate) fn without_anchors(&self) -> Result<Option<Turns<'a>>> {
        let group = Group { twins: self.turns.twins.clone(), turns: Vec::new() };
        if self.turns.anchored { Turns::anchored_before(self.context, &group, self.id).map(Some) } else { Ok(None) }
    }

    /// Under triangle loss with ordered ties, the death simplex, whose coefficient is 1.
    pub(crate) fn fixed_column(&self) -> Option<Simplex> {
        if (self.formulation.loss, self.formulation.ties) == (Loss::Triangle, Ties::Ordered) {
            self.bar.death
        } else {
            None
        }
    }

    /// The cochain of a side row. It acts on the columns or, where its dimension is one less, on
    /// their boundaries.
    pub(crate) fn side(&self, id: usize) -> &'a [(Simplex, Rational)] {
        if self.pinned.contains(&id) {
            return self.turns.duals.combination(id - self.turns.twins.start).cochain().terms();
        }
        self.context.bar(id).cocycle.up_to(*self.range.end())
    }

    /// The bar's own row, which no boundary program has in this form.
    pub(crate) fn own_row(&self) -> Option<Combination<'a>> {
        (!self.is_boundary_program()).then(|| self.turns.duals.combination(self.id - self.turns.twins.start))
    }

    /// The bar's own row on a chain of edge loss.
    pub(crate) fn own_row_on(&self, chain: &Chain) -> Rational {
        self.own_row().map_or_else(|| chain.pair(self.side(self.id)), |row| row.on(chain.terms()))
    }

    /// Calls `visit` with each entry of a column. A row may come more than once.
    pub(crate) fn entries(&self, column: Simplex, mut visit: impl FnMut(Row, Rational)) {
        for (facet, negative) in self.complex.facets(column) {
            if self.has_row(facet) {
                visit(Row::Facet(facet), Rational::ONE.negated_if(negative));
            } else if self.formulation.ties == Ties::Any {
                self.pinned_on(facet, |id, value| visit(Row::Side(id), value.negated_if(negative)));
            }
        }
        self.side_entries(column, |id, value| visit(Row::Side(id), value.clone()));
    }

    fn pinned_on(&self, simplex: Simplex, mut visit: impl FnMut(usize, &Rational)) {
        let first = self.turns.twins.start;
        let among = self.pinned.start.saturating_sub(first)..self.pinned.end.saturating_sub(first);
        self.turns.duals.each_on(simplex, among, |k, value| visit(first + k, value));
    }

    /// Calls `visit` with the bar and the value of each side row that acts on a column itself.
    pub(crate) fn side_entries(&self, column: Simplex, mut visit: impl FnMut(usize, &Rational)) {
        self.pinned_on(column, &mut visit);
        if self.formulation.loss == Loss::Triangle {
            return;
        }
        for (id, value) in self.context.cocycles_on(column, self.horizon) {
            if !self.pinned.contains(&id) && !self.may_add(id) {
                visit(id, value);
            }
        }
    }

    pub(crate) fn column(&self, column: Simplex) -> exact::Chain<Row> {
        self.apply(&Chain::unit(column))
    }

    /// The left-hand sides at `chain`.
    fn apply(&self, chain: &Chain) -> exact::Chain<Row> {
        let mut terms = Vec::with_capacity(4 * chain.len());
        for (simplex, coefficient) in chain {
            self.entries(*simplex, |row, entry| terms.push((row, coefficient * &entry)));
        }
        terms.into_iter().collect()
    }

    /// Tests exactly that `chain` satisfies the program over Q.
    pub(crate) fn check(&self, chain: &Chain) -> std::result::Result<(), Violation> {
        if let Some(simplex) = chain.keys().find(|&simplex| !self.offers(simplex) || !self.complex.contains(simplex)) {
            return Err(Violation::Outside(simplex));
        }
        self.compare(&self.apply(chain))
    }

    /// Whether a chain of columns satisfies the rows, exactly.
    pub(crate) fn is_solved_by(&self, chain: &Chain) -> bool {
        self.apply(chain) == self.right_side
    }

    fn compare(&self, left_side: &exact::Chain<Row>) -> std::result::Result<(), Violation> {
        match left_side.plus(&-&Rational::ONE, &self.right_side).keys().next() {
            None => Ok(()),
            Some(Row::Facet(facet)) => Err(Violation::Boundary(facet)),
            Some(Row::Side(id)) => Err(Violation::Class(id)),
        }
    }

    /// Whether the coefficients of `chain` are of the kind asked for.
    pub(crate) fn admits(&self, chain: &Chain) -> bool {
        match self.formulation.coefficients {
            Coefficients::Auto | Coefficients::Rational => true,
            Coefficients::Integer => chain.is_integral(),
            Coefficients::Unit => chain.is_unit(),
        }
    }

    pub(crate) fn cost(&self, chain: &Chain) -> f64 {
        self.weights.cost(chain)
    }
}
