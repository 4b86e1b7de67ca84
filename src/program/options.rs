//! Which program to state, and for which bars.

use std::ops::{Deref, DerefMut};

use super::selection::Selection;
use super::shard::Shard;
use crate::complex::{Stage, Weight};
use crate::error::{Error, Result};
use crate::options::{Heading, options};
use crate::words::{choices, name_of};

choices! {
    /// What is made small.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Loss {
        /// The cycle itself
        #[default]
        Edge = "edge",
        /// The volume that the cycle bounds
        Triangle = "triangle",
    }
}

choices! {
    /// Which other bars' cycles edge loss may add to a bar's own.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Basis {
        /// Shortest, unless an option about linear programs is given, which means persistent
        #[default]
        Auto = "auto",
        /// Any, in whole numbers, such that the cycles are the shortest basis that there is
        Shortest = "shortest",
        /// Those born and dead no later, so that every cycle keeps its lifespan: the paper's linear program
        Persistent = "persistent",
        /// Those, and all born earlier; a cycle may then die later than its bar
        Filtered = "filtered",
        /// None: the cycle stays in its homology class
        Homologous = "homologous",
    }
}

impl Basis {
    /// The basis that is meant beside a `flag` that is about linear programs.
    fn for_linear_program(self, flag: &str) -> Result<Self> {
        match self {
            Self::Auto => Ok(Self::Persistent),
            Self::Shortest => Err(Error::usage(format!(
                "{flag} cannot be used with --basis shortest, which is in whole numbers and is no linear program"
            ))
            .remedy(format!("drop {flag}, or use --basis persistent"))),
            other => Ok(other),
        }
    }
}

choices! {
    /// The numbers that a solution may use.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Coefficients {
        /// Whole numbers in a shortest basis, and otherwise any fractions
        #[default]
        Auto = "auto",
        /// Any fractions
        Rational = "rational",
        /// Whole numbers
        Integer = "integer",
        /// Only -1, 0 and 1
        Unit = "unit",
    }
}

choices! {
    /// Whether the order of simplices of equal value restricts a volume.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Ties {
        /// The volume ends with the death simplex, and its boundary with the birth simplex
        #[default]
        Ordered = "ordered",
        /// Only the birth and death values count
        Any = "any",
    }
}

choices! {
    /// How a program is written out for another solver.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Form {
        /// Compact, if a program is written out at all
        #[default]
        Auto = "auto",
        /// Cocycles stand in for the triangles of edge loss
        Compact = "compact",
        /// As the paper states it, with a column basis of the triangles
        Paper = "paper",
    }
}

/// One of the programs, with every choice made, so that none is `Auto`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Formulation {
    pub loss: Loss,
    pub weight: Weight,
    pub basis: Basis,
    pub coefficients: Coefficients,
    pub ties: Ties,
    pub form: Form,
    /// How much later than its bar a cycle may be born.
    pub stable: Option<f64>,
}

impl Formulation {
    /// Whether a bar's program depends on the solutions of its twins.
    pub(crate) fn couples_twins(&self) -> bool {
        match self.loss {
            _ if self.stable.is_some() => false,
            Loss::Edge => self.basis != Basis::Homologous,
            Loss::Triangle => self.ties == Ties::Any,
        }
    }
}

