//! What a stream states, copied into the checker's own types.
//!
//! This is the checker's only view of the rest of the crate. It reads fields and unpacks them.

use rayon::prelude::*;

use super::barcode::Pair;
use super::complex::{Chain, Complex, RankedCell};
use super::grid::{Axis, Grid};
use super::lengths::StoredLengths;
use super::number::Number;
use crate::complex::{Image, Pixels, Simplex};
pub(super) use crate::complex::{Metric, Points, Run, Weight};
use crate::exact::Rational;
pub(super) use crate::observer::leave_if_stopped;
pub(super) use crate::persistence::Barcode as StoredBarcode;
pub(super) use crate::program::{Basis, Coefficients, Formulation, Loss, Ties};
pub(super) use crate::solve::{Cycles, Status};

pub(super) struct Stated<'a> {
    pub complex: Complex<'a>,
    /// The top dimension of homology.
    pub top: usize,
    pub lengths: Lengths<'a>,
    pub formulation: Formulation,
    pub bars: Vec<Pair>,
    pub claims: Vec<Claim<'a>>,
    stored: &'a [crate::persistence::Bar],
}

/// Where the lengths of a simplicial complex's edges come from.
pub(super) enum Lengths<'a> {
    Values,
    Measured(&'a Points),
    Stored(StoredLengths<'a>),
}

/// The result for one bar.
pub(super) struct Claim<'a> {
    pub bar: usize,
    pub status: Status,
    pub cost: Option<f64>,
    pub lower_bound: Option<f64>,
    pub death: f64,
    pub cycle: Chain,
    pub volume: Chain,
    pub proof: Option<Proof<'a>>,
}

/// A dual solution, as `formats/proofs.md` has it.
pub(super) struct Proof<'a> {
    pub scale: f64,
    /// The multiple of each bar's stored cocycle.
    pub multipliers: Vec<(usize, Number)>,
    /// A cocycle that is added to those.
    pub flow: Vec<(RankedCell, Number)>,
    /// Or the whole of t, in an image.
    pub runs: &'a [Run],
    /// The cycles of the earlier twins that have no result in the stream.
    pub twins: Vec<(usize, Chain)>,
    pub witness: Option<Witness<'a>>,
    stored: &'a crate::solve::Proof,
}

/// The cocycle ψ that a proof for a shortest basis is about.
pub(super) struct Witness<'a> {
    /// The cycle's place in the order of its twins.
    pub turn: usize,
    /// The multiple of each bar's stored cocycle.
    pub multipliers: Vec<(usize, Number)>,
    /// Or ψ itself, in an image.
    pub runs: &'a [Run],
    /// Whether the bound is left to the checker's search for a lighter loop.
    pub is_by_search: bool,
}

impl Proof<'_> {
    /// The dual on the facets of the columns, in order.
    pub(super) fn dual(&self) -> impl Iterator<Item = (RankedCell, Number)> {
        self.stored.dual.iter().map(|(simplex, value)| (cell(*simplex), number(value)))
    }
}

impl<'a> Stated<'a> {
    /// Fails, with the reason, if the filtration is none.
    pub(super) fn new(Cycles { programs, cycles }: &'a Cycles, stored: &'a StoredBarcode) -> Result<Self, String> {
        let (filtration, bars) = (&stored.filtration, &stored.bars);
        let (tables, flag) = (filtration.tables().iter().map(|table| &*table.words), filtration.is_clique_complex());
        let claims = cycles.par_iter().with_min_len(64).map(|cycle| Claim {
            bar: cycle.bar,
            status: cycle.status,
            cost: cycle.cost,
            lower_bound: cycle.lower_bound,
            death: cycle.death,
            cycle: chain(&cycle.chain),
            volume: chain(&cycle.volume),
            proof: cycle.proof.as_ref().map(|stored| Proof {
                scale: stored.scale,
                multipliers: multipliers(&stored.multipliers),
                flow: stored.flow.iter().map(|(simplex, value)| (cell(*simplex), number(value))).collect(),
                runs: &stored.runs.0,
                twins: stored.twins.iter().map(|(bar, cycle)| (*bar, chain(cycle))).collect(),
                witness: stored.witness.as_ref().map(|witness| Witness {
                    turn: witness.turn,
                    multipliers: multipliers(&witness.multipliers),
                    runs: &witness.runs.0,
                    is_by_search: witness.is_by_search,
                }),
                stored,
            }),
        });
        let complex = match filtration.image() {
            Some(image) => Complex::of_grid(&filtration.values, grid(image), filtration.vertex_count),
            None => Complex::new(&filtration.values, tables.collect(), flag, filtration.vertex_count)?,
        };
        let lengths = match (&filtration.lengths, &filtration.points) {
            (Some(lengths), _) => Lengths::Stored(StoredLengths::new(&complex, lengths.all())),
            (None, Some(points)) if points.measured && !flag => Lengths::Measured(points),
            _ => Lengths::Values,
        };
        Ok(Self {
            complex,
            top: filtration.dim,
            lengths,
            formulation: programs.formulation,
            bars: bars.iter().map(|bar| Pair { birth: cell(bar.birth), death: bar.death.map(cell) }).collect(),
            claims: claims.collect(),
            stored: bars,
        })
    }

