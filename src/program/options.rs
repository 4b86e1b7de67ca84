//! Which program to state, and for which bars.

use std::fmt;
use std::str::FromStr;

use crate::complex::{Stage, Weight};
use crate::error::{Error, Result};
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
        /// Any, in whole numbers, such that the cycles are the shortest basis that there is
        Shortest = "shortest",
        /// Those born and dead no later, so that every cycle keeps its lifespan
        #[default]
        Persistent = "persistent",
        /// Those, and all born earlier; a cycle may then die later than its bar
        Filtered = "filtered",
        /// None: the cycle stays in its homology class
        Homologous = "homologous",
    }
}

choices! {
    /// The numbers that a solution may use.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    #[non_exhaustive]
    pub enum Coefficients {
        /// Any fractions
        #[default]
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
    pub(crate) enum Form {
        /// Cocycles stand in for the triangles of edge loss
        #[default]
        Compact = "compact",
        /// As the paper states it, with a column basis of the triangles
        Paper = "paper",
    }
}

/// One of the programs, with every choice made.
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

/// Part `index` of `count`, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    pub index: u32,
    pub count: u32,
}

#[derive(Debug, thiserror::Error)]
#[error("a shard is I/N with I from 1 to N, such as 2/8")]
pub(crate) struct NotAShard;

impl FromStr for Shard {
    type Err = NotAShard;

    fn from_str(text: &str) -> std::result::Result<Self, NotAShard> {
        let (index, count) = text.split_once('/').ok_or(NotAShard)?;
        match (index.parse(), count.parse()) {
            (Ok(index), Ok(count)) if (1..=count).contains(&index) => Ok(Self { index, count }),
            _ => Err(NotAShard),
        }
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}

/// The options of [`emit`](crate::emit). A bar must pass every selection; `top` applies last.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
#[non_exhaustive]
pub struct EmitOptions {
    /// What to minimise
    #[arg(long, value_enum, default_value_t, help_heading = "Program")]
    pub loss: Loss,
    /// What a simplex costs (default: length for edge loss, uniform for triangle loss)
    #[arg(long, value_enum, help_heading = "Program")]
    pub weight: Option<Weight>,
    /// Which other bars' cycles edge loss may add
    #[arg(long, value_enum, default_value_t, help_heading = "Program")]
    pub basis: Basis,
    /// The numbers that a solution may use
    #[arg(long, value_enum, default_value_t, help_heading = "Program")]
    pub coefficients: Coefficients,
    /// Whether the order of equal values restricts triangle loss
    #[arg(long, value_enum, default_value_t, help_heading = "Program")]
    pub ties: Ties,
    /// Let each cycle be born up to EPS after its bar, and leave out bars no longer than EPS
    #[arg(long, value_name = "EPS", allow_negative_numbers = true, help_heading = "Program")]
    pub stable: Option<f64>,
    /// Only bars of this dimension (default: all from 1 up)
    #[arg(long, value_name = "K", help_heading = "Selection")]
    pub dim: Option<usize>,
    /// Only the bars with these numbers
    #[arg(long = "bar", value_name = "ID", value_delimiter = ',', help_heading = "Selection")]
    pub bars: Vec<usize>,
    /// Only the N longest bars
    #[arg(long, value_name = "N", help_heading = "Selection")]
    pub top: Option<usize>,
    /// Only bars whose death minus birth is at least X
    #[arg(long, value_name = "X", help_heading = "Selection")]
    pub min_persistence: Option<f64>,
}

impl EmitOptions {
    /// Fills in the default weight, and refuses options that contradict each other.
    pub(crate) fn formulation(&self) -> Result<Formulation> {
        let Self { loss, basis, coefficients, ties, stable, .. } = *self;
        if stable.is_some_and(|slack| !(0.0..f64::INFINITY).contains(&slack)) {
            return Err(
                Error::usage("--stable takes a finite number, 0 or more").remedy("give it in the unit of the bars")
            );
        }
        if stable.is_some() && (basis, ties) != (Basis::Persistent, Ties::Ordered) {
            let option = if basis == Basis::Persistent { "--ties" } else { "--basis" };
            return Err(Error::usage(format!("{option} has no meaning under --stable")).remedy("drop one of them"));
        }
        if loss == Loss::Triangle && basis != Basis::Persistent {
            return Err(Error::usage("--basis applies to edge loss only").remedy("drop it, or use --loss edge"));
        }
        if loss == Loss::Edge && ties != Ties::Ordered {
            return Err(Error::usage("--ties applies to triangle loss only").remedy("drop it, or use --loss triangle"));
        }
        if self.dim == Some(0) {
            return Err(Error::usage("bars of dimension 0 have no cycle to optimise").remedy("use --dim 1 or more"));
        }
        if self.min_persistence.is_some_and(f64::is_nan) {
            return Err(Error::usage("--min-persistence is not a number"));
        }
        let weight = self.weight.unwrap_or(if loss == Loss::Edge { Weight::Length } else { Weight::Uniform });
        Ok(Formulation {
            loss,
            weight,
            basis,
            coefficients,
            ties,
            form: Form::Compact,
            stable: stable.map(|slack| slack + 0.0),
        })
    }

    pub(super) fn stage(&self, formulation: &Formulation) -> Stage {
        let stage = Stage::new("lp-emit")
            .with("loss", name_of(&formulation.loss))
            .with("weight", name_of(&formulation.weight))
            .with("basis", name_of(&formulation.basis))
            .with("coefficients", name_of(&formulation.coefficients))
            .with("ties", name_of(&formulation.ties));
        let stage = formulation.stable.iter().fold(stage, |stage, slack| stage.with("stable", slack));
        let stage = self.dim.iter().fold(stage, |stage, dim| stage.with("dim", dim));
        let stage = self.bars.iter().fold(stage, |stage, bar| stage.with("bar", bar));
        let stage = self.top.iter().fold(stage, |stage, top| stage.with("top", top));
        self.min_persistence.iter().fold(stage, |stage, least| stage.with("min-persistence", least))
    }
}