options! {
    /// The options of [`emit`](crate::emit). The fields of `selection` can be reached directly, as in `options.top`.
    pub struct EmitOptions {
        /// What to minimise
        #[option(flag: "--loss", heading: Heading::Program)]
        pub loss: Loss,
        /// What a simplex costs (default: length for edge loss, uniform for triangle loss)
        #[option(flag: "--weight", heading: Heading::Program)]
        pub weight: Option<Weight>,
        /// Which other bars' cycles edge loss may add
        #[option(flag: "--basis", heading: Heading::Program)]
        pub basis: Basis,
        /// The numbers that a solution of the linear program may use
        #[option(flag: "--coefficients", heading: Heading::Program)]
        pub coefficients: Coefficients,
        /// Whether the order of equal values restricts triangle loss
        #[option(flag: "--ties", heading: Heading::Program)]
        pub ties: Ties,
        /// Let each cycle be born up to EPS after its bar, and leave out bars no longer than EPS
        #[option(flag: "--stable", value_name: "EPS", heading: Heading::Program)]
        pub stable: Option<f64>,
        /// Which bars get a program
        pub selection: Selection,
        /// Only part I of N, from 1; the parts take about equal work
        // Not recorded, so that the shards of a run merge into the very bytes of a whole one.
        #[option(flag: "--shard", value_name: "I/N", heading: Heading::Selection, recorded: false)]
        pub shard: Option<Shard>,
        /// How MPS files state edge loss, here and in lp-solve
        #[option(flag: "--form", heading: Heading::Export, recorded: false)]
        pub form: Form,
    }
}

impl Deref for EmitOptions {
    type Target = Selection;

    fn deref(&self) -> &Selection {
        &self.selection
    }
}

impl DerefMut for EmitOptions {
    fn deref_mut(&mut self) -> &mut Selection {
        &mut self.selection
    }
}

impl EmitOptions {
    /// Takes account of a `flag` that is about linear programs, which a shortest basis is not.
    pub(crate) fn require_linear_program(&mut self, flag: &str) -> Result<()> {
        self.basis = self.basis.for_linear_program(flag)?;
        Ok(())
    }

    /// Makes the choices that are left open, and refuses options that contradict each other.
    pub(crate) fn formulation(&self) -> Result<Formulation> {
        let Self { loss, mut basis, coefficients, ties, stable, form, .. } = *self;
        if loss == Loss::Triangle && !matches!(basis, Basis::Auto | Basis::Persistent) {
            return Err(Error::usage("--basis applies to edge loss only").remedy("drop it, or use --loss edge"));
        }
        if coefficients != Coefficients::Auto {
            basis = basis.for_linear_program("--coefficients")?;
        }
        if form != Form::Auto {
            basis = basis.for_linear_program("--form")?;
        }
        if basis == Basis::Auto {
            basis = if loss == Loss::Edge { Basis::Shortest } else { Basis::Persistent };
        }
        let coefficients = if coefficients == Coefficients::Auto { Coefficients::Rational } else { coefficients };
        let form = if form == Form::Auto { Form::Compact } else { form };
        if stable.is_some_and(|slack| !(0.0..f64::INFINITY).contains(&slack)) {
            return Err(
                Error::usage("--stable takes a finite number, 0 or more").remedy("give it in the unit of the bars")
            );
        }
        let may_be_stable = matches!(basis, Basis::Shortest | Basis::Persistent);
        if stable.is_some() && (!may_be_stable || ties != Ties::Ordered) {
            let option = if may_be_stable { "--ties".to_owned() } else { format!("--basis {}", name_of(&basis)) };
            return Err(Error::usage(format!("{option} has no meaning under --stable")).remedy("drop one of them"));
        }
        if loss == Loss::Edge && ties != Ties::Ordered {
            return Err(Error::usage("--ties applies to triangle loss only").remedy("drop it, or use --loss triangle"));
        }
        self.selection.check()?;
        let weight = self.weight.unwrap_or(if loss == Loss::Edge { Weight::Length } else { Weight::Uniform });
        Ok(Formulation { loss, weight, basis, coefficients, ties, form, stable: stable.map(|slack| slack + 0.0) })
    }

    /// The entry in the history. It has the whole formulation, defaults included, and then the other options.
    pub(super) fn stage(&self, formulation: &Formulation) -> Stage {
        let mut stage = Stage::new("lp-emit")
            .with("loss", name_of(&formulation.loss))
            .with("weight", name_of(&formulation.weight))
            .with("basis", name_of(&formulation.basis))
            .with("coefficients", name_of(&formulation.coefficients))
            .with("ties", name_of(&formulation.ties));
        if let Some(slack) = formulation.stable {
            stage = stage.with("stable", slack);
        }
        self.selection.record(stage).with_options(self)
    }
}
