//! A program with every row and column spelt out, as another solver needs it.
//!
//! In the compact form these are the program's own. The paper's form of edge loss is
//! `x − ∂q − Σ p_i z_i = z_j`, with a row for each simplex of x, and q on a column basis. Triangle
//! loss has only one form.

use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Context, Form, Loss, Program, Programs, Row};
use crate::complex::{Chain, Complex, Simplex};
use crate::error::{Error, Result};
use crate::exact::{self, Rational};
use crate::persistence::death_simplices;
use crate::words::name_of;

/// The most simplices that one program may list, unless the user says otherwise.
pub(crate) const DEFAULT_MAX_LISTED: usize = 1_000_000;

/// A program that is too large is counted only this far, so that it is refused at once.
const MAX_COUNTED: usize = 50_000_000;

/// A column of the paper's form that costs nothing and may take any value.
#[derive(Clone, Copy)]
pub(crate) enum Free {
    /// q on this simplex.
    Filling(Simplex),
    /// p for this bar.
    Cycle(usize),
}

/// Lists the programs of one run.
pub(crate) struct Lister {
    limit: usize,
    /// By the dimension of a bar, the column basis as far as the last birth.
    bases: Vec<OnceLock<Vec<Simplex>>>,
}

impl Lister {
    pub(crate) fn new(programs: &Programs, limit: usize) -> Self {
        Self { limit, bases: vec![OnceLock::new(); programs.barcode.filtration.dim + 1] }
    }

    /// Refuses a run in which some program is too large, before any is listed.
    pub(crate) fn check_sizes(&self, programs: &Programs) -> Result<()> {
        let context = Context::new(programs)?;
        let is_too_large = |&&id: &&usize| programs.has_program(id) && context.count_columns(id, self.limit).is_none();
        programs.bars.par_iter().rev().find_first(is_too_large).map_or(Ok(()), |&id| Err(self.too_large(&context, id)))
    }

    fn too_large(&self, context: &Context, id: usize) -> Error {
        let most = self.limit.max(MAX_COUNTED);
        let size = context.count_columns(id, most).map_or(format!("more than {most}"), |count| count.to_string());
        Error::data(format!("the program of bar {id} lists {size} simplices, past the limit of {}", self.limit))
            .remedy("raise --max-listed, select other bars, or use lp-solve's own solver, which lists nothing")
    }

    pub(crate) fn list<'a>(&self, program: &'a Program<'a>) -> Result<Listing<'a>> {
        let simplices = program.list_columns(self.limit).ok_or_else(|| self.too_large(program.context, program.id))?;
        let is_paper = program.formulation.form == Form::Paper && program.formulation.loss == Loss::Edge;
        let free = if is_paper { self.free_columns(program)? } else { Vec::new() };
        let right_side = if is_paper { on_rows(&program.start) } else { program.right_side.clone() };
        let mut listing = Listing { program, simplices, free, rows: Vec::new(), right_side, is_paper, fingerprint: 0 };
        listing.survey();
        Ok(listing)
    }

    fn free_columns(&self, program: &Program) -> Result<Vec<Free>> {
        let (programs, birth) = (program.context.programs, program.horizon);
        let bars = &programs.barcode.bars;
        let cell = &self.bases[program.dim];
        // Not `get_or_init`: the reduction is parallel, and a thread that waits in it may take up
        // another bar and come back here.
        if cell.get().is_none() {
            let births = programs.bars.iter().filter(|&&id| bars[id].dim() == program.dim);
            let last = births.map(|&id| programs.horizon(id)).fold(birth, u32::max);
            let _ = cell.set(death_simplices(&Complex::up_to(&programs.barcode.filtration, last)?, program.dim));
        }
        let fillings = cell.wait().iter().take_while(|simplex| simplex.rank() <= birth);
        let added = |&id: &usize| bars[id].dim() == program.dim && bars[id].is_alive_at(birth) && program.may_add(id);
        Ok(fillings.copied().map(Free::Filling).chain((0..bars.len()).filter(added).map(Free::Cycle)).collect())
    }
}

/// Minimise Σ w|x| over `simplices`, subject to equations on these and the `free` columns.
pub(crate) struct Listing<'a> {
    pub program: &'a Program<'a>,
    /// Ascending.
    pub simplices: Vec<Simplex>,
    pub free: Vec<Free>,
    /// Ascending. In the paper's form they are `Row::Facet` of each of `simplices`.
    pub rows: Vec<Row>,
    pub right_side: exact::Chain<Row>,
    pub is_paper: bool,
    /// Changes with any number of the program.
    pub fingerprint: u64,
}

impl Listing<'_> {
    pub(crate) fn column(&self, simplex: Simplex) -> exact::Chain<Row> {
        if self.is_paper { exact::Chain::unit(Row::Facet(simplex)) } else { self.program.column(simplex) }
    }

    pub(crate) fn free_column(&self, free: Free) -> exact::Chain<Row> {
        let column = match free {
            Free::Filling(simplex) => on_rows(&self.program.complex.boundary(&Chain::unit(simplex))),
            Free::Cycle(id) => on_rows(self.program.current_cycle(id)),
        };
        column.scaled(&-&Rational::ONE)
    }

    /// The size of a weight that matters: the mean over the starting solution.
    pub(crate) fn typical_weight(&self) -> f64 {
        let start = &self.program.start;
        let mean = start.keys().map(|simplex| self.program.weights.of(simplex)).sum::<f64>() / start.len() as f64;
        if mean.is_normal() { mean } else { 1.0 }
    }

    /// Finds the rows and the fingerprint.
    fn survey(&mut self) {
        let (program, mut hasher) = (self.program, xxhash_rust::xxh3::Xxh3::new());
        hasher.write_u64(program.id as u64);
        hasher.write(name_of(&program.formulation.coefficients).as_bytes());
        let mut rows = FxHashSet::default();
        let mut take = |column: &exact::Chain<Row>, weight: f64| {
            hasher.write_u64(weight.to_bits());
            for (row, entry) in column {
                rows.insert(*row);
                match row {
                    Row::Facet(facet) => facet.hash(&mut hasher),
                    Row::Side(id) => hasher.write_u64(*id as u64),
                }
                hasher.write_u64(entry.to_f64().to_bits());
            }
        };
        take(&self.right_side, 0.0);
        self.simplices.iter().for_each(|&simplex| take(&self.column(simplex), program.weights.of(simplex)));
        self.free.iter().for_each(|&free| take(&self.free_column(free), 0.0));
        self.rows = rows.into_iter().collect();
        self.rows.sort_unstable();
        self.fingerprint = hasher.finish();
    }
}

fn on_rows(chain: &Chain) -> exact::Chain<Row> {
    chain.iter().map(|(simplex, coefficient)| (Row::Facet(*simplex), coefficient.clone())).collect()
}