    /// Whether a bar's program is a stable one.
    pub(super) fn is_stable(&self, bar: usize) -> bool {
        self.formulation.stable.is_some() && self.bars[bar].death.is_some()
    }

    /// Whether a bar's program is that of the shortest basis, which holds for loops and for voids of codimension 1.
    pub(super) fn is_shortest(&self, bar: usize) -> bool {
        let (dim, top_cells) = (self.bars[bar].dim(), self.complex.grid.as_ref().map_or(self.top + 1, |grid| grid.dim));
        self.formulation.basis == Basis::Shortest && (dim == 1 || !self.complex.flag && dim + 1 == top_cells)
    }

    /// The coefficients that a bar's program allows.
    pub(super) fn coefficients(&self, bar: usize) -> Coefficients {
        if self.is_shortest(bar) { Coefficients::Integer } else { self.formulation.coefficients }
    }

    /// The last rank at which a bar's cycle may be born.
    pub(super) fn horizon(&self, bar: usize) -> u32 {
        let (values, birth) = (self.complex.values, self.bars[bar].birth.rank);
        match self.formulation.stable {
            Some(slack) if self.is_stable(bar) => {
                values.partition_point(|&value| value <= values[birth as usize] + slack) as u32 - 1
            }
            _ => birth,
        }
    }

    /// Whether `other` dies, and at a simplex before that of `bar`, which dies.
    pub(super) fn dies_before(&self, other: usize, bar: usize) -> bool {
        self.bars[other].death.is_some() && self.bars[other].death < self.bars[bar].death
    }

    pub(super) fn initial_cycle(&self, bar: usize) -> Chain {
        chain(&self.stored[bar].cycle)
    }

    pub(super) fn initial_volume(&self, bar: usize) -> Chain {
        chain(&self.stored[bar].volume)
    }

    /// The terms of a bar's stored cocycle as far as the rank `last`, in order.
    pub(super) fn cocycle(&self, bar: usize, last: u32) -> Vec<(RankedCell, Number)> {
        let terms = self.stored[bar].cocycle.iter().take_while(|(simplex, _)| simplex.rank() <= last);
        terms.map(|(simplex, value)| (cell(*simplex), number(value))).collect()
    }
}

fn grid(image: &Image) -> Grid {
    let axes = image.axes.iter().map(|axis| Axis {
        pixels: axis.pixels as u32,
        spacing: axis.spacing,
        wraps: axis.is_periodic,
    });
    Grid::new(&axes.collect::<Vec<_>>(), &image.ranks, image.pixels == Pixels::Cells)
}

fn cell(simplex: Simplex) -> RankedCell {
    RankedCell {
        rank: simplex.rank(),
        vertices: simplex.vertices().iter().copied().collect(),
        dim: simplex.dim() as u8,
    }
}

fn chain(chain: &crate::complex::Chain) -> Chain {
    chain.iter().map(|(simplex, coefficient)| (cell(*simplex), number(coefficient))).collect()
}

fn multipliers(stored: &crate::exact::Chain<usize>) -> Vec<(usize, Number)> {
    stored.iter().map(|(bar, value)| (*bar, number(value))).collect()
}

fn number(value: &Rational) -> Number {
    value.to_integer().map_or_else(|| value.to_big().into(), Number::Small)
}
